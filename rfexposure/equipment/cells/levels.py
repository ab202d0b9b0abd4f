"""Powers, field strengths and gains, with their tolerances and their second units."""

import re
from dataclasses import replace
from decimal import Decimal

from .amounts import AMOUNT, UPPER_BOUND, Keys, WrittenCell, read_single, read_upper_bound, tidy
from .numbers import (
    AmbiguousNumberError,
    json_number,
    quoted,
    read_number,
)
from .quantities import QUANTITIES, unit_spelling

_SAME_LEVEL_DB = Decimal("0.1")
_POWER_RANGE = re.compile(r"(.+?) ?(?:~|to) ?(.+)", re.I)
_IN_TWO_UNITS = re.compile(r"([^(/=]+?) ?(?:\( ?([^)±]+?) ?\)|[/=] ?([^(±]+))")
_TIMES = re.compile(r"([1-9]\d?) ?[x×*] ?(.+)|(.+[a-z]) ?[x×*] ?([1-9]\d?)", re.I)
_WITH_TOLERANCE = re.compile(r"(\D*+\d.*?)(?<![eE]) ?[(\[]?((?:±|\+|-(?=[^/]*/ ?\+)).*)")


def _upper_tolerance(cell: WrittenCell, text: str) -> tuple[str, str]:
    """The digits and the unit of the upward part of ±1, +1/-2 or -2/+1."""
    bare = re.sub(r"[()\[\]]", " ", text).strip().removeprefix("±")
    amounts = [cell.split(part) for part in re.split(r"/(?= ?[-+\d])", bare)]
    if len(amounts) == 1:
        return amounts[0]
    upward = [amount for amount in amounts if not amount[0].startswith("-")]
    if len(amounts) > 2 or len(upward) != 1:
        raise cell.refuse("has a tolerance that cannot be read", "Write it like ±1 or +1/-2.")
    return upward[0][0], amounts[0][1] or amounts[1][1]


def read_tolerance(cell: WrittenCell, text: str) -> Keys:
    digits, unit = _upper_tolerance(cell, text)
    # A step of power in dBm is a step in dB, and labs write both.
    return read_single(replace(cell, quantity=QUANTITIES["tolerance"]), digits, "dB" if unit.lower() == "dbm" else unit)


def read_power(cell: WrittenCell, text: str) -> Keys:
    text = UPPER_BOUND.sub("", text)
    if span := _POWER_RANGE.fullmatch(text):
        shared_unit = cell.split(span[2])[1] or cell.split(span[1])[1]
        (low_unit, low), (high_unit, high) = (cell.amount(edge, shared_unit) for edge in span.groups())
        if low_unit.key != high_unit.key or low > high:
            raise cell.refuse("is not a range from low to high", "Write the highest power.")
        return {high_unit.key: json_number(high)}
    if both := _in_two_units(cell, text):
        return _agreeing_powers(cell, *both)
    if times := _TIMES.fullmatch(text):
        return _multiplied(read_power(cell, times[2] or times[3]), int(times[1] or times[4]))
    match = _WITH_TOLERANCE.fullmatch(text)
    return _with_tolerance(cell, *match.groups()) if match else read_single(cell, text)


def _with_tolerance(cell: WrittenCell, power: str, tolerance: str) -> Keys:
    digits, tolerance_unit = _upper_tolerance(cell, tolerance)
    spelling = unit_spelling(tolerance_unit)
    unit, value = cell.amount(power, "" if spelling in ("db", "%") else tolerance_unit)
    as_tolerance = replace(cell, quantity=QUANTITIES["tolerance"])
    is_in_watts = unit.key.endswith("_mw")
    if (spelling or unit.name.lower()).startswith("db"):
        keys = read_single(as_tolerance, digits, "dB")
    elif is_in_watts and spelling == "%":
        keys = read_single(as_tolerance, digits, "%")
    elif is_in_watts and spelling and value > 0:
        keys = read_single(as_tolerance, f"{100 * cell.amount(digits, tolerance_unit)[1] / value:.9e}", "%")
    else:
        raise cell.refuse("has a tolerance that is not in dB", "Write it like 250 mW ± 1 dB, or 25 W ± 20 %.")
    return {unit.key: json_number(value)} | keys


def _multiplied(keys: Keys, count: int) -> Keys:
    """The total of “2 × 40 W”."""
    key, each = next(iter(keys.items()))
    total = Decimal(str(each)) * count if key.endswith("_mw") else Decimal(str(each)) + 10 * Decimal(count).log10()
    return keys | {key: json_number(total)}


def _in_two_units(cell: WrittenCell, text: str) -> tuple[str, str] | None:
    """The two amounts of “4 dBm (2.5 mW)” or “2.51 (4 dBi)”."""
    match = _IN_TWO_UNITS.fullmatch(text)
    if not match or not AMOUNT.fullmatch(match[1]):
        return None
    second = AMOUNT.fullmatch(match[2] or match[3])
    if not second or second[1].startswith("+"):
        return None
    is_a_plain_gain = match[2] and not second[2] and match[1].lower().endswith(("dbi", "dbd"))
    return (match[1], second[0]) if is_a_plain_gain or cell.quantity.find_unit(second[2] or "") else None


def _rounding_db(cell: WrittenCell, text: str) -> Decimal:
    """How far a linear figure may lie from what it was rounded from: 1 mW stands for up to 1.5."""
    digits = read_number(cell.split(text)[0], cell.decimal_mark)
    half_step = Decimal(5).scaleb(int(digits.as_tuple().exponent) - 1)
    return _SAME_LEVEL_DB + 10 * (1 + half_step / digits).log10()


def _agreeing_powers(cell: WrittenCell, *texts: str) -> Keys:
    """The decibels, if the watts are the same power."""
    text_in_decibels, text_in_watts = sorted(texts, key=lambda text: cell.amount(text)[0].key)
    (in_decibels, dbm), (in_watts, mw) = cell.amount(text_in_decibels), cell.amount(text_in_watts)
    is_one_of_each = in_decibels.key != in_watts.key and in_watts.key.endswith("_mw") and mw > 0
    if not is_one_of_each or abs(10 * mw.log10() - dbm) > _rounding_db(cell, text_in_watts):
        raise cell.refuse("gives two different powers", "Write the highest power alone.")
    return {in_decibels.key: json_number(dbm)}


def _agreeing_gains(cell: WrittenCell, *texts: str) -> Keys:
    """The figure in dBi, if the other is the same gain. One with no unit beside it is the plain number."""
    shared_unit = "numeric" if any("db" in text.lower() for text in texts) else ""
    gains = {unit.name: (dbi, text) for text in texts for unit, dbi in [cell.amount(text, shared_unit)]}
    if len(gains) == 1:
        raise cell.refuse("lists several gains", "Write the highest, or enter them as chain gains.")
    slack_db = _rounding_db(cell, gains["numeric"][1]) if "numeric" in gains else _SAME_LEVEL_DB
    first, second = (gains[name][0] for name in cell.quantity.unit_names if name in gains)
    if abs(first - second) > slack_db:
        raise cell.refuse("gives two different gains", "Write the highest gain alone.")
    return {"gain_dbi": json_number(first)}


def read_field(cell: WrittenCell, text: str) -> Keys:
    at_distance = re.fullmatch(r"(.+?) ?\(?(?:@|\bat\b) ?(.+?)\)?", text, re.I)
    if not at_distance:
        return read_power(cell, text)
    distance = replace(cell, quantity=QUANTITIES["field_distance"], column_unit=None)
    return read_power(cell, at_distance[1]) | read_single(distance, at_distance[2])


def read_gain(cell: WrittenCell, text: str) -> Keys:
    if both := _in_two_units(cell, text):
        return _agreeing_gains(cell, *both)
    if re.search(r"\d\D*[;/]\D*\d", text):
        raise cell.refuse("lists several gains", "Write the highest, or enter them as chain gains.")
    return read_upper_bound(cell, text)


def read_chain_gains(cell: WrittenCell, text: str) -> Keys:
    parts = re.split(r"[;/|]|, ", text)
    if len(parts) == 1 and "," in text and cell.decimal_mark != ",":
        if "." not in text and text.count(",") == 1:
            raise AmbiguousNumberError(f"{quoted(text)} could be one gain or two. Put semicolons between gains.")
        parts = text.split(",")
    parts = [tidy(cell, part) for part in parts]
    shared_unit = cell.split(parts[-1])[1]
    return {"chain_gains_dbi": [json_number(cell.amount(part, shared_unit)[1]) for part in parts]}
