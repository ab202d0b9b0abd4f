"""Tables whose columns fit their content and whose header repeats on every page."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from reports.document.blocks import Band, Column, Formula, Toned, banded, printed_columns
from reports.pdf.typeset.flow import PARAGRAPH_GAP, Flow, Strip
from reports.pdf.typeset.fonts import printable
from reports.pdf.typeset.formula import formula
from reports.pdf.typeset.marks import Box, Group, Mark, Text, fill, rule
from reports.pdf.typeset.style import CELL, COLUMN_TITLE, LABEL, WASH, Style, tint_of, toned
from reports.pdf.typeset.text import SLACK, widest_word, wrap

__all__ = ["Band", "Cell", "Column", "Row", "Styled", "banded", "facts", "facts_in_two_columns", "table"]

PAD_X = 4
PAD_Y = 2.4
COMPACT_PAD_Y = 1.1
COMPACT_LABEL_WIDTH = 100
AFTER_NUMBERS = 7
"""Extra room where left-aligned words follow right-aligned figures."""
LINES_PER_STRIP = 10
"""A taller row may continue on the next page."""
LONGEST_KEPT_WORD = 70
FACT_LABEL_WIDTH = 128
TALLEST_REPEATED_BAND = 50
SHORT_TABLE = 170


class Styled(NamedTuple):
    text: str
    style: Style


Cell = str | Styled | Toned | Formula | Box
Row = Sequence[Cell]


class _Measured(NamedTuple):
    content: str | Box
    style: Style
    width: float


def table(flow: Flow, columns: Sequence[Column], rows: Sequence[Row | Band]) -> None:
    body = [row for row in rows if not isinstance(row, Band)]
    kept = printed_columns(columns, body)
    columns = [columns[i] for i in kept]
    measure = _Measurer()
    cells = [[_measure(row[i]) if isinstance(row[i], Box) else measure[row[i]] for i in kept] for row in body]
    gaps = [AFTER_NUMBERS * (left.numeric and not right.numeric) for left, right in pairwise([columns[0], *columns])]
    widths = _column_widths(columns, cells, flow.width - sum(gaps))
    grid = _Grid(widths, [column.numeric for column in columns], gaps, _padding(flow))
    (header,) = grid.strips([_measure(Styled(column.title, COLUMN_TITLE)) for column in columns], at_bottom=True)
    header.marks = [
        fill(0, 0, flow.width, header.height, tint_of(flow.accent)),
        *header.marks,
        rule(header.height, flow.width, flow.accent),
    ]
    header.gap_before, header.keep_with_next = flow.paragraph_gap + 1, True
    strips, remaining = [header], iter(cells)
    repeated: tuple[Strip, ...] = (header,)
    for row in rows:
        if isinstance(row, Band):
            band = _band(row.text, flow.width, header, grid.pad_y)
            repeated = (header, band) if band.height < TALLEST_REPEATED_BAND else (header,)
            strips.append(band)
            continue
        for strip in grid.strips(next(remaining)):
            strip.repeated = repeated
            strips.append(strip)
    _add(flow, strips, leading=2)


def facts(flow: Flow, pairs: Sequence[tuple[Cell, Cell]], label_width: float = FACT_LABEL_WIDTH) -> None:
    """Labels beside values. A pair without a value is left out."""
    grid = _Grid([label_width, flow.width - label_width], [False, False], [0, 0], _padding(flow))
    strips = [strip for label, value in pairs if value for strip in grid.strips([_label(label), _measure(value)])]
    if strips:
        strips[0].gap_before = PARAGRAPH_GAP / 2
    _add(flow, strips, leading=1)


def facts_in_two_columns(flow: Flow, pairs: Sequence[tuple[Cell, Cell]]) -> None:
    """Two short pairs share a line, and a value's own lines run on."""
    label_width, half = COMPACT_LABEL_WIDTH, flow.width / 2
    narrow = _Grid([label_width, half - label_width] * 2, [False] * 4, [0] * 4, COMPACT_PAD_Y)
    wide = _Grid([label_width, flow.width - label_width], [False] * 2, [0] * 2, COMPACT_PAD_Y)
    lines: list[list[_Measured]] = []
    half_empty = None
    for label, value in pairs:
        if not value:
            continue
        cells = [_label(label), _measure(_run_on(value) if isinstance(value, str) else value)]
        if cells[1].width > half - label_width - 2 * PAD_X:
            lines.append(cells)
        elif half_empty:
            half_empty[2:], half_empty = cells, None
        else:
            lines.append(half_empty := [*cells, _measure(""), _measure("")])
    strips = [strip for cells in lines for strip in (narrow if len(cells) == 4 else wide).strips(cells)]
    if strips:
        strips[0].gap_before = 1
    flow.strips += strips


def _run_on(text: str) -> str:
    return text if "." in text else text.replace("\n", ", ")


def _label(label: Cell) -> _Measured:
    return _measure(Styled(label, LABEL) if isinstance(label, str) else label)


def _padding(flow: Flow) -> float:
    return COMPACT_PAD_Y if flow.compact else PAD_Y


def _add(flow: Flow, strips: list[Strip], leading: int) -> None:
    """A short table stays whole, and a long one leaves no single row on a page."""
    for strip in (*strips[:-1][:leading], *strips[-2:-1]):
        strip.keep_with_next = True
    flow.strips += strips
    flow.keep_together(len(flow.strips) - len(strips), up_to=SHORT_TABLE)


def _measure(cell: Cell) -> _Measured:
    if isinstance(cell, Formula):
        cell = formula(*cell)
    if isinstance(cell, Box):
        return _Measured(cell, CELL, cell.width)
    if isinstance(cell, Toned):
        cell = Styled(cell.text, toned(CELL, cell.tone))
    text, style = (cell, CELL) if isinstance(cell, str) else cell
    text = printable(text)
    return _Measured(text, style, max(map(style.width, text.split("\n"))))


class _Measurer(dict[Cell, _Measured]):
    """Most cells of a long table repeat."""

    def __missing__(self, cell: Cell) -> _Measured:
        self[cell] = _measure(cell)
        return self[cell]


def _band(text: str, width: float, header: Strip, pad_y: float) -> Strip:
    style = CELL.bold()
    lines = wrap(text, style, width - 2 * PAD_X)
    height = len(lines) * style.leading + 2 * pad_y
    marks: list[Mark] = [fill(0, 0.6, width, height - 0.6, WASH), rule(height, width)]
    marks += [Text(PAD_X, pad_y + i * style.leading + style.ascent, line, style) for i, line in enumerate(lines)]
    return Strip(height, marks, keep_with_next=True, repeated=(header,))


def _column_widths(columns: Sequence[Column], cells: Sequence[Sequence[_Measured]], available: float) -> list[float]:
    """Every column gets what its longest word needs; then the narrowest are satisfied first."""
    least, wanted = [], []
    for index, column in enumerate(columns):
        widest = max((row[index] for row in cells), key=lambda cell: cell.width, default=_measure(""))
        if isinstance(widest.content, Box) or (column.numeric and widest.width <= LONGEST_KEPT_WORD):
            unbroken = widest.width
        else:
            distinct = {(row[index].content, row[index].style) for row in cells if isinstance(row[index].content, str)}
            unbroken = min(max((widest_word(str(t), style) for t, style in distinct), default=0), LONGEST_KEPT_WORD)
        least.append(max(unbroken, widest_word(column.title, COLUMN_TITLE)) + 2 * PAD_X)
        wanted.append(max(widest.width + 2 * PAD_X, least[-1]))
    if sum(least) >= available:
        return _raised([min(width, available / len(least) / 2) for width in least], least, available)
    if sum(wanted) >= available:
        return _raised(least, wanted, available)
    titles = [_measure(Styled(column.title, COLUMN_TITLE)).width + 2 * PAD_X for column in columns]
    widths = _raised(wanted, list(map(max, wanted, titles)), available - 2 * PAD_X * len(columns))
    spare = (available - sum(widths)) / len(widths)
    return [width + spare for width in widths]


def _raised(least: Sequence[float], most: Sequence[float], available: float) -> list[float]:
    """Widths between their bounds, raised to one common level until the space is used."""
    low, high = 0.0, available
    widths = list(least)
    for _ in range(16):
        level = (low + high) / 2
        trial = [min(max(level, lower), upper) for lower, upper in zip(least, most, strict=True)]
        if sum(trial) <= available:
            low, widths = level, trial
        else:
            high = level
    return widths


class _Grid:
    def __init__(self, widths: Sequence[float], numeric: Sequence[bool], gaps: Sequence[float], pad_y: float) -> None:
        self.pad_y = pad_y
        self.width = 0.0
        self.columns: list[tuple[float, float, bool]] = []
        for width, is_numeric, gap in zip(widths, numeric, gaps, strict=True):
            self.columns.append((self.width + gap + PAD_X, width - 2 * PAD_X, is_numeric))
            self.width += gap + width
        self.rules: dict[float, Mark] = {}

    def strips(self, cells: Sequence[_Measured], *, at_bottom: bool = False) -> list[Strip]:
        contents = [_fitted(cell, width) for cell, (_, width, _) in zip(cells, self.columns, strict=True)]
        line_count = max((len(content) for content in contents if isinstance(content, list)), default=1)
        box_height = max((content.height for content in contents if isinstance(content, Box)), default=0)
        # Beside a formula, words sit level with its middle.
        drop = 1 if at_bottom else 0.5 if box_height else 0
        strips = []
        for first in range(0, line_count, LINES_PER_STRIP):
            count = min(line_count - first, LINES_PER_STRIP)
            top = 0 if first else self.pad_y
            height = max(count * CELL.leading, 0 if first else box_height)
            marks: list[Mark] = []
            for content, cell, (x, width, numeric) in zip(contents, cells, self.columns, strict=True):
                if isinstance(content, list):
                    lines = content[first : first + count]
                    y = top + CELL.ascent + drop * (height - len(lines) * CELL.leading)
                    for line in lines:
                        used = cell.width if len(content) == 1 else cell.style.width(line)
                        marks.append(Text(x + width - used if numeric else x, y, line, cell.style))
                        y += CELL.leading
                elif not first:
                    marks.append(Group(x, top + drop * (height - content.height), content.marks))
            height += top
            if first + count == line_count:
                height += self.pad_y
                marks.append(self.rules.get(height) or self.rules.setdefault(height, rule(height, self.width)))
            strips.append(Strip(height, marks))
        return strips


def _fitted(cell: _Measured, width: float) -> Box | list[str]:
    if isinstance(cell.content, Box):
        return cell.content
    if cell.width <= width + SLACK and "\n" not in cell.content:
        return [cell.content]
    return wrap(cell.content, cell.style, width)
