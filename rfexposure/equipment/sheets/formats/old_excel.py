"""Tables in an Excel 97–2003 workbook."""

import io
from functools import partial
from itertools import pairwise
from threading import Lock
from typing import Any

import xlrd

from rfexposure.equipment.sheets.choices import UnreadableError
from rfexposure.equipment.sheets.formats.sheet import Grid, Sheet, date_cell, error_cell, marked, number_cell
from rfexposure.equipment.sheets.table import Cell, Comment

_SUPERSCRIPT = 1


def xls_sheets(data: bytes) -> list[Sheet]:
    try:
        book: Any = xlrd.open_workbook(
            file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
        )
    except Exception:  # xlrd lets through whatever struct and its index arithmetic raise.
        raise UnreadableError(
            "This is an old Word file (.doc), an Office file with a password, or a damaged one. "
            "Save it as XLSX, DOCX or CSV without a password, or paste its table."
        ) from None
    fill = partial(_fill, book, Lock())
    states = zip(book.sheet_names(), book._sheet_visibility, strict=False)
    return [Sheet(name, bool(state), partial(fill, index)) for index, (name, state) in enumerate(states)]


def _fill(book: Any, lock: Lock, index: int, grid: Grid) -> None:
    with lock:  # A book keeps one position in its file, and requests share it.
        sheet = book.sheet_by_index(index)
        book.unload_sheet(index)
    for row in range(sheet.nrows):
        for column in range(sheet.row_len(row)):
            grid.put(row + 1, column, _cell(book, sheet, row, column))
        if grid.is_full:
            return
    grid.hidden_rows |= {row + 1 for row, details in sheet.rowinfo_map.items() if details.hidden}
    grid.merged += [(range(top + 1, end + 1), range(left, right)) for top, end, left, right in sheet.merged_cells]
    grid.comments += [Comment(note.text, row + 1, column) for (row, column), note in sheet.cell_note_map.items()]


def _cell(book: Any, sheet: Any, row: int, column: int) -> Cell:
    stored = sheet.cell(row, column)
    if stored.ctype == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(stored.value, "#VALUE!"))
    if stored.ctype == xlrd.XL_CELL_DATE:
        return date_cell(xlrd.xldate_as_datetime(stored.value, book.datemode))
    if stored.ctype == xlrd.XL_CELL_BOOLEAN:
        return Cell("true" if stored.value else "false")
    if stored.ctype == xlrd.XL_CELL_NUMBER:
        number_format = book.format_map.get(book.xf_list[stored.xf_index].format_key)
        return number_cell(stored.value, getattr(number_format, "format_str", None) or "General")
    runs = sheet.rich_text_runlist_map.get((row, column))
    return Cell(_formatted(book, stored.value, runs) if runs else stored.value)


def _formatted(book: Any, text: str, runs: list[tuple[int, int]]) -> str:
    """`runs` holds where each font begins, and its number."""
    parts = [text[: runs[0][0]]]
    for (start, font_number), (end, _) in pairwise([*runs, (len(text), 0)]):
        font = book.font_list[font_number]
        parts.append(marked(text[start:end], is_raised=font.escapement == _SUPERSCRIPT, is_struck=font.struck_out))
    return "".join(parts)
