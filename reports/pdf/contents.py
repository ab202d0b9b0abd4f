"""The table of contents. Its lines are laid out with the rest, and get their page numbers afterwards."""

from collections.abc import Sequence

from reports.pdf.typeset.flow import Flow, Heading, Placed, Strip
from reports.pdf.typeset.marks import Group, Link, Mark, Text, line
from reports.pdf.typeset.style import BODY, MUTED
from reports.pdf.typeset.text import text_box

STYLE = BODY.sized(9)
INDENT = 22
NUMBER_ROOM = 34


class Contents:
    def __init__(self, flow: Flow, position: int, title: str = "Contents") -> None:
        """Lists the flow's headings, and puts the list into it at that position."""
        self._width = flow.width
        self._marks: dict[str, list[Mark]] = {}
        own = Flow(flow.width, flow.accent, compact=flow.compact)
        own.heading(title, numbered=False)
        own.strips[0].heading = Heading("contents", 0, "", title)
        own.strips += [self._entry(strip.heading) for strip in flow.strips if strip.heading]
        own.strips[1].gap_before = 6
        own.keep_together(0, up_to=400)
        flow.strips[position:position] = own.strips

    def _entry(self, heading: Heading) -> Strip:
        x = heading.level * INDENT
        title_x = x + INDENT + 4 * heading.level if heading.number else x
        title = text_box(heading.title, STYLE, self._width - title_x - NUMBER_ROOM, most_lines=1)
        leader_x = title_x + sum(STYLE.width(mark.text) for mark in title.marks if isinstance(mark, Text)) + 4
        marks = self._marks[heading.anchor] = [
            Text(x, STYLE.ascent, heading.number, STYLE.coloured(MUTED)),
            Group(title_x, 0, title.marks),
            line([(leader_x, STYLE.ascent), (self._width - NUMBER_ROOM + 10, STYLE.ascent)], MUTED, 0.5, "0.5 2.5"),
            Link(0, 0, self._width, title.height, anchor=heading.anchor),
        ]
        return Strip(title.height + 1, marks)

    def number(self, pages: Sequence[Sequence[Placed]], first_page: int) -> None:
        for page_number, page in enumerate(pages, first_page):
            for _, strip in page:
                if strip.heading and strip.heading.anchor in self._marks:
                    self._marks[strip.heading.anchor] += text_box(str(page_number), STYLE, self._width, align=1).marks
