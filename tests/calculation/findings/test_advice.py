import pytest

from tests.calculation.devices import CFR, ISSUE_6, V06, group, mode, row

COIL = {"eirp_mw": 0.001, "coil_turns": 10, "coil_current_a": 2, "coil_size_mm": 40}


def test_a_band_across_a_range_is_told_where_to_split_unless_that_cannot_help():
    assert "Split the band at 6000 MHz" in row(CFR, 5, mode([5925, 7125], conducted_mw=2, gain_dbi=0)).advice
    failing = row(CFR, 200, mode([5925, 7125], eirp_mw=6000))
    assert failing.verdict == "fail"
    assert "Split" not in failing.advice


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        (mode(28_000, measured_sar_w_kg=0.1), "Measured SAR is declared but was not used. It needs the whole band"),
        (mode(13.56, measured_h_a_m=0.1), "not used. From 1 MHz up it is for mobile and fixed use only."),
    ],
)
def test_a_measurement_that_does_not_count_is_explained(keys, reason):
    assert reason in row(CFR, 5, keys).advice


def test_a_method_that_was_left_out_and_would_pass_is_named():
    methods = {CFR: ["one-milliwatt"]}
    assert "every method is allowed: SAR-based" in row(CFR, 5, mode(eirp_mw=2), methods=methods).advice
    assert "every method" not in row(CFR, 5, mode(eirp_mw=20), methods=methods).advice


def test_a_coil_that_misses_its_exemption_is_not_asked_for_again():
    assert "declare the coil" in row(ISSUE_6, 5, mode(0.125, eirp_mw=0.001)).measurement_needed
    assert "coil" not in row(ISSUE_6, 5, mode(0.125, **COIL)).measurement_needed


@pytest.mark.parametrize(
    ("standard", "radio", "declared", "remedy"),
    [
        (CFR, mode(13.56, eirp_mw=0.9), {"antenna_spacing_mm": 10}, "declare their spacing"),
        (
            V06,
            mode(measured_sar_w_kg=1),
            {"pair_distances_mm": [{"radios": ["A", "B"], "distance_mm": 10}]},
            "Declare the distance between A and B",
        ),
    ],
)
def test_a_group_is_told_which_distance_to_declare(standard, radio, declared, remedy):
    assert remedy in group(standard, 5, radio, radio).advice
    still_missing = group(standard, 5, radio, radio, **declared)
    assert still_missing.verdict == "evaluation-required"
    assert remedy not in still_missing.advice


def test_a_group_is_told_which_gain_keeps_it_from_a_sum():
    assert "antenna gain of B, Mode" in group(CFR, 5, mode(eirp_mw=1.5), mode(conducted_mw=0.5)).advice


def test_radios_to_measure_first_are_listed():
    radio = mode(eirp_mw=100)
    assert "for A, B and C alone" in group(CFR, 5, radio, radio, radio).measurement_needed
