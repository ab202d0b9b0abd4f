from collections.abc import Iterable
from typing import Any

from django import template

from rfexposure.calculation.output.axes import Axes, Frame
from rfexposure.calculation.output.result import Assessment, Check, Finding, Result, Row

register = template.Library()
_PLOT_FRAME = Frame(left=44, top=8, width=278, height=84)


@register.inclusion_tag("equipment/plot.html")
def ratio_plot(assessment: Assessment) -> dict[str, Any]:
    axes = Axes.of(assessment, _PLOT_FRAME)
    if axes is None:
        return {}
    return {
        "assessment": assessment,
        "frame": _PLOT_FRAME,
        "lines": [" ".join(f"{x:.1f},{y:.1f}" for x, y in line) for line in axes.lines()],
        "limit_y": axes.y(1),
        "declared_xs": [axes.x(distance_mm) for distance_mm in axes.declared_mm],
        "ratio_ticks": axes.ratio_ticks(5),
        "distance_ticks": axes.distance_ticks(5),
    }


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
