"""Which of several radiated figures counts, and whether a tune-up power beside them is radiated too."""

from rfexposure.equipment.sheets.recognition.arithmetic import ERP_BELOW_EIRP_DB, ROUNDING_DB
from rfexposure.equipment.sheets.recognition.column import Column, having, playing
from rfexposure.equipment.sheets.recognition.columns.levels import (
    has_signs,
    headrooms_db,
    is_never_above,
    share_that_follows,
)
from rfexposure.equipment.sheets.recognition.headings import Guess, ask
from rfexposure.equipment.sheets.table import Row

_DECLARED = ("tuneup", "max-tune-up", "target", "max")
_SAYS_CONDUCTED = "conducted port terminal connector into input feed flange"
# A tune-up power is set within a few dB of what was measured.
_MOST_HEADROOM_DB = 6


def settle_radiated(columns: list[Column], rows: list[Row]) -> None:
    _settle_tune_ups(columns, rows)
    for kind in ("eirp", "erp", "field"):
        _set_aside_readings(having(columns, kind), rows, having(columns, "tolerance")[:1])
    for column in having(columns, "eirp", "erp"):
        says_included = column.words.has("including") or column.found.role == "max-tune-up"
        is_alone = not having(columns, "conducted", "conducted_max", "chain_power")
        if says_included and is_alone and having(columns, "tolerance") and not has_signs(column):
            column.found = Guess(f"{column.meaning}_max", column.found.role)


def _settle_tune_ups(columns: list[Column], rows: list[Row]) -> None:
    """A tune-up power is a ceiling on what was measured. Where that is only radiated, so is the ceiling."""
    radiated = having(columns, "eirp", "erp") or having(columns, "field")
    powers = having(columns, "conducted", "conducted_max", "measured", "chain_power")
    if not radiated or not powers or not all(map(_could_be_radiated, powers)):
        return
    # Beside both an ERP and an EIRP, the one that is nearer in the sheet is meant.
    reading = min(radiated, key=lambda column: abs(column.index - powers[0].index))
    headrooms = [max(each) for each in zip(*(headrooms_db(reading, top, rows) for top in powers), strict=True)]
    lies_just_above = all(-ROUNDING_DB <= headroom <= _MOST_HEADROOM_DB for headroom in headrooms)
    is_measured = reading.meaning == "field" or reading.found.role == "reading"
    is_tune_up = any(column.words.has("tuneup") or column.meaning == "conducted_max" for column in powers)
    if gains := having(columns, "gain", "antenna_gain", "chain_gains"):
        is_worked_out = _follows_from_gain(reading, powers, gains[0], columns, rows)
        is_doubtful = is_measured and not is_worked_out and max(headrooms, default=-1) >= -ROUNDING_DB
    elif lies_just_above and (is_tune_up or is_measured or any(headrooms)):
        kind = "erp" if reading.meaning == "erp" else "eirp"
        for column in powers:
            is_ceiling = column.meaning == "conducted_max"
            column.found = Guess(kind, "max-tune-up" if is_ceiling else column.found.role)
        return
    else:
        is_doubtful = (is_tune_up or is_measured) and max(headrooms, default=-1) > 0
    for column in powers if is_doubtful else ():
        column.found = ask(f"This tune-up power could be conducted, or radiated like {reading.name}.")


def _could_be_radiated(column: Column) -> bool:
    is_declared = column.meaning == "conducted_max" or column.found.role in _DECLARED
    return (
        is_declared
        and column.meaning != "chain_power"
        and not column.words.has(_SAYS_CONDUCTED)
        and not column.is_chosen
    )


def _follows_from_gain(
    reading: Column, powers: list[Column], gain: Column, columns: list[Column], rows: list[Row]
) -> bool:
    less_db = ERP_BELOW_EIRP_DB if reading.meaning == "erp" else 0
    sums = ([gain], [gain, *having(columns, "tolerance")]) if gain.meaning == "gain" else ()
    return any(
        share_that_follows(reading, top, rows, *added, less_db=less_db) > 0.5 for top in powers for added in sums
    )


def _set_aside_readings(alike: list[Column], rows: list[Row], tolerances: list[Column]) -> None:
    tops = playing(alike, "max-tune-up", "tuneup", "max", "target") or [c for c in alike if c.words.has("tuneup")]
    if not tops:
        return
    top = tops[0]
    for column in alike:
        if column.words.words == top.words.words or column.is_chosen or not is_never_above(column, top, rows):
            continue
        top.at_distance = top.at_distance or column.at_distance
        is_topped_up = (
            tolerances and top.found.role != "target" and share_that_follows(top, column, rows, *tolerances) == 1
        )
        if is_topped_up and top.meaning != "field":
            top.found = Guess(top.meaning, "max-tune-up")
        column.set_aside(f"It is nowhere above {top.name}, which is evaluated.")
