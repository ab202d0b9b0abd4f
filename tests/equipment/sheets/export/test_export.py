import csv
import io
import json
from collections import defaultdict

import msgspec
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from rfexposure.calculation import evaluate, parse_declaration
from rfexposure.calculation.input.fields import MODE_FIELDS
from rfexposure.equipment.cells import QUANTITIES
from rfexposure.equipment.sheets import MEDIA_TYPES, blank_template, export, read_sheet
from tests.equipment.sheets.support import modes, refusal

FORMULA = '=HYPERLINK("x")'
DECLARATION = {
    "format": 1,
    "eut": {"name": FORMULA, "model": "007", "description": "Two\r\nlines_x000D_", "hvin": "true"},
    "standards": ["fcc-1.1307", "ised-rss102-6"],
    "methods": {"fcc-1.1307": ["sar-based"]},
    "conditions": [
        {"name": "=Head; left", "distance_mm": 5, "radio_distances_mm": {"+Qi": 12.5}, "simultaneous": []},
        {"name": "Desk", "distance_mm": 200, "ground_reflection": False},
    ],
    "radios": [
        {"name": FORMULA, "modes": [
            {"name": "@MIMO", "frequency_mhz": [2412, 2462], "conducted_mw": 0.1 + 0.2, "tolerance_db": 0,
             "chain_gains_dbi": [-2, 3.5], "correlated": False, "cable_loss_db": 1, "antenna_size_mm": 30},
            {"name": "802.11", "frequency_mhz": 2440, "conducted_dbm": -3, "eirp_mw": 1, "measured_dbm": -3.2,
             "duty_cycle_percent": 100, "measured_sar_w_kg": {"=Head; left": 0.1}},
            {"name": "-", "frequency_mhz": 61_000, "erp_dbm": 3, "measured_pd_w_m2": 2},
            {"name": "SAR", "frequency_mhz": 1880, "conducted_dbm": 23, "measured_sar_w_kg": 0.8, "sar_test_dbm": 22,
             "measured_sar_10g_w_kg": {"Desk": 0.4}, "measured_distance_mm": {"Desk": 10}, "duty_cycle_percent": 50,
             "duty_basis": "=TDD, 1,5 of 3", "measurement_position": "N/A", "measurement_source": "12", "source": "12",
             "ground_reflection": False, "sheet_difference": "F2 prints 1.\nIt gives 2."},
            {"name": "Radar", "frequency_mhz": 9410, "conducted_mw": 1, "aperture_diameter_mm": 600,
             "feed_diameter_mm": 50, "aperture_efficiency_percent": 55, "pulse_width_us": 0.8,
             "pulse_repetition_hz": 600,
             "beamwidth_deg": 4, "scan_angle_deg": 360, "scan_interlock": True},
            {"name": "UWB", "frequency_mhz": 6489.6, "eirp_dbm_mhz": -41.3, "bandwidth_mhz": 499.2}]},
        {"name": "+Qi", "modes": [
            {"name": "Note:", "frequency_mhz": 0.128, "field_dbuv_m": 60, "field_distance_m": 3, "measured_e_v_m": 3,
             "measured_h_a_m": {"Desk": 0.2}, "coil_turns": 10, "coil_current_a": 1.125, "coil_size_mm": 40}]},
    ],
    "simultaneous": [[FORMULA, "+Qi"]],
    "pair_distances_mm": [{"radios": [FORMULA, "+Qi"], "distance_mm": 60}],
    "references": [{"number": "12"}],
    "interpolate_distance": True,
}  # fmt: skip


@pytest.fixture(scope="module")
def result():
    return evaluate(parse_declaration(DECLARATION))


@pytest.mark.parametrize("file_format", MEDIA_TYPES)
def test_an_export_with_results_imports_unchanged(file_format, result):
    reading = read_sheet(export(DECLARATION, result, file_format))
    assert (reading.problems, reading.declaration) == ([], DECLARATION)


@pytest.mark.parametrize("file_format", MEDIA_TYPES)
def test_a_draft_without_radios_imports_unchanged(file_format):
    draft = {"eut": {"name": "Draft"}, "standards": [], "radios": []}
    assert read_sheet(export(draft, None, file_format)).declaration == draft


@pytest.mark.parametrize("file_format", MEDIA_TYPES)
@pytest.mark.parametrize("name", ["Results (not imported)", "a_x000D_b"])
def test_a_name_that_the_format_itself_uses_imports_unchanged(file_format, name):
    mode = {"name": name, "frequency_mhz": 915, "measured_sar_w_kg": {name: 0.1}}
    draft = {"eut": {"name": name}, "radios": [{"name": name, "modes": [mode]}]}
    assert read_sheet(export(draft, None, file_format)).declaration == draft


def test_json_leaves_out_a_result_that_would_stop_it_importing(result):
    assert json.loads(export(DECLARATION, result, "json"))["result"]["verdict"] == result.verdict
    huge = msgspec.structs.replace(result, assessments=result.assessments * 1000)
    assert json.loads(export(DECLARATION, huge, "json")) == DECLARATION


def test_text_never_becomes_a_formula(result):
    book = load_workbook(io.BytesIO(export(DECLARATION, result, "xlsx")))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert FORMULA in [cell.value for cell in cells]
    assert [cell.value for cell in cells if cell.data_type == "f"] == []
    rows = list(csv.reader(io.StringIO(export(DECLARATION, result, "csv").decode("utf-8-sig"))))
    assert {cell for row in rows for cell in row if cell.startswith(tuple("=+-@"))} == {"-3", "-3.2", "-41.3"}
    assert ["Overall verdict", "Evaluation required"] in rows


NAMES = st.text(st.characters(exclude_categories=("Cs", "Cc", "Zl", "Zp", "Cn")), min_size=1, max_size=8).filter(
    str.strip
) | st.sampled_from(["N/A", "Total", "1e5", " a  b ", '"', "ditto", "Radio", "x005F_", "null", "a,b;c", "12"])
MODES = st.fixed_dictionaries(
    {"frequency_mhz": st.floats(0.01, 1e5), "conducted_dbm": st.floats(-50, 50)},
    optional={
        "eirp_mw": st.floats(1e-9, 1e9),
        "gain_dbi": st.floats(-20, 20),
        "duty_cycle_percent": st.floats(0.1, 100),
    },
)


@pytest.mark.parametrize("file_format", MEDIA_TYPES)
@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.dictionaries(NAMES, st.dictionaries(NAMES, MODES, min_size=1, max_size=2), min_size=1, max_size=2), NAMES)
def test_any_declaration_imports_unchanged(file_format, radios, text):
    declaration = {
        "eut": {"name": text},
        "radios": [
            {"name": radio, "modes": [{"name": name} | mode for name, mode in named.items()]}
            for radio, named in radios.items()
        ],
    }
    reading = read_sheet(export(declaration, None, file_format))
    assert (reading.problems, reading.declaration) == ([], declaration)


def test_every_key_of_a_mode_has_a_column():
    assert {key for quantity in QUANTITIES.values() for key in quantity.stored_units} == MODE_FIELDS.keys() - {"name"}


def test_the_columns_that_the_template_explains_are_read_as_it_says():
    guide = load_workbook(io.BytesIO(blank_template()))["How to fill it in"].iter_rows(values_only=True)
    cases = defaultdict(dict)
    for heading, advice in guide:
        if "add this column" in advice:
            cases[advice.partition(",")[0]][heading] = advice.rpartition("Example: ")[2]
    assert len(cases) == 4
    for case, columns in cases.items():
        powers = {} if "UWB" in case else {"Conducted power (dBm)": "23"}
        cells = {"Frequency (MHz)": "5800", **powers, **columns}
        (mode,) = modes("\t".join(cells) + "\n" + "\t".join(cells.values()))
        assert len(mode[2]) == len(cells), case


def test_the_template_holds_no_modes_until_it_is_filled_in():
    assert "Fill one in" in refusal(blank_template())
    book, filled = load_workbook(io.BytesIO(blank_template())), io.BytesIO()
    book["Radios"].append(["BLE", "1M", "2402-2480", "8", "1", "2", "0.5", "50", "", "7"])
    book["Radios"].append(["NFC", "A", "13.56", "", "", "", "", "", "11"])
    book.save(filled)
    assert modes(filled.getvalue())[1][2] == {"frequency_mhz": 13.56, "eirp_dbm": 11}
    assert modes(filled.getvalue())[0][2] == {
        "frequency_mhz": [2402, 2480], "conducted_dbm": 8, "tolerance_db": 1, "gain_dbi": 2, "cable_loss_db": 0.5,
        "duty_cycle_percent": 50, "measured_dbm": 7,
    }  # fmt: skip
