"""What would make it pass: distance, power and gain. Every answer is confirmed by evaluating it."""

import math
from collections.abc import Callable, Iterable, Sequence

from rfexposure.calculation.judging.cases import ModeCase
from rfexposure.calculation.rules.applied import applicable_at
from rfexposure.calculation.rules.arithmetic import at_most, from_db, to_db
from rfexposure.calculation.rules.method import Method

_BEYOND_ANY_LIMIT_MM = 10**13


def stretch_starts(jumps_mm: Sequence[float], at_least_mm: int) -> list[int]:
    """The first whole distance of each stretch between jumps, from the outermost inwards."""
    return [*(math.ceil(jump) for jump in reversed(jumps_mm) if jump > at_least_mm), at_least_mm]


def least_distance(passes: Callable[[float], bool], jumps_mm: Sequence[float], at_least_mm: int = 0) -> int | None:
    """The least whole distance from which `passes` holds at every greater one.

    Between two jumps more distance never hurts, so a stretch passes throughout if it passes at its start. Going
    inwards, the answer lies in the first stretch that does not.
    """
    passing = None
    for missing in stretch_starts(jumps_mm, at_least_mm):
        if not passes(missing):
            break
        passing = missing
    else:
        return at_least_mm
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


def farthest(distances_mm: Iterable[int | None]) -> int | None:
    """The minimum distance of several things together."""
    listed = list(distances_mm)
    return None if None in listed else max(filter(None, listed), default=0)


def power_margin_db(case: ModeCase) -> float | None:
    conducted_mw, eirp_mw, distance_mm = case.source.conducted_mw, case.source.eirp_mw, case.distance_mm
    if conducted_mw is None or case.measured:
        return None
    methods = applicable_at(case.methods + _predictions_left_out(case), distance_mm)
    factor = _bound(case, {method: method.ceiling(distance_mm) / method.value for method in methods if method.value})
    if factor is None or not case.passes_with(conducted_mw * factor, eirp_mw and eirp_mw * factor):
        return None
    return to_db(factor)


def highest_eirp_mw(case: ModeCase) -> float | None:
    """At the declared conducted power. Infinite if the gain does not matter; None if no gain passes."""
    source, distance_mm = case.source, case.distance_mm
    conducted_mw = source.conducted_mw or 0
    allowed = {}
    for method in applicable_at((*case.methods, *case.wanting_gain, *_predictions_left_out(case)), distance_mm):
        ceiling, basis = method.ceiling(distance_mm), method.basis
        if at_most(conducted_mw * basis.conducted, ceiling):
            allowed[method] = ceiling / basis.radiated if basis.radiated else math.inf
    eirp_mw = _bound(case, allowed)
    if eirp_mw is None or not case.nerves_settled(distance_mm):
        return None
    # A declared radiated power counts whatever the gain, so it must fit too.
    declared_mw = 0 if source.declared_eirp_dbm is None else from_db(source.declared_eirp_dbm) * source.averaging
    if eirp_mw == math.inf or case.passes_with(conducted_mw, max(eirp_mw, declared_mw)):
        return eirp_mw
    return None


def _predictions_left_out(case: ModeCase) -> list[Method]:
    return [method for method in case.left_out if method.kind == "prediction"]


def _bound(case: ModeCase, allowed: dict[Method, float]) -> float | None:
    """The most that any one chosen method allows, unless a prediction would fail the mode sooner."""
    passing = [bound for method, bound in allowed.items() if method not in case.left_out]
    predicted = [bound for method, bound in allowed.items() if method.kind == "prediction"]
    return min([max(passing), *predicted]) if passing else None
