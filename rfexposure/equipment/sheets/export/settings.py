"""The part of an exported sheet that holds the rest of the declaration, one setting to a row."""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from rfexposure.equipment.cells import is_blank
from rfexposure.equipment.cells.numbers import quoted
from rfexposure.equipment.cells.writing import write_json
from rfexposure.equipment.sheets.choices import UnreadableError
from rfexposure.equipment.sheets.table import SETTINGS_HEADINGS, Row, Table, one_line

_PATH = re.compile(r"(\w+)(?:\[(\d{1,5})\])?(?:\.(\w+))?")


def protect(value: object) -> str:
    """Plain text where that reads back exactly and cannot be a formula; otherwise JSON."""
    if isinstance(value, str):
        is_plain = value[:1].isalnum() and value.isprintable() and value == one_line(value) and "x00" not in value
        if is_plain and not is_blank(value) and value.lower() not in ("ditto", "同上") and unprotect(value) == value:
            return value
    return write_json(value)


def unprotect(text: str) -> object:
    try:
        return json.loads(text.lower() if text in ("TRUE", "FALSE") else text)
    except (ValueError, RecursionError):
        return text


def setting_rows(declaration: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    for key, value in declaration.items():
        if key == "radios":
            continue
        is_list = isinstance(value, list | tuple) and value
        for path, item in [(f"{key}[{n}]", item) for n, item in enumerate(value)] if is_list else [(key, value)]:
            if isinstance(item, dict) and item and key != "methods":
                yield from ((f"{path}.{name}", protect(inner)) for name, inner in item.items())
            else:
                yield path, protect(item)


def has_settings(table: Table) -> bool:
    return any(map(_heads_settings, table.rows))


def _heads_settings(row: Row) -> bool:
    return row[0].text == SETTINGS_HEADINGS[0] and tuple(row.texts) == SETTINGS_HEADINGS


def split_settings(tables: list[Table]) -> tuple[list[Table], dict[str, Any] | None]:
    """The tables without their settings, and the settings if there are any."""
    for position, table in enumerate(tables):
        for n, row in enumerate(table.rows):
            if _heads_settings(row):
                others = [*tables[:position], replace(table, rows=table.rows[:n]), *tables[position + 1 :]]
                return others, _read_settings(table.rows[n + 1 :])
    return tables, None


def _read_settings(rows: list[Row]) -> dict[str, Any]:
    values: dict[tuple[str, int | None, str | None], object] = {}
    for row in rows:
        path = _PATH.fullmatch(row[0].text.strip())
        if not path or len(row.texts) > 2:
            raise UnreadableError(f"Row {row.number} of the settings, {quoted(row.texts[0])}, is not a setting.")
        place = (path[1], int(path[2]) if path[2] else None, path[3])
        if place in values:
            raise UnreadableError(f"Row {row.number} of the settings repeats {path[0]}.")
        values[place] = unprotect(row[1].text)
    tree: dict[str, Any] = {}
    for place, value in values.items():
        *parents, last = (step for step in place if step is not None)
        node: Any = tree
        for step in parents:
            node = node.setdefault(step, {}) if isinstance(node, dict) else None
        if not isinstance(node, dict) or last in node:
            raise UnreadableError(f"The settings give {place[0]} both whole and in parts.")
        node[last] = value
    listed = {key for key, index, _ in values if index is not None}
    return {key: list(value.values()) if key in listed else value for key, value in tree.items()}
