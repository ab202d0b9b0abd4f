"""What this process remembers of the worksheets that are open, so that an edit need send and cost only its change.

All of it can be worked out again. A process that lacks a page's entries asks for them whole.
"""

import gc
import secrets
import threading
from collections import OrderedDict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from rfexposure.calculation import Memo, Result, parse_declaration
from rfexposure.calculation.input.parsing import ParsedModes
from rfexposure.equipment.worksheet.drafts import Draft
from rfexposure.equipment.worksheet.reading import KnownRows
from rfexposure.lab_tables.in_force import evaluate_for_lab

_DRAFTS_PER_DESK = 4
_MOST_DESKS = 200
_MANY_NEW_MODES = 1_000
_MOST_RESULT_ROWS = 40_000
"""Modes × conditions × standards, over all desks. It bounds the memory that they take."""


class Desk:
    """One person's work on one EUT."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.known_rows: KnownRows = {}
        self._parsed_modes: ParsedModes = {}
        self._memo = Memo()
        self.result_rows = 0
        self._drafts: OrderedDict[str, Draft] = OrderedDict()

    def draft(self, token: str) -> Draft | None:
        return self._drafts.get(token)

    def keep(self, draft: Draft) -> str:
        """Returns the token by which the page names these entries."""
        token = next((token for token, kept in self._drafts.items() if kept is draft), None) or secrets.token_hex(8)
        self._drafts[token] = draft
        self._drafts.move_to_end(token)
        if len(self._drafts) > _DRAFTS_PER_DESK:
            self._drafts.popitem(last=False)
        return token

    def evaluate(self, declaration: dict[str, Any], *, curves: bool) -> Result:
        """By the lab's accepted tables, working out only what has changed. Raises `DeclarationError`."""
        known_count = len(self._parsed_modes)
        parsed = parse_declaration(declaration, parsed_modes=self._parsed_modes)
        result = evaluate_for_lab(parsed, curves=curves, memo=self._memo)
        if len(self._parsed_modes) - known_count > _MANY_NEW_MODES:
            # Otherwise the collector goes over all these new objects once for each generation, during later keystrokes.
            gc.collect()
        return result

    def tidy(self, draft: Draft) -> None:
        """Forget the rows that were typed over, once they outnumber those of the draft."""
        sheet = draft.sheet
        self.result_rows = len(sheet.modes) * max(len(sheet.conditions) * len(sheet.standards), 1)
        if len(self.known_rows) > 2 * len(sheet.modes) + 100:
            in_use = {tuple(cells.items()) for cells in sheet.modes}
            self.known_rows = {key: row for key, row in self.known_rows.items() if key in in_use}


_desks: OrderedDict[tuple[int, int], Desk] = OrderedDict()
_desks_lock = threading.Lock()


@contextmanager
def desk_of(user_id: int, eut_id: int) -> Iterator[Desk]:
    with _desks_lock:
        desk = _desks.setdefault((user_id, eut_id), Desk())
        _desks.move_to_end((user_id, eut_id))
        while len(_desks) > _MOST_DESKS or (len(_desks) > 1 and _result_rows() > _MOST_RESULT_ROWS):
            _desks.popitem(last=False)
    with desk.lock:
        yield desk


def forget_larger_than(result_rows: int) -> None:
    """Make room for other large work."""
    with _desks_lock:
        for key in [key for key, desk in _desks.items() if desk.result_rows > result_rows]:
            del _desks[key]


def _result_rows() -> int:
    return sum(desk.result_rows for desk in _desks.values())
