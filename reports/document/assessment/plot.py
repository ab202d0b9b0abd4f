"""The worst ratio against distance."""

from collections.abc import Sequence

from msgspec.structs import replace

from reports.document import wording
from reports.document.blocks import Chart, Heading, Note, Writer
from rfexposure.calculation.output.axes import Axes, Frame
from rfexposure.calculation.output.result import Assessment, Point, Row

MOST_DECADE_LABELS, MOST_DISTANCE_STEPS = 7, 10


def plot(flow: Writer, assessment: Assessment) -> None:
    rows, curve = assessment.rows, assessment.curve
    if any(row.verdict == "evaluation-required" and row.checks and all(c.remote for c in row.checks) for row in rows):
        # Its curve would be that of an exemption which never had a chance.
        return
    notes = [assessment.curve_caption]
    if not any(row.portable for row in rows):
        curve = _mobile_part(curve)
        notes.append(f"It begins at {wording.distance(wording.CENTIMETRES_FROM_MM)}: closer use was not assessed.")
    if any(point.ratio is None for point in curve):
        notes.append("There is no line where no method applies.")
    if len({row.distance_mm for row in rows}) > 1:
        notes.append("The radios are declared at different distances, so the verdict cannot be read from it.")
    if drawn := chart(assessment, curve, rows, "Worst ratio"):
        flow.add(Heading("Ratio against distance", 2), drawn, Note(" ".join(notes)))


def _mobile_part(curve: Sequence[Point]) -> tuple[Point, ...]:
    """Of two points at the distance where mobile use begins, the first is the portable's."""
    beyond = tuple(point for point in curve if point.distance_mm >= wording.CENTIMETRES_FROM_MM)
    return beyond[1:] if len(beyond) > 1 and beyond[0].distance_mm == beyond[1].distance_mm else beyond


def chart(assessment: Assessment, curve: Sequence[Point], rows: Sequence[Row], line_name: str) -> Chart | None:
    if not curve:
        return None
    declared_mm = sorted({row.distance_mm for row in rows})
    unit, unit_mm = ("mm", 1) if any(row.portable for row in rows) else wording.length_unit(curve[-1].distance_mm)
    in_that_unit = replace(
        assessment,
        curve=tuple(Point(point.distance_mm / unit_mm, point.ratio) for point in curve),
        rows=tuple(replace(rows[0], distance_mm=distance_mm / unit_mm) for distance_mm in declared_mm),
    )
    axes = Axes.of(in_that_unit, Frame(0, 0, 1, 1))
    if axes is None:
        return None
    nearest, farthest = map(wording.distance, (declared_mm[0], declared_mm[-1]))
    return Chart(
        lines=axes.lines(),
        x_ticks=axes.distance_ticks(MOST_DISTANCE_STEPS),
        y_ticks=axes.ratio_ticks(MOST_DECADE_LABELS),
        x_title=f"Distance ({unit})",
        y_title="Ratio",
        line_name=line_name,
        limit_y=axes.y(1),
        markers_x=[axes.x(distance) for distance in axes.declared_mm],
        marker_name=f"Declared distance, {nearest}"
        if nearest == farthest
        else f"Declared distances, {nearest} to {farthest}",
    )
