"""Nerve stimulation, which RSS-102 requires to be settled below 10 MHz."""

import math
from collections.abc import Sequence

from rfexposure.calculation.output.result import Check, Step
from rfexposure.calculation.rules.applied import AppliedMode
from rfexposure.calculation.rules.arithmetic import figure
from rfexposure.calculation.rules.measurements import FieldStrength
from rfexposure.calculation.rules.method import Method, ratio_step
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.scenario import Scenario
from rfexposure.calculation.rules.sums import Summation
from rfexposure.calculation.rules.tables import define_policy, define_table
from rfexposure.calculation.standards.ised.limits import BOTH_ISSUES, NERVE_STIMULATION_BELOW_MHZ

_LARGEST_COIL_MM = 100
_NEAREST_MM = 0.15
_FARTHEST_MM = 50
_NOT_NEEDED = "Nerve stimulation matters only below 10 MHz."


def _ampere_turns(x_mm: float) -> float:
    return 24 / (7.827 / math.pow(x_mm + 0.2786, 0.1557) - 3.953)


def _written_ampere_turns(x: str) -> str:
    return rf"\frac{{24}}{{7.827/({x} + 0.2786)^{{0.1557}} − 3.953}}"


_COIL = define_table(
    "ised-6-ns-exemption",
    "Nerve-stimulation exemption for a coil",
    citation="RSS-102, 6.2",
    edition="Issue 6",
    verified=False,
    columns=("Coil size (mm)", "x (mm)", "Limit (ampere-turns)"),
    rows=((f"≤ {_LARGEST_COIL_MM}", f"{_NEAREST_MM}–{_FARTHEST_MM}", _written_ampere_turns("x")),),
)
_ADDING = define_table(
    "ised-ns-sum",
    "Nerve stimulation from several sources",
    citation="RSS-102, nerve stimulation",
    edition=BOTH_ISSUES,
    verified=False,
    columns=("Ratios add", "Limit"),
    rows=(("Linearly, not squared", 1),),
)
_BEYOND_50 = define_policy("ised-coil-beyond-50-mm", "Beyond 50 mm a coil is held to the ampere-turn limit for 50 mm.")


class NerveExemption(Method):
    id = "ns-exemption"
    title = "Nerve-stimulation exemption"
    kind = "nerve-stimulation"
    summary = (
        "A coil of at most 100 mm is exempt from nerve-stimulation evaluation when its ampere-turns are at most a "
        "limit. The mode must still pass by another method."
    )
    formulas = (f"n × I ≤ {_written_ampere_turns('x')}",)
    symbols = {"n": "turns of the coil", "I": "RMS current in A", "x": "distance from tissue in mm"}
    for_implants = True
    near_mm = _NEAREST_MM

    def __init__(self, source: Source, scenario: Scenario) -> None:
        super().__init__(source, scenario)
        self.turns, self.current_a = source.mode.coil_turns or 0, source.mode.coil_current_a or 0
        self.value = self.turns * self.current_a

    @classmethod
    def why_not_applicable(cls, source: Source, scenario: Scenario) -> str | None:
        if source.band[0] >= NERVE_STIMULATION_BELOW_MHZ:
            return _NOT_NEEDED
        if source.mode.coil_size_mm is None:
            return "No coil is declared."
        return "It is for coils of at most 100 mm." if source.mode.coil_size_mm > _LARGEST_COIL_MM else None

    @classmethod
    def open_if_declared(cls, source: Source) -> str | None:
        return "the coil" if source.mode.coil_size_mm is None else None

    def out_of_reach(self, distance_mm: float) -> str:
        return "It needs at least 0.15 mm between coil and tissue."

    def limit(self, distance_mm: float) -> float:
        return _ampere_turns(min(distance_mm, _FARTHEST_MM))

    def check(self, distance_mm: float) -> Check:
        limit, unit = self.limit(distance_mm), "A·turns"
        worked = _written_ampere_turns(figure(min(distance_mm, _FARTHEST_MM)))
        steps = [
            Step("Ampere-turns", "n × I", f"{figure(self.turns)} × {figure(self.current_a)}", self.value, unit),
            Step("Limit", f"L = {_written_ampere_turns('x')}", worked, limit, unit),
            ratio_step("n × I", "L", self.value, limit),
        ]
        policies = (_BEYOND_50,) if distance_mm > _FARTHEST_MM else ()
        return self.written(
            distance_mm, self.source.band[0], "Ampere-turns", self.value, limit, unit, steps, _COIL, policies
        )


class NerveFields(Method):
    id = "ns-fields"
    title = "Nerve-stimulation fields"
    kind = "nerve-stimulation"
    summary = "Nerve stimulation is settled when both measured peak fields are within the instantaneous levels."
    formulas = (r"max(\frac{E}{E_{lim}}, \frac{H}{H_{lim}}) ≤ 1",)
    symbols = {"E, H": "measured peak fields", "E_{lim}, H_{lim}": "the instantaneous reference levels"}
    for_implants = True
    listed = False
    measured = True

    def __init__(self, source: Source, scenario: Scenario) -> None:
        super().__init__(source, scenario)
        level, self.row = scenario.limits.stimulation_level
        fields = zip("EH", ("V/m", "A/m"), FieldStrength.figures(source, scenario), (level.e, level.h), strict=True)
        self.symbol, self.unit, self.value, self.level = max(
            (
                (symbol, unit, value or 0, limit_formula.coefficient)
                for symbol, unit, value, limit_formula in fields
                if limit_formula
            ),
            key=lambda field: field[2] / field[3],
        )

    @classmethod
    def why_not_applicable(cls, source: Source, scenario: Scenario) -> str | None:
        if source.band[0] >= NERVE_STIMULATION_BELOW_MHZ:
            return _NOT_NEEDED
        return "It needs both E and H to be measured." if None in FieldStrength.figures(source, scenario) else None

    def limit(self, distance_mm: float) -> float:
        return self.level

    def check(self, distance_mm: float) -> Check:
        steps = [ratio_step(self.symbol, f"{self.symbol}_{{lim}}", self.value, self.level)]
        quantity = f"Peak {self.symbol} field"
        return self.written(
            distance_mm, self.source.band[0], quantity, self.value, self.level, self.unit, steps, (self.row,)
        )


class NerveRatioSum(Summation):
    id = "ns-ratio-sum"
    title = "Sum of nerve-stimulation ratios"
    summary = "The nerve-stimulation ratios of the radios below 10 MHz add linearly. Another sum must pass as well."
    formulas = ("Σ ratio_{i} ≤ 1",)
    symbols = {"ratio_{i}": "ampere-turns or peak field of radio i over its limit"}
    mandatory = True
    tables = _ADDING

    def methods(self, mode: AppliedMode) -> Sequence[Method] | None:
        return mode.nerve_methods if mode.needs_nerve_check else None
