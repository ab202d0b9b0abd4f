"""One column of a table, with what it is taken to mean."""

from dataclasses import dataclass
from functools import cached_property

from rfexposure.equipment.cells.numbers import quoted
from rfexposure.equipment.sheets.recognition.headings import Guess
from rfexposure.equipment.sheets.recognition.vocabulary import Words, split_heading
from rfexposure.equipment.sheets.table import is_figure

_USES = {
    "antenna": "Antenna's name",
    "remark": "Remarks",
    "distance": "Table's distance",
    **dict.fromkeys(("printed-density", "printed-ratio"), "Table's own result"),
}


@dataclass
class Column:
    index: int
    label: str
    """Its letter."""
    heading: str
    samples: list[str]
    """The different texts under it."""
    found: Guess
    unit: str | None = None
    is_chosen: bool = False
    at_distance: str = ""
    """Where a field strength was measured, if a heading says."""

    @property
    def meaning(self) -> str | None:
        """None while it is an open question."""
        return self.found.meaning

    @property
    def reason(self) -> str:
        """Why it is ignored or in question."""
        return self.found.reason

    @property
    def use(self) -> str:
        """What is done with one that gives no figure of a mode; empty if it is left out altogether."""
        return _USES.get(self.found.role, "") if self.meaning == "ignore" else ""

    @property
    def name(self) -> str:
        return quoted(self.heading) if self.heading else self.label

    @cached_property
    def words(self) -> Words:
        return split_heading(self.heading)

    def set_aside(self, reason: str, role: str = "") -> None:
        self.found = Guess("ignore", role, reason)

    @cached_property
    def figures(self) -> list[str]:
        return [text for text in self.samples if is_figure(text)]


def having(columns: list[Column], *meanings: str) -> list[Column]:
    return [column for column in columns if column.meaning in meanings]


def playing(columns: list[Column], *roles: str) -> list[Column]:
    return [column for role in roles for column in columns if column.found.role == role]
