"""A mode, and a radio, with every allowed method applied: the verdict at any distance."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from rfexposure.calculation.output.result import Check, Verdict, worst_verdict
from rfexposure.calculation.rules.arithmetic import NOISE
from rfexposure.calculation.rules.method import Method
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.standard import Setting

NERVE_STIMULATION_BELOW_MHZ = 10
NOT_CHOSEN = "It is not among those chosen for this standard."


def reaching(methods: Iterable[Method], distance_mm: float) -> list[Method]:
    return [method for method in methods if method.near_mm <= distance_mm <= method.far_mm]


def _decide(routes: Sequence[Method], nerves_settled: bool, distance_mm: float) -> tuple[Verdict, Method | None]:
    used = None
    for method in routes:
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


class ModeCase:
    def __init__(self, source: Source, setting: Setting) -> None:
        self.source = source
        self.setting = setting
        self.distance_mm = setting.condition.distance_of(source.radio)
        self.obstacles: dict[str, str] = {}
        self.routes: list[Method] = []
        """The methods that can pass the mode, in order of preference."""
        self.nerve_methods: list[Method] = []
        self.wanting_gain: list[Method] = []
        """Methods that would apply if a gain were declared. They never count towards a verdict."""
        self.measured = False
        self.needs_nerve_check = source.band[0] < NERVE_STIMULATION_BELOW_MHZ and any(
            method.kind == "nerve-stimulation" for method in setting.standard.methods
        )
        for candidate in setting.methods:
            if obstacle := candidate.obstacle(source, setting):
                self.obstacles[candidate.id] = obstacle
                continue
            method = candidate(source, setting)
            self.measured |= method.measured
            if source.eirp_mw is None and method.basis.radiated:
                self.wanting_gain.append(method)
            elif method.kind == "nerve-stimulation":
                self.nerve_methods.append(method)
            else:
                self.routes.append(method)

    def decide(self, distance_mm: float) -> tuple[Verdict, Method | None]:
        return _decide(self.routes, not self.needs_nerve_check or self.nerves_settled(distance_mm), distance_mm)

    def passes_with(self, conducted_mw: float, eirp_mw: float | None) -> bool:
        """Whether a calculated mode would pass at the declared distance with other powers."""
        methods = reaching(self.routes if eirp_mw is None else self.routes + self.wanting_gain, self.distance_mm)
        trials = [method.with_power(conducted_mw, eirp_mw) for method in methods]
        return _decide(trials, self.nerves_settled(self.distance_mm), self.distance_mm)[0] == "pass"

    def passes(self, distance_mm: float) -> bool:
        return self.decide(distance_mm)[0] == "pass"

    def nerves_settled(self, distance_mm: float) -> bool:
        return not self.needs_nerve_check or any(
            m.passes(distance_mm) for m in reaching(self.nerve_methods, distance_mm)
        )

    def reasons_unused(self) -> dict[str, str]:
        """Why each of the standard's other methods does not apply at the declared distance."""
        reasons = dict(self.obstacles)
        for method in (*self.routes, *self.nerve_methods, *self.wanting_gain):
            if method not in self.checks:
                in_reach = reaching((method,), self.distance_mm)
                reasons[method.id] = "It needs an antenna gain." if in_reach else method.out_of_reach(self.distance_mm)
        applied = {method.id for method in self.checks}
        return {id: reasons.get(id, NOT_CHOSEN) for id in self.setting.standard.method_ids if id not in applied}

    @property
    def unrestricted(self) -> "ModeCase":
        """The mode as it would be judged if the declaration named no methods.

        Not cached: a case that held itself would keep every check alive until the next garbage collection.
        """
        return ModeCase(self.source, self.setting.unrestricted) if self.setting.unrestricted else self

    @cached_property
    def checks(self) -> dict[Method, Check]:
        """The working of every method that applies at the declared distance."""
        methods = reaching((*self.routes, *self.nerve_methods), self.distance_mm)
        return {method: method.check(self.distance_mm) for method in methods}


class RadioCase:
    def __init__(self, name: str, modes: Sequence[ModeCase]) -> None:
        self.name = name
        self.modes = modes
        self.distance_mm = modes[0].distance_mm
        self.verdict = worst_verdict(mode.decide(self.distance_mm)[0] for mode in modes)

    @cached_property
    def leading_modes(self) -> list[ModeCase]:
        """The modes that can be the worst at some distance, strongest first.

        Of two calculated modes in one band, one with no more conducted power and no more EIRP is never the worse.
        """
        leading = []
        highest_conducted_mw: dict[object, float] = {}
        for mode in sorted(self.modes, key=lambda m: (m.source.eirp_mw or 0, m.source.conducted_mw or 0), reverse=True):
            source = mode.source
            if mode.measured or mode.needs_nerve_check or source.conducted_mw is None:
                leading.append(mode)
            elif source.conducted_mw > highest_conducted_mw.get(kin := (source.band, source.gain_missing), 0):
                highest_conducted_mw[kin] = source.conducted_mw
                leading.append(mode)
        return leading
