"""A grid of text, whichever kind of file it came from."""

import re
import unicodedata
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from rfexposure.calculation.input.fields import MAX_MODES
from rfexposure.equipment.cells.numbers import normalise

MAX_FILE_BYTES = 10 * 1024 * 1024
MAX_ROWS = 15_000
MAX_COLUMNS = 200
MAX_CELLS = 400_000
TOO_MANY_MODES = (
    f"The table has more than {MAX_MODES:,} modes, or far too many cells. Split it, or remove what is spare."
)
SETTINGS_HEADINGS = ("Declaration setting", "Value")
RESULTS_TITLE = "Results (not imported)"

_LAST_LETTERED_COLUMN = 16_384
_FIGURE = re.compile(
    r"(?:max\.?|up to|from)?[-+±<>≤≥~' ]*\.?\d[-+±~/.,;:%() \d]*"
    r"(?:(?:[kmg]?hz|db[midw]?|[mk]?w|(?<=\d)[x×](?=[ \d])|(?<= )[x×]|to|bis|à|至|max|e)[-+±~/.,%() \d]*)*",
    re.I,
)
_MARK = re.compile(
    r"(?:\(? ?(?:see )?(?:note|remark)s? ?[\da-z](?:[,&] ?\d)* ?\)?|(?<!m)\^ ?[(\[]?[\da-z*](?:[,^] ?\^?\d)*[)\]]?|"
    r"(?<=dbm)\^\d|\[[\da-z]\]|\(\^?[1-9a-e]\)|(?<= )[1-9a-e]\)|[*†‡#※]+\d?(?<!\d\*\d))$",
    re.I,
)
_POWER_OF_TEN = re.compile(r"[x×*·] ?10 ?\^")


class Cell(NamedTuple):
    text: str = ""
    is_number: bool = False
    """Stored as a number, so its point is a decimal mark whatever the text cells use."""
    fault: str = ""
    """Why no value can be taken from it."""
    continues: bool = False
    """A copy of the cell to its left, with which it is merged."""


EMPTY = Cell()


class Comment(NamedTuple):
    """Text that lies over the grid: a comment on a cell, a text box or a Word footnote."""

    text: str
    row: int | None = None
    column: int | None = None


@dataclass(frozen=True)
class Row:
    number: int
    cells: tuple[Cell, ...]
    hidden: bool = False

    def __getitem__(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else EMPTY

    @cached_property
    def texts(self) -> list[str]:
        """What is written in it, a merged cell counting once."""
        return [text for cell in self.cells if not cell.continues and (text := cell.text.strip())]


@dataclass(frozen=True)
class Table:
    name: str = ""
    rows: list[Row] = field(default_factory=list)
    """Without the blank ones."""
    separator: str = ""
    """Empty for a workbook's sheet."""
    hidden: bool = False
    overflow: str = ""
    """The limit at which reading stopped, if it did."""
    is_transposed: bool = False
    comments: tuple[Comment, ...] = ()

    def transposed(self) -> "Table":
        """For a form with one mode in each column."""
        by_number = {row.number: row for row in self.rows}
        numbers = range(1, self.rows[-1].number + 1)
        rows = [
            Row(column + 1, tuple(by_number[n][column] if n in by_number else EMPTY for n in numbers))
            for column in range(max(len(row.cells) for row in self.rows))
        ]
        comments = tuple(Comment(comment.text) for comment in self.comments)
        turned = [row for row in rows if row.texts]
        return replace(self, rows=turned, separator="", is_transposed=True, comments=comments)

    def column_label(self, column: int) -> str:
        return str(column + 1) if self.is_transposed else get_column_letter(column + 1)

    def row_label(self, row: int) -> str:
        return get_column_letter(row) if self.is_transposed else str(row)

    def column_place(self, column: int) -> str:
        return f"{'Row' if self.is_transposed else 'Column'} {self.column_label(column)}"

    def row_place(self, row: int) -> str:
        return f"{'Column' if self.is_transposed else 'Row'} {self.row_label(row)}"

    def cell_place(self, row: int, column: int) -> str:
        labels = self.column_label(column), self.row_label(row)
        return "".join(reversed(labels) if self.is_transposed else labels)


def too_far_right(row: int, column: int) -> str:
    label = get_column_letter(column) if column <= _LAST_LETTERED_COLUMN else column
    return (
        f"Row {row} has something in column {label}, and a table may have {MAX_COLUMNS} columns. "
        "Delete what does not belong, or copy the table to a new file."
    )


@lru_cache(maxsize=65_536)
def is_figure(text: str) -> bool:
    """Whether text looks like a value rather than a heading or a name."""
    return len(text) < 80 and bool(_FIGURE.fullmatch(normalise(without_marks(text)[0])))


@lru_cache(maxsize=65_536)
def without_marks(text: str) -> tuple[str, tuple[str, ...]]:
    """The text, and the marks at its end that point to footnotes, as written: “(Note 1)”, “*”, “[2]”, a raised 3."""
    plain, marks = normalise(text[:200]), []
    while (mark := _MARK.search(plain)) and mark.start() and not _POWER_OF_TEN.search(plain):
        marks.append(mark[0].strip())
        plain = plain[: mark.start()].rstrip()
    return (plain, tuple(marks)) if marks and len(text) <= 200 else (text, ())


def one_line(text: str) -> str:
    """A name or a heading without the line breaks, padding and invisible marks that sheets gather."""
    return " ".join(re.sub("[\x00\u200b\u200e\u200f\ufeff]", "", unicodedata.normalize("NFC", text)).split())
