"""Spreadsheets in and out. Plain Python: the pages, the API and the command line all read through `read_sheet`."""

from rfexposure.equipment.sheets.choices import Choices, ColumnChoice, SheetProblem
from rfexposure.equipment.sheets.export import MEDIA_TYPES, export
from rfexposure.equipment.sheets.export.template import blank_template
from rfexposure.equipment.sheets.formats.decoding import ENCODINGS
from rfexposure.equipment.sheets.reader import Reading, read_sheet
from rfexposure.equipment.sheets.recognition.column import Column
from rfexposure.equipment.sheets.recognition.meanings import MEANINGS
from rfexposure.equipment.sheets.table import MAX_FILE_BYTES

__all__ = [
    "ENCODINGS",
    "MAX_FILE_BYTES",
    "MEANINGS",
    "MEDIA_TYPES",
    "Choices",
    "Column",
    "ColumnChoice",
    "Reading",
    "SheetProblem",
    "blank_template",
    "export",
    "read_sheet",
]
