import json

import msgspec
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rfexposure.calculation import parse_declaration
from rfexposure.calculation.input.fields import MODE_FIELDS
from rfexposure.equipment.changes import declaration_changes
from rfexposure.equipment.worksheet import COLUMNS, read_worksheet, write_worksheet
from rfexposure.equipment.worksheet.feedback import check, feedback
from tests import cast

EVERYTHING = {
    "format": 1,
    "eut": {"name": "Phone", "product_type": "module", "received_on": "2026-01-31", "description": "Two\nlines"},
    "standards": ["fcc-kdb447498-v06", "ised-rss102-6"],
    "methods": {"ised-rss102-6": ["sar-exemption", "threshold-ratio-sum"]},
    "conditions": [
        {
            "name": "Head",
            "distance_mm": 0,
            "category": "portable",
            "radio_distances_mm": {"B + C": 12.5},
            "simultaneous": [],
        },
        {
            "name": "Wrist",
            "distance_mm": 1234.567,
            "body_region": "limb",
            "population": "occupational",
            "ground_reflection": True,
        },
    ],
    "radios": [
        {
            "name": "A",
            "modes": [
                {
                    "name": "1",
                    "frequency_mhz": [2402, 2480],
                    "conducted_mw": 2.5,
                    "erp_dbm": -3,
                    "tolerance_db": 0,
                    "gain_dbi": -1,
                    "cable_loss_db": 0.5,
                    "duty_cycle_percent": 12.5,
                    "measured_dbm": 3,
                    "antenna_size_mm": 20,
                },
                {
                    "name": "2",
                    "frequency_mhz": 5500,
                    "conducted_dbm": 9,
                    "chain_gains_dbi": [1, 2.5],
                    "correlated": False,
                    "measured_sar_w_kg": {"Head": 0.8},
                },
            ],
        },
        {
            "name": "B + C",
            "modes": [
                {
                    "name": "Coil",
                    "frequency_mhz": 0.125,
                    "field_dbuv_m": 70,
                    "field_distance_m": 3,
                    "coil_turns": 10,
                    "coil_current_a": 1,
                    "coil_size_mm": 40,
                    "measured_e_v_m": 3,
                    "measured_h_a_m": 0.1,
                },
            ],
        },
        {"name": "D", "modes": [{"name": "Radar", "frequency_mhz": 60000, "eirp_mw": 1, "measured_pd_w_m2": 2}]},
    ],
    "simultaneous": [["A", "B + C"], ["D", "A"]],
    "antenna_spacing_mm": 20,
    "pair_distances_mm": [{"radios": ["A", "B + C"], "distance_mm": 60}],
    "interpolate_distance": False,
    "references": [{"type": "Data sheet", "number": "DS-1", "issuer": "Maker", "date": "2026"}],
    "deviations": "None worth the name",
}

RARE_MODES = {
    "measured": {
        "measured_sar_10g_w_kg": 1.9,
        "measured_distance_mm": {"On the wall": 10},
        "sar_test_dbm": 7.5,
        "measurement_position": "Back: 10 mm",
        "measurement_source": "R-1",
    },
    "sourced": {
        "duty_basis": "1 slot of 8",
        "source": "R-1",
        "ground_reflection": True,
        "sheet_difference": "D4 prints 3",
    },
    "dish": {"aperture_diameter_mm": 1200, "aperture_efficiency_percent": 65, "feed_diameter_mm": 70},
    "radar": {
        "pulse_width_us": 0.8,
        "pulse_repetition_hz": 2100,
        "beamwidth_deg": 1.8,
        "scan_angle_deg": 360,
        "scan_interlock": True,
        "antenna_size_mm": 1200,
    },
    "UWB": {"eirp_dbm_mhz": -41.3, "bandwidth_mhz": 50},
}


def typed(*rows, **parts):
    sheet = write_worksheet(cast.DECLARATION)
    sheet.modes = [sheet.modes[0] | row if row else {} for row in rows]
    return msgspec.structs.replace(sheet, **parts)


def only_mode(sheet):
    return read_worksheet(sheet).declaration["radios"][0]["modes"][0]


def errors(sheet):
    return {mark.cell: mark.message for mark in check(read_worksheet(sheet))[1] if mark.severity == "error"}


def test_every_key_of_a_declaration_survives_the_grid():
    parse_declaration(EVERYTHING)
    assert read_worksheet(write_worksheet(EVERYTHING)).declaration == EVERYTHING


def test_every_key_of_a_mode_has_a_column():
    assert {key for column in COLUMNS for key in column.keys} == MODE_FIELDS.keys() - {"name"}


@pytest.mark.parametrize("keys", RARE_MODES.values(), ids=RARE_MODES)
def test_rare_keys_survive_the_grid_and_are_listed_as_changes(keys):
    plain = cast.declaration() | {"references": [{"number": "R-1"}]}
    declaration = cast.declaration(**keys) | {"references": [{"number": "R-1"}]}
    parse_declaration(declaration)
    assert read_worksheet(write_worksheet(declaration)).declaration == declaration
    assert len(declaration_changes(plain, declaration)) == len(keys)


def test_cells_take_what_engineers_write():
    cells = {"frequency": "2.402–2.48 GHz", "conducted": "8±1", "tolerance": "", "gain": "3 dBd", "cable_loss": "2,5"}
    assert only_mode(typed(cells)) == {
        "name": "LE",
        "frequency_mhz": [2402, 2480],
        "conducted_dbm": 8,
        "tolerance_db": 1,
        "gain_dbi": 5.15,
        "cable_loss_db": 2.5,
    }


def test_marks_find_their_rows_past_blank_rows_and_interleaved_radios():
    sheet = typed(
        {"name": "a"}, {}, {"radio": "Other"}, {"name": "b", "gain": "chip"}, {"radio": "", "duty_cycle": "0"}
    )
    assert [len(radio["modes"]) for radio in read_worksheet(sheet).declaration["radios"]] == [3, 1]
    found = errors(sheet)
    assert list(found) == ["modes.3.gain", "modes.4.duty_cycle"]
    assert "“chip” is not a number" in found["modes.3.gain"]


def test_marks_find_fields_outside_the_grid():
    sheet = typed({"name": "a"}, references=[{}, {"type": "Report"}], groups=[["Bluetooth", "Gone"]], standards=[])
    sheet.conditions[0].cells["distance_mm"] = "near"
    sheet.conditions[0].distances["Bluetooth"] = "-1"
    sheet.device["antenna_spacing_mm"] = "-1"
    assert set(errors(sheet)) == {
        "conditions.0.cells.distance_mm",
        "conditions.0.distances",
        "device.antenna_spacing_mm",
        "groups",
        "references.1.number",
        "standards",
    }


def test_two_different_tolerances_are_refused_and_both_are_kept():
    sheet = typed({"conducted": "8±2", "tolerance": "1"})
    assert "different tolerance" in errors(sheet)["modes.0.tolerance"]
    reopened = write_worksheet(read_worksheet(sheet).declaration)
    assert (reopened.modes[0]["conducted"], reopened.modes[0]["tolerance"]) == ("8±2", "1")
    assert errors(reopened) == errors(sheet)


def test_all_together_takes_in_a_radio_added_later():
    sheet = typed({"radio": "A"}, {"radio": "B"}, {"radio": "C"}, groups="all")
    assert read_worksheet(sheet).declaration["simultaneous"] == [["A", "B", "C"]]


@pytest.mark.parametrize(
    ("cells", "marked"),
    [({"gain": ""}, ("modes.0.gain", "warning")), ({"tolerance": ""}, ("modes.0.tolerance", "note"))],
)
def test_a_finding_stands_beside_its_field(cells, marked):
    assert marked in [mark[:2] for mark in feedback(read_worksheet(typed(cells)))["marks"]]


def test_a_row_shows_its_worst_result_over_all_standards():
    sheet = typed({"conducted": "2.9 mW", "tolerance": "0", "gain": "0"}, standards=["fcc-1.1307", "ised-rss102-5"])
    sheet.conditions[0].cells["distance_mm"] = "5"
    assert feedback(read_worksheet(sheet))["rows"] == {
        "modes.0": ("evaluation-required", "Evaluation required", "1.067")
    }


PIECES = [
    "8",
    "±",
    "1",
    "-",
    "–",
    "e",
    "999",
    ",",
    ".",
    " ",
    "mW",
    "dBm",
    "GHz",
    "@",
    "3 m",
    ":",
    ";",
    "x",
    "\0",
    '"',
    "/",
]
CELL = st.lists(st.sampled_from(PIECES), max_size=6).map("".join)


@settings(derandomize=True, max_examples=400, deadline=None)
@given(st.dictionaries(st.sampled_from(["radio", "name", *(column.quantity for column in COLUMNS)]), CELL, max_size=4))
def test_whatever_is_typed_can_be_stored_and_reopens_with_the_same_result(cells):
    reading = read_worksheet(typed(cells))
    stored = json.dumps(reading.declaration, allow_nan=False)
    assert "\\u0000" not in stored
    result, marks = check(reading)
    assert result or any(mark.severity == "error" for mark in marks)
    assert not (result and reading.unreadable)
    assert check(read_worksheet(write_worksheet(json.loads(stored))))[0] == result
