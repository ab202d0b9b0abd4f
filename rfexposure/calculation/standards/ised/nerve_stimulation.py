"""Nerve stimulation, which RSS-102 requires to be settled below 10 MHz."""

import math
from collections.abc import Sequence

from rfexposure.calculation.output.result import Check, Step
from rfexposure.calculation.rules.arithmetic import figure
from rfexposure.calculation.rules.cells import figures_in
from rfexposure.calculation.rules.method import Method, ratio_step
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.scenario import Scenario
from rfexposure.calculation.rules.tables import Correctable, define_policy, define_table
from rfexposure.calculation.standards.ised.issues import SIXTH, STANDARD_IDS
from rfexposure.calculation.standards.ised.limits import BOTH_ISSUES
from rfexposure.calculation.standards.shared.nerve_stimulation import StimulationFields, StimulationSum, why_not_needed


def _ampere_turns(x_mm: float, constants: Sequence[float]) -> float:
    numerator, scale, offset_mm, exponent, subtracted = constants
    return numerator / (scale / math.pow(x_mm + offset_mm, exponent) - subtracted)


def _coil_fault(rows: Sequence[Sequence[str]]) -> str | None:
    (nearest_mm, farthest_mm), constants = figures_in(rows[0][1]), figures_in(rows[0][2])
    _, scale, offset_mm, exponent, subtracted = constants
    if nearest_mm >= farthest_mm:
        return "“x (mm)”: give the least distance first."
    if exponent > 4 or scale / math.pow(farthest_mm + offset_mm, exponent) <= subtracted:
        return f"With these figures the formula gives no limit at {farthest_mm:g} mm."
    return None


_FORMULA = r"\frac{24}{7.827/(x + 0.2786)^{0.1557} − 3.953}"
(_COIL,) = define_table(
    "ised-6-ns-exemption",
    "Nerve-stimulation exemption for a coil",
    citation="RSS-102, 6.2",
    edition="Issue 6",
    verified=False,
    columns=("Coil size (mm)", "x (mm)", "Limit (ampere-turns)"),
    rows=(("≤ 100", "0.15–50", _FORMULA),),
    correctable=Correctable(("higher", "either", "either"), (SIXTH.standard,), _coil_fault),
)
_ADDING = define_table(
    "ised-ns-sum",
    "Nerve stimulation from several sources",
    citation="RSS-102, nerve stimulation",
    edition=BOTH_ISSUES,
    verified=False,
    columns=("Ratios add", "Limit"),
    rows=(("Linearly, not squared", 1),),
    correctable=Correctable(("label", "higher"), STANDARD_IDS),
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
    formulas = (f"n × I ≤ {_FORMULA}",)
    symbols = {"n": "turns of the coil", "I": "RMS current in A", "x": "distance from tissue in mm"}
    for_implants = True

    def __init__(self, source: Source, scenario: Scenario) -> None:
        super().__init__(source, scenario)
        self.turns, self.current_a = source.mode.coil_turns or 0, source.mode.coil_current_a or 0
        self.value = self.turns * self.current_a
        self.near_mm, self.farthest_mm = scenario.rulebook.figures(_COIL, 1)

    @classmethod
    def why_not_applicable(cls, source: Source, scenario: Scenario) -> str | None:
        if reason := why_not_needed(source, scenario):
            return reason
        if source.mode.coil_size_mm is None:
            return "No coil is declared."
        largest_mm = scenario.rulebook.figure(_COIL, 0)
        return f"It is for coils of at most {largest_mm:g} mm." if source.mode.coil_size_mm > largest_mm else None

    @classmethod
    def open_if_declared(cls, source: Source) -> str | None:
        return "the coil" if source.mode.coil_size_mm is None else None

    def out_of_reach(self, distance_mm: float) -> str:
        return f"It needs at least {self.near_mm:g} mm between coil and tissue."

    def limit(self, distance_mm: float) -> float:
        return _ampere_turns(min(distance_mm, self.farthest_mm), self.scenario.rulebook.figures(_COIL, 2))

    def check(self, distance_mm: float) -> Check:
        limit, unit, formula = self.limit(distance_mm), "A·turns", self.scenario.rulebook.text(_COIL, 2)
        worked = formula.replace("x", figure(min(distance_mm, self.farthest_mm)))
        steps = [
            Step("Ampere-turns", "n × I", f"{figure(self.turns)} × {figure(self.current_a)}", self.value, unit),
            Step("Limit", f"L = {formula}", worked, limit, unit),
            ratio_step("n × I", "L", self.value, limit),
        ]
        policies = (_BEYOND_50,) if distance_mm > self.farthest_mm else ()
        return self.written(
            distance_mm, self.source.band[0], "Ampere-turns", self.value, limit, unit, steps, (_COIL,), policies
        )


class NerveFields(StimulationFields):
    summary = "Nerve stimulation is settled when both measured peak fields are within the instantaneous levels."
    symbols = {"E, H": "measured peak fields", "E_{lim}, H_{lim}": "the instantaneous reference levels"}


class NerveRatioSum(StimulationSum):
    symbols = {"ratio_{i}": "ampere-turns or peak field of radio i over its limit"}
    tables = _ADDING
