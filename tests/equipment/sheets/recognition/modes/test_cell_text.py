import pytest

from rfexposure.equipment.sheets import read_sheet
from tests.equipment.sheets.support import figures, one_mode, refusal, tabbed


@pytest.mark.parametrize(
    "cell",
    [
        "2402-2480 MHz (79 channels)", "2.4 GHz band (2402-2480 MHz)", "2402 MHz to 2480 MHz, 40 channels",
        "2402/2440/2480",
        "2402, 2441, 2480", "2402,2441,2480", "2402; 2480", "CH0: 2402, CH39: 2441, CH78: 2480", "2402-2480 (Ch 0-78)",
        "2.402 / 2.44 / 2.48 GHz", "ISM 2402~2480MHz", "2402–2480 (2 MHz spacing)",
        "2402 (low), 2440 (mid), 2480 (high)",
        "2402-2480*", "2402-2480 (Note 1)", "2402-2480¹", "2.4G: 2402-2480", "2402MHz, 2440MHz and 2480MHz",
        "2402-2480 MHz, 79 hopping channels", "Bluetooth: 2402-2480", "TX: 2402-2480",
    ],
)  # fmt: skip
def test_words_and_channels_leave_a_bands_edges(cell):
    assert figures(one_mode("EIRP (dBm)", "4", frequency=cell))[0]["frequency_mhz"] == [2402, 2480]


@pytest.mark.parametrize(
    "cell",
    [
        "850/1900",
        "824-849, 1850-1910",
        "2402-2480 or higher",
        "2440 ± 40",
        "TX 824-849, RX 869-894",
        "2.4/5 GHz",
        "2.4 GHz band",
    ],
)
def test_what_is_not_one_band_is_refused_at_its_cell(cell):
    assert refusal(one_mode("EIRP (dBm)", "4", frequency=cell)).startswith("C2")


@pytest.mark.parametrize(
    ("headings", "cells", "band"),
    [
        ("Radio|Band", "LTE|Band 13", [777, 787]),
        ("Radio|Band", "LTE-M|B12", [699, 716]),
        ("Radio|LTE band", "Modem|66", [1710, 1780]),
        ("Technology|Band", "5G NR|n77", [3300, 4200]),
        ("Radio|Mode", "WWAN|LTE B41", [2496, 2690]),
        ("Radio|Mode|Operating band", "LTE|QPSK|FDD Band 7", [2500, 2570]),
        ("Band", "WCDMA Band V", [824, 849]),
        ("Band", "GSM1900", [1850, 1910]),
        ("Radio|Frequency", "LTE|Band 4", [1710, 1755]),
        ("Radio|Frequency band", "NR|NR Band n71", [663, 698]),
        ("Radio|Frequency band (MHz)", "LTE|2", [1850, 1910]),
        ("Radio|Band", "LTE|Band 2 (1900 MHz)", [1850, 1910]),
        ("Radio|Band", "LTE|Band 41 (2555-2655 MHz)", [2555, 2655]),
        ("Radio|Band|Frequency (MHz)", "LTE|Band 2|1880", 1880),
    ],
)
def test_a_cellular_bands_name_gives_its_uplink(headings, cells, band):
    assert figures(tabbed(f"{headings}|Power (dBm)//{cells}|23"))[0]["frequency_mhz"] == band


@pytest.mark.parametrize(
    "cells", ["Wi-Fi 5 GHz|Band 1", "LTE|Band 29", "LTE|B2/B4", "LTE small cell|Band 2", "Radio|Band 3", "CDMA|BC1"]
)
def test_a_band_that_could_be_another_is_not_guessed(cells):
    assert "frequency" in refusal(tabbed(f"Radio|Band|Power (dBm)//{cells}|23")).lower()


@pytest.mark.parametrize(
    "cell", ["18.5 (Note 1)", "18.5*", "18.5¹", "18.5 [1]", "18.5 (1)", "18.5 dBm (see note 1)", "18.5 1)", "18.5⁽¹⁾"]
)
def test_a_footnotes_mark_is_no_part_of_the_figure(cell):
    assert figures(one_mode("Power (dBm)", f"{cell}//(1) Declared by the applicant."))[0]["conducted_dbm"] == 18.5


def test_a_band_that_only_cellular_has_settles_its_neighbours():
    read = figures(tabbed("Radio|Band|Power (dBm)//Module|B2|23//Module|B13|23"))
    assert [mode["frequency_mhz"] for mode in read] == [[1850, 1910], [777, 787]]


def test_a_mark_with_no_footnote():
    assert "could be a figure" in refusal(one_mode("Power (dBm)", "18 (2)"))
    assert "footnote that was not found: 2." in read_sheet(one_mode("Power (dBm)", "18 (Note 2)")).notes[0]
    assert "cannot be read" in refusal(one_mode("Power (mW)", "10³"))


def test_powers_listed_like_their_channels():
    assert figures(one_mode("Power (dBm)", "17/18/16", frequency="2412/2437/2462"))[0]["conducted_dbm"] == 18
    assert "D2" in refusal(one_mode("Power (dBm)", "17/18"))
