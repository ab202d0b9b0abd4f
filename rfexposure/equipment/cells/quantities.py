"""The quantities that a cell can hold, with the units that each accepts."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import Literal

from .numbers import CellError, normalise

POWERS = ("conducted", "eirp", "erp", "field")

_DIPOLE_GAIN_DBI = "2.15"
_AMPERES_PER_METRE_PER_MICROTESLA = 1 / (0.4 * math.pi)
_SPELLINGS = {
    "percent": "%",
    "pct": "%",
    "ratio": "fraction",
    "0-1": "fraction",
    "linear": "numeric",
    "lin": "numeric",
    "num": "numeric",
    "numerical": "numeric",
    "watt": "w",
    "watts": "w",
    "milliwatt": "mw",
    "milliwatts": "mw",
    "dbmw": "dbm",
    "megahertz": "mhz",
    "inch": "in",
    "inches": "in",
    "meter": "m",
    "meters": "m",
    "metre": "m",
    "metres": "m",
    "arms": "a",
    "marms": "ma",
    "kilowatts": "kw",
    "centimeters": "cm",
    "centimetres": "cm",
    "feet": "ft",
    "deg": "°",
    "degree": "°",
    "degrees": "°",
    "usec": "us",
    "nsec": "ns",
    "msec": "ms",
    "pps": "hz",
    "dbm/1mhz": "dbm/mhz",
}
_ALWAYS_BELOW_THOUSAND = ("dB", "GHz", "%", "fraction", "W/kg", "mW/g", "°")


@dataclass(frozen=True)
class Unit:
    name: str
    key: str
    convert: Callable[[Decimal], Decimal]

    @property
    def may_reach_thousand(self) -> bool:
        return not self.name.startswith(_ALWAYS_BELOW_THOUSAND)


@dataclass(frozen=True)
class Quantity:
    label: str
    example: str
    stored_units: dict[str, str]
    """Each key of a mode that holds this quantity, with the unit that it is stored in."""
    units: tuple[Unit, ...] = ()
    kind: Literal["figure", "yes-no", "text"] = "figure"

    @property
    def is_text(self) -> bool:
        return self.kind == "text"

    @property
    def unit_names(self) -> tuple[str, ...]:
        return tuple(unit.name for unit in self.units if unit.name)

    def heading(self, unit: str) -> str:
        return f"{self.label} ({unit})" if unit else self.label

    def find_unit(self, text: str) -> Unit | None:
        spelling = unit_spelling(text)
        return next((unit for unit in self.units if unit_spelling(unit.name) == spelling), None)


@lru_cache(maxsize=1024)
def unit_spelling(text: str) -> str:
    """Letter case is dropped: nobody declares megawatts or millihertz, so MW is mW in a file typed in capitals."""
    spelling = re.sub(r"[ ()\[\]^]", "", normalise(text).casefold()).replace("μ", "u").removesuffix(".")
    return _SPELLINGS.get(spelling, spelling)


def _scaled(key: str, factors: dict[str, float]) -> tuple[Unit, ...]:
    return tuple(Unit(name, key, Decimal(str(factor)).__mul__) for name, factor in factors.items())


def _shifted(key: str, offsets_db: dict[str, str]) -> tuple[Unit, ...]:
    return tuple(Unit(name, key, Decimal(offset).__add__) for name, offset in offsets_db.items())


def _to_decibels(name: str, key: str, per_decade: int, offset_db: int = 0) -> Unit:
    def convert(value: Decimal) -> Decimal:
        if value <= 0:
            raise CellError(f"A value in “{name}” must be above zero. Check the unit: decibels may be meant.")
        return per_decade * value.log10() + offset_db

    return Unit(name, key, convert)


def _from_micro_decibels(name: str, key: str) -> Unit:
    return Unit(name, key, lambda value: Decimal(10) ** ((value.min(9999) - 120) / 20))


def _linear(label: str, example: str, key: str, factors: dict[str, float], *others: Unit) -> Quantity:
    stored = next(name for name, factor in factors.items() if factor == 1)
    return Quantity(label, example, {key: stored}, (*_scaled(key, factors), *others))


def _power(label: str, stem: str) -> Quantity:
    dbm, mw = f"{stem}_dbm", f"{stem}_mw"
    milliwatts = {"mW": 1, "W": 1000, "kW": 1_000_000, "µW": 0.001, "nW": 1e-6}
    units = (*_shifted(dbm, {"dBm": "0", "dBW": "30"}), *_scaled(mw, milliwatts))
    return Quantity(label, "8 dBm, 8±1 dBm or 250 mW", {dbm: "dBm", mw: "mW"}, units)


def _gain(label: str, example: str, key: str) -> Quantity:
    units = (*_shifted(key, {"dBi": "0", "dBd": _DIPOLE_GAIN_DBI}), _to_decibels("numeric", key, 10))
    return Quantity(label, example, {key: "dBi"}, units)


def _power_reading(label: str, example: str, key: str) -> Quantity:
    linear = (_to_decibels("mW", key, 10), _to_decibels("W", key, 10, 30))
    return Quantity(label, example, {key: "dBm"}, (*_shifted(key, {"dBm": "0", "dBW": "30"}), *linear))


def _yes_or_no(label: str, key: str) -> Quantity:
    return Quantity(label, "yes or no", {key: ""}, kind="yes-no")


def _text(label: str, example: str, key: str) -> Quantity:
    return Quantity(label, example, {key: ""}, kind="text")


def _percent_more_as_db(percent: Decimal) -> Decimal:
    if percent < 0:
        raise CellError("A tolerance is how far the power may rise, so it cannot be negative.")
    return 10 * (1 + percent / 100).log10()


_MILLIMETRES = {"mm": 1, "cm": 10, "m": 1000, "in": 25.4, "ft": 304.8}
DISTANCE = _linear("Distance", "5 mm or 20 cm", "distance_mm", _MILLIMETRES)
QUANTITIES: dict[str, Quantity] = {
    "frequency": _linear(
        "Frequency", "2440 MHz or 2402–2480 MHz", "frequency_mhz", {"MHz": 1, "GHz": 1000, "kHz": 0.001, "Hz": 1e-6}
    ),
    "conducted": _power("Conducted power", "conducted"),
    "eirp": _power("EIRP", "eirp"),
    "erp": _power("ERP", "erp"),
    "field": Quantity(
        "Field strength",
        "94 dBµV/m or 94 dBµV/m at 3 m",
        {"field_dbuv_m": "dBµV/m"},
        (
            *_shifted("field_dbuv_m", {"dBµV/m": "0"}),
            _to_decibels("µV/m", "field_dbuv_m", 20),
            _to_decibels("mV/m", "field_dbuv_m", 20, 60),
            _to_decibels("V/m", "field_dbuv_m", 20, 120),
        ),
    ),
    "field_distance": _linear("Field strength distance", "3 m", "field_distance_m", {"m": 1, "cm": 0.01, "mm": 0.001}),
    "tolerance": _linear(
        "Tolerance",
        "1 dB, ±1 dB, +1/-2 dB or 20 %",
        "tolerance_db",
        {"dB": 1},
        Unit("%", "tolerance_db", _percent_more_as_db),
    ),
    "gain": _gain("Antenna gain", "2 dBi or 3 dBd", "gain_dbi"),
    "chain_gains": _gain("Chain gains", "2; 3.5 dBi", "chain_gains_dbi"),
    "correlated": _yes_or_no("Chains correlated", "correlated"),
    "cable_loss": _linear("Cable loss", "0.8 dB", "cable_loss_db", {"dB": 1}),
    "duty_cycle": _linear("Duty cycle", "12.5 % or 1/8", "duty_cycle_percent", {"%": 1, "fraction": 100}),
    "duty_basis": _text("What sets the duty cycle", "TDMA, 1 slot of 8", "duty_basis"),
    "measured": _power_reading("Measured power", "7.6 dBm", "measured_dbm"),
    "source": _text("Source of the figures", "a reference's number", "source"),
    "ground_reflection": _yes_or_no("Ground reflection", "ground_reflection"),
    "antenna_size": _linear("Antenna size", "30 mm", "antenna_size_mm", _MILLIMETRES),
    "measured_e": _linear(
        "Measured E-field",
        "12 V/m or Head: 12; Body: 9",
        "measured_e_v_m",
        {"V/m": 1, "mV/m": 0.001, "kV/m": 1000},
        _from_micro_decibels("dBµV/m", "measured_e_v_m"),
    ),
    "measured_h": _linear(
        "Measured H-field",
        "0.4 A/m or Head: 0.4; Body: 0.2",
        "measured_h_a_m",
        {"A/m": 1, "mA/m": 0.001, "µT": _AMPERES_PER_METRE_PER_MICROTESLA},
        _from_micro_decibels("dBµA/m", "measured_h_a_m"),
    ),
    "measured_pd": _linear(
        "Measured power density", "4 W/m² or Head: 4; Body: 2", "measured_pd_w_m2", {"W/m²": 1, "mW/cm²": 10}
    ),
    "measured_sar": _linear(
        "Measured SAR", "0.8 W/kg or Head: 0.8; Body: 1.1", "measured_sar_w_kg", {"W/kg": 1, "mW/g": 1}
    ),
    "measured_sar_10g": _linear(
        "Measured SAR, 10 g", "1.9 W/kg or Wrist: 1.9", "measured_sar_10g_w_kg", {"W/kg": 1, "mW/g": 1}
    ),
    "sar_test": _power_reading("Power during the SAR test", "22.6 dBm", "sar_test_dbm"),
    "measured_distance": _linear(
        "Measurement distance", "10 mm or Head: 0; Body: 10", "measured_distance_mm", _MILLIMETRES
    ),
    "measurement_position": _text("Measurement position", "Back, facing the phantom", "measurement_position"),
    "measurement_source": _text("Measurement's report", "a reference's number", "measurement_source"),
    "coil_turns": _linear("Coil turns", "10", "coil_turns", {"": 1}),
    "coil_current": _linear("Coil current", "1.2 A", "coil_current_a", {"A": 1, "mA": 0.001}),
    "coil_size": _linear("Coil size", "45 mm", "coil_size_mm", _MILLIMETRES),
    "aperture_diameter": _linear("Dish diameter", "1.2 m", "aperture_diameter_mm", _MILLIMETRES),
    "aperture_efficiency": _linear("Dish efficiency", "65 %", "aperture_efficiency_percent", {"%": 1, "fraction": 100}),
    "feed_diameter": _linear("Feed diameter", "7 cm", "feed_diameter_mm", _MILLIMETRES),
    "pulse_width": _linear("Pulse width", "0.8 µs", "pulse_width_us", {"µs": 1, "ns": 0.001, "ms": 1000, "s": 1e6}),
    "pulse_repetition": _linear(
        "Pulse repetition rate", "2100 Hz", "pulse_repetition_hz", {"Hz": 1, "kHz": 1000, "MHz": 1e6}
    ),
    "beamwidth": _linear("Beamwidth", "1.8°", "beamwidth_deg", {"°": 1}),
    "scan_angle": _linear("Scan angle", "360°", "scan_angle_deg", {"°": 1}),
    "scan_interlock": _yes_or_no("Transmitter stops with the scan", "scan_interlock"),
    "eirp_density": Quantity(
        "EIRP density",
        "-41.3 dBm/MHz",
        {"eirp_dbm_mhz": "dBm/MHz"},
        (*_shifted("eirp_dbm_mhz", {"dBm/MHz": "0"}), _to_decibels("mW/MHz", "eirp_dbm_mhz", 10)),
    ),
    "bandwidth": _linear("Bandwidth", "499.2 MHz", "bandwidth_mhz", {"MHz": 1, "GHz": 1000, "kHz": 0.001}),
    "sheet_difference": _text("Difference from the client's table", "set by an import", "sheet_difference"),
}
