"""A name for every radio and mode, where the sheet repeats them or leaves them out."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

from rfexposure.equipment.cells import is_blank, write_cell
from rfexposure.equipment.cells.reading import yes_or_no
from rfexposure.equipment.sheets.export.settings import unprotect
from rfexposure.equipment.sheets.recognition.column import Column, having, playing
from rfexposure.equipment.sheets.recognition.figures import Figures
from rfexposure.equipment.sheets.recognition.modes.slips import Worked
from rfexposure.equipment.sheets.table import Row, one_line

UNNAMED_RADIO = "Radio"
LABEL_ROLES = ("label", "band", "modulation", "system", "bandwidth", "antenna")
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
    words: str = ""
    """Its names, labels and remarks together, which may say MIMO or name a band."""
    labels: list[Column] = field(default_factory=list)
    """The columns that tell it from its namesakes."""
    is_total: bool = False
    parts: list["Entry"] = field(default_factory=list)
    """The rows of its antennas, if it was added up from them."""
    chain_count: int = 0
    """How many chains its power covers, if the table says."""
    multiplied_db: float = 0
    has_array_gain: bool = False
    worked: Worked | None = None


def name_entries(entries: list[Entry], columns: list[Column], *, is_export: bool) -> dict[str, list[Entry]]:
    """The entries by radio, in the order of the sheet."""
    take_names(entries, columns, is_export=is_export)
    return by_radio([entry for entry in entries if not entry.is_skipped])


def take_names(entries: list[Entry], columns: list[Column], *, is_export: bool, unnamed: str = UNNAMED_RADIO) -> None:
    radio_columns, mode_columns = ([c for c in columns if c.meaning == meaning] for meaning in ("radio", "mode"))
    labels = [column for column in columns if column.found.role in LABEL_ROLES]
    described = [*labels, *playing(columns, "remark", "unknown"), *having(columns, "chain_count")]
    mimo_switches = [column for column in playing(columns, "unknown") if column.words.has("mimo")]
    radio = name = section = ""
    for entry in entries:
        section = entry.section or section
        own_name = _text(entry.row, mode_columns, is_export)
        if radio_columns:
            entry.radio = _text(entry.row, radio_columns, is_export) or entry.section or radio
        else:
            # Separate radios can still be grouped as simultaneous; the modes of one radio never can.
            entry.radio = section or own_name or radio or unnamed
        entry.name = own_name or (name if entry.radio == radio else "")
        entry.labels, entry.words = labels, f"{section} {entry.radio} {entry.name} {_text(entry.row, described)}"[:1000]
        for column in mimo_switches:
            entry.words += {True: " MIMO", False: " SISO", None: ""}[yes_or_no(entry.row[column.index].text)]
        if not entry.is_total:
            radio, name = entry.radio, entry.name


def by_radio(entries: list[Entry]) -> dict[str, list[Entry]]:
    radios: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        radios[entry.radio].append(entry)
    for group in radios.values():
        _tell_apart(group)
    return radios


def _text(row: Row, columns: list[Column], is_export: bool = False) -> str:
    if is_export and len(columns) == 1 and row[columns[0].index].text.startswith('"'):
        return str(unprotect(row[columns[0].index].text))
    texts = (one_line(row[column.index].text) for column in columns)
    return " ".join(text for text in texts if not is_blank(text) and text.lower() not in _DITTO_MARKS)


def _band(entry: Entry) -> str:
    return write_cell("frequency", entry.figures.mode)


def _labeller(position: int) -> Callable[[Entry], str]:
    def label(entry: Entry) -> str:
        column = entry.labels[position : position + 1]
        text = _text(entry.row, column)
        return f"{column[0].heading} {text}" if text.replace(".", "").isdigit() else text

    return label


def _position(entry: Entry) -> str:
    return str(entry.figures.mode.get("measurement_position", ""))


def _tell_apart(entries: list[Entry]) -> None:
    for entry in entries:
        entry.name = entry.name or _band(entry) or "Mode"
    label_count = max(len(entry.labels) for entry in entries)
    for describe in (*map(_labeller, range(label_count)), _position, _band):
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
