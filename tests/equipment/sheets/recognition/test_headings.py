"""The names that labs give their columns, alone and side by side."""

import pytest

from rfexposure.equipment.sheets import ColumnChoice, read_sheet
from tests.equipment.sheets.support import HEADINGS, figures, modes, refusal

AT_2440 = {"frequency_mhz": 2440}


def table(headings, cells):
    return f"Radio\tMode\tFrequency (MHz)\t{headings}\nBLE\t1M\t2440\t{cells}".replace("|", "\t")


@pytest.mark.parametrize(
    "heading",
    [
        "Tx Power [dBm]", "TXPOWER(DBM)", "TxPowerDbm", "tx_power_dbm", "conducted_dbm", "Pout / dBm", "P (dBm)",
        "Max. Tune-up Power (dBm)", "Tune up limit (dBm)", "Maximum conducted output power in dBm", "Power, dBm",
        "RF Output Power（㏈m）", "Target power (dBm)*", "Average power (dBm)¹", "Power into antenna (dBm)",
        "Sendeleistung [dBm]", "Puissance (dBm)", "发射功率(dBm)", "출력 (dBm)", "Max. Output Power - dBm",
        "Worst-case conducted power (dBm)", "Conduct ed power (dBm)", "Power declared by the customer (dBm)",
        "Peak output power at antenna terminal (dBm)", "Transmitter power PEP (dBm)", "공중선 전력(dBm)",
    ],
)  # fmt: skip
def test_conducted_power(heading):
    assert figures(table(heading, "8")) == [AT_2440 | {"conducted_dbm": 8}]


@pytest.mark.parametrize(
    ("heading", "cell", "keys"),
    [
        ("Ant. Gain (dBd)", "1", {"gain_dbi": 3.15}),
        ("G (numeric)", "10", {"gain_dbi": 10}),
        ("Antenna Gain (Linear)", "10", {"gain_dbi": 10}),
        ("Antenna (dBi)", "2", {"gain_dbi": 2}),
        ("Peak gain", "2 dBi", {"gain_dbi": 2}),
        ("Ant 1 gain (dBi)", "2", {"gain_dbi": 2}),
        ("天线增益(dBi)", "2", {"gain_dbi": 2}),
        ("Tune-up tolerance (±dB)", "±1", {"tolerance_db": 1}),
        ("Tol. (+/- dB)", "1", {"tolerance_db": 1}),
        ("Tolerance limit (D B)", "1", {"tolerance_db": 1}),
        ("± (dB)", "1", {"tolerance_db": 1}),
        ("Tolerance + (dB)|Tolerance - (dB)", "1|2", {"tolerance_db": 1}),
        ("Feeder loss [dB]", "0,5", {"cable_loss_db": 0.5}),
        ("Duty Cycle", "50", {"duty_cycle_percent": 50}),
        ("Duty factor (0-1)", "0.5", {"duty_cycle_percent": 50}),
        ("Max. e.i.r.p. (W)", "0.01", {"eirp_mw": 10}),
        ("EIRP at 3 m distance (dBm)", "12", {"eirp_dbm": 12}),
        ("Measured power density at 2 mm distance (W/m²)", "4", {"measured_pd_w_m2": 4, "measured_distance_mm": 2}),
        ("ERP (dBm)", "7", {"erp_dbm": 7}),
        ("EIRP (dBm)|ERP (dBm)|EIRP (mW)", "10|7.85|10", {"eirp_dbm": 10}),
        ("Field strength at 3 m (dBµV/m)", "94", {"field_dbuv_m": 94, "field_distance_m": 3}),
        ("E (dBuV/m)|Distance (m)", "94|10", {"field_dbuv_m": 94, "field_distance_m": 10}),
        ("Measured power (dBm)", "7.5", {"measured_dbm": 7.5}),
        ("Reported 1g SAR (W/kg)", "0.4", {"measured_sar_w_kg": 0.4}),
        ("Output power (mW)", "6.3", {}),
        ("Gain de l'antenne (dBi)|Facteur d'utilisation (%)", "2|10", {"gain_dbi": 2, "duty_cycle_percent": 10}),
        ("デューティ比 (%)|ケーブル損失 (dB)", "50|1", {"duty_cycle_percent": 50, "cable_loss_db": 1}),
        ("허용오차 [㏈]", "± 1.0", {"tolerance_db": 1}),
        ("Tune-up tolerance|Tolerance max power (dBm)", "±1dB|9", {"tolerance_db": 1}),
        ("Gain (dBi)|Max allowed gain (dBi)", "2|9.4", {"gain_dbi": 2}),
        ("Duty cycle|Frame-averaged power (dBm)", "1:8|-1.03", {"duty_cycle_percent": 12.5}),
        ("Field (dBµV/m at 3 m)|EIRP (dBm)", "80.5|-14.7", {"field_dbuv_m": 80.5, "field_distance_m": 3}),
        ("Max tune-up (dBm)", "9.5", {"tolerance_db": 1.5}),
        ("Tolerance (dB)|Max tune-up power (dBm)|Max tune-up power (mW)", "1|9|7.94", {"tolerance_db": 1}),
    ],
)
def test_beside_conducted_power(heading, cell, keys):
    assert figures(table(f"Power (dBm)|{heading}", f"8|{cell}")) == [AT_2440 | {"conducted_dbm": 8} | keys]


@pytest.mark.parametrize(
    "heading",
    [
        "Notes", "Channel", "Bandwidth (MHz)", "Data rate (Mbps)", "Limit (mW/cm²)", "Power density (mW/cm2)",
        "EIRP limit (dBm)", "RX sensitivity (dBm)", "Supply power (W)", "Power setting", "Min. power (dBm)",
        "PSD (dBm/MHz)", "Distance (cm)", "Antenna type", "Return loss (dB)", "Antenna efficiency (%)", "Pth (mW)",
        "Downlink frequency (MHz)", "Temperature", "Measurement distance (cm)", "Radio manufacturer",
    ],
)  # fmt: skip
def test_an_ignored_column_is_named(heading):
    source = table(f"Power (dBm)|{heading}", "8|20")
    assert figures(source) == [AT_2440 | {"conducted_dbm": 8}]
    assert [column.heading for column in read_sheet(source).ignored] == [heading]


@pytest.mark.parametrize(
    ("headings", "cells", "named"),
    [
        ("Power", "8", "Power"),
        ("Power (dBm/mW)", "8", "Power (dBm/mW)"),
        ("Power (dBµW)", "8", "Power (dBµW)"),
        ("Radiated power (dBm)", "8", "Radiated power (dBm)"),
        ("EIRP/ERP (dBm)", "8", "EIRP/ERP (dBm)"),
        ("Power per chain (dBm)", "8", "Power per chain (dBm)"),
        ("Measured power (dBm)", "8", "Measured power (dBm)"),
        ("Ant 1 power (dBm)|Ant 2 power (dBm)", "8|8", "Ant 2 power (dBm)"),
        ("Power (dBm)|Gain (dB)", "8|2", "Gain (dB)"),
        ("Power (dBm)|Ant 1 gain (dBi)|Ant 2 gain (dBi)", "8|2|2", "Ant 1 gain (dBi)"),
        ("Power (dBm)|Beamforming gain (dB)", "8|3", "Beamforming gain (dB)"),
        ("Power (dBm)|Correction (dB)", "8|3", "Correction (dB)"),
        ("Power (dBm)|Number of chains", "8|2", "Number of chains"),
        ("Power (dBm)|Duty cycle", "8|0.5", "Duty cycle"),
        ("Power (dBm)|Duty factor (dB)", "8|0.5", "Duty factor (dB)"),
        ("Power (dBm)|Path loss (dB)", "8|40", "Path loss (dB)"),
        ("Power (dBm)|Tolerance - (dB)", "8|1", "Tolerance - (dB)"),
        ("Power (dBm)|Calculated gain (dBi)", "8|6", "Calculated gain (dBi)"),
        ("Power (dBm)|Extra", "8|12 dBm", "Extra"),
        ("Power (dBm)|Power (dBm)", "8|9", "disagrees"),
        ("Power (dBm)|Power (mW)", "8|8", "Power (mW)"),
        ("Time-averaged power (dBm)|Duty cycle (%)", "8|50", "Time-averaged power (dBm)"),
        ("Max tune-up power (dBm)|Tolerance (dB)", "8|1", "Max tune-up power (dBm)"),
        ("Target (dBm)|Tolerance (dB)|Max tune-up (dBm)", "8|1|10", "Max tune-up (dBm)"),
        ("Output power (dBm)|Tune-up tolerance (dBm)", "9.6|8±1", "Output power (dBm)"),
        ("Power (dBm)|Tolerance (dB)", "8±1|2", "disagrees"),
        ("Power (dBm)|Duty factor", "8|3.01", "Duty factor"),
        ("Power (dBm)|Duty cycle scaling factor (%)", "8|1.02", "Duty cycle scaling factor"),
        ("Power (dBm)|Duty cycle limit (%)", "8|10", "Duty cycle limit"),
        ("Power (dBm)|Tolerance over temperature (dB)", "8|2", "Tolerance over temperature"),
        ("Power (dBm)|Downlink power (W)", "8|2", "Downlink power"),
        ("Power (dBm)|Power at high voltage (dBm)", "8|9", "Power at high voltage"),
        ("Power (dBm)|Tolerance min/max (dB)", "8|2", "Tolerance min/max"),
        ("Power (dBm)|Tune-up tolerance (dBm)", "7.3|8", "Tune-up tolerance (dBm)"),
        ("Power (dBm)|Number of antennas", "8|4", "Number of antennas"),
        ("Power (dBm)|Max allowed gain (dBi)", "8|9.4", "Max allowed gain"),
        ("Field strength (dBµV/m)|Separation distance (m)", "94|0.2", "Separation distance"),
        ("Power", "4 dBm (25 mW)", "two different powers"),
    ],
)
def test_doubt_is_a_question_that_names_the_column(headings, cells, named):
    assert named in refusal(table(headings, cells))


@pytest.mark.parametrize(
    ("headings", "cells", "keys"),
    [
        ("Tune-up power incl. tolerance (dBm)", "8±1", {"conducted_dbm": 8, "tolerance_db": 1}),
        ("Target power w/tolerance (dBm)|Max tune-up (dBm)", "8±1|9", {"conducted_dbm": 8, "tolerance_db": 1}),
        ("Output power (dBm)|Tune-up tolerance (dBm)", "8.6|8±1", {"conducted_dbm": 8, "tolerance_db": 1}),
        ("Max. conducted power (dBm)|Tune-up power (dBm)", "16.4|17", {"conducted_dbm": 17}),
        ("Tune-up power (dBm)|Max. power (dBm)", "16|17", {"conducted_dbm": 16, "tolerance_db": 1}),
        ("Tune-up power (dBm)|Output power (mW)", "-3.4|0.5", {"conducted_dbm": -3.4, "tolerance_db": 0}),
        ("Target (dBm)|Upper limit (dBm)", "8|10", {"conducted_dbm": 8, "tolerance_db": 2}),
        ("Power (kW)", "8", {"conducted_mw": 8_000_000}),
        ("Power", "2.5 mW (4 dBm)", {"conducted_dbm": 4}),
        ("Power", "250 mW (±1 dB)", {"conducted_mw": 250, "tolerance_db": 1}),
        ("Power (dBm)|Unit", "2|W", {"conducted_mw": 2000}),
        ("Power||Gain|", "250|mW|3|dBd", {"conducted_mw": 250, "gain_dbi": 5.15}),
        ("Tune-up power (dBm)|||Gain (dBi)", "8|±|1|2", {"conducted_dbm": 8, "tolerance_db": 1, "gain_dbi": 2}),
    ],
)
def test_the_highest_declared_power_counts(headings, cells, keys):
    assert figures(table(headings, cells)) == [AT_2440 | keys]


def test_one_reading_above_the_tune_up_power_is_a_question():
    source = table("Output power (dBm)|Tune-up (dBm)", "8.6|8±1") + "\nBLE\t2M\t2440\t9.1\t8±1"
    assert "could be measured or declared" in refusal(source)


def test_a_chosen_ceiling_with_a_sign_keeps_its_tolerance_on_top():
    chosen = {"D": ColumnChoice("conducted_max")}
    assert figures(table("Power (dBm)", "8±1"), columns=chosen) == [AT_2440 | {"conducted_dbm": 8, "tolerance_db": 1}]


def test_the_name_of_a_band_is_no_frequency():
    assert "It names bands" in refusal("Mode,Band (GHz),EIRP (dBm)\nb,2.4,17\na,5,17")
    assert "name of a band: 2." in read_sheet("Mode,Frequency,EIRP (dBm)\na,5 GHz,17").notes[0]


@pytest.mark.parametrize("heading", ["Average power (dBm)", "Avg. EIRP (dBm)", "Max. AV power incl. tolerance (dBm)"])
def test_a_duty_cycle_is_not_applied_to_an_average_unasked(heading):
    source = table(f"{heading}|Duty cycle (%)", "24|12.5")
    assert f"“Duty cycle (%)”: “{heading}” may include it already" in refusal(source)
    assert figures(source, columns={"Duty cycle (%)": ColumnChoice("duty_cycle")})[0]["duty_cycle_percent"] == 12.5
    assert "duty_cycle_percent" not in figures(source, columns={"Duty cycle (%)": ColumnChoice("ignore")})[0]


@pytest.mark.parametrize(("heading", "percent"), [("Burst average power (dBm)", 12.5), ("Average power (dBm)", 100)])
def test_an_average_that_leaves_no_doubt(heading, percent):
    source = table(f"{heading}|Duty cycle (%)", f"24|{percent}")
    assert figures(source) == [AT_2440 | {"conducted_dbm": 24, "duty_cycle_percent": percent}]


@pytest.mark.parametrize(
    "remark",
    [
        "Note: tune-up tolerance is ±1.5 dB",
        "* All powers +/- 1.5 dBm",
        "Note: production tolerance of 1.5 dB not included",
        "Note: power tolerance 10 %",
        "Note: tune-up +1.5 dB",
        "注：功率公差1.5dB",
    ],
)
@pytest.mark.parametrize("layout", ["{table}\n{remark}", "{remark}\n\n{table}", "{remark}\n{table}"])
def test_a_tolerance_outside_the_table_is_asked_for(remark, layout):
    rows = "Mode\tFrequency (MHz)\tPower (dBm)\nLE\t2440\t8\nBR\t2440\t9±2"
    source = layout.format(table=rows, remark=remark)
    assert "seems to give a tolerance" in refusal(source)
    assert [mode["tolerance_db"] for mode in figures(source, tolerance="1,5")] == [1.5, 2]
    assert [mode["tolerance_db"] for mode in figures(source, tolerance="0")] == [0, 2]
    assert "Tolerance: “some” is not a number" in refusal(source, tolerance="some")
    assert "30" in refusal(source, tolerance="31")


@pytest.mark.parametrize(
    ("power", "remark"),
    [
        ("8±1", "Note: tune-up tolerance is ±1 dB"),
        ("8", "Note: measurement uncertainty ±1.2 dB"),
        ("8", "Note: frequency tolerance ±20 ppm"),
        ("8", "Note: tune-up power at 100 % duty, at most +8 dBm"),
        ("8", "Note: antenna gain 2±0.5 dBi"),
    ],
)
def test_a_remark_that_leaves_no_tolerance_open(power, remark):
    assert figures(f"{table('Power (dBm)', power)}\n{remark}")[0]["conducted_dbm"] == 8


def test_a_tolerance_that_was_asked_for_is_not_added_to_an_eirp_that_has_it():
    source = table("Power (dBm)|Gain (dBi)|EIRP (dBm)", "8|2|11")
    assert figures(source, tolerance="1") == [AT_2440 | {"conducted_dbm": 8, "gain_dbi": 2, "tolerance_db": 1}]


def test_a_figure_outside_the_table_is_quoted_in_full():
    title = "A title that is long enough to push whatever follows it out of sight\nGain of every antenna:\t2 dBi\n\n"
    footnote = "\nNote: the powers are those that the manufacturer declared, and leave out a tolerance of 2 dB"
    reading = read_sheet(title + table("Power (dBm)", "8") + footnote)
    assert "Row 2: “Gain of every antenna: 2 dBi” Gave the gain, 2 dBi." in map(str, reading.remarks)
    assert "a tolerance of 2 dB”" in reading.problems[0].message


def test_an_eirp_that_its_field_strength_does_not_give_counts_and_is_pointed_out():
    (mode,) = figures(table("Field (dBµV/m at 3 m)|EIRP (dBm)", "80.5|-10"))
    assert "gives an EIRP of -14.73 dBm" in mode.pop("sheet_difference")
    assert mode == AT_2440 | {"eirp_dbm": -10}


@pytest.mark.parametrize(("upper", "lower"), [("Average", "Gain (dBi)"), ("Path", "Loss (dB)")])
def test_a_heading_broken_across_rows_keeps_its_first_word(upper, lower):
    source = f"Mode,Frequency,Power,{upper}\n,(MHz),(dBm),{lower}\nLE,2440,4,3"
    assert f"“{upper} {lower}”: It may or may not be" in refusal(source)


def test_rows_without_any_name_are_said_to_be_one_radio():
    assert "never transmit together: 2, 3." in read_sheet("Frequency (MHz),EIRP (dBm)\n2412,20\n5180,20").notes[0]


def test_a_form_with_units_after_its_values():
    source = "Output power:,20,dBm\nAntenna gain:,2,dBd\nDistance:,20,cm\nFrequency:,2.44,GHz"
    assert figures(source) == [AT_2440 | {"conducted_dbm": 20, "gain_dbi": 4.15}]


def test_a_first_row_in_words_is_not_taken_for_headings():
    source = "Mode,Frequency,Power,Gain\nLE,2440 Megahertz,4 dBm peak,3 dBi peak"
    assert figures(source) == [AT_2440 | {"conducted_dbm": 4, "gain_dbi": 3}]


@pytest.mark.parametrize("cell", ["CH19 (2440)", "2440 (CH 19)", "Ch. 19 / 2440 MHz"])
def test_a_channel_number_beside_its_frequency(cell):
    assert figures(f"Mode,Frequency (MHz),EIRP (dBm)\nLE,{cell},4") == [AT_2440 | {"eirp_dbm": 4}]


def test_a_test_reports_table():
    source = table(
        "Measured power (dBm)|Tune-up tolerance (dBm)|Max. tune-up (dBm)|Max. tune-up (mW)|Gain (dBi)|Gain (numeric)",
        "3.41|3±1|4|2.51|1.5|1.41",
    )
    assert figures(source) == [AT_2440 | {"measured_dbm": 3.41, "conducted_dbm": 3, "tolerance_db": 1, "gain_dbi": 1.5}]


def test_an_eirp_worked_out_with_the_tolerance_does_not_get_it_twice():
    headings = "Target (dBm)|Tolerance (dB)|Gain (dBi)|Max EIRP (dBm)"
    assert "eirp_dbm" not in figures(table(headings, "17|1|2|20"))[0]
    assert figures(table(headings, "17|1|2|21"))[0]["eirp_dbm"] == 21


def test_an_included_tolerance_is_not_added_again():
    source = table("Power incl. tolerance (dBm)|Tolerance (dB)", "9|1")
    assert figures(source) == [AT_2440 | {"conducted_dbm": 8, "tolerance_db": 1}]


def test_choices_answer_by_heading_or_letter():
    columns = {"power": ColumnChoice("eirp", "mw"), "E": ColumnChoice("ignore")}
    assert figures(table("Power|Correction (dB)", "8|3"), columns=columns) == [AT_2440 | {"eirp_mw": 8}]
    assert "does not name one column" in refusal(table("Power", "8"), columns={"Pwr": ColumnChoice("eirp")})
    assert "not a unit" in refusal(table("Power", "8"), columns={"D": ColumnChoice("eirp", "dBi")})


def test_antennas_are_chains_or_alternatives_as_chosen():
    source = table("Power (dBm)|Ant 1 gain (dBi)|Ant 2 gain (dBi)", "8|2|3")
    assert figures(source, columns=dict.fromkeys("EF", ColumnChoice("gain")))[0]["gain_dbi"] == 3
    chains = dict.fromkeys("EF", ColumnChoice("chain_gains"))
    assert "correlated" in refusal(source, columns=chains)
    assert figures(source, columns=chains, correlated=True) == [
        AT_2440 | {"conducted_dbm": 8, "chain_gains_dbi": [2, 3], "correlated": True}
    ]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Band (MHz)", "2402-2480"),
        ("Frequency band", "2402-2480 MHz"),
        ("Freq. low (MHz),Freq. high (MHz)", "2402,2480"),
        ("Frequency (MHz),,", "2402,~,2480"),
        ("Frequenzband,Frequenz (MHz)", "13 cm,2402 bis 2480"),
        ("F_L (MHz),F_H (MHz)", "2402,2480"),
        ("Start (GHz),Stop (GHz)", "2.402,2.48"),
        ("f_min_mhz,f_max_mhz", "2402,2480"),
        ("Low channel (MHz),Mid channel (MHz),High channel (MHz)", "2402,2440,2480"),
        ("Band (GHz),Operating frequency (MHz),RX frequency (MHz)", "2.4,2402-2480,1575"),
    ],
)
def test_frequency(headings, cells):
    source = f"Radio,Mode,{headings},EIRP (dBm)\nBLE,1M,{cells},4"
    assert figures(source) == [{"frequency_mhz": [2402, 2480], "eirp_dbm": 4}]


@pytest.mark.parametrize(
    ("source", "names"),
    [
        ("Mode,Freq (MHz),EIRP (dBm)\nBLE,2402,1\nBLE,2480,1\nWLAN,2412,9",
         [("BLE", "BLE 2402 MHz"), ("BLE", "BLE 2480 MHz"), ("WLAN", "WLAN")]),
        ("Item,Unit,BLE,WLAN\nFrequency,MHz,2440,2412\nPower,dBm,4,17\nGain,dBi,0,2",
         [("BLE", "BLE"), ("WLAN", "WLAN")]),
        ("Technology,Freq (MHz),EIRP (dBm)\nNFC,13.56,1", [("NFC", "13.56 MHz")]),
        ("Band,Modulation,Channel,Freq (MHz),EIRP (dBm)\nBT,GFSK,0,2402,1\n,,39,2441,1\n,8DPSK,0,2402,1",
         [("BT", "GFSK Channel 0"), ("BT", "GFSK Channel 39"), ("BT", "8DPSK")]),
        ("Mode,Freq (MHz),EIRP (dBm)\nWLAN,,\nb,2412,1\ng,2412,1\nBluetooth,,\nLE,2402,1",
         [("WLAN", "b"), ("WLAN", "g"), ("Bluetooth", "LE")]),
        (f"{HEADINGS}\nA,x,900,1,0\nB,x,900,1,0\nA,x,900,2,0", [("A", "x (row 2)"), ("A", "x (row 4)"), ("B", "x")]),
    ],
)  # fmt: skip
def test_missing_and_repeated_names(source, names):
    assert [mode[:2] for mode in modes(source)] == names
