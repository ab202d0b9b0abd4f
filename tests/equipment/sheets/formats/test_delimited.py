"""CSV and pasted text as people save it."""

import time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rfexposure.equipment.sheets import MAX_FILE_BYTES, ColumnChoice, read_sheet
from tests.equipment.sheets.support import HEADINGS, figures, modes, refusal

CLEAN = f"{HEADINGS}\nZigbee,O-QPSK,2405-2480,8.5,-1.2\nWLAN,11g,2412-2462,15,2\nWLAN,11a,5745,13,3\n"
READ = [
    ("Zigbee", "O-QPSK", {"frequency_mhz": [2405, 2480], "conducted_dbm": 8.5, "gain_dbi": -1.2}),
    ("WLAN", "11g", {"frequency_mhz": [2412, 2462], "conducted_dbm": 15, "gain_dbi": 2}),
    ("WLAN", "11a", {"frequency_mhz": 5745, "conducted_dbm": 13, "gain_dbi": 3}),
]
LINES = CLEAN.splitlines()
TABS = CLEAN.replace(",", "\t")
SAVINGS = {
    "utf-8 with a mark": CLEAN.encode("utf-8-sig"),
    "utf-16 tabs": TABS.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-le"),
    "german": ("Gerät 7;;\r\n;;\r\n" + CLEAN.replace(",", ";").replace(".", ",").replace("5-", "5 – ")).encode(
        "cp1252"
    ),
    "old mac": CLEAN.replace("\n", "\r"),
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "quoted and spaced": "\n".join(", ".join(f'"{cell}"' for cell in line.split(",")) for line in LINES),
    "trailing separators": CLEAN.replace("\n", ",\n") + ",,,,,\n",
    "form above": "Client:,Example Ltd\nFrequency range:,2400-5800 MHz,Power:,5 V\n\n" + CLEAN,
    "radio once": CLEAN.replace("WLAN,11a", ",11a"),
    "repeated header": CLEAN.replace("WLAN,11a", f"\n{HEADINGS}\nWLAN,11a"),
    "footnotes": CLEAN + "\nNote: typical values, see the data sheet\n* at 25 °C\n",
    "units row": "Radio,Mode,Frequency,Power,Gain\n,,MHz,dBm,dBi\n" + "\n".join(LINES[1:]),
    "group row": ",,Transmitter,,Antenna\n" + CLEAN,
    "split headings": "Radio,Mode,Frequency,Conducted,Antenna\n,,(MHz),power (dBm),gain (dBi)\n" + "\n".join(LINES[1:]),
    "excel line breaks": TABS.replace("Frequency (MHz)", '"Frequency\n(MHz)"'),
    "word paragraphs": TABS.replace(" (", "\n("),
    "markdown": "\n".join(f"| {line.replace(',', ' | ')} |" for line in [LINES[0], "---,---,---,---,---", *LINES[1:]]),
    "aligned with spaces": CLEAN.replace(",", "    "),
    "one mode per column": "\n".join(map(",".join, zip(*(line.split(",") for line in LINES), strict=True))),
}


@pytest.mark.parametrize("source", SAVINGS.values(), ids=SAVINGS)
def test_reads_the_same_however_it_was_saved(source):
    assert modes(source) == READ


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Écouteur à tête", "cp1252"), ("Основной режим", "cp1251"), ("蓝牙低功耗", "gbk"), ("通常モード", "cp932")],
)
def test_code_pages(name, encoding):
    assert modes(CLEAN.replace("O-QPSK", name).encode(encoding))[0][1] == name


def test_a_doubtful_code_page_is_asked():
    data = CLEAN.replace("O-QPSK", "기본").encode("cp949")
    assert "Line 2 is not UTF-8" in refusal(data)
    assert modes(data, encoding="cp949")[0][1] == "기본"


def test_a_dash_in_the_row_of_units_is_no_part_of_a_heading():
    source = "Radio,Frequency,EIRP,Tolerance (dB)\n-,MHz,dBm,-\nBLE,2440,4,1"
    assert figures(source) == [{"frequency_mhz": 2440, "eirp_dbm": 4, "tolerance_db": 1}]


def test_two_row_header_without_merging():
    source = "Radio,Frequency (MHz),,Tune-up (dBm),,\n,Low,High,Target,Tolerance,Max\nLTE,699,716,23,+1/-2,24"
    assert figures(source) == [{"frequency_mhz": [699, 716], "conducted_dbm": 23, "tolerance_db": 1}]


@pytest.mark.parametrize("number", ["2,480", "2.480"])
def test_thousands_or_decimals_are_asked_unless_other_cells_tell(number):
    source = f"Radio;Frequency (MHz);EIRP (dBm)\nBLE;{number};4"
    mark = "," if "." in number else "."
    assert "could be 2480 or 2.48" in refusal(source)
    assert figures(source, decimal_mark=mark)[0]["frequency_mhz"] == 2480
    assert figures(f"{source}{mark}5")[0]["frequency_mhz"] == 2480


def test_every_bad_cell_is_named_and_can_be_corrected():
    source = f"{HEADINGS}\nA,1,2440,TBD,0\nA,2,2440,4,chip\nA,3,2480-2402,4,0\nA,4,,4,0\nA,5,2440,,0\nA,6,2440,400,0"
    problems = read_sheet(source).problems
    assert [problem.place.split()[0] for problem in problems] == ["D2", "E3", "C4", "C5", "D6", "D7"]
    assert "“400”: Conducted power must be at most" in problems[-1].message
    corrected = figures(source, edits={(2, 3): "7"}, skipped_rows={3, 4, 5, 6, 7})
    assert corrected == [{"frequency_mhz": 2440, "conducted_dbm": 7, "gain_dbi": 0}]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (CLEAN.replace("8.5", "8,5"), "Row 2: It has 6 cells under 5 headings"),
        (TABS.replace("WLAN\t11a", "11a"), "Row 4: It has 4 cells under 5 headings"),
        (CLEAN.replace("WLAN,11g", '"WLAN,11g'), "Line 3 has a quotation mark"),
        (CLEAN.replace("WLAN", '"'), "Line 3 has a quotation mark"),
        (CLEAN + "NFC,Type A,,,\n", "Frequency is required"),
        (CLEAN + "*NFC,Type A,TBD,TBD,TBD\n", "C5"),
        (CLEAN + ",,,(mW),\nLoRa,SF7,915,20,0", "D5"),
        (CLEAN + "Total,,8157,36.5,3.8\n", "total"),
        (CLEAN.replace("8.5", "\x1b[32m8.5"), "“\ufffd[32m8.5” cannot be read"),
        (HEADINGS, "no rows"),
        ("Dear lab,\nplease find attached", "No table was found"),
        (b"", "empty"),
        (b"%PDF-1.7", "PDF"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "Save it as XLSX"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b'{"radios": [', "not valid JSON"),
        (b" " * (MAX_FILE_BYTES + 1), "larger than 10 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_refusals_name_the_cause(source, cause):
    assert cause in refusal(source)


def test_a_second_table_is_read_under_its_own_headings():
    source = CLEAN + HEADINGS.replace("dBm", "mW") + "\nLoRa,SF7,915,20,0"
    assert modes(source) == [*READ, ("LoRa", "SF7", {"frequency_mhz": 915, "conducted_mw": 20, "gain_dbi": 0})]


def test_a_row_left_out_still_names_the_radio_below_it():
    assert modes(SAVINGS["radio once"], skipped_rows={3}) == [READ[0], READ[2]]


def test_a_table_without_headings_is_mapped_by_hand():
    source = "BLE\t2440\t4\nNFC\t13.56\t-20"
    assert "Column B" in refusal(source)
    columns = {"A": ColumnChoice("radio"), "B": ColumnChoice("frequency", "MHz"), "C": ColumnChoice("eirp", "dBm")}
    assert [mode[0] for mode in modes(source, columns=columns)] == ["BLE", "NFC"]


def test_the_limit_on_modes():
    def table(count):
        return HEADINGS + "".join(f"\nRadio {n % 7},Mode,2440,{n % 20},0" for n in range(count))

    assert len(modes(table(5000))) == 5000
    assert "more than 5,000 modes" in refusal(table(5001))
    huge, started = table(300_000), time.process_time()
    assert "more than 5,000 modes" in refusal(huge)
    assert time.process_time() - started < 3


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.integers(0, len(CLEAN)), st.integers(0, 30), st.text(',;\t\n"|-.±%0 9ae{\x00', max_size=6))
def test_a_damaged_table_gives_radios_or_problems(position, length, text):
    reading = read_sheet((CLEAN[:position] + text + CLEAN[position + length :]).encode())
    assert bool(reading.problems) != bool(reading.declaration)
