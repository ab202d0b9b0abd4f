"""A chart as a picture, which survives being pasted into any document."""

from io import BytesIO

from PIL import Image, ImageDraw, ImageFont

from reports.document.blocks import Chart
from reports.pdf.typeset.fonts import SANS, path_of

WIDTH_PX, HEIGHT_PX = 1800, 600
LEFT, TOP, RIGHT, BOTTOM = 150, 70, 60, 100
INK, GRID, RED = "#1b2733", "#dde3e8", "#b3261e"


def chart_png(chart: Chart, accent: str) -> bytes:
    image = Image.new("RGB", (WIDTH_PX, HEIGHT_PX), "white")
    pen, font = ImageDraw.Draw(image), ImageFont.truetype(path_of(SANS), 28)

    def at(x: float, y: float) -> tuple[float, float]:
        return LEFT + x * (WIDTH_PX - LEFT - RIGHT), TOP + y * (HEIGHT_PX - TOP - BOTTOM)

    for y, label in chart.y_ticks:
        pen.line([at(0, y), at(1, y)], GRID, 2)
        pen.text((LEFT - 12, at(0, y)[1]), label, INK, font, "rm")
    for x, label in chart.x_ticks:
        pen.line([at(x, 0), at(x, 1)], GRID, 2)
        pen.text((at(x, 1)[0], HEIGHT_PX - BOTTOM + 10), label, INK, font, "mt")
    pen.rectangle([at(0, 0), at(1, 1)], outline=INK, width=2)
    pen.line([at(0, chart.limit_y), at(1, chart.limit_y)], RED, 3)
    for x in chart.markers_x:
        pen.line([at(x, 0), at(x, 1)], INK, 3)
    for points in chart.lines:
        pen.line([at(*point) for point in points], accent, 6, "curve")
    pen.text((at(0.5, 1)[0], HEIGHT_PX - 12), chart.x_title, INK, font, "mb")
    pen.text((LEFT - 12, TOP - 36), chart.y_title, INK, font, "rm")
    x = WIDTH_PX - RIGHT + 0.0
    for label, colour in ((chart.marker_name, INK), ("Limit", RED), (chart.line_name, accent)):
        pen.text((x, TOP - 32), label, INK, font, "rm")
        x -= pen.textlength(label, font) + 12
        pen.line([(x - 50, TOP - 30), (x, TOP - 30)], colour, 4)
        x -= 100
    file = BytesIO()
    image.save(file, "PNG")
    return file.getvalue()
