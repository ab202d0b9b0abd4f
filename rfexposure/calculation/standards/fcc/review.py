"""Findings that only the FCC's rules give rise to."""

from collections.abc import Iterator

from rfexposure.calculation.findings.codes import mode_finding
from rfexposure.calculation.judging.cases import ModeCase
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Finding
from rfexposure.calculation.rules.arithmetic import at_most
from rfexposure.calculation.rules.measurements import FieldStrength
from rfexposure.calculation.rules.standard import MOBILE_FROM_MM
from rfexposure.calculation.rules.tables import define_table

_UNII_BANDS_MHZ = ((5150, 5895), (5925, 7125))
_CHARGER_BELOW_MHZ = 1
_CHARGER_SHARE = 0.5
define_table(
    "fcc-charger-inquiry",
    "When a wireless charger may need an inquiry",
    citation="KDB 680106",
    edition="Edition not checked",
    verified=False,
    columns=("f (MHz)", "Closer than (mm)", "Or a field above this share of its limit"),
    rows=((f"< {_CHARGER_BELOW_MHZ}", MOBILE_FROM_MM, _CHARGER_SHARE),),
    note="This raises a warning and decides no verdict.",
)


def review(case: ModeCase) -> Iterator[Finding]:
    source, setting = case.source, case.setting
    low, high = source.band
    for check in case.checks.values():
        if check.rounded_value is not None and check.passes != at_most(check.value, check.limit):
            outcome = "passes only by rounding" if check.passes else "misses only by rounding"
            message = (
                f"In {setting.condition.name} the exclusion value is {display.comparison(check)}, so it {outcome}. "
                "The rounded figure decides; confirm the power and distance, as a reviewer may work it unrounded."
            )
            yield mode_finding("rounding-decides", source, message)
    if low < _CHARGER_BELOW_MHZ:
        yield from _charger(case)
    if setting.occupational and any(low <= top and high >= bottom for bottom, top in _UNII_BANDS_MHZ):
        message = (
            f"{setting.condition.name} takes the occupational limits, in a U-NII band. U-NII equipment always takes "
            "the general-population limits: change the population unless this radio is licensed."
        )
        yield mode_finding("occupational-unlicensed", source, message)


def _charger(case: ModeCase) -> Iterator[Finding]:
    """A measured field counts here even if another method was chosen to judge the mode."""
    source, setting = case.source, case.setting
    if FieldStrength.obstacle(source, setting):
        return
    field = FieldStrength(source, setting).worst
    close = case.distance_mm < MOBILE_FROM_MM
    if close or not at_most(field.value, field.limit * _CHARGER_SHARE):
        cause = "was measured closer than 200 mm" if close else "is above half its limit"
        message = (
            f"In {setting.condition.name} the field {cause}. For a wireless charger, KDB 680106 may then call "
            "for an inquiry to the FCC: check its current edition, which this software has not verified."
        )
        yield mode_finding("charger-inquiry", source, message)
