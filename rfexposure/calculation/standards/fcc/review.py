"""Findings that only the FCC's rules give rise to."""

import re
from collections.abc import Iterator

from rfexposure.calculation.findings.codes import define_findings, finding, mode_finding
from rfexposure.calculation.input.declaration import Eut
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Finding
from rfexposure.calculation.rules.applied import AppliedMode
from rfexposure.calculation.rules.arithmetic import at_most, from_db
from rfexposure.calculation.rules.evaluations import FieldStrength
from rfexposure.calculation.rules.evaluations.measurement import readings
from rfexposure.calculation.rules.tables import Correctable, define_table
from rfexposure.calculation.standards.fcc.limits import STANDARD_IDS

define_findings("warning", "fcc-id-format", "rounding-decides", "charger-inquiry", "occupational-unlicensed")

_FCC_ID = re.compile(r"([A-Z][A-Z2-9]{2}|[2-9][A-Z2-9]{4})[A-Z0-9-]{1,14}")
_ALWAYS_GENERAL_MHZ = ((1920, 1930), (5150, 5350), (5470, 5895), (5925, 7125))
_CHARGER_BELOW, _CLOSER_THAN, _SHARE_OF_LIMIT, _POWER_OVER, _COILS = define_table(
    "fcc-charger-inquiry",
    "When a wireless charger may need an inquiry",
    citation="KDB 680106",
    edition="Edition not checked",
    verified=False,
    columns=("Cause", "Figure"),
    rows=(
        ("A field is measured below (MHz)", 1),
        ("and is closer than (mm)", 200),
        ("or reaches this share of its limit", 0.5),
        ("or comes from more than (W)", 15),
        ("A coil works in (MHz)", "1–10"),
    ),
    note="This raises a warning and decides no verdict.",
    correctable=Correctable(("label", ("lower", "lower", "higher", "higher", "either")), STANDARD_IDS, decides=False),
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
                "The rounded figure decides."
            )
            advice = "Confirm the power and distance, as a reviewer may work it unrounded."
            yield mode_finding("rounding-decides", source, message, advice)
    if cause := _cause_for_inquiry(case):
        message = (
            f"In {scenario.condition.name} {cause}. For a wireless charger, KDB 680106 may then call for an inquiry to "
            "the FCC."
        )
        yield mode_finding("charger-inquiry", source, message, "Check its current edition, which is not verified here.")
    if scenario.occupational and any(low <= top and high >= bottom for bottom, top in _ALWAYS_GENERAL_MHZ):
        message = (
            f"{scenario.condition.name} takes the occupational limits, in a band of unlicensed PCS or U-NII equipment, "
            "which always takes those for the general population."
        )
        advice = "Change the population, unless this radio is licensed and not sold to consumers."
        yield mode_finding("occupational-unlicensed", source, message, advice)


def _cause_for_inquiry(case: AppliedMode) -> str | None:
    """A measured field counts here even if another method judges the mode."""
    source, scenario, rulebook = case.source, case.scenario, case.scenario.rulebook
    low, high = source.band
    if source.mode.coil_size_mm is not None:
        from_mhz, to_mhz = rulebook.figures(_COILS, 1)
        if low <= to_mhz and high >= from_mhz:
            return f"a coil works within {display.band((from_mhz, to_mhz))}"
    if not source.has_measurement or low >= rulebook.figure(_CHARGER_BELOW):
        return None
    fields = [FieldStrength.field(one, source, scenario) for one in readings(FieldStrength.keys, source, scenario)]
    if not fields:
        return None
    nearest_mm, share, most_w = map(rulebook.figure, (_CLOSER_THAN, _SHARE_OF_LIMIT, _POWER_OVER))
    if case.distance_mm < nearest_mm:
        return f"the field is closer than {display.distance(nearest_mm)}"
    if any(at_most(field.limit * share, field.value) for field in fields):
        return f"the field reaches {share:.0%} of its limit".replace("%", " %")
    highest_dbm = source.mode.measured_dbm if source.tune_up_dbm is None else source.tune_up_dbm
    if highest_dbm is not None and not at_most(from_db(highest_dbm), most_w * 1000):
        return f"the field comes from more than {most_w:g} W"
    return None
