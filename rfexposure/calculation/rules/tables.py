"""Building blocks for the rules' figures, so that the printed table and the calculation share one source."""

import hashlib
import json
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Literal

from msgspec import Struct

from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Policy, Table, TableUse
from rfexposure.calculation.rules.arithmetic import figure

Band = tuple[float, float]
_FREQUENCY = "@"

CellKind = Literal["label", "text", "edges", "formula", "higher", "lower", "either"]
"""What a laboratory may do to a cell of a † table.

A `label` stays, and a `text` is free. `edges` are frequencies whose order and outer ends stay. A `formula` is a limit
by frequency. In the rest only the numbers change, and the kind says which way is more lenient.
"""


@dataclass(frozen=True)
class Correctable:
    """How a laboratory's own copy of a † table is read."""

    columns: Sequence[CellKind | Sequence[CellKind]]
    """A column whose rows differ has a kind for each."""
    standards: Collection[str] = ()
    """Those that read the table; none if all do."""
    fault: Callable[[Sequence[Sequence[str]]], str | None] = lambda rows: None
    """Why rows of the right form still cannot be used."""
    decides: bool = True
    """False if the table is only printed, so that no verdict rests on it."""

    def kind(self, row: int, column: int) -> CellKind:
        kind = self.columns[column]
        return kind if isinstance(kind, str) else kind[row]


TABLES: dict[str, Table] = {}
CORRECTABLE: dict[str, Correctable] = {}
POLICIES: dict[str, Policy] = {}


def table_digest(citation: str, edition: str, columns: Sequence[str], rows: Sequence[Sequence[str]], note: str) -> str:
    return hashlib.sha256(json.dumps([citation, edition, columns, rows, note]).encode()).hexdigest()


def define_table(
    id: str,
    title: str,
    *,
    citation: str,
    edition: str,
    verified: bool,
    columns: Sequence[str],
    rows: Iterable[Sequence[str | float]],
    note: str = "",
    correctable: Correctable | None = None,
) -> tuple[TableUse, ...]:
    """Enter a table in the catalogue, and return what a check cites for each of its rows."""
    cells = tuple(tuple(cell if isinstance(cell, str) else display.exact(cell) for cell in row) for row in rows)
    if correctable and not verified:
        CORRECTABLE[id] = correctable
    TABLES[id] = Table(
        id=id,
        title=title,
        citation=citation,
        edition=edition,
        verified=verified,
        sha256=table_digest(citation, edition, columns, cells, note),
        columns=tuple(columns),
        rows=cells,
        note=note,
    )
    return tuple(TableUse(id, (n,)) for n in range(len(cells)))


def define_policy(id: str, text: str) -> str:
    POLICIES[id] = Policy(id, text)
    return id


def any_unverified(uses: Iterable[TableUse]) -> bool:
    return not all(TABLES[use.table].verified for use in uses)


class LimitFormula(Struct, frozen=True, cache_hash=True):
    """coefficient × f^exponent / divisor, with f in MHz."""

    coefficient: float
    exponent: float = 0
    divisor: float = 1

    def at(self, frequency_mhz: float) -> float:
        value: float = self.coefficient * frequency_mhz**self.exponent / self.divisor
        return value

    def written(self, f: str = "f") -> str:
        """In notation, with `f` standing for the frequency."""
        return _written(self).replace(_FREQUENCY, f)

    def equation(self, symbol: str) -> str:
        return f"{symbol} = {self.written()}" if self.exponent else symbol

    def worked(self, frequency_mhz: float) -> str:
        return self.written(figure(frequency_mhz)) if self.exponent else ""


@cache
def _written(formula: LimitFormula) -> str:
    f = _FREQUENCY
    coefficient, power = figure(formula.coefficient), abs(formula.exponent)
    if not power:
        return coefficient if formula.divisor == 1 else f"{coefficient}/{formula.divisor:g}"
    term = f if power == 1 else rf"\sqrt{{{f}}}" if power == 0.5 else f"{f}^{{{power:g}}}"
    if formula.divisor == 1:
        return f"{coefficient} × {term}" if formula.exponent > 0 else f"{coefficient}/{term}"
    if formula.exponent < 0:
        return f"{coefficient}/({formula.divisor:g} × {term})"
    return f"{term}/{formula.divisor:g}" if formula.coefficient == 1 else f"{coefficient} × {term}/{formula.divisor:g}"


@dataclass(frozen=True, slots=True)
class LimitRow:
    """One table row's formula, and the frequencies over which it holds."""

    low_mhz: float
    high_mhz: float
    limit_formula: LimitFormula
    source: TableUse
    includes_high: bool = True


def lowest(limit_rows: Iterable[LimitRow], band: Band) -> tuple[float, float, LimitRow]:
    """The lowest figure anywhere in a band that the rows cover, with its frequency and row.

    Each formula is monotonic, so only the ends of each row count. Both rows are read at a shared edge, which gives the
    lower limit there and judges a step from just below as well.
    """
    low, high = band
    found = None
    for row in limit_rows:
        if row.low_mhz <= high and (low <= row.high_mhz if row.includes_high else low < row.high_mhz):
            formula = row.limit_formula
            frequency = min(high, row.high_mhz) if formula.exponent < 0 else max(low, row.low_mhz)
            limit = formula.at(frequency)
            if found is None or limit < found[0]:
                found = limit, frequency, row
    assert found
    return found
