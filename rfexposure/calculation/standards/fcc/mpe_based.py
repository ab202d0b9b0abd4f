"""The MPE-based exemption of 47 CFR 1.1307(b)(3)(i)(C)."""

import math

from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Check, Step
from rfexposure.calculation.rules.arithmetic import figure, reactive_field_mm
from rfexposure.calculation.rules.method import ERP, Method
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.scenario import Scenario
from rfexposure.calculation.rules.tables import LimitFormula, LimitRow, define_table, lowest
from rfexposure.calculation.standards.fcc.limits import CFR_EDITION

_ROWS = (
    (0.3, 1.34, LimitFormula(1920)),
    (1.34, 30, LimitFormula(3450, -2)),
    (30, 300, LimitFormula(3.83)),
    (300, 1500, LimitFormula(0.0128, 1)),
    (1500, 100_000, LimitFormula(19.2)),
)
_USES = define_table(
    "fcc-erp-thresholds",
    "MPE-based exemption thresholds",
    citation="47 CFR 1.1307(b)(3)(i)(C)",
    edition=CFR_EDITION,
    verified=True,
    columns=("f (MHz)", "Threshold ERP (W), R in m"),
    rows=[
        (display.band((low, high), ""), f"R^{{2}} × {limit_formula.written()}") for low, high, limit_formula in _ROWS
    ],
)
THRESHOLDS = tuple(LimitRow(*row, use) for row, use in zip(_ROWS, _USES, strict=True))


class MpeBased(Method):
    id = "mpe-based"
    title = "MPE-based exemption"
    summary = "At a distance of at least λ/2π, a source is exempt when its ERP is at most the tabulated threshold."
    formulas = ("ERP ≤ P_{th}", r"R ≥ \frac{λ}{2π}")
    symbols = {
        "ERP": "time-averaged effective radiated power",
        "P_{th}": "threshold from the table",
        "R": "distance in m",
        "λ": "wavelength at the lowest frequency of the band",
    }
    range_mhz = (0.3, 100_000)
    basis = ERP

    def __init__(self, source: Source, scenario: Scenario) -> None:
        super().__init__(source, scenario)
        self.w_per_m2, self.frequency_mhz, self.limit_row = lowest(THRESHOLDS, source.band)
        self.near_mm = reactive_field_mm(source.band[0])

    def out_of_reach(self, distance_mm: float) -> str:
        return f"It needs a distance of at least λ/2π, here {display.distance_up(self.near_mm)}."

    def limit(self, distance_mm: float) -> float:
        return self.w_per_m2 * distance_mm * distance_mm / 1000

    def passes_from_mm(self) -> float | None:
        return max(self.near_mm, math.sqrt(self.value / self.limit(1)))

    def check(self, distance_mm: float) -> Check:
        limit_formula = self.limit_row.limit_formula
        formula = f"P_{{th}} = 1000 × R^{{2}} × {limit_formula.written()}"
        numbers = f"1000 × {figure(distance_mm / 1000)}^{{2}} × {limit_formula.written(figure(self.frequency_mhz))}"
        steps = [Step("Threshold", formula, numbers, self.limit(distance_mm), "mW")]
        return self.power_check(distance_mm, self.frequency_mhz, steps, (self.limit_row.source,))
