"""Findings that only the FCC's rules give rise to."""

import re
from collections.abc import Iterator

from rfexposure.calculation.findings.codes import define_findings, finding, mode_finding
from rfexposure.calculation.input.declaration import Eut
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Finding
from rfexposure.calculation.rules.applied import AppliedMode
from rfexposure.calculation.rules.arithmetic import at_most
from rfexposure.calculation.rules.measurements import FieldStrength
from rfexposure.calculation.rules.tables import define_table
from rfexposure.calculation.standards.shared.practice import MOBILE_FROM_MM

define_findings("warning", "fcc-id-format", "rounding-decides", "charger-inquiry", "occupational-unlicensed")

_FCC_ID = re.compile(r"([A-Z][A-Z2-9]{2}|[2-9][A-Z2-9]{4})[A-Z0-9-]{1,14}")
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


def review_identifiers(eut: Eut) -> Iterator[Finding]:
    if eut.fcc_id and not _FCC_ID.fullmatch(eut.fcc_id):
        message = (
            f"“{eut.fcc_id}” is not in the form of an FCC ID. Check it: the grantee code is a letter and 2 characters, "
            "or a digit from 2 to 9 and 4 characters, never with 0 or 1; then come 1 to 14 capitals, digits or hyphens."
        )
        yield finding("fcc-id-format", "eut.fcc_id", "FCC ID", message)


def review(case: AppliedMode) -> Iterator[Finding]:
    source, scenario = case.source, case.scenario
    low, high = source.band
    for check in case.checks.values():
        if check.rounded_value is not None and check.passes != at_most(check.value, check.limit):
            outcome = "passes only by rounding" if check.passes else "misses only by rounding"
            message = (
                f"In {scenario.condition.name} the exclusion value is {display.comparison(check)}, so it {outcome}. "
                "The rounded figure decides; confirm the power and distance, as a reviewer may work it unrounded."
            )
            yield mode_finding("rounding-decides", source, message)
    if low < _CHARGER_BELOW_MHZ:
        yield from _charger(case)
    if scenario.occupational and any(low <= top and high >= bottom for bottom, top in _UNII_BANDS_MHZ):
        message = (
            f"{scenario.condition.name} takes the occupational limits, in a U-NII band. U-NII equipment always takes "
            "the general-population limits: change the population unless this radio is licensed."
        )
        yield mode_finding("occupational-unlicensed", source, message)


def _charger(case: AppliedMode) -> Iterator[Finding]:
    """A measured field counts here even if another method was chosen to judge the mode."""
    source, scenario = case.source, case.scenario
    if FieldStrength.why_not_applicable(source, scenario):
        return
    field = FieldStrength(source, scenario).worst
    close = case.distance_mm < MOBILE_FROM_MM
    if close or not at_most(field.value, field.limit * _CHARGER_SHARE):
        cause = "was measured closer than 200 mm" if close else "is above half its limit"
        message = (
            f"In {scenario.condition.name} the field {cause}. For a wireless charger, KDB 680106 may then call "
            "for an inquiry to the FCC: check its current edition, which this software has not verified."
        )
        yield mode_finding("charger-inquiry", source, message)
