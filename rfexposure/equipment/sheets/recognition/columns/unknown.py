"""Columns whose heading says too little. Their cells and neighbours decide, and figures left over are a question."""

import re
from itertools import pairwise

from rfexposure.equipment.cells.numbers import normalise
from rfexposure.equipment.sheets.recognition.arithmetic import ERP_BELOW_EIRP_DB
from rfexposure.equipment.sheets.recognition.column import Column, having, playing
from rfexposure.equipment.sheets.recognition.columns.levels import headrooms_db, share_that_follows
from rfexposure.equipment.sheets.recognition.headings import (
    CALCULATED,
    UNKNOWN,
    Guess,
    ask,
    guess,
    heading_unit,
    is_radio_unit,
)
from rfexposure.equipment.sheets.recognition.headings.guesses import HARMLESS
from rfexposure.equipment.sheets.recognition.modes.cell_text import ANTENNA_NAME, count_of_chains
from rfexposure.equipment.sheets.recognition.vocabulary import split_heading
from rfexposure.equipment.sheets.table import Row

_QUALIFIERS = "max worst target average peak min limit ceiling bound guaranteed production factory tuneup spec"
_OTHER_UNIT = re.compile(
    r"bps|bit/s|°|\b(?:[mk]?v|vdc|vac|m?a|s|sec|min|minutes|h|k?g|c|ohms?|[mμun]s|[kmg]?hz|ppm|rpm|[cmk]?m)\s*[)\]]?$|Ω",
    re.I,
)
# The limits on output power and EIRP that radio reports print, in dBm.
_USUAL_LIMITS_DBM = (14, 20, 20.97, 21, 23, 23.98, 24, 27, 30, 33, 33.01, 34.77, 36, 38.45, 38.5)
_MOST_PRODUCTION_SPREAD_DB = 3


def from_cells(column: Column) -> Guess:
    found = column.found
    if not column.samples and found.meaning not in ("radio", "mode", "frequency"):
        return Guess("ignore", reason="It is empty.")
    has_targets = any(re.match(r"[^±+\d]*\d.*(±|\+/?-)", normalise(text)) for text in column.samples)
    if found.meaning in ("tolerance", "conducted_max") and has_targets:
        return Guess("conducted", "target")
    if found.role in ("unknown", "harmless", "label", "antenna") or found.meaning == "chain_count":
        if all(count_of_chains(text) or text.strip().upper() == "MIMO" for text in column.samples):
            return Guess("chain_count")
        if all(ANTENNA_NAME.match(text.strip()) for text in column.samples):
            return Guess("ignore", "antenna", "It names the antenna or chain of each row.")
    if found.role in ("unknown", "harmless"):
        if any(is_radio_unit(unit) for text in column.figures for unit in split_heading(text).units):
            return ask("It holds figures, and no heading says what they are.", "unknown")
        if found.meaning is None and not any(re.search(r"\d", text) for text in column.samples):
            return Guess("ignore", "unknown", "It holds no figures.")
    return found


def follow_neighbours(columns: list[Column], rows: list[Row]) -> None:
    """A bare “Maximum” is of the same thing as the column before it, and in its unit."""
    for before, column in pairwise(columns):
        words = column.words
        is_bare = bool(words.words) and words.within(_QUALIFIERS) and column.figures and not column.is_chosen
        if is_bare and before.meaning == "gain" and not words.units and words.has("max peak worst"):
            column.found, column.unit = before.found, before.unit or heading_unit(before.heading, "gain")
        elif is_bare and before.meaning in ("conducted", "measured", "eirp", "erp") and not words.units:
            _follow_power(column, before, rows)
    _settle_bare_limits(columns, rows)


def _follow_power(column: Column, before: Column, rows: list[Row]) -> None:
    if column.words.within("limit"):
        return
    column.unit = before.unit or heading_unit(before.heading, "conducted")
    gaps_db = headrooms_db(before, column, rows)
    if column.unit and all(abs(gap) <= 2 * _MOST_PRODUCTION_SPREAD_DB for gap in gaps_db):
        column.found = guess(f"{column.heading} power")
    else:
        column.unit = None


def _settle_bare_limits(columns: list[Column], rows: list[Row]) -> None:
    """A “Limit” that keeps just above the power may be the maker's."""
    powers = having(columns, "conducted", "measured")
    is_judged = any(column.words.has("margin verdict result pass") for column in columns)
    for column in playing(columns, "bare-limit") if powers and not is_judged else ():
        is_close = all(0 <= gap <= _MOST_PRODUCTION_SPREAD_DB for gap in headrooms_db(powers[-1], column, rows))
        usual = {f"{limit:g}" for limit in _USUAL_LIMITS_DBM}
        is_usual = all(re.sub(r"\.0+$|(?<=\.\d)0$", "", text.strip(" dBm")) in usual for text in column.figures)
        if is_close and not is_usual and not playing(columns, "tuneup", "max-tune-up"):
            column.found = ask("It could be the maker's limit, which is the highest power, or a regulator's.")


def settle_unknown(columns: list[Column], rows: list[Row]) -> None:
    for column in playing(columns, "power", "unknown"):
        if column.meaning is None and column.figures and (source := _source_of(column, columns, rows)):
            column.set_aside(f"It follows from {source.name}. {CALCULATED.reason}")
    for column in columns:
        if column.found is not UNKNOWN or not column.figures:
            continue
        is_numbering = column.figures == [str(n + 1) for n in range(len(column.figures))]
        if (is_numbering and column is columns[0]) or _OTHER_UNIT.search(column.heading) or _are_names(column):
            column.found = HARMLESS
        else:
            heading = "its heading does not say" if column.heading else "no heading says"
            column.found = ask(f"It holds figures, and {heading} what they are.", "unexplained")


def _are_names(column: Column) -> bool:
    """Such as the 802.11 among names, or what carries a unit that is not a radio's."""
    return all(
        text.startswith("802.") or _OTHER_UNIT.search(text) or text.strip().lower().endswith("hz")
        for text in column.figures
    )


def _source_of(column: Column, columns: list[Column], rows: list[Row]) -> Column | None:
    """The power from which the column is worked out: the same in another unit, or its EIRP or ERP."""
    if not heading_unit(column.heading, "conducted") or column.words.has("per each ntx"):
        return None
    tolerances, gains = having(columns, "tolerance")[:1], having(columns, "gain")[:1]
    is_result = column.words.has("calculated estimated result mpe")
    for source in having(columns, "conducted", "conducted_max"):
        is_in_another_unit = heading_unit(source.heading, "conducted") != heading_unit(column.heading, "conducted")
        ways = [(tolerances, 0.0)] if is_result or is_in_another_unit else []
        ways += [([*tolerances, *gains], less_db) for less_db in (0, ERP_BELOW_EIRP_DB) if gains]
        if any(share_that_follows(column, source, rows, *added, less_db=less_db) == 1 for added, less_db in ways):
            return source
    return None
