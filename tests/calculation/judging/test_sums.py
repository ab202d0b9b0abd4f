import pytest

from tests.calculation.devices import CFR, ISSUE_5, ISSUE_6, V06, assess, by_method, device, group, mode


def pairs(distance_mm):
    return [{"radios": ["B", "A"], "distance_mm": distance_mm}]


@pytest.mark.parametrize(
    ("standard", "each_mw", "spacing_mm", "passes"),
    [
        (CFR, 0.499, None, True),
        (CFR, 0.5, None, False),
        (CFR, 1, 20, True),
        (CFR, 1, 19.9, False),
        (CFR, 1.001, 20, False),
        (V06, 0.499, None, True),
        (V06, 0.9, 20, False),
    ],
)
def test_one_milliwatt_sum(standard, each_mw, spacing_mm, passes):
    tag = mode(8000, conducted_mw=each_mw)
    assert (group(standard, 0, tag, tag, antenna_spacing_mm=spacing_mm).verdict == "pass") == passes


def test_a_threshold_sum_under_v06_must_be_asked_for():
    radio = mode(1000, conducted_mw=6)
    assert "threshold-ratio-sum" not in by_method(group(V06, 5, radio, radio).sums)
    (total,) = group(V06, 5, radio, radio, methods={V06: ["threshold-ratio-sum"]}).sums
    assert (total.method, total.value) == ("threshold-ratio-sum", pytest.approx(0.8))


def test_the_cfr_threshold_sum_uses_general_limits_for_workers():
    radio = mode(measured_sar_w_kg=2)
    found = group(CFR, 5, radio, radio, condition={"population": "occupational"})
    assert [(total.method, total.value) for total in found.sums] == [
        ("threshold-ratio-sum", 2.5),
        ("exposure-ratio-sum", 0.5),
    ]
    assert found.verdict == "pass"


@pytest.mark.parametrize(
    ("standard", "distance_mm", "radio", "condition", "term"),
    [
        (V06, 5, mode(1000, conducted_mw=7.5), None, 1.5 / 7.5 / 1.6),
        (V06, 5, mode(1000, conducted_mw=7.5), {"body_region": "limb"}, 1.5 / 18.75 / 4),
        (V06, 51, mode(1000, conducted_mw=1), {"population": "occupational"}, 0.25),
        (V06, 5, mode(13.56, conducted_mw=1), {"body_region": "limb"}, 0.25),
        (V06, 5, mode([90, 1000], conducted_mw=15.4), None, 3.08 / 7.5 / 1.6),
        (V06, 5, mode([90, 1000], conducted_mw=7.5), None, 0.25),
        (ISSUE_5, 5, mode(2450, eirp_mw=2), None, 0.125),
        (ISSUE_5, 5, mode(8000, eirp_mw=0.5), None, 0.05),
        (ISSUE_6, 5, mode(8000, eirp_mw=1.5), None, 0.125),
        (ISSUE_5, 5, mode(2450, eirp_mw=4.1), None, None),
        (CFR, 5, mode(2450, eirp_mw=0.1), None, None),
    ],
)
def test_estimates_are_for_exempt_modes(standard, distance_mm, radio, condition, term):
    total = by_method(group(standard, distance_mm, radio, radio, condition=condition).sums).get("exposure-ratio-sum")
    assert (total and total.terms[0].value) == pytest.approx(term)


def test_portable_and_mobile_radios_add():
    near, far = mode(measured_sar_w_kg=1.2), mode(eirp_mw=2513.27)
    found = group(V06, 5, near, far, condition={"radio_distances_mm": {"B": 200}})
    assert (found.verdict, found.ratio) == ("evaluation-required", pytest.approx(1.25, rel=1e-5))


def test_power_densities_over_the_limit_fail_even_where_the_thresholds_hold():
    radio = mode(eirp_mw=1200)
    found = group(ISSUE_6, 200, radio, radio, condition={"ground_reflection": True}, methods={})
    assert found.verdict == "fail"
    radio = mode(eirp_mw=800)
    found = group(ISSUE_6, 200, radio, radio, condition={"ground_reflection": True})
    assert by_method(found.sums)["threshold-ratio-sum"].passes
    assert (found.verdict, found.method, found.min_distance_mm) == ("fail", "exposure-ratio-sum", 246)


@pytest.mark.parametrize(
    ("sar", "apart_mm", "condition", "verdict"),
    [
        (1, 62.9, None, "pass"),
        (1, 62.8, None, "evaluation-required"),
        (3, 140, {"body_region": "limb"}, "pass"),
        (3, 139.9, {"body_region": "limb"}, "evaluation-required"),
        (1.7, 1000, None, "fail"),
    ],
)
def test_splsr_is_rounded_to_two_decimals(sar, apart_mm, condition, verdict):
    radio = mode(measured_sar_w_kg=sar)
    assert group(V06, 5, radio, radio, condition=condition, pair_distances_mm=pairs(apart_mm)).verdict == verdict


def test_splsr_needs_the_distance_of_every_pair():
    radio = mode(measured_sar_w_kg=1)
    found = group(V06, 5, radio, radio, radio, pair_distances_mm=pairs(200))
    assert found.verdict == "evaluation-required"
    assert "between A and C" in by_method(found.not_applicable)["splsr"].reason


@pytest.mark.parametrize(("eirp_mw", "verdict"), [(2500, "pass"), (2530, "evaluation-required")])
def test_splsr_still_adds_the_power_densities(eirp_mw, verdict):
    near, far = mode(measured_sar_w_kg=1), mode(eirp_mw=eirp_mw)
    condition = {"radio_distances_mm": {"C": 200, "D": 200}}
    assert group(V06, 5, near, near, far, far, condition=condition, pair_distances_mm=pairs(100)).verdict == verdict


@pytest.mark.parametrize("methods", [[], ["exposure-ratio-sum"]])
@pytest.mark.parametrize(("current_a", "verdict"), [(0.57, "pass"), (0.58, "evaluation-required")])
def test_nerve_stimulation_ratios_must_add_to_1_as_well(methods, current_a, verdict):
    coil = mode(0.125, eirp_mw=0.001, coil_turns=10, coil_current_a=current_a, coil_size_mm=40)
    found = group(ISSUE_6, 5, coil, coil, mode(eirp_mw=0.1), methods={ISSUE_6: methods})
    assert by_method(found.sums)["ns-ratio-sum"].value == pytest.approx(20 * current_a / 11.495, rel=1e-4)
    assert found.verdict == verdict


def test_a_group_does_not_pass_while_a_mode_does_not():
    found = group(ISSUE_6, 5, mode(0.125, eirp_mw=0.001), mode(eirp_mw=0.1))
    assert by_method(found.sums)["threshold-ratio-sum"].passes
    assert (found.verdict, found.method) == ("evaluation-required", None)


def test_a_condition_replaces_the_groups():
    radio = mode(eirp_mw=2)
    assert assess(device(CFR, 5, radio, radio)).verdict == "evaluation-required"
    assert assess(device(CFR, 5, radio, radio, condition={"simultaneous": []})).verdict == "pass"
