"""A name for every radio and mode, where the sheet repeats them or leaves them out."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass

from rfexposure.equipment.cells import is_blank, write_cell
from rfexposure.equipment.sheets.export.settings import unprotect
from rfexposure.equipment.sheets.recognition.column import Column
from rfexposure.equipment.sheets.recognition.figures import Figures
from rfexposure.equipment.sheets.table import Row, one_line

UNNAMED_RADIO = "Radio"
_DITTO_MARKS = ('"', "''", "〃", "”", "″", "ditto", "同上")


@dataclass
class Entry:
    """A row that declares a mode."""

    row: Row
    figures: Figures
    section: str
    """The text of a line of its own just above it."""
    is_skipped: bool = False
    """Left out, though the rows below may still take their names from it."""
    radio: str = ""
    name: str = ""


def name_entries(entries: list[Entry], columns: list[Column], *, is_export: bool) -> dict[str, list[Entry]]:
    """The entries by radio, in the order of the sheet."""
    radio_columns, mode_columns = ([c for c in columns if c.meaning == meaning] for meaning in ("radio", "mode"))
    radios: dict[str, list[Entry]] = defaultdict(list)
    radio = name = section = ""
    for entry in entries:
        section = entry.section or section
        own_name = _text(entry.row, mode_columns, is_export)
        if radio_columns:
            entry.radio = _text(entry.row, radio_columns, is_export) or entry.section or radio
        else:
            # Separate radios can still be grouped as simultaneous; the modes of one radio never can.
            entry.radio = section or own_name or radio or UNNAMED_RADIO
        entry.name = own_name or (name if entry.radio == radio else "")
        radio, name = entry.radio, entry.name
        if not entry.is_skipped:
            radios[radio].append(entry)
    labels = [column for column in columns if column.found.role in ("label", "band", "modulation", "system")]
    for group in radios.values():
        _tell_apart(group, labels)
    return radios


def _text(row: Row, columns: list[Column], is_export: bool = False) -> str:
    if is_export and len(columns) == 1 and row[columns[0].index].text.startswith('"'):
        return str(unprotect(row[columns[0].index].text))
    texts = (one_line(row[column.index].text) for column in columns)
    return " ".join(text for text in texts if not is_blank(text) and text.lower() not in _DITTO_MARKS)


def _band(entry: Entry) -> str:
    return write_cell("frequency", entry.figures.mode)


def _labeller(column: Column) -> Callable[[Entry], str]:
    def label(entry: Entry) -> str:
        text = _text(entry.row, [column])
        return f"{column.heading} {text}" if text.replace(".", "").isdigit() else text

    return label


def _tell_apart(entries: list[Entry], labels: list[Column]) -> None:
    for entry in entries:
        entry.name = entry.name or _band(entry) or "Mode"
    for describe in (*map(_labeller, labels), _band):
        namesakes = defaultdict(list)
        for entry in entries:
            namesakes[entry.name].append(entry)
        for group in namesakes.values():
            if len(group) > 1 and len(set(map(describe, group))) > 1:
                for entry in group:
                    entry.name = f"{entry.name} {describe(entry)}".strip()
    counts = Counter(entry.name for entry in entries)
    for entry in entries:
        if counts[entry.name] > 1:
            entry.name += f" (row {entry.row.number})"
