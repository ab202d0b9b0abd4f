"""Tables in an OpenDocument spreadsheet."""

import io
import re
from functools import partial

from odfdo import Document, Element

from rfexposure.equipment.sheets.formats.sheet import NO_VALUE, Grid, Sheet, date_cell, error_cell, marked, number_cell
from rfexposure.equipment.sheets.table import EMPTY, MAX_COLUMNS, Cell, Comment

_Styles = dict[str, dict[str, str]]
_SPACES = ("text:s", "text:tab", "text:line-break")
# Fetched in growing batches, so that a glance does not pay for a long sheet.
_ROWS_AT_ONCE = 500


def ods_sheets(data: bytes) -> list[Sheet]:
    document = Document(io.BytesIO(data))
    styles: _Styles = {}
    for style in document.content.get_elements("/*/office:automatic-styles/style:style"):
        properties = {name: value for part in style.children for name, value in part.attributes.items()}
        styles[style.attributes.get("style:name", "")] = properties
    sheets = []
    for table in document.body.get_elements("table:table"):
        is_hidden = styles.get(table.attributes.get("table:style-name", ""), {}).get("table:display") == "false"
        sheets.append(Sheet(table.attributes.get("table:name", ""), is_hidden, partial(_fill, table, styles)))
    return sheets


def _fill(table: Element, styles: _Styles, grid: Grid) -> None:
    number, start = 1, 0
    rows = "(descendant::table:table-row)[position() > {} and position() <= {}]"
    while batch := table.get_elements(rows.format(start, end := 2 * start + _ROWS_AT_ONCE)):
        start = end
        for row in batch:
            attributes = row.attributes
            repeats = int(attributes.get("table:number-rows-repeated", 1))
            for repeated in range(number, number + repeats):
                _fill_row(row, repeated, styles, grid)
                if grid.is_full:
                    return
                if repeated not in grid.cells:
                    break
                if attributes.get("table:visibility", "visible") != "visible":
                    grid.hidden_rows.add(repeated)
            number += repeats
    grid.comments += [Comment(_text(line, styles)) for line in table.get_elements("descendant::draw:*/text:p")]


def _fill_row(row: Element, number: int, styles: _Styles, grid: Grid) -> None:
    column = 0
    for element in row.children:
        attributes, parts = element.attributes, element.children
        repeats = int(attributes.get("table:number-columns-repeated", 1))
        is_covered = element.tag != "table:table-cell"
        lines = [_text(part, styles) for part in parts if part.tag == "text:p"]
        cell = EMPTY if is_covered else _cell(attributes, lines)
        for repeat in range(min(repeats, MAX_COLUMNS + 1) if cell.text else 0):
            grid.put(number, column + repeat, cell)
        height, width = (int(attributes.get(f"table:number-{what}-spanned", 1)) for what in ("rows", "columns"))
        if height * width > 1:
            grid.merged.append((range(number, number + height), range(column, column + width)))
        for note in (part for part in parts if part.tag == "office:annotation"):
            text = " ".join(_text(line, styles) for line in note.get_elements("text:p"))
            grid.comments.append(Comment(text, number, column))
        column += repeats


def _cell(attributes: dict[str, str], lines: list[str]) -> Cell:
    shown, kind = "\n".join(lines), attributes.get("office:value-type")
    is_formula = "table:formula" in attributes
    if is_formula and shown.startswith(("#", "Err:")):
        return error_cell(shown)
    if kind in ("date", "time"):
        return date_cell(shown)
    if kind == "boolean":
        return Cell(attributes.get("office:boolean-value", shown))
    if kind == "percentage":
        return number_cell(float(attributes["office:value"]), "0%")
    if kind in ("float", "currency"):
        unit = re.search(r"\d\s*((?:[^\W\d]|%)[^\d\"]*2?)$", shown)
        return number_cell(float(attributes["office:value"]), f'0"{unit[1]}"' if unit else "General")
    return NO_VALUE if is_formula and not kind and not lines else Cell(shown)


def _text(element: Element, styles: _Styles) -> str:
    if element.tag in _SPACES:
        return " "
    text = (element.text or "") + "".join(_text(part, styles) + (part.tail or "") for part in element.children)
    if element.tag != "text:span":
        return text
    style = styles.get(element.attributes.get("text:style-name", ""), {})
    is_raised = bool(re.match("super|[1-9]", style.get("style:text-position", "")))
    return marked(text, is_raised=is_raised, is_struck=style.get("style:text-line-through-style", "none") != "none")
