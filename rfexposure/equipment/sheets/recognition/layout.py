"""Where a table's headings and rows are."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

from rfexposure.equipment.cells import is_blank
from rfexposure.equipment.sheets.choices import UnreadableError
from rfexposure.equipment.sheets.recognition.headings import count_headings
from rfexposure.equipment.sheets.recognition.vocabulary import split_heading
from rfexposure.equipment.sheets.table import MAX_COLUMNS, Row, Table, is_figure, one_line

_SEARCHED_ROWS = 100
_MOST_HEADER_ROWS = 4
_SUBHEADINGS = (
    "low high min max from to start stop target tolerance gain unit measured average peak tuneup limit reported "
    "onegram tengram total"
)
# The columns of a form that stand beside its values.
_FORM_ASIDES = "symbol formula variable abbreviation"


@dataclass(frozen=True)
class Layout:
    table: Table
    header: list[Row]
    body: list[Row]
    is_recognised: bool = False
    is_under_another: bool = False

    @property
    def width(self) -> int:
        rows = self.header + self.body
        return max((n + 1 for row in rows for n, cell in enumerate(row.cells) if cell.text.strip()), default=0)

    def headings(self) -> list[list[str]]:
        """For each column, the parts of its heading from the top down."""
        width = self.width
        grid = [[one_line(row[column].text) for column in range(width)] for row in self.header]
        for level, (upper, lower) in enumerate(pairwise(grid)):
            # Text keeps no trace of merging: a heading then spans the blanks that have headings under them.
            if not any(cell.continues for cell in self.header[level].cells):
                for column in range(1, width):
                    if not upper[column] and lower[column] and lower[column - 1]:
                        upper[column] = upper[column - 1]
        columns = ([level[column] for level in grid] for column in range(width))
        return [list(dict.fromkeys(part for part in parts if not is_blank(part.strip("()[]")))) for parts in columns]


def find_layout(table: Table, header_row: int | None = None) -> Layout:
    if header_row == 0:
        return Layout(table, [], table.rows)
    if header_row is not None:
        position = next((n for n, row in enumerate(table.rows) if row.number == header_row), None)
        if position is None:
            raise UnreadableError(f"Row {header_row} is empty, so it cannot hold the headings.", "header_row")
        return from_header(table, position, position)
    upright = _recognised(table)
    if table.rows and table.rows[-1].number <= MAX_COLUMNS:
        to_beat = max(count_headings(row.texts) for row in upright.header) if upright else 0
        if to_beat < 3 and (sideways := _recognised(_turned(table), least_headings=3 if upright else 2)):
            return _with_trailing_units(sideways)
    if upright:
        return upright
    first = next((n for n, row in enumerate(table.rows) if _figures(row) > 1), len(table.rows))
    has_header = first > 0 and len(table.rows[first - 1].texts) > 1
    return Layout(table, table.rows[first - has_header : first], table.rows[first:])


def _turned(form: Table) -> Table:
    turned = form.transposed()
    rows = [row for row in turned.rows if not split_heading(row.texts[0]).has(_FORM_ASIDES)]
    is_numbered = rows and all(text.rstrip(".").isdigit() for text in rows[0].texts[1:])
    return replace(turned, rows=rows[1:] if is_numbered and len(rows) > 2 else rows)


def _with_trailing_units(layout: Layout) -> Layout:
    """A form puts the unit after the value, which is below it once the form is turned."""
    unit_rows = [
        row for row in layout.body if all(map(_is_unit, row.texts)) or split_heading(row.texts[0]).words == {"unit"}
    ]
    if len(unit_rows) != 1:
        return layout
    return replace(layout, header=layout.header + unit_rows, body=[row for row in layout.body if row not in unit_rows])


def _is_unit(text: str) -> bool:
    words = split_heading(text)
    return words.within("unit") and bool(words.words or words.units or is_blank(text))


def _figures(row: Row) -> int:
    return sum(map(is_figure, row.texts))


def _recognised(table: Table, least_headings: int = 2) -> Layout | None:
    rows = table.rows[:_SEARCHED_ROWS]
    scores = [0 if _figures(row) else count_headings(row.texts) for row in rows]
    # The first table counts. A weak match above it is a form's "Frequency: …, Power: …".
    enough = max(least_headings, min(3, max(scores, default=0)))
    position = next((n for n, score in enumerate(scores) if score >= enough), None)
    if position is None:
        return None
    above = rows[position - 1] if position else None
    has_groups = above is not None and above.number == rows[position].number - 1 and is_group_row(above)
    return from_header(table, position - has_groups, position)


def is_group_row(row: Row) -> bool:
    if _figures(row) or any(text.endswith(":") for text in row.texts):
        return False
    starts_indented = not row[0].text.strip()
    return count_headings(row.texts) > 0 and (len(row.texts) > 1 or starts_indented)


def from_header(table: Table, first: int, last: int) -> Layout:
    end = last + 1
    while end < min(len(table.rows), first + _MOST_HEADER_ROWS) and _is_subheading(table.rows[end], table.rows[last]):
        end += 1
    return Layout(table, table.rows[first:end], table.rows[end:], is_recognised=True)


def _divides_a_heading(row: Row, header: Row) -> bool:
    """Whether it only names the parts of headings that span several columns, whatever its words."""
    own = [n for n, cell in enumerate(row.cells) if cell.text.strip() and cell.text != header[n].text]
    spanned = {n for n in own if n and (header[n].continues or not header[n].text.strip())}
    return bool(spanned) and all(n in spanned or n + 1 in spanned for n in own) and len(own) > 1


def _is_subheading(row: Row, header: Row) -> bool:
    own = [cell.text for n, cell in enumerate(row.cells) if cell.text.strip() and cell.text != header[n].text]
    starts_with_amount = any(re.match(r"\W*\d[\d.,]* ?(?:db|[kmg]hz|m?w\b|[-~(])", text, re.I) for text in own)
    if _figures(row) or starts_with_amount or any(cell.fault for cell in row.cells):
        return False
    words = [split_heading(text) for text in own]
    return (
        _divides_a_heading(row, header)
        or count_headings(own) > 1
        or any((not w.words and w.units) or (w.words and w.within(_SUBHEADINGS)) for w in words)
    )
