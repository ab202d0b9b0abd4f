"""XLS, ODS, Word, and XLSX as stricter or sloppier programs write it."""

import io
import re
import shutil
import subprocess
import zipfile

import docx
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment

from rfexposure.equipment.sheets import Choices, read_sheet
from rfexposure.equipment.sheets.formats.files import workbook_sheets
from tests.equipment.sheets.support import HEADINGS, figures, modes, refusal, workbook

HEADER = HEADINGS.split(",")
ROWS = [
    ["Radio", "Mode", "Frequency (MHz)", "Power (dBm)", None, "Gain (dBi)", "Duty cycle (%)"],
    [None, None, None, "Average", "Maximum"],
    ["WLAN", "11b", "2412-2462", 16, CellRichText("17", TextBlock(InlineFont(vertAlign="superscript"), "1")), 2, 1],
    [None, "11ac", 5180, 14, 50, None, 1],
]
READ = [
    ("WLAN", "11b", {"frequency_mhz": [2412, 2462], "conducted_dbm": 17, "gain_dbi": 2, "duty_cycle_percent": 100}),
    ("WLAN", "11ac", {"frequency_mhz": 5180, "conducted_mw": 50, "gain_dbi": 5, "duty_cycle_percent": 100}),
]


def as_a_client_would(sheet):
    for cells in ("D1:E1", "A3:A4", "F3:F4"):
        sheet.merge_cells(cells)
    sheet["G3"].number_format = sheet["G4"].number_format = "0%"
    sheet["E4"].number_format = '0" mW"'
    sheet["B4"].comment = Comment("Beamforming adds 3 dB", "")
    sheet.row_dimensions[4].hidden = True


FAULTY = ("Faulty", [HEADER, ["BLE", "1M", 2440, "=1/0", 0]])
BOOK = workbook(FAULTY, ("RF", ROWS), adjust=as_a_client_would)


def assert_reads_in_full(data):
    assert modes(data, sheet="RF") == READ
    assert "Hidden rows were read too: 4." in read_sheet(data, Choices(sheet="RF")).notes
    assert refusal(data, sheet="Faulty").startswith("D2")


def rewritten(data, change):
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)))
    return output.getvalue()


def strict(xml):
    for kind, name in ((b"spreadsheetml", b"main"), (b"officeDocument", b"relationships")):
        old = b"http://schemas.openxmlformats.org/%s/2006/%s" % (kind, name)
        xml = xml.replace(old, b"http://purl.oclc.org/ooxml/%s/%s" % (kind, name))
    return xml


def odd_styles(xml):
    xml = re.sub(rb"<fill>.*?</fill>", b"<fill/>", xml).replace(b'<family val="2"', b'<family val="99"')
    return xml.replace(b"<sheetView ", b'<sheetView unheardOf="1" ')


@pytest.mark.parametrize("change", [bytes, strict, odd_styles])
def test_xlsx(change):
    assert_reads_in_full(rewritten(BOOK, change))


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_as_libreoffice_saves_it(suffix, tmp_path):
    (tmp_path / "book.xlsx").write_bytes(BOOK)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", suffix, "book.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=170)
    data = (tmp_path / f"book.{suffix}").read_bytes()
    assert_reads_in_full(data)
    assert "damaged" in refusal(data[: len(data) // 3])


def ods(rows):
    names = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    table = f'<office:spreadsheet><table:table table:name="RF">{rows}</table:table></office:spreadsheet>'
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as package:
        package.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        content = f"<office:document-content {names}><office:body>{table}</office:body></office:document-content>"
        package.writestr("content.xml", content)
    return output.getvalue()


def ods_row(texts, rows=1, columns=1):
    cell = f'<table:table-cell table:number-columns-repeated="{columns}"><text:p>{{}}</text:p></table:table-cell>'
    return f'<table:table-row table:number-rows-repeated="{rows}">{"".join(map(cell.format, texts))}</table:table-row>'


def test_repeats_in_an_ods_file_are_held_to_the_same_limits():
    head, row = ods_row(HEADER), ["BLE", "1M", "2440", "4", "0"]
    assert len(modes(ods(head + ods_row(row, rows=3) + ods_row([""], 1_000_000, 16_000)))) == 3
    assert "more than 5,000 modes" in refusal(ods(head + ods_row(row, rows=10**9)))
    assert "200 columns" in refusal(ods(head + ods_row(row, columns=10**9)))


def saved(document):
    output = io.BytesIO()
    document.save(output)
    return output.getvalue()


def add_table(document, rows):
    table = document.add_table(len(rows), len(rows[0]))
    for cells, texts in zip(table.rows, rows, strict=True):
        for cell, text in zip(cells.cells, texts, strict=True):
            cell.text = text
    return table


def test_the_tables_of_a_word_report():
    document = docx.Document()
    document.add_heading("RF exposure information")
    add_table(document, [["Applicant", "Example Ltd"], ["Model", "4711"]])
    document.add_paragraph("Table 1: WLAN")
    wlan = add_table(document, [HEADER, ["WLAN", "11b", "2412", "17", "2"], ["", "11ac", "5180", "15", ""]])
    for column in (0, 4):
        wlan.cell(1, column).merge(wlan.cell(2, column))
    wlan.cell(2, 3).paragraphs[0].add_run("1").font.superscript = True
    document.add_paragraph("1) Beamforming adds 3 dB.")
    add_table(document, [["Radio", "Frequency\n(GHz)", "EIRP (mW)"], ["BLE", "2.44", "3"]])
    assert figures(saved(document)) == [
        {"frequency_mhz": 2412, "conducted_dbm": 17, "gain_dbi": 2},
        {"frequency_mhz": 5180, "conducted_dbm": 15, "gain_dbi": 5},
        {"frequency_mhz": 2440, "eirp_mw": 3},
    ]


def test_a_word_document_with_no_table_or_too_much():
    assert "has no table" in refusal(saved(docx.Document()))
    padded = rewritten(saved(docx.Document()), lambda xml: xml + b" " * (4 << 20))
    assert "unpacks to more than 50 MB" in refusal(padded)


def test_only_the_chosen_sheet_is_parsed_in_full_and_only_once():
    rows = [HEADER, *(["BLE", f"Mode {n}", 2440, 4, 0] for n in range(150))]
    data = workbook(("A", rows), ("B", rows), ("C", rows))
    assert "Several sheets" in refusal(data)
    first, again = (read_sheet(data, Choices(sheet="B")) for _ in range(2))
    assert (len(first.rows), first.table is again.table) == (150, True)
    assert ["table" in vars(sheet) for sheet in workbook_sheets(data)] == [False, True, False]
