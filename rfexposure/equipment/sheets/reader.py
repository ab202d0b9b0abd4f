"""The one way in: a file or pasted text becomes a declaration, or all that stands in its way."""

import re
from dataclasses import dataclass, field
from typing import Any

from rfexposure.calculation import DeclarationError, load_json
from rfexposure.equipment.cells.numbers import quoted
from rfexposure.equipment.sheets.choices import Choices, SheetProblem, UnreadableError
from rfexposure.equipment.sheets.export.settings import split_settings
from rfexposure.equipment.sheets.formats.decoding import ENCODINGS, decode
from rfexposure.equipment.sheets.formats.delimited import read_delimited
from rfexposure.equipment.sheets.formats.workbook import read_workbook
from rfexposure.equipment.sheets.recognition.column import Column
from rfexposure.equipment.sheets.recognition.columns import map_columns
from rfexposure.equipment.sheets.recognition.joining import join_split_values
from rfexposure.equipment.sheets.recognition.layout import Layout, find_layout
from rfexposure.equipment.sheets.recognition.remarks import outside_the_table
from rfexposure.equipment.sheets.recognition.rows import RowReader
from rfexposure.equipment.sheets.table import MAX_FILE_BYTES, Row, Table

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "This is an old Office file (.xls or .doc), or one with a password. "
    "Save it as XLSX or CSV without a password, or paste its table.",
    b"%PDF": "This is a PDF. Ask for the table as XLSX or CSV, or type it in.",
    b"{\\rtf": "This is an RTF document. Copy its table and paste it.",
    b"\x89PNG": "This is a picture. Ask for the table as XLSX or CSV, or type it in.",
    b"\xff\xd8\xff": "This is a picture. Ask for the table as XLSX or CSV, or type it in.",
    b"\x1f\x8b": "This file is compressed. Unpack it and use the XLSX or CSV file inside.",
}


@dataclass
class Reading:
    declaration: dict[str, Any] | None = None
    """None while there are problems. From a plain table it holds only `radios`, which have passed the field rules.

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

    @property
    def ignored(self) -> list[Column]:
        return [column for column in self.columns if column.meaning == "ignore"]


def read_sheet(source: bytes | str, choices: Choices | None = None) -> Reading:
    """Reads XLSX, CSV, TSV, JSON or pasted text, told apart by content. Bad input gives problems, not an exception."""
    reading = Reading()
    try:
        _read(source, choices or Choices(), reading)
    except UnreadableError as error:
        reading.problems = [error.problem]
    except DeclarationError as error:
        reading.problems = [SheetProblem(problem.message, problem.path) for problem in error.problems]
    return reading


def _read(source: bytes | str, choices: Choices, reading: Reading) -> None:
    if len(source) > MAX_FILE_BYTES:
        raise UnreadableError(f"The file is larger than {MAX_FILE_BYTES >> 20} MB. Copy the table to a new file.")
    if isinstance(source, bytes) and source.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        _read_tables(read_workbook(source), choices, reading)
        return
    text = source.removeprefix("\ufeff") if isinstance(source, str) else _text(source, choices, reading)
    if not text.strip():
        raise UnreadableError("There is nothing to read: the file is empty.")
    if re.match(r'\s*(?:\{|\[\s*[\[{\]"\d])', text):
        reading.declaration = _declaration_in(load_json(text))
    elif re.match(r"\s*<(?:\?xml|!doctype|html|table)", text, re.I):
        raise UnreadableError("This is a web page or XML. Open it in a spreadsheet program and save it as XLSX or CSV.")
    else:
        _read_tables([read_delimited(text)], choices, reading)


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


def _read_tables(tables: list[Table], choices: Choices, reading: Reading) -> None:
    tables, settings = split_settings(tables)
    tables = [table for table in tables if table.rows or table.overflow]
    reading.sheets = [table.name for table in tables if table.name]
    table = _choose_table(tables, choices, reading)
    if table.overflow:
        raise UnreadableError(table.overflow)
    reading.table = table
    layout = join_split_values(find_layout(table, choices.header_row))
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
    columns = map_columns(layout, choices.columns)
    rows = RowReader(layout, columns, choices, is_export=settings is not None)
    radios = rows.read()
    reading.columns, reading.rows, reading.problems = columns, rows.rows, rows.problems
    reading.is_edited = rows.is_edited
    reading.notes += _passed_over(layout) + rows.notes
    if not reading.problems:
        reading.declaration = (settings or {}) | {"radios": radios}


def _passed_over(layout: Layout) -> list[str]:
    first = (layout.header or layout.body)[0].number
    above = [row for row in layout.table.rows if row.number < first]
    text = " | ".join(text for row in above for text in row.texts)
    warnings = [warning for row in above if (warning := outside_the_table(layout.table, row))]
    return [*warnings, f"What stands before the table was not read: {quoted(text)}."] if above else []


def _choose_table(tables: list[Table], choices: Choices, reading: Reading) -> Table:
    if not tables:
        raise UnreadableError("There is nothing to read: every cell is empty.")
    if choices.sheet is not None and reading.sheets:
        for table in tables:
            if table.name.strip().casefold() == choices.sheet.strip().casefold():
                return table
        raise UnreadableError(f"No sheet is named {quoted(choices.sheet)}. Choose from {_names(tables)}.", "sheet")
    if len(tables) == 1:
        return tables[0]
    with_modes = [table for table in tables if _has_modes(table)]
    candidates = [table for table in with_modes if not table.hidden] or with_modes
    if not candidates:
        message = f"No sheet has rows of figures under known headings. Fill one in, or choose from {_names(tables)}."
        raise UnreadableError(message, "sheet")
    if len(candidates) > 1:
        raise UnreadableError(f"Several sheets hold a table: {_names(candidates)}. Choose one.", "sheet")
    others = [table for table in tables if table is not candidates[0]]
    reading.notes.append(f"The sheet {quoted(candidates[0].name)} was read, and not {_names(others)}.")
    return candidates[0]


def _has_modes(table: Table) -> bool:
    layout = find_layout(table)
    if not layout.is_recognised or not layout.body:
        return False
    return any(column.figures and column.meaning != "ignore" for column in map_columns(layout, {}))


def _names(tables: list[Table]) -> str:
    return ", ".join(quoted(table.name) + (" (hidden)" if table.hidden else "") for table in tables)
