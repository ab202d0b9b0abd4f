"""Which keys of a mode go together, and which exclude each other."""

from collections.abc import Iterator, Mapping, Set
from functools import lru_cache
from typing import Any

from rfexposure.calculation.input.fields import MEASURED_KEYS, MODE_FIELDS
from rfexposure.calculation.input.problems import Problem
from rfexposure.calculation.output import display

_CONDUCTED = ("conducted_dbm", "conducted_mw")
_RADIATED = ("eirp_dbm", "eirp_mw", "erp_dbm", "erp_mw", "field_dbuv_m", "eirp_dbm_mhz")
_POWERS = _CONDUCTED + _RADIATED
_GAINS = ("gain_dbi", "chain_gains_dbi")
_SLACK = 1 + 1e-9

_Rules = tuple[tuple[tuple[str, ...], str], ...]
_ALTERNATIVES: _Rules = (
    (_CONDUCTED, "Give conducted power once, in dBm or in mW."),
    (_RADIATED, "Give one radiated figure only: EIRP, ERP or field strength."),
    (_GAINS, "Give either one antenna gain or the gain of each chain."),
    (("pulse_width_us", "duty_cycle_percent"), "The pulses set the duty cycle: give either them or it."),
)
_COMPANIONS: _Rules = (
    (("field_dbuv_m", "field_distance_m"), "A field strength and the distance at which it was measured go together."),
    (("coil_turns", "coil_current_a", "coil_size_mm"), "A coil needs its turns, its current and its size."),
    (("pulse_width_us", "pulse_repetition_hz"), "A pulse width and its repetition rate go together."),
    (("beamwidth_deg", "scan_angle_deg"), "A beamwidth and a scan angle go together."),
)
# A key, and the keys of which it needs one. The fault is shown at the first of those.
_NEEDS = (
    ("chain_gains_dbi", ("correlated",), "Say whether the chains' signals are correlated."),
    ("aperture_diameter_mm", _POWERS, "A dish needs a power."),
    ("aperture_diameter_mm", (*_GAINS, "aperture_efficiency_percent"), "A dish needs its gain or its efficiency."),
    ("aperture_efficiency_percent", ("aperture_diameter_mm",), "An efficiency needs the dish's diameter."),
    ("feed_diameter_mm", ("aperture_diameter_mm",), "A feed needs the dish's diameter."),
    ("beamwidth_deg", ("antenna_size_mm", "aperture_diameter_mm"), "A scan needs the antenna's size or diameter."),
    ("bandwidth_mhz", ("eirp_dbm_mhz",), "A bandwidth is used only with an EIRP density, in dBm/MHz."),
)


def combination_problems(typed: Mapping[str, Any], valid: Mapping[str, Any], path: str) -> Iterator[Problem]:
    """`valid` holds those of the `typed` values that are right by themselves."""
    given = frozenset([key for key, value in typed.items() if value not in (None, "", {})])
    if given.isdisjoint(_POWERS + MEASURED_KEYS):
        yield Problem(path, "Give a power (conducted, EIRP, ERP or field strength) or a measured result.")
    for key, message in (*_faults_of_keys(given), *_conflicting_values(given, valid)):
        yield Problem(f"{path}.{key}", message)


@lru_cache(maxsize=64)
def _faults_of_keys(given: frozenset[str]) -> tuple[tuple[str, str], ...]:
    return tuple(_missing_or_doubled(given))


def _missing_or_doubled(given: Set[str]) -> Iterator[tuple[str, str]]:
    for keys, message in _ALTERNATIVES:
        yield from ((key, message) for key in [key for key in keys if key in given][1:])
    for keys, message in _COMPANIONS:
        if not given.isdisjoint(keys):
            yield from ((key, message) for key in keys if key not in given)
    for key, needed, message in _NEEDS:
        if key in given and given.isdisjoint(needed):
            yield needed[0], message


def _conflicting_values(given: Set[str], mode: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    if mode.get("correlated") and "chain_gains_dbi" not in given:
        yield "chain_gains_dbi", "Correlated chains need the gain of each chain."
    if mode.get("scan_interlock") and given.isdisjoint(("beamwidth_deg", "scan_angle_deg")):
        yield "scan_interlock", "An interlock needs the beamwidth and the scan angle."
    if "aperture_diameter_mm" in mode and mode.get("feed_diameter_mm", 0) >= mode["aperture_diameter_mm"]:
        yield "feed_diameter_mm", "The feed must be smaller than the dish."
    duty_percent = mode.get("pulse_width_us", 0) * mode.get("pulse_repetition_hz", 0) / 1e4
    if duty_percent > 100 * _SLACK:
        yield "pulse_repetition_hz", f"These pulses would fill {display.number(duty_percent)} % of the time."
    if "eirp_dbm_mhz" in given and "frequency_mhz" in mode:
        yield from (("bandwidth_mhz", message) for message in _bandwidth_faults(given, mode))


def _bandwidth_faults(given: Set[str], mode: Mapping[str, Any]) -> Iterator[str]:
    frequency, bandwidth_mhz = mode["frequency_mhz"], mode.get("bandwidth_mhz", 0)
    low, high = frequency if isinstance(frequency, tuple) else (frequency, frequency)
    field = MODE_FIELDS["frequency_mhz"]
    if low < high:
        if bandwidth_mhz > (high - low) * _SLACK:
            yield f"The bandwidth cannot be more than the band's width, {display.frequency(high - low)}."
    elif "bandwidth_mhz" not in given:
        yield "An EIRP density at a single frequency needs its bandwidth."
    elif low - bandwidth_mhz / 2 < field.minimum or high + bandwidth_mhz / 2 > field.maximum:
        yield f"With this bandwidth the band reaches outside {display.band((field.minimum, field.maximum))}."
