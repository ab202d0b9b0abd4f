"""The mapping of columns to meanings: each heading, then its cells and its neighbours, then the caller's choices."""

import re
from collections.abc import Mapping

from rfexposure.equipment.cells import CellError, is_blank, read_cell
from rfexposure.equipment.cells.numbers import normalise, quoted
from rfexposure.equipment.sheets.choices import ColumnChoice, UnreadableError
from rfexposure.equipment.sheets.recognition.column import Column, having, playing
from rfexposure.equipment.sheets.recognition.headings import (
    CALCULATED,
    DISTANCE,
    LABEL,
    UNKNOWN,
    Guess,
    ask,
    guess,
    heading_unit,
    is_radio_unit,
)
from rfexposure.equipment.sheets.recognition.layout import Layout
from rfexposure.equipment.sheets.recognition.meanings import MEANINGS
from rfexposure.equipment.sheets.recognition.powers import settle_powers
from rfexposure.equipment.sheets.recognition.vocabulary import split_heading
from rfexposure.equipment.sheets.table import one_line

_SAMPLE_CHARACTERS = 80
_BAND_NAME = re.compile(r"(?:2[.,]4|5|6|2400|5000|700|800|850|900|1700|1800|1900|2100|2600) ?(?:[MG]Hz)?", re.I)
_QUALIFIERS = "average min limit allowed beamforming array amplifier pa net path body polarization mismatch"
_SELF_EXPLANATORY = ("radio", "mode", "gain", "duty_cycle", "cable_loss", "frequency")


def map_columns(layout: Layout, chosen: Mapping[str, ColumnChoice]) -> list[Column]:
    columns = []
    rows = [row for row in layout.body if len(row.texts) > 1]
    for index, parts in enumerate(layout.headings()):
        samples = [
            text for text in dict.fromkeys(row[index].text[:_SAMPLE_CHARACTERS] for row in rows) if not is_blank(text)
        ]
        if parts or samples:
            column = Column(index, layout.table.column_label(index), " ".join(parts), samples, _from_heading(parts))
            column.found = _from_cells(column) if rows else column.found
            columns.append(column)
    units = _choose(columns, chosen)
    _settle_frequency(columns)
    _settle_names(columns)
    settle_powers(columns, rows)
    _settle_others(columns)
    for column in columns:
        if column.meaning:
            column.unit = units.get(column.index) or heading_unit(column.heading, column.meaning) or _only_unit(column)
    return columns


def _from_heading(parts: list[str]) -> Guess:
    whole = guess(" ".join(parts))
    lowest = next((part for part in reversed(parts) if split_heading(part).words), "")
    own = guess(lowest)
    # "Average" over "Gain", or "Path" over "Loss", is one heading broken across two rows.
    if any(words.words and words.within(_QUALIFIERS) for words in map(split_heading, parts[:-1])):
        return whole
    # A group such as "Antenna" or "Output power" does not change what "Duty cycle" under it means.
    if own.meaning in _SELF_EXPLANATORY and split_heading(lowest).words and whole.meaning != own.meaning:
        is_overruled = whole.meaning in ("frequency_low", "frequency_high") or (
            whole.meaning == "ignore" and not whole.role
        )
        return whole if is_overruled and own.meaning not in ("radio", "mode") else own
    return whole


def _from_cells(column: Column) -> Guess:
    found = column.found
    if not column.samples and found.meaning not in ("radio", "mode", "frequency"):
        return Guess("ignore", reason="It is empty.")
    has_targets = any(re.match(r"[^±+\d]*\d.*(±|\+/?-)", normalise(text)) for text in column.samples)
    if found.meaning in ("tolerance", "conducted_max") and has_targets:
        return Guess("conducted", "target")
    if found.role == "unknown":
        has_units = any(is_radio_unit(unit) for text in column.figures for unit in split_heading(text).units)
        is_numbering = column.figures == [str(n + 1) for n in range(len(column.figures))]
        if has_units or (not column.heading and not is_numbering):
            return ask("It holds figures, and no heading says what they are.")
        if found.meaning is None and not any(re.search(r"\d", text) for text in column.samples):
            return Guess("ignore", reason="It holds no figures.")
    return found


def _choose(columns: list[Column], chosen: Mapping[str, ColumnChoice]) -> dict[int, str]:
    units = {}
    for key, choice in chosen.items():
        wanted = one_line(key).casefold()
        matches = [c for c in columns if c.label == key] or [c for c in columns if c.heading.casefold() == wanted]
        if len(matches) != 1:
            known = ", ".join(f"{c.label} {quoted(c.heading)}" for c in columns)
            raise UnreadableError(f"{quoted(key)} does not name one column. The columns are {known}.")
        if choice.meaning not in MEANINGS:
            raise UnreadableError(f"{quoted(choice.meaning)} is not a meaning. Use one of {', '.join(MEANINGS)}.")
        column, meaning = matches[0], MEANINGS[choice.meaning]
        column.found, column.is_chosen = Guess(choice.meaning, "chosen", "It was set to be ignored."), True
        if choice.unit:
            unit = meaning.find_unit(choice.unit)
            if unit is None:
                fitting = ", ".join(meaning.unit_names) or "none"
                raise UnreadableError(f"{quoted(choice.unit)} is not a unit of {quoted(key)}. Its units: {fitting}.")
            units[column.index] = unit
    return units


def _only_unit(column: Column) -> str | None:
    """A duty cycle above 1 can only be a percentage. A duty factor is also written in dB, or as 1 over the cycle."""
    if column.meaning != "duty_cycle" or "factor" in column.heading.lower():
        return None
    bare = [text for text in column.figures if re.fullmatch(r"[\d.,]+", normalise(text))]
    try:
        values = [read_cell("duty_cycle", text, "%")["duty_cycle_percent"] for text in bare]
    except CellError:
        return None
    return "%" if values and all(isinstance(v, int | float) and v > 1 for v in values) else None


def _settle_frequency(columns: list[Column]) -> None:
    given = having(columns, "frequency", "frequency_low", "frequency_high")
    sure = [column for column in given if column.found.role not in ("band", "doubtful")]
    for column in playing(columns, "doubtful"):
        if len(given) > 1:
            column.found = ask("It may or may not be the frequency of transmission.")
    for column in playing(columns, "band"):
        are_figures = bool(column.samples) and column.figures == column.samples
        are_ranges = are_figures and all(re.search(r"\d\D*[-~t]\D*\d", normalise(text)) for text in column.samples)
        if sure:
            doubt = ask("It gives a band beside another column's frequency. Only one of them can be evaluated.")
            column.found = doubt if are_ranges else Guess("ignore", "band", LABEL.reason)
        elif all(_BAND_NAME.fullmatch(normalise(text)) for text in column.samples) and are_figures:
            column.found = ask("It names bands, and the frequencies that are transmitted in them may be higher.")
        elif are_ranges or (are_figures and heading_unit(column.heading, "frequency")):
            column.found = Guess("frequency")
    for column in having(columns, "frequency_low", "frequency_high"):
        has_partner = len({c.meaning for c in having(columns, "frequency_low", "frequency_high")}) == 2
        if not has_partner and not column.is_chosen:
            column.found = ask("It is one edge of a band, and no column gives the other.")


def _settle_names(columns: list[Column]) -> None:
    for meaning in ("radio", "mode"):
        named = sorted(having(columns, meaning), key=lambda column: not column.is_chosen)
        for column in named[1:]:
            if not column.is_chosen:
                column.found = Guess("ignore", "system", LABEL.reason)
    for meaning, roles in (("radio", ("system", "band")), ("mode", ("system", "band", "modulation"))):
        spare = [column for column in playing(columns, *roles) if column.meaning == "ignore"]
        if spare and not having(columns, meaning):
            spare[0].found = Guess(meaning)
    first = columns[0] if columns else None
    if first and first.found is UNKNOWN and not first.figures and not having(columns, "radio", "mode"):
        first.found = Guess("mode")


def _settle_others(columns: list[Column]) -> None:
    if len(having(columns, "gain", "chain_gains")) > 1:
        for column in playing(columns, "numbered"):
            column.found = ask("It could be one chain of a MIMO set, or one of several antennas used in turn.")
    for column in playing(columns, "allowed"):
        if having(columns, "gain", "chain_gains"):
            column.found = CALCULATED
    for column in playing(columns, "downward"):
        if not having(columns, "tolerance", "conducted_max"):
            column.found = ask("It reads as a downward tolerance, and no column gives the upward one.")
    losses = having(columns, "cable_loss")
    for column in losses:
        if len(losses) > 1 and not column.is_chosen:
            column.found = ask("There are several losses. One column must give their total.")
    for column in playing(columns, "test-distance"):
        if not having(columns, "field"):
            column.found = DISTANCE
    needs_distance = any(not split_heading(column.heading).at_distance for column in having(columns, "field"))
    for column in playing(columns, "distance"):
        if needs_distance and not having(columns, "field_distance"):
            in_metres = heading_unit(column.heading, "field_distance") == "m"
            is_test_range = all(re.fullmatch(r"(?:3|10|30|300)(?:[.,]0*)?", text.strip()) for text in column.samples)
            doubt = ask("It could be where the field strength was measured, or the distance from the body.")
            column.found = Guess("field_distance") if in_metres and is_test_range else doubt
        else:
            values = ", ".join(list(dict.fromkeys(map(one_line, column.samples)))[:5])
            column.found = Guess("ignore", reason=f"{column.reason} Check them against this column: {values}.")
