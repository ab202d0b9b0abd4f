"""What the engineer's actions in the workbench come to, once all that depends on them has followed.

An action is one whole thing done: typing in a cell, a paste, a removed row. It is followed from the last settled
entries, so a name that passes through blanks and other radios' names as it is typed leaves no trace. An action settles
when the next begins, unless it has raised a question. Then it stays open until the engineer goes ahead or mends it.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from msgspec import Struct

from rfexposure.equipment.edits import Notice, outcome_of
from rfexposure.equipment.edits.copies import SOURCE_KEYS
from rfexposure.equipment.edits.losses import losses
from rfexposure.equipment.edits.measurements import MEASUREMENT_KEYS
from rfexposure.equipment.edits.notices import Code
from rfexposure.equipment.worksheet.drafts import Draft, lineage_of
from rfexposure.equipment.worksheet.entries import Change, Entries, with_changes
from rfexposure.equipment.worksheet.reading import KnownRows
from rfexposure.equipment.worksheet.shape import COLUMNS
from rfexposure.equipment.worksheet.writing import mode_rows, write_worksheet

# When one of these comes of editing rows, it may not be what was meant. Edited in its own control, it is.
_ASKED: tuple[Code, ...] = ("radios-merged", "member-dropped", "group-dropped", "pair-dropped", "distance-dropped")
_MEASURED = {column.quantity for column in COLUMNS if not MEASUREMENT_KEYS.isdisjoint(column.keys)}


class Action(Struct):
    changes: list[Change] = []
    goes_ahead: bool = False
    """It answers the open questions with yes."""


class Followed(NamedTuple):
    settled: Draft
    settled_count: int
    """How many of the actions are part of `settled`."""
    settled_notices: list[Notice]
    shown: Draft
    """After all the actions."""
    notices: list[Notice]
    questions: list[Notice]
    """While there is one, there is no result and nothing is saved."""


def follow_actions(settled: Draft, actions: Sequence[Action], known: KnownRows) -> Followed:
    state = Followed(settled, 0, [], settled, [], [])
    typed = settled.entries
    for count, action in enumerate(actions):
        # A radio that is renamed row by row is split only in passing.
        renames_on = count > 0 and _only_renames(actions[count - 1]) and _only_renames(action)
        if action.goes_ahead or not (state.questions or renames_on):
            state = Followed(state.shown, count, state.settled_notices + state.notices, state.shown, [], [])
            typed = state.shown.entries
        if not action.changes:
            continue
        typed = with_changes(typed, action.changes)
        shown, notices, questions = _follow(state.settled, typed, known)
        if renames_on and not state.questions and not questions:
            notices = list(dict.fromkeys(notices + _losses_between(state.shown, shown)))
        state = state._replace(shown=shown, notices=notices, questions=questions)
    return state


def _only_renames(action: Action) -> bool:
    return bool(action.changes) and all(path[:1] + path[2:] == ["rows", "radio"] for path, _ in action.changes)


def _follow(before: Draft, entries: Entries, known: KnownRows) -> tuple[Draft, list[Notice], list[Notice]]:
    typed = Draft.of(entries, known)
    if _only_plain_figures_differ(before, typed):
        return typed, [], []
    if names := _names_left_behind(before, typed) + _sources_renumbered(before, typed):
        typed = Draft.of(with_changes(entries, names), known)
    earlier, lineage = before.reading.declaration, lineage_of(before, typed)
    declaration, notices = outcome_of(earlier, typed.reading.declaration, lineage)
    shown = typed
    if declaration is not typed.reading.declaration:
        shown = Draft.of(with_changes(typed.entries, _written_back(typed, declaration)), known)
    if not notices or lineage.succession(earlier, declaration).changes_nothing:
        return shown, list(notices), []
    questions = [notice for notice in notices if notice.code in _ASKED]
    return shown, [notice for notice in notices if notice not in questions], questions


def _only_plain_figures_differ(before: Draft, after: Draft) -> bool:
    """Most edits are such, and nothing follows from them, so a long sheet is spared the tracing of every row."""
    parts = (before.entries.keys() | after.entries.keys()) - {"rows"}
    if any(before.entries.get(part) != after.entries.get(part) for part in parts):
        return False
    edited = [(was, now) for was, now in zip(before.sheet.modes, after.sheet.modes, strict=True) if was != now]
    return before.reading.rows == after.reading.rows and all(
        was.get("radio") == now.get("radio") and was.get("name") == now.get("name") and _MEASURED.isdisjoint(was)
        for was, now in edited
    )


def _losses_between(before: Draft, after: Draft) -> list[Notice]:
    earlier, declaration, lineage = before.reading.declaration, after.reading.declaration, lineage_of(before, after)
    return losses(earlier, declaration, lineage, lineage.succession(earlier, declaration))


def _naming_rows(draft: Draft) -> dict[str, str]:
    """For each row that leaves its radio blank, the id of the row above that names it."""
    naming, last = {}, ""
    for id, cells in zip(draft.entries["order"], draft.sheet.modes, strict=True):
        if cells.get("radio", "").strip():
            last = id
        elif any(map(str.strip, cells.values())):
            naming[id] = last
    return naming


def _names_left_behind(before: Draft, typed: Draft) -> list[Change]:
    """A row that relied on the one above for its radio keeps that radio when rows are moved or removed."""
    if before.entries["order"] == typed.entries["order"]:
        return []
    was, now = _naming_rows(before), _naming_rows(typed)
    changes: list[Change] = []
    for id in was.keys() & now.keys():
        if was[id] and was[id] != now[id]:
            naming_row = typed.entries["rows"].get(was[id]) if was[id] in typed.entries["order"] else None
            name = (naming_row or {}).get("radio") or before.entries["rows"][was[id]]["radio"]
            changes.append((["rows", id, "radio"], name))
    return changes


def _sources_renumbered(before: Draft, typed: Draft) -> list[Change]:
    """The modes that cite a reference document go on citing it when its number is corrected."""
    was, now = ([cells.get("number", "").strip() for cells in draft.sheet.references] for draft in (before, typed))
    if was == now or len(was) != len(now):
        return []
    numbers = {old: new for old, new in zip(was, now, strict=True) if old and new and old not in now}
    return [
        (["rows", id, key], numbers[cells[key].strip()])
        for id, cells in zip(typed.entries["order"], typed.sheet.modes, strict=True)
        for key in SOURCE_KEYS
        if cells.get(key, "").strip() in numbers
    ]


def _written_back(typed: Draft, followed: dict[str, Any]) -> list[Change]:
    """Only the cells of what has followed are written, so that the rest stay as they were typed."""
    declaration = typed.reading.declaration
    was, now = (
        write_worksheet(each | {"radios": [{"name": radio["name"]} for radio in each["radios"]]})
        for each in (declaration, followed)
    )
    parts: list[tuple[list[str | int], object, object]] = [
        (["groups"], was.groups, now.groups),
        (["pairs"], was.pairs, now.pairs),
        (["device", "antenna_spacing_mm"], was.device.get("antenna_spacing_mm"), now.device.get("antenna_spacing_mm")),
    ]
    for n, (old, new) in enumerate(zip(was.conditions, now.conditions, strict=True)):
        parts.append((["conditions", n, "groups"], old.groups, new.groups))
        parts.append((["conditions", n, "distances"], old.distances, new.distances))
    for old_radio, new_radio, rows in zip(declaration["radios"], followed["radios"], typed.reading.rows, strict=True):
        for old_mode, new_mode, row in zip(old_radio["modes"], new_radio["modes"], rows, strict=True):
            if old_mode is not new_mode:
                old_cells, new_cells = mode_rows({"modes": [old_mode, new_mode]})
                path = ["rows", typed.entries["order"][row]]
                parts += [([*path, c.quantity], old_cells.get(c.quantity), new_cells.get(c.quantity)) for c in COLUMNS]
    return [(path, new) for path, old, new in parts if old != new]
