"""Tables in an XLSX workbook."""

import io
import re
import warnings
import zipfile
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any

from defusedxml.ElementTree import iterparse
from openpyxl import load_workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.utils import coordinate_to_tuple, range_boundaries

from rfexposure.equipment.sheets.choices import UnreadableError
from rfexposure.equipment.sheets.table import (
    EMPTY,
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROWS,
    RESULTS_TITLE,
    TOO_MANY_MODES,
    Cell,
    Row,
    Table,
    too_far_right,
)

MAX_UNPACKED_BYTES = 50 * 1024 * 1024
_MAX_SHEETS = 100
# Enough of an oversized sheet to tell whether it is the one with the modes.
_GLANCE_ROWS = 100
_MAX_ROW_NUMBER = 1_048_576
# Rows and cells that hold only a format. A format on every row of a sheet is common enough to allow.
_MAX_EMPTY_ELEMENTS = _MAX_ROW_NUMBER + MAX_CELLS // 4
_OTHER_PACKAGES = {
    "word/document.xml": "This is a Word document. Copy its table and paste it, or save the table as XLSX or CSV.",
    "content.xml": "This is an OpenDocument file. Save it as XLSX or CSV.",
    "xl/workbook.bin": "This is a binary Excel workbook (.xlsb). Save it as XLSX or CSV.",
}
_DAMAGED = "The workbook is damaged or incomplete. Open it in a spreadsheet program and save it again as XLSX."
_NO_VALUE = "This formula has no saved result. Open the workbook in a spreadsheet program and save it again."


@dataclass
class _Layout:
    """What openpyxl's streaming reader does not tell. Its full reader would fill every merged cell, however many."""

    last_row: int = 0
    last_column: int = 0
    overflow: str = ""
    filled_rows: set[int] = field(default_factory=set)
    hidden_rows: set[int] = field(default_factory=set)
    overlooked: dict[tuple[int, int], Cell] = field(default_factory=dict)
    """Formulas with no result, and formatted text stored in the sheet itself."""
    merged: list[str] = field(default_factory=list)


def read_workbook(data: bytes) -> list[Table]:
    try:
        _check_package(data)
        with warnings.catch_warnings(action="ignore"):
            workbook = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False, rich_text=True)
            if len(workbook.worksheets) > _MAX_SHEETS:
                raise UnreadableError(f"The workbook has more than {_MAX_SHEETS} sheets. Copy the table to a new one.")
            return [_table(sheet) for sheet in workbook.worksheets if sheet.title != RESULTS_TITLE]
    except UnreadableError:
        raise
    except Exception as error:  # openpyxl lets through whatever zipfile, zlib and the XML parser raise.
        raise UnreadableError(_DAMAGED) from error


def _check_package(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        sizes = {member.filename: member.file_size for member in package.infolist()}
    for name, refusal in _OTHER_PACKAGES.items():
        if name in sizes:
            raise UnreadableError(refusal)
    if "[Content_Types].xml" not in sizes:
        raise UnreadableError("This is a ZIP archive, not a workbook. Unpack it and use the XLSX or CSV file inside.")
    if sum(sizes.values()) > MAX_UNPACKED_BYTES:
        raise UnreadableError(
            f"The workbook unpacks to more than {MAX_UNPACKED_BYTES >> 20} MB. Copy the table to a new workbook."
        )


def _glance(last_column: int, overflow: str) -> _Layout:
    return _Layout(_GLANCE_ROWS, min(last_column, MAX_COLUMNS), overflow, set(range(_GLANCE_ROWS)))


def _survey(xml: bytes) -> _Layout:
    if xml.count(b"/>") > _MAX_EMPTY_ELEMENTS:
        return _glance(MAX_COLUMNS, "The sheet has over a million formatted cells. Copy the table to a new workbook.")
    layout = _Layout()
    number = 0
    for _, element in iterparse(io.BytesIO(xml)):
        if element.tag.endswith("}mergeCell"):
            layout.merged.append(element.attrib["ref"])
        if not element.tag.endswith("}row"):
            continue
        number, column = int(element.get("r", number + 1)), 0
        for cell in element:
            column = coordinate_to_tuple(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
            if len(cell):
                parts = {part.tag.rpartition("}")[2]: part.text for part in cell}
                if "f" in parts and not parts.get("v") and not (cell.get("t") == "str" and "v" in parts):
                    layout.overlooked[number, column] = Cell("=…", fault=_NO_VALUE)
                elif "is" in parts and cell.find("{*}is/{*}r") is not None:
                    layout.overlooked[number, column] = _formatted(CellRichText.from_tree(cell.find("{*}is")))
                layout.filled_rows.add(number)
                layout.last_row, layout.last_column = max(layout.last_row, number), max(layout.last_column, column)
        if element.get("hidden") in ("1", "true"):
            layout.hidden_rows.add(number)
        element.clear()
        too_many = len(layout.filled_rows) > MAX_ROWS or len(layout.filled_rows) * layout.last_column > MAX_CELLS
        if layout.last_column > MAX_COLUMNS:
            return _glance(MAX_COLUMNS, too_far_right(number, layout.last_column))
        if too_many or layout.last_row > _MAX_ROW_NUMBER:
            return _glance(layout.last_column, TOO_MANY_MODES)
    return layout


def _table(sheet: Any) -> Table:
    with sheet._get_source() as source:
        layout = _survey(source.read())
    grid: dict[int, list[Cell]] = {}
    if layout.last_row:
        rows = sheet.iter_rows(min_row=1, min_col=1, max_row=layout.last_row, max_col=layout.last_column)
        for number, stored in enumerate(rows, 1):
            if number in layout.filled_rows:
                grid[number] = [_cell(cell) for cell in stored]
    for (number, column), cell in layout.overlooked.items():
        grid.setdefault(number, [EMPTY] * layout.last_column)[column - 1] = cell
    _spread_merged(grid, layout)
    filled = [Row(number, tuple(grid[number]), number in layout.hidden_rows) for number in sorted(grid)]
    hidden = sheet.sheet_state != "visible"
    return Table(sheet.title, [row for row in filled if row.texts], hidden=hidden, overflow=layout.overflow)


def _spread_merged(grid: dict[int, list[Cell]], layout: _Layout) -> None:
    """Copies each merged value into the rows that have something of their own."""
    written = {number for number, cells in grid.items() if any(cell.text.strip() for cell in cells)}
    budget = 4 * MAX_CELLS
    for reference in layout.merged:
        left, top, right, bottom = (bound or 1 for bound in range_boundaries(reference))
        if top not in written or left > layout.last_column:
            continue
        first = grid[top][left - 1]
        numbers, columns = range(top, min(bottom, layout.last_row) + 1), range(left, min(right, layout.last_column) + 1)
        budget -= len(numbers) * len(columns)
        if budget < 0:
            raise UnreadableError("The workbook has too many merged cells. Copy the table to a new workbook.")
        for number in written.intersection(numbers):
            for column in columns:
                grid[number][column - 1] = first._replace(continues=column > left)


def _cell(stored: Any) -> Cell:
    value = stored.value
    if value is None:
        return EMPTY
    if stored.data_type == "e":
        return Cell(str(value), fault=f"The cell holds the error {value}. Mend its formula, or type the value.")
    if isinstance(value, date | time | timedelta):
        text = str(value).removesuffix(" 00:00:00")
        return Cell(text, fault=f"The spreadsheet made a date or time of this ({text}). Type it again as text.")
    if isinstance(value, bool):
        return Cell(str(value).lower())
    if isinstance(value, CellRichText):
        return _formatted(value)
    if isinstance(value, str):
        return Cell(value.replace("_x000D_", ""))
    return Cell(_as_shown(value, stored.number_format), is_number=True)


def _formatted(text: CellRichText) -> Cell:
    return Cell("".join(map(_marked, text)))


def _marked(run: TextBlock | str) -> str:
    """Without the marks, a 17 with a raised footnote 1, or with a struck-out 1 after it, would be read as 171."""
    if isinstance(run, str):
        return run
    if run.font.strike:
        return f"[struck out: {run}]"
    return f"^{run}" if run.font.vertAlign == "superscript" else str(run)


def _as_shown(value: float, number_format: str) -> str:
    """The 15 digits that a spreadsheet keeps, with the percent sign or the unit that its format displays."""
    digits = f"{value:.15g}"
    positive_format = re.sub(r"\[.*?\]|[_*].", "", number_format.partition(";")[0])
    if "%" in re.sub(r'".*?"|\\.', "", positive_format):
        return f"{Decimal(digits).scaleb(2):f} %"
    suffix = re.search(r'(?:[0#?]|General) *((?:"[^"]*"|\\.| )+)$', positive_format)
    unit = re.sub(r'["\\]', "", suffix[1]).strip() if suffix else ""
    return f"{digits} {unit}" if re.match(r"[^\W\d]|%", unit) else digits
