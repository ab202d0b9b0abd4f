"""Colours and text styles. Lengths are in points."""

from functools import cache
from typing import NamedTuple

from reports.pdf.typeset.fonts import BOLD, ITALIC, REGULAR, Typeface


def colour_of(code: str) -> str:
    """An RGB colour as PDF operands."""
    return " ".join(f"{channel / 255:.3f}" for channel in bytes.fromhex(code.removeprefix("#")))


def tint_of(colour: str) -> str:
    """Pale enough to print black text on."""
    return " ".join(f"{1 - 0.09 * (1 - float(channel)):.3f}" for channel in colour.split())


INK = colour_of("1b2733")
MUTED = colour_of("55626f")
ACCENT = colour_of("0f5c8c")
GREEN = colour_of("1a7446")
AMBER = colour_of("8a5a00")
RED = colour_of("b3261e")
RULE = colour_of("cfd7de")
GRID = colour_of("e6ebef")
TINT = colour_of("eaf1f6")
WASH = colour_of("f5f8fa")
VERDICT_COLOURS = {"pass": GREEN, "evaluation-required": AMBER, "fail": RED}


class Style(NamedTuple):
    typeface: Typeface
    size: float
    colour: str = INK

    @property
    def leading(self) -> float:
        return self.size * 1.3

    @property
    def ascent(self) -> float:
        """From the top of a line to its baseline."""
        return self.size * 0.97

    def width(self, text: str) -> float:
        return sum(map(self.typeface.__getitem__, text)) * self.size

    def coloured(self, colour: str) -> "Style":
        return Style(self.typeface, self.size, colour)

    def sized(self, size: float) -> "Style":
        return Style(self.typeface, size, self.colour)

    def bold(self) -> "Style":
        return Style(BOLD, self.size, self.colour)

    def italic(self) -> "Style":
        return Style(ITALIC, self.size, self.colour)


@cache
def toned(style: Style, tone: str) -> Style:
    return style.bold().coloured(VERDICT_COLOURS.get(tone, style.colour))


BODY = Style(REGULAR, 9.5)
STRONG = BODY.bold()
NOTE = Style(REGULAR, 8, MUTED)
CELL = Style(REGULAR, 8.5)
LABEL = CELL.coloured(MUTED)
COLUMN_TITLE = Style(BOLD, 8)
TITLE = Style(BOLD, 27, ACCENT)
HEADINGS = (Style(BOLD, 13.5, ACCENT), Style(BOLD, 10.5), Style(BOLD, 9.5, ACCENT))
