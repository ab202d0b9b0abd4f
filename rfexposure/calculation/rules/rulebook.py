"""The tables in force for one evaluation: ours, or a laboratory's own copies in their place."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, TypeVar

from rfexposure.calculation.output.result import Table, TableUse
from rfexposure.calculation.rules.cells import figures_in, formula_in
from rfexposure.calculation.rules.tables import CORRECTABLE, TABLES, LimitFormula

_Built = TypeVar("_Built")


class Rulebook:
    """Every † figure is read through this, from the same cell that is printed."""

    def __init__(self, lab_copies: Iterable[Table] = ()) -> None:
        self.lab_copies = {table.id: table for table in lab_copies}
        self._built: dict[Hashable, Any] = {}

    def table(self, id: str) -> Table:
        return self.lab_copies.get(id) or TABLES[id]

    def text(self, row: TableUse, column: int) -> str:
        return self.table(row.table).rows[row.rows[0]][column]

    def figures(self, row: TableUse, column: int) -> tuple[float, ...]:
        key = row, column
        if key not in self._built:
            self._built[key] = figures_in(self.text(row, column))
        figures: tuple[float, ...] = self._built[key]
        return figures

    def figure(self, row: TableUse, column: int = 1) -> float:
        return self.figures(row, column)[0]

    def formula(self, row: TableUse, column: int) -> LimitFormula | None:
        return formula_in(self.text(row, column))

    def built(self, build: Callable[["Rulebook"], _Built]) -> _Built:
        """What `build` makes of these tables, made once."""
        if build not in self._built:
            self._built[build] = build(self)
        built: _Built = self._built[build]
        return built

    def needs_confirming(self, id: str) -> bool:
        """Whether a verdict that read the table rests on a † figure."""
        if TABLES[id].verified or id in self.lab_copies:
            return False
        return id not in CORRECTABLE or CORRECTABLE[id].decides


OUR_TABLES = Rulebook()
