import pytest

from tests.equipment.sheets.support import modes, one_mode, powers_dbm, question, refusal, tabbed

ROWS = "Radio|Mode|Antenna|Frequency (MHz)|Tune-up power (dBm)|Gain (dBi)//"


@pytest.mark.parametrize(
    "headings",
    [
        "Chain 0 power (dBm)|Chain 1 power (dBm)", "Ant. 1 (dBm)|Ant. 2 (dBm)", "Power port A (dBm)|Power port B (dBm)",
        "Tune-up ANT1 (dBm)|Tune-up ANT2 (dBm)", "Main (dBm)|Aux (dBm)", "TX1 power (dBm)|TX2 power (dBm)",
        "Core 0 max. power (dBm)|Core 1 max. power (dBm)",
    ],
)  # fmt: skip
def test_chains_in_columns_add(headings):
    assert powers_dbm(one_mode(f"{headings}|Directional gain (dBi)", "20|20|6", "HT20 MIMO")) == [(23.01, 29.01)]
    assert powers_dbm(one_mode(f"{headings}|Gain (dBi)", "19|20|3", "11b SISO")) == [(20, 23)]
    assert powers_dbm(one_mode(f"{headings}|Gain (dBi)", "-|20|3")) == [(20, 23)]


@pytest.mark.parametrize(
    ("headings", "cells", "conducted_dbm"),
    [
        ("Ant 1 (mW)|Ant 2 (mW)|Ant 3 (mW)|Ant 4 (mW)", "25|25|25|25", 20),
        ("Ant 1 (dBm)|Ant 2 (dBm)|Total (dBm)", "20|20|23.0", 23.01),
        ("Ant 1 (dBm)|Ant 2 (dBm)|Ant 1+2 (dBm)", "20|20|23.0", 23.01),
        ("Ant 1 (dBm)|Ant 2 (dBm)|MIMO (dBm)", "20|20|23.0", 23.01),
        ("Chain 1 (dBm)|Chain 2 (dBm)|Tolerance (dB)", "19|19|1", 23.01),
        ("Chain 1 (dBm)|Chain 2 (dBm)", "19±1|18±2", 23.01),
        ("Chain 1 (dBm)|Chain 2 (dBm)|Total power (dBm)|Tune-up (dBm)", "20|20|23.01|24", 24),
        ("Chain 1 (dBm)|Chain 2 (dBm)|Tune-up (dBm)", "19.2|19.6|20", 23.01),
        (
            "Chain 1 measured (dBm)|Chain 1 tune-up (dBm)|Chain 2 measured (dBm)|Chain 2 tune-up (dBm)",
            "19|20|18|20",
            23.01,
        ),
        ("Power per chain (dBm)|Number of chains", "20|2", 23.01),
        ("Tune-up power/port (dBm)|TX ports", "20|4", 26.02),
        ("Power per antenna (dBm)|Configuration", "20|2TX", 23.01),
        ("Total power (dBm)|Antennas", "20|2T2R", 20),
        ("Power per chain (dBm)|Ntx|Total power (dBm)", "20|2|23.01", 23.01),
    ],
)
def test_chains_with_what_stands_beside_them(headings, cells, conducted_dbm):
    assert powers_dbm(one_mode(f"{headings}|Directional gain (dBi)", f"{cells}|0", "HT20"))[0][0] == conducted_dbm


def test_chains_under_one_heading():
    source = tabbed(
        "Mode|Frequency (MHz)|Tune-up power (dBm)||Antenna gain (dBi)|//||Ant 0|Ant 1|Ant 0|Ant 1//"
        "HT20 MIMO|2437|20|20|3|3"
    )
    assert question(source).asks == "correlated"
    assert powers_dbm(source, correlated=True) == [(23.01, 29.02)]
    assert powers_dbm(source, correlated=False) == [(23.01, 26.01)]


def test_antennas_that_may_or_may_not_transmit_together_are_one_question():
    source = one_mode("Ant 1 power (dBm)|Ant 2 power (dBm)", "20|19//Wi-Fi|11g|2412|17|17")
    assert question(source).key == "antennas"
    assert powers_dbm(source, answers={"antennas": "in-turn"}) == [(20, None), (17, None)]
    assert powers_dbm(source, answers={"antennas": "together"}) == [(22.54, None), (20.01, None)]
    assert "“both” is not an answer" in refusal(source, answers={"antennas": "both"})


@pytest.mark.parametrize(
    "rows",
    [
        "Wi-Fi|HT20 MIMO|Ant 0|2437|20|3//Wi-Fi|HT20 MIMO|Ant 1|2437|20|3",
        "Wi-Fi|HT20 2TX|1|2437|20|3//||2||20|3",
        "Wi-Fi|11n 2x2|A|2437|19±1|3//Wi-Fi|11n 2x2|B|2437|20|3",
        "Wi-Fi|HT20 CDD|Main|2437|20|3//Wi-Fi|HT20 CDD|Aux|2437|20|3",
        "Wi-Fi|HT20 MIMO chain 0||2437|20|3//Wi-Fi|HT20 MIMO chain 1||2437|20|3",
        "Wi-Fi|HT20|Chain 0|2437|20|3//Wi-Fi|HT20|Chain 1|2437|20|3//Wi-Fi|HT20|Total|2437|23.0|3",
        "Wi-Fi|HT20|Ant 1|2437|20|3//Wi-Fi|HT20|Ant 2|2437|20|3//Total||||23.01|",
        "Wi-Fi|HT20 MIMO|Ant 0|2412|20|3//Wi-Fi|HT20 MIMO|Ant 1|2462|20|3",
        "Wi-Fi|HT20 MIMO|Left|2437|20|3//Wi-Fi|HT20 MIMO|Right|2437|20|3",
    ],
)
def test_chains_in_rows_add(rows):
    assert powers_dbm(tabbed(ROWS + rows), correlated=False) == [(23.01, 26.01)]


def test_chains_in_rows_are_found_wherever_they_stand():
    rows = [f"Wi-Fi|{mode} MIMO|Ant {n}|2437|{dbm}|3" for n in (1, 2) for mode, dbm in (("HT20", 20), ("HT40", 17))]
    read = modes(tabbed(ROWS + "//".join(rows)), correlated=True)
    assert [(name, round(mode["conducted_dbm"]), mode["chain_gains_dbi"]) for _, name, mode in read] == [
        ("HT20 MIMO", 23, [3, 3]),
        ("HT40 MIMO", 20, [3, 3]),
    ]


@pytest.mark.parametrize(("heading", "cell"), [("MIMO", "Yes"), ("Scheme", "MIMO"), ("Remark", "2x2")])
def test_another_column_may_say_mimo(heading, cell):
    rows = f"Mode|Stream|{heading}|Frequency (MHz)|Power (dBm)//HT20|1|{cell}|2437|20//HT20|2|{cell}|2437|20"
    assert powers_dbm(tabbed(rows)) == [(23.01, None)]


def test_antennas_used_in_turn_stay_apart():
    rows = "Wi-Fi|11b SISO|Ant 1|2437|20|3//Wi-Fi|11b SISO|Ant 2|2437|19|5"
    assert powers_dbm(tabbed(ROWS + rows)) == [(20, 23), (19, 24)]
    assert question(tabbed(ROWS + rows.replace(" SISO", ""))).key == "antennas"
    assert powers_dbm(tabbed(ROWS + "BLE|1M|PIFA|2440|4|1//BLE|1M|Dipole|2440|4|3")) == [(4, 5), (4, 7)]


@pytest.mark.parametrize(
    ("source", "key", "answer", "conducted_dbm"),
    [
        (one_mode("Power (dBm)|TX chains", "20|2"), "power-of-chains", "each", 23.01),
        (one_mode("Power (dBm)|Config", "20|2TX"), "power-of-chains", "total", 20),
        (one_mode("Power (dBm)|Carriers", "20|4"), "power-of-carriers", "each", 26.02),
        (one_mode("Power per carrier (dBm)", "20"), "carriers", "4", 26.02),
        (tabbed(ROWS + "Wi-Fi|HT20 MIMO|Ant 0|2437|20|"), "other-chains", "3", 23),
        (one_mode("Power (dBm)", "20//Wi-Fi|MIMO|2412-2462|20", "MIMO"), "repeated-rows", "together", 23.01),
    ],
)
def test_a_count_that_may_multiply_the_power_is_one_question(source, key, answer, conducted_dbm):
    assert question(source).key == key
    assert powers_dbm(source, answers={key: answer})[0][0] == conducted_dbm


@pytest.mark.parametrize("headings", ["1TX power (dBm)|2TX power (dBm)", "Tune-up 1Tx (dBm)|Tune-up 2Tx (dBm)"])
def test_columns_for_one_and_two_transmitters(headings):
    source = one_mode(headings, "20|18")
    assert "2T" in question(source).place
    assert powers_dbm(source, answers={question(source).key: "each"}) == [(21.01, None)]
    assert powers_dbm(source, answers={question(source).key: "total"}) == [(20, None)]


@pytest.mark.parametrize(
    "headings",
    [
        "Carrier power (dBm)|Simultaneous carriers", "Power per carrier (dBm)|No. of carriers",
        "Output power per channel (dBm)|Channels", "Power per channel (dBm)|Number of channels",
        "Single-carrier power (dBm)|Carrier count", "Power/carrier (dBm)|# carriers",
        "Power of each carrier (dBm)|Max. carriers",
        "Power per carrier (dBm)|Qty", "Channel power (dBm)|Active channels",
    ],
)  # fmt: skip
def test_carriers_multiply(headings):
    assert powers_dbm(one_mode(f"{headings}|Gain (dBi)", "20|4|3")) == [(26.02, 29.02)]


def test_a_composite_power_is_not_multiplied():
    assert powers_dbm(one_mode("Composite power (dBm)|Carriers|Gain (dBi)", "20|4|3")) == [(20, 23)]
    assert powers_dbm(one_mode("EIRP per carrier (dBm)|Carriers", "20|4"))[0][1] == 26.02
