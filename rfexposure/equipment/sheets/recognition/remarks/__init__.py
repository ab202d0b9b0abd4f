"""Words in and around a table, and rows that are read as written but deserve a second look."""

import re
from collections.abc import Callable

from rfexposure.equipment.cells import is_blank
from rfexposure.equipment.cells.numbers import normalise, quoted
from rfexposure.equipment.sheets.recognition.column import Column, having
from rfexposure.equipment.sheets.recognition.naming import UNNAMED_RADIO, Entry
from rfexposure.equipment.sheets.recognition.vocabulary import says
from rfexposure.equipment.sheets.table import Row, Table

_BEARS_ON_POWER = re.compile(r"\d ?(?:db|%|m?w\b)|± ?\d|\b(?:e\.?i?\.?r\.?p|per (?:chain|port|antenna))\b", re.I)
_SIGNED_DECIBELS = re.compile(r"(?:±|\+ ?/? ?-?) ?\d[\d.,]* ?db(?![a-z])|(?:±|\+ ?/? ?-) ?\d[\d.,]* ?dbm", re.I)
_DECIBELS_OR_PERCENT = re.compile(r"\d ?(?:db(?![a-z])|%)", re.I)
MOST_QUOTED_CHARACTERS = 300
_BAND_NAMES_MHZ = (2400, 5000, 6000)


# This and `tolerance_question` stay for programs that call them. The reader itself uses `applying`.
def outside_the_table(table: Table, row: Row) -> str | None:
    """A warning if a title or a footnote holds something such as a tolerance for every row."""
    text = " ".join(row.texts)
    if not _BEARS_ON_POWER.search(normalise(text[:2000])):
        return None
    return (
        f"{table.row_place(row.number)} may bear on the figures, and was not read: "
        f"{quoted(text, MOST_QUOTED_CHARACTERS)}."
    )


def tolerance_question(row: Row) -> str | None:
    """What to ask if a title or a footnote gives a tolerance, which is too much to pass over with a note."""
    text = " ".join(row.texts)
    plain = normalise(text[:2000])
    is_named = says(plain, "tolerance") and _DECIBELS_OR_PERCENT.search(plain)
    is_uncertainty = "uncertain" in plain.lower() and not says(plain, "tuneup")
    if not is_named and (is_uncertainty or not _SIGNED_DECIBELS.search(plain)):
        return None
    return tolerance_message(text)


def tolerance_message(text: str) -> str:
    return (
        f"{quoted(text, MOST_QUOTED_CHARACTERS)} seems to give a tolerance. Say how many dB to add to the rows "
        "that have none: 0 if their powers include it."
    )


def doubtful_rows(entries: list[Entry], columns: list[Column]) -> dict[str, list[Row]]:
    """Each remark with the rows that it concerns, which may be none."""
    edges = having(columns, "frequency_low", "frequency_high")

    def lacks(meaning: str, *keys: str) -> Callable[[Entry], bool]:
        has_column = bool(having(columns, meaning))
        return lambda entry: has_column and entry.figures.mode.keys().isdisjoint(keys) and not entry.figures.faults

    tests: dict[str, Callable[[Entry], bool]] = {
        "Rows that name no radio, read as modes of one radio that never transmit together": (
            lambda entry: entry.radio == UNNAMED_RADIO and len(entries) > 1
        ),
        "Rows with no tolerance, which is not taken from the row above": lacks("tolerance", "tolerance_db"),
        "Rows with no gain, which is not taken from the row above": lacks("gain", "gain_dbi", "chain_gains_dbi"),
        "Rows whose radiated power follows from their other figures, and was not read again": (
            lambda entry: entry.figures.has_derived_radiated_power
        ),
        "Rows with one edge of their band, read as a single frequency": (
            lambda entry: sum(is_blank(entry.row[column.index].text) for column in edges) == 1
        ),
        "Rows read as that exact frequency, though it may be the name of a band": (
            lambda entry: entry.figures.mode.get("frequency_mhz") in _BAND_NAMES_MHZ
        ),
        "Rows whose duty cycle was read as 1 % or less, not as a fraction of 1": _is_small_bare_percentage,
    }
    return {remark: [entry.row for entry in entries if test(entry)] for remark, test in tests.items()}


def _is_small_bare_percentage(entry: Entry) -> bool:
    column = entry.figures.sources.get("duty_cycle_percent")
    is_bare = (
        column is not None
        and "duty_cycle_percent" in entry.figures.mode
        and column.unit == "%"
        and "%" not in entry.row[column.index].text
    )
    return is_bare and bool(entry.figures.mode["duty_cycle_percent"] <= 1)
