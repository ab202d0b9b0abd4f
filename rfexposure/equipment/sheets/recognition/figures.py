"""The figures of one row, where several columns may speak of the same thing."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from rfexposure.equipment.cells import (
    POWERS,
    QUANTITIES,
    AmbiguousNumberError,
    CellError,
    DecimalMark,
    MissingUnitError,
    is_blank,
    read_cell,
)
from rfexposure.equipment.cells.numbers import json_number, normalise, quoted
from rfexposure.equipment.sheets.choices import Question
from rfexposure.equipment.sheets.recognition.column import Column
from rfexposure.equipment.sheets.recognition.meanings import MEANINGS
from rfexposure.equipment.sheets.recognition.vocabulary import split_heading
from rfexposure.equipment.sheets.table import Row

# Figures rounded to 0.1 dB can differ by this much and still be the same figure.
_ROUNDING_DB = 0.051
_ERP_BELOW_EIRP_DB = 2.15
# dBµV/m at 1 m less dBm of EIRP. Labs round it to 104.8 or 104.7.
_FIELD_ABOVE_EIRP_DB = 104.77
_SAME_THING = {"conducted_mw": "conducted_dbm", "eirp_mw": "eirp_dbm", "erp_dbm": "eirp_dbm", "erp_mw": "eirp_dbm"}
_POWER_KEYS = [key for quantity in POWERS for key in QUANTITIES[quantity].stored_units]
_HIGHEST_COUNTS = ("conducted", "conducted_max", "eirp", "erp", "gain")


@dataclass(frozen=True)
class Fault:
    column: Column
    message: str
    asks: Question | None = None


@dataclass(frozen=True)
class _Figure:
    key: str
    value: Any
    column: Column

    @property
    def decibels(self) -> float:
        return decibels(self.key, self.value)


@dataclass
class Figures:
    mode: dict[str, Any] = field(default_factory=dict)
    sources: dict[str, Column] = field(default_factory=dict)
    """The column behind each key of `mode`."""
    faults: list[Fault] = field(default_factory=list)
    has_derived_radiated_power: bool = False

    @property
    def lacks_tolerance(self) -> bool:
        return "tolerance_db" not in self.mode and any(key in self.mode for key in _POWER_KEYS)

    def put(self, key: str, value: object, column: Column) -> None:
        self.mode[key], self.sources[key] = value, column


def decibels(key: str, value: Any) -> float:
    """The level of a power or a gain, with an ERP counted as the EIRP that it stands for."""
    level = value if "_db" in key else 10 * math.log10(max(value, 1e-300))
    return float(level + (_ERP_BELOW_EIRP_DB if key.startswith("erp") else 0))


def infer_decimal_mark(texts: Iterable[str]) -> DecimalMark | None:
    """The mark that the unambiguous numbers use: "unknown" if they use both, None if they show neither."""
    marks = set()
    for text in texts:
        for number in re.findall(r"(?<!\d)\d++(?:[.,]\d++)+", normalise(text)):
            if not re.fullmatch(r"[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*", number):
                marks.add("," if number.rfind(",") > number.rfind(".") else ".")
    return "unknown" if len(marks) > 1 else "," if "," in marks else "." if marks else None


def read_figures(
    row: Row, columns: list[Column], decimal_mark: DecimalMark | None, tolerance_db: object, *, is_export: bool
) -> Figures:
    """`tolerance_db` is None, or for a power that has none in its row."""
    figures = Figures()
    found: dict[str, _Figure] = {}
    for column in columns:
        keys = _read(row, column, decimal_mark, figures)
        # 8±1 is a target and its tolerance, even under a heading that says the tolerance is included.
        is_ceiling = column.meaning == "conducted_max" and "tolerance_db" not in keys
        is_own_slot = is_ceiling or column.meaning in ("frequency_low", "frequency_high")
        for key, value in keys.items():
            slot = str(column.meaning) if is_own_slot else _SAME_THING.get(key, key)
            figure = _Figure(key, value, column)
            found[slot] = _reconcile(found[slot], figure, row, figures) if slot in found else figure
    low, high, ceiling = (found.pop(slot, None) for slot in ("frequency_low", "frequency_high", "conducted_max"))
    for figure in found.values():
        figures.put(figure.key, figure.value, figure.column)
    if low or high:
        _join_band(low, high, figures)
    if ceiling:
        _apply_ceiling(ceiling, found.get("conducted_dbm"), row, figures)
    if tolerance_db is not None and figures.lacks_tolerance:
        figures.mode["tolerance_db"] = tolerance_db
    if not is_export:
        _drop_derived_radiated_power(found.get("eirp_dbm"), figures)
    return figures


def _drop_derived_radiated_power(radiated: _Figure | None, figures: Figures) -> None:
    """An EIRP worked out from the row's other figures would clash with them, or have the tolerance added again."""
    mode = figures.mode
    tolerance_db = mode.get("tolerance_db", 0)
    key = next((key for key in ("conducted_dbm", "conducted_mw") if key in mode), None)
    if radiated is None:
        return
    if "field_dbuv_m" in mode and mode.get("field_distance_m", 0) > 0:
        derived_dbm = mode["field_dbuv_m"] + 20 * math.log10(mode["field_distance_m"]) - _FIELD_ABOVE_EIRP_DB
        is_derived = any(abs(radiated.decibels - derived_dbm - db) <= 2 * _ROUNDING_DB for db in (0, tolerance_db))
    elif key and "gain_dbi" in mode:
        derived_dbm = decibels(key, mode[key]) + tolerance_db + mode["gain_dbi"] - mode.get("cable_loss_db", 0)
        is_derived = tolerance_db > 2 * _ROUNDING_DB and abs(radiated.decibels - derived_dbm) <= _ROUNDING_DB
    else:
        return
    if is_derived:
        del mode[radiated.key]
        figures.has_derived_radiated_power = True


def _read(row: Row, column: Column, decimal_mark: DecimalMark | None, figures: Figures) -> dict[str, object]:
    cell = row[column.index]
    if cell.fault:
        figures.faults.append(Fault(column, cell.fault))
        return {}
    quantity = MEANINGS[str(column.meaning)].quantity
    if cell.continues and quantity != "frequency" and not is_blank(cell.text):
        figures.faults.append(Fault(column, f"{quoted(cell.text)} is merged across columns. Give each its own value."))
        return {}
    try:
        keys = read_cell(quantity, cell.text, column.unit, decimal_mark="." if cell.is_number else decimal_mark)
    except CellError as error:
        questions: dict[type, Question] = {MissingUnitError: "unit", AmbiguousNumberError: "decimal_mark"}
        figures.faults.append(Fault(column, str(error), questions.get(type(error))))
        return {}
    if quantity == "field" and keys:
        return read_cell("field_distance", split_heading(column.heading).at_distance) | keys
    return keys


def _reconcile(first: _Figure, second: _Figure, row: Row, figures: Figures) -> _Figure:
    if first.key == "chain_gains_dbi":
        return _Figure(first.key, first.value + second.value, first.column)
    if (first.key, first.value) == (second.key, second.value):
        return first
    if first.column.meaning in _HIGHEST_COUNTS and first.key.endswith(("_dbm", "_mw", "_dbi")):
        higher = max(first, second, key=lambda figure: figure.decibels)
        if first.column.is_chosen and second.column.is_chosen:
            return higher
        for exact, rounded in ((first, second), (second, first)):
            if (exact.column.unit or "").startswith("dB") and _could_round_to(exact, rounded, row):
                return exact
    message = (
        f"{quoted(row[second.column.index].text)} disagrees with {quoted(row[first.column.index].text)} under "
        f"{first.column.name}. Correct one, or ignore one of the columns."
    )
    figures.faults.append(Fault(second.column, message, "meaning"))
    return first


def _could_round_to(exact: _Figure, rounded: _Figure, row: Row) -> bool:
    """Whether two columns hold one figure in two units, such as 17 dBm and 50 mW."""
    difference_db = exact.decibels - rounded.decibels
    if abs(difference_db) <= _ROUNDING_DB:
        return True
    written = re.fullmatch(r"\d+(?:[.,](\d+))?", row[rounded.column.index].text.strip())
    if not written or (rounded.column.unit or "dB").startswith("dB") or abs(difference_db) > 3:
        return False
    value, half_step = float(written[0].replace(",", ".")), 0.5 * 10.0 ** -len(written[1] or "")
    return bool(abs(value * 10 ** (difference_db / 10) - value) <= half_step)


def _join_band(low: _Figure | None, high: _Figure | None, figures: Figures) -> None:
    edges = [edge for edge in (low, high) if edge]
    lowest, highest = edges[0].value, edges[-1].value
    if lowest == highest:
        band = lowest
    elif isinstance(lowest, list) or isinstance(highest, list):
        figures.faults.append(Fault(edges[0].column, "The edge of a band must be one frequency."))
        return
    else:
        band = [lowest, highest]
    if "frequency_mhz" in figures.mode:
        stated = figures.mode["frequency_mhz"]
        is_inside = isinstance(band, list) and not isinstance(stated, list) and band[0] <= stated <= band[1]
        if stated != band and not is_inside:
            message = f"It lies outside the band that {edges[0].column.name} begins."
            figures.faults.append(Fault(figures.sources["frequency_mhz"], message))
    figures.put("frequency_mhz", band, edges[0].column)


def _apply_ceiling(ceiling: _Figure, target: _Figure | None, row: Row, figures: Figures) -> None:
    """Makes declared power plus tolerance come to the power that already includes the tolerance."""
    tolerance_db = figures.mode.get("tolerance_db")
    if target and tolerance_db is None and target.key != ceiling.key and _could_round_to(ceiling, target, row):
        del figures.mode[target.key]
        target = None
    if target is None:
        if tolerance_db:
            figures.put("conducted_dbm", _difference(ceiling.decibels, tolerance_db), ceiling.column)
        else:
            figures.put(ceiling.key, ceiling.value, ceiling.column)
            figures.put("tolerance_db", 0, ceiling.column)
        return
    headroom_db = _difference(ceiling.decibels, target.decibels)
    if tolerance_db is None and headroom_db >= -_ROUNDING_DB:
        figures.put("tolerance_db", max(headroom_db, 0), ceiling.column)
    elif tolerance_db is None or abs(headroom_db - tolerance_db) > _ROUNDING_DB:
        message = (
            f"{quoted(row[ceiling.column.index].text)} is not {quoted(row[target.column.index].text)} under "
            f"{target.column.name} plus its tolerance. Correct the figures, or the meaning of the columns."
        )
        figures.faults.append(Fault(ceiling.column, message, "meaning"))


def _difference(minuend: float, subtrahend: float) -> float:
    return json_number(Decimal(repr(minuend)) - Decimal(repr(subtrahend)))
