"""Columns whose heading says too little. Their cells and neighbours decide, and figures left over are a question."""

import math
import re
from dataclasses import replace

from rfexposure.equipment.cells.numbers import normalise
from rfexposure.equipment.cells.reading import yes_or_no
from rfexposure.equipment.sheets.recognition.arithmetic import ERP_BELOW_EIRP_DB, ROUNDING_DB
from rfexposure.equipment.sheets.recognition.column import Column, having, playing
from rfexposure.equipment.sheets.recognition.columns.levels import (
    has_digits,
    headrooms_db,
    level_db,
    share_that_follows,
)
from rfexposure.equipment.sheets.recognition.headings import guess, heading_unit, is_radio_unit
from rfexposure.equipment.sheets.recognition.headings.guesses import (
    ANTENNA,
    CALCULATED,
    HARMLESS,
    LABEL,
    UNKNOWN,
    Guess,
    ask,
)
from rfexposure.equipment.sheets.recognition.headings.powers import counted_singly
from rfexposure.equipment.sheets.recognition.meanings import CONDUCTED, RADIATED
from rfexposure.equipment.sheets.recognition.modes.cell_text import ANTENNA_NAME, count_of_chains
from rfexposure.equipment.sheets.recognition.vocabulary import split_heading
from rfexposure.equipment.sheets.table import Row

_QUALIFIERS = "max worst target average peak min limit ceiling bound guaranteed production factory tuneup spec"
# A power under such a heading may add to the one beside it, instead of being a bound on it.
_OF_ANOTHER_TRANSMITTER = (
    "per each single other another second secondary additional extra aux antenna chain port mimo ntx carrier slot "
    "slots wifi wi wlan bt ble bluetooth lte nr gsm nfc zigbee lora uwb radiated eirp erp duty gain density"
)
_OTHER_UNIT = re.compile(
    r"bps|bit/s|°|Ω|"
    r"\b(?:[mk]?v|vdc|vac|m?a|s|sec|min|minutes|h|k?g|c|ohms?|[mμun]s|[kmg]?hz|ppm|rpm|[cmk]?m)\s*[)\]]?$",
    re.I,
)
# The limits on output power that radio reports print, in dBm. No maker's limit looks like them.
_USUAL_LIMITS_DBM = (20.97, 23.98, 30, 33, 33.01, 34.77, 36, 38.45, 38.5)
# How far a maker's highest power lies above what one sample gives.
_USUAL_SPREAD_DB, _WIDEST_SPREAD_DB = 4, 6


def from_cells(column: Column) -> Guess:
    found, samples = column.found, column.samples
    if not samples:
        return found if found.meaning in ("radio", "mode", "frequency") else Guess("ignore", reason="It is empty.")
    are_densities = all("dbm/mhz" in text.lower().replace(" ", "") for text in samples)
    if are_densities and found.meaning in ("ignore", "eirp") and not column.words.has("limit"):
        return Guess("eirp_density", "radiated" if column.words.has("eirp") else "bare")
    has_targets = any(re.match(r"[^±+\d]*\d.*(±|\+/?-)", normalise(text)) for text in samples)
    if found.meaning in ("tolerance", "conducted_max") and has_targets:
        return Guess("conducted", "target")
    if found.role in ("unknown", "harmless", "label", "antenna") or found.meaning == "chain_count":
        if all(re.fullmatch(r"\W*(?:siso|mimo|cdd|stbc|diversity)\W*", text, re.I) for text in samples):
            return LABEL
        if all(count_of_chains(text) for text in samples):
            return Guess("chain_count")
        if all(ANTENNA_NAME.match(text.strip()) for text in samples):
            return ANTENNA
    return _unknown_by_cells(column) if found.role in ("unknown", "harmless") else found


def _unknown_by_cells(column: Column) -> Guess:
    if any(is_radio_unit(unit) for text in column.figures for unit in split_heading(text).units):
        return ask("It holds figures, and no heading says what they are.", "unknown")
    is_switched_on = any(yes_or_no(text) for text in column.samples) and not column.figures
    is_read_as_a_remark = column.words.has("mimo simultaneous beamforming")
    if is_switched_on and column.found is not HARMLESS and not is_read_as_a_remark:
        return ask("It says yes to something that could raise the exposure.", "unexplained")
    if column.meaning is None and not any(re.search(r"\d", text) for text in column.samples):
        return Guess("ignore", "unknown", "It holds no figures.")
    return column.found


def follow_neighbours(columns: list[Column], rows: list[Row]) -> None:
    for column in columns:
        if column.is_chosen or not column.figures:
            continue
        if column.words.words and column.words.within(_QUALIFIERS) and not column.words.units:
            _follow_the_closest(column, columns, rows)
        if column.found.role == "bare-limit":
            _settle_bare_limit(column, columns, rows)
        elif column.meaning == "ignore" and column.words.within("margin"):
            _settle_bare_margin(column, columns, rows)
        elif column.found.role in ("power", "unknown") and heading_unit(column.heading, "conducted"):
            _place_among_powers(column, columns, rows)
        elif column.found.role in ("unknown", "harmless") and column.words.has("number no count quantity qty"):
            kinds = {counted_singly(power.words) for power in having(columns, *CONDUCTED, *RADIATED)} - {""}
            counts_something = column.words.has("count quantity qty") or column.words.words & {"trx", "radio"}
            if len(kinds) == 1 and counts_something:
                column.found = Guess(f"{kinds.pop()}_count")


def _follow_the_closest(column: Column, columns: list[Column], rows: list[Row]) -> None:
    """A bare “Maximum” is of the same thing, and in the same unit, as the column whose figures it is close to."""
    kinds = ("conducted", "measured", "eirp", "erp", *(["gain"] if column.words.within("max peak worst") else []))
    close = [other for other in having(columns, *kinds) if other is not column and _is_close(column, other, rows)]
    if column.words.within("limit") or len({other.meaning == "gain" for other in close}) != 1:
        return
    nearest = min(close, key=lambda other: abs(other.index - column.index))
    column.unit = _unit(nearest)
    column.found = nearest.found if nearest.meaning == "gain" else guess(f"{column.heading} power")


def _unit(column: Column) -> str | None:
    return column.unit or heading_unit(column.heading, str(column.meaning))


def _is_close(column: Column, other: Column, rows: list[Row]) -> bool:
    quantity = "gain" if other.meaning == "gain" else "conducted"
    alike = replace(column, unit=_unit(other))
    pairs = [(level_db(row, alike, quantity), level_db(row, other, quantity)) for row in rows]
    gaps_db = [abs(own - theirs) for own, theirs in pairs if own is not None and theirs is not None]
    return bool(alike.unit and gaps_db) and max(gaps_db) <= _WIDEST_SPREAD_DB


def _settle_bare_limit(limit: Column, columns: list[Column], rows: list[Row]) -> None:
    """A “Limit” that keeps just above the power may be the maker's."""
    powers = having(columns, "conducted", "measured")
    has_margin = any(column.words.has("margin") and column.meaning == "ignore" for column in columns)
    if not powers or has_margin or playing(columns, "tuneup", "max-tune-up") or having(columns, "conducted_max"):
        return
    # With no unit, it could be in the power's. The 1 or the 3 of an exposure limit is not.
    is_unitless = not limit.words.units and all(re.fullmatch(r"[\d.,]+", text) for text in limit.figures)
    if is_unitless and (playing(columns, "printed-density", "printed-ratio") or _has_a_calculation(columns)):
        return
    alike = replace(limit, unit=_unit(powers[-1])) if is_unitless else limit
    limits_dbm = {level_db(row, alike) for row in rows if has_digits(row, limit)}
    is_usual = all(dbm is not None and round(dbm, 2) in _USUAL_LIMITS_DBM for dbm in limits_dbm)
    spread_db = _USUAL_SPREAD_DB if len(limits_dbm) == 1 else _WIDEST_SPREAD_DB
    gaps_db = [-gap for gap in headrooms_db(alike, powers[-1], rows)]
    if all(0 <= gap <= spread_db for gap in gaps_db) and not is_usual:
        limit.found = ask("It could be the maker's limit, which is the highest power, or a regulator's.")


def _settle_bare_margin(margin: Column, columns: list[Column], rows: list[Row]) -> None:
    """A small “Margin”, with no limit or result beside it to be a margin to, may be a tolerance."""
    has_outcome = any(column.words.has("limit threshold result verdict ratio density") for column in columns)
    sizes = [re.search(r"\d+", row[margin.index].text) for row in rows]
    if not has_outcome and all(int(size[0][:9]) <= _WIDEST_SPREAD_DB for size in sizes if size):
        margin.found = ask("It could be a margin to add to the power, or the margin to a limit.")


def _has_a_calculation(columns: list[Column]) -> bool:
    return any(column.words.has("calculated result sar") and column.figures for column in columns)


def _place_among_powers(column: Column, columns: list[Column], rows: list[Row]) -> None:
    """One that keeps just above a reading is its ceiling, and one just below a ceiling is a reading."""
    names_a_part = any(word.isdigit() or len(word) == 1 for word in column.words.words)
    if column.meaning or names_a_part or column.words.has(_OF_ANOTHER_TRANSMITTER) or _source_of(column, columns, rows):
        return
    conducted = having(columns, "conducted")
    ceilings = [*playing(conducted, "tuneup", "max", "max-tune-up"), *having(columns, "conducted_max")]
    readings = [*playing(conducted, "average", "target"), *having(columns, "measured")]
    if ceilings and all(0 <= gap <= _USUAL_SPREAD_DB for gap in headrooms_db(column, ceilings[-1], rows)):
        column.found = Guess("conducted", "average")
    elif readings and not ceilings and not having(columns, "tolerance"):
        is_just_above = all(0 <= gap <= _USUAL_SPREAD_DB for gap in headrooms_db(readings[-1], column, rows))
        column.found = Guess("conducted", "max") if is_just_above else column.found


def settle_unknown(columns: list[Column], rows: list[Row]) -> None:
    for column in columns:
        if column.meaning is None and column.figures:
            source = _source_of(column, columns, rows) or _gain_repeated(column, columns, rows)
            if source := source or _duty_repeated(column, columns, rows):
                column.set_aside(f"It follows from {source.name}. {CALCULATED.reason}")
        elif column.found is UNKNOWN and column.figures:
            is_numbering = column is columns[0] and column.figures == [str(n + 1) for n in range(len(column.figures))]
            heading = "its heading does not say" if column.heading else "no heading says"
            doubt = ask(f"It holds figures, and {heading} what they are.", "unexplained")
            column.found = HARMLESS if is_numbering or _is_of_other_things(column) else doubt


def _is_of_other_things(column: Column) -> bool:
    """Such as the 802.11 among names, or what carries a unit that is not a radio's."""
    are_others = (text.startswith("802.") or text.strip().lower().endswith("hz") for text in column.figures)
    return bool(_OTHER_UNIT.search(column.heading)) or all(are_others)


def _source_of(column: Column, columns: list[Column], rows: list[Row]) -> Column | None:
    """The power from which the column is worked out: the same in another unit, or its EIRP or ERP."""
    unit = heading_unit(column.heading, "conducted")
    if not unit or column.found.role not in ("power", "unknown") or column.words.has("per each ntx"):
        return None
    tolerances, gains = having(columns, "tolerance")[:1], having(columns, "gain")[:1]
    is_result = column.words.has("calculated estimated result mpe")
    for source in having(columns, "conducted", "conducted_max"):
        ways = [(tolerances, 0.0)] if is_result or _unit(source) != unit else []
        ways += [([*tolerances, *gains], less_db) for less_db in (0, ERP_BELOW_EIRP_DB) if gains]
        if any(share_that_follows(column, source, rows, *added, less_db=less_db) == 1 for added, less_db in ways):
            return source
    return None


def _gain_repeated(column: Column, columns: list[Column], rows: list[Row]) -> Column | None:
    """The gain column, if this one gives the same as a plain number, or what is left of it after a loss."""
    gains = having(columns, "gain")
    if not gains or not column.words.has("gain") or column.words.has("beamforming array mimo additional amplifier"):
        return None
    alike = replace(column, unit=heading_unit(column.heading, "gain") or "numeric")
    pairs = [(level_db(row, alike, "gain"), level_db(row, gains[0], "gain")) for row in rows if has_digits(row, column)]
    gaps_db = [math.nan if own is None or theirs is None else theirs - own for own, theirs in pairs]
    is_the_same = all(abs(gap) <= 2 * ROUNDING_DB for gap in gaps_db) and "db" not in column.words.units
    return gains[0] if is_the_same or (column.words.has("net") and all(gap >= 0 for gap in gaps_db)) else None


def _duty_repeated(column: Column, columns: list[Column], rows: list[Row]) -> Column | None:
    """The duty cycle's column, if this one gives it again in dB, as a reduction."""
    duties = having(columns, "duty_cycle")
    if not duties or not column.words.has("duty") or "db" not in column.words.units:
        return None
    pairs = [(level_db(row, column, "cable_loss"), level_db(row, duties[0], "duty_cycle")) for row in rows]
    percent_db = 20
    follows = (
        own is None or (duty is not None and abs(own + percent_db - duty) <= 2 * ROUNDING_DB) for own, duty in pairs
    )
    return duties[0] if all(follows) else None
