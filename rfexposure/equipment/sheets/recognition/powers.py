"""Which of a table's several powers is the declared one."""

import re

from rfexposure.equipment.cells import POWERS, CellError, is_blank, read_cell
from rfexposure.equipment.cells.numbers import normalise
from rfexposure.equipment.sheets.recognition.column import Column, having, playing
from rfexposure.equipment.sheets.recognition.figures import decibels
from rfexposure.equipment.sheets.recognition.headings import Guess, ask, heading_unit
from rfexposure.equipment.sheets.recognition.vocabulary import split_heading
from rfexposure.equipment.sheets.table import Row

# From the least to the most likely to include the tolerance: the last is the ceiling of those before it.
_RANKS = ("plain", "target", "chosen", "tuneup", "max", "max-tune-up")


def settle_powers(columns: list[Column], rows: list[Row]) -> None:
    _settle_averaged(columns)
    _settle_tolerance_in_dbm(columns)
    _set_aside_readings(columns, rows)
    _settle_ranks(columns)
    _ask_about_duty_on_averages(columns)
    if not having(columns, "conducted_max", *POWERS) and all(column.meaning for column in columns):
        for column in having(columns, "measured"):
            if not column.is_chosen:
                column.found = ask("Measured power is never evaluated, and no column gives a declared power.")


def _settle_averaged(columns: list[Column]) -> None:
    averaged = playing(columns, "averaged")
    declared = [column for column in having(columns, "conducted", "conducted_max") if column not in averaged]
    has_duty_cycle = bool(having(columns, "duty_cycle"))
    for column in averaged:
        is_accounted_for = declared and (column.meaning == "conducted" or having(columns, "gain"))
        if has_duty_cycle and is_accounted_for:
            column.found = Guess("ignore", reason="Averages over time are calculated from the power and duty cycle.")
        elif has_duty_cycle or len(having(columns, column.meaning or "")) > 1:
            column.found = ask("It is averaged over time already, so a duty cycle must not be applied to it again.")


def _ask_about_duty_on_averages(columns: list[Column]) -> None:
    """An "Average power" may be taken over the bursts or over all the time, and only the first takes a duty cycle."""
    headings = ((column, split_heading(column.heading)) for column in having(columns, "conducted_max", *POWERS))
    averages = [column for column, words in headings if words.has("average") and not words.has("burst")]
    for column in having(columns, "duty_cycle"):
        is_continuous = all(re.fullmatch(r"100(?:[.,]0*)? ?%?", normalise(text)) for text in column.figures)
        if averages and not is_continuous and not column.is_chosen:
            column.found = ask(
                f"{averages[0].name} may include it already. It is the duty cycle to apply only if that is the "
                "average while transmitting."
            )


def _settle_tolerance_in_dbm(columns: list[Column]) -> None:
    """Reports put both the ±1 and the highest power itself under "Tune-up tolerance (dBm)"."""
    tolerances = having(columns, "tolerance")
    for column in tolerances:
        words = split_heading(column.heading)
        is_unsigned = not any(re.search("[±+]", normalise(text)) for text in column.samples)
        if "dbm" not in words.units or not words.has("tuneup max") or not is_unsigned or column.is_chosen:
            continue
        if words.has("max") and words.has("power") and len(tolerances) > 1:
            column.found = Guess("conducted_max")
        elif words.has("max") or not playing(columns, "target"):
            column.found = ask("It could be a tolerance in dB, or a power with its tolerance included.")


def _set_aside_readings(columns: list[Column], rows: list[Row]) -> None:
    """An output power beside the tune-up power may be measured or declared. While it is lower, that changes nothing."""
    conducted = having(columns, "conducted")
    tune_ups = playing(conducted, "tuneup") or [c for c in playing(conducted, "target") if _has_signs([c])]
    if not tune_ups or having(columns, "tolerance"):
        return
    tune_up = tune_ups[0]
    roles = ("plain", "max") if _has_signs([tune_up]) else ("max",)
    for column in playing(conducted, *roles):
        if _is_never_above(column, tune_up, rows) and not _is_never_above(tune_up, column, rows):
            reason = f"It is nowhere above {tune_up.name}, which is evaluated. To print it, make it the measured power."
            column.found = Guess("ignore", reason=reason)


def _is_never_above(column: Column, other: Column, rows: list[Row]) -> bool:
    for row in rows:
        if any(map(str.isdigit, row[column.index].text)):
            level, bound = _highest_dbm(row, column), _highest_dbm(row, other)
            if level is None or bound is None or level > bound + 1e-9:
                return False
    return True


def _highest_dbm(row: Row, column: Column) -> float | None:
    cell = row[column.index]
    unit = heading_unit(column.heading, "conducted")
    try:
        keys = read_cell("conducted", cell.text, unit, decimal_mark="." if cell.is_number else "unknown")
    except CellError:
        return None
    return None if is_blank(cell.text) else sum(decibels(key, value) for key, value in keys.items())


def _settle_ranks(columns: list[Column]) -> None:
    conducted = having(columns, "conducted")
    ranks = [found for role in _RANKS if (found := playing(conducted, role))]
    if len(ranks) > 1 and ranks[-1][0].found.role in ("tuneup", "max", "max-tune-up") and not _has_signs(ranks[-1]):
        for column in ranks.pop():
            column.found = Guess("conducted_max")
    elif len(ranks) == 1 and ranks[0][0].found.role == "max-tune-up" and having(columns, "tolerance"):
        for column in ranks[0]:
            column.found = ask("Its figures may or may not include the tolerance given beside them.")
    for column in (column for rank in ranks[:-1] for column in rank if not column.is_chosen):
        column.found = ask("Another column gives the declared power too. This one could be measured or declared.")


def _has_signs(columns: list[Column]) -> bool:
    return any(re.search(r"\d\D*[±+]", normalise(text)) for column in columns for text in column.samples)
