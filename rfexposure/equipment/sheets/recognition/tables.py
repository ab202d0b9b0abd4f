"""The tables of one sheet, under or beside each other, each with its own headings."""

import re
from dataclasses import replace
from itertools import pairwise

from rfexposure.equipment.sheets.recognition.headings import count_headings, guess
from rfexposure.equipment.sheets.recognition.layout import Layout, from_header, is_group_row
from rfexposure.equipment.sheets.recognition.meanings import FREQUENCIES, SOURCES
from rfexposure.equipment.sheets.table import EMPTY, Row, is_figure, one_line

MAX_TABLES = 100
_STARTS_AS_A_FIGURE = re.compile(r"\W*\d(?!0? ?-?g\b| ?tx\b)", re.I)


def split_tables(layout: Layout) -> list[Layout]:
    if not layout.header or layout.table.is_transposed:
        return [layout]
    layouts = [*_above(layout)]
    while len(layouts) < MAX_TABLES and (start := _next_header(layout)) is not None:
        above = layout.body[start - 1] if start else None
        has_groups = above is not None and above.number == layout.body[start].number - 1 and is_group_row(above)
        layouts.append(replace(layout, body=layout.body[: start - has_groups]))
        rest = from_header(replace(layout.table, rows=layout.body[start - has_groups :]), 0, int(has_groups))
        layout = replace(rest, table=layout.table, is_under_another=True)
    return [part for each in (*layouts, layout) for part in _side_by_side(each)]


def _above(layout: Layout) -> list[Layout]:
    """A table with too few known headings to be taken for the first, such as one of only a frequency and a power."""
    rows = [row for row in layout.table.rows if row.number < layout.header[0].number]
    for position, (row, below) in enumerate(pairwise(rows)):
        if _could_be_headings(row) and count_headings(row.texts) > 1 and sum(map(is_figure, below.texts)) > 1:
            return [Layout(layout.table, [row], rows[position + 1 :], is_recognised=True, is_under_another=True)]
    return []


def _could_be_headings(row: Row) -> bool:
    return len(row.texts) > 1 and not any(_STARTS_AS_A_FIGURE.match(text) or is_figure(text) for text in row.texts)


def _next_header(layout: Layout) -> int | None:
    repeated = [[one_line(text).casefold() for text in row.texts] for row in layout.header]
    for position, row in enumerate(layout.body):
        if not _could_be_headings(row) or [one_line(text).casefold() for text in row.texts] in repeated:
            continue
        above = layout.body[position - 1] if position else layout.header[-1]
        is_set_apart = row.number > above.number + 1 or len(above.texts) == 1
        has_rows = position + 1 < len(layout.body) and layout.body[position + 1].number == row.number + 1
        is_a_note = row.texts[0].endswith(":") or guess(row.texts[0]).role == "remark"
        if count_headings(row.texts) > 2 or (is_set_apart and has_rows and not is_a_note and position):
            return position
    return None


def _side_by_side(layout: Layout) -> list[Layout]:
    """Split at empty columns, if each part has a frequency and a power of its own."""
    rows, width = layout.header + layout.body, layout.width
    gaps = [column for column in range(1, width) if not any(row[column].text.strip() for row in rows)]
    spans = [range(start + 1, end) for start, end in pairwise([-1, *gaps, width]) if end > start + 1]
    if len(spans) < 2:
        return [layout]
    parts = [replace(layout, header=_within(layout.header, span), body=_within(layout.body, span)) for span in spans]
    meanings = ({guess(" ".join(heading)).meaning for heading in part.headings()} for part in parts)
    return parts if all(found & set(FREQUENCIES) and found & set(SOURCES) for found in meanings) else [layout]


def _within(rows: list[Row], span: range) -> list[Row]:
    masked = (
        replace(row, cells=tuple(cell if n in span else EMPTY for n, cell in enumerate(row.cells))) for row in rows
    )
    return [row for row in masked if row.texts]
