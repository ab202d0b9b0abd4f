"""Which of a table's several powers is the declared one."""

import math
import re

from rfexposure.equipment.cells.numbers import normalise
from rfexposure.equipment.sheets.recognition.arithmetic import ROUNDING_DB
from rfexposure.equipment.sheets.recognition.column import Column, having, playing
from rfexposure.equipment.sheets.recognition.columns.levels import (
    has_signs,
    headrooms_db,
    is_never_above,
    level_db,
    share_that_follows,
)
from rfexposure.equipment.sheets.recognition.columns.radiated import settle_radiated
from rfexposure.equipment.sheets.recognition.headings import Guess, ask
from rfexposure.equipment.sheets.recognition.headings.powers import counted_singly
from rfexposure.equipment.sheets.recognition.meanings import CONDUCTED, RADIATED, SAR
from rfexposure.equipment.sheets.recognition.modes.cell_text import count_of_chains
from rfexposure.equipment.sheets.recognition.vocabulary import split_heading
from rfexposure.equipment.sheets.table import Row

# From the least to the most likely to include the tolerance: the last is the ceiling of those before it.
_RANKS = ("average", "plain", "peak", "target", "chosen", "tuneup", "max", "max-tune-up")
_LARGEST_TOLERANCE_DB = 6
_CEILINGS = ("tuneup", "max", "max-tune-up")
_DECLARED = (*CONDUCTED, *RADIATED, "field", "eirp_density")


def settle_powers(columns: list[Column], rows: list[Row]) -> None:
    _settle_averaged(columns)
    _settle_tolerance_in_dbm(columns, rows)
    _settle_chains(columns)
    _settle_part_beside_total(columns, rows)
    settle_radiated(columns, rows)
    _set_aside_readings(columns, rows)
    _settle_ranks(columns)
    _ask_about_duty_on_averages(columns)
    if not having(columns, *_DECLARED, *SAR) and all(column.meaning for column in columns):
        for column in having(columns, "measured"):
            if not column.is_chosen:
                column.found = ask("It is a measured power, and no column gives the highest that the maker declares.")


def _settle_chains(columns: list[Column]) -> None:
    if having(columns, "chain_power"):
        for column in playing(columns, "power"):
            names_several = sum(word.isdigit() for word in column.words.words) > 1
            if column.words.has("mimo") or (names_several and column.words.has("antenna chain")):
                column.found = Guess("conducted", "plain")


def _settle_part_beside_total(columns: list[Column], rows: list[Row]) -> None:
    """The power of one carrier or chain says nothing more where a total covers all of them."""
    powers = having(columns, "conducted", "conducted_max")
    parts = [column for column in powers if counted_singly(column.words) and not column.is_chosen]
    totals = [column for column in powers if column.words.has("total composite combined aggregate sum")]
    if not parts or not totals:
        return
    counts = having(columns, "chain_count", "carrier_count")
    for part in parts:
        if all(_covers(totals[-1], part, row, counts) for row in rows):
            part.set_aside(f"{totals[-1].name} is its total, and is evaluated.")
        elif not totals[-1].is_chosen:
            totals[-1].found = ask(f"It is lower than {part.name} adds up to.")
            return


def _covers(total: Column, part: Column, row: Row, counts: list[Column]) -> bool:
    texts = [row[column.index].text.strip() for column in counts]
    count = math.prod(count_of_chains(text) or (int(text) if text.isdecimal() else 1) or 1 for text in texts)
    return min(headrooms_db(part, total, [row]), default=math.inf) >= 10 * math.log10(count) - 2 * ROUNDING_DB


def _settle_averaged(columns: list[Column]) -> None:
    averaged = playing(columns, "averaged")
    declared = [column for column in having(columns, "conducted", "conducted_max") if column not in averaged]
    has_duty_cycle = bool(having(columns, "duty_cycle", "pulse_width"))
    for column in averaged:
        is_accounted_for = declared and (column.meaning == "conducted" or having(columns, "gain"))
        if has_duty_cycle and is_accounted_for:
            column.found = Guess("ignore", reason="Averages over time are calculated from the power and duty cycle.")
        elif has_duty_cycle or len(having(columns, column.meaning or "")) > 1:
            column.found = ask("It is averaged over time already, so a duty cycle must not be applied to it again.")


def _ask_about_duty_on_averages(columns: list[Column]) -> None:
    """An "Average power" may be taken over the bursts or over all the time, and only the first takes a duty cycle."""
    declared = having(columns, *_DECLARED)
    averages = [column for column in declared if column.words.has("average") and not column.words.has("burst pulse")]
    if not any(column.words.has("peak burst pulse") for column in declared):
        averages += [column for column in playing(columns, "lower-reading") if column.words.has("average")]
    averages = [column for column in averages if not column.words.has("burst")]
    for column in having(columns, "duty_cycle", "pulse_width"):
        is_continuous = all(re.fullmatch(r"100(?:[.,]0*)? ?%?", normalise(text)) for text in column.figures)
        if averages and not is_continuous and not column.is_chosen:
            column.found = ask(
                f"{averages[0].name} may include it already. It is the duty cycle to apply only if that is the "
                "average while transmitting."
            )


def _settle_tolerance_in_dbm(columns: list[Column], rows: list[Row]) -> None:
    """Reports put both the ±1 and the highest power itself under "Tune-up tolerance (dBm)"."""
    tolerances = having(columns, "tolerance")
    for column in tolerances:
        words = split_heading(column.heading)
        is_unsigned = not any(re.search("[±+]", normalise(text)) for text in column.samples)
        if "dbm" not in words.units or not words.has("tuneup max") or not is_unsigned or column.is_chosen:
            continue
        gaps_db = [gap for power in having(columns, "conducted")[:1] for gap in headrooms_db(power, column, rows)]
        is_a_bound = words.has("limit") and gaps_db and all(0 <= gap <= 3 for gap in gaps_db)
        is_too_large = all((level_db(row, column) or math.inf) > _LARGEST_TOLERANCE_DB for row in rows)
        if (words.has("max") and words.has("power") and len(tolerances) > 1) or (is_a_bound and is_too_large):
            column.found = Guess("conducted_max")
        elif words.has("max") or not playing(columns, "target"):
            column.found = ask("It could be a tolerance in dB, or a power with its tolerance included.")


def _set_aside_readings(columns: list[Column], rows: list[Row]) -> None:
    """An output power beside the declared one may be measured or declared. While it is lower, that changes nothing."""
    conducted, tolerances = having(columns, "conducted"), having(columns, "tolerance")[:1]
    tune_ups = playing(conducted, "tuneup") or [c for c in playing(conducted, "target") if has_signs(c)]
    for column in playing(conducted, "max") if tune_ups and not tolerances else ():
        if is_never_above(column, tune_ups[0], rows) and not is_never_above(tune_ups[0], column, rows):
            _set_aside(column, tune_ups[0])
    ranked = [*playing(having(columns, "conducted"), *_RANKS), *having(columns, "conducted_max")]
    for column in playing(ranked, "average", "plain", "peak"):
        top = ranked[-1]
        if column.found.role == top.found.role or _is_the_target(column, top, columns, rows):
            continue
        is_topped_up = top.meaning == "conducted" and top.found.role != "max-tune-up"
        if is_never_above(column, top, rows, *(tolerances if is_topped_up else ())):
            _set_aside(column, top)
    left = playing(having(columns, "conducted"), *_RANKS)
    for top in playing(left, "max-tune-up") if tolerances and len({c.found.role for c in left}) == 1 else ():
        # It lies above a reading and is called a maximum, so the tolerance beside it is how it came about.
        top.found = Guess("conducted_max") if playing(columns, "lower-reading") else top.found


def _is_the_target(column: Column, top: Column, columns: list[Column], rows: list[Row]) -> bool:
    """Whether a plain power is the one that the ceiling beside it was worked out from."""
    is_ceiling = top.meaning == "conducted_max" or (top.found.role in _CEILINGS and not has_signs(top))
    if not is_ceiling or playing(columns, "target") or having(columns, *SAR, "chain_power"):
        return False
    if tolerances := having(columns, "tolerance")[:1]:
        return share_that_follows(top, column, rows, *tolerances) == 1
    has_tune_up_between = top.found.role != "tuneup" and playing(columns, "tuneup")
    return column.found.role == "plain" and not has_tune_up_between


def _set_aside(column: Column, top: Column) -> None:
    reason = f"It is nowhere above {top.name}, which is evaluated. To print it, make it the measured power."
    column.set_aside(reason, "lower-reading")


def _settle_ranks(columns: list[Column]) -> None:
    conducted = having(columns, "conducted")
    ranks = [found for role in _RANKS if (found := playing(conducted, role))]
    if len(ranks) > 1 and ranks[-1][0].found.role in _CEILINGS and not has_signs(*ranks[-1]):
        for column in ranks.pop():
            column.found = Guess("conducted_max")
    elif len(ranks) == 1 and ranks[0][0].found.role == "max-tune-up" and having(columns, "tolerance"):
        for column in ranks[0]:
            column.found = ask("Its figures may or may not include the tolerance given beside them.")
    doubtful = [column for rank in ranks[:-1] for column in rank]
    if having(columns, "conducted_max") and not having(columns, "tolerance"):
        doubtful += playing(conducted, "average", "peak")
    for column in doubtful:
        if not column.is_chosen:
            column.found = ask("Another column gives the declared power too. This one could be measured or declared.")
