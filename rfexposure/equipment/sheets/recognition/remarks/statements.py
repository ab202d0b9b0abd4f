"""Everything that a sheet says in words, each with the modes of which it is said."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

from rfexposure.equipment.cells import is_blank
from rfexposure.equipment.cells.numbers import normalise, quoted
from rfexposure.equipment.sheets.recognition.column import Column, having, playing
from rfexposure.equipment.sheets.recognition.modes.enquiry import Enquiry
from rfexposure.equipment.sheets.recognition.naming import LABEL_ROLES, Entry
from rfexposure.equipment.sheets.table import Row, is_figure, one_line, without_marks

_LEADING_MARK = re.compile(
    r"(?:(?:note|remark) ?)[(\[]?([\da-z])\b|\^ ?(\w)|[(\[]?([\da-z])[)\]:.](?!\d)|([*†‡#※]+)|(\d) (?=[a-z]{4})", re.I
)
_ONLY_A_MARK = re.compile(r"(?:see )?(?:note ?)?[(\[]?(?:\d|[*†‡]+)[)\]]?", re.I)
_TELLING_NAME = re.compile(r"\d ?db|beam ?-?form|\b(?:tx ?)?bf\b|per (?:chain|port|antenna|carrier)", re.I)


@dataclass
class Statement:
    text: str
    place: str
    entries: list[Entry] = field(default_factory=list)
    kind: Literal["line", "cell", "name"] = "line"
    """A line is said of the whole table. A cell is said of its rows, as is a footnote that they point to."""


def line(enquiry: Enquiry, row: Row, entries: list[Entry]) -> Statement:
    return Statement(one_line(" ".join(row.texts)), enquiry.table.row_place(row.number), entries)


def in_cells(enquiry: Enquiry, columns: list[Column], entries: list[Entry]) -> Iterator[Statement]:
    for column in [*playing(columns, "remark", "unknown", "harmless", *LABEL_ROLES), *having(columns, "radio", "mode")]:
        if column.meaning not in ("ignore", "radio", "mode"):
            continue
        is_a_name = column.found.role not in ("remark", "unknown") and not (
            column.meaning == "ignore" and column.words.has("description")
        )
        by_text: dict[str, Statement] = {}
        for entry, row in _rows(entries):
            if text := _said(row, column, is_a_name):
                place = enquiry.cell_place(row, column)
                statement = by_text.setdefault(text, Statement(text, place, [], "name" if is_a_name else "cell"))
                statement.entries += [] if statement.entries and statement.entries[-1] is entry else [entry]
        yield from by_text.values()


def _rows(entries: list[Entry]) -> Iterator[tuple[Entry, Row]]:
    return ((entry, part.row) for entry in entries for part in entry.parts or [entry])


def _said(row: Row, column: Column, is_a_name: bool) -> str:
    text = row[column.index].text
    if is_blank(text) or row[column.index].continues:
        return ""
    if is_a_name:
        telling = _TELLING_NAME.search(text)
        return "" if not telling else one_line(text) if "db" in text.lower() else telling[0]
    if column.found.role == "unknown":
        return "" if is_figure(text) else one_line(f"{column.heading}: {text}")
    return "" if _ONLY_A_MARK.fullmatch(text.strip()) else one_line(text)


def in_comments(enquiry: Enquiry, entries: list[Entry]) -> Iterator[Statement]:
    by_row = {row.number: entry for entry, row in _rows(entries)} if enquiry.table.comments else {}
    for text, row, column in enquiry.table.comments:
        place = "A note" if row is None else f"The comment on {enquiry.table.cell_place(row, column or 0)}"
        if text.strip() and row in by_row:
            yield Statement(one_line(text), place, [by_row[row]], "cell")
        elif text.strip():
            yield Statement(one_line(text), place, entries)


def follow_marks(enquiry: Enquiry, lines: list[Statement], tables: list[tuple[list[Column], list[Entry]]]) -> None:
    """Narrows each footnote to the rows that carry its mark, and points out marks that lead nowhere."""
    marked: dict[str, list[tuple[Entry, Row, Column, str]]] = defaultdict(list)
    in_headings = {
        _key(mark) for columns, _ in tables for column in columns for mark in without_marks(column.heading)[1]
    }
    for columns, entries in tables:
        for entry, row in _rows(entries):
            for column in columns:
                text = row[column.index].text
                is_pointer = column.found.role == "remark" and _ONLY_A_MARK.fullmatch(text.strip())
                for mark in [text] if is_pointer else without_marks(text)[1]:
                    marked[_key(mark)].append((entry, row, column, mark))
    explained = set()
    for statement in lines:
        leading = _LEADING_MARK.match(normalise(statement.text[:40]))
        key = _key(leading[leading.lastindex or 0]) if leading else ""
        explained.add(key)
        if key in marked and key not in in_headings:
            statement.entries, statement.kind = list({id(entry): entry for entry, *_ in marked[key]}.values()), "cell"
    for key in marked.keys() - explained:
        for _, row, column, mark in marked[key]:
            if column.meaning in ("ignore", "radio", "mode"):
                continue
            if re.fullmatch(r"\(\d\)", mark):
                enquiry.refuse(
                    row, column, f"{quoted(mark)} could be a figure, or the mark of a footnote that is not there."
                )
            else:
                enquiry.note_row("Rows with the mark of a footnote that was not found", row)


def _key(mark: str) -> str:
    return re.sub(r"see|notes?|remarks?|[\s()\[\]^]", "", mark.lower())[:3].partition(",")[0]
