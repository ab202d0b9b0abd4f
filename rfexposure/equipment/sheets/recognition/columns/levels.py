"""How the powers in two columns compare, row by row. It is what tells a reading from its ceiling."""

import math
import re
from functools import lru_cache

from rfexposure.equipment.cells import CellError, read_cell
from rfexposure.equipment.sheets.recognition.arithmetic import (
    MOST_ROUNDING_DB,
    ROUNDING_DB,
    decibels,
    field_as_eirp_dbm,
    rounding_db,
)
from rfexposure.equipment.sheets.recognition.column import Column
from rfexposure.equipment.sheets.recognition.headings import heading_unit
from rfexposure.equipment.sheets.recognition.modes.cell_text import as_range
from rfexposure.equipment.sheets.table import Cell, Row, without_marks

_USUAL_TEST_RANGE_M = 3


def level_db(row: Row, column: Column, quantity: str = "") -> float | None:
    """A power in dBm with the tolerance in its cell, a field strength as its EIRP, or a gain, loss or tolerance."""
    quantity = quantity or ("field" if column.meaning == "field" else "conducted")
    unit = column.unit or heading_unit(column.heading, quantity)
    return _level_db(
        row[column.index]._replace(text=as_range(row[column.index].text, column)), quantity, unit, column.at_distance
    )


@lru_cache(maxsize=65_536)
def _level_db(cell: Cell, quantity: str, unit: str | None, at_distance: str) -> float | None:
    try:
        keys = read_cell(quantity, without_marks(cell.text)[0], unit, decimal_mark="." if cell.is_number else None)
        if quantity == "field" and keys:
            keys = {"field_distance_m": _USUAL_TEST_RANGE_M} | read_cell("field_distance", at_distance) | keys
            return field_as_eirp_dbm(keys) + decibels("tolerance_db", keys.get("tolerance_db", 0))
    except (CellError, ValueError):
        return None
    return sum(decibels(key, value) for key, value in keys.items()) if keys else None


def headrooms_db(column: Column, top: Column, rows: list[Row], *added: Column) -> list[float]:
    """How far `top`, with the tolerances or gains in `added`, lies above `column` in each row where that has a figure.

    It is minus infinity where either cannot be read.
    """
    headrooms = []
    for row in rows:
        if has_digits(row, column):
            level, bound = level_db(row, column), level_db(row, top)
            extra_db = sum(level_db(row, other, str(other.meaning)) or 0 for other in added)
            headrooms.append(-math.inf if level is None or bound is None else bound + extra_db - level)
    return headrooms


def is_never_above(column: Column, top: Column, rows: list[Row], *added: Column) -> bool:
    return min(headrooms_db(column, top, rows, *added), default=0) >= -1e-9


def share_that_follows(column: Column, source: Column, rows: list[Row], *added: Column, less_db: float = 0) -> float:
    """The share of rows in which `column` is `source` plus `added`, to its rounding."""
    filled = [row for row in rows if has_digits(row, column)]
    is_linear = not (column.unit or heading_unit(column.heading, "conducted") or "dB").startswith("dB")
    slacks_db = (
        ROUNDING_DB + (min(rounding_db(row[column.index].text), MOST_ROUNDING_DB) if is_linear else 0) for row in filled
    )
    gaps_db = headrooms_db(column, source, rows, *added)
    return sum(abs(gap - less_db) <= slack for gap, slack in zip(gaps_db, slacks_db, strict=True)) / max(len(filled), 1)


def has_digits(row: Row, column: Column) -> bool:
    return bool(re.search(r"\d", row[column.index].text))


def has_signs(*columns: Column) -> bool:
    """Whether a cell gives a tolerance after its figure."""
    return any(re.search(r"\d\D*[±+]", text) for column in columns for text in column.samples)
