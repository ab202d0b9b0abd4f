"""What a certification body's reviewer looks for, and nothing that would mislead them."""

import re
from copy import deepcopy

import pytest
from msgspec.structs import replace

from reports.document.form import BRIEF, FULL
from reports.snapshot import ClientConfirmation, Snapshot, TableRemark
from rfexposure.calculation import evaluate, parse_declaration
from rfexposure.calculation.output.result import LabCopy
from tests.released import stored
from tests.reports.document.support import (
    FCC,
    ISED,
    SOURCE,
    V06,
    WLAN,
    conclusion,
    issued,
    radios,
    release_of,
    table_under,
    text_of,
)
from tests.reports.pdf.samples import BLUETOOTH, RELEASE, device, gateway, snapshot_of

QUIET = BLUETOOTH | {"conducted_dbm": -8}
VHF = {"name": "FM", "frequency_mhz": [136, 174], "conducted_mw": 60_000, "tolerance_db": 0, "gain_dbi": 2.15}
REPORT = {"type": "SAR report", "number": "SAR-7"}
SAR = WLAN | {"measured_sar_w_kg": 0.7, "sar_test_dbm": 18, "measured_distance_mm": 5, "measurement_position": "Back"}


def module():
    bands = {"Band 2": [1850, 1910], "Band 12": [699, 716]}
    lte = [WLAN | {"name": name, "frequency_mhz": band, "conducted_dbm": 23} for name, band in bands.items()]
    return device(
        eut={"name": "Modem", "product_type": "module"},
        standards=[FCC, ISED],
        distance_mm=200,
        radios=radios(LTE=lte, WLAN=WLAN),
        simultaneous=[["LTE", "WLAN"]],
    )


@pytest.mark.parametrize(("distance_mm", "cited", "absent"), [(5, "2.1093", "2.1091"), (200, "2.1091", "2.1093")])
@pytest.mark.parametrize("form", [FULL, BRIEF], ids=["full", "brief"])
def test_the_clause_that_requires_the_report_is_on_the_cover_and_in_the_conclusion(distance_mm, cited, absent, form):
    text = issued(device(distance_mm=distance_mm), form=form)
    assert f"Requirements FCC 47 CFR {cited}" in text[: text.index("Overall result")]
    assert f"requirements of FCC 47 CFR {cited} in every" in text[text.index("Conclusion") :]
    assert absent not in text


def test_the_standards_used_are_listed_with_their_editions():
    chains = {key: value for key, value in WLAN.items() if key != "gain_dbi"} | {
        "chain_gains_dbi": [1, 1],
        "correlated": True,
    }
    snapshot = snapshot_of(device(mode=chains, standards=[V06, ISED], distance_mm=200))
    assert {line["Standard"]: line["Edition"] for line in table_under("Standards and references", snapshot)} == {
        "47 CFR 2.1091": "",
        "47 CFR 1.1310": "",
        "47 CFR 1.1307(b)": "",
        "KDB 447498 D01": "v06, 2015",
        "OET Bulletin 65": "Edition 97-01, August 1997",
        "KDB 662911 D01": "v02r01, 2013-10-31",
        "RSS-102": "Issue 6, 2023-12-15",
        "Health Canada Safety Code 6": "2015",
    }


def test_a_charger_cites_its_guidance_and_explains_its_squared_ratio():
    coil = {"name": "Qi", "frequency_mhz": 0.13, "measured_e_v_m": 5, "measured_h_a_m": 0.4}
    text = issued(device(mode=coil, distance_mm=200))
    assert "KDB 680106 D01 Wireless Power Transfer v04" in text
    assert "(value/limit)²" in text


@pytest.mark.parametrize(
    ("standard", "mode", "distance_mm", "shown"),
    [
        (
            FCC,
            BLUETOOTH,
            5,
            "exempt from routine evaluation at 5 mm under 47 CFR 1.1307(b)(3)(i)(B), so SAR testing is not required",
        ),
        (V06, BLUETOOTH, 5, "SAR testing is not required at 5 mm"),
        (V06, WLAN, 200, "within the MPE limit for general population/uncontrolled exposure at 20 cm"),
        (ISED, WLAN, 200, "exempt from routine evaluation at 20 cm under RSS-102 Issue 6"),
        (FCC, SAR, 5, "the reported SAR is within the limit"),
    ],
)
def test_the_conclusion_says_what_was_shown(standard, mode, distance_mm, shown):
    assert f"Bluetooth: {shown}" in conclusion(device(mode=mode, standards=[standard], distance_mm=distance_mm))


def test_an_evaluated_device_is_not_said_to_meet_the_exemption_clause():
    text = conclusion(device(mode=WLAN | {"conducted_dbm": 34, "gain_dbi": 1.5}, distance_mm=200))
    assert "within the MPE limit" in text
    assert "1.1307" not in text
    assert "exempt" not in text


@pytest.mark.parametrize(
    "declaration",
    [
        gateway(2),
        module(),
        device(mode=VHF, distance_mm=150),
        gateway(2) | {"standards": [V06], "methods": {V06: ["power-density"]}},
    ],
)
def test_our_private_words_are_not_printed(declaration):
    assert re.findall(r"(?i)\bgovern\w+|\bterms?\b|rows used|most favourable|software would", issued(declaration)) == []


def test_the_french_statement_names_its_rule_and_holds_no_english():
    conditions = [{"name": "On the wall", "distance_mm": 205}, {"name": "In the hand", "distance_mm": 10}]
    text = conclusion(device(mode=QUIET, standards=[ISED], conditions=conditions))
    french = text[text.index("Pour l’usage") : text.index("A translation numbers")]
    assert "CNR-102, 6e édition" in french
    assert "au moins 20,5 cm entre" in french
    assert not {"the", "wall", "hand", "ISED", "RSS-102"} & set(french.split())


def test_earbuds_are_not_kept_from_the_body_unless_they_need_the_distance():
    assert "It may be worn or used in contact with the body." in conclusion(device(standards=[V06]))
    without_gain = {key: value for key, value in BLUETOOTH.items() if key != "gain_dbi"}
    assert "in contact with the body." in conclusion(device(mode=without_gain, standards=[V06]))
    # At 24 GHz the MPE-based exemption holds at 5 mm, but not in contact.
    assert "at least 5 mm" in conclusion(
        device(mode=QUIET | {"frequency_mhz": 24_100, "conducted_dbm": 1, "gain_dbi": -5})
    )
    measured = conclusion(device(mode=SAR, standards=[V06]))
    assert "It was assessed with at least 5 mm" in measured
    assert "in contact" not in measured


def test_a_mobile_has_its_mpe_distance_and_one_distance_to_keep():
    snapshot = snapshot_of(device(mode=WLAN, standards=[FCC, ISED], distance_mm=200))
    fcc, _ = table_under("Summary", snapshot)
    text = text_of(snapshot, release_of(snapshot))
    # √(125.9 mW / 4π / 1 mW/cm²) = 3.17 cm
    assert (fcc["MPE distance (cm)"], fcc["Least distance (mm)"]) == ("3.2", "")
    assert set(re.findall(r"(?:to keep:|at least|au moins) (\S+ \w+)", text)) == {"20 cm"}


def test_a_modules_gains_pass_when_all_are_entered_again():
    declaration, lines = module(), table_under("Highest permitted antenna gain", snapshot_of(module()))
    again = deepcopy(declaration)
    modes = [mode for radio in again["radios"] for mode in radio["modes"]]
    for mode, line in zip(modes, lines, strict=True):
        mode["gain_dbi"] = float(line["Highest permitted gain (dBi)"].replace("−", "-"))
    assert all(mode["gain_dbi"] > WLAN["gain_dbi"] for mode in modes)
    assert evaluate(parse_declaration(again)).verdict == "pass"
    text = conclusion(declaration)
    for condition in (
        "KDB 996369 D03",
        "antennas and people: 20 cm",
        "Only these radios transmit together: LTE + WLAN",
    ):
        assert condition in text


def test_an_end_products_gains_are_never_those_of_one_standard_alone():
    snapshot = snapshot_of(module())
    fcc, ised = snapshot.result.standards
    lacking = replace(snapshot, result=replace(snapshot.result, standards=(fcc, replace(ised, host_gains_dbi=()))))
    assert "Highest permitted" in text_of(snapshot, RELEASE)
    assert "Highest permitted" not in text_of(lacking, RELEASE)


def test_each_figure_shows_its_source():
    wlan = SAR | {"measurement_source": "SAR-7", "duty_cycle_percent": 40, "duty_basis": "TDMA frame"}
    references = [REPORT, {"number": "RT-1"}]
    text = issued(
        device(radios=radios(WLAN=wlan, LE=QUIET | {"source": "RT-1"}), references=references, simultaneous=[])
    )
    for fact in ("WLAN · Source: the client", "LE · Source: RT-1", "WLAN · Source: SAR report SAR-7", "40 TDMA frame"):
        assert fact in text
    assert "0.7 Back 5 mm Measured at 18 dBm; scaled × 1.259" in text


def test_the_clients_confirmation_is_printed():
    release = replace(RELEASE, client_confirmation=ClientConfirmation("Owner", RELEASE.approved_on, "ab" * 32))
    for form in (FULL, BRIEF):
        assert "confirmed for the client by Owner on 2026-03-04" in text_of(snapshot_of(device(), form=form), release)


def test_contradictory_powers_are_pointed_out_with_the_one_used():
    text = issued(device(mode=QUIET | {"measured_dbm": -6, "eirp_dbm": 1}))
    assert "the measured power is above the tune-up maximum. The assessment uses the measured power." in text
    assert "The EIRP above is the declared radiated power." in text


def test_answers_that_bear_on_the_verdict_and_the_engineers_remarks_are_printed():
    declaration = device(mode=QUIET | {"measured_dbm": -6}, eut={"name": "Headset", "fcc_id": "?"})
    text = issued(
        declaration, remarks="Two samples.", table_remarks=(TableRemark(FCC, "Normal use", "Worst channel."),)
    )
    assert "Answer at review (Reviewer): Seen to measured-above-tune-up." in text
    assert "fcc-id-format" not in text
    assert text.index("Results: Normal use") < text.index("Remark: Worst channel.") < text.index("Remarks Two samples.")


@pytest.mark.parametrize("form", [FULL, BRIEF], ids=["full", "brief"])
def test_a_confirmed_table_leaves_no_dagger_and_one_sentence(form):
    snapshot = snapshot_of(module(), form=form)
    text = text_of(snapshot, release_of(snapshot))
    assert "†" in text_of(snapshot, None)
    assert "†" not in text
    assert "not been checked" not in text
    assert text.count(f"against this copy: {SOURCE}.") == 1


@pytest.mark.parametrize("form", [FULL, BRIEF], ids=["full", "brief"])
def test_the_labs_own_copy_of_a_table_is_named(form):
    snapshot = snapshot_of(device(mode=QUIET, standards=[ISED]), form=form)
    tables = tuple(replace(table, lab_copy=LabCopy("Gazette copy", 2)) for table in snapshot.result.tables)
    text = text_of(replace(snapshot, result=replace(snapshot.result, tables=tables)), None)
    assert "rests on the laboratory's own copy of “" in text[: text.index("Laboratory", text.index("Overall result"))]
    assert "was used: version 2, taken from Gazette copy." in text
    assert "†" not in text


def test_a_powerful_radio_is_told_the_evaluation_and_the_distance_and_no_hopeless_method():
    snapshot = snapshot_of(device(mode=VHF, distance_mm=150))
    text = text_of(snapshot, release_of(snapshot))
    assert "Measure 1 g SAR at 150 mm" in text
    assert f"It would pass at {snapshot.result.assessments[0].min_distance_mm} mm or more" in text
    assert "1 mW" not in text
    assert "dB less" not in text


def test_a_sum_adds_figures_that_stand_in_the_table_above():
    snapshot = snapshot_of(gateway(2) | {"standards": [FCC]})
    seen = {(line["Mode"], line["Method"]) for line in table_under("Results", snapshot)}
    added = [line for line in table_under("Transmitting together", snapshot) if line["Worst mode"]]
    assert len(added) == 2
    assert {(line["Worst mode"], line["Basis"].splitlines()[0]) for line in added} <= seen


def test_a_rounded_value_is_explained_under_its_table():
    text = issued(device(standards=[V06]), form=BRIEF)
    assert text.index("(rounded 0.6)") < text.index("The rule rounds P and d") < text.index("Conclusion")


def test_a_revision_of_the_first_release_takes_the_full_form():
    text = text_of(Snapshot.from_json(stored.snapshot_json("current")), RELEASE)
    assert "Summary" in text
    assert "47 CFR 2.109" in text
