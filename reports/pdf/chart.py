"""A chart, as a vector drawing."""

from reports.document.blocks import Chart
from reports.pdf.typeset.flow import Flow, lay_out
from reports.pdf.typeset.marks import Box, Mark, Text, frame, line, pointer
from reports.pdf.typeset.style import GRID, INK, MUTED, NOTE, RED

HEIGHT = 118
LEFT, TOP, RIGHT, BOTTOM = 44, 17, 18, 26
LABEL = NOTE.sized(7.5)


@lay_out.register
def _chart(chart: Chart, flow: Flow) -> None:
    width = flow.width - LEFT - RIGHT
    limit_y = TOP + chart.limit_y * HEIGHT
    marks = [*_grid(chart, width), frame(LEFT, TOP, width, HEIGHT, MUTED)]
    marks.append(line([(LEFT, limit_y), (LEFT + width, limit_y)], RED, 0.8, "4 2"))
    marks += [
        line(((LEFT + x * width, TOP + y * HEIGHT) for x, y in points), flow.accent, 1.4) for points in chart.lines
    ]
    for x in (LEFT + fraction * width for fraction in chart.markers_x):
        marks += [line([(x, TOP), (x, TOP + HEIGHT)], INK, 0.8, "1.5 1.5"), pointer(x, TOP + HEIGHT, INK)]
    marks += _legend(chart, width, flow.accent)
    flow.box(Box(flow.width, TOP + HEIGHT + BOTTOM, marks), gap_before=2)


def _grid(chart: Chart, width: float) -> list[Mark]:
    marks: list[Mark] = []
    for fraction, label in chart.y_ticks:
        y = TOP + fraction * HEIGHT
        marks += [
            line([(LEFT, y), (LEFT + width, y)], GRID),
            Text(LEFT - 4 - LABEL.width(label), y + 2.5, label, LABEL),
        ]
    for fraction, label in chart.x_ticks:
        x = LEFT + fraction * width
        marks += [
            line([(x, TOP), (x, TOP + HEIGHT)], GRID),
            Text(x - LABEL.width(label) / 2, TOP + HEIGHT + 10, label, LABEL),
        ]
    marks.append(Text(LEFT + (width - LABEL.width(chart.x_title)) / 2, TOP + HEIGHT + 22, chart.x_title, LABEL))
    marks.append(Text(LEFT - 4 - LABEL.width(chart.y_title), TOP - 8, chart.y_title, LABEL))
    return marks


def _legend(chart: Chart, width: float, accent: str) -> list[Mark]:
    entries = ((chart.marker_name, INK, 0.8, "1.5 1.5"), ("Limit", RED, 0.8, "4 2"), (chart.line_name, accent, 1.4, ""))
    marks: list[Mark] = []
    x = LEFT + width
    for label, colour, weight, dash in entries:
        x -= LABEL.width(label)
        marks += [Text(x, TOP - 6, label, LABEL), line([(x - 20, TOP - 8.5), (x - 4, TOP - 8.5)], colour, weight, dash)]
        x -= 34
    return marks
