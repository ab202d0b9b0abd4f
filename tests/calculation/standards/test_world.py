"""Both sides of each boundary of the European standards, dishes, radar and UWB."""

import math

import pytest

from rfexposure.calculation import DeclarationError, parse_declaration
from rfexposure.calculation.output import dish
from tests.calculation.devices import CFR, EU, UK, assess, by_method, codes, device, group, judge, mode, row

PASS, OPEN, FAIL = "pass", "evaluation-required", "fail"
LIMB, WORKERS = {"body_region": "limb"}, {"population": "occupational"}
DISH = {"frequency_mhz": 14_250, "conducted_mw": 1000, "aperture_diameter_mm": 1200, "aperture_efficiency_percent": 65}
SCAN = {"antenna_size_mm": 500, "beamwidth_deg": 4, "scan_angle_deg": 360, "scan_interlock": True}
FIELDS = {"measured_e_v_m": 1, "measured_h_a_m": 0.01}


def check(method, standard, distance_mm, one_mode, **keys):
    return by_method(row(standard, distance_mm, one_mode, **keys).checks).get(method)


@pytest.mark.parametrize("standard", [EU, UK])
@pytest.mark.parametrize(
    ("passing", "missing", "condition", "verdict"),
    [
        (mode(eirp_mw=20), mode(eirp_mw=20.01), None, OPEN),
        (mode(10, eirp_mw=1), mode([9.99, 11], eirp_mw=1), None, OPEN),
        (mode(9999, eirp_mw=40), mode(10_000, eirp_mw=40), LIMB, OPEN),
        (mode(5999, eirp_mw=200), mode(6000, eirp_mw=200), LIMB | WORKERS, OPEN),
        (mode(measured_sar_10g_w_kg=2), mode(measured_sar_10g_w_kg=2.01), None, FAIL),
        (mode(measured_sar_w_kg=20), mode(measured_sar_w_kg=20.1), LIMB | WORKERS, FAIL),
        (mode(10_000, measured_sar_w_kg=1), mode(10_001, measured_sar_w_kg=1), None, OPEN),
        (mode(6000, measured_sar_w_kg=1), mode(6001, measured_sar_w_kg=1), WORKERS, OPEN),
        (mode(6000, measured_pd_w_m2=10), mode(5999, measured_pd_w_m2=1), None, OPEN),
        (mode(6000, measured_pd_w_m2=50), mode(6000, measured_pd_w_m2=50.1), WORKERS, FAIL),
        (mode(9.9, **FIELDS), mode(10, **FIELDS), None, OPEN),
        (mode(1, measured_sar_w_kg=1, **FIELDS), mode(1, measured_sar_w_kg=1, measured_h_a_m=0.01), None, OPEN),
        (
            mode(0.05, measured_e_v_m=87, measured_h_a_m=5),
            mode(0.05, measured_e_v_m=87, measured_h_a_m=5.01),
            None,
            FAIL,
        ),
        *(
            (
                mode(mhz, eirp_mw=2000, pulse_width_us=us, pulse_repetition_hz=10),
                mode(other_mhz, eirp_mw=2000, pulse_width_us=10.1, pulse_repetition_hz=10),
                None,
                OPEN,
            )
            for mhz, us, other_mhz in ((2450, 10, 2450), (299, 10.1, 300), (10_001, 10.1, 10_000))
        ),
    ],
)
def test_a_portable_on_both_sides_of_a_boundary(standard, passing, missing, condition, verdict):
    assert row(standard, 5, passing, condition=condition).verdict == PASS
    assert row(standard, 5, missing, condition=condition).verdict == verdict


@pytest.mark.parametrize(
    ("condition", "band_mhz", "w_m2"),
    [
        (None, 400, 2),
        (None, 401, 2.005),
        (None, 1999, 9.995),
        (WORKERS, 399, 9.87),
        (WORKERS, [399, 400], 9.549),
        (WORKERS, 1999, 47.721),
        (WORKERS, 2000, 50),
    ],
)
def test_power_density_limits(condition, band_mhz, w_m2):
    found = check("power-density", EU, 200, mode(band_mhz, eirp_mw=1), condition=condition)

    assert found.limit == pytest.approx(w_m2, abs=0.001)


def test_a_sum_over_1_fails_only_when_it_holds_no_estimate_or_sar():
    assert group(EU, 5, mode(eirp_mw=10), mode(eirp_mw=10)).verdict == PASS
    assert group(EU, 5, mode(eirp_mw=10), mode(eirp_mw=10.1)).verdict == OPEN
    assert group(EU, 200, mode(eirp_mw=3000), mode(measured_sar_w_kg=1)).verdict == OPEN
    assert group(EU, 200, mode(eirp_mw=3000), mode(eirp_mw=3000)).verdict == FAIL


def test_europe_has_no_gain_caps_and_notes_currents_up_to_110_mhz():
    assert row(EU, 200, mode(1880, conducted_mw=200, gain_dbi=0)).gain_cap is None
    assert "currents-not-assessed" in codes(device(EU, 200, mode([110, 120], eirp_mw=1)))
    assert "currents-not-assessed" not in codes(device(EU, 200, mode(110.1, eirp_mw=1)))


@pytest.mark.parametrize(("standard", "percent", "factor"), [(EU, 0.1, 1), (EU, 0.05, 2), (CFR, 0.05, 1)])
def test_in_europe_the_duty_cycle_counts_as_at_least_a_thousandth(standard, percent, factor):
    steady, pulsed = (
        check("power-density", standard, 500, mode(eirp_mw=1e6, duty_cycle_percent=p)) for p in (100, percent)
    )

    assert pulsed.value == pytest.approx(steady.value * percent / 100 * factor)
    assert pulsed.peak_limited == (factor > 1)


@pytest.mark.parametrize(
    ("distance_mm", "angle_deg", "factor"), [(1000, 360, 0.079577), (8000, 360, 4 / 360), (1000, 20, 1)]
)
def test_a_scan_counts_by_the_wider_of_beam_and_antenna(distance_mm, angle_deg, factor):
    found = check("power-density", CFR, distance_mm, mode(9400, eirp_mw=1e5, **SCAN | {"scan_angle_deg": angle_deg}))

    assert found.scan_factor == pytest.approx(factor, rel=1e-4)
    assert found.value == pytest.approx(factor * 1e5 / (4 * math.pi * (distance_mm / 10) ** 2), rel=1e-4)


def test_a_scan_helps_no_exemption():
    assert check("mpe-based", CFR, 1000, mode(9400, eirp_mw=1e5, **SCAN)) == check(
        "mpe-based", CFR, 1000, mode(9400, eirp_mw=1e5)
    )


@pytest.mark.parametrize(("diameter_mm", "method"), [(63.2, "aperture"), (63.1, "power-density")])
def test_a_dish_of_three_wavelengths_takes_the_place_of_the_point_source(diameter_mm, method):
    for methods in ({}, {CFR: ["power-density"]}, {CFR: ["aperture"]}):
        found = row(CFR, 500, mode(**DISH | {"aperture_diameter_mm": diameter_mm}), methods=methods)
        assert by_method(found.checks).keys() & {"aperture", "power-density"} == {method}


@pytest.mark.parametrize(
    ("distance_mm", "region", "mw_cm2"),
    [
        (17_111, "near-field", 0.22989),
        (17_113, "transition", 0.22988),
        (41_068, "transition", 0.098478),
        (41_069, "far-field", 0.098475),
    ],
)
def test_the_regions_of_a_dish(distance_mm, region, mw_cm2):
    found = check("aperture", CFR, distance_mm, mode(**DISH))

    assert (found.region, found.value) == (region, pytest.approx(mw_cm2, rel=1e-4))


def test_ground_reflection_and_a_scan_multiply_only_the_value_of_a_dish():
    scan = {key: value for key, value in SCAN.items() if key != "antenna_size_mm"}
    plain, both = (
        check("aperture", CFR, 9000, mode(**DISH | keys)) for keys in ({}, scan | {"ground_reflection": True})
    )

    assert both.value == pytest.approx(plain.value * 2.56 * math.degrees(1200 / 9000) / 360)
    assert dish.regions(both) == dish.regions(plain)
    assert len(dish.regions(plain)) == 7


def test_a_dishs_far_field_is_no_distance_to_keep_and_other_devices_hear_nothing_of_dishes():
    assert assess(device(CFR, 500, mode(**DISH))).separation_mm == 500
    assert "aperture" not in judge(device(CFR, 500, mode(eirp_mw=1))).to_json()


@pytest.mark.parametrize(
    ("code", "raising", "quiet"),
    [
        ("aperture-access", {"conducted_mw": 2830}, {"conducted_mw": 2820}),
        ("aperture-access", {"feed_diameter_mm": 713}, {"feed_diameter_mm": 714}),
        ("aperture-mismatch", {"gain_dbi": 44.2}, {"gain_dbi": 44.19}),
        (
            "aperture-mismatch",
            {"gain_dbi": 45.07, "aperture_efficiency_percent": None},
            {"gain_dbi": 45.06, "aperture_efficiency_percent": None},
        ),
        ("scan-not-credited", SCAN | {"scan_interlock": False}, SCAN),
    ],
)
def test_both_sides_of_a_finding(code, raising, quiet):
    assert code in codes(device(CFR, 500, mode(**DISH | raising)))
    assert code not in codes(device(CFR, 500, mode(**DISH | quiet)))


@pytest.mark.parametrize(
    ("keys", "faulty_key"),
    [
        ({"eirp_mw": 1, "aperture_diameter_mm": 600}, "gain_dbi"),
        ({"measured_sar_w_kg": 1, "aperture_diameter_mm": 600, "gain_dbi": 30}, "conducted_dbm"),
        ({"eirp_mw": 1, "aperture_efficiency_percent": 60}, "aperture_diameter_mm"),
        ({"eirp_mw": 1, "feed_diameter_mm": 60}, "aperture_diameter_mm"),
        (DISH | {"feed_diameter_mm": 1200}, "feed_diameter_mm"),
        ({"eirp_mw": 1, "pulse_width_us": 1}, "pulse_repetition_hz"),
        ({"eirp_mw": 1, "pulse_width_us": 1001, "pulse_repetition_hz": 1000}, "pulse_repetition_hz"),
        ({"eirp_mw": 1, "pulse_width_us": 1, "pulse_repetition_hz": 1, "duty_cycle_percent": 5}, "duty_cycle_percent"),
        ({"eirp_mw": 1, "beamwidth_deg": 4, "antenna_size_mm": 9}, "scan_angle_deg"),
        ({"eirp_mw": 1, "beamwidth_deg": 4, "scan_angle_deg": 90}, "antenna_size_mm"),
        ({"eirp_mw": 1, "scan_interlock": True}, "scan_interlock"),
        ({"eirp_mw": 1, "bandwidth_mhz": 500}, "eirp_dbm_mhz"),
        ({"eirp_mw": 1, "eirp_dbm_mhz": -41.3, "bandwidth_mhz": 500}, "eirp_dbm_mhz"),
        ({"eirp_dbm_mhz": -41.3}, "bandwidth_mhz"),
        ({"eirp_dbm_mhz": -41.3, "bandwidth_mhz": 4900}, "bandwidth_mhz"),
        ({"frequency_mhz": [6000, 6500], "eirp_dbm_mhz": -41.3, "bandwidth_mhz": 501}, "bandwidth_mhz"),
    ],
)
def test_keys_that_do_not_go_together_are_refused(keys, faulty_key):
    with pytest.raises(DeclarationError) as refusal:
        parse_declaration(device(CFR, 200, mode(**keys)))

    assert [problem.path for problem in refusal.value.problems] == [f"radios[0].modes[0].{faulty_key}"]
