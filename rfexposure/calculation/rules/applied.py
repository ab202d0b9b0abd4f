"""A mode with methods applied to it: its verdict at any distance."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from rfexposure.calculation.output.result import Check, Verdict
from rfexposure.calculation.rules.arithmetic import NOISE
from rfexposure.calculation.rules.method import Method
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.scenario import Scenario


def applicable_at(methods: Iterable[Method], distance_mm: float) -> list[Method]:
    return [method for method in methods if method.near_mm <= distance_mm <= method.far_mm]


def _decide(methods: Sequence[Method], nerves_settled: bool, distance_mm: float) -> tuple[Verdict, Method | None]:
    used = None
    for method in methods:
        if not method.near_mm <= distance_mm <= method.far_mm:
            continue
        if method.kind == "exemption":
            if used is None and method.passes(distance_mm):
                used = method
        elif method.value > method.limit(distance_mm) * (1 + NOISE):
            return "fail", method
        elif used is None and method.conclusive:
            used = method
    return ("pass", used) if used and nerves_settled else ("evaluation-required", None)


class AppliedMode:
    def __init__(self, source: Source, scenario: Scenario, candidates: Iterable[type[Method]]) -> None:
        self.source = source
        self.scenario = scenario
        self.distance_mm = scenario.condition.distance_of(source.radio)
        self.inapplicable: dict[str, str] = {}
        self.methods: list[Method] = []
        """The methods that can pass the mode, in order of preference."""
        self.nerve_methods: list[Method] = []
        self.wanting_gain: list[Method] = []
        """Methods that would apply if a gain were declared. They never count towards a verdict."""
        self.measured = False
        stimulation = scenario.limits.stimulation
        self.needs_nerve_check = stimulation is not None and source.band[0] < stimulation.below_mhz
        for candidate in candidates:
            if reason := candidate.why_not_applicable(source, scenario):
                self.inapplicable[candidate.id] = reason
                continue
            method = candidate(source, scenario)
            self.measured |= method.measured
            if source.eirp_mw is None and method.basis.radiated:
                self.wanting_gain.append(method)
            elif method.kind == "nerve-stimulation":
                self.nerve_methods.append(method)
            else:
                self.methods.append(method)

    def decide(self, distance_mm: float) -> tuple[Verdict, Method | None]:
        return _decide(self.methods, not self.needs_nerve_check or self.nerves_settled(distance_mm), distance_mm)

    def passes_with(self, conducted_mw: float, eirp_mw: float | None) -> bool:
        """Whether a calculated mode would pass at the declared distance with other powers."""
        methods = applicable_at(self.methods if eirp_mw is None else self.methods + self.wanting_gain, self.distance_mm)
        trials = [method.with_power(conducted_mw, eirp_mw) for method in methods]
        return _decide(trials, self.nerves_settled(self.distance_mm), self.distance_mm)[0] == "pass"

    def passes(self, distance_mm: float) -> bool:
        return self.decide(distance_mm)[0] == "pass"

    def nerves_settled(self, distance_mm: float) -> bool:
        return not self.needs_nerve_check or any(
            m.passes(distance_mm) for m in applicable_at(self.nerve_methods, distance_mm)
        )

    @cached_property
    def checks(self) -> dict[Method, Check]:
        """The working of every method that applies at the declared distance."""
        methods = applicable_at((*self.methods, *self.nerve_methods), self.distance_mm)
        return {method: method.check(self.distance_mm) for method in methods}
