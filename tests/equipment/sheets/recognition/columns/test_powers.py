"""Several powers side by side: the highest that the table declares is the one judged."""

import pytest

from tests.equipment.sheets.support import figures, one_mode, powers_dbm, question, tabbed

CEILINGS = [
    "Maximum (dBm)", "Maximum", "Max.", "Production limit (dBm)", "Production limit", "Turn-up (dBm)",
    "Turn up power (dBm)",
    "Tune-up", "Upper limit (dBm)", "Worst case (dBm)", "Max. power incl. margin (dBm)", "Highest power (dBm)",
    "Power, not to exceed (dBm)", "Guaranteed maximum (dBm)", "Manufacturing limit (dBm)", "Tune-up limit (dBm)",
    "Max. rated power (dBm)", "Upper bound (dBm)", "Peak power (dBm)", "Factory max. setting (dBm)",
    "Maximum incl. tolerance (dBm)", "Max. power with production margin (dBm)", "Declared maximum (dBm)",
    "Max. tune-up power limit (dBm)", "Power ceiling (dBm)", "Spec. limit (dBm)", "Max. possible output (dBm)",
    "Maximum allowed by production (dBm)",
]  # fmt: skip
READINGS = [
    "Average power (dBm)",
    "Avg. conducted power (dBm)",
    "Typical power (dBm)",
    "Measured power (dBm)",
    "Output power (dBm)",
]


@pytest.mark.parametrize("reading", READINGS)
@pytest.mark.parametrize("ceiling", CEILINGS)
def test_a_maximum_counts_over_the_figure_beside_it(reading, ceiling):
    if (reading, ceiling) == ("Typical power (dBm)", "Peak power (dBm)"):
        assert "Peak power" in question(one_mode(f"{reading}|{ceiling}|Gain (dBi)", "17.4|19.5|3")).place
        return
    assert powers_dbm(one_mode(f"{reading}|{ceiling}|Gain (dBi)", "17.4|19.5|3")) == [(19.5, 22.5)]
    assert powers_dbm(one_mode(f"Gain (dBi)|{ceiling}|{reading}", "3|19.5|17.4")) == [(19.5, 22.5)]


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("Average (mW)|Maximum (mW)|Gain (dBi)", "80|100|3", (20, 23)),
        ("Average power (W)|Max. power (dBm)|Gain (dBi)", "0.08|20|3", (20, 23)),
        ("Min (dBm)|Typ (dBm)|Max (dBm)|Gain (dBi)", "16|18|20|3", (20, 23)),
        ("Output power (dBm)|Target (dBm)|Tolerance (dB)|Gain (dBi)", "19.4|19|±1|3", (20, 23)),
        ("Output power (dBm)|Target (dBm)|Tolerance (dB)|Max tune-up (dBm)|Gain (dBi)", "19.4|19|1|20|3", (20, 23)),
        ("Average power (dBm)|Tune-up power (dBm)|Tolerance (dB)|Gain (dBi)", "18.6|19|1|3", (20, 23)),
        ("Average power (dBm)|Tolerance (dB)|Max. tune-up power (dBm)|Gain (dBi)", "18.6|1|20|3", (20, 23)),
        ("Max Power (dBm)|Tune-up Power (dBm)|Max Power (mW)|Gain (dBi)", "-5.1|-5 ± 1|0.40|0", (-4, -4)),
        ("Low channel (dBm)|Mid channel (dBm)|High channel (dBm)|Gain (dBi)", "19|20|18|3", (20, 23)),
        ("Power (dBm)|Gain (dBi)|Max.", "20|2|3", (20, 23)),
        ("Power (dBm)|Typical gain (dBi)|Peak gain (dBi)", "20|2|3", (20, 23)),
        ("Power (dBm)|Antenna gain (dBi)|Directional gain (dBi)", "20|2|5", (20, 25)),
        ("Power (dBm)|Gain (dBi)|Beamforming gain (dB)", "20|2|3", (20, 25)),
        ("Power (dBm)|Gain (dBi)|Cable loss (dB)", "20|5|-2", (20, 23)),
        ("Power (W)|Tolerance|Gain (dBi)", "1|±25.9 %|0", (31, 31)),
        ("Power (W)|Gain (dBi)", "2 x 50|10", (50, 60)),
        ("Power|Gain", "20 dBm (typ.)|3 dBi (PCB antenna)", (20, 23)),
        ("Power (dBm)|Limit (dBm)|Gain (dBi)", "28|30|3", (28, 31)),
        ("Power (dBm)|FCC limit (dBm)|Margin (dB)|Verdict|Gain (dBi)", "27|28.5|1.5|Pass|3", (27, 30)),
        ("Average power (dBm)|Top of range (dBm)|Gain (dBi)", "18.3|20|3", (20, 23)),
        ("Measured power (dBm)|Power for evaluation (dBm)|Gain (dBi)", "18.3|20|3", (20, 23)),
        ("Bench figure (dBm)|Tune-up (dBm)|Gain (dBi)", "18.3|20|3", (20, 23)),
        ("Nominal (dBm)|Upper tolerance limit (dBm)|Gain (dBi)", "18|20|3", (20, 23)),
        ("Average power (dBm)|Tune-up range (dBm)|Gain (dBi)", "18.3|18-20|3", (20, 23)),
        ("Power (W)|Production spread (%)|Gain (dBi)", "1|25.9|0", (31, 31)),
        ("Power (dBm)|Gain (dBi)|Radiated power (dBm)", "20|3|23", (20, 23)),
        ("Power (dBm)|Gain (dBi)|Cable loss (dB)|Net gain (dBi)", "20|4|1|3", (20, 23)),
        ("Power (dBm)|Gain (dBi)|Duty cycle (%)|Duty factor (dB)", "20|3|10|-10", (10, 13)),
        ("Output power (dBm)|Output, high channel (W)|Gain (dBi)", "32|2|0", (33.01, 33.01)),
        ("Power|Gain", "20 dBm (100 mW)|5 dBi (3.16)", (20, 25)),
        ("EIRP|ERP", "20 dBm|17.85 dBm", (20, 20)),
        ("ERP|EIRP", "61 mW|0.1 W", (20, 20)),
        ("EIRP (dBm)|ERP (dBm)", "20.0|17.9", (20, 20)),
        ("Power (dBm)|Gain (dBi)|P×G (mW)", "20|3|199.5", (20, 23)),
        ("Power (dBm)|Gain (dBi)|Result (mW)", "20|3|100", (20, 23)),
    ],
)
def test_what_is_judged(headings, cells, expected):
    assert powers_dbm(one_mode(headings, cells)) == [expected]


@pytest.mark.parametrize(
    ("headings", "cells", "eirp_dbm"),
    [
        ("Measured ERP (dBm)|Max. tune-up (dBm)", "30.4|32", 34.15),
        ("Tune-up limit (dBm)|ERP (dBm)", "32|30.4", 34.15),
        ("ERP (W)|Tune-up power (dBm)", "1.1|31±1", 34.15),
        ("ERP (dBm)|Tune-up (dBm)|Tolerance (dB)", "30.4|31|1", 34.15),
        ("ERP (dBm)|Tolerance (dB)|Max. tune-up (dBm)", "30.4|1|32", 34.15),
        ("ERP (W)|Rated power (W)|Tolerance (%)", "1.8|2|20", 35.95),
        ("ERP (W)|Average ERP (W)", "1.8|2", 35.16),
        ("Measured EIRP (dBm)|Maximum (dBm)", "10.4|12", 12),
        ("Measured EIRP (dBm)|Tune-up EIRP (dBm)", "10.4|12", 12),
        ("EIRP (dBm)|Power incl. tune-up (dBm)", "10.4|12", 12),
        ("EIRP (dBm)|Tune-up", "10.4|11±1", 12),
        ("Field strength at 3 m (dBµV/m)|Tune-up (dBm)", "94|0", 0),
        ("Field strength at 3 m (dBµV/m)|EIRP (dBm)|Tune-up (dBm)|Max. tune-up (mW)", "94|-1.2|-1±1|1.00", 0),
        ("Field strength (dBµV/m)|Distance (m)|Max. tune-up power (dBm)", "94|3|0", 0),
        ("Field strength at 3 m (dBµV/m)|Tune-up (dBµV/m)", "94|95.23", 0),
        ("Field strength at 3 m (dBµV/m)|Tune-up tolerance (dB)", "94|1.23", 0),
        ("Tune-up power (dBm)|EIRP (dBm)", "20|23", 23),
        ("Conducted tune-up power (dBm)|Measured ERP (dBm)", "32|30", 32.15),
    ],
)
def test_a_tune_up_beside_a_radiated_figure(headings, cells, eirp_dbm):
    assert powers_dbm(one_mode(headings, cells))[0][1] == eirp_dbm


@pytest.mark.parametrize(
    ("headings", "cells", "named"),
    [
        ("Measured ERP (dBm)|Tune-up (dBm)|Gain (dBi)", "30.4|32|0", "Tune-up"),
        ("Measured EIRP (dBm)|Tune-up (dBm)", "10|22", "Tune-up"),
        ("Power (dBm)|Limit (dBm)", "17.2|18.5", "Limit"),
        ("Average power (dBm)|Power limit (dBm)", "22.3|24", "Power limit"),
        ("Average power (dBm)|QA limit (dBm)", "17.3|20", "QA limit"),
        ("Average power (dBm)|Limit", "17.3|19", "Limit"),
        ("Tune-up power (dBm)|BT power (dBm)", "10|9", "BT power"),
        ("Power (dBm)|Turbo", "17|Yes", "Turbo"),
        ("Power (dBm)|Production margin (dB)", "17|1.5", "Production margin"),
        ("Power (dBm)|Margin (dB)", "17|1.5", "Margin"),
        ("Power (dBm)|Headroom", "17|1.5", "Headroom"),
        ("Power (dBm)|Sectors", "17|3", "Sectors"),
        ("Power (dBm)|Number of sectors", "17|3", "Number of sectors"),
        ("Power (dBm)|Multiplier", "17|1", "Multiplier"),
        ("Power (dBm)|Boost", "17|20 dBm", "Boost"),
        ("Power (dBm)|Peak-to-average ratio (dB)", "17|8", "Peak-to-average"),
        ("Power (dBm)|Amplifier gain (dB)|Gain (dBi)", "17|10|2", "Amplifier"),
        ("Peak power (dBm)|Tune-up power (dBm)", "24|19", "Peak power"),
        ("Power into antenna (dBm)|Cable loss (dB)", "20|2", "Cable loss"),
    ],
)
def test_a_column_that_could_raise_the_exposure_is_one_question(headings, cells, named):
    assert named in question(one_mode(headings, cells)).place


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Channel", "1, 6, 11"), ("Channels", "79"), ("No. of channels", "40"), ("Ch. No.", "6"), ("MCS index", "7"),
        ("Data rate", "54"), ("Modulation", "256QAM"), ("RB size", "50"), ("RB offset", "0"), ("BW (MHz)", "20"),
        ("Verdict", "PASS"), ("Result", "Complies"), ("Exemption threshold (mW)", "3060"), ("Margin (dB)", "12.5"),
        ("Part number", "4711"), ("Test date", "2025-03-01"), ("Supply voltage (V)", "3.3"), ("Antenna type", "PIFA"),
        ("Antenna No.", "1"), ("Rule part", "15.247"), ("Power class", "3"), ("Spreading factor", "7"), ("#", "12"),
        ("Standard", "802.11"), ("Guard interval (ns)", "800"), ("Safe distance (cm)", "4.0"), ("TX chains", "1"),
        ("Beamforming", "No"), ("Ground reflection", "No"), ("SAR required", "No"), ("Limit", "1.0"),
        ("Uncertainty (dB)", "1.5"), ("Calculation results", "0.96"), ("Exclusion threshold", "3.0"),
    ],
)  # fmt: skip
def test_a_column_that_plainly_cannot_is_no_question(heading, cell):
    assert powers_dbm(one_mode(f"Power (dBm)|Gain (dBi)|{heading}", f"20|3|{cell}")) == [(20, 23)]


def test_losses_of_both_signs_are_asked_about():
    source = one_mode("Power (dBm)|Gain (dBi)|Loss (dB)", "20|3|1//Wi-Fi|11g|2412|20|3|-1")
    assert "some may be gains" in question(source).message


@pytest.mark.parametrize("lower", ["Average|Tune-up limit", "Meas.|Max.", "Typical|Worst case", "AV|Maximum"])
def test_a_heading_over_two_columns(lower):
    source = tabbed(f"Mode|Frequency (MHz)|Conducted power (dBm)||Gain (dBi)//||{lower}//11b|2412|16.3|17.5|2")
    assert powers_dbm(source) == [(17.5, 19.5)]


def test_a_form_with_commas_in_its_labels():
    source = "Output power, conducted, max. (dBm)\t20\nAntenna gain, peak (dBi)\t3\nFrequency, operating (MHz)\t2440"
    assert figures(source) == [{"frequency_mhz": 2440, "conducted_dbm": 20, "gain_dbi": 3}]
