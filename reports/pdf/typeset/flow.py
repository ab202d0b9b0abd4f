"""Strips of content, and their division into pages."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import singledispatch
from typing import NamedTuple

from reports.document.blocks import Block
from reports.pdf.typeset.marks import Box, Group, Mark, Text, rule, scaled, texts
from reports.pdf.typeset.style import ACCENT, BODY, HEADINGS, NOTE, Style
from reports.pdf.typeset.text import text_box, wrap

PARAGRAPH_GAP = 5
HEADING_GAPS = (17, 10, 8)
COMPACT_HEADING_GAPS = (7, 5, 4)
COMPACT_HEADING_SIZE = 11
BULLET_INDENT = 11
SQUEEZE = 0.93
SHORT_BLOCK = 300


class Heading(NamedTuple):
    anchor: str
    level: int
    number: str
    title: str


@dataclass(slots=True)
class Strip:
    """The least piece of content that a page can hold."""

    height: float
    marks: Sequence[Mark]
    gap_before: float = 0
    keep_with_next: bool = False
    starts_page: bool = False
    heading: Heading | None = None
    repeated: Sequence["Strip"] = ()
    """Drawn above this strip when it opens a page: a table's header."""


class Placed(NamedTuple):
    y: float
    strip: Strip


class Flow:
    """A column of content, filled from the top."""

    def __init__(self, width: float, accent: str = ACCENT, *, compact: bool = False) -> None:
        self.width = width
        self.accent = accent
        self.compact = compact
        self.paragraph_gap = PARAGRAPH_GAP / 2 if compact else PARAGRAPH_GAP
        self.strips: list[Strip] = []
        self._numbers = [0, 0]

    def add(self, *blocks: Block) -> None:
        for block in blocks:
            lay_out(block, self)

    def texts(self) -> Iterator[str]:
        return (text for strip in self.strips for text in texts(strip.marks))

    def heading(self, title: str, level: int = 0, *, numbered: bool = True, starts_page: bool = False) -> None:
        """Levels 0 and 1 are numbered and bookmarked. A heading stays with what follows it."""
        style, listed = HEADINGS[level], level < len(self._numbers)
        if style.colour == ACCENT:
            style = style.coloured(self.accent)
        if self.compact:
            style = style.sized(min(style.size, COMPACT_HEADING_SIZE))
        number = self._next_number(level) if numbered and listed else ""
        indent = max(style.width(number) + 7, 22) if number else 0
        box = text_box(title, style, self.width - indent, most_lines=8)
        marks: list[Mark] = [Text(0, style.ascent, number, style), Group(indent, 0, box.marks)]
        height = box.height
        if level == 0:
            height += 1 if self.compact else 3
            marks.append(rule(height - 1, self.width))
        heading = Heading(number or title, level, number, title) if listed else None
        gap = (COMPACT_HEADING_GAPS if self.compact else HEADING_GAPS)[level]
        self.strips.append(Strip(height, marks, gap, True, starts_page, heading))

    def _next_number(self, level: int) -> str:
        self._numbers[level] += 1
        self._numbers[level + 1 :] = [0] * (len(self._numbers) - level - 1)
        return ".".join(map(str, self._numbers[: level + 1]))

    def paragraph(self, text: str, style: Style = BODY, *, leads: bool = False, bullet: bool = False) -> None:
        """A paragraph that `leads` stays with what follows it. No single line is left alone on a page."""
        indent = BULLET_INDENT if bullet else 0
        lines = wrap(text, style, self.width - indent)
        for index, line in enumerate(lines):
            marks = [Text(indent, style.ascent, line, style)]
            if bullet and index == 0:
                marks.insert(0, Text(2, style.ascent, "•", style))
            keep = leads if index == len(lines) - 1 else index in (0, len(lines) - 2)
            gap = 0 if index else self.paragraph_gap / 2 if bullet else self.paragraph_gap
            self.strips.append(Strip(style.leading, marks, gap, keep))

    def note(self, text: str) -> None:
        """Small print, which stays with what it explains."""
        if self.strips:
            self.strips[-1].keep_with_next = True
        self.paragraph(text, NOTE)

    def box(self, box: Box, *, gap_before: float = PARAGRAPH_GAP, leads: bool = False, align: float = 0) -> None:
        marks = [Group((self.width - box.width) * align, 0, box.marks)]
        self.strips.append(Strip(box.height, marks, gap_before, leads))

    def as_box(self, factor: float) -> Box:
        (page,) = paginate(self.strips, math.inf)
        marks = scaled([Group(0, y, strip.marks) for y, strip in page], factor)
        return Box(self.width * factor, (page[-1].y + page[-1].strip.height) * factor, marks)

    def keep_together(self, first_index: int, up_to: float = SHORT_BLOCK) -> None:
        """Keeps the strips from this index on one page, unless they are so tall that it would leave a large gap."""
        block = self.strips[first_index:]
        if _height(block) <= up_to:
            for strip in block[:-1]:
                strip.keep_with_next = True


@singledispatch
def lay_out(block: Block, flow: Flow) -> None:
    """Each kind of block registers how it is set."""
    raise TypeError(f"A page has no form for {type(block).__name__}.")


def paginate(strips: Sequence[Strip], page_height: float, first_height: float | None = None) -> list[list[Placed]]:
    pages: list[list[Placed]] = []
    y = 0.0
    for run in _unbreakable_runs(strips, page_height):
        room = first_height if first_height and len(pages) == 1 else page_height
        if not pages or run[0].starts_page or y + _height(run) > room:
            pages.append([])
            run, y = [*run[0].repeated, *run], 0.0
        for strip in run:
            y += strip.gap_before if pages[-1] else 0
            pages[-1].append(Placed(y, strip))
            y += strip.height
    return pages


def squeezed(compose: Callable[[Flow], None], width: float, height: float, accent: str = ACCENT) -> Box:
    """Content that must not run over to another page, set smaller until it fits."""
    factor = 1.0
    while True:
        flow = Flow(width / factor, accent)
        compose(flow)
        if _height(flow.strips) * factor <= height:
            return flow.as_box(factor)
        factor *= SQUEEZE


def _height(strips: Sequence[Strip]) -> float:
    return sum(strip.gap_before + strip.height for strip in strips)


def _unbreakable_runs(strips: Sequence[Strip], page_height: float) -> Iterator[list[Strip]]:
    run: list[Strip] = []
    height = 0.0
    for strip in strips:
        needed = strip.gap_before + strip.height
        if run and (not run[-1].keep_with_next or strip.starts_page or height + needed > page_height):
            yield run
            run = []
        if not run:
            height = _height(strip.repeated)
        run.append(strip)
        height += needed
    if run:
        yield run
