from collections.abc import Iterable, Sequence
from typing import Any

from django import template

from rfexposure.calculation.output import dish, display
from rfexposure.calculation.output.axes import Axes, Frame
from rfexposure.calculation.output.result import Assessment, Check, Finding, Result, Row
from rfexposure.calculation.rules.standard import Standard

register = template.Library()
_PLOT_FRAME = Frame(left=44, top=8, width=278, height=84)


@register.inclusion_tag("equipment/plot.html")
def ratio_plot(assessment: Assessment) -> dict[str, Any]:
    title = f"Ratio to the limit against distance, for {assessment.standard_title}"
    return _plot(Axes.of(assessment, _PLOT_FRAME), title, assessment.curve_caption)


@register.inclusion_tag("equipment/plot.html")
def axis_plot(check: Check, row: Row) -> dict[str, Any]:
    title = f"Ratio to the limit along the axis of {row.radio}, {row.mode}"
    return _plot(Axes.along(check, row.distance_mm, _PLOT_FRAME), title, title)


def _plot(axes: Axes | None, title: str, caption: str) -> dict[str, Any]:
    if axes is None:
        return {}
    return {
        "title": title,
        "caption": caption,
        "frame": _PLOT_FRAME,
        "lines": [" ".join(f"{x:.1f},{y:.1f}" for x, y in line) for line in axes.lines()],
        "limit_y": axes.y(1),
        "declared_xs": [axes.x(distance_mm) for distance_mm in axes.declared_mm],
        "ratio_ticks": axes.ratio_ticks(5),
        "distance_ticks": axes.distance_ticks(5),
    }


@register.inclusion_tag("equipment/dish.html")
def dish_regions(row: Row) -> dict[str, Any]:
    """Nothing, unless the row is of a dish."""
    check = next((check for check in row.checks if check.region), None)
    if check is None:
        return {}
    regions = [(region, display.quantity(region.value, check.unit)) for region in dish.regions(check)]
    return {"row": row, "check": check, "regions": regions, "limit": display.quantity(check.limit, check.unit)}


@register.filter
def dishes(rows: Iterable[Row]) -> list[Row]:
    return [row for row in rows if any(check.region for check in row.checks)]


@register.filter
def worst_rows(rows: Sequence[Row], most: int | None) -> Sequence[Row]:
    """All in their order, or the worst first where there are more than `most`."""
    if not most or len(rows) <= most:
        return rows
    return sorted(rows, key=lambda row: (row.verdict == "pass", row.verdict != "fail", -(row.ratio or 0)))[:most]


@register.filter
def method_choices(standard: Standard, declaration: dict[str, Any]) -> list[str]:
    """A method that stands in for another is chosen with it, and listed only where it has been named."""
    named = declaration.get("methods", {}).get(standard.id, [])
    standing_in = {method.id for method in standard.methods if method.stands_in_for and method.id not in named}
    return [id for id in standard.method_ids + standard.sum_ids if id not in standing_in]


register.filter(display.distance_up)


@register.filter
def by_kind(findings: Iterable[Finding]) -> list[tuple[Finding, int]]:
    """The first finding of each code, warnings first, with the number of others like it."""
    kinds: dict[str, list[Finding]] = {}
    for finding in sorted(findings, key=lambda finding: finding.severity != "warning"):
        kinds.setdefault(finding.code, []).append(finding)
    return [(first, len(others)) for first, *others in kinds.values()]


@register.filter
def warning_count(findings: Iterable[Finding]) -> int:
    return sum(finding.severity == "warning" for finding in findings)


@register.simple_tag
def mode_calculations(result: Result, place: int) -> dict[str, Any]:
    rows = [(assessment, assessment.rows[place]) for assessment in result.assessments]
    return {"power": result.modes[place], "rows": rows}


@register.filter
def policy_texts(result: Result, policy_ids: Iterable[str]) -> list[str]:
    return [policy.text for policy in result.policies if policy.id in policy_ids]


@register.filter
def with_nerve_stimulation(row: Row) -> tuple[Check, ...]:
    settling = row.nerve_stimulation
    return row.checks if settling is None or settling in row.checks else (*row.checks, settling)
