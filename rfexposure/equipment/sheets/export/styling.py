"""Writing a plain, readable sheet in which text stays text."""

import io
from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

Value = str | float | None

_HEADING_FONT = Font(bold=True, color="FFFFFF")
_HEADING_FILL = PatternFill("solid", fgColor="1F3A5F")
_WIDTHS = range(13, 91)


def add_sheet(workbook: Workbook, title: str, rows: Sequence[Sequence[Value]], *, as_text: bool = False) -> None:
    """The first row holds the headings. `as_text` keeps what is typed later from turning into dates and formulas."""
    sheet = workbook.create_sheet(title)
    sheet.freeze_panes = "A2"
    for index in range(len(rows[0])):
        texts = (row[index] for row in rows[:200] if len(row) == len(rows[0]))
        longest = max(len(text) if isinstance(text, str) else 0 for text in texts)
        column = sheet.column_dimensions[get_column_letter(index + 1)]
        column.width = min(max(longest + 3, _WIDTHS[0]), _WIDTHS[-1])
        if as_text:
            column.number_format = "@"
    headings = [_cell(sheet, value) for value in rows[0]]
    for cell in headings:
        cell.font, cell.fill, cell.alignment = _HEADING_FONT, _HEADING_FILL, Alignment(vertical="center")
    sheet.append(headings)
    for row in rows[1:]:
        sheet.append([_cell(sheet, value) if isinstance(value, str) else value for value in row])


def _cell(sheet: Any, value: Value) -> Any:
    cell = WriteOnlyCell(sheet, value)
    cell.data_type = "s"  # openpyxl takes any text that starts with = for a formula.
    return cell


def workbook_bytes(workbook: Workbook) -> bytes:
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue()
