"""A sheet that is parsed when it is first needed, and the grid that every kind of workbook fills."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property

from rfexposure.equipment.sheets.choices import UnreadableError
from rfexposure.equipment.sheets.table import (
    EMPTY,
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROWS,
    TOO_MANY_MODES,
    Cell,
    Comment,
    Row,
    Table,
    too_far_right,
)

MAX_SHEETS = 100
LAST_ROW_NUMBER = 1_048_576
# Enough of a sheet to tell whether it is the one with the modes.
GLANCE_ROWS = 100
_DAMAGED = "The workbook is damaged or incomplete. Open it in a spreadsheet program and save it again as XLSX."
NO_VALUE = Cell(
    "=…", fault="This formula has no saved result. Open the workbook in a spreadsheet program and save it again."
)


@dataclass
class Grid:
    """Cells by row number and column index. A format's reader adds to it until it `is_full`."""

    most_rows: int = MAX_ROWS
    cells: dict[int, dict[int, Cell]] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    merged: list[tuple[range, range]] = field(default_factory=list)
    """The row numbers and the column indexes of each merged cell."""
    comments: list[Comment] = field(default_factory=list)
    width: int = 0
    overflow: str = ""

    @property
    def is_full(self) -> bool:
        return bool(self.overflow) or len(self.cells) > self.most_rows

    def put(self, number: int, column: int, cell: Cell) -> None:
        if self.overflow or not cell.text.strip():
            return
        if column >= MAX_COLUMNS:
            self.overflow = too_far_right(number, column + 1)
            return
        self.cells.setdefault(number, {})[column] = cell
        self.width = max(self.width, column + 1)
        if len(self.cells) > MAX_ROWS or len(self.cells) * self.width > MAX_CELLS or number > LAST_ROW_NUMBER:
            self.overflow = TOO_MANY_MODES

    def table(self) -> Table:
        self._spread_merged()
        rows = [
            Row(number, tuple(cells.get(column, EMPTY) for column in range(self.width)), number in self.hidden_rows)
            for number, cells in sorted(self.cells.items())
        ]
        return Table(rows=rows, overflow=self.overflow, comments=tuple(self.comments))

    def _spread_merged(self) -> None:
        """Copies each merged value into the rows that have something of their own."""
        budget, last_row = 4 * MAX_CELLS, max(self.cells, default=0)
        for numbers, columns in self.merged:
            first = self.cells.get(numbers.start, {}).get(columns.start)
            if first is None:
                continue
            numbers, columns = numbers[: last_row + 1 - numbers.start], columns[: self.width - columns.start]
            budget -= len(numbers) * len(columns)
            if budget < 0:
                raise UnreadableError("The workbook has too many merged cells. Copy the table to a new workbook.")
            for number in filter(self.cells.__contains__, numbers):
                self.cells[number] |= {column: first._replace(continues=column > columns.start) for column in columns}


@dataclass
class Sheet:
    name: str
    hidden: bool
    fill: Callable[[Grid], None]

    @cached_property
    def glance(self) -> Table:
        """Its first rows."""
        return self._read(Grid(GLANCE_ROWS))

    @cached_property
    def table(self) -> Table:
        return self._read(Grid()) if len(self.glance.rows) > GLANCE_ROWS else self.glance

    def _read(self, grid: Grid) -> Table:
        with refusing_damage():
            self.fill(grid)
        return replace(grid.table(), name=self.name, hidden=self.hidden)


@contextmanager
def refusing_damage() -> Iterator[None]:
    try:
        yield
    except UnreadableError:
        raise
    except Exception as error:  # The libraries let through whatever zipfile, zlib and the XML parser raise.
        raise UnreadableError(_DAMAGED) from error


def already_read(table: Table) -> Sheet:
    sheet = Sheet(table.name, table.hidden, lambda grid: None)
    sheet.glance = sheet.table = table
    return sheet


def error_cell(error: str) -> Cell:
    return Cell(error, fault=f"The cell holds the error {error}. Mend its formula, or type the value.")


def date_cell(date: object) -> Cell:
    text = str(date).removesuffix(" 00:00:00")
    return Cell(text, fault=f"The spreadsheet made a date or time of this ({text}). Type it again as text.")


def number_cell(value: float, number_format: str) -> Cell:
    """The 15 digits that a spreadsheet keeps, with the percent sign or the unit that its format displays."""
    digits = f"{value:.15g}"
    if number_format == "General":
        return Cell(digits, is_number=True)
    positive_format = re.sub(r"\[.*?\]|[_*].", "", number_format.partition(";")[0])
    if "%" in re.sub(r'".*?"|\\.', "", positive_format):
        return Cell(f"{Decimal(digits).scaleb(2):f} %", is_number=True)
    suffix = re.search(r'(?:[0#?]|General) *((?:"[^"]*"|\\.| )+)$', positive_format)
    unit = re.sub(r'["\\]', "", suffix[1]).strip() if suffix else ""
    return Cell(f"{digits} {unit}" if re.match(r"[^\W\d]|%", unit) else digits, is_number=True)


def marked(text: str, *, is_raised: bool, is_struck: bool) -> str:
    """Without the marks, a 17 with a raised footnote 1, or with a struck-out 1 after it, would be read as 171."""
    if is_struck and text.strip():
        return f"[struck out: {text}]"
    return f"^{text}" if is_raised and text.strip() else text
