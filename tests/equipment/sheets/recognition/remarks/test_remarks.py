import pytest

from rfexposure.equipment.sheets import read_sheet
from tests.equipment.sheets.support import figures, one_mode, powers_dbm, question, tabbed

COLUMNS, CELLS = "Power (dBm)|Tolerance (dB)|Gain (dBi)", "19|1|3"


def placings(remark):
    """In a remark column, as a footnote with and without a mark, and as a title."""
    return [
        one_mode(f"{COLUMNS}|Comments", f"{CELLS}|{remark}"),
        one_mode(COLUMNS, f"19*|1|3//* {remark}"),
        one_mode(COLUMNS, f"{CELLS}//Note: {remark}"),
        f"{remark}\n\n{one_mode(COLUMNS, CELLS)}",
    ]


@pytest.mark.parametrize(
    "remark",
    [
        "2 antennas, beamforming +3 dB", "TxBF adds 3 dB", "3 dB array gain not included",
        "Add 3.0 dB for beam-forming",
        "BF gain: 3dB", "Beamforming, +3 dB",
    ],
)  # fmt: skip
def test_a_beamforming_gain_is_added_to_its_row(remark):
    in_column, marked, unmarked, _ = placings(remark)
    assert powers_dbm(in_column) == powers_dbm(marked) == [(20, 26)]
    assert powers_dbm(unmarked, answers={question(unmarked).key: "3"}) == [(20, 26)]


@pytest.mark.parametrize(
    "remark",
    [
        "Power is per chain", "each of 4 carriers", "Up to 23 dBm in boost mode", "with external PA",
        "+2 dB at low temperature",
        "Optional 8 dBi antenna", "May be 1.5 dB higher", "Values are ERP", "Gain in dBd", "beamforming supported",
        "Values shown after 3 dB back-off", "Tolerance 2 dB", "Max 1 W", "x2", "Two identical transmitters", "+3",
        "20 % more power",
        "Leistung plus 3 dB", "Power is doubled in turbo mode", "High-gain antenna option", "Dual carrier operation",
        "Ground reflection factor of 4", "Amplifier output reaches the 30 dBm limit",
        "power for one of two chains", "two-element array", "4 antennas", "production margin 2 dB",
        "Tolerance included; beamforming +3 dB", "Includes the loss and 3 dB of beamforming", "Combiner - 3 dB",
    ],
)  # fmt: skip
def test_a_remark_that_could_raise_the_exposure_is_one_question(remark):
    for source in placings(remark)[: 3 if remark == "+3" else 4]:
        asked = question(source)
        assert remark in asked.message
        assert powers_dbm(source, answers={asked.key: "0"}) == [(20, 23)]
        assert powers_dbm(source, answers={asked.key: "2 dB"})[0][1] == 25


@pytest.mark.parametrize(
    "remark",
    [
        "Declared by the applicant.", "Worst case", "PCB antenna, 3 dBi",
        "Power includes the tune-up tolerance of 1 dB",
        "Tolerance ±1 dB", "No beamforming", "Beamforming gain of 3 dB is included", "Limit: 30 dBm",
        "Uncertainty ±1.5 dB",
        "Channels 1 to 11", "Cable loss of 0.5 dB is ignored", "Evaluated at 20 cm", "100 % duty cycle",
        "At most 20 dBm",
        "EIRP = P + G", "S = PG/4πR²", "Wi-Fi and BT cannot transmit simultaneously", "MCS0, 20 MHz", "2x2 MIMO",
        "Power is reduced by 2 dB on channel 11", "The EIRP does not exceed the limit", "Tested at 25 °C and 3.3 V",
        "Taken from the antenna's data sheet.", "No ground reflection", "Highest power of all channels",
        "Bluetooth 5.0 + EDR",
        "RF exposure evaluation for model X2, rev. 3", "See report 2024-117 for the measured values",
        "Maximum EIRP is 23 dBm",
        "Only one antenna transmits at a time", "External antenna", "The highest channel of each band was used",
    ],
)  # fmt: skip
def test_a_remark_that_plainly_cannot_is_shown_and_changes_nothing(remark):
    for source in placings(remark):
        assert powers_dbm(source) == [(20, 23)]
        assert [(remark in each.text, each.effect) for each in read_sheet(source).remarks] == [(True, "")]


def test_a_footnote_reaches_only_the_rows_with_its_mark():
    source = one_mode(
        COLUMNS, f"{CELLS}//Wi-Fi|11ac|5180|19|1|3 (Note 2)//Note 1: Declared.//Note 2: Plus 3 dB of beamforming gain."
    )
    assert powers_dbm(source) == [(20, 23), (20, 26)]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Beamforming", "Yes"),
        ("Description", "doubles the gain"),
        ("External amplifier", "fitted"),
        ("Option", "PA, 27 dBm"),
    ],
)
def test_words_under_an_unknown_heading_are_remarks(heading, cell):
    assert heading in str(question(one_mode(f"{COLUMNS}|{heading}", f"{CELLS}|{cell}")))


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("|Ground reflection", "|Yes"), ("|Include ground reflections?", "|Y"), ("|Reflection factor", "|2.56"),
        ("|Ground refl.", "|x"), ("|EPA ground bounce", "|considered"),
        ("|Remarks", "|with ground reflection"), ("", "//The EPA ground reflection factor of 2.56 applies."),
    ],
)  # fmt: skip
def test_ground_reflection(headings, cells):
    assert figures(one_mode(COLUMNS + headings, CELLS + cells))[0]["ground_reflection"] is True


@pytest.mark.parametrize(
    ("columns", "remark"),
    [
        ("Duty cycle (%)", "Powers are time-averaged"),
        ("Duty cycle (%)", "Duty cycle can reach 80 %"),
        ("Cable loss (dB)", "The gain includes the cable loss"),
    ],
)
def test_a_remark_that_takes_back_a_reduction(columns, remark):
    assert remark in question(one_mode(f"{COLUMNS}|{columns}", f"{CELLS}|10//{remark}")).message


def test_radios_said_to_transmit_together_are_grouped():
    rows = "Radio|Frequency (MHz)|EIRP (dBm)//Wi-Fi|2412|20//BLE|2440|4//LTE|1880|23//"
    groups = lambda remark: read_sheet(tabbed(rows + remark)).declaration["simultaneous"]  # noqa: E731
    assert groups("Note: Wi-Fi and LTE can transmit simultaneously.") == [["Wi-Fi", "LTE"]]
    assert groups("Note: WLAN, BLE and LTE transmit at the same time.") == [["Wi-Fi", "BLE", "LTE"]]
    one_radio = one_mode("EIRP (dBm)", "20//Wi-Fi|11a|5180|20//Both bands transmit concurrently")
    assert "Both bands" in question(one_radio).message
