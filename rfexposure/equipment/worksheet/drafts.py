"""Entries together with what was read from them, and which row of one draft is which of an earlier one."""

from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

from rfexposure.equipment.edits import Lineage
from rfexposure.equipment.edits.lineage import Place, figures_of, matched
from rfexposure.equipment.worksheet.entries import Entries, worksheet_of
from rfexposure.equipment.worksheet.reading import KnownRows, Reading, read_worksheet
from rfexposure.equipment.worksheet.shape import Worksheet


class Draft(NamedTuple):
    entries: Entries
    sheet: Worksheet
    reading: Reading

    @classmethod
    def of(cls, entries: Entries, known: KnownRows) -> "Draft":
        sheet = worksheet_of(entries)
        return cls(entries, sheet, read_worksheet(sheet, known))


class _Row(NamedTuple):
    id: str
    radio: str
    mode: dict[str, Any]


# A paste can put another mode into a row, or a row's mode into another row, so the row's id alone does not decide.
# A row whose radio and figures both change is a new mode, and the one that it held is gone.
_LIKENESSES: tuple[Callable[[_Row], Hashable], ...] = (
    lambda row: (row.radio, row.mode["name"], figures_of(row.mode)),
    lambda row: (row.id, figures_of(row.mode)),
    lambda row: (row.id, row.radio, row.mode["name"]),
    lambda row: (row.radio, row.mode["name"]),
    lambda row: figures_of(row.mode),
    lambda row: (row.id, row.radio),
)


def lineage_of(before: Draft, after: Draft) -> Lineage:
    earlier = _rows_by_id(before)
    modes: dict[Place, Place] = {}
    edited: dict[Place, _Row] = {}
    for id, (place, radio, mode) in _rows_by_id(after).items():
        was = earlier.get(id)
        if was and was[1] == radio and was[2] is mode:
            modes[place] = earlier.pop(id)[0]
        else:
            edited[place] = _Row(id, radio, mode)
    unmatched = {place: _Row(id, radio, mode) for id, (place, radio, mode) in earlier.items()}
    modes |= matched(unmatched, edited, *_LIKENESSES)
    conditions = {condition.id: n for n, condition in enumerate(before.sheet.conditions)}
    return Lineage(
        modes, {n: conditions.pop(each.id) for n, each in enumerate(after.sheet.conditions) if each.id in conditions}
    )


def _rows_by_id(draft: Draft) -> dict[str, tuple[Place, str, dict[str, Any]]]:
    """Each mode with its place in the declaration and its radio's name."""
    order = draft.entries["order"]
    return {
        order[row]: ((r, m), radio["name"], mode)
        for r, (radio, rows) in enumerate(zip(draft.reading.declaration["radios"], draft.reading.rows, strict=True))
        for m, (mode, row) in enumerate(zip(radio["modes"], rows, strict=True))
    }
