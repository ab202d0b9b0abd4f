"""The two issues of RSS-102. No text of Issue 6 has been seen, so it has its own † copy of every table."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rfexposure.calculation.output.result import TableUse
from rfexposure.calculation.rules.tables import CellKind, Correctable, define_table


class Issue(NamedTuple):
    number: int
    verified: bool

    @property
    def standard(self) -> str:
        return f"ised-rss102-{self.number}"

    @property
    def edition(self) -> str:
        return f"Issue {self.number}"

    def table_id(self, name: str) -> str:
        # Issue 5's tables keep the ids that stored results know them by.
        return f"ised-{name}" if self.number == 5 else f"ised-{self.number}-{name}"

    def define_table(
        self,
        name: str,
        title: str,
        citation: str,
        columns: dict[str, CellKind],
        rows: Iterable[Sequence[str | float]],
    ) -> tuple[TableUse, ...]:
        """A table that both issues are thought to share."""
        return define_table(
            self.table_id(name),
            title,
            citation=citation,
            edition=self.edition,
            verified=self.verified,
            columns=tuple(columns),
            rows=rows,
            correctable=Correctable(tuple(columns.values()), (self.standard,)),
        )


FIFTH, SIXTH = Issue(5, verified=True), Issue(6, verified=False)
STANDARD_IDS = (FIFTH.standard, SIXTH.standard)
