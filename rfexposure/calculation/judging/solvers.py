"""What would make it pass: distance, power and gain."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from rfexposure.calculation.judging.cases import ModeCase
from rfexposure.calculation.rules.arithmetic import at_most, to_db

_BEYOND_ANY_LIMIT_MM = 10**13


def stretch_starts(jumps_mm: Sequence[float], at_least_mm: int) -> list[int]:
    """The first whole distance of each stretch between jumps, from the outermost inwards."""
    return [*(math.ceil(jump) for jump in reversed(jumps_mm) if jump > at_least_mm), at_least_mm]


def least_distance(
    passes: Callable[[float], bool], jumps_mm: Sequence[float], at_least_mm: int = 0, likely_mm: int | None = None
) -> int | None:
    """The least whole distance from which `passes` holds at every greater one.

    Between two jumps more distance never hurts, so a stretch passes throughout if it passes at its start. Going
    inwards, the answer lies in the first stretch that does not. `likely_mm` only shortens the search.
    """
    passing = None
    for missing in _stretch_starts(tuple(jumps_mm), at_least_mm):
        if not passes(missing):
            break
        passing = missing
    else:
        return at_least_mm
    for tried in () if likely_mm is None else (likely_mm, likely_mm - 1):
        if missing < tried and (passing is None or tried < passing):
            if passes(tried):
                passing = tried
            else:
                missing = tried
    if passing is None:
        if not passes(_BEYOND_ANY_LIMIT_MM):
            return None
        passing = 2 * missing + 1
        while not passes(passing):
            missing, passing = passing, 2 * passing
    while passing - missing > 1:
        middle = (missing + passing) // 2
        if passes(middle):
            passing = middle
        else:
            missing = middle
    return passing


_stretch_starts = lru_cache(maxsize=64)(stretch_starts)


def min_distance_mm(case: ModeCase) -> int | None:
    """None where a measurement is involved: it says nothing of a smaller distance."""
    if case.measured:
        return None
    likely_mm = math.inf
    for method in case.methods:
        from_mm = method.passes_from_mm()
        if from_mm is not None and from_mm < likely_mm:
            likely_mm = from_mm
    likely = math.ceil(likely_mm) if likely_mm < _BEYOND_ANY_LIMIT_MM else None
    return least_distance(case.passes, case.scenario.standard.jumps_mm, likely_mm=likely)


def farthest(distances_mm: Iterable[int | None]) -> int | None:
    """The minimum distance of several things together."""
    listed = list(distances_mm)
    return None if None in listed else max(filter(None, listed), default=0)


class Headroom(NamedTuple):
    """How far a calculated mode's powers can go at the declared distance."""

    power_factor: float | None = None
    """On both powers together. None if no power passes."""
    eirp_mw: float | None = None
    """At the declared conducted power. Infinite if the gain does not matter; None if no gain passes."""


def headroom(case: ModeCase) -> Headroom:
    """The most that any one chosen method allows, unless a prediction would fail the mode sooner."""
    source, distance_mm = case.source, case.distance_mm
    if source.conducted_mw is None or case.measured or not case.nerves_settled(distance_mm):
        return Headroom()
    factor = eirp_mw = 0.0
    factor_cap = eirp_cap_mw = math.inf
    wanting_gain, left_out = case.wanting_gain, case.left_out
    for method in case.methods + wanting_gain + left_out:
        if not method.near_mm <= distance_mm <= method.far_mm or method.measured:
            continue
        ceiling, basis = method.ceiling(distance_mm), method.basis
        if method.kind == "prediction":
            factor_cap, eirp_cap_mw = ceiling / method.value if method.value else math.inf, ceiling
        if method in left_out:
            continue
        if method not in wanting_gain and ceiling > factor * method.value:
            factor = ceiling / method.value
        if not basis.conducted or at_most(source.conducted_mw * basis.conducted, ceiling):
            eirp_mw = max(eirp_mw, ceiling / basis.radiated if basis.radiated else math.inf)
    eirp_mw = min(eirp_mw, eirp_cap_mw)
    fits = eirp_mw and at_most(source.declared_eirp_mw, eirp_mw)
    return Headroom(min(factor, factor_cap) or None, eirp_mw if fits else None)


def power_margin_db(case: ModeCase) -> float | None:
    factor = case.once(headroom).power_factor
    return None if factor is None else to_db(factor)


def highest_eirp_mw(case: ModeCase) -> float | None:
    return case.once(headroom).eirp_mw
