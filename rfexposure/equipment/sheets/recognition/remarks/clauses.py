"""One clause of a remark, and what it may do to the modes of which it is said."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from rfexposure.equipment.sheets.recognition.arithmetic import ROUNDING_DB
from rfexposure.equipment.sheets.recognition.naming import Entry
from rfexposure.equipment.sheets.recognition.remarks.phrases import (
    INCLUDED,
    LEFT_OUT,
    ONLY_INCLUDED,
    RAISES,
)
from rfexposure.equipment.sheets.recognition.remarks.statements import Statement


class Effect(NamedTuple):
    done: str = ""
    """Empty if the clause changes nothing."""
    doubt: str = ""
    """"power", "gain" or "tolerance": what an answer would add to."""


NOTHING = Effect()
DOUBT = Effect(doubt="power")
GAIN_DOUBT = Effect(doubt="gain")


@dataclass
class Clause:
    text: str
    """In lower case and plain characters, as is `whole`."""
    whole: str
    statement: Statement

    @property
    def entries(self) -> list[Entry]:
        return self.statement.entries

    @property
    def names_its_rows(self) -> bool:
        return self.statement.kind != "line" or bool(re.search(r"\ball\b|\bevery\b", self.text))

    @cached_property
    def is_included(self) -> bool:
        """Whether the figures are said to cover what this clause speaks of, and not something else in the remark."""
        is_said = INCLUDED.search(self.text) or ONLY_INCLUDED.search(self.whole)
        return bool(is_said) and not LEFT_OUT.search(self.text)

    def has(self, pattern: str) -> bool:
        return bool(re.search(pattern, self.text))

    def values(self, key: str) -> list[float]:
        return [entry.figures.mode[key] for entry in self.entries if key in entry.figures.mode]

    def covers(self, stated: float, known: list[float]) -> bool:
        """Whether the modes' own figures already reach one that is stated. A line may speak of any one of them."""
        repeats = self.statement.kind == "line" and not RAISES.search(self.text)
        is_a_repeat = repeats and any(abs(stated - each) <= 2 * ROUNDING_DB for each in known)
        return bool(known) and (stated <= min(known) + 2 * ROUNDING_DB or is_a_repeat)
