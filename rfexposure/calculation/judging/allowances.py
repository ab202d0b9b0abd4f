"""How much of its groups' sums is left to each radio."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from rfexposure.calculation.judging.cases import RadioCase
from rfexposure.calculation.judging.groups import Groups
from rfexposure.calculation.rules.arithmetic import at_most
from rfexposure.calculation.rules.sums import Contribution, Member, Summation, Total, only_fields


class Allowance(NamedTuple):
    """What one group leaves to one of its radios."""

    sums: tuple[tuple[Summation, float | None], ...]
    """The sums that can pass the group, each with the radio's greatest term. None keeps the term as declared."""
    exposure: float
    """The ratio to the limit above which a predicted power density would fail the group."""
    passes_within_exposure: bool = False
    """Whether that ratio is also enough to pass the group, so that a predicted mode need try no other sum."""


def beside_declared(groups: Groups, radios: Mapping[str, RadioCase]) -> dict[str, tuple[Allowance, ...]]:
    """By radio, what its groups leave to it while the other radios stay as declared."""
    found: dict[str, list[Allowance]] = {name: [] for name in radios}
    grouped = {name: radios[name] for names in groups.names for name in names}
    fixed = {name: [mode for mode in radio.modes if not mode.gain_can_change] for name, radio in grouped.items()}
    fixed_members = {name: Member(name, fixed[name], radio.distance_mm) for name, radio in grouped.items()}
    fixed_miss = {name for name in grouped if any(mode.verdict != "pass" for mode in fixed[name])}
    for names in groups.names:
        members, totals, passes = groups.members(names), groups.totals(names), groups.passes(names)
        blocked = any(one.mandatory and total is not None and not _passes(total) for one, total in totals.items())
        missing = {name for name in names if radios[name].verdict != "pass"}
        others = _Others(members, [*totals, groups.exposure_sum])
        for member in members:
            name = member.name
            if blocked or missing - {name} or name in fixed_miss:
                found[name].append(Allowance((), 0))
            else:
                # Where the group misses, the radio's other modes are expected to take their own highest gains.
                staying = member if passes else fixed_members[name]
                sums = tuple(others.open_sums(staying, totals))
                exposure = others.exposure_left(member, groups.exposure_sum)
                found[name].append(Allowance(sums, exposure, (groups.exposure_sum, exposure) in sums))
    return {name: _tightest(allowances) for name, allowances in found.items()}


def all_raised(groups: Groups, radios: Mapping[str, RadioCase]) -> dict[str, tuple[Allowance, ...]]:
    """By radio, for groups that pass: one sum of each is shared out, so that all can take their share at once."""
    found: dict[str, list[Allowance]] = {name: [] for name in radios}
    for names in groups.names:
        members, totals = groups.members(names), groups.totals(names)
        exposure = groups.exposure_sum.add(members, groups.scenario)
        carrying = groups.decide(totals)[1]
        if groups.exposure_sum in totals and isinstance(exposure, Total) and only_fields(exposure.contributions):
            carrying = groups.exposure_sum
        assert carrying
        total = totals[carrying]
        shares = _shared_out(total.contributions) if carrying.additive and isinstance(total, Total) else {}
        exposures = _shared_out(exposure.contributions) if isinstance(exposure, Total) else {}
        for name in names:
            sums, ratio = ((carrying, shares.get(name)),), exposures.get(name, 1 / len(names))
            found[name].append(Allowance(sums, ratio, carrying is groups.exposure_sum))
    return {name: _tightest(allowances) for name, allowances in found.items()}


class _Others:
    """A group's sums, from which one radio at a time is taken out."""

    def __init__(self, members: Sequence[Member], sums: Iterable[Summation]) -> None:
        self._terms = {
            summation: [term for one in members if isinstance(term := one.contribution(summation), Contribution)]
            for summation in sums
        }
        self._totals = {summation: math.fsum(term.value for term in terms) for summation, terms in self._terms.items()}
        self._size = len(members)
        self._members = {member.name: member for member in members}

    def open_sums(
        self, staying: Member, totals: Mapping[Summation, object]
    ) -> Iterable[tuple[Summation, float | None]]:
        for summation, total in totals.items():
            if summation.mandatory:
                continue
            if not summation.additive:
                if _passes(total):
                    yield summation, None
            elif (left := self._left(self._members[staying.name], summation)) is not None:
                own = staying.contribution(summation)
                if own is None or (isinstance(own, Contribution) and at_most(own.value, left)):
                    yield summation, left

    def exposure_left(self, member: Member, exposure_sum: Summation) -> float:
        left = self._left(member, exposure_sum)
        others = [term for term in self._terms[exposure_sum] if term.mode.source.radio != member.name]
        return left if left is not None and only_fields(others) else 1

    def _left(self, member: Member, summation: Summation) -> float | None:
        """None if another radio has no term."""
        own = member.contribution(summation)
        has_term = isinstance(own, Contribution)
        if len(self._terms[summation]) - has_term < self._size - 1:
            return None
        if isinstance(own, Contribution) and own.value > 1:
            # Taking a huge term off the total would leave only noise.
            return 1 - math.fsum(term.value for term in self._terms[summation] if term is not own)
        return 1 - self._totals[summation] + (own.value if isinstance(own, Contribution) else 0)


def _passes(total: object) -> bool:
    return isinstance(total, Total) and total.passes


def _shared_out(terms: Sequence[Contribution]) -> dict[str, float]:
    """Terms that a gain can raise grow by one factor, until the total is 1."""
    grows = [bool(term.method.basis.radiated) and not term.mode.source.radiated_only for term in terms]
    growing = math.fsum(term.value for term, can in zip(terms, grows, strict=True) if can)
    staying = math.fsum(term.value for term in terms) - growing
    factor = max(1 - staying, 0) / growing if growing else 1
    return {term.mode.source.radio: term.value * (factor if can else 1) for term, can in zip(terms, grows, strict=True)}


def _tightest(allowances: Sequence[Allowance]) -> tuple[Allowance, ...]:
    """Without those that allow at least as much as another in every way."""
    kept: list[Allowance] = []
    for allowance in sorted(allowances, key=lambda one: (one.exposure, [room or 0 for _, room in one.sums])):
        if not any(_allows_no_more(other, allowance) for other in kept):
            kept.append(allowance)
    return tuple(kept)


def _allows_no_more(tighter: Allowance, looser: Allowance) -> bool:
    rooms = {summation: room or 0 for summation, room in looser.sums}
    sums_tighter = all(summation in rooms and (room or 0) <= rooms[summation] for summation, room in tighter.sums)
    return sums_tighter and tighter.exposure <= looser.exposure
