"""A row's SAR among those that a report prints, and the figures of a row that exclude each other."""

import math
import re

from rfexposure.calculation.input.fields import MEASURED_KEYS
from rfexposure.equipment.cells import read_distance_mm
from rfexposure.equipment.cells.numbers import quoted
from rfexposure.equipment.sheets.recognition.arithmetic import ROUNDING_DB, field_as_eirp_dbm, rounding_db, tidy_number
from rfexposure.equipment.sheets.recognition.figures import CONDUCTED_KEYS, RADIATED_KEYS, Fault, Figure, Figures
from rfexposure.equipment.sheets.recognition.meanings import CONDUCTED, RADIATED, SAR
from rfexposure.equipment.sheets.recognition.modes.enquiry import Enquiry
from rfexposure.equipment.sheets.recognition.naming import Entry

SAR_KEYS = ("measured_sar_w_kg", "measured_sar_10g_w_kg")
_SEPARATION = re.compile(r"(?<![\d.,])\d{1,4}(?:[.,]\d{1,2})? ?[cm]m\b")
# A duty cycle is printed to two or three digits.
_SAME_DUTY = 1.05


def settle_row(entry: Entry, enquiry: Enquiry) -> None:
    figures = entry.figures
    _settle_sar(entry, enquiry)
    _settle_measurement_basis(entry)
    _settle_pulses(figures)
    _settle_spectral_density(entry)
    _settle_field(entry, enquiry)
    _drop_what_stands_alone(figures)


def separations_mm(text: str) -> list[float]:
    return [read_distance_mm(written) for written in _SEPARATION.findall(text)]


def note_distance(figures: Figures, distance_mm: float) -> None:
    """The farther distance counts, since a measurement holds only from there outwards."""
    known = figures.mode.get("measured_distance_mm", 0)
    if not isinstance(known, dict):
        figures.mode["measured_distance_mm"] = max(known, distance_mm)


def _settle_sar(entry: Entry, enquiry: Enquiry) -> None:
    figures = entry.figures
    sars = figures.of(*SAR)
    masses_g = [figure.value for figure in figures.of("sar_mass")]
    if masses_g and masses_g[0] not in (1, 10):
        figures.faults.append(Fault(figures.of("sar_mass")[0].column, "A SAR is averaged over 1 g or 10 g."))
    is_over_ten_grams = masses_g == [10] or bool(re.search(r"\b10 ?-?g\b|extremit|\blimb", entry.words, re.I))
    by_key: dict[str, list[Figure]] = {}
    for figure in sars:
        is_of_the_row = is_over_ten_grams and not figure.column.words.has("onegram")
        by_key.setdefault(SAR_KEYS[1] if is_of_the_row else figure.key, []).append(figure)
    if sars and "sar_test_dbm" not in figures.mode and "measured_dbm" in figures.mode:
        figures.put("sar_test_dbm", figures.mode["measured_dbm"], figures.sources["measured_dbm"])
    is_scaled_here = any(figure.column.found.role == "reported" for figure in sars) or figures.of("sar_scaling")
    for key, alike in by_key.items():
        if any(isinstance(figure.value, dict) for figure in alike):
            figures.put(key, alike[0].value, alike[0].column)
            figures.faults += [
                Fault(other.column, "Give the SAR of each condition in one column.") for other in alike[1:]
            ]
        elif is_scaled_here:
            figures.put(key, _reported(entry, alike, enquiry), alike[-1].column)
        else:
            figures.put(key, max(figure.value for figure in alike), alike[-1].column)
    are_numbers = not any(isinstance(figure.value, dict) for figure in sars)
    if not sars or (is_scaled_here and are_numbers):
        figures.drop("sar_test_dbm")


def _reported(entry: Entry, alike: list[Figure], enquiry: Enquiry) -> float:
    """The reported SAR, unless the measured one scales to more."""
    reported = max((f for f in alike if f.column.found.role == "reported"), key=lambda f: f.value, default=None)
    measured = max((f for f in alike if f.column.found.role != "reported"), key=lambda f: f.value, default=None)
    scaled_w_kg = tidy_number(measured.value * _scaling(entry.figures)) if measured else 0
    if reported is None or measured is None:
        return float(reported.value) if reported else scaled_w_kg
    slack_db = 2 * ROUNDING_DB + measured.rounding_db + reported.rounding_db
    if scaled_w_kg <= reported.value * 10 ** (slack_db / 10):
        return float(reported.value)
    entry.figures.differences.append(
        f"{enquiry.cell_place(entry.row, reported.column)} prints {reported.text}, but the measured {measured.text} "
        f"scales to {scaled_w_kg:.3g} W/kg, which is evaluated. It may not have been scaled to the tune-up power."
    )
    return scaled_w_kg


def _scaling(figures: Figures) -> float:
    factors = figures.of("sar_scaling")
    for_duty = math.prod(max(f.value, 1) for f in factors if f.column.found.role == "duty-scaling")
    for_power = math.prod(max(f.value, 1) for f in factors if f.column.found.role != "duty-scaling")
    tune_up_dbm = figures.level_dbm(CONDUCTED_KEYS)
    if tune_up_dbm is not None and "sar_test_dbm" in figures.mode:
        shortfall_db = tune_up_dbm + figures.tolerance_db - figures.mode["sar_test_dbm"]
        for_power = max(for_power, 10 ** (min(shortfall_db, 100) / 10))
    return float(for_power * for_duty)


def _settle_measurement_basis(entry: Entry) -> None:
    figures = entry.figures
    if not any(key in figures.mode for key in MEASURED_KEYS):
        figures.drop("measured_distance_mm", "measurement_position")
        return
    for distance_mm in separations_mm(f"{entry.words} {figures.mode.get('measurement_position', '')}"):
        note_distance(figures, distance_mm)


def _settle_pulses(figures: Figures) -> None:
    mode = figures.mode
    for period in figures.of("pulse_period"):
        if period.value > 0 and 1e6 / period.value > mode.get("pulse_repetition_hz", 0) * _SAME_DUTY:
            figures.put("pulse_repetition_hz", tidy_number(1e6 / period.value), period.column)
    if "pulse_width_us" not in mode or "pulse_repetition_hz" not in mode:
        return
    pulsed_percent = mode["pulse_width_us"] * mode["pulse_repetition_hz"] / 1e4
    stated = figures.of("duty_cycle")
    if stated and stated[0].value > pulsed_percent * _SAME_DUTY * 10 ** (rounding_db(stated[0].text) / 10):
        message = f"{quoted(stated[0].text)} is more than the pulses give, {pulsed_percent:.3g} %. Correct one of them."
        figures.faults.append(Fault(stated[0].column, message, "meaning"))
    figures.drop("duty_cycle_percent")
    for power in figures.of(*CONDUCTED, *RADIATED):
        if "MW" in power.text or (
            "MW" in power.column.heading and power.column.unit == "mW" and not power.column.is_chosen
        ):
            message = "For a radar, MW could be megawatts. Write the power in kW, W or mW."
            figures.faults.append(Fault(power.column, message))


def _settle_spectral_density(entry: Entry) -> None:
    figures = entry.figures
    has_radiated = figures.level_dbm(RADIATED_KEYS) is not None or "field_dbuv_m" in figures.mode
    has_conducted = figures.level_dbm(CONDUCTED_KEYS) is not None
    if "eirp_dbm_mhz" in figures.mode and has_radiated and "uwb" in entry.words.lower():
        _keep_the_higher_of_density_and_power(figures)
    elif has_radiated or (has_conducted and "uwb" not in entry.words.lower()):
        figures.drop("eirp_dbm_mhz")
    if "eirp_dbm_mhz" not in figures.mode:
        figures.drop("bandwidth_mhz")


def _keep_the_higher_of_density_and_power(figures: Figures) -> None:
    band = figures.mode.get("frequency_mhz")
    width_mhz = figures.mode.get("bandwidth_mhz") or (band[1] - band[0] if isinstance(band, list) else 0)
    radiated_dbm = figures.level_dbm(RADIATED_KEYS)
    if radiated_dbm is not None and width_mhz > 0:
        is_density_higher = figures.mode["eirp_dbm_mhz"] + 10 * math.log10(width_mhz) > radiated_dbm
        figures.drop(*RADIATED_KEYS if is_density_higher else ["eirp_dbm_mhz"])


def _settle_field(entry: Entry, enquiry: Enquiry) -> None:
    """Of a field strength and the EIRP beside it, the higher counts."""
    figures, mode = entry.figures, entry.figures.mode
    radiated_dbm = figures.level_dbm(RADIATED_KEYS)
    if radiated_dbm is None or "field_dbuv_m" not in mode or mode.get("field_distance_m", 0) <= 0:
        return
    radiated = max(figures.of(*RADIATED), key=lambda figure: figure.decibels)
    field_dbm, slack_db = field_as_eirp_dbm(mode), 2 * ROUNDING_DB + radiated.rounding_db * radiated.is_linear
    is_a_ceiling = radiated.column.found.role in ("tuneup", "max-tune-up", "target", "max") or radiated.tolerance_db
    follows = any(abs(radiated_dbm - field_dbm - added_db) <= slack_db for added_db in (0, figures.tolerance_db))
    if follows and radiated.tolerance_db is None:
        figures.drop(*RADIATED_KEYS)
        figures.has_derived_radiated_power = True
        return
    is_radiated_higher = radiated_dbm + (radiated.tolerance_db or 0) > field_dbm
    figures.drop(*("field_dbuv_m", "field_distance_m") if is_radiated_higher else RADIATED_KEYS)
    if not (is_a_ceiling and is_radiated_higher):
        figures.differences.append(
            f"{enquiry.cell_place(entry.row, radiated.column)} prints {radiated.text}, but the field strength gives an "
            f"EIRP of {field_dbm:.2f} dBm. The higher is evaluated. The distance or the 2.15 dB of an ERP may have "
            "slipped."
        )


def _drop_what_stands_alone(figures: Figures) -> None:
    """In a table of unlike radios, a row may fill a column that is meant for the others."""
    mode = figures.mode
    if "aperture_diameter_mm" not in mode:
        figures.drop("aperture_efficiency_percent", "feed_diameter_mm")
    if "scan_angle_deg" not in mode or "beamwidth_deg" not in mode:
        figures.drop("beamwidth_deg", "scan_angle_deg", "scan_interlock")
    if mode.get("ground_reflection") is False:
        figures.drop("ground_reflection")
