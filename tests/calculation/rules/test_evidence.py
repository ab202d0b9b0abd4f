"""Where a measurement holds, and what may not be assumed."""

import pytest

from tests.calculation.devices import CFR, EU, ISSUE_5, ISSUE_6, V06, assess, codes, device, group, judge, mode, row

PASS, OPEN, FAIL = "pass", "evaluation-required", "fail"
BODY, LIMB = {"name": "Body", "distance_mm": 5}, {"name": "Limb", "distance_mm": 5, "body_region": "limb"}
IMPLANT = {"body_region": "implant"}


def verdicts(one_mode, *conditions, standard=CFR):
    return [one.verdict for one in judge(device(standard, 0, one_mode) | {"conditions": list(conditions)}).assessments]


@pytest.mark.parametrize(
    ("keys", "conducted_mw", "eirp_mw"),
    [
        ({"conducted_dbm": 10, "tolerance_db": 1, "gain_dbi": 3, "measured_dbm": 13}, 19.953, 39.811),
        ({"conducted_dbm": 10, "tolerance_db": 1, "gain_dbi": 3, "measured_dbm": 11}, 12.589, 25.119),
        ({"conducted_dbm": 10, "eirp_dbm": 12, "measured_dbm": 13, "duty_cycle_percent": 50}, 9.976, 15.811),
        ({"eirp_dbm": 12, "gain_dbi": 2, "measured_dbm": 13}, 19.953, 31.623),
    ],
)
def test_a_measured_power_above_the_tune_up_takes_its_place(keys, conducted_mw, eirp_mw):
    found = row(CFR, 200, mode(**keys))

    assert (found.conducted_mw, found.eirp_mw) == pytest.approx((conducted_mw, eirp_mw), abs=0.001)


@pytest.mark.parametrize(
    "keys",
    [mode(measured_sar_w_kg=1), mode(28_000, measured_pd_w_m2=5), mode(0.128, measured_e_v_m=9, measured_h_a_m=0.1)],
)
@pytest.mark.parametrize("standard", [CFR, V06, ISSUE_6, EU])
def test_every_kind_of_measurement_holds_from_its_distance_outwards(standard, keys):
    near, there, far = ({"name": str(mm), "distance_mm": mm} for mm in (14.9, 15, 40))

    assert verdicts(keys | {"measured_distance_mm": 15}, near, there, far, standard=standard) == [OPEN, PASS, PASS]
    assert verdicts(keys, near, there, far, standard=standard) == [OPEN, OPEN, PASS]


def test_a_figure_by_condition_was_made_there_unless_its_distance_says_otherwise():
    keys, far = mode(measured_sar_w_kg={"Body": 1, "Far": 1}), {"name": "Far", "distance_mm": 25}

    assert verdicts(keys, BODY, far) == [PASS, PASS]
    assert verdicts(keys | {"measured_distance_mm": {"Body": 10}}, BODY, far) == [OPEN, PASS]
    assert verdicts(mode(measured_sar_w_kg=1, measured_distance_mm={"Body": 30}), BODY, far) == [OPEN, OPEN]


def test_a_single_figure_counts_as_made_at_its_own_radios_greatest_distance():
    far = {"name": "Far", "distance_mm": 5, "radio_distances_mm": {"A": 20}}

    assert verdicts(mode(measured_sar_w_kg=1), BODY, far) == [OPEN, PASS]


def test_an_h_field_that_does_not_hold_leaves_neither_a_pass_nor_settled_nerves():
    keys = mode(0.128, measured_e_v_m={"Body": 9, "Far": 9}, measured_h_a_m=0.1)

    assert verdicts(keys, BODY, {"name": "Far", "distance_mm": 50}, standard=ISSUE_5) == [OPEN, PASS]


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"measured_sar_w_kg": 1.2}, [OPEN, PASS]),
        ({"measured_sar_10g_w_kg": 1.2}, [OPEN, PASS]),
        ({"measured_sar_w_kg": 1.2, "measured_sar_10g_w_kg": 4.1}, [PASS, FAIL]),
        ({"measured_sar_w_kg": {"Body": 1.2, "Limb": 3.9}}, [PASS, PASS]),
    ],
)
def test_a_sar_meets_only_a_limit_over_its_own_mass(keys, expected):
    assert verdicts(mode(**keys), BODY, LIMB) == expected


@pytest.mark.parametrize(
    ("keys", "value", "verdict"),
    [
        ({"conducted_dbm": 20, "tolerance_db": 1, "duty_cycle_percent": 10, "sar_test_dbm": 20}, 1.6366, FAIL),
        ({"conducted_dbm": 20, "measured_dbm": 21, "sar_test_dbm": 20}, 1.6366, FAIL),
        ({"conducted_dbm": 20, "sar_test_dbm": 23}, 1.3, PASS),
        ({"conducted_dbm": 23}, 1.3, PASS),
        ({"sar_test_dbm": 20}, 1.3, OPEN),
    ],
)
def test_a_sar_is_scaled_up_to_the_highest_power_and_never_down(keys, value, verdict):
    found = row(CFR, 5, mode(measured_sar_w_kg=1.3, **keys))

    assert (found.checks[0].value, found.verdict) == (pytest.approx(value, abs=1e-4), verdict)


def test_a_measurement_that_does_not_hold_gives_no_term_and_no_distance():
    far_away = mode(conducted_mw=100, gain_dbi=0, measured_sar_w_kg=0.1, measured_distance_mm=15)
    assessment = assess(device(CFR, 5, far_away, mode(measured_sar_w_kg=0.1)))

    assert (assessment.verdict, assessment.min_distance_mm) == (OPEN, None)
    assert all(total.value > 1 for total in assessment.simultaneous[0].sums)
    assert "It counts as made at 15 mm" in assessment.rows[0].advice


@pytest.mark.parametrize(
    ("standard", "mhz", "distance_mm", "verdict"),
    [
        (CFR, 0.99, 5, PASS),
        (CFR, 1, 5, OPEN),
        (V06, 1, 199, OPEN),
        (CFR, 1, 200, PASS),
        (ISSUE_5, 9.9, 5, PASS),
        (ISSUE_5, 10, 5, OPEN),
    ],
)
def test_where_fields_can_pass_a_portable(standard, mhz, distance_mm, verdict):
    assert row(standard, distance_mm, mode(mhz, measured_e_v_m=1, measured_h_a_m=0.01)).verdict == verdict


@pytest.mark.parametrize("standard", [CFR, V06, ISSUE_5, ISSUE_6, EU])
@pytest.mark.parametrize("keys", [mode(0.128, measured_e_v_m=1, measured_h_a_m=0.01), mode(28_000, measured_pd_w_m2=1)])
def test_no_implant_passes_on_what_was_measured_in_air(standard, keys):
    assert row(standard, 0, keys, condition=IMPLANT).verdict == OPEN


@pytest.mark.parametrize("standard", [CFR, V06, ISSUE_5, ISSUE_6])
def test_an_implant_is_not_taken_to_have_0_dbi_though_another_condition_is(standard):
    implant = {"name": "Implanted", "distance_mm": 0} | IMPLANT

    assert verdicts(mode(403, eirp_mw=0.025), implant, BODY, standard=standard) == [OPEN, PASS]
    assert verdicts(mode(403, eirp_mw=0.025, gain_dbi=-16), implant, standard=standard) == [PASS]
    assert verdicts(mode(403, eirp_mw=0.025, gain_dbi=-17), implant, standard=standard) == [OPEN]


def test_a_european_implant_that_is_judged_by_radiated_power_alone_must_be_answered_for():
    result = judge(device(EU, 0, mode(403, eirp_mw=0.025), condition=IMPLANT))

    assert result.assessments[0].rows[0].conducted_mw is None
    assert ("gain-missing", "warning") in {(finding.code, finding.severity) for finding in result.findings}
    assert row(EU, 0, mode(403, eirp_mw=0.025, gain_dbi=-30), condition=IMPLANT).verdict == OPEN


@pytest.mark.parametrize(("pair", "distance_mm", "verdict"), [("AB", 19, OPEN), ("AB", 20, PASS), ("AC", 1, PASS)])
def test_the_1_mw_sum_takes_the_least_spacing_within_its_group(pair, distance_mm, verdict):
    small, pairs = mode(13.56, conducted_mw=0.9), [{"radios": list(pair), "distance_mm": distance_mm}]
    keys = {"antenna_spacing_mm": 25, "pair_distances_mm": pairs, "simultaneous": [["A", "B"]]}

    assert group(CFR, 0, small, small, small, **keys).verdict == verdict


@pytest.mark.parametrize("band_mhz", [0.128, 403, 2450, 8000, 24_000])
@pytest.mark.parametrize("distance_mm", [5, 200])
def test_under_issue_6_every_table_is_unverified(band_mhz, distance_mm):
    one = mode(band_mhz, eirp_mw=0.5, measured_sar_w_kg=0.1, measured_e_v_m=1, measured_h_a_m=0.001)
    result = judge(device(ISSUE_6, distance_mm, one, mode(band_mhz, eirp_mw=0.1), condition={"body_region": "limb"}))

    assert {table.verified for table in result.tables} == {False}


@pytest.mark.parametrize(
    "data",
    [
        device(CFR, 5, mode(eirp_mw=0.5, measured_sar_w_kg=1.7), methods={CFR: ["sar-based"]}),
        device(CFR, 200, mode(eirp_mw=3000), condition={"ground_reflection": True}, methods={CFR: ["sar-based"]}),
        device(
            CFR, 200, *[mode(eirp_mw=1200)] * 2, condition={"ground_reflection": True}, methods={CFR: ["sar-based"]}
        ),
    ],
)
def test_naming_methods_hides_no_failure(data):
    assert judge(data).verdict == FAIL
    assert "omitted-evaluation-fails" in codes(data)


def test_advice_for_named_methods_stays_within_the_evaluations_left_out():
    keys = {"condition": {"ground_reflection": True}, "methods": {CFR: ["sar-based", "mpe-based"]}}
    found = row(CFR, 200, mode(conducted_mw=1000, gain_dbi=0), **keys)

    assert (found.power_margin_db, found.max_gain_dbi) == pytest.approx((2.93, 2.93), abs=0.001)


def test_a_measured_power_density_over_its_limit_fails_an_exempt_implant():
    assert row(CFR, 0, mode(60_000, conducted_mw=0.5, measured_pd_w_m2=11), condition=IMPLANT).verdict == FAIL


def test_an_exempt_mobile_rests_on_the_reference_levels_too():
    result = judge(device(ISSUE_6, 200, mode(eirp_mw=10)))

    assert result.assessments[0].rows[0].method == "eirp-exemption"
    assert "ised-6-levels-general" in result.unverified_tables
