"""Both sides of each boundary. Expected figures are worked from the rule, not from the engine."""

import math

import pytest
from pytest import approx  # noqa: PT013

from rfexposure.calculation import STANDARDS
from tests.calculation.devices import CFR, ISSUE_5, ISSUE_6, V06, assess, by_method, device, judge, mode, row

LIMB, IMPLANT, WORK = {"body_region": "limb"}, {"body_region": "implant"}, {"population": "occupational"}
EVERYTHING = {"conducted_mw": 1, "gain_dbi": 0, "measured_sar_w_kg": 1, "measured_pd_w_m2": 1, "measured_h_a_m": 0.01}
COIL = {"conducted_mw": 0.1, "gain_dbi": 0, "coil_turns": 10, "coil_current_a": 1, "coil_size_mm": 100}


def checks(standard, distance_mm, frequency_mhz, condition=None, **keys):
    return by_method(
        row(standard, distance_mm, mode(frequency_mhz, **(keys or EVERYTHING)), condition=condition).checks
    )


@pytest.mark.parametrize(
    ("standard", "method", "distance_mm", "low", "high"),
    [
        (CFR, "one-milliwatt", 0, 0.1, 100_000),
        (CFR, "sar-based", 5, 300, 6000),
        (CFR, "mpe-based", 200_000, 0.3, 100_000),
        (CFR, "power-density", 200, 0.3, 100_000),
        (CFR, "field-strength", 200, 0.003, 100_000),
        (CFR, "measured-sar", 5, 0.1, 6000),
        (CFR, "measured-power-density", 5, 6000, 100_000),
        (V06, "sar-exclusion", 5, 0.003, 6000),
        (ISSUE_5, "sar-exemption", 5, 0.003, 6000),
        (ISSUE_5, "ipd-exemption", 5, 6000, 30_000),
        (ISSUE_6, "apd-exemption", 5, 7000, 30_000),
        (ISSUE_6, "eirp-exemption", 200, 0.003, 300_000),
        (ISSUE_6, "power-density", 200, 10, 300_000),
    ],
)
def test_a_method_needs_the_whole_band_in_its_range(standard, method, distance_mm, low, high):
    assert method in checks(standard, distance_mm, [low, high])
    for band in ([low * 0.999, high], [low, high * 1.001]):
        if band[0] >= 0.003 and band[1] <= 300_000:
            skipped = by_method(row(standard, distance_mm, mode(band, **EVERYTHING)).not_applicable)
            assert "whole band" in skipped[method].reason


@pytest.mark.parametrize(
    ("standard", "method", "frequency_mhz", "inside_mm", "outside_mm"),
    [
        (CFR, "sar-based", 2450, 400, 400.01),
        (CFR, "mpe-based", [100, 200], 477.2, 477.1),
        (CFR, "power-density", 2450, 200, 199.99),
        (CFR, "field-strength", 10, 200, 199.99),
        (V06, "sar-exclusion", 2450, 199.99, 200),
        (ISSUE_6, "sar-exemption", 2450, 199.99, 200),
        (ISSUE_6, "ipd-exemption", 8000, 199.99, 200),
        (ISSUE_6, "apd-exemption", 8000, 199.99, 200),
        (ISSUE_6, "eirp-exemption", 2450, 200, 199.99),
    ],
)
def test_a_method_applies_at_its_distances_only(standard, method, frequency_mhz, inside_mm, outside_mm):
    assert method in checks(standard, inside_mm, frequency_mhz)
    assert method not in checks(standard, outside_mm, frequency_mhz)


@pytest.mark.parametrize(
    ("standard", "method", "distance_mm", "band", "condition", "limit", "worst_mhz"),
    [
        (CFR, "sar-based", 0, 2450, None, 2.7438, 2450),
        (CFR, "sar-based", 100, [300, 1400], None, 364.61, 300),
        (CFR, "sar-based", 5, [300, 1400], None, 4.4779, 1400),
        (CFR, "sar-based", 199.999, 2450, LIMB, 7650, 2450),
        (CFR, "sar-based", 200, 2450, LIMB, 3060, 2450),
        (CFR, "sar-based", 400, 900, WORK, 1836, 900),
        (CFR, "mpe-based", 10_000, [20, 400], None, 383_000, 30),
        (CFR, "mpe-based", 100_000, 1.34, None, 1920e7, 1.34),
        (CFR, "power-density", 200, 1.34, None, 100, 1.34),
        (CFR, "power-density", 200, [10, 20], WORK, 2.25, 20),
        (CFR, "field-strength", 5, 0.099, None, 90, 0.099),
        (CFR, "field-strength", 5, 0.1, None, 1.63, 0.1),
        (CFR, "field-strength", 200, 2450, None, math.sqrt(10 / 377), 2450),
        (CFR, "measured-sar", 0, 2450, IMPLANT, 1.6, 2450),
        (CFR, "measured-sar", 0, 2450, LIMB, 4, 2450),
        (CFR, "measured-sar", 0, 2450, WORK, 8, 2450),
        (CFR, "measured-sar", 0, 2450, WORK | LIMB, 20, 2450),
        (V06, "sar-exclusion", 50.49, 2450, WORK, 3, 2450),
        (V06, "sar-exclusion", 50.5, 2450, None, 105.83, 2450),
        (V06, "sar-exclusion", 5, 2450, LIMB, 7.5, 2450),
        (V06, "sar-exclusion", 100, [200, 1400], None, 369.93, 369.93),
        (V06, "sar-exclusion", 50, 10, None, 474.34, 10),
        (V06, "sar-exclusion", 80, 10, None, 988.68, 10),
        (V06, "sar-exclusion", 50, [90, 110], None, 237.17, 100),
        (ISSUE_5, "sar-exemption", 9.99, 2450, None, 4, 2450),
        (ISSUE_5, "sar-exemption", 10, 2450, None, 7, 2450),
        (ISSUE_5, "sar-exemption", 199, 27, None, 345, 27),
        (ISSUE_5, "sar-exemption", 5, 2450, LIMB, 10, 2450),
        (ISSUE_5, "sar-exemption", 5, 2450, WORK, 20, 2450),
        (ISSUE_5, "sar-exemption", 5, 2450, WORK | LIMB, 20, 2450),
        (ISSUE_6, "sar-exemption", 7.5, 2450, None, 5, 2450),
        (ISSUE_6, "sar-exemption", 50, 6000, None, 125.39, 6000),
        (ISSUE_6, "sar-exemption", 500, 403, IMPLANT | WORK, 1, 403),
        (ISSUE_6, "apd-exemption", 12.5, [9000, 30_000], LIMB, 12, 20_000),
        (ISSUE_6, "apd-exemption", 5, 8000, WORK, 15, 8000),
        (ISSUE_6, "eirp-exemption", 200, 19.99, None, 1000, 19.99),
        (ISSUE_6, "eirp-exemption", 200, 20, None, 1004.0, 20),
        (ISSUE_6, "eirp-exemption", 200, 300, None, 645.86, 300),
        (ISSUE_6, "eirp-exemption", 200, [299, 400], None, 600, 299),
        (ISSUE_6, "eirp-exemption", 200, 6000, None, 5000, 6000),
        (ISSUE_6, "field-strength", 5, 0.125, None, 5.84, 0.125),
        (ISSUE_6, "measured-power-density", 5, 60_000, WORK, 50, 60_000),
    ],
)
def test_limit_and_worst_frequency(standard, method, distance_mm, band, condition, limit, worst_mhz):
    check = checks(standard, distance_mm, band, condition)[method]
    assert (check.limit, check.frequency_mhz) == approx((limit, worst_mhz), rel=1e-4)


@pytest.mark.parametrize(
    ("standard", "distance_mm", "keys", "verdict", "method"),
    [
        (ISSUE_5, 10, mode(1900, conducted_dbm=10, gain_dbi=0), "pass", "sar-exemption"),
        (ISSUE_5, 10, mode(1900, conducted_dbm=10.0001, gain_dbi=0), "evaluation-required", None),
        (V06, 5, mode(2480, conducted_mw=9.499), "pass", "sar-exclusion"),
        (V06, 10, mode(250, conducted_mw=60.49), "pass", "sar-exclusion"),
        (V06, 10, mode(250, conducted_mw=60.5), "evaluation-required", None),
        (V06, 200, mode(conducted_mw=1, gain_dbi=0), "pass", "power-density"),
        (V06, 200, mode(conducted_mw=1), "pass", "one-milliwatt"),
        (CFR, 200, mode(conducted_mw=1, gain_dbi=40), "fail", "power-density"),
        (CFR, 200, mode(conducted_mw=4000, gain_dbi=-3), "pass", "power-density"),
        (CFR, 5, mode(conducted_mw=0.5, measured_sar_w_kg=1.6), "pass", "measured-sar"),
        (CFR, 5, mode(conducted_mw=0.5, measured_sar_w_kg=1.61), "fail", "measured-sar"),
        (CFR, 5, mode(measured_sar_w_kg=0), "pass", "measured-sar"),
        (CFR, 200, mode(29.9, measured_e_v_m=1), "evaluation-required", None),
        (CFR, 200, mode(30, measured_e_v_m=1), "pass", "field-strength"),
        (CFR, 200, mode(0.128, measured_e_v_m=615), "fail", "field-strength"),
        (ISSUE_6, 0.15, mode(0.125, **COIL | {"coil_turns": 4}), "pass", "sar-exemption"),
        (ISSUE_6, 0.14, mode(0.125, **COIL | {"coil_turns": 4}), "evaluation-required", None),
        (ISSUE_6, 5, mode(0.125, **COIL | {"coil_size_mm": 101}), "evaluation-required", None),
        (ISSUE_6, 5, mode(0.125, **COIL | {"conducted_mw": 46}), "evaluation-required", None),
        (ISSUE_5, 5, mode(0.125, **COIL), "evaluation-required", None),
        (ISSUE_5, 5, mode(0.125, measured_h_a_m=1), "evaluation-required", None),
        (ISSUE_5, 5, mode(0.125, measured_h_a_m=1, measured_e_v_m=83), "pass", "field-strength"),
        (ISSUE_5, 5, mode(10, eirp_mw=1), "pass", "sar-exemption"),
        (ISSUE_5, 5, mode([9.99, 11], eirp_mw=1), "evaluation-required", None),
    ],
)
def test_verdict_and_method(standard, distance_mm, keys, verdict, method):
    found = row(standard, distance_mm, keys)
    assert (found.verdict, found.method) == (verdict, method)


@pytest.mark.parametrize(
    ("keys", "conducted_mw", "eirp_mw"),
    [
        ({"conducted_dbm": 7, "tolerance_db": 3, "duty_cycle_percent": 50, "gain_dbi": 12, "cable_loss_db": 2}, 5, 50),
        ({"eirp_mw": 100, "gain_dbi": 13, "cable_loss_db": 3}, 10, 100),
        ({"eirp_mw": 100, "cable_loss_db": 10}, 1000, 100),
        ({"erp_dbm": 7.85}, 10, 10),
        ({"field_dbuv_m": 120, "field_distance_m": 3}, 300, 300),
        ({"conducted_mw": 10, "gain_dbi": 0, "eirp_mw": 20}, 10, 20),
        ({"conducted_mw": 10, "gain_dbi": 10, "eirp_mw": 20}, 10, 100),
        ({"conducted_mw": 10}, 10, None),
        ({"conducted_mw": 10, "chain_gains_dbi": [0, 10], "correlated": False}, 10, 55),
        ({"conducted_mw": 10, "chain_gains_dbi": [0, 0], "correlated": True}, 10, 20),
    ],
)
def test_powers(keys, conducted_mw, eirp_mw):
    found = row(CFR, 200, mode(**keys))
    assert (found.conducted_mw, found.eirp_mw) == (approx(conducted_mw), approx(eirp_mw))


@pytest.mark.parametrize("standard", STANDARDS)
def test_each_method_is_either_checked_or_explained(standard):
    found = row(standard, 5, mode(conducted_mw=2), methods={standard: list(STANDARDS[standard].method_ids[1:])})
    assert sorted(item.method for item in found.checks + found.not_applicable) == sorted(
        set(STANDARDS[standard].method_ids) - {"aperture"}
    )
    assert "not among those chosen" in by_method(found.not_applicable)["field-strength"].reason


def test_ground_reflection_and_far_field():
    dish = mode([5700, 5800], eirp_mw=1000, antenna_size_mm=300)
    assessment = assess(device(V06, 1000, dish, condition={"ground_reflection": True}))
    check = assessment.rows[0].check
    assert check.value == approx(2.56 * 1000 / (4 * math.pi * 100**2))
    assert check.far_field_value == approx(2.56 * 1000 / (4 * math.pi * 348.24**2), rel=1e-4)
    assert assessment.separation_mm == 3483


def test_the_manual_states_a_distance_that_holds_further_out_too():
    assert assess(device(V06, 150, mode(2437, conducted_mw=1000, gain_dbi=10))).separation_mm == 283


def test_each_condition_takes_its_own_distances_and_measurements():
    data = device(CFR, 5, mode(measured_sar_w_kg={"Use": 1}), mode(conducted_mw=20, gain_dbi=0), simultaneous=[])
    data["conditions"].append({"name": "Other", "distance_mm": 5, "radio_distances_mm": {"B": 30}})
    first, second = judge(data).assessments
    assert [r.verdict for r in first.rows] == ["pass", "evaluation-required"]
    assert [r.verdict for r in second.rows] == ["evaluation-required", "pass"]
    assert (first.min_distance_mm, first.rows[0].power_margin_db) == (None, None)


def test_a_limb_at_200_mm_loses_its_factor_by_policy():
    check = row(CFR, 200, mode(eirp_mw=2), condition={"body_region": "limb"}).check
    assert (check.method, check.limit, check.policies) == ("sar-based", 3060, ("mobile-at-200-mm",))


@pytest.mark.parametrize(
    ("band", "gain_dbi", "clause"),
    [
        ([1850, 1910], 10.01, "24.232"),
        ([814, 849], 17.6, "22.913"),
        ([3450, 3980], 0, "96.41"),
        (707, 13.92, "27.50(c)"),
    ],
)
def test_cellular_cap_ignores_duty_cycle(band, gain_dbi, clause):
    cellular = mode(band, conducted_dbm=23, tolerance_db=1, cable_loss_db=1, duty_cycle_percent=1)
    found = row(CFR, 200, cellular)
    assert (found.max_gain_dbi, found.gain_cap.clause, found.gain_cap.governs) == (gain_dbi, f"47 CFR {clause}", True)
    assert row(ISSUE_6, 200, cellular).gain_cap is None


def test_exposure_can_allow_less_gain_than_the_rule_part():
    found = row(V06, 200, mode([699, 716], conducted_dbm=25, gain_dbi=7))
    assert (found.max_gain_dbi, found.gain_cap.governs) == (8.69, False)
