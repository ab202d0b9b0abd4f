"""What the reader asks, and how its caller answers."""

from collections.abc import Mapping, Set
from dataclasses import dataclass, field
from typing import Literal

from rfexposure.equipment.cells.numbers import quoted

Question = Literal[
    "encoding", "sheet", "header_row", "meaning", "unit", "decimal_mark", "correlated", "tolerance", "answer"
]


@dataclass(frozen=True)
class ColumnChoice:
    meaning: str
    """A key of MEANINGS."""
    unit: str | None = None
    """None leaves it to the heading and the cells."""


@dataclass(frozen=True)
class Choices:
    """Corrections to what the reader finds by itself. Rows count from 1 and column indexes from 0."""

    encoding: str | None = None
    sheet: str | None = None
    header_row: int | None = None
    """0 when the table has no headings."""
    decimal_mark: Literal[".", ","] | None = None
    correlated: bool | None = None
    """For chain gains whose row does not say."""
    tolerance: str = ""
    """For powers whose row gives none: written as in a cell, in dB."""
    columns: Mapping[str, ColumnChoice] = field(default_factory=dict)
    """By column letter or by heading."""
    skipped_rows: Set[int] = frozenset()
    edits: Mapping[tuple[int, int], str] = field(default_factory=dict)
    """Text to read instead of the cell at (row, column index)."""
    answers: Mapping[str, str] = field(default_factory=dict)
    """By the key of a `Query`."""


@dataclass(frozen=True)
class Query:
    """A question about this table in particular."""

    key: str
    place: str
    message: str
    options: Mapping[str, str]
    """Each answer with its label. With none, the answer is a number of dB to add."""
    answer: str | None = None


@dataclass(frozen=True)
class Remark:
    """Words in or around the table, and what they did."""

    place: str
    text: str
    effect: str
    """Empty if it cannot raise the exposure, and so changed nothing."""

    def __str__(self) -> str:
        return f"{self.place}: {quoted(self.text, 300)} {self.effect or 'It changed nothing.'}"


@dataclass(frozen=True)
class SheetProblem:
    message: str
    place: str = ""
    """Such as `D4 (Power)`, or a path in a declaration; empty for the file as a whole."""
    row: int | None = None
    column: int | None = None
    asks: Question | None = None
    """The choice that would settle it."""
    key: str = ""
    """The label of the column, or the key of the query, that it is about."""

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class UnreadableError(ValueError):
    """Stops the reading before there are cells to look at."""

    def __init__(self, message: str, asks: Question | None = None) -> None:
        super().__init__(message)
        self.problem = SheetProblem(message, asks=asks)
