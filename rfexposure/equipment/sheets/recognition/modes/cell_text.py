"""What a table's cell may hold that the editing grid's does not: footnote marks, words, a band's name."""

import re
from functools import lru_cache

from rfexposure.equipment.cells import QUANTITIES, CellError, DecimalMark, is_blank, read_cell
from rfexposure.equipment.cells.amounts import Keys
from rfexposure.equipment.cells.bands import frequencies_among_words, uplink_mhz
from rfexposure.equipment.cells.numbers import normalise, quoted
from rfexposure.equipment.sheets.export.settings import unprotect
from rfexposure.equipment.sheets.recognition.column import Column
from rfexposure.equipment.sheets.recognition.meanings import MEANINGS, MEASUREMENTS, SAR
from rfexposure.equipment.sheets.table import Row, one_line, without_marks

ANTENNA_NAME = re.compile(
    r"\b(?:(?:ant(?:enna)?|chain|port|path|core|branch|tx|rf)[ ._#-]*(?:\d{1,2}|[a-d])|main|aux|primary|secondary)\b",
    re.I,
)
_CHAINS = re.compile(
    r"\b([1-9]\d?) ?(?:tx\b(?! ?slots?)|t\d{1,2}r\b|[x×] ?[1-8]\b(?![.,]\d| ?(?:[mk]?w|db|mhz)))", re.I
)
_HARMLESS_WORDS = re.compile(
    r"(?<![ ,(])(?:[ ,(]+(?:typ|typical|nom|nominal|max|maximum|peak|rms|declared|rated|approx|worst|case|"
    r"pcb|pifa|chip|dipole|monopole|whip|patch|ceramic|fpc|omni|panel|yagi|internal|integral|external|antenna)\b\.?\)?)+$",
    re.I,
)
_MASS = re.compile(r" ?\(?\b(10?) ?-?g\b\)?")
_PLAIN_COUNT = re.compile(r"(?:up to |max\.? |[x×] ?)?([1-9]\d{0,2})(?:\.0*)? ?(?:[x×]|cc?|carriers?|chains?)?", re.I)
# As a factor on the power density, or on the field. A bare 1 is left to mean yes, which is the safer.
_REFLECTION_FACTORS = {"2.56": "yes", "2,56": "yes", "1.6": "yes", "1.0": "no", "1.00": "no"}


def count_of_chains(text: str) -> int | None:
    """The 2 of “2TX”, “2T2R” or “2×2 MIMO”."""
    if counts := _CHAINS.findall(text):
        return max(map(int, counts))
    return 1 if re.search(r"\bsiso\b", text, re.I) and "mimo" not in text.lower() else None


def read_sheet_cell(row: Row, column: Column, decimal_mark: DecimalMark | None, names: str, *, is_export: bool) -> Keys:
    """Raises `CellError` as `read_cell` does."""
    cell, meaning = row[column.index], str(column.meaning)
    quantity = MEANINGS[meaning].quantity
    if cell.fault:
        raise CellError(cell.fault)
    if is_blank(cell.text):
        return {}
    if QUANTITIES[quantity].is_text:
        is_quoted = is_export and cell.text.startswith('"')
        text = unprotect(cell.text) if is_quoted else one_line(cell.text)
        return dict.fromkeys(QUANTITIES[quantity].stored_units, text)
    if cell.continues and quantity != "frequency":
        raise CellError(f"{quoted(cell.text)} is merged across columns. Give each its own value.")
    mark: DecimalMark | None = "." if cell.is_number else decimal_mark
    if is_export:
        return read_cell(quantity, cell.text, column.unit, decimal_mark=mark)
    text, marks = without_marks(cell.text)
    if text == "10" and marks and marks[-1].startswith("^") and not (column.unit or "dB").startswith("dB"):
        raise CellError(f"{quoted(cell.text)} cannot be read: the raised figure could be an exponent. Write it out.")
    if quantity == "frequency":
        return _frequency(text, column, mark, names)
    if quantity in ("conducted", "eirp", "erp", "measured"):
        text = _highest_of_channels(as_range(text, column), row)
    keys = dict(_figure(meaning, text, column.unit, mark))
    if quantity == "field" and keys:
        keys |= read_cell("field_distance", column.at_distance) | keys
    if meaning in MEASUREMENTS and keys:
        keys |= read_cell("measured_distance", column.words.at_separation)
    return keys


def as_range(text: str, column: Column) -> str:
    """Under “Range” or “Min./max.”, 17-19 and 17/19 are the lowest and the highest power."""
    is_a_range = column.words.has("range") or (column.words.has("min") and column.words.has("max"))
    return re.sub(r"^(-?[\d.]+) ?[-–/] ?(?=-?[\d.]+(?: ?[a-zA-Z]+)?$)", r"\1~", text) if is_a_range else text


def _highest_of_channels(text: str, row: Row) -> str:
    """Of “17/18/17” beside “2412/2437/2462”. With no such list beside it, these could be chains that add."""
    powers = re.split(r" ?[/;] ?|, ", text.strip())
    if len(powers) < 2 or not all(re.fullmatch(r"-?\d+(?:\.\d+)?", power) for power in powers):
        return text
    channels = rf"\d{{3,}}(?:\.\d+)?(?: ?[/;,] ?\d{{3,}}(?:\.\d+)?){{{len(powers) - 1}}}(?: ?MHz)?"
    return (
        max(powers, key=float)
        if any(other != text.strip() and re.fullmatch(channels, other) for other in row.texts)
        else text
    )


@lru_cache(maxsize=65_536)
def _figure(meaning: str, text: str, unit: str | None, decimal_mark: DecimalMark | None) -> Keys:
    quantity = MEANINGS[meaning].quantity
    if meaning in ("chain_count", "carrier_count"):
        return {"count": _count(text.strip())}
    if meaning in (*SAR, "sar_mass") and ":" not in text and (mass := _MASS.search(text)):
        if meaning == "sar_mass":
            return {"mass_g": int(mass[1])}
        quantity, text = "measured_sar_10g" if mass[1] == "10" else "measured_sar", _MASS.sub("", text)
    if meaning == "ground_reflection":
        text = _REFLECTION_FACTORS.get(text.strip(), text)
    if meaning == "cable_loss":
        text = normalise(text).removeprefix("-")
    if meaning == "array_gain" and text.strip().lower() in ("no", "none", "off"):
        return {}
    if QUANTITIES[quantity].kind == "figure" and ":" not in text and len(text) < 100:
        text = _HARMLESS_WORDS.sub("", text)
    keys = read_cell(quantity, text, unit, decimal_mark=decimal_mark)
    # Exhibits write 0 where a dish has no subreflector.
    return {} if keys == {"feed_diameter_mm": 0} else keys


def _count(text: str) -> int:
    plain = _PLAIN_COUNT.fullmatch(text)
    count = int(plain[1]) if plain else count_of_chains(text)
    if count is None:
        raise CellError(f"{quoted(text)} is not a count. Write the most that transmit at once, such as 2.")
    return count


def _frequency(text: str, column: Column, decimal_mark: DecimalMark | None, names: str) -> Keys:
    is_a_bands_number = column.words.has("band") and text.strip().isdigit()
    if is_a_bands_number and (band := uplink_mhz(text, f"{column.heading} {names}")):
        return {"frequency_mhz": list(band)}
    try:
        return dict(_figure("frequency", text, column.unit, decimal_mark))
    except CellError:
        bands = frequencies_among_words(text[:400]) if len(text) <= 400 else []
        could_be_a_name = not re.search(r"\d ?[kmg]?hz|\d{3} ?[-–~]", text, re.I)
        if could_be_a_name and (band := uplink_mhz(text, f"{column.heading} {names}")):
            return {"frequency_mhz": list(band)}
        if len(bands) == 1:
            return read_cell("frequency", bands[0], column.unit, decimal_mark=decimal_mark)
        raise
