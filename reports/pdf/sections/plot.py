"""The worst ratio against distance, as a vector drawing."""

from reports.pdf import wording
from reports.pdf.typeset.flow import Flow
from reports.pdf.typeset.marks import Box, Mark, Text, frame, line, pointer
from reports.pdf.typeset.style import ACCENT, GRID, INK, MUTED, NOTE, RED
from rfexposure.calculation.output.axes import Axes, Frame
from rfexposure.calculation.output.result import Assessment

HEIGHT = 118
LEFT, TOP, RIGHT, BOTTOM = 44, 17, 18, 26
LABEL = NOTE.sized(7.5)
MOST_DECADE_LABELS, MOST_DISTANCE_STEPS = 7, 10


def plot(flow: Flow, assessment: Assessment) -> None:
    width = flow.width - LEFT - RIGHT
    axes = Axes.of(assessment, Frame(LEFT, TOP, width, HEIGHT))
    if axes is None:
        return
    declared_mm = axes.declared_mm
    marks = [*_grid(axes), frame(LEFT, TOP, width, HEIGHT, MUTED)]
    marks.append(line([(LEFT, axes.y(1)), (LEFT + width, axes.y(1))], RED, 0.8, "4 2"))
    marks += [line(points, ACCENT, 1.4) for points in axes.lines()]
    for x in map(axes.x, declared_mm):
        marks += [line([(x, TOP), (x, TOP + HEIGHT)], INK, 0.8, "1.5 1.5"), pointer(x, TOP + HEIGHT, INK)]
    nearest, farthest = map(wording.millimetres, (declared_mm[0], declared_mm[-1]))
    shared = len(declared_mm) == 1
    marks += _legend(
        width, f"Declared distance, {nearest}" if shared else f"Declared distances, {nearest} to {farthest}"
    )
    flow.heading("Ratio against distance", 2)
    flow.box(Box(flow.width, TOP + HEIGHT + BOTTOM, marks), gap_before=2)
    has_gap = any(point.ratio is None for point in assessment.curve)
    gap = " There is no line where no method applies." if has_gap else ""
    apart = "" if shared else " The radios are declared at different distances, so the verdict cannot be read from it."
    flow.note(assessment.curve_caption + gap + apart)


def _grid(axes: Axes) -> list[Mark]:
    width = axes.frame.width
    marks: list[Mark] = []
    for y, label in axes.ratio_ticks(MOST_DECADE_LABELS):
        marks.append(line([(LEFT, y), (LEFT + width, y)], GRID))
        marks.append(Text(LEFT - 4 - LABEL.width(label), y + 2.5, label, LABEL))
    for x, label in axes.distance_ticks(MOST_DISTANCE_STEPS):
        marks.append(line([(x, TOP), (x, TOP + HEIGHT)], GRID))
        marks.append(Text(x - LABEL.width(label) / 2, TOP + HEIGHT + 10, label, LABEL))
    title = "Distance (mm)"
    marks.append(Text(LEFT + (width - LABEL.width(title)) / 2, TOP + HEIGHT + 22, title, LABEL))
    marks.append(Text(LEFT - 4 - LABEL.width("Ratio"), TOP - 8, "Ratio", LABEL))
    return marks


def _legend(width: float, declared: str) -> list[Mark]:
    entries = ((declared, INK, 0.8, "1.5 1.5"), ("Limit", RED, 0.8, "4 2"), ("Worst ratio", ACCENT, 1.4, ""))
    marks: list[Mark] = []
    x = LEFT + width
    for label, colour, weight, dash in entries:
        x -= LABEL.width(label)
        marks += [Text(x, TOP - 6, label, LABEL), line([(x - 20, TOP - 8.5), (x - 4, TOP - 8.5)], colour, weight, dash)]
        x -= 34
    return marks
