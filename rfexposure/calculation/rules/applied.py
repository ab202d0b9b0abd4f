"""A mode with methods applied to it: its verdict at any distance."""

from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from rfexposure.calculation.output.result import Check, Verdict
from rfexposure.calculation.rules.arithmetic import WITH_NOISE, at_most
from rfexposure.calculation.rules.method import Method
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.scenario import Scenario


def applicable_at(methods: Iterable[Method], distance_mm: float) -> list[Method]:
    return [method for method in methods if method.near_mm <= distance_mm <= method.far_mm]


def _decide(
    methods: Sequence[Method], left_out: Sequence[Method], nerves_settled: bool, distance_mm: float
) -> tuple[Verdict, Method | None]:
    used = None
    for method in methods:
        if not method.near_mm <= distance_mm <= method.far_mm:
            continue
        if method.kind == "exemption":
            if used is None and method.passes(distance_mm):
                used = method
        elif method.value > method.limit(distance_mm) * WITH_NOISE:
            return "fail", method
        elif used is None and method.conclusive:
            used = method
    for method in left_out:
        if method.near_mm <= distance_mm and method.value > method.limit(distance_mm) * WITH_NOISE:
            return "fail", method
    return ("pass", used) if used and nerves_settled else ("evaluation-required", None)


class AppliedMode:
    def __init__(
        self,
        source: Source,
        scenario: Scenario,
        candidates: Iterable[type[Method]],
        not_chosen: Iterable[type[Method]] = (),
    ) -> None:
        if scenario.implant and source.gain_assumed:
            # An implant's antenna may lose 30 dB, so its radiated power says nothing of its conducted power.
            source = replace(source, conducted_mw=None)
        self.source = source
        self.scenario = scenario
        self.distance_mm = scenario.condition.distance_of(source.radio)
        self.inapplicable: dict[str, str] = {}
        self.methods: list[Method] = []
        """The methods that can pass the mode, in order of preference."""
        self.nerve_methods: list[Method] = []
        self.wanting_gain: list[Method] = []
        """Methods that would apply if a gain were declared. They never count towards a verdict."""
        self.left_out: list[Method] = []
        """Evaluations that the declaration does not name. They cannot pass the mode, but still fail it."""
        self.measured = False
        for candidate in not_chosen:
            if not candidate.why_not_applicable(source, scenario):
                self.left_out.append(method := candidate(source, scenario))
                self.measured |= method.measured and not at_most(method.ratio(0), 1)
        stimulation = scenario.limits.stimulation
        self.needs_nerve_check = stimulation is not None and source.band[0] < stimulation.below_mhz
        gain_missing = source.gain_missing
        for candidate in candidates:
            if reason := candidate.why_not_applicable(source, scenario):
                self.inapplicable[candidate.id] = reason
                continue
            method = candidate(source, scenario)
            self.measured |= method.measured
            if gain_missing and method.needs_gain():
                self.wanting_gain.append(method)
            elif method.kind == "nerve-stimulation":
                self.nerve_methods.append(method)
            else:
                self.methods.append(method)
        self._checks: dict[Method, Check] | None = None
        self.verdict, self.used = self.decide(self.distance_mm)
        """At the declared distance, with the method that passes or fails the mode."""

    def decide(self, distance_mm: float) -> tuple[Verdict, Method | None]:
        nerves_settled = not self.needs_nerve_check or self.nerves_settled(distance_mm)
        return _decide(self.methods, self.left_out, nerves_settled, distance_mm)

    def passes_with(self, conducted_mw: float, eirp_mw: float | None) -> bool:
        """Whether a calculated mode would pass at the declared distance with other powers."""
        distance_mm = self.distance_mm
        methods = applicable_at(self.methods if eirp_mw is None else self.methods + self.wanting_gain, distance_mm)
        trials = [method.with_power(conducted_mw, eirp_mw) for method in methods]
        left_out = [method if method.measured else method.with_power(conducted_mw, eirp_mw) for method in self.left_out]
        return _decide(trials, left_out, self.nerves_settled(distance_mm), distance_mm)[0] == "pass"

    def passes(self, distance_mm: float) -> bool:
        if distance_mm == self.distance_mm:
            return self.verdict == "pass"
        if self.needs_nerve_check or self.left_out or self.measured:
            return self.decide(distance_mm)[0] == "pass"
        # The solvers ask often. A prediction that applies decides either way, and it is listed late.
        exempt = False
        for method in self.methods[::-1]:
            if method.near_mm <= distance_mm <= method.far_mm:
                if method.kind == "prediction":
                    return method.passes(distance_mm)
                exempt = exempt or method.passes(distance_mm)
        return exempt

    def nerves_settled(self, distance_mm: float) -> bool:
        if not self.needs_nerve_check:
            return True
        return any(method.passes(distance_mm) for method in applicable_at(self.nerve_methods, distance_mm))

    @property
    def checks(self) -> dict[Method, Check]:
        """The steps of every method that applies at the declared distance, and of one left out that fails."""
        if self._checks is None:
            methods = applicable_at(self.methods + self.nerve_methods, self.distance_mm)
            methods += [method for method in self.left_out if method is self.used]
            self._checks = {method: method.check(self.distance_mm) for method in methods}
        return self._checks
