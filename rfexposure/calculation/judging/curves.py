"""The worst ratio against distance, for the plot."""

from collections.abc import Sequence

from rfexposure.calculation.judging.cases import Batch, ModeCase, RadioCase
from rfexposure.calculation.judging.groups import Groups
from rfexposure.calculation.output.result import Point
from rfexposure.calculation.rules.applied import applicable_at
from rfexposure.calculation.rules.arithmetic import NOISE, at_most
from rfexposure.calculation.rules.standard import AppliedStandard
from rfexposure.calculation.rules.sums import Total

CAPTION = (
    "The highest ratio of any mode or group, with every radio at the same distance. At each distance a radio is taken "
    "by the exemption or evaluation that gives it the lowest ratio, so the curve can lie below the results."
)
_SPREAD_POINTS = 18
_NEAREST_MM = 5.0
_SHORTEST_AXIS_MM = 60.0
_JUST_BEFORE_MM = 1e-6


def curve(
    scenario: AppliedStandard, radios: Sequence[RadioCase], groups: Groups, min_distance_mm: int | None
) -> tuple[Point, ...]:
    distances, jumps = _distances_mm(scenario, min_distance_mm or 0)
    batches = [batch for radio in radios for batch in radio.batches]
    points = []
    for distance_mm in sorted(distances | jumps):
        sides = (distance_mm - _JUST_BEFORE_MM, distance_mm) if distance_mm in jumps else (distance_mm,)
        points += [Point(round(float(distance_mm), 6), _worst_ratio(batches, groups, side)) for side in sides]
    return tuple(points)


def _distances_mm(scenario: AppliedStandard, min_distance_mm: float) -> tuple[set[float], set[float]]:
    """Where to plot: points spread by equal factors, and the jumps."""
    standard, declared_mm = scenario.standard, scenario.condition.distance_mm
    farthest_mm = max([declared_mm, *scenario.condition.radio_distances_mm.values()])
    end_mm = max(_SHORTEST_AXIS_MM, 2 * farthest_mm, 1.5 * min_distance_mm)
    start_mm = max(_NEAREST_MM, end_mm / 40)
    growth = (end_mm / start_mm) ** (1 / (_SPREAD_POINTS - 1))
    distances = {round(start_mm * growth**n, 1) for n in range(_SPREAD_POINTS)}
    jumps = {jump for jump in standard.jumps_mm if jump < end_mm}
    columns = {column for column in standard.columns_mm if column > start_mm}
    if scenario.interpolates_distance:
        distances |= columns
    elif columns:
        jumps |= columns
        distances = {mm for mm in distances if mm <= start_mm or mm > max(columns)}
    return distances | {0, declared_mm, min_distance_mm}, jumps


def _worst_ratio(batches: Sequence[Batch], groups: Groups, distance_mm: float) -> float | None:
    ratios = [_group_ratio(groups, names, distance_mm) for names in groups.names]
    for batch in batches:
        if distance_mm not in batch.worst_ratios:
            batch.worst_ratios[distance_mm] = _worst_mode_ratio(batch.modes, distance_mm)
        ratios.append(batch.worst_ratios[distance_mm])
    return None if None in ratios else max(filter(None, ratios), default=0.0)


def _worst_mode_ratio(modes: Sequence[ModeCase], distance_mm: float) -> float | None:
    worst = 0.0
    for mode in modes:
        ratio = _mode_ratio(mode, distance_mm, worst)
        if ratio is None:
            return None
        worst = max(worst, ratio)
    return worst


def _mode_ratio(mode: ModeCase, distance_mm: float, enough: float) -> float | None:
    """The mode's ratio, except that the search stops at any ratio that is no more than `enough`."""
    best = None
    for method in mode.methods:
        if method.kind == "prediction" and method.near_mm <= distance_mm:
            best = method.ratio(distance_mm)
    if best is None or best <= 1 + NOISE:
        for method in reversed(mode.methods):
            if best is not None and best <= enough:
                break
            if method.near_mm <= distance_mm <= method.far_mm:
                ratio = method.deciding_ratio(distance_mm)
                best = ratio if best is None or ratio < best else best
    for method in applicable_at(mode.left_out, distance_mm):
        if best is not None and not at_most(method.ratio(distance_mm), 1):
            best = max(best, method.ratio(distance_mm))
    if best is None or not mode.needs_nerve_check:
        return best
    nerve = [method.ratio(distance_mm) for method in applicable_at(mode.nerve_methods, distance_mm)]
    return max(best, min(nerve)) if nerve else None


def _group_ratio(groups: Groups, names: Sequence[str], distance_mm: float) -> float | None:
    ratios, floor = [], 0.0
    for summation, total in groups.totals(names, distance_mm).items():
        if isinstance(total, Total):
            if summation.mandatory or summation.exceeds_limit(total, groups.scenario):
                floor = max(floor, total.ratio)
            if not summation.mandatory:
                ratios.append(total.ratio)
    if groups.scenario.unrestricted:
        floor = max(floor, groups.over_the_limit(groups.members(names, distance_mm)) or 0)
    return max(floor, min(ratios)) if ratios else None
