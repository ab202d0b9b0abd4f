"""A worksheet as the workbench's script holds it, and the changes that pass between it and the server.

Entries are a `Worksheet` as JSON, except that `rows` has the modes by id and `order` lists the ids. An id lasts while
the page is open, and says which row is which after rows were renamed, moved or removed. Entries are never changed in
place, so that two of them share all that they have in common.
"""

from typing import Any

import msgspec

from rfexposure.equipment.worksheet.shape import Worksheet

Entries = dict[str, Any]
Change = tuple[list[str | int], Any]
"""A path, and the value to put there. None removes the key."""


class UnfitEntries(ValueError):
    """What was sent is not a worksheet, or not a change of this one."""


def entries_of(sheet: Worksheet) -> Entries:
    entries: Entries = msgspec.to_builtins(sheet)
    rows = {f"r{place}": cells for place, cells in enumerate(entries.pop("modes"))}
    for place, condition in enumerate(entries["conditions"]):
        condition["id"] = f"c{place}"
    return entries | {"rows": rows, "order": list(rows)}


def worksheet_of(entries: Entries) -> Worksheet:
    try:
        order, rows = msgspec.convert(entries["order"], list[str]), entries["rows"]
        sheet = msgspec.convert(entries | {"modes": [rows[id] for id in order]}, Worksheet)
    except (KeyError, TypeError, msgspec.ValidationError) as error:
        raise UnfitEntries(str(error)) from None
    if len(set(order)) < len(order):
        raise UnfitEntries("a row is listed twice")
    return sheet


def with_changes(entries: Entries, changes: list[Change]) -> Entries:
    changed = dict(entries)
    copies = {id(changed): changed}
    for path, value in changes:
        part: Any = changed
        try:
            for key in path[:-1]:
                if id(part[key]) not in copies:
                    part[key] = part[key].copy()
                    copies[id(part[key])] = part[key]
                part = part[key]
            if value is None:
                part.pop(path[-1], None)
            else:
                part[path[-1]] = value
        except (AttributeError, LookupError, TypeError):
            raise UnfitEntries("a change is not of a cell of this worksheet") from None
    return changed


def changes_between(before: Any, after: Any, path: tuple[str | int, ...] = ()) -> list[Change]:
    """A list changes whole, except that the conditions change one by one while they are the same conditions."""
    if before is after or before == after:
        return []
    if isinstance(before, dict) and isinstance(after, dict):
        keys = [key for key in before | after if before.get(key) is not after.get(key)]
        return [change for key in keys for change in changes_between(before.get(key), after.get(key), (*path, key))]
    if path == ("conditions",) and [each.get("id") for each in before] == [each.get("id") for each in after]:
        return [change for n, each in enumerate(after) for change in changes_between(before[n], each, (*path, n))]
    return [(list(path), after)]
