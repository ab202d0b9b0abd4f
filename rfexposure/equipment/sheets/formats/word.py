"""The tables of a Word document, one under another, with its paragraphs and footnotes as lines between them."""

import io
import zipfile
from dataclasses import replace
from typing import Any

import docx
from defusedxml.ElementTree import fromstring
from docx.oxml.ns import qn

from rfexposure.equipment.sheets.choices import UnreadableError
from rfexposure.equipment.sheets.formats.sheet import Grid, Sheet, already_read, marked
from rfexposure.equipment.sheets.table import MAX_COLUMNS, Cell, Comment

_NOTE_PARTS = ("word/footnotes.xml", "word/endnotes.xml", "word/comments.xml")
_CHARACTERS = {qn("w:tab"): " ", qn("w:br"): " ", qn("w:cr"): " ", qn("w:noBreakHyphen"): "-"}
# Word's Symbol font keeps these at private code points.
_SYMBOLS = {"F0B1": "±", "F06D": "µ", "F0B4": "×", "F0A3": "≤", "F0B3": "≥", "F02D": "-", "F07E": "~", "F0B0": "°"}


def docx_sheets(data: bytes) -> list[Sheet]:
    body = docx.Document(io.BytesIO(data)).element.body
    if not body.xpath(".//w:tbl"):
        raise UnreadableError(
            "This Word document has no table. If it shows a picture of one, ask for the table itself."
        )
    grid, number = Grid(), 1
    # A table that holds others only frames them, and tracked changes count as accepted.
    for block in body.xpath(".//w:tbl[not(.//w:tbl)] | .//w:p[not(ancestor::w:tbl[not(.//w:tbl)])]"):
        if block.tag == qn("w:p"):
            grid.put(number, 0, Cell(_paragraph(block)))
            number += number in grid.cells
        else:
            number = _fill_table(block, number, grid) + 1
        if grid.is_full:
            break
    return [already_read(replace(grid.table(), comments=tuple(_notes(data))))]


def _fill_table(table: Any, number: int, grid: Grid) -> int:
    """Returns the number of the row after it."""
    for row in table.xpath(".//w:tr[not(w:trPr/w:del)]"):
        column = row.grid_before
        for stored in row.xpath(".//w:tc"):
            text = " ".join(map(_paragraph, stored.iter(qn("w:p")))).strip()
            above = grid.cells.get(number - 1, {}).get(column, Cell())
            cell = above if stored.vMerge == "continue" else Cell(text)
            for step in range(min(stored.grid_span, MAX_COLUMNS + 1)):
                grid.put(number, column + step, cell._replace(continues=step > 0))
            column += stored.grid_span
        number += 1
        if grid.is_full:
            break
    return number


def _paragraph(paragraph: Any) -> str:
    runs = (run for run in paragraph.iter(qn("w:r")) if run.getparent().tag not in (qn("w:del"), qn("w:moveFrom")))
    return "".join(map(_run, runs))


def _run(run: Any) -> str:
    text, style = "", {}
    for part in run:
        if part.tag == qn("w:rPr"):
            style = {setting.tag: setting.get(qn("w:val"), "on") for setting in part}
        elif part.tag == qn("w:sym"):
            text += _SYMBOLS.get(part.get(qn("w:char"), "").upper(), "\ufffd")
        else:
            text += (part.text or "") if part.tag == qn("w:t") else _CHARACTERS.get(part.tag, "")
    is_struck = any(style.get(qn(name), "0") not in ("0", "false", "off") for name in ("w:strike", "w:dstrike"))
    return marked(text, is_raised=style.get(qn("w:vertAlign")) == "superscript", is_struck=is_struck)


def _notes(data: bytes) -> list[Comment]:
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        parts = [fromstring(package.read(name)) for name in _NOTE_PARTS if name in package.NameToInfo]
    return [Comment("".join(text.text or "" for text in note.iter(qn("w:t")))) for part in parts for note in part]
