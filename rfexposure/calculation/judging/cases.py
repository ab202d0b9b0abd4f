"""A mode, and a radio, under every method that the declaration allows."""

from collections.abc import Sequence
from functools import cached_property

from rfexposure.calculation.output.result import worst_verdict
from rfexposure.calculation.rules.applied import AppliedMode, applicable_at
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.standard import AppliedStandard

NOT_CHOSEN = "It is not among those chosen for this standard."


class ModeCase(AppliedMode):
    scenario: AppliedStandard

    def __init__(self, source: Source, scenario: AppliedStandard) -> None:
        super().__init__(source, scenario, scenario.methods, scenario.evaluations_left_out)

    def reasons_unused(self) -> dict[str, str]:
        """Why each of the standard's other methods does not apply at the declared distance."""
        reasons = dict(self.inapplicable)
        for method in (*self.methods, *self.nerve_methods, *self.wanting_gain):
            if method not in self.checks:
                in_reach = applicable_at((method,), self.distance_mm)
                reasons[method.id] = "It needs an antenna gain." if in_reach else method.out_of_reach(self.distance_mm)
        applied = {method.id for method in self.checks}
        offered = (method for method in self.scenario.standard.methods if method.listed and method.id not in applied)
        return {method.id: reasons.get(method.id, NOT_CHOSEN) for method in offered if method.concerns(self.source)}

    @cached_property
    def gain_can_change(self) -> bool:
        """A measurement, a dish, or a radiated power declared alone describes one antenna and no other."""
        source = self.source
        return not (source.declared_conducted_dbm is None or self.measured or source.mode.aperture_diameter_mm)

    @property
    def unrestricted(self) -> "ModeCase":
        """The mode as it would be judged if the declaration named no methods.

        Not cached: a case that held itself would keep every check alive until the next garbage collection.
        """
        return ModeCase(self.source, self.scenario.unrestricted) if self.scenario.unrestricted else self


class RadioCase:
    def __init__(self, name: str, modes: Sequence[ModeCase]) -> None:
        self.name = name
        self.modes = modes
        self.distance_mm = modes[0].distance_mm
        self.verdict = worst_verdict(mode.verdict for mode in modes)

    @cached_property
    def leading_modes(self) -> list[ModeCase]:
        """The modes that can be the worst at some distance, strongest first.

        Of two calculated modes in one band, one with no more conducted power and no more EIRP is never the worse.
        """
        leading = []
        highest_conducted_mw: dict[object, float] = {}
        for mode in sorted(self.modes, key=lambda m: (m.source.eirp_mw or 0, m.source.conducted_mw or 0), reverse=True):
            source = mode.source
            alike = source.band, source.gain_missing, source.mode.ground_reflection
            by_power_alone = all(method.by_power_alone for method in (*mode.methods, *mode.left_out))
            if source.has_measurement or mode.needs_nerve_check or source.conducted_mw is None or not by_power_alone:
                leading.append(mode)
            elif source.conducted_mw > highest_conducted_mw.get(alike, 0):
                highest_conducted_mw[alike] = source.conducted_mw
                leading.append(mode)
        return leading
