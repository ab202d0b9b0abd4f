"""The pieces of which a document is described. They say what a thing is, and leave its look to the format."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from itertools import groupby
from typing import Literal, NamedTuple, Protocol

Tone = Literal["strong", "pass", "evaluation-required", "fail"]
"""Bold, and but for the first in that verdict's colour."""
Spot = tuple[float, float]


class Toned(NamedTuple):
    text: str
    tone: Tone = "strong"


class Formula(NamedTuple):
    source: str
    """In the engine's notation."""
    width_pt: float = 150


class Column(NamedTuple):
    title: str
    numeric: bool = False
    optional: bool = False
    """Left out when all its cells are empty."""


class Band(NamedTuple):
    """A line across the table that names the rows below it. It is repeated with the header."""

    text: str


Cell = str | Toned | Formula
Row = Sequence[Cell]


class Picture(NamedTuple):
    file: bytes
    """A JPEG or a PNG."""
    caption: str = ""


class Signature(NamedTuple):
    role: str
    name: str
    job_title: str
    day: str
    image: bytes | None


@dataclass(frozen=True)
class Block:
    pass


@dataclass(frozen=True)
class Heading(Block):
    title: str
    level: int = 0
    numbered: bool = True
    starts_page: bool = False


@dataclass(frozen=True)
class Paragraph(Block):
    text: str
    tone: Tone | None = None
    leads: bool = False
    """It stays on the page of what follows it."""
    bullet: bool = False


@dataclass(frozen=True)
class Note(Block):
    """Small print on what precedes it."""

    text: str


@dataclass(frozen=True)
class Caption(Block):
    text: str


@dataclass(frozen=True)
class Equation(Block):
    source: str


@dataclass(frozen=True)
class Table(Block):
    columns: Sequence[Column]
    rows: Sequence[Row | Band]


@dataclass(frozen=True)
class Facts(Block):
    """Labels beside values. A pair without a value is left out."""

    pairs: Sequence[tuple[Cell, Cell]]
    label_width_pt: float = 128
    prominent: bool = False


@dataclass(frozen=True)
class Glossary(Block):
    entries: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Photos(Block):
    pictures: Sequence[Picture]
    budget_bytes: int


@dataclass(frozen=True, kw_only=True)
class Chart(Block):
    """Places are fractions of the frame, from its top left."""

    lines: Sequence[Sequence[Spot]]
    x_ticks: Sequence[tuple[float, str]]
    y_ticks: Sequence[tuple[float, str]]
    x_title: str
    y_title: str
    line_name: str
    limit_y: float
    markers_x: Sequence[float]
    marker_name: str


@dataclass(frozen=True)
class Blanks(Block):
    """Pairs of lines to write on, with their labels."""

    labels: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Contents(Block):
    title: str


@dataclass(frozen=True)
class EndMark(Block):
    text: str


@dataclass(frozen=True)
class Masthead(Block):
    name: str
    address: str
    logo: bytes | None
    marks: Sequence[Picture]


@dataclass(frozen=True)
class Title(Block):
    text: str
    subtitle: str
    gap_before_pt: float


@dataclass(frozen=True)
class Verdict(Block):
    label: str
    word: str
    tone: Tone
    statement: str
    reservations: Sequence[str]


@dataclass(frozen=True)
class Together(Block):
    """Kept on one page, unless that would leave a large gap."""

    blocks: Sequence[Block]


class Writer(Protocol):
    def add(self, *blocks: Block) -> None: ...

    def texts(self) -> Iterable[str]:
        """All that has been written so far."""


class Blocks(list[Block]):
    """A writer that only keeps what it is given."""

    def add(self, *blocks: Block) -> None:
        self.extend(blocks)

    def texts(self) -> Iterator[str]:
        return _texts(self)


def _texts(items: Iterable[object]) -> Iterator[str]:
    for item in items:
        if isinstance(item, str):
            yield item
        elif isinstance(item, list | tuple):
            yield from _texts(item)
        elif isinstance(item, Table):
            columns, rows = printed_columns(item.columns, item.rows), item.rows
            yield from (item.columns[index].title for index in columns)
            yield from _texts({cell for row in rows for cell in row})
        elif isinstance(item, Facts):
            yield from _texts(pair for pair in item.pairs if pair[1])
        elif isinstance(item, Block) and not isinstance(item, Chart):
            yield from _texts(getattr(item, field.name) for field in fields(item))


def printed_columns(columns: Sequence[Column], rows: Sequence[Sequence[object]]) -> list[int]:
    body = [row for row in rows if not isinstance(row, Band)]
    return [index for index, column in enumerate(columns) if not column.optional or any(row[index] for row in body)]


def banded(named_rows: Iterable[tuple[str, Row]]) -> list[Row | Band]:
    """The rows, with a band wherever their name changes."""
    lines: list[Row | Band] = []
    for name, rows in groupby(named_rows, key=lambda pair: pair[0]):
        lines += [Band(name), *(row for _, row in rows)]
    return lines


def figures(*titles: str) -> list[Column]:
    """Columns of numbers, each printed only if it has one."""
    return [Column(title, numeric=True, optional=True) for title in titles]
