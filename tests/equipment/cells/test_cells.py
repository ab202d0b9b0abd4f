import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rfexposure.equipment.cells import POWERS, QUANTITIES, CellError, read_cell, read_distance_mm, write_cell

READINGS = [
    ("frequency", "2402–2480", "MHz", {"frequency_mhz": [2402, 2480]}),
    ("frequency", "2.48 GHz", "MHz", {"frequency_mhz": 2480}),
    ("frequency", "2.402 ~ 2.480GHz", None, {"frequency_mhz": [2402, 2480]}),
    ("frequency", "2,402-2,48", "GHz", {"frequency_mhz": [2402, 2480]}),
    ("frequency", "902 MHz to 0.928 GHz", None, {"frequency_mhz": [902, 928]}),
    ("frequency", "2402MHz-2480MHz", None, {"frequency_mhz": [2402, 2480]}),
    ("frequency", "２４０２～２４８０㎒", None, {"frequency_mhz": [2402, 2480]}),
    ("frequency", "2\u2009402\u00a0– 2\u202f483,5", "MHz", {"frequency_mhz": [2402, 2483.5]}),
    ("frequency", "2,483.5", "MHz", {"frequency_mhz": 2483.5}),
    ("frequency", "2.483,5", "MHz", {"frequency_mhz": 2483.5}),
    ("frequency", "110...148 KHZ", None, {"frequency_mhz": [0.11, 0.148]}),
    ("frequency", "2.44E+03", "MHz", {"frequency_mhz": 2440}),
    ("conducted", "8±1", "dBm", {"conducted_dbm": 8, "tolerance_db": 1}),
    ("conducted", "−8 +/- 1,5 ㏈m", None, {"conducted_dbm": -8, "tolerance_db": 1.5}),
    ("conducted", "+8 +1/-2", "dBm", {"conducted_dbm": 8, "tolerance_db": 1}),
    ("conducted", "8 dBm (-2/+1 dB)", "mW", {"conducted_dbm": 8, "tolerance_db": 1}),
    ("conducted", "250 mW ± 1 dB", "dBm", {"conducted_mw": 250, "tolerance_db": 1}),
    ("conducted", "250 MW", "dBm", {"conducted_mw": 250}),
    ("conducted", "0.07", "W", {"conducted_mw": 70}),
    ("conducted", "2,5", "dBm", {"conducted_dbm": 2.5}),
    ("conducted", "17,125", "dBm", {"conducted_dbm": 17.125}),
    ("conducted", "≤ 20 dBm*", None, {"conducted_dbm": 20}),
    ("conducted", "-3~-1", "dBm", {"conducted_dbm": -1}),
    ("eirp", "-10 dBW", None, {"eirp_dbm": 20}),
    ("erp", "500 uW", None, {"erp_mw": 0.5}),
    ("field", "94 dBuV/m @ 3m", None, {"field_dbuv_m": 94, "field_distance_m": 3}),
    ("field", "10 mV/m", None, {"field_dbuv_m": 80}),
    ("tolerance", "±1.5", "dB", {"tolerance_db": 1.5}),
    ("tolerance", "+0/-2 dBm", None, {"tolerance_db": 0}),
    ("gain", "3 dBd", "dBi", {"gain_dbi": 5.15}),
    ("gain", "10", "numeric", {"gain_dbi": 10}),
    ("chain_gains", "2; 3,5 dBd", "dBi", {"chain_gains_dbi": [4.15, 5.65]}),
    ("chain_gains", "2.1,3.4", "dBi", {"chain_gains_dbi": [2.1, 3.4]}),
    ("correlated", "No", None, {"correlated": False}),
    ("duty_cycle", "62,5 %", None, {"duty_cycle_percent": 62.5}),
    ("duty_cycle", "1/8", None, {"duty_cycle_percent": 12.5}),
    ("duty_cycle", "0.07", "fraction", {"duty_cycle_percent": 7}),
    ("measured", "100 mW", "dBm", {"measured_dbm": 20}),
    ("measured_pd", "0.4 mW/cm²", None, {"measured_pd_w_m2": 4}),
    ("measured_e", "140 dBµV/m", None, {"measured_e_v_m": 10}),
    ("measured_sar", "Head: 0.8; Body worn: 1,1", "W/kg", {"measured_sar_w_kg": {"Head": 0.8, "Body worn": 1.1}}),
    ("measured_sar_10g", "Wrist: 1.9", "W/kg", {"measured_sar_10g_w_kg": {"Wrist": 1.9}}),
    ("measured_distance", "Head: 0; Body: 1 cm", "mm", {"measured_distance_mm": {"Head": 0, "Body": 10}}),
    ("sar_test", "100 mW", "dBm", {"sar_test_dbm": 20}),
    ("duty_basis", " TDMA, 1 slot of 8 ", None, {"duty_basis": "TDMA, 1 slot of 8"}),
    ("ground_reflection", "Yes", None, {"ground_reflection": True}),
    ("conducted", "2 x 40", "W", {"conducted_mw": 80_000}),
    ("conducted", "10 × 20 dBm", None, {"conducted_dbm": 30}),
    ("conducted", "40 W × 2", None, {"conducted_mw": 80_000}),
    ("conducted", "25 kW", None, {"conducted_mw": 25_000_000}),
    ("conducted", "406.4( 26.09dBm)", "mW", {"conducted_dbm": 26.09}),
    ("conducted", "8 dBm / 6 mW", None, {"conducted_dbm": 8}),
    ("conducted", "25 W ± 20 %", None, {"conducted_mw": 25_000, "tolerance_db": pytest.approx(0.791812)}),
    ("conducted", "5 ± 1 W", None, {"conducted_mw": 5000, "tolerance_db": pytest.approx(0.791812)}),
    ("conducted", "20 dBm (+1 dBm)", None, {"conducted_dbm": 20, "tolerance_db": 1}),
    ("tolerance", "±20 %", "dB", {"tolerance_db": pytest.approx(0.791812)}),
    ("gain", "1.995(3dBi)", "numeric", {"gain_dbi": 3}),
    ("gain", "0 dBd (2.15 dBi)", None, {"gain_dbi": 2.15}),
    ("aperture_diameter", "1.2 meters", None, {"aperture_diameter_mm": 1200}),
    ("aperture_efficiency", "0.65", "fraction", {"aperture_efficiency_percent": 65}),
    ("pulse_width", "80 ns", "µs", {"pulse_width_us": 0.08}),
    ("pulse_repetition", "2.1 kHz", None, {"pulse_repetition_hz": 2100}),
    ("beamwidth", "1.8°", None, {"beamwidth_deg": 1.8}),
    ("scan_angle", "±60 deg", None, {"scan_angle_deg": 120}),
    ("eirp_density", "≤ −41.3 dBm/MHz", None, {"eirp_dbm_mhz": -41.3}),
    ("coil_turns", "12", None, {"coil_turns": 12}),
    *[("gain", blank, None, {}) for blank in ("", " ", "-", "—", "N/A", "n.a.")],
]


@pytest.mark.parametrize(("quantity", "text", "unit", "keys"), READINGS)
def test_reads_what_engineers_write(quantity, text, unit, keys):
    assert read_cell(quantity, text, unit) == keys


@pytest.mark.parametrize(
    ("quantity", "text", "unit", "cause"),
    [
        ("frequency", "2,480", "MHz", "could be 2480 or 2.48"),
        ("frequency", "2402,2480", "MHz", "several frequencies"),
        ("frequency", "850/1900", "MHz", "several frequencies"),
        ("frequency", "2440", None, "no unit"),
        ("conducted", "TBD", "dBm", "“TBD” is not a number"),
        ("conducted", "nan", "dBm", "not a number"),
        ("conducted", "1e999", "mW", "too large"),
        ("conducted", "17¹", "dBm", "cannot be read"),
        ("conducted", "8-1", "dBm", "cannot be read"),
        ("conducted", "8 dBi", "dBm", "does not fit"),
        ("conducted", "250±10", "mW", "not in dB"),
        ("conducted", "20±10%", "dBm", "not in dB"),
        ("conducted", "1.2.3", "dBm", "more than one decimal mark"),
        ("gain", "3 dB", "dBi", "Use dBi, dBd, numeric"),
        ("gain", "0", "numeric", "above zero"),
        ("gain", "2.51 (6 dBi)", "numeric", "two different gains"),
        ("gain", "2 dBi / 3 dBi", "dBi", "several gains"),
        ("conducted", "2 W / 3 W", None, "two different powers"),
        ("tolerance", "-20 %", "dB", "cannot be negative"),
        ("gain", "2/3", "dBi", "several gains"),
        ("chain_gains", "2,3", "dBi", "one gain or two"),
        ("cable_loss", "<1", "dB", "cannot be read"),
        ("measured_sar", "Head: 1; Head: 2", "W/kg", "twice"),
    ],
)
def test_refuses_with_the_cause(quantity, text, unit, cause):
    with pytest.raises(CellError, match=cause):
        read_cell(quantity, text, unit)


@pytest.mark.parametrize(
    ("text", "mark", "mhz"), [("2,480", ".", 2480), ("2,480", ",", 2.48), ("2.480", ",", 2480), ("2.480", None, 2.48)]
)
def test_a_known_decimal_mark_settles_thousands(text, mark, mhz):
    assert read_cell("frequency", text, "MHz", decimal_mark=mark) == {"frequency_mhz": mhz}


def test_distances():
    assert [read_distance_mm(text) for text in ("5", "20 cm", "0,5cm", "≥ 1 in")] == [5, 200, 5, 25.4]
    with pytest.raises(CellError, match="Enter a distance"):
        read_distance_mm("")


NUMBERS = st.floats(allow_nan=False, allow_infinity=False)
POSITIVE = st.floats(min_value=1e-9, max_value=1e9)
VALUES = {
    "frequency_mhz": POSITIVE | st.lists(POSITIVE, min_size=2, max_size=2),
    "chain_gains_dbi": st.lists(NUMBERS, min_size=1, max_size=4),
    **dict.fromkeys(("correlated", "ground_reflection", "scan_interlock"), st.booleans()),
    **{key: st.text("ab1 ,").map("R{}.".format) for q in QUANTITIES.values() if q.is_text for key in q.stored_units},
    "measured_sar_w_kg": NUMBERS | st.dictionaries(st.text(), NUMBERS, min_size=1, max_size=3),
}


@pytest.mark.parametrize("quantity", QUANTITIES)
@settings(max_examples=30, derandomize=True, deadline=None)
@given(data=st.data())
def test_what_is_written_reads_back(quantity, data):
    key = data.draw(st.sampled_from(list(QUANTITIES[quantity].stored_units)))
    mode = {key: data.draw(VALUES.get(key, NUMBERS))}
    unit = data.draw(st.sampled_from([None, *QUANTITIES[quantity].unit_names]))
    if quantity in POWERS and data.draw(st.booleans()):
        mode["tolerance_db"] = data.draw(POSITIVE)
    assert read_cell(quantity, write_cell(quantity, mode, unit, with_tolerance=True), unit) == mode


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.sampled_from(list(QUANTITIES)), st.text('0123456789.,+-±/:;~e "\\()%dBmW@', max_size=12))
def test_any_text_gives_keys_or_a_cell_error(quantity, text):
    with contextlib.suppress(CellError):
        assert isinstance(read_cell(quantity, text, next(iter(QUANTITIES[quantity].unit_names), None)), dict)
