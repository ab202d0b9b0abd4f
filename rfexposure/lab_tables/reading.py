"""A table as someone typed or pasted it, split into cells and rid of what a printed standard adds.

Nothing here judges a table. The engine reads each cell, and refuses by name what does not fit.
"""

import csv
import re
from collections.abc import Sequence

from rfexposure.calculation.output.notation import plain
from rfexposure.calculation.output.result import Table

Rows = tuple[tuple[str, ...], ...]

_NUMBER = re.compile(r"\d+(?:\.\d+)?")
_BOUND = re.compile(r"(?:[≤≥<>]|<=|>=)\s*(\d+(?:\.\d+)?)")
_WITH_UNIT = re.compile(r"(\d+(?:\.\d+)?)\s*([^\W\d][\w/]*)")
_CELL_AMONG_WORDS = re.compile(r"(?:[≤≥<>]=?\s*)?\S+(?:\s+[^\W\d][\w/]*(?!\S))?")
_ALIKE = str.maketrans({"–": "-", "−": "-", "—": "-"})
_NO_FIGURE = ("", "-", "–", "—")


def typed_rows(table: Table, rows: Sequence[Sequence[str]]) -> Rows:
    return tuple(
        tuple(_tidied(table, row, column, text) for column, text in enumerate(cells)) for row, cells in enumerate(rows)
    )


def pasted_rows(table: Table, text: str) -> Rows:
    """From a spreadsheet, a web page or a PDF, with or without the headings."""
    rows = [_cells_of(line, len(table.columns)) for line in text.removeprefix("\ufeff").splitlines() if line.strip()]
    while len(rows) > len(table.rows) and _is_heading(table, rows[0]):
        del rows[0]
    return typed_rows(table, rows)


def _cells_of(line: str, width: int) -> list[str]:
    if "\t" in line:
        cells = line.split("\t")
        # A selection in a spreadsheet is often a little too wide.
        while len(cells) > width and not cells[-1].strip():
            del cells[-1]
        return cells
    for separator in ";,":
        if len(cells := next(csv.reader([line], delimiter=separator))) == width:
            return cells
    return _CELL_AMONG_WORDS.findall(line)


def _is_heading(table: Table, cells: list[str]) -> bool:
    first = _tidied(table, 0, 0, cells[0])
    is_data = first == table.rows[0][0] or _NUMBER.fullmatch(first) or _BOUND.fullmatch(first)
    has_words = any(character.isalpha() for cell in cells for character in cell)
    return has_words and not is_data


def _tidied(table: Table, row: int, column: int, text: str) -> str:
    text = " ".join(text.split())
    if row >= len(table.rows) or column >= len(table.columns):
        return text
    ours = table.rows[row][column]
    if _loosely(text) == _loosely(plain(ours)):
        return ours
    if text in _NO_FIGURE:
        return ""
    return _bare_number(table, column, ours, text) if _NUMBER.fullmatch(ours) else text


def _bare_number(table: Table, column: int, ours: str, text: str) -> str:
    """A standard prints "45 mW" for 45, and "≤ 300" for the row of 300. A unit that is not the table's stays."""
    if (bound := _BOUND.fullmatch(text)) and column == 0 and bound[1] == ours:
        return ours
    if with_unit := _WITH_UNIT.fullmatch(text):
        heading = table.columns[column]
        units = re.findall(r"\(([^()]+)\)$", heading) or re.findall(r", in (\S+)$", table.title)
        if with_unit[2] in units:
            return with_unit[1]
    return text


def _loosely(text: str) -> str:
    return "".join(text.split()).translate(_ALIKE)
