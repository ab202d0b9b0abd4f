"""What a row's own figures give, for comparing with the results that it prints."""

import math

import msgspec

from rfexposure.calculation.input.declaration import Mode
from rfexposure.calculation.rules.power import derive
from rfexposure.equipment.sheets.recognition.arithmetic import (
    ROUNDING_DB,
    decibels,
    half_step,
)
from rfexposure.equipment.sheets.recognition.figures import CONDUCTED_KEYS, RADIATED_KEYS
from rfexposure.equipment.sheets.recognition.meanings import CONDUCTED
from rfexposure.equipment.sheets.recognition.modes.slips import Worked
from rfexposure.equipment.sheets.recognition.naming import Entry

# A power and a gain, each rounded to 0.1 dB.
INPUT_ROUNDING_DB = 2 * ROUNDING_DB


def worked_out(entry: Entry) -> Worked | None:
    """The engine's EIRP for the row, without the table's own. A dish's or a measurement's results are not checked."""
    if entry.worked is None:
        mode = {key: value for key, value in entry.figures.mode.items() if key != "measured_dbm"}
        if has_power_and_gain(entry):
            mode = {key: value for key, value in mode.items() if key not in (*RADIATED_KEYS, "field_dbuv_m")}
        try:
            declared = msgspec.convert(mode | {"name": entry.name}, Mode)
        except msgspec.ValidationError:
            return None
        source, power = derive(entry.radio, declared, "")
        if not power.eirp_mw or source.has_measurement or declared.aperture_diameter_mm or declared.scan_angle_deg:
            return None
        duty_db = 10 * math.log10(declared.duty)
        conducted_dbm, measured_dbm = entry.figures.level_dbm(CONDUCTED_KEYS), entry.figures.mode.get("measured_dbm")
        entry.worked = Worked(
            eirp_dbm=decibels("eirp_mw", power.eirp_mw) - duty_db,
            duty_db=duty_db,
            conducted_dbm=None if conducted_dbm is None else conducted_dbm + entry.figures.tolerance_db,
            measured_dbm=measured_dbm,
            gain_dbi=power.gain_dbi or 0,
            loss_db=declared.cable_loss_db,
            tolerance_db=entry.figures.tolerance_db,
            count_db=entry.multiplied_db or 10 * math.log10(entry.chain_count or 1),
            has_reflection=bool(declared.ground_reflection),
        )
    return entry.worked


def has_power_and_gain(entry: Entry) -> bool:
    mode = entry.figures.mode
    return any(key in mode for key in CONDUCTED_KEYS) and ("gain_dbi" in mode or "chain_gains_dbi" in mode)


def input_slack_db(entry: Entry) -> float:
    """A table works with its figures in watts as it prints them, or as they were before it rounded them."""
    linear = [figure for figure in entry.figures.of(*CONDUCTED, "gain") if figure.is_linear]
    return INPUT_ROUNDING_DB + sum(figure.rounding_db for figure in linear if half_step(figure.text) < 0.5)


def with_unit(text: str, unit: str | None) -> str:
    return f"{text} {unit}" if unit and text[-1:].isdigit() else text
