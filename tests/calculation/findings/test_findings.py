import pytest

from rfexposure.calculation import validation
from rfexposure.calculation.findings.codes import SEVERITIES
from tests.calculation.devices import CFR, ISSUE_5, ISSUE_6, V06, codes, device, judge, mode

WORK = {"population": "occupational"}


def one(standard=CFR, distance_mm=5, frequency_mhz=(2402, 2480), condition=None, **keys):
    return device(standard, distance_mm, mode(frequency_mhz, **keys), condition=condition)


def named(**eut):
    return one(eirp_mw=1) | {"eut": {"name": "Device", **eut}}


def coils(current_a):
    coil = mode(0.125, eirp_mw=0.001, coil_turns=10, coil_current_a=current_a, coil_size_mm=40)
    return device(ISSUE_6, 5, coil, coil)


def only(method, sar_w_kg):
    return one(eirp_mw=0.5, measured_sar_w_kg=sar_w_kg) | {"methods": {CFR: [method]}}


def reflecting(eirp_mw, method):
    radio = mode(eirp_mw=eirp_mw)
    return device(ISSUE_6, 200, radio, radio, condition={"ground_reflection": True}, methods={ISSUE_6: [method]})


@pytest.mark.parametrize(
    ("code", "raising", "quiet"),
    [
        (
            "eirp-mismatch",
            one(conducted_dbm=3, gain_dbi=2, eirp_dbm=6.01),
            one(conducted_dbm=3, gain_dbi=2, eirp_dbm=6),
        ),
        ("measured-above-tune-up", one(conducted_dbm=3, measured_dbm=3.01), one(conducted_dbm=3, measured_dbm=3)),
        ("measured-far-below-tune-up", one(conducted_dbm=3, measured_dbm=0.9), one(conducted_dbm=3, measured_dbm=1)),
        ("gain-missing", one(conducted_mw=0.1), one(V06, conducted_mw=0.1)),
        ("gain-assumed", one(eirp_mw=1), one(eirp_mw=1, conducted_mw=1)),
        ("no-tolerance", one(eirp_mw=1), one(measured_sar_w_kg=1)),
        ("band-not-covered", one(frequency_mhz=2402, eirp_mw=2), one(frequency_mhz=2480, eirp_mw=2)),
        ("band-not-covered", one(V06, 200, 915, eirp_mw=2), one(V06, 200, 2440, eirp_mw=2)),
        ("frequency-unit", one(frequency_mhz=5.9, eirp_mw=1), one(frequency_mhz=6.78, eirp_mw=1)),
        ("rounding-decides", one(V06, 5, 1000, conducted_mw=15.4), one(V06, 5, 1000, conducted_mw=15)),
        ("low-margin", one(conducted_mw=0.91), one(conducted_mw=0.9)),
        (
            "category-distance",
            one(distance_mm=200, condition={"category": "fixed", "radio_distances_mm": {"A": 199}}, eirp_mw=1),
            one(distance_mm=200, condition={"category": "fixed"}, eirp_mw=1),
        ),
        ("near-field", one(V06, 477, 100, eirp_mw=1), one(V06, 478, 100, eirp_mw=1)),
        ("inductive-power", one(V06, 5, 9.9, eirp_mw=1), one(V06, 5, 10, eirp_mw=1)),
        ("charger-inquiry", one(V06, 199, 0.128, measured_h_a_m=0.1), one(V06, 200, 0.128, measured_h_a_m=0.814)),
        ("occupational-unlicensed", one(V06, 200, 5895, WORK, eirp_mw=1), one(V06, 200, 5900, WORK, eirp_mw=1)),
        ("occupational-unlicensed", one(CFR, 200, 6000, WORK, eirp_mw=1), one(ISSUE_6, 200, 6000, WORK, eirp_mw=1)),
        ("occupational-unlicensed", one(CFR, 5, 5500, WORK, eirp_mw=1), one(CFR, 5, 5500, eirp_mw=1)),
        (
            "charger-inquiry",
            one(V06, 5, 0.128, conducted_mw=1, measured_h_a_m=0.1) | {"methods": {V06: ["sar-exclusion"]}},
            one(V06, 5, 0.128, conducted_mw=1),
        ),
        ("low-margin", coils(0.52), coils(0.51)),
        ("omitted-evaluation-fails", only("sar-based", 1.61), only("sar-based", 1.6)),
        ("omitted-evaluation-fails", only("one-milliwatt", 2), only("measured-sar", 2)),
        ("omitted-evaluation-fails", reflecting(800, "threshold-ratio-sum"), reflecting(500, "threshold-ratio-sum")),
        ("omitted-evaluation-fails", reflecting(800, "eirp-exemption"), reflecting(800, "exposure-ratio-sum")),
        ("fcc-id-format", named(fcc_id="A1C-X"), named(fcc_id="A2C-X01")),
        ("fcc-id-format", named(fcc_id="2ABCD" + "X" * 15), named(fcc_id="2ABCD" + "X" * 14)),
        ("ised-id-format", named(ised_id="1234567-A"), named(ised_id="12345A-ABCDEFGHIJK")),
        ("unverified-rule", one(ISSUE_6, eirp_mw=1), one(ISSUE_5, eirp_mw=1)),
        (
            "unverified-rule",
            one(condition={"body_region": "limb"}, eirp_mw=2),
            one(condition={"body_region": "limb"}, eirp_mw=0.5),
        ),
    ],
)
def test_both_sides_of_a_finding(code, raising, quiet):
    assert code in codes(raising)
    assert code not in codes(quiet)


def test_every_finding_has_a_worked_case():
    assert {code for case in validation.worked_cases() for code in case.findings} == set(SEVERITIES)


def test_a_group_of_one_is_judged_and_queried_if_there_are_other_radios():
    radio = mode(eirp_mw=2)
    result = judge(device(CFR, 5, radio, radio, simultaneous=[["A", "B"]], condition={"simultaneous": [["A"], ["B"]]}))
    assert [group.verdict for group in result.assessments[0].simultaneous] == ["pass", "pass"]
    assert [finding.where for finding in result.findings if finding.code == "simultaneous-undeclared"] == [
        "conditions[0].simultaneous[0]",
        "conditions[0].simultaneous[1]",
    ]
    assert "simultaneous-undeclared" not in codes(device(CFR, 5, radio, simultaneous=[["A"]]))


def test_a_swap_is_pointed_out():
    (warning, *_) = judge(one(conducted_dbm=13.92, eirp_dbm=-2.3, gain_dbi=11.62)).findings
    assert "conducted and radiated power were swapped" not in warning.message
    assert "gain and radiated power were swapped" in warning.message


def test_several_channels_cover_a_band():
    data = one(frequency_mhz=2402, eirp_mw=2)
    data["radios"][0]["modes"].append(mode(2480, name="Top", eirp_mw=2))
    assert "band-not-covered" not in codes(data)


def test_a_finding_is_raised_once_at_each_place():
    findings = judge(one(conducted_mw=2) | {"standards": [CFR, ISSUE_5, ISSUE_6]}).findings
    assert [(f.code, f.where) for f in findings if f.code == "gain-missing"] == [("gain-missing", "radios[0].modes[0]")]


def test_a_sum_rests_on_the_tables_of_its_terms():
    radio = mode(conducted_mw=2)
    assert judge(device(V06, 5, radio)).unverified_tables == ()
    assert judge(device(V06, 5, radio, radio)).unverified_tables == ("fcc-v06-estimated-sar",)
