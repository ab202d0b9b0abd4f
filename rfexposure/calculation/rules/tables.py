"""Building blocks for the rules' figures, so that the printed table and the calculation share one source."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from msgspec import Struct

from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Policy, Table, TableUse
from rfexposure.calculation.rules.arithmetic import figure

Band = tuple[float, float]

TABLES: dict[str, Table] = {}
POLICIES: dict[str, Policy] = {}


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
) -> tuple[TableUse, ...]:
    """Enter a table in the catalogue, and return what a check cites for each of its rows."""
    cells = tuple(tuple(cell if isinstance(cell, str) else display.exact(cell) for cell in row) for row in rows)
    digest = hashlib.sha256(json.dumps([citation, edition, columns, cells, note]).encode()).hexdigest()
    TABLES[id] = Table(
        id=id,
        title=title,
        citation=citation,
        edition=edition,
        verified=verified,
        sha256=digest,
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


class LimitFormula(Struct, frozen=True):
    """coefficient × f^exponent / divisor, with f in MHz."""

    coefficient: float
    exponent: float = 0
    divisor: float = 1

    def at(self, frequency_mhz: float) -> float:
        value: float = self.coefficient * frequency_mhz**self.exponent / self.divisor
        return value

    def written(self, f: str = "f") -> str:
        """In notation, with `f` standing for the frequency."""
        coefficient, power = figure(self.coefficient), abs(self.exponent)
        if not power:
            return coefficient
        term = f if power == 1 else rf"\sqrt{{{f}}}" if power == 0.5 else f"{f}^{{{power:g}}}"
        if self.divisor != 1:
            return f"{term}/{self.divisor:g}"
        return f"{coefficient} × {term}" if self.exponent > 0 else f"{coefficient}/{term}"

    def equation(self, symbol: str) -> str:
        return f"{symbol} = {self.written()}" if self.exponent else symbol

    def worked(self, frequency_mhz: float) -> str:
        return self.written(figure(frequency_mhz)) if self.exponent else ""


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
    candidates = []
    for limit_row in limit_rows:
        if limit_row.low_mhz <= high and (
            low <= limit_row.high_mhz if limit_row.includes_high else low < limit_row.high_mhz
        ):
            frequency = (
                min(high, limit_row.high_mhz) if limit_row.limit_formula.exponent < 0 else max(low, limit_row.low_mhz)
            )
            candidates.append((limit_row.limit_formula.at(frequency), frequency, limit_row))
    return min(candidates, key=lambda candidate: candidate[0]) if len(candidates) > 1 else candidates[0]
