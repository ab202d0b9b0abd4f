"""Decibels, and how much a written figure may have been rounded."""

import math
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from rfexposure.equipment.cells.numbers import json_number, normalise

# Figures rounded to 0.1 dB can differ by this much and still be the same figure.
ROUNDING_DB = 0.051
# “2 W” could be 1.5 W rounded. Beside a figure of another name, it is more likely just what it says.
MOST_ROUNDING_DB = 0.25
ERP_BELOW_EIRP_DB = 2.15
# dBµV/m at 1 m less dBm of EIRP. Labs round it to 104.8 or 104.7.
_FIELD_ABOVE_EIRP_DB = 104.77


def decibels(key: str, value: Any) -> float:
    """The level of a power or a gain, with an ERP counted as the EIRP that it stands for."""
    level = value if "_db" in key else 10 * math.log10(max(value, 1e-300))
    return float(level + (ERP_BELOW_EIRP_DB if key.startswith("erp") else 0))


def total_db(levels_db: Iterable[float]) -> float:
    """The level of powers that add."""
    levels = list(levels_db)
    highest = max(levels)
    return highest + 10 * math.log10(math.fsum(10 ** ((level - highest) / 10) for level in levels))


def field_as_eirp_dbm(mode: Mapping[str, Any]) -> float:
    return float(mode["field_dbuv_m"] + 20 * math.log10(mode["field_distance_m"]) - _FIELD_ABOVE_EIRP_DB)


def tidy_number(value: float) -> float:
    """Without the float noise that arithmetic leaves."""
    return json_number(Decimal(f"{value:.10g}"))


def _first_number(text: str) -> Decimal | None:
    written = re.search(r"\d+(?:[.,]\d+)?(?:e[+-]?\d{1,3})?", normalise(text), re.I)
    return Decimal(written[0].replace(",", ".")) if written else None


def half_step(text: str) -> float:
    """How far the first number in the text may lie from what it was rounded from."""
    number = _first_number(text)
    return 0.0 if number is None else float(Decimal(5).scaleb(int(number.as_tuple().exponent) - 1))


def rounding_db(text: str) -> float:
    """The same for a linear figure, in dB."""
    number = float(_first_number(text) or 0)
    return -10 * math.log10(1 - half_step(text) / number) if 0 < number < math.inf else 0.0
