"""One standard in one condition."""

import math
from collections.abc import Sequence

from rfexposure.calculation.findings import advice
from rfexposure.calculation.judging import solvers
from rfexposure.calculation.judging.cases import RadioCase
from rfexposure.calculation.judging.curves import CAPTION, curve
from rfexposure.calculation.judging.groups import Groups
from rfexposure.calculation.judging.rows import build_row
from rfexposure.calculation.output.result import Assessment, Group, RadioSummary, Row, Verdict, worst_verdict
from rfexposure.calculation.rules.arithmetic import NOISE
from rfexposure.calculation.rules.standard import AppliedStandard


def assess(scenario: AppliedStandard, radios: Sequence[RadioCase], *, curves: bool) -> Assessment:
    standard, condition = scenario.standard, scenario.condition
    rows: list[Row] = []
    summaries = []
    for radio in radios:
        own = [build_row(mode) for mode in radio.modes]
        worst = max(range(len(own)), key=lambda n: _severity(own[n], radio.verdict))
        summaries.append(
            RadioSummary(
                radio=radio.name,
                verdict=radio.verdict,
                worst_row=len(rows) + worst,
                min_distance_mm=solvers.farthest(row.min_distance_mm for row in own),
            )
        )
        rows += own

    groups = Groups(scenario, radios, {summary.radio: summary.min_distance_mm for summary in summaries})
    path = "simultaneous"
    if condition.simultaneous is not None:
        path = f"conditions[{scenario.declaration.conditions.index(condition)}].{path}"
    simultaneous = tuple(groups.build(names, f"{path}[{n}]") for n, names in enumerate(groups.names))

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
    )


def _severity(row: Row, worst: Verdict) -> tuple[bool, float]:
    return row.verdict == worst, math.inf if row.ratio is None else row.ratio


def _separation_mm(rows: Sequence[Row], min_distance_mm: int | None) -> int:
    """A manual says "at least", so it has to hold at every greater distance too."""
    distances = [min_distance_mm or 0, *(max(row.distance_mm, row.min_distance_mm or 0) for row in rows)]
    distances += [check.far_field_mm for row in rows for check in row.checks if check.far_field_mm]
    return math.ceil(max(distances) - NOISE)
