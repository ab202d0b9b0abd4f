"""Which kind of workbook a file is, told by its content, and the limits that all kinds share."""

from functools import lru_cache

from rfexposure.equipment.sheets.choices import UnreadableError
from rfexposure.equipment.sheets.formats.sheet import MAX_SHEETS, Sheet, refusing_damage
from rfexposure.equipment.sheets.formats.workbook import open_package, xlsx_sheets
from rfexposure.equipment.sheets.table import RESULTS_TITLE

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_ODS = b"application/vnd.oasis.opendocument.spreadsheet"


def is_workbook(data: bytes) -> bool:
    return data.startswith((*_ZIP, _OLD_OFFICE))


# The preview reads its file again after every answer. Few are kept, since a parsed sheet is large.
@lru_cache(maxsize=2)
def workbook_sheets(data: bytes) -> tuple[Sheet, ...]:
    with refusing_damage():
        sheets = _sheets(data)
    if len(sheets) > MAX_SHEETS:
        raise UnreadableError(f"The workbook has more than {MAX_SHEETS} sheets. Copy the table to a new one.")
    return tuple(sheet for sheet in sheets if sheet.name != RESULTS_TITLE)


def _sheets(data: bytes) -> list[Sheet]:
    """The rarer formats' libraries are imported on demand: together they would add half a second to every start."""
    if data.startswith(_OLD_OFFICE):
        from rfexposure.equipment.sheets.formats.old_excel import xls_sheets

        return xls_sheets(data)
    package = open_package(data)
    names = package.NameToInfo
    if "word/document.xml" in names:
        from rfexposure.equipment.sheets.formats.word import docx_sheets

        return docx_sheets(data)
    if "content.xml" in names:
        if "mimetype" not in names or not package.read("mimetype").startswith(_ODS):
            raise UnreadableError("This OpenDocument file is no spreadsheet. Save it as DOCX, or paste its table.")
        from rfexposure.equipment.sheets.formats.open_document import ods_sheets

        return ods_sheets(data)
    if "xl/workbook.bin" in names:
        raise UnreadableError("This is a binary Excel workbook (.xlsb). Save it as XLSX or CSV.")
    if "[Content_Types].xml" not in names:
        raise UnreadableError("This is a ZIP archive, not a workbook. Unpack it and use the XLSX or CSV file inside.")
    return xlsx_sheets(data)
