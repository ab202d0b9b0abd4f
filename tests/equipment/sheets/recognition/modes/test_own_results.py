import math
import random

import pytest

from rfexposure.equipment.sheets import read_sheet
from tests.equipment.sheets.support import one_mode, powers_dbm, result_of, tabbed

INPUTS, GIVEN = "Power (dBm)|Tolerance (dB)|Gain (dBi)", "19|1|4"


def differences(source, **choices):
    return [each.message for each in result_of(source, **choices).findings if each.code == "sheet-result-differs"]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("EIRP (dBm)", "24"), ("Calculated EIRP (mW)", "251"), ("ERP (W)", "0.15"),
        ("EIRP (dBm)|ERP (dBm)", "24.0|21.9"),
        ("Power density (mW/cm²)", "0.05"), ("S (W/m²)", "0.4997"), ("Pd at 30 cm (mW/cm2)", "0.0222"),
        ("Distance (m)|Power density (W/m²)", "0.5|0.080"), ("Power density (mW/cm²)", "0.032"),
        ("MPE (mW/cm²)", "5.0E-02"),
        ("MPE ratio", "0.050"), ("% of limit", "5.0"), ("ISED ratio", "0.093"), ("Ratio", "5 %"),
        ("Power density (W/m²)|Limit (W/m²)|Ratio", "0.50|5.37|0.093"), ("Threshold (mW)|Ratio", "3060|0.0500"),
        ("Duty cycle (%)|EIRP (dBm)|Power density (mW/cm²)", "50|24|0.025"), ("Measured EIRP (dBm)", "23.4"),
        ("Power density (mW/cm²)", "<0.1"), ("Ground reflection|Power density (mW/cm²)", "Yes|0.128"),
    ],
)  # fmt: skip
def test_a_result_that_follows_raises_nothing(headings, cells):
    assert differences(one_mode(f"{INPUTS}|{headings}", f"{GIVEN}|{cells}")) == []


@pytest.mark.parametrize(
    ("headings", "cells", "said"),
    [
        (
            "EIRP (dBm)",
            "16",
            "G2 “EIRP (dBm)” prints 16 dBm, but the power and gain give 24.00 dBm. It looks as if the gain was "
            "subtracted",
        ),
        ("EIRP (dBm)", "23", "tolerance was left out"),
        ("Calculated EIRP (mW)", "100", "gain was left out"),
        ("ERP (dBm)", "24", "ERP and EIRP"),
        ("EIRP (W)", "251.2", "watts and milliwatts"),
        (
            "Power density (mW/cm²)",
            "0.0050",
            "prints 0.0050 mW/cm², but at 200 mm its row gives 0.05 mW/cm². It looks as if the decimal",
        ),
        ("Power density (W/m²)", "0.0500", "mW/cm² and W/m²"),
        ("R (cm)|Power density (mW/cm²)", "20|0.0796", "dBi was used as a plain number"),
        ("Power density at 20 cm (mW/cm²)", "0.0222", "changed or copied"),
        ("Ground reflection|Distance (cm)|S (mW/cm²)", "Yes|20|0.0500", "ground reflection was left out"),
        ("MPE ratio", "0.0397", "tolerance was left out"),
        ("Power density (mW/cm²)|Limit (mW/cm²)|Ratio", "0.05|1|0.005", "I2 “Ratio” prints 0.005"),
        ("Power density (mW/cm²)|Ratio", "0.005|0.005", "G2"),
    ],
)
def test_a_result_that_differs_names_the_cell_both_figures_and_the_slip(headings, cells, said):
    source = one_mode(f"{INPUTS}|{headings}", f"{GIVEN}|{cells}")
    (message,) = differences(source)
    assert said in message
    assert read_sheet(source).differences == [message]
    assert powers_dbm(source)[0][1] >= 24


def test_rounding_never_raises_it_and_half_a_decibel_always_does():
    chance = random.Random(7)
    for _ in range(60):
        dbm, dbi, cm = chance.uniform(5, 35), chance.uniform(-3, 12), chance.choice([20, 25, 33, 100])
        density = 10 ** ((dbm + dbi) / 10) / (4 * math.pi * cm**2)
        headings = "Power (dBm)|Gain (dBi)|EIRP (dBm)|Distance (cm)|Power density (mW/cm²)"
        inputs = f"{dbm:.1f}|{dbi:.1f}|{dbm + dbi:.1f}|{cm}"
        assert read_sheet(one_mode(headings, f"{inputs}|{density:.{chance.randint(1, 4)}e}")).differences == []
        assert len(read_sheet(one_mode(headings, f"{inputs}|{density * 0.89:.3e}")).differences) == 1


TWO_RADIOS = (
    "Radio|Mode|Frequency (MHz)|Power (dBm)|Gain (dBi)|MPE ratio//Wi-Fi|11n|2412|20|3|0.0397//BT|LE|2440|10|2|0.0032//"
)


@pytest.mark.parametrize(
    "total",
    [
        "Total|||||0.0429",
        "Sum of ratios:|||||0.043",
        "Wi-Fi + BT|||||0.0429",
        "|||||0.0429",
        "Simultaneous transmission|-|-|-|-|0.0429",
        "|TOTAL||20.41||",
    ],
)
def test_a_total_is_no_mode_but_groups_its_radios(total):
    reading = read_sheet(tabbed(TWO_RADIOS + total))
    assert [len(radio["modes"]) for radio in reading.declaration["radios"]] == [1, 1]
    assert (reading.declaration["simultaneous"], reading.differences) == ([["Wi-Fi", "BT"]], [])


@pytest.mark.parametrize("ratio", ["０．０３９７", "n/a"])
def test_a_term_that_is_spelt_otherwise_or_missing_is_no_wrong_total(ratio):
    assert differences(tabbed(TWO_RADIOS.replace("0.0397", ratio) + "Total|||||0.0429")) == []


def test_the_limit_and_verdict_under_a_total_are_no_modes():
    assert len(powers_dbm(tabbed(TWO_RADIOS + "Total|||||0.0429//Limit|||||1//Result|||||Pass"))) == 2


def test_a_wrong_total():
    assert "F4 “MPE ratio” prints a total of 0.0329" in differences(tabbed(TWO_RADIOS + "Total|||||0.0329"))[0]


def test_modes_of_one_radio_that_a_total_adds_become_two_radios():
    declaration = read_sheet(tabbed(TWO_RADIOS.replace("BT|LE", "Wi-Fi|11a") + "Total|||||0.0429")).declaration
    assert declaration["simultaneous"] == [["Wi-Fi", "Wi-Fi, 11a"]]


def test_a_radio_with_a_result_and_no_figures_is_not_taken_for_a_total():
    assert read_sheet(tabbed(TWO_RADIOS + "NFC|A||||0.001")).declaration is None
