"""The exemption from field evaluation of RSS-102, for mobile and fixed radios."""

from collections.abc import Sequence

from rfexposure.calculation.output.result import Check, Step
from rfexposure.calculation.rules.arithmetic import figure
from rfexposure.calculation.rules.method import EIRP, Method
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.rulebook import Rulebook
from rfexposure.calculation.rules.scenario import Scenario
from rfexposure.calculation.rules.tables import LimitFormula, LimitRow, lowest
from rfexposure.calculation.standards.ised.issues import FIFTH, SIXTH, Issue

_TOP_MHZ = 300_000
_ROWS = (
    (0.003, 20, LimitFormula(1)),
    (20, 48, LimitFormula(4.49, -0.5)),
    (48, 300, LimitFormula(0.6)),
    (300, 6000, LimitFormula(0.0131, 0.6834)),
    (6000, _TOP_MHZ, LimitFormula(5)),
)


def _define_thresholds(issue: Issue) -> tuple[LimitRow, ...]:
    uses = issue.define_table(
        "eirp-exemption",
        "EIRP exemption thresholds",
        "RSS-102, exemption from field evaluation",
        {"f (MHz)": "edges", "Threshold EIRP (W)": "formula"},
        [(f"≥ {low}" if high == _TOP_MHZ else f"{low} to < {high}", formula.written()) for low, high, formula in _ROWS],
    )
    return tuple(LimitRow(*row, use, includes_high=row[1] == _TOP_MHZ) for row, use in zip(_ROWS, uses, strict=True))


THRESHOLDS = _define_thresholds(FIFTH)
_ISSUE_6_THRESHOLDS = _define_thresholds(SIXTH)


def _issue_6_thresholds(rulebook: Rulebook) -> list[LimitRow]:
    rows = []
    for ours in _ISSUE_6_THRESHOLDS:
        low_mhz, high_mhz, *_ = *rulebook.figures(ours.source, 0), _TOP_MHZ
        formula = rulebook.formula(ours.source, 1) or ours.limit_formula
        rows.append(LimitRow(low_mhz, high_mhz, formula, ours.source, ours.includes_high))
    return rows


class EirpExemption(Method):
    id = "eirp-exemption"
    title = "EIRP exemption"
    summary = "From 200 mm, a radio is exempt from field evaluation when its EIRP is at most the tabulated threshold."
    formulas = ("EIRP ≤ P_{th}",)
    symbols = {"EIRP": "time-averaged EIRP, tolerance included", "P_{th}": "threshold from the table, f in MHz"}
    range_mhz = (0.003, _TOP_MHZ)
    use = "mobile"
    basis = EIRP

    def __init__(self, source: Source, scenario: Scenario) -> None:
        super().__init__(source, scenario)
        self.threshold_w, self.frequency_mhz, self.limit_row = lowest(self.thresholds(), source.band)

    def thresholds(self) -> Sequence[LimitRow]:
        return THRESHOLDS

    def limit(self, distance_mm: float) -> float:
        return self.threshold_w * 1000

    def check(self, distance_mm: float) -> Check:
        limit_formula = self.limit_row.limit_formula
        formula = f"P_{{th}} = 1000 × {limit_formula.written()}"
        numbers = f"1000 × {limit_formula.written(figure(self.frequency_mhz))}" if limit_formula.exponent else ""
        steps = [Step("Threshold", formula, numbers, self.limit(distance_mm), "mW")]
        at_step = self.frequency_mhz == self.limit_row.high_mhz and not self.limit_row.includes_high
        note = f"Judged just below {self.frequency_mhz:g} MHz, where the threshold steps." if at_step else ""
        return self.power_check(distance_mm, self.frequency_mhz, steps, (self.limit_row.source,), note=note)


class Issue6EirpExemption(EirpExemption):
    def thresholds(self) -> Sequence[LimitRow]:
        return self.scenario.rulebook.built(_issue_6_thresholds)
