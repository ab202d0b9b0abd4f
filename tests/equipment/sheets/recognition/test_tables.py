import pytest

from rfexposure.equipment.sheets import ColumnChoice, read_sheet
from tests.equipment.sheets.support import modes, powers_dbm, question, tabbed

WIFI = "Radio|Mode|Frequency (MHz)|Power (dBm)|Gain (dBi)//Wi-Fi|11b|2412|20|2"
BLE = "Technology|Freq. (GHz)|Gain (numeric)|Output power (mW)//BLE|2.44|2|10"
LIMITS = (
    "Frequency range (MHz)|Electric field strength (V/m)|Magnetic field strength (A/m)|Power density (mW/cm²)|"
    "Averaging time (minutes)//30-300|27.5|0.073|0.2|30//1500-100000|/|/|1.0|30"
)


@pytest.mark.parametrize(
    "source",
    [
        f"{WIFI}////{BLE}",
        f"{WIFI}//{BLE}",
        f"Table 1: WLAN//{WIFI}//Note: declared values.////Table 2: Bluetooth//{BLE}",
        f"{LIMITS}////{WIFI}////{BLE}",
        f"{WIFI}////{BLE}////Revision|Date|Change//A|2025-01-02|First issue",
        f"{WIFI}////Mode|Frequency|Power|Gain//|(GHz)|(mW)|(dBd)//BLE|2.44|10|0.86",
        f"{WIFI}////Frequency (MHz)|Power (mW)|Gain (dBi)//2440|10|3.01",
        "Mode|Frequency (MHz)|Power (dBm)|Gain (dBi)||Mode|Frequency (MHz)|Power (mW)|Gain (dBi)//"
        "11b|2412|20|2||LE|2440|10|3.01",
    ],
)
def test_each_table_is_read_under_its_own_headings(source):
    assert powers_dbm(tabbed(source)) == [(20, 22), (10, 13.01)]


def test_a_later_tables_column_is_named_by_its_heading_cell():
    source = tabbed(f"{WIFI}////Radio|Frequency (MHz)|Power//BLE|2440|10")
    assert question(source).place == "Column C4 “Power”"
    for key in ("C4", "Power"):
        assert modes(source, columns={key: ColumnChoice("eirp", "mW")})[1][2] == {"frequency_mhz": 2440, "eirp_mw": 10}


def test_a_table_of_antennas_is_not_passed_over_unasked():
    source = tabbed(f"{WIFI}////Antenna|Type|Gain (dBi)//A|Dipole|2//B|Panel|9")
    assert "“Gain (dBi)”" in question(source).message
    assert powers_dbm(source, answers={question(source).key: "skip"}) == [(20, 22)]


def test_a_row_of_words_after_a_gap_is_not_lost():
    source = tabbed(f"{WIFI}////LTE|Band X|TBD|TBD|TBD//NFC|A|13.56|-20|0")
    assert read_sheet(source).declaration is None
