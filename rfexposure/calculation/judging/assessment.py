"""One standard in one condition."""

import math
from collections.abc import Sequence

from msgspec.structs import replace

from rfexposure.calculation.findings import advice
from rfexposure.calculation.judging import allowances, gains, solvers
from rfexposure.calculation.judging.cases import ModeCase, RadioCase
from rfexposure.calculation.judging.curves import CAPTION, curve
from rfexposure.calculation.judging.groups import Groups
from rfexposure.calculation.judging.rows import build_row
from rfexposure.calculation.output.result import Assessment, Group, RadioSummary, Row, Verdict, worst_verdict
from rfexposure.calculation.rules.arithmetic import NOISE
from rfexposure.calculation.rules.evaluations.prediction import Prediction, compliance_distance_mm
from rfexposure.calculation.rules.standard import AppliedStandard


def assess(scenario: AppliedStandard, radios: Sequence[RadioCase], *, curves: bool) -> Assessment:
    standard, condition = scenario.standard, scenario.condition
    min_distances_mm: dict[str, int | None] = {}
    groups = Groups(scenario, radios, min_distances_mm)
    allowed = allowances.beside_declared(groups, {radio.name: radio for radio in radios})
    rows: list[Row] = []
    summaries = []
    for radio in radios:
        own = [_row(mode, allowed[radio.name]) for mode in radio.modes]
        worst = max(range(len(own)), key=lambda n: _severity(own[n], radio.verdict))
        min_distances_mm[radio.name] = solvers.farthest(row.min_distance_mm for row in own)
        summaries.append(
            RadioSummary(
                radio=radio.name,
                verdict=radio.verdict,
                worst_row=len(rows) + worst,
                min_distance_mm=min_distances_mm[radio.name],
            )
        )
        rows += own

    simultaneous = tuple(groups.build(names, groups.where(n)) for n, names in enumerate(groups.names))
    parts: list[Row | Group] = [*rows, *simultaneous]
    verdict = worst_verdict(part.verdict for part in parts)
    min_distance_mm = solvers.farthest(part.min_distance_mm for part in parts)
    plotted = curves and not any(mode.measured for radio in radios for mode in radio.modes)
    return Assessment(
        standard=standard.id,
        standard_title=standard.title,
        edition=standard.edition,
        authority=standard.authority,
        condition=condition.name,
        distance_mm=condition.distance_mm,
        body_region=condition.body_region,
        population=condition.population,
        verdict=verdict,
        worst_ratio=max((p.ratio for p in parts if p.verdict == verdict and p.ratio is not None), default=None),
        min_distance_mm=min_distance_mm,
        separation_mm=_separation_mm(rows, min_distance_mm) if verdict == "pass" else None,
        advice=advice.for_assessment(min_distance_mm, rows, simultaneous),
        rows=tuple(rows),
        radios=tuple(summaries),
        simultaneous=simultaneous,
        curve=curve(scenario, radios, groups, min_distance_mm) if plotted else (),
        curve_caption=CAPTION if plotted else "",
        mpe_distance_mm=_mpe_distance_mm(radios, groups),
    )


def host_gains_dbi(cases: Sequence[tuple[AppliedStandard, Sequence[RadioCase]]]) -> tuple[float | None, ...]:
    """By mode, for a standard that passes: gains that hold all at once, in each of its conditions."""
    by_condition = []
    for scenario, radios in cases:
        allowed = allowances.all_raised(Groups(scenario, radios, {}), {radio.name: radio for radio in radios})
        by_condition.append(
            [gains.within(mode, gains.alone(mode), allowed[radio.name]) for radio in radios for mode in radio.modes]
        )
    lowest_dbi = (None if None in found else min(found) for found in zip(*by_condition, strict=True))
    return tuple(None if dbi is None or dbi == math.inf else gains.rounded_down(dbi) for dbi in lowest_dbi)


def _row(case: ModeCase, allowed: Sequence[allowances.Allowance]) -> Row:
    own_gains = gains.alone(case)
    row = build_row(case, own_gains)
    if not allowed:
        return row
    gain_dbi = gains.within(case, own_gains, allowed)
    return replace(row, max_gain_in_groups_dbi=None if gain_dbi == math.inf else gain_dbi)


def _mpe_distance_mm(radios: Sequence[RadioCase], groups: Groups) -> float | None:
    predictions: dict[str, list[Prediction]] = {}
    for radio in radios:
        found = [method for mode in radio.leading_modes for method in mode.checks if isinstance(method, Prediction)]
        if len(found) < len(radio.leading_modes) or any(mode.measured for mode in radio.leading_modes):
            return None
        strongest = max((one for one in found if one.by_power_alone), key=lambda one: one.ratio(1), default=None)
        predictions[radio.name] = [one for one in found if one is strongest or not one.by_power_alone]
    together = [*((radio.name,) for radio in radios), *groups.names]
    return max(compliance_distance_mm([predictions[name] for name in names]) for names in together)


def _severity(row: Row, worst: Verdict) -> tuple[bool, float]:
    return row.verdict == worst, math.inf if row.ratio is None else row.ratio


def _separation_mm(rows: Sequence[Row], min_distance_mm: int | None) -> int:
    """A manual says "at least", so it has to hold at every greater distance too."""
    distances = [min_distance_mm or 0, *(max(row.distance_mm, row.min_distance_mm or 0) for row in rows)]
    distances += [check.far_field_mm for row in rows for check in row.checks if check.far_field_mm and not check.region]
    return math.ceil(max(distances) - NOISE)
