"""What a clause does. Any that could raise the exposure is applied, or left in doubt."""

import math
import re
from collections.abc import Callable

from rfexposure.calculation.input.fields import MEASURED_KEYS
from rfexposure.equipment.cells import CellError, read_cell
from rfexposure.equipment.sheets.recognition.arithmetic import ERP_BELOW_EIRP_DB, decibels
from rfexposure.equipment.sheets.recognition.figures import CONDUCTED_KEYS, RADIATED_KEYS
from rfexposure.equipment.sheets.recognition.meanings import CONDUCTED, RADIATED, SAR
from rfexposure.equipment.sheets.recognition.modes.measurements import SAR_KEYS, note_distance, separations_mm
from rfexposure.equipment.sheets.recognition.naming import Entry
from rfexposure.equipment.sheets.recognition.remarks.clauses import DOUBT, GAIN_DOUBT, NOTHING, Clause, Effect
from rfexposure.equipment.sheets.recognition.remarks.phrases import (
    ALREADY_LOWERED,
    ARRAY,
    COUNTED,
    COUNTED_ANTENNAS,
    GAIN,
    INCLUDED,
    LEFT_OUT,
    LOWERS,
    NEGATED,
    OF_ONE,
    OF_SOME_ROWS,
    PERCENT,
    POWER,
    RAISES,
    STEP,
    UNRELATED,
)
from rfexposure.equipment.sheets.recognition.vocabulary import says


def effects_of(clause: Clause) -> list[Effect]:
    may_add = (
        says(clause.text, "tuneup") or LEFT_OUT.search(clause.text) or clause.has(r"amplif|boost|\bpa\b|beam|reach")
    )
    if UNRELATED.search(clause.text) and not may_add:
        return []
    particular = [effect for rule in _PARTICULAR_RULES if (effect := rule(clause)) is not None]
    if clause.statement.kind == "name" and not OF_ONE.search(clause.text):
        return particular or [_any_step(clause)]
    return [*(particular or [_any_step(clause)]), _changed_meaning(clause, is_explained=bool(particular))]


def _number(text: str) -> float:
    return float(text.replace(" ", "").replace(",", "."))


def _array_gain(clause: Clause) -> Effect | None:
    is_its_figure = STEP.fullmatch(clause.text) and ARRAY.search(clause.whole) and not NEGATED.search(clause.whole)
    if not (ARRAY.search(clause.text) or is_its_figure) or clause.has("uncorrelated") or GAIN.search(clause.text):
        return None
    steps_db = [_number(step) for step in STEP.findall(clause.text)]
    if clause.is_included or steps_db == [0]:
        return NOTHING
    if not steps_db:
        is_denied = NEGATED.search(clause.text) and not clause.has("includ")
        is_covered = all(map(_has_array_gain, clause.entries)) and not LEFT_OUT.search(clause.text)
        # Where another clause has the figure, that one decides.
        return NOTHING if is_denied or is_covered or STEP.search(clause.whole) else GAIN_DOUBT
    if all(entry.figures.of("array_gain") for entry in clause.entries) and not LEFT_OUT.search(clause.whole):
        return NOTHING
    is_plain = len(STEP.findall(clause.whole)) == 1 and steps_db[0] > 0 and not clause.has("power")
    may_be_covered = INCLUDED.search(clause.whole) or any(map(_has_array_gain, clause.entries))
    have_gains = len(clause.values("gain_dbi")) == len(clause.entries)
    if not (is_plain and clause.names_its_rows and have_gains) or (
        may_be_covered and not LEFT_OUT.search(clause.whole)
    ):
        return GAIN_DOUBT
    for entry in clause.entries:
        entry.figures.raise_by(steps_db[0], ["gain_dbi"])
        entry.has_array_gain = True
    return Effect(f"Added {steps_db[0]:g} dB to the gain.")


def _has_array_gain(entry: Entry) -> bool:
    return entry.has_array_gain and entry.figures.mode.get("correlated") is not False


def _reflection(clause: Clause) -> Effect | None:
    if not clause.has(r"reflect(?:ion|ed|ing|ive)|\b2[.,]56\b"):
        return None
    if NEGATED.search(clause.text) and not clause.has("includ"):
        return NOTHING
    if clause.has(r"\b(?:4|four|100 ?%|full)") or NEGATED.search(clause.text):
        return DOUBT
    for entry in clause.entries:
        entry.figures.mode["ground_reflection"] = True
    return Effect("Applied ground reflection.")


def _tolerance(clause: Clause) -> Effect | None:
    signed = re.findall(r"± ?(\d+(?:[.,]\d+)?) ?(dbm?\b|%)", clause.text)
    is_left_out = LEFT_OUT.search(clause.text)
    is_of_tune_up = says(clause.text, "tuneup") and (STEP.search(clause.text) or is_left_out)
    if not (signed or is_of_tune_up or says(clause.text, "tolerance")):
        return None
    in_decibels = [*STEP.findall(clause.text), *(step for step, unit in signed if unit != "%")]
    in_percent = [] if clause.has("duty") else PERCENT.findall(clause.text)
    steps_db = [abs(_number(step)) for step in in_decibels]
    steps_db += [10 * math.log10(1 + abs(_number(percent)) / 100) for percent in in_percent]
    if clause.is_included or not (steps_db or is_left_out):
        return NOTHING
    if clause.has("gain"):
        return GAIN_DOUBT
    if any(entry.figures.lacks_tolerance for entry in clause.entries):
        return Effect(doubt="tolerance" if clause.statement.kind == "line" else "power")
    is_further = clause.has(r"addition|further|\bextra\b|on top")
    is_covered = clause.covers(max(steps_db, default=0), clause.values("tolerance_db"))
    return NOTHING if is_covered and not is_further else Effect(doubt="stated-tolerance")


def _gain(clause: Clause) -> Effect | None:
    gains_dbi = [
        _number(gain) + _number(spread or "0") + (ERP_BELOW_EIRP_DB if unit == "dbd" else 0)
        for gain, spread, unit in GAIN.findall(clause.text)
    ]
    if not gains_dbi:
        return None
    in_cells = [gain.value for entry in clause.entries for gain in entry.figures.of("gain", "antenna_gain")]
    known = [*clause.values("gain_dbi"), *in_cells]
    if known or clause.values("chain_gains_dbi"):
        is_covered = all(clause.covers(gain, known) for gain in gains_dbi)
        return NOTHING if is_covered and not LEFT_OUT.search(clause.text) else GAIN_DOUBT
    conducted = [entry for entry in clause.entries if entry.figures.level_dbm(CONDUCTED_KEYS) is not None]
    is_of_all_its_rows = clause.statement.kind != "line" or not OF_SOME_ROWS.search(clause.text)
    is_the_only_one = len(GAIN.findall(clause.whole)) == 1 and is_of_all_its_rows
    if not is_the_only_one or any(entry.chain_count > 1 for entry in conducted):
        return GAIN_DOUBT if conducted else NOTHING
    # A gain above 0 dBi would lower the conducted power that is derived from a radiated one.
    taking = conducted if gains_dbi[0] > 0 else clause.entries
    for entry in taking:
        entry.figures.mode["gain_dbi"] = round(gains_dbi[0], 9)
    return Effect(f"Gave the gain, {gains_dbi[0]:g} dBi.") if taking else NOTHING


def _power(clause: Clause) -> Effect | None:
    stated = POWER.findall(re.sub(r"± ?[\d.,]+ ?", "", clause.text))
    if not stated:
        return None
    try:
        powers_dbm = [decibels(*read_cell("conducted", text.strip(), decimal_mark=".").popitem()) for text in stated]
    except CellError:
        return DOUBT
    with_sar = [entry for entry in clause.entries if entry.figures.of(*SAR)]
    if with_sar and clause.has("measur|test"):
        return _sar_test_power(with_sar, powers_dbm)
    is_radiated = says(clause.text, "eirp") or says(clause.text, "erp")
    if is_radiated and not says(clause.text, "eirp"):
        powers_dbm = [dbm + ERP_BELOW_EIRP_DB for dbm in powers_dbm]
    levels = [(dbm, entry) for entry in clause.entries if (dbm := _target_dbm(entry, is_radiated)) is not None]
    if not levels and all(map(_has_measurement, clause.entries)):
        return NOTHING
    targets_dbm = [dbm for dbm, _ in levels]
    highest_dbm = [dbm + entry.figures.tolerance_db for dbm, entry in levels]
    is_covered = all(clause.covers(dbm, highest_dbm) or clause.covers(dbm, targets_dbm) for dbm in powers_dbm)
    return NOTHING if is_covered and not clause.has(r"amplif|boost|\bpa\b|\badd") else DOUBT


def _sar_test_power(entries: list[Entry], powers_dbm: list[float]) -> Effect:
    if len(powers_dbm) > 1:
        return DOUBT
    if any(sar.column.found.role == "reported" for entry in entries for sar in entry.figures.of(*SAR)):
        return NOTHING
    for entry in entries:
        mode = entry.figures.mode
        mode["sar_test_dbm"] = min(powers_dbm[0], mode.get("sar_test_dbm", math.inf))
    return Effect("Gave the power during the SAR test.")


def _target_dbm(entry: Entry, is_radiated: bool) -> float | None:
    conducted_dbm, radiated_dbm = (entry.figures.level_dbm(keys) for keys in (CONDUCTED_KEYS, RADIATED_KEYS))
    if conducted_dbm is None or not is_radiated:
        return radiated_dbm if conducted_dbm is None else conducted_dbm
    eirp_dbm = conducted_dbm + float(entry.figures.mode.get("gain_dbi", 0))
    return eirp_dbm if radiated_dbm is None else max(eirp_dbm, radiated_dbm)


def _has_measurement(entry: Entry) -> bool:
    return any(key in entry.figures.mode for key in MEASURED_KEYS)


def _duty(clause: Clause) -> Effect | None:
    is_averaged, is_continuous = says(clause.text, "averaged"), clause.has("continuous")
    if not (says(clause.text, "duty") or is_averaged or is_continuous):
        return None
    is_pulsed = clause.values("pulse_width_us")
    duties = [0] if is_pulsed else [entry.figures.mode.get("duty_cycle_percent", 100) for entry in clause.entries]
    if min(duties) == 100:
        return None if STEP.search(clause.text) else NOTHING
    stated = [_number(percent) for percent in PERCENT.findall(clause.text)] or [100.0] * is_continuous
    is_applied_already = clause.has("power|values|figures") and (clause.is_included or is_averaged)
    return DOUBT if is_applied_already or not all(clause.covers(percent, duties) for percent in stated) else NOTHING


def _measurement(clause: Clause) -> Effect | None:
    distances_mm = separations_mm(clause.text)
    is_over_ten_grams = clause.has(r"\b10 ?-?g(?:rams?)?\b") and not re.search(r"\b1 ?-?g\b", clause.whole)
    measured = list(filter(_has_measurement, clause.entries)) if distances_mm or is_over_ten_grams else []
    if not measured:
        return None
    done = set()
    for entry in measured:
        figures = entry.figures
        if distances_mm and (clause.statement.kind != "line" or not figures.of("measured_distance")):
            note_distance(figures, max(distances_mm))
            done.add(f"Gave the measurement's distance, {max(distances_mm):g} mm.")
        source = figures.sources.get(SAR_KEYS[0]) if SAR_KEYS[0] in figures.mode else None
        has_its_mass = SAR_KEYS[1] in figures.mode or figures.of("sar_mass")
        if is_over_ten_grams and source and not source.words.has("onegram") and not has_its_mass:
            figures.put(SAR_KEYS[1], figures.mode.pop(SAR_KEYS[0]), source)
            done.add("Took the SAR to be over 10 g.")
    return Effect(" ".join(sorted(done)))


def _any_step(clause: Clause) -> Effect:
    """So many dB, or so many percent, of something that no other rule knows."""
    steps = STEP.findall(clause.text)
    if not steps:
        is_of_the_power = PERCENT.search(clause.text) and (says(clause.text, "power") or clause.has(r"\+ ?\d"))
        return DOUBT if is_of_the_power and not LOWERS.search(clause.text) else NOTHING
    if LOWERS.search(clause.text) or all(_number(step) <= 0 for step in steps):
        is_a_loss = clause.has("loss")
        return DOUBT if not is_a_loss and ALREADY_LOWERED.search(clause.whole) else NOTHING
    if clause.is_included:
        return NOTHING
    return GAIN_DOUBT if clause.has("gain") or ARRAY.search(clause.whole) else DOUBT


def _changed_meaning(clause: Clause, *, is_explained: bool) -> Effect:
    """Words that say a column is not what its heading suggests, or that there is more than the table shows."""
    entries = clause.entries
    if (of_one := OF_ONE.search(clause.text)) and not clause.has(
        r"gain|loss|at a time|only one|highest|worst|used|\bsum|total"
    ):
        is_of_the_power = says(clause.text, "power") or clause.has(r"values?|figures?|level|\bper\b")
        if is_of_the_power and not all(
            entry.multiplied_db or entry.parts or entry.figures.of("chain_power", "chain_count") for entry in entries
        ):
            return DOUBT if of_one[1] != "channel" or clause.has("simultan|carriers") else NOTHING
    if (
        COUNTED.search(clause.text)
        and not clause.has("total|composite")
        and not all(entry.multiplied_db for entry in entries)
    ):
        return DOUBT
    is_accounted_for = STEP.search(clause.whole) or all(
        entry.chain_count > 1 or entry.has_array_gain for entry in entries
    )
    is_in_turn = re.search(
        r"diversity|in turn|at a time|switch|total|\bsum|combined|only one|highest|worst", clause.whole
    )
    if COUNTED_ANTENNAS.search(clause.text) and not (is_accounted_for or is_in_turn or NEGATED.search(clause.text)):
        return DOUBT
    if clause.has("loss") and clause.is_included and any(clause.values("cable_loss_db")):
        return DOUBT
    if _names_another_kind_of_power(clause):
        return DOUBT
    is_denied = NEGATED.search(clause.text) and not LEFT_OUT.search(clause.text)
    if is_explained or is_denied or clause.is_included or clause.has(r"(?:the|is) higher|higher of|worst"):
        return NOTHING
    return DOUBT if RAISES.search(clause.text) else NOTHING


def _names_another_kind_of_power(clause: Clause) -> bool:
    named = {kind for kind in ("eirp", "erp") if says(clause.text, kind)}
    if not named or "=" in clause.text or clause.has(r"calculat|exempt|\bsum\b") or POWER.search(clause.text):
        return False
    for entry in clause.entries:
        given = {str(figure.column.meaning).removesuffix("_max") for figure in entry.figures.of(*RADIATED)}
        if named - given - ({"eirp"} if "erp" in given else set()) and not (given and entry.figures.of(*CONDUCTED)):
            return (
                bool(given)
                or "gain_dbi" not in entry.figures.mode
                or clause.has(r"\b(?:is|are|as)\b")
                or clause.statement.kind == "cell"
            )
    return False


_PARTICULAR_RULES: tuple[Callable[[Clause], Effect | None], ...] = (
    _array_gain, _reflection, _tolerance, _gain, _power, _duty, _measurement,
)  # fmt: skip
