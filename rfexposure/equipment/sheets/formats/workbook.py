"""Tables in an XLSX workbook, transitional or strict.

openpyxl reads the cells, but does not open the workbook: it refuses one whose fills, fonts or properties it finds odd,
and parses every sheet to do so.
"""

import io
import posixpath
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, time, timedelta
from functools import cached_property, partial
from typing import Any
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import fromstring, iterparse
from openpyxl.packaging.relationship import get_dependents
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils import coordinate_to_tuple, range_boundaries
from openpyxl.worksheet._reader import WorkSheetParser

from rfexposure.equipment.sheets.choices import UnreadableError
from rfexposure.equipment.sheets.formats.sheet import (
    LAST_ROW_NUMBER,
    NO_VALUE,
    Grid,
    Sheet,
    date_cell,
    error_cell,
    marked,
    number_cell,
    refusing_damage,
)
from rfexposure.equipment.sheets.table import EMPTY, MAX_CELLS, RESULTS_TITLE, Cell, Comment, Table

MAX_UNPACKED_BYTES = 50 * 1024 * 1024
# Rows and cells that hold only a format. A format on every row of a sheet is common enough to allow.
_MAX_EMPTY_ELEMENTS = LAST_ROW_NUMBER + MAX_CELLS // 4
_STRICT = b"http://purl.oclc.org/ooxml/spreadsheetml/main"
_TRANSITIONAL = b"http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_MAIN = f"{{{_TRANSITIONAL.decode()}}}"


def read_workbook(data: bytes) -> list[Table]:
    """Every sheet at once."""
    return [sheet.table for sheet in xlsx_sheets(data) if sheet.name != RESULTS_TITLE]


def open_package(data: bytes) -> zipfile.ZipFile:
    package = zipfile.ZipFile(io.BytesIO(data))
    if sum(member.file_size for member in package.infolist()) > MAX_UNPACKED_BYTES:
        limit = f"{MAX_UNPACKED_BYTES >> 20} MB"
        raise UnreadableError(f"The workbook unpacks to more than {limit}. Copy the table to a new workbook.")
    return package


def xlsx_sheets(data: bytes) -> list[Sheet]:
    with refusing_damage():
        return _Workbook(open_package(data)).sheets()


class _SharedStrings:
    """Each is put together when a cell asks for it, since most belong to other sheets."""

    def __init__(self, items: list[Element]) -> None:
        self.items = items

    def __getitem__(self, index: int) -> str:
        return _text(self.items[index])


class _Workbook:
    def __init__(self, package: zipfile.ZipFile) -> None:
        self.package = package
        self.path = next(self._related("", "officeDocument"), "xl/workbook.xml")

    def sheets(self) -> list[Sheet]:
        parts = {link.Id: link for link in self._links(self.path)}
        sheets = []
        for sheet in self._tree(self.path).iterfind("{*}sheets/{*}sheet"):
            part = parts[next(value for name, value in sheet.attrib.items() if name.endswith("}id"))]
            if part.Type.endswith("/worksheet"):
                is_hidden = sheet.get("state", "visible") != "visible"
                sheets.append(Sheet(sheet.attrib["name"], is_hidden, partial(self._fill, part.target)))
        return sheets

    def _links(self, path: str) -> Any:
        folder, name = posixpath.split(path)
        links_path = posixpath.join(folder, "_rels", f"{name}.rels")
        return get_dependents(self.package, links_path) if links_path in self.package.NameToInfo else []

    def _related(self, path: str, kind: str) -> Iterator[str]:
        targets = (link.target for link in self._links(path) if link.Type.endswith(f"/{kind}"))
        return (target for target in targets if target in self.package.NameToInfo)

    def _xml(self, path: str) -> bytes:
        return self.package.read(path).replace(_STRICT, _TRANSITIONAL)

    def _tree(self, path: str) -> Element:
        return fromstring(self._xml(path))

    @cached_property
    def _strings(self) -> _SharedStrings:
        parts = self._tree("[Content_Types].xml").iterfind("{*}Override")
        paths = [part.attrib["PartName"][1:] for part in parts if "sharedStrings" in part.get("ContentType", "")]
        present = [path for path in paths if path in self.package.NameToInfo]
        return _SharedStrings(self._tree(present[0]).findall("{*}si") if present else [])

    @cached_property
    def _number_formats(self) -> dict[int, str]:
        """By the number of a cell's style."""
        path = next(self._related(self.path, "styles"), None)
        if path is None:
            return {}
        styles = self._tree(path)
        own = {int(each.get("numFmtId", 0)): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/*")}
        codes = BUILTIN_FORMATS | own
        used = (int(style.get("numFmtId") or 0) for style in styles.iterfind("{*}cellXfs/{*}xf"))
        return {style: codes.get(number, "General") for style, number in enumerate(used)}

    def _fill(self, path: str, grid: Grid) -> None:
        xml = self._xml(path)
        if xml.count(b"/>") > _MAX_EMPTY_ELEMENTS:
            grid.overflow = "The sheet has over a million formatted cells. Copy the table to a new workbook."
            return
        dates = {style for style, code in self._number_formats.items() if is_date_format(code)}
        parser = WorkSheetParser(b"", self._strings, data_only=True, date_formats=dates)
        number = 0
        with warnings.catch_warnings(action="ignore"):
            for _, element in iterparse(io.BytesIO(xml)):
                if element.tag == f"{_MAIN}row":
                    number = int(float(element.get("r", number + 1)))
                    self._fill_row(element, number, parser, grid)
                    element.clear()
                    if grid.is_full:
                        return
                elif element.tag == f"{_MAIN}mergeCell":
                    left, top, right, bottom = (bound or 1 for bound in range_boundaries(element.attrib["ref"]))
                    grid.merged.append((range(top, bottom + 1), range(left - 1, right)))
        grid.comments += self._comments(path)

    def _fill_row(self, row: Element, number: int, parser: Any, grid: Grid) -> None:
        if row.get("hidden") in ("1", "true"):
            grid.hidden_rows.add(number)
        column = 0
        for element in row:
            column = coordinate_to_tuple(element.attrib["r"])[1] if "r" in element.attrib else column + 1
            if len(element):
                grid.put(number, column - 1, self._cell(element, parser))

    def _cell(self, element: Element, parser: Any) -> Cell:
        if (inline := element.find(f"{_MAIN}is")) is not None:
            return Cell(_text(inline))
        saved = element.findtext(f"{_MAIN}v")
        is_empty_text = saved == "" and element.get("t") == "str"
        if not saved:
            return NO_VALUE if element.find(f"{_MAIN}f") is not None and not is_empty_text else EMPTY
        stored = parser.parse_cell(element)
        value = stored["value"]
        if stored["data_type"] == "e":
            return error_cell(value)
        if isinstance(value, date | time | timedelta):
            return date_cell(value)
        if isinstance(value, bool | str):
            return Cell(value if isinstance(value, str) else str(value).lower())
        return number_cell(value, self._number_formats.get(stored["style_id"], "General"))

    def _comments(self, sheet_path: str) -> Iterator[Comment]:
        """Those on cells, and what text boxes say."""
        for path in self._related(sheet_path, "comments"):
            for comment in self._tree(path).iterfind(".//{*}comment"):
                number, column = coordinate_to_tuple(comment.attrib["ref"])
                yield Comment(" ".join(map(_text, comment.iterfind("{*}text"))), number, column - 1)
        for path in self._related(sheet_path, "drawing"):
            for paragraph in self._tree(path).iterfind(".//{*}txBody/{*}p"):
                yield Comment("".join(paragraph.itertext()))


def _text(item: Element) -> str:
    text = item.findtext(f"{_MAIN}t") or ""
    for run in item.iterfind(f"{_MAIN}r"):
        strike = run.find("{*}rPr/{*}strike")
        is_struck = strike is not None and strike.get("val") not in ("0", "false")
        is_raised = run.find("{*}rPr/{*}vertAlign[@val='superscript']") is not None
        text += marked(run.findtext(f"{_MAIN}t") or "", is_raised=is_raised, is_struck=is_struck)
    return text.replace("_x000D_", "")
