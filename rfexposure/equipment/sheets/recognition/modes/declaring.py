"""From the modes of a sheet's tables to its radios: remarks and totals applied, results checked, names given."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

from rfexposure.calculation import STANDARDS, DeclarationError, Problem, parse_declaration
from rfexposure.calculation.input.fields import MAX_MODES, MODE_FIELDS
from rfexposure.equipment.cells import QUANTITIES, DecimalMark, read_distance_mm
from rfexposure.equipment.cells.numbers import quoted
from rfexposure.equipment.sheets.choices import SheetProblem, UnreadableError
from rfexposure.equipment.sheets.recognition.column import Column, having
from rfexposure.equipment.sheets.recognition.meanings import MEANINGS, SOURCES
from rfexposure.equipment.sheets.recognition.modes.enquiry import Enquiry
from rfexposure.equipment.sheets.recognition.modes.own_results import OwnResults
from rfexposure.equipment.sheets.recognition.modes.totals import as_separate_radios, summed_modes
from rfexposure.equipment.sheets.recognition.naming import Entry, by_radio
from rfexposure.equipment.sheets.recognition.remarks import doubtful_rows, statements
from rfexposure.equipment.sheets.recognition.remarks.applying import apply_remarks
from rfexposure.equipment.sheets.table import TOO_MANY_MODES, Row

_PATH = re.compile(r"radios\[(\d+)\](?:\.modes\[(\d+)\])?(?:\.(\w+))?(.*)")
_QUANTITY_OF_KEY = {key: name for name, quantity in QUANTITIES.items() for key in quantity.stored_units}
_STATED_DISTANCE = re.compile(
    r"(?:distance|separation|\bat\b|@|\b[rd] ?=)\D{0,30}?(\d{1,4}(?:\.\d{1,2})? ?[cm]m)\b", re.I
)


@dataclass
class TableOfModes:
    columns: list[Column]
    rows: list[Row]
    lines: list[Row]
    """Its section titles and footnotes."""
    entries: list[Entry]
    decimal_mark: DecimalMark | None
    has_settled_columns: bool
    distances_mm: set[float] = field(default_factory=set)

    @property
    def modes(self) -> list[Entry]:
        return [entry for entry in self.entries if not entry.is_total]


def declare(
    tables: list[TableOfModes], lines: list[Row], enquiry: Enquiry, *, is_export: bool
) -> tuple[list[dict[str, Any]], list[list[str]]]:
    """The radios, and the groups of them that the sheet says transmit together. `lines` stand outside its tables."""
    entries = [entry for table in tables for entry in table.modes]
    if len(entries) > MAX_MODES:
        raise UnreadableError(TOO_MANY_MODES)
    lines = sorted([*lines, *(row for table in tables for row in table.lines)], key=lambda row: row.number)
    groups = [] if is_export else apply_remarks(_statements(tables, lines, entries, enquiry), entries, enquiry)
    if not entries and not enquiry.problems:
        enquiry.problems.append(SheetProblem("The table has no rows of figures under its headings."))
    elif entries and all(table.has_settled_columns for table in tables):
        _validate(tables, entries, enquiry)
    for table in tables if not is_export and not enquiry.problems else ():
        groups += _check_results(table, lines, enquiry)
    for table in tables:
        _note_rows(table, enquiry, is_export=is_export)
    enquiry.problems.sort(key=lambda problem: (problem.row or 0, problem.column or 0))
    distinct = {frozenset(group): group for group in groups if len(group) > 1}
    return _radios(by_radio(entries)), list(distinct.values())


def _statements(
    tables: list[TableOfModes], lines: list[Row], entries: list[Entry], enquiry: Enquiry
) -> list[statements.Statement]:
    said = [statements.line(enquiry, row, entries) for row in lines]
    if enquiry.table.is_transposed:  # A line of a form with no value beside it is a title or a footnote.
        alone = (
            column
            for table in tables
            for column in table.columns
            if not column.samples and len(column.heading.split()) > 3
        )
        said += [
            statements.Statement(column.heading, enquiry.table.column_place(column.index), entries) for column in alone
        ]
    statements.follow_marks(enquiry, said, [(table.columns, table.modes) for table in tables])
    in_cells = [statement for table in tables for statement in statements.in_cells(enquiry, table.columns, table.modes)]
    # A name may only hint at what a remark in its row gives in full.
    return sorted([*in_cells, *statements.in_comments(enquiry, entries), *said], key=lambda each: each.kind == "name")


def _check_results(table: TableOfModes, lines: list[Row], enquiry: Enquiry) -> list[list[str]]:
    """Returns the groups that its totals add up."""
    stated = {read_distance_mm(text) for row in lines for text in _STATED_DISTANCE.findall(" ".join(row.texts)[:2000])}
    results = OwnResults(enquiry, table.columns, table.decimal_mark, min(stated) if len(stated) == 1 else None)
    results.check(table.modes)
    table.distances_mm = {mm for entry in table.modes if (mm := results.distance_mm(entry)) is not None}
    groups, since_last = [], list[Entry]()
    for position, entry in enumerate(table.entries):
        if not entry.is_total:
            since_last.append(entry)
            continue
        above = since_last or [other for other in table.entries[:position] if not other.is_total]
        groups.append(as_separate_radios(summed_modes(entry, above, results, enquiry), enquiry))
        enquiry.note_row("Rows of totals, which are no modes but say that radios transmit together", entry.row)
        since_last = []
    return groups


def _radios(entries_by_radio: dict[str, list[Entry]]) -> list[dict[str, Any]]:
    return [{"name": radio, "modes": list(map(_mode, group))} for radio, group in entries_by_radio.items()]


def _mode(entry: Entry) -> dict[str, Any]:
    mode = {"name": entry.name, **entry.figures.mode}
    if entry.figures.differences:
        mode["sheet_difference"] = " ".join(entry.figures.differences)[: MODE_FIELDS["sheet_difference"].max_length]
    return mode


def _validate(tables: list[TableOfModes], entries: list[Entry], enquiry: Enquiry) -> None:
    """Applies the engine's field rules, inside a stand-in for the rest of a declaration."""
    grouped = by_radio([replace(entry) for entry in entries])
    stand_in = {
        "eut": {"name": "Any"},
        "standards": list(STANDARDS)[:1],
        "conditions": [{"name": "Any", "distance_mm": 0}],
    }
    columns = {id(entry.figures): table.columns for table in tables for entry in table.entries}
    try:
        parse_declaration(stand_in | {"radios": _radios(grouped)})
    except DeclarationError as error:
        by_position = list(grouped.values())
        for problem in error.problems:
            if path := _PATH.fullmatch(problem.path):
                entry = by_position[int(path[1])][int(path[2] or 0)]
                _locate(problem, entry, path[3], "mode" if path[2] else "radio", columns[id(entry.figures)], enquiry)
            else:
                enquiry.problems.append(SheetProblem(problem.message))


def _locate(
    problem: Problem, entry: Entry, key: str | None, named: str, columns: list[Column], enquiry: Enquiry
) -> None:
    is_missing_through_a_fault = entry.figures.faults and key not in entry.figures.mode and key != "name"
    if is_missing_through_a_fault or problem.code == "unknown-condition":
        return
    if key == "name":
        candidates = having(columns, named)
    elif key:
        candidates = [c for c in columns if c.meaning and MEANINGS[c.meaning].quantity == _QUANTITY_OF_KEY.get(key)]
    else:
        candidates = having(columns, *SOURCES)
    column = entry.figures.sources.get(key or "") or next(iter(candidates), None)
    text = entry.row[column.index].text.strip() if column else ""
    enquiry.refuse(entry.row, column, f"{quoted(text)}: {problem.message}" if text else problem.message)


def _note_rows(table: TableOfModes, enquiry: Enquiry, *, is_export: bool) -> None:
    noted = {
        "Hidden rows were read too": [entry.row for entry in table.entries if entry.row.hidden],
        "Rows left out as asked": [row for row in table.rows if row.number in enquiry.choices.skipped_rows],
    }
    for note, rows in (noted | ({} if is_export else doubtful_rows(table.modes, table.columns))).items():
        for row in rows:
            enquiry.note_row(note, row)
