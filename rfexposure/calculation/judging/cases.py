"""A mode, and a radio, under every method that the declaration allows."""

from collections.abc import Callable, Sequence
from functools import cached_property
from operator import attrgetter
from typing import Any, Self, TypeVar

from rfexposure.calculation.output.result import worst_verdict
from rfexposure.calculation.rules.applied import AppliedMode
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.standard import AppliedStandard
from rfexposure.calculation.rules.sums import Member

NOT_CHOSEN = "It is not among those chosen for this standard."
_MOST_DISTANCES_KEPT = 256

_Derived = TypeVar("_Derived")
_Given = TypeVar("_Given")


class _Remembering:
    """Keeps what later stages derive from it, for as long as a memo keeps it."""

    _kept: dict[object, Any]

    def once(self, derive: Callable[[Self], _Derived]) -> _Derived:
        if derive not in self._kept:
            self._kept[derive] = derive(self)
        derived: _Derived = self._kept[derive]
        return derived

    def once_for(self, derive: Callable[[Self, _Given], _Derived], given: _Given) -> _Derived:
        """Like `once`, but derived again when `given` has changed."""
        kept = self._kept.get(derive)
        if kept is None or kept[0] != given:
            kept = self._kept[derive] = given, derive(self, given)
        derived: _Derived = kept[1]
        return derived


class ModeCase(AppliedMode, _Remembering):
    scenario: AppliedStandard

    def __init__(self, source: Source, scenario: AppliedStandard) -> None:
        candidates = scenario.methods if source.has_measurement else scenario.calculated_methods
        super().__init__(source, scenario, candidates, scenario.evaluations_left_out)
        if not source.has_measurement:
            self.inapplicable |= scenario.absent_measurements
        source, mode = self.source, source.mode
        self.gain_can_change = not (source.declared_conducted_dbm is None or self.measured or mode.aperture_diameter_mm)
        """A measurement, a dish, or a radiated power declared alone describes one antenna and no other."""
        self.strength = source.eirp_mw or 0, source.conducted_mw or 0
        self.alike: object = source.band, source.eirp_mw is None, mode.ground_reflection
        """Equal for modes whose limits are equal at every distance; None if it has no such fellows."""
        if source.has_measurement or self.needs_nerve_check or source.conducted_mw is None:
            self.alike = None
        for method in self.methods + self.left_out:
            if not method.by_power_alone:
                self.alike = None
        self._kept = {}

    def reasons_unused(self) -> dict[str, str]:
        """Why each of the standard's other methods does not apply at the declared distance."""
        reasons: dict[str, str | None] = {**self.inapplicable}
        for method in self.methods + self.nerve_methods + self.wanting_gain:
            if not method.near_mm <= self.distance_mm <= method.far_mm:
                reasons[method.id] = method.out_of_reach(self.distance_mm)
            else:
                reasons[method.id] = "It needs an antenna gain." if method in self.wanting_gain else None
        if self.used:
            reasons[self.used.id] = None
        return {
            method.id: reason
            for method in self.scenario.standard.methods
            if (reason := reasons.get(method.id, NOT_CHOSEN)) and method.listed and method.concerns(self.source)
        }

    @property
    def unrestricted(self) -> "ModeCase":
        """The mode as it would be judged if the declaration named no methods.

        Not cached: a case that held itself would keep every check alive until the next garbage collection.
        """
        return ModeCase(self.source, self.scenario.unrestricted) if self.scenario.unrestricted else self


class Batch(_Remembering):
    """A run of one radio's leading modes, with what is known of them at each distance tried."""

    def __init__(self, modes: Sequence[ModeCase]) -> None:
        self.modes = modes
        self.worst_ratios: dict[float, float | None] = {}
        self._members: dict[float, Member] = {}
        self._kept = {}

    def member(self, distance_mm: float) -> Member:
        if distance_mm not in self._members:
            if max(len(self._members), len(self.worst_ratios)) > _MOST_DISTANCES_KEPT:
                self._members, self.worst_ratios = {}, {}
            self._members[distance_mm] = Member(self.modes[0].source.radio, self.modes, distance_mm)
        return self._members[distance_mm]


class RadioCase:
    def __init__(
        self,
        name: str,
        modes: Sequence[ModeCase],
        into_batches: Callable[[Sequence[ModeCase]], list[Batch]] = lambda modes: [Batch(modes)],
    ) -> None:
        self.name = name
        self.modes = modes
        self.distance_mm = modes[0].distance_mm
        self.verdict = worst_verdict(map(attrgetter("verdict"), modes))
        self._into_batches = into_batches

    @cached_property
    def leading_modes(self) -> list[ModeCase]:
        """The modes that can be the worst at some distance, strongest first.

        Of two modes that are alike, one with no more conducted power and no more EIRP is never the worse.
        """
        leading = []
        highest_conducted_mw: dict[object, float] = {}
        for mode in sorted(self.modes, key=attrgetter("strength"), reverse=True):
            conducted_mw = mode.strength[1]
            if mode.alike is None or conducted_mw > highest_conducted_mw.get(mode.alike, 0):
                highest_conducted_mw[mode.alike] = conducted_mw
                leading.append(mode)
        return leading

    @cached_property
    def batches(self) -> list[Batch]:
        return self._into_batches(self.leading_modes)

    def member(self, distance_mm: float) -> Member:
        return Member(self.name, self.leading_modes, distance_mm, [batch.member(distance_mm) for batch in self.batches])
