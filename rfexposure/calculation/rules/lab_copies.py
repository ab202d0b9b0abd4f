"""A laboratory's own copy of a † table: checked for its shape, and compared with ours."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

from msgspec import Struct
from msgspec.structs import replace

from rfexposure.calculation.input.values import printable
from rfexposure.calculation.output import display
from rfexposure.calculation.output.notation import plain
from rfexposure.calculation.output.result import LabCopy, Table
from rfexposure.calculation.rules.arithmetic import at_most
from rfexposure.calculation.rules.cells import figures_in, formula_in, outline, with_figures
from rfexposure.calculation.rules.rulebook import OUR_TABLES, Rulebook
from rfexposure.calculation.rules.tables import CORRECTABLE, TABLES, CellKind, table_digest

Rows = tuple[tuple[str, ...], ...]

_LONGEST_CELL = 200
_SMALLEST_FIGURE, _LARGEST_FIGURE = 1e-6, 1e6
_LARGEST_EXPONENT = 4


class LabTable(Struct, frozen=True):
    id: str
    rows: Rows
    """Without the heading. Cells are in notation, or as plain text."""
    source: str
    version: int = 1


class Difference(Struct, frozen=True):
    row: int
    column: int
    ours: str
    theirs: str
    """Both in notation."""
    more_lenient: bool
    """True wherever the change could let something pass that ours would not."""


class LabTableError(ValueError):
    """The text names the cell and what is wrong with it."""


def compare_lab_table(id: str, rows: Sequence[Sequence[str]]) -> tuple[Difference, ...]:
    """Every cell that differs from ours. Raises `LabTableError`."""
    theirs = _read(id, rows)
    return tuple(
        Difference(r, c, ours, theirs[r][c], _more_lenient(CORRECTABLE[id].kind(r, c), ours, theirs[r], c))
        for r, row in enumerate(TABLES[id].rows)
        for c, ours in enumerate(row)
        if ours != theirs[r][c]
    )


def table_with(lab_table: LabTable) -> Table:
    """The table as a result will hold it. Raises `LabTableError`."""
    rows = _read(lab_table.id, lab_table.rows)
    ours = TABLES[lab_table.id]
    sha256 = table_digest(
        ours.citation, ours.edition, ours.columns, rows, f"{ours.note} {lab_table.version} {lab_table.source}"
    )
    return replace(ours, rows=rows, sha256=sha256, lab_copy=LabCopy(lab_table.source, lab_table.version))


@lru_cache(maxsize=8)
def rulebook_with(lab_tables: tuple[LabTable, ...]) -> Rulebook:
    return Rulebook(map(table_with, lab_tables)) if lab_tables else OUR_TABLES


def _read(id: str, rows: Sequence[Sequence[str]]) -> Rows:
    if id not in TABLES:
        raise LabTableError(f"There is no table “{printable(id)}”.")
    if id not in CORRECTABLE:
        raise LabTableError("This table was checked against the regulator's text, and cannot be changed.")
    ours = TABLES[id]
    if len(rows) != len(ours.rows):
        raise LabTableError(f"The table has {len(ours.rows)} rows below its heading, and this copy has {len(rows)}.")
    theirs = tuple(tuple(_read_row(ours, r, row)) for r, row in enumerate(rows))
    if fault := _edges_fault(ours, theirs) or CORRECTABLE[id].fault(theirs):
        raise LabTableError(fault)
    return theirs


def _read_row(ours: Table, r: int, typed: Sequence[str]) -> Iterator[str]:
    if len(typed) != len(ours.columns):
        raise LabTableError(f"Row {r + 1} has {len(typed)} cells, and the table has {len(ours.columns)} columns.")
    for c, cell in enumerate(typed):
        try:
            yield _read_cell(CORRECTABLE[ours.id].kind(r, c), ours.rows[r][c], cell.strip())
        except LabTableError as fault:
            raise LabTableError(f"Row {r + 1}, “{ours.columns[c]}”: “{printable(cell, 40)}” {fault}.") from None


def _read_cell(kind: CellKind, ours: str, typed: str) -> str:
    """In notation, and exactly as ours if it says the same."""
    if typed in (ours, plain(ours)):
        return ours
    if len(typed) > _LONGEST_CELL or printable(typed) != typed:
        raise LabTableError(f"is not one line of at most {_LONGEST_CELL} characters")
    if not ours:
        raise LabTableError("stands where the table has no figure: leave the cell empty")
    if kind == "text":
        if not typed or set(typed) & set("\\{}"):
            raise LabTableError("must be plain words")
        return typed
    if kind == "formula":
        return _read_formula(ours, typed)
    figures, our_figures = figures_in(typed), figures_in(ours)
    same_form = outline(typed) == outline(ours) or (outline(typed) == "#" and len(our_figures) == 1)
    if same_form and figures == our_figures:
        return ours
    if kind == "label":
        raise LabTableError(f"should read “{plain(ours)}”; this cell cannot be changed")
    if not same_form:
        raise LabTableError(f"is not in the form of “{plain(ours)}”")
    _refuse_extremes(figures)
    return with_figures(ours, [display.exact(figure) for figure in figures])


def _read_formula(ours: str, typed: str) -> str:
    formula = formula_in(typed)
    if formula is None or abs(formula.exponent) > _LARGEST_EXPONENT:
        raise LabTableError("is not a limit such as 61.4, 87/√f, f/200 or 3.142 × f^0.3417")
    _refuse_extremes((formula.coefficient, formula.divisor))
    if formula_in(formula.written()) != formula:
        raise LabTableError("has a figure of more than five digits")
    return formula.written()


def _refuse_extremes(figures: Sequence[float]) -> None:
    if not all(_SMALLEST_FIGURE <= figure <= _LARGEST_FIGURE for figure in figures):
        raise LabTableError(f"has a figure outside {display.band((_SMALLEST_FIGURE, _LARGEST_FIGURE), '')}")


def _edges_fault(ours: Table, theirs: Rows) -> str | None:
    """Rows that met must still meet, so that no frequency is left without a limit."""
    moves = sorted(
        {
            move
            for r, row in enumerate(ours.rows)
            if CORRECTABLE[ours.id].kind(r, 0) == "edges"
            for move in zip(figures_in(row[0]), figures_in(theirs[r][0]), strict=True)
        }
    )
    for (our_low, low), (our_high, high) in pairwise(moves):
        if our_low == our_high or low >= high:
            return f"“{ours.columns[0]}”: the rows must keep their order and meet, but {low:g} and {high:g} do not."
    for our_edge, edge in moves[:1] + moves[-1:]:
        if edge != our_edge:
            return f"“{ours.columns[0]}”: the table ends at {our_edge:g}, which cannot be changed to {edge:g}."
    return None


def _more_lenient(kind: CellKind, ours: str, their_row: Sequence[str], column: int) -> bool:
    theirs = their_row[column]
    if kind == "formula":
        our_limit, limit = formula_in(ours), formula_in(theirs)
        assert our_limit
        assert limit
        # The ratio of two powers of f is greatest at an end of the row. An open row ends far above its one edge.
        edges_mhz = figures_in(their_row[0])
        ends_mhz = edges_mhz if len(edges_mhz) > 1 else (*edges_mhz, math.sqrt(_LARGEST_FIGURE) * edges_mhz[0])
        return not all(at_most(limit.at(mhz), our_limit.at(mhz)) for mhz in ends_mhz)
    if kind in ("higher", "lower"):
        pairs = zip(figures_in(ours), figures_in(theirs), strict=True)
        return any(figure > our_figure if kind == "higher" else figure < our_figure for our_figure, figure in pairs)
    return kind != "text"
