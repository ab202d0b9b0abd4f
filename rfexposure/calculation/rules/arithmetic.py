"""Comparisons and conversions in which float noise never decides."""

import math
from functools import lru_cache

from rfexposure.calculation.output import display

NOISE = 1e-9
WITH_NOISE = 1 + NOISE
DIPOLE_DB = 2.15
ERP_PER_EIRP = math.pow(10, -DIPOLE_DB / 10)
_LIGHT_MM_MHZ = 299_792.458


def at_most(value: float, limit: float) -> bool:
    return value <= limit * WITH_NOISE


def round_half_up(value: float, decimals: int = 0) -> float:
    scale: int = 10**decimals
    return math.floor(value * scale + 0.5 + NOISE) / scale


def from_db(decibels: float) -> float:
    return math.pow(10, decibels / 10)


def to_db(factor: float) -> float:
    return 10 * math.log10(factor)


def wavelength_mm(frequency_mhz: float) -> float:
    return _LIGHT_MM_MHZ / frequency_mhz


def reactive_field_mm(frequency_mhz: float) -> float:
    """λ/2π."""
    return wavelength_mm(frequency_mhz) / math.tau


@lru_cache(maxsize=256)
def figure(value: float) -> str:
    """A number in a worked step, with digits enough to reproduce the result on a calculator."""
    if 0.001 <= value < 99_999:
        return f"{value:.5g}"
    return display.number(value, 5) if value >= 0 else f"({display.number(value, 5)})"
