"""The one way in: a file or pasted text becomes a declaration, or all that stands in its way."""

import re
from dataclasses import dataclass, field
from typing import Any

from rfexposure.calculation import DeclarationError, load_json
from rfexposure.equipment.cells.numbers import quoted
from rfexposure.equipment.sheets.answers import answer_sentences
from rfexposure.equipment.sheets.choices import Choices, Query, Remark, SheetProblem, UnreadableError
from rfexposure.equipment.sheets.export.settings import has_settings, split_settings
from rfexposure.equipment.sheets.formats.decoding import ENCODINGS, decode
from rfexposure.equipment.sheets.formats.delimited import read_delimited
from rfexposure.equipment.sheets.formats.files import is_workbook, workbook_sheets
from rfexposure.equipment.sheets.formats.sheet import Sheet, already_read
from rfexposure.equipment.sheets.recognition.column import Column
from rfexposure.equipment.sheets.recognition.columns import map_columns
from rfexposure.equipment.sheets.recognition.layout import find_layout
from rfexposure.equipment.sheets.recognition.modes.declaring import TableOfModes, declare
from rfexposure.equipment.sheets.recognition.modes.enquiry import Enquiry
from rfexposure.equipment.sheets.recognition.sheet import read_tables
from rfexposure.equipment.sheets.recognition.tables import split_tables
from rfexposure.equipment.sheets.table import MAX_FILE_BYTES, Row, Table
from rfexposure.runtime.collector import collector_paused

_OTHER_FORMATS = {
    b"%PDF": "This is a PDF. Ask for the table as XLSX or CSV, or type it in.",
    b"{\\rtf": "This is an RTF document. Copy its table and paste it.",
    b"\x89PNG": "This is a picture. Ask for the table as XLSX or CSV, or type it in.",
    b"\xff\xd8\xff": "This is a picture. Ask for the table as XLSX or CSV, or type it in.",
    b"\x1f\x8b": "This file is compressed. Unpack it and use the XLSX or CSV file inside.",
}


@dataclass
class Reading:
    declaration: dict[str, Any] | None = None
    """None while there are problems. From a plain table it holds `radios`, which have passed the field rules, and
    `simultaneous` if the table says which transmit together.

    JSON and exported files bring more keys. Check the whole with `parse_declaration` once it is complete.
    """
    problems: list[SheetProblem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """What was inferred or passed over, other than the ignored columns."""
    has_doubtful_encoding: bool = False
    is_edited: bool = False
    """Whether `Choices.edits` changed a cell."""
    sheets: list[str] = field(default_factory=list)
    table: Table | None = None
    header_row: int | None = None
    columns: list[Column] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    tables: list[TableOfModes] = field(default_factory=list)
    """`columns` and `rows` by table, for a sheet that has several."""
    queries: list[Query] = field(default_factory=list)
    """Answered or not."""
    remarks: list[Remark] = field(default_factory=list)
    differences: list[str] = field(default_factory=list)
    """Where the table's own results are not what its figures give. Each is also kept with its mode."""
    distances_mm: list[float] = field(default_factory=list)
    """At which the table works its results out."""

    choices: Choices = field(default_factory=Choices)

    def nearer_than_mm(self, distances_mm: list[float]) -> float | None:
        """The table's least distance from the body, if it is nearer than all of these."""
        least_mm = min(self.distances_mm, default=None)
        return least_mm if least_mm is not None and all(least_mm < other for other in distances_mm) else None

    @property
    def answers(self) -> list[str]:
        """A sentence for each of the choices."""
        return list(answer_sentences(self.choices, self.columns, self.queries, self.table))

    @property
    def ignored(self) -> list[Column]:
        return [column for column in self.columns if column.meaning == "ignore"]


def read_sheet(source: bytes | str, choices: Choices | None = None) -> Reading:
    """Reads a workbook, a Word document, text or JSON, told apart by content. Bad input gives problems only."""
    reading = Reading(choices=choices or Choices())
    try:
        with collector_paused():
            _read(source, reading.choices, reading)
    except UnreadableError as error:
        reading.problems = [error.problem]
    except DeclarationError as error:
        reading.problems = [SheetProblem(problem.message, problem.path) for problem in error.problems]
    return reading


def _read(source: bytes | str, choices: Choices, reading: Reading) -> None:
    if len(source) > MAX_FILE_BYTES:
        raise UnreadableError(f"The file is larger than {MAX_FILE_BYTES >> 20} MB. Copy the table to a new file.")
    if isinstance(source, bytes) and is_workbook(source):
        _read_sheets(list(workbook_sheets(source)), choices, reading)
        return
    text = source.removeprefix("\ufeff") if isinstance(source, str) else _text(source, choices, reading)
    if not text.strip():
        raise UnreadableError("There is nothing to read: the file is empty.")
    if re.match(r'\s*(?:\{|\[\s*[\[{\]"\d])', text):
        reading.declaration = _declaration_in(load_json(text))
    elif re.match(r"\s*<(?:\?xml|!doctype|html|table)", text, re.I):
        raise UnreadableError("This is a web page or XML. Open it in a spreadsheet program and save it as XLSX or CSV.")
    else:
        _read_sheets([already_read(read_delimited(text))], choices, reading)


def _text(data: bytes, choices: Choices, reading: Reading) -> str:
    for signature, refusal in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise UnreadableError(refusal)
    reading.has_doubtful_encoding = True
    text, inferred = decode(data, choices.encoding)
    reading.has_doubtful_encoding = bool(inferred)
    if inferred:
        reading.notes.append(f"The file is not UTF-8. Its encoding was taken to be {ENCODINGS[inferred]}.")
    return text


def _declaration_in(document: object) -> dict[str, Any]:
    if isinstance(document, dict) and document.keys() == {"declaration", "result"}:
        document = document["declaration"]
    if not isinstance(document, dict):
        raise UnreadableError("A declaration must be a JSON object, with a list of radios under “radios”.")
    return document


def _read_sheets(sheets: list[Sheet], choices: Choices, reading: Reading) -> None:
    sheets, settings = _without_settings(sheets)
    sheets = [sheet for sheet in sheets if sheet.glance.rows or sheet.glance.overflow]
    reading.sheets = [sheet.name for sheet in sheets if sheet.name]
    table = _choose_sheet(sheets, choices, reading).table
    if table.overflow:
        raise UnreadableError(table.overflow)
    reading.table = table
    layout = find_layout(table, choices.header_row)
    reading.table, reading.header_row = layout.table, layout.header[0].number if layout.header else 0
    if settings is not None and not layout.body:
        reading.declaration = settings | {"radios": []}
        return
    if not layout.is_recognised and not layout.body:
        raise UnreadableError(
            "No table was found. It needs a row of headings, such as Radio, Mode, Frequency (MHz) and Power (dBm), "
            "with cells separated by commas, semicolons or tabs.",
            "header_row",
        )
    is_export = settings is not None
    enquiry = Enquiry(layout.table, choices)
    reading.tables, lines, reading.is_edited = read_tables(layout, enquiry, is_export=is_export)
    radios, groups = declare(reading.tables, lines, enquiry, is_export=is_export)
    _report(enquiry, reading)
    if not reading.problems:
        reading.declaration = (settings or {}) | {"radios": radios} | ({"simultaneous": groups} if groups else {})


def _report(enquiry: Enquiry, reading: Reading) -> None:
    tables = reading.tables
    reading.columns = [column for table in tables for column in table.columns]
    reading.rows = [row for table in tables for row in table.rows]
    reading.problems, reading.queries, reading.remarks = (
        enquiry.problems,
        list(enquiry.queries.values()),
        enquiry.remarks,
    )
    reading.notes += dict.fromkeys(enquiry.all_notes())
    reading.differences = [text for table in tables for entry in table.entries for text in entry.figures.differences]
    reading.distances_mm = sorted({distance for table in tables for distance in table.distances_mm})


def _without_settings(sheets: list[Sheet]) -> tuple[list[Sheet], dict[str, Any] | None]:
    for position, sheet in enumerate(sheets):
        if has_settings(sheet.glance):
            (rest,), settings = split_settings([sheet.table])
            return [*sheets[:position], already_read(rest), *sheets[position + 1 :]], settings
    return sheets, None


def _choose_sheet(sheets: list[Sheet], choices: Choices, reading: Reading) -> Sheet:
    if not sheets:
        raise UnreadableError("There is nothing to read: every cell is empty.")
    if choices.sheet is not None and reading.sheets:
        for sheet in sheets:
            if sheet.name.strip().casefold() == choices.sheet.strip().casefold():
                return sheet
        raise UnreadableError(f"No sheet is named {quoted(choices.sheet)}. Choose from {_names(sheets)}.", "sheet")
    if len(sheets) == 1:
        return sheets[0]
    with_modes = [sheet for sheet in sheets if _has_modes(sheet.glance)]
    candidates = [sheet for sheet in with_modes if not sheet.hidden] or with_modes
    if not candidates:
        message = f"No sheet has rows of figures under known headings. Fill one in, or choose from {_names(sheets)}."
        raise UnreadableError(message, "sheet")
    if len(candidates) > 1:
        raise UnreadableError(f"Several sheets hold a table: {_names(candidates)}. Choose one.", "sheet")
    others = [sheet for sheet in sheets if sheet is not candidates[0]]
    reading.notes.append(f"The sheet {quoted(candidates[0].name)} was read, and not {_names(others)}.")
    return candidates[0]


def _has_modes(table: Table) -> bool:
    layout = find_layout(table)
    if not layout.is_recognised or not layout.body:
        return False
    columns = (column for each in split_tables(layout) for column in map_columns(each, {}))
    return any(column.figures and column.meaning != "ignore" for column in columns)


def _names(sheets: list[Sheet]) -> str:
    return ", ".join(quoted(sheet.name) + (" (hidden)" if sheet.hidden else "") for sheet in sheets)
