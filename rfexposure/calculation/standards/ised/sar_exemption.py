"""The exemption from SAR evaluation of RSS-102."""

from collections.abc import Set

from msgspec.structs import replace

from rfexposure.calculation.output.result import Check, MethodDescription, TableUse
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.scenario import Scenario
from rfexposure.calculation.rules.tables import Correctable, define_policy, define_table
from rfexposure.calculation.standards.ised.exemption import COLUMNS_MM, FROM_TABLE, PowerTable, TableExemption
from rfexposure.calculation.standards.ised.issues import FIFTH, SIXTH, STANDARD_IDS, Issue
from rfexposure.calculation.standards.ised.limits import BOTH_ISSUES

_TITLE = "SAR exemption limits, in mW"
_FIRST_ROW = "Below 300 MHz, the row for 300 MHz holds."
_ISSUE_5 = PowerTable(
    "ised-5-sar-exemption",
    _TITLE,
    citation="RSS-102, Table 1",
    edition="Issue 5",
    verified=True,
    note=_FIRST_ROW,
    rows={
        300: (71, 101, 132, 162, 193, 223, 254, 284, 315, 345),
        450: (52, 70, 88, 106, 123, 141, 159, 177, 195, 213),
        835: (17, 30, 42, 55, 67, 80, 92, 105, 117, 130),
        1900: (7, 10, 18, 34, 60, 99, 153, 225, 316, 431),
        2450: (4, 7, 15, 30, 52, 83, 123, 173, 235, 309),
        3500: (2, 6, 16, 32, 55, 86, 124, 170, 225, 290),
        5800: (1, 6, 15, 27, 41, 56, 71, 85, 97, 106),
    },
)
_ISSUE_6 = PowerTable(
    "ised-6-sar-exemption",
    _TITLE,
    citation="RSS-102, Table 11",
    edition="Issue 6",
    verified=False,
    note=f"{_FIRST_ROW} Limits may be interpolated between distances.",
    rows={
        300: (45, 116, 139, 163, 189, 216, 246, 280, 319, 362),
        450: (32, 71, 87, 104, 124, 147, 175, 208, 248, 296),
        835: (21, 32, 41, 54, 72, 96, 129, 172, 228, 298),
        1900: (6, 10, 18, 33, 57, 92, 138, 194, 257, 323),
        2450: (3, 7, 16, 32, 56, 89, 128, 170, 209, 245),
        3500: (2, 6, 15, 29, 50, 72, 94, 114, 134, 158),
        5800: (1, 5, 13, 23, 32, 41, 54, 74, 102, 128),
    },
)
_LIMB_FACTOR = 2.5
_OCCUPATIONAL_FACTOR = 5
_IMPLANT_MW = 1.0
_IMPLANT = define_table(
    "ised-implant-exemption",
    "SAR exemption limit for implants",
    citation="RSS-102, SAR exemption",
    edition=BOTH_ISSUES,
    verified=False,
    columns=("Use", "Limit (mW), never multiplied"),
    rows=(("Implant", _IMPLANT_MW),),
    correctable=Correctable(("label", "higher"), STANDARD_IDS),
)
_ESTIMATE = 0.25
_NOT_BOTH = define_policy(
    "ised-limb-and-occupational",
    "For occupational use on a limb the SAR exemption limit takes the occupational factor alone, not both.",
)


def _define_factors(issue: Issue) -> tuple[TableUse, ...]:
    return issue.define_table(
        "sar-factors",
        "Factors on the SAR exemption limits",
        "RSS-102, SAR exemption",
        {"Use": "label", "Factor": "higher"},
        (("Limb-worn", _LIMB_FACTOR), ("Occupational", _OCCUPATIONAL_FACTOR)),
    )


def _define_estimate(issue: Issue) -> tuple[float, TableUse]:
    return _ESTIMATE, issue.define_table(
        "sar-estimate",
        "Estimated exposure of a mode exempt from SAR evaluation",
        "Notice 2016-DRS001",
        {"Exemption": "label", "Share of the limit": "lower"},
        (("SAR", f"{_ESTIMATE} × ratio"),),
    )[0]


class SarExemption(TableExemption):
    id = "sar-exemption"
    title = "SAR exemption"
    summary = (
        "Up to 6 GHz, a portable radio is exempt from SAR evaluation when the greater of its conducted power and its "
        "EIRP is at most the tabulated limit, interpolated linearly in frequency."
    )
    range_mhz = (0.003, 6000)
    for_implants = True
    has_cases = True
    estimate = _define_estimate(FIFTH)
    factor_rows = _define_factors(FIFTH)

    def __init__(self, source: Source, scenario: Scenario) -> None:
        super().__init__(source, scenario)
        rulebook, (limb, occupational) = scenario.rulebook, self.factor_rows
        if scenario.implant:
            self.lowest, self.interpolates = [rulebook.figure(_IMPLANT[0])] * len(COLUMNS_MM), False
        elif scenario.occupational:
            self.factor, self.factor_sources = rulebook.figure(occupational), (occupational,)
            self.factor_policies = (_NOT_BOTH,) if scenario.limb else ()
        elif scenario.limb:
            self.factor, self.factor_sources = rulebook.figure(limb), (limb,)

    @classmethod
    def as_used(cls, description: MethodDescription, step_kinds: Set[str]) -> MethodDescription:
        if FROM_TABLE in step_kinds:
            return description
        summary = "An implant is exempt from SAR evaluation when neither its conducted power nor its EIRP is over 1 mW."
        return replace(description, summary=summary, formulas=("max(P, EIRP) ≤ 1 mW",), symbols=description.symbols[:1])

    def check(self, distance_mm: float) -> Check:
        if self.scenario.implant:
            return self.power_check(distance_mm, self.source.band[0], [], _IMPLANT)
        return super().check(distance_mm)


class Issue5SarExemption(SarExemption):
    table = _ISSUE_5


class Issue6SarExemption(SarExemption):
    table = _ISSUE_6
    estimate = _define_estimate(SIXTH)
    factor_rows = _define_factors(SIXTH)
