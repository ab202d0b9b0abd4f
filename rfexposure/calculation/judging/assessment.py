"""One standard in one condition."""

import math
from collections.abc import Sequence

from msgspec.structs import replace

from rfexposure.calculation.findings import advice
from rfexposure.calculation.judging import allowances, gains, solvers
from rfexposure.calculation.judging.cases import Batch, ModeCase, RadioCase
from rfexposure.calculation.judging.curves import CAPTION, curve
from rfexposure.calculation.judging.groups import Groups
from rfexposure.calculation.judging.rows import build_row
from rfexposure.calculation.output.result import Assessment, Group, RadioSummary, Row, worst_verdict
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
        own = [mode.once_for(_row, (mode.source.where, allowed[radio.name])) for mode in radio.modes]
        ratios = [_severity(row) if row.verdict == radio.verdict else -1 for row in own]
        worst = ratios.index(max(ratios))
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


def host_gains_dbi(scenario: AppliedStandard, radios: Sequence[RadioCase]) -> list[float | None]:
    """By mode, for an assessment that passes: gains that hold all at once. Infinite where any gain does."""
    allowed = allowances.all_raised(Groups(scenario, radios, {}), {radio.name: radio for radio in radios})
    return [mode.once_for(gains.within, allowed[radio.name]) for radio in radios for mode in radio.modes]


def lowest_gains_dbi(by_condition: Sequence[Sequence[float | None]]) -> tuple[float | None, ...]:
    lowest_dbi = (math.inf if None in found else min(found) for found in zip(*by_condition, strict=True))
    return tuple(None if dbi == math.inf else gains.rounded_down(dbi) for dbi in lowest_dbi)


def _row(case: ModeCase, place: tuple[str, Sequence[allowances.Allowance]]) -> Row:
    (where, allowed), row = place, case.once(build_row)
    gain_dbi = gains.within(case, allowed) if allowed else row.max_gain_dbi
    return replace(row, where=where, max_gain_in_groups_dbi=None if gain_dbi == math.inf else gain_dbi)


def _mpe_distance_mm(radios: Sequence[RadioCase], groups: Groups) -> float | None:
    predictions: dict[str, list[Prediction]] = {}
    for radio in radios:
        found = [batch.once(_worst_predictions) for batch in radio.batches]
        if None in found:
            return None
        predictions[radio.name] = [prediction for worst in found for prediction in worst or ()]
    together = [*((radio.name,) for radio in radios), *groups.names]
    return max(compliance_distance_mm([predictions[name] for name in names]) for names in together)


def _worst_predictions(batch: Batch) -> list[Prediction] | None:
    """Those that can be the worst at some distance; None unless every mode is predicted and none measured."""
    calculated = (mode for mode in batch.modes if not mode.measured)
    predictions = [method for mode in calculated for method in mode.checks if method.kind == "prediction"]
    if len(predictions) < len(batch.modes):
        return None
    by_power = (one for one in predictions if one.by_power_alone)
    strongest = max(by_power, key=lambda one: one.ratio(1), default=None)
    return [one for one in predictions if (one is strongest or not one.by_power_alone) and isinstance(one, Prediction)]


def _severity(row: Row) -> float:
    return math.inf if row.ratio is None else row.ratio


def _separation_mm(rows: Sequence[Row], min_distance_mm: int | None) -> int:
    """A manual says "at least", so it has to hold at every greater distance too."""
    distances = [min_distance_mm or 0, *{row.distance_mm for row in rows}, *{row.min_distance_mm or 0 for row in rows}]
    distances += [check.far_field_mm for row in rows for check in row.checks if check.far_field_mm and not check.region]
    return math.ceil(max(distances) - NOISE)
