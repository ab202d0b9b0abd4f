"""Settling nerve stimulation by measured fields, for one mode and for a group."""

from collections.abc import Sequence

from msgspec.structs import replace

from rfexposure.calculation.output.result import Check, Sum
from rfexposure.calculation.rules.applied import AppliedMode
from rfexposure.calculation.rules.arithmetic import at_most
from rfexposure.calculation.rules.evaluations import FieldStrength
from rfexposure.calculation.rules.evaluations.measurement import made_farther, readings
from rfexposure.calculation.rules.method import Method, ratio_step
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.scenario import Scenario
from rfexposure.calculation.rules.sums import Contribution, Summation, Total


def why_not_needed(source: Source, scenario: Scenario) -> str | None:
    stimulation = scenario.limits.stimulation
    assert stimulation
    if source.band[0] < stimulation.below_mhz:
        return None
    return f"Nerve stimulation matters only below {stimulation.below_mhz:g} MHz."


class StimulationFields(Method):
    id = "ns-fields"
    title = "Nerve-stimulation fields"
    kind = "nerve-stimulation"
    formulas = (r"max(\frac{E}{E_{lim}}, \frac{H}{H_{lim}}) ≤ 1",)
    for_implants = True
    listed = False
    measured = True

    def __init__(self, source: Source, scenario: Scenario) -> None:
        super().__init__(source, scenario)
        level, self.row = scenario.limits.stimulation_level
        e, h = readings(FieldStrength.keys, source, scenario)
        self.near_mm = max(e.distance_mm, h.distance_mm)
        e_limit, h_limit = (min(map(formula.at, source.band)) for formula in (level.e, level.h) if formula)
        fields = ("E", "V/m", e.value, e_limit), ("H", "A/m", h.value, h_limit)
        self.symbol, self.unit, self.value, self.level = max(fields, key=lambda field: field[2] / field[3])

    @classmethod
    def why_not_applicable(cls, source: Source, scenario: Scenario) -> str | None:
        if reason := why_not_needed(source, scenario):
            return reason
        return "It needs both E and H to be measured." if None in FieldStrength.figures(source, scenario) else None

    def out_of_reach(self, distance_mm: float) -> str:
        return made_farther(self.near_mm)

    def limit(self, distance_mm: float) -> float:
        return self.level

    def check(self, distance_mm: float) -> Check:
        stimulation = self.scenario.limits.stimulation
        assert stimulation
        steps = [ratio_step(self.symbol, f"{self.symbol}_{{lim}}", self.value, self.level)]
        quantity = f"{stimulation.measured_as[0].upper()}{stimulation.measured_as[1:]} {self.symbol} field"
        return self.written(
            distance_mm,
            self.source.band[0],
            quantity,
            self.value,
            self.level,
            self.unit,
            steps,
            (self.row,),
            measured_distance_mm=self.near_mm,
        )


class StimulationSum(Summation):
    """Its one table gives the limit."""

    id = "ns-ratio-sum"
    title = "Sum of nerve-stimulation ratios"
    summary = "The nerve-stimulation ratios of the radios below 10 MHz add linearly. Another sum must pass as well."
    formulas = ("Σ ratio_{i} ≤ 1",)
    mandatory = True

    def methods(self, mode: AppliedMode) -> Sequence[Method] | None:
        return mode.nerve_methods if mode.needs_nerve_check else None

    def judge(self, value: float, contributions: Sequence[Contribution], scenario: Scenario) -> Total:
        ratio = value / scenario.rulebook.figure(self.tables[0])
        return Total(value=value, ratio=ratio, passes=at_most(ratio, 1), contributions=contributions)

    def written(self, total: Total, scenario: Scenario) -> Sum:
        return replace(super().written(total, scenario), limit=scenario.rulebook.figure(self.tables[0]))
