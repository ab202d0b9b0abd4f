"""The grammar of a cell: bands, tolerances, lists and values per condition."""

import json
import re
from collections.abc import Callable
from decimal import Decimal

from .amounts import Keys, WrittenCell, read_single, read_upper_bound, tidy
from .levels import read_chain_gains, read_field, read_gain, read_power, read_tolerance
from .numbers import (
    CellError,
    DecimalMark,
    is_blank,
    json_number,
    normalise,
    quoted,
)
from .quantities import DISTANCE, QUANTITIES

_BAND = re.compile(r"(?:from )?(.*?[^e]) ?(?:-+|~|\.{2,3}|to|bis|à|至) ?([\d.,].*)", re.I)
_CHANNEL_NUMBER = re.compile(r" ?\(ch(?:annel)?\.? ?\d+\)$|^ch(?:annel)?\.? ?\d+(?: ?[:/] ?| ?(?=\())", re.I)
_PER_CONDITION = re.compile(r'\s*("(?:[^"\\]|\\.)*"\s*|[^:;"\n]+):([^;\n]*)(?:[;\n]|$)')
_YES = "yes|y|true|1|on|x|✓|✔|√|included|applied|considered|used|enabled|ja|oui|sí|是|correlated"
_NO = "no|n|false|0|off|none|not included|not applied|not considered|disabled|nein|non|否|uncorrelated"
_ANSWERS = dict.fromkeys(_YES.split("|"), True) | dict.fromkeys(_NO.split("|"), False)


def read_cell(quantity: str, text: str, unit: str | None = None, *, decimal_mark: DecimalMark | None = None) -> Keys:
    """The keys of a mode that `text` gives. `unit` is the column's: a unit in the cell wins, and none is an error."""
    if is_blank(text):
        return {}
    cell = WrittenCell(QUANTITIES[quantity], text, unit, decimal_mark)
    if cell.quantity.is_text:
        return dict.fromkeys(cell.quantity.stored_units, text.strip())
    if cell.quantity.kind == "yes-no":
        return _yes_or_no(cell, tidy(cell, text))
    if quantity.startswith("measured_") and ":" in text:
        return _per_condition(cell, text)
    if quantity == "chain_gains":
        return read_chain_gains(cell, normalise(text))
    return _READERS.get(quantity, read_single)(cell, tidy(cell, text))


def read_distance_mm(text: str, unit: str | None = "mm", *, decimal_mark: DecimalMark | None = None) -> float:
    if is_blank(text):
        raise CellError(f"Enter a distance, such as {DISTANCE.example}.")
    cell = WrittenCell(DISTANCE, text, unit, decimal_mark)
    return json_number(cell.amount(tidy(cell, text).lstrip("≥>= "))[1])


def _frequency(cell: WrittenCell, text: str) -> Keys:
    if _CHANNEL_NUMBER.search(text):
        text = _CHANNEL_NUMBER.sub("", text).strip("()")
    if re.search(r"[/;&]|, |\d{4},\d{4}", text):
        raise cell.refuse("lists several frequencies", "Write one band as low–high, or give each its own row.")
    band = _BAND.fullmatch(text)
    if not band:
        return read_single(cell, text)
    shared_unit = cell.split(band[2])[1] or cell.split(band[1])[1]
    return {"frequency_mhz": [json_number(cell.amount(edge, shared_unit)[1]) for edge in band.groups()]}


def yes_or_no(text: str) -> bool | None:
    return _ANSWERS.get(text.strip().casefold())


def _yes_or_no(cell: WrittenCell, text: str) -> Keys:
    if yes_or_no(text) is None:
        raise cell.refuse()
    return dict.fromkeys(cell.quantity.stored_units, yes_or_no(text))


def _scan_angle(cell: WrittenCell, text: str) -> Keys:
    """A scan of ±60° covers 120°."""
    unit, angle = cell.amount(text.removeprefix("±"))
    return {unit.key: json_number(2 * angle if text.startswith("±") else angle)}


def _duty_cycle(cell: WrittenCell, text: str) -> Keys:
    slots = re.fullmatch(r"([1-9]\d?) ?[/:] ?([1-9]\d{0,3}(?:[.,]\d{1,2})?)", text)
    if not slots:
        return read_upper_bound(cell, text)
    return {"duty_cycle_percent": json_number(100 * Decimal(slots[1]) / Decimal(slots[2].replace(",", ".")))}


def _per_condition(cell: WrittenCell, text: str) -> Keys:
    values: dict[str, float] = {}
    position, text = 0, text.strip()
    while position < len(text):
        match = _PER_CONDITION.match(text, position)
        if not match:
            raise cell.refuse()
        name = match[1].strip()
        try:
            name = json.loads(name) if name.startswith('"') else name
        except ValueError:
            raise cell.refuse() from None
        if name in values:
            raise cell.refuse(f"names {quoted(name)} twice", "Give each condition one value.")
        values[name] = json_number(cell.amount(tidy(cell, match[2]))[1])
        position = match.end()
    return dict.fromkeys(cell.quantity.stored_units, values)


_READERS: dict[str, Callable[[WrittenCell, str], Keys]] = {
    "frequency": _frequency,
    "conducted": read_power,
    "eirp": read_power,
    "erp": read_power,
    "field": read_field,
    "tolerance": read_tolerance,
    "gain": read_gain,
    "eirp_density": read_upper_bound,
    "scan_angle": _scan_angle,
    "duty_cycle": _duty_cycle,
}
