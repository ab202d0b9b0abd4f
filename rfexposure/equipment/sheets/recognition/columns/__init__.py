"""The mapping of columns to meanings: each heading, then its cells and its neighbours, then the caller's choices."""

import re
from collections.abc import Mapping

from rfexposure.equipment.cells import CellError, is_blank, read_cell
from rfexposure.equipment.cells.bands import frequencies_among_words
from rfexposure.equipment.cells.numbers import normalise, quoted
from rfexposure.equipment.sheets.choices import ColumnChoice, UnreadableError
from rfexposure.equipment.sheets.recognition.column import Column, having, playing
from rfexposure.equipment.sheets.recognition.columns.apparatus import settle_apparatus
from rfexposure.equipment.sheets.recognition.columns.measurements import settle_distances, settle_sar
from rfexposure.equipment.sheets.recognition.columns.powers import settle_powers
from rfexposure.equipment.sheets.recognition.columns.unknown import follow_neighbours, from_cells, settle_unknown
from rfexposure.equipment.sheets.recognition.headings import (
    LABEL,
    UNKNOWN,
    Guess,
    ask,
    exported_meaning,
    guess,
    heading_unit,
)
from rfexposure.equipment.sheets.recognition.headings.guesses import HARMLESS
from rfexposure.equipment.sheets.recognition.layout import Layout
from rfexposure.equipment.sheets.recognition.meanings import FREQUENCIES, MEANINGS
from rfexposure.equipment.sheets.recognition.vocabulary import split_heading
from rfexposure.equipment.sheets.table import Row, one_line

_SAMPLE_CHARACTERS = 80
_BAND_NAME = re.compile(r"(?:2[.,]4|5|6|2400|5000|700|800|850|900|1700|1800|1900|2100|2600) ?(?:[MG]Hz)?", re.I)
_QUALIFIERS = (
    "average min limit allowed beamforming array amplifier pa net path body polarization mismatch directional "
    "pulse repetition"
)
_SELF_EXPLANATORY = ("radio", "mode", "gain", "duty_cycle", "cable_loss", "frequency")


def map_columns(layout: Layout, chosen: Mapping[str, ColumnChoice], *, is_export: bool = False) -> list[Column]:
    rows = [row for row in layout.body if len(row.texts) > 1]
    columns = _columns(layout, rows)
    for column in columns if is_export else ():
        if exact := exported_meaning(column.heading):
            column.found = Guess(exact[0], "exported")
    _choose(columns, chosen)
    if not all(column.found.role == "exported" or column.meaning in ("radio", "mode") for column in columns):
        follow_neighbours(columns, rows)
        _settle_frequency(columns)
        _settle_names(columns)
        settle_apparatus(columns, rows)
        settle_powers(columns, rows)
        settle_sar(columns)
        settle_distances(columns)
        settle_unknown(columns, rows)
    for column in columns:
        if column.meaning:
            column.unit = column.unit or heading_unit(column.heading, column.meaning) or _only_unit(column)
    return columns


def column_label(layout: Layout, index: int) -> str:
    """Its letter. In a table under another, the row of its heading follows: D14."""
    return layout.table.column_label(index) + (str(layout.header[0].number) if layout.is_under_another else "")


def _columns(layout: Layout, rows: list[Row]) -> list[Column]:
    columns = []
    for index, parts in enumerate(layout.headings()):
        texts = dict.fromkeys(row[index].text[:_SAMPLE_CHARACTERS] for row in rows)
        samples = [text for text in texts if not is_blank(text)]
        if parts or samples:
            column = Column(index, column_label(layout, index), " ".join(parts), samples, _from_heading(parts))
            column.found = from_cells(column) if rows else column.found
            column.at_distance = column.words.at_distance
            columns.append(column)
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


def _choose(columns: list[Column], chosen: Mapping[str, ColumnChoice]) -> None:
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
            column.unit = unit


def _only_unit(column: Column) -> str | None:
    """A duty cycle above 1 can only be a percentage. A duty factor is also written in dB, or as 1 over the cycle."""
    if column.meaning in ("beamwidth", "scan_angle"):
        return "°"
    if column.meaning not in ("duty_cycle", "aperture_efficiency") or "factor" in column.heading.lower():
        return None
    bare = [text for text in column.figures if re.fullmatch(r"[\d.,]+", normalise(text))]
    try:
        values = [read_cell("duty_cycle", text, "%")["duty_cycle_percent"] for text in bare]
    except CellError:
        return None
    are_above_one = {isinstance(value, int | float) and value > 1 for value in values}
    if are_above_one == {False} and column.meaning == "aperture_efficiency":
        return "fraction"
    return "%" if are_above_one == {True} else None


def _settle_frequency(columns: list[Column]) -> None:
    given = having(columns, *FREQUENCIES)
    sure = [column for column in given if column.found.role not in ("band", "doubtful")]
    for column in playing(columns, "doubtful"):
        if len(given) > 1:
            column.found = ask("It may or may not be the frequency of transmission.")
    for column in playing(columns, "band"):
        are_figures = bool(column.samples) and column.figures == column.samples
        are_ranges = bool(column.samples) and all(map(_gives_a_range, column.samples))
        if sure:
            doubt = ask("It gives a band beside another column's frequency. Only one of them can be evaluated.")
            column.found = doubt if are_ranges and are_figures else Guess("ignore", "band", LABEL.reason)
        elif all(_BAND_NAME.fullmatch(normalise(text)) for text in column.samples) and are_figures:
            column.found = ask("It names bands, and the frequencies that are transmitted in them may be higher.")
        elif are_ranges or (are_figures and heading_unit(column.heading, "frequency")):
            column.found = Guess("frequency")
    for column in having(columns, "frequency_low", "frequency_high"):
        has_partner = len({c.meaning for c in having(columns, "frequency_low", "frequency_high")}) == 2
        if not has_partner and not column.is_chosen:
            column.found = ask("It is one edge of a band, and no column gives the other.")


def _gives_a_range(text: str) -> bool:
    return any(re.search(r"\d\D*[-~t]\D*\d", band) for band in frequencies_among_words(text))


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
    if first and first.found in (UNKNOWN, HARMLESS) and not first.figures and not having(columns, "radio", "mode"):
        first.found = Guess("mode")
