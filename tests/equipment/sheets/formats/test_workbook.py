import io
import re
import zipfile
from datetime import date

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from rfexposure.equipment.sheets import read_sheet
from tests.equipment.sheets.support import HEADINGS, figures, modes, refusal, workbook

HEADER = HEADINGS.split(",")
ROW = ["BLE", "1M", 2440, 4, 0]
NOTES = ("Cover", [["Radio declaration"], ["Prepared by", "Hardware team"]])


def test_merged_headings_and_cells_on_a_later_sheet():
    rows = [
        ["Declared values"],
        ["Radio", "Mode", "Frequency (MHz)", None, "Conducted power", "Gain", "Duty cycle"],
        [None, None, "Low", "High", "(dBm)", "(dBi)"],
        ["WLAN", "11b", 2412, 2462, 0.1 + 0.2, 2.1, 0.07],
        [None, "11g", 2437, None, 15, None, 1],
    ]

    def adjust(sheet):
        for cells in ("A1:G1", "A2:A3", "B2:B3", "C2:D2", "G2:G3", "A4:A5", "F4:F5", "C5:D5"):
            sheet.merge_cells(cells)
        sheet["G4"].number_format = sheet["G5"].number_format = "0.0%"

    assert modes(workbook(NOTES, ("RF", rows), adjust=adjust)) == [
        (
            "WLAN",
            "11b",
            {"frequency_mhz": [2412, 2462], "conducted_dbm": 0.3, "gain_dbi": 2.1, "duty_cycle_percent": 7},
        ),
        ("WLAN", "11g", {"frequency_mhz": 2437, "conducted_dbm": 15, "gain_dbi": 2.1, "duty_cycle_percent": 100}),
    ]


def test_a_unit_shown_by_the_number_format_wins():
    def adjust(sheet):
        sheet["D2"].number_format = '0.0" mW"'

    assert figures(workbook(("RF", [HEADER, ROW]), adjust=adjust))[0]["conducted_mw"] == 4


def test_stored_numbers_are_never_ambiguous():
    rows = [HEADER, ["Qi", "Charge", 6.785, "4,5", 0]]
    assert figures(workbook(("RF", rows))) == [{"frequency_mhz": 6.785, "conducted_dbm": 4.5, "gain_dbi": 0}]


@pytest.mark.parametrize(
    ("value", "cause"), [("=1+1", "no saved result"), ("#N/A", "error #N/A"), (date(2026, 5, 2), "made a date")]
)
def test_cells_without_a_usable_value(value, cause):
    problem = refusal(workbook(("RF", [HEADER, [*ROW[:4], value]])))
    assert problem.startswith("E2")
    assert cause in problem


def test_hidden_rows_are_read_and_pointed_out():
    def adjust(sheet):
        sheet.row_dimensions[3].hidden = True

    data = workbook(("RF", [HEADER, ROW, ["BLE", "2M", 2440, 9, 0]]), adjust=adjust)
    assert len(modes(data)) == 2
    assert "Hidden rows were read too: 3." in read_sheet(data).notes


def test_several_tables_are_a_question_unless_the_others_are_hidden():
    sheets = ("New", [HEADER, ROW]), ("Old", [HEADER, ["NFC", *ROW[1:]]])
    assert "“New”, “Old”" in refusal(workbook(*sheets))
    assert modes(workbook(*sheets), sheet="old")[0][0] == "NFC"
    assert modes(workbook(*sheets, adjust=lambda sheet: setattr(sheet, "sheet_state", "hidden")))[0][0] == "BLE"


def repacked(data, change):
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name.endswith("sheet1.xml") else old.read(name))
    return output.getvalue()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b'<dimension ref="A1:E2"', b'<dimension ref="A1:A1"'),
        (b"<v>4</v>", b"<f>2+2</f><v>4</v>"),
        (b"</sheetData>", b'</sheetData><mergeCells><mergeCell ref="A3:XFD1048576"/></mergeCells>'),
    ],
)
def test_what_other_programs_write(old, new):
    def change(xml):
        assert old in xml
        return xml.replace(old, new)

    assert figures(repacked(workbook(("RF", [HEADER, ROW])), change))[0]["conducted_dbm"] == 4


def test_a_raised_footnote_mark_is_not_a_digit():
    runs = '<r><t>-3</t></r><r><rPr><vertAlign val="superscript"/></rPr><t>1</t></r>'
    assert figures(with_shared_string(runs))[0]["conducted_dbm"] == -3


@pytest.mark.parametrize(
    ("font", "shown"), [(InlineFont(strike=True), "-[struck out: 1]2"), (InlineFont(vertAlign="superscript"), "-^12")]
)
def test_formatted_digits_stored_in_the_sheet_itself_are_not_run_together(font, shown):
    power = CellRichText("-", TextBlock(font, "1"), "2")
    assert f"“{shown}” cannot be read" in refusal(workbook(("RF", [HEADER, [*ROW[:3], power, 0]])))


def test_a_stray_cell_in_the_last_row_and_column_is_named():
    data = workbook(("RF", [HEADER, ROW]), adjust=lambda sheet: sheet.cell(1_048_576, 16_384, "x"))
    assert "Row 1048576 has something in column XFD" in refusal(data)


def with_shared_string(runs):
    """Excel keeps text in a table of shared strings. This one is the power in D2."""
    namespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    content_type = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    override = f'<Override PartName="/xl/strings.xml" ContentType="{content_type}"/></Types>'.encode()
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook(("RF", [HEADER, ROW])))) as old, zipfile.ZipFile(output, "w") as new:
        for name in old.namelist():
            xml = old.read(name).replace(b't="n"><v>4</v>', b't="s"><v>0</v>')
            new.writestr(name, re.sub(rb"<Override[^>]*sharedStrings[^>]*>", b"", xml).replace(b"</Types>", override))
        new.writestr("xl/strings.xml", f'<sst xmlns="{namespace}"><si>{runs}</si></sst>')
    return output.getvalue()


def test_limits():
    plain = workbook(("RF", [HEADER, ROW]))
    assert "unpacks to more than" in refusal(repacked(plain, lambda xml: xml + b" " * (51 << 20)))
    rows = b"<row><c><v>1</v></c></row>" * 200_000 + b"</sheetData>"
    assert "more than 5,000 modes" in refusal(repacked(plain, lambda xml: xml.replace(b"</sheetData>", rows)))
    formats = b"<row>" + b'<c s="0"/>' * 1_200_000 + b"</row></sheetData>"
    assert "million formatted cells" in refusal(repacked(plain, lambda xml: xml.replace(b"</sheetData>", formats)))
