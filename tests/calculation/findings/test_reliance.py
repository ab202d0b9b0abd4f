import pytest

from tests.calculation.devices import CFR, ISSUE_6, V06, codes, device, judge, mode, row

REPORT = {"references": [{"number": "R-1"}]}
CHARGER = {"frequency_mhz": 0.128, "measured_h_a_m": 0.1}
COIL = {"eirp_mw": 0.001, "coil_turns": 1, "coil_current_a": 1, "coil_size_mm": 40}


def one(standard=CFR, distance_mm=200, condition=None, top=None, **keys):
    return device(standard, distance_mm, mode(**keys), condition=condition, **(top or {}))


def dish_of(**keys):
    return one(conducted_mw=1, aperture_diameter_mm=1000, **keys)


def exempt_pair(sar_w_kg):
    return device(ISSUE_6, 5, *[mode(conducted_mw=1, gain_dbi=0, measured_sar_w_kg=sar_w_kg)] * 2)


def workers(band_mhz):
    return one(condition={"population": "occupational"}, frequency_mhz=band_mhz, eirp_mw=1)


@pytest.mark.parametrize(
    ("code", "raising", "quiet"),
    [
        ("assumed-gain-decides", one(distance_mm=5, eirp_mw=0.28), one(distance_mm=5, eirp_mw=0.27)),
        ("assumed-gain-decides", one(distance_mm=5, eirp_mw=2), one(distance_mm=5, eirp_mw=2, gain_dbi=0)),
        ("assumed-gain-decides", one(distance_mm=5, eirp_mw=2), one(eirp_mw=2000)),
        ("duty-unjustified", one(eirp_mw=5100, duty_cycle_percent=50), one(eirp_mw=5000, duty_cycle_percent=50)),
        (
            "duty-unjustified",
            one(eirp_mw=6000, duty_cycle_percent=50, duty_basis=" "),
            one(eirp_mw=6000, duty_cycle_percent=50, duty_basis="TDMA, 4 slots of 8"),
        ),
        (
            "duty-unjustified",
            one(eirp_mw=6000, duty_cycle_percent=10),
            one(eirp_mw=6000, pulse_width_us=100, pulse_repetition_hz=1000),
        ),
        ("duty-unjustified", one(eirp_mw=6000, duty_cycle_percent=80), one(eirp_mw=6000, duty_cycle_percent=90)),
        ("measurement-unsourced", one(measured_sar_w_kg=1), one(top=REPORT, measured_sar_w_kg=1)),
        ("measurement-unsourced", one(measured_sar_w_kg=1), one(measured_sar_w_kg=2)),
        (
            "duty-unjustified",
            one(eirp_mw=6000, duty_cycle_percent=50, duty_basis="N/A \u200b"),
            one(eirp_mw=6000, duty_cycle_percent=50, duty_basis="时分复用"),
        ),
        ("measurement-unsourced", one(top={"references": [{"number": "-"}]}, measured_sar_w_kg=1), one(eirp_mw=1)),
        ("implied-gain-decides", one(conducted_dbm=48, eirp_dbm=0), one(conducted_dbm=46, eirp_dbm=0)),
        ("aperture-implausible", dish_of(gain_dbi=22.1), dish_of(gain_dbi=22.2)),
        ("aperture-implausible", dish_of(aperture_efficiency_percent=24), dish_of(aperture_efficiency_percent=25)),
        ("measured-sum-over-limit", exempt_pair(0.81), exempt_pair(0.8)),
        (
            "measurement-not-applicable",
            one(frequency_mhz=[5925, 7125], eirp_mw=1, measured_pd_w_m2=50),
            one(frequency_mhz=[6000, 7125], eirp_mw=1, measured_pd_w_m2=5),
        ),
        ("source-unknown", one(top=REPORT, eirp_mw=1, source="R-2"), one(top=REPORT, eirp_mw=1, source="R-1")),
        ("mixed-procedures", one(V06, 0, frequency_mhz=7000, conducted_mw=1), one(V06, 0, conducted_mw=1)),
        (
            "mixed-procedures",
            device(V06, 0, mode(7000, conducted_mw=0.3), mode(conducted_mw=0.3)),
            device(V06, 0, mode(conducted_mw=0.3), mode(conducted_mw=0.3)),
        ),
        (
            "category-distance",
            one(condition={"category": "portable"}, eirp_mw=1),
            one(condition={"category": "portable", "radio_distances_mm": {"A": 199}}, eirp_mw=1),
        ),
        (
            "charger-inquiry",
            one(frequency_mhz=0.128, measured_h_a_m=0.815),
            one(frequency_mhz=0.128, measured_h_a_m=0.81),
        ),
        ("charger-inquiry", one(conducted_mw=15_001, **CHARGER), one(conducted_mw=15_000, **CHARGER)),
        ("charger-inquiry", one(frequency_mhz=1, **COIL), one(frequency_mhz=0.99, **COIL)),
        ("charger-inquiry", one(frequency_mhz=10, **COIL), one(frequency_mhz=10.1, **COIL)),
        ("occupational-unlicensed", workers(1930), workers(1931)),
        ("occupational-unlicensed", workers(5350), workers([5351, 5469])),
    ],
)
def test_both_sides_of_a_finding(code, raising, quiet):
    assert code in codes(raising)
    assert code not in codes(quiet)


def test_a_duty_cycle_on_which_only_the_group_rests_is_named_and_a_harmless_one_is_not():
    data = device(CFR, 200, mode(eirp_mw=4000, duty_cycle_percent=50), mode(eirp_mw=2000))
    data["radios"][0]["modes"].append(mode(eirp_mw=10, duty_cycle_percent=50) | {"name": "Beacon"})

    assert [finding.subject for finding in judge(data).findings if finding.code == "duty-unjustified"] == ["A, Mode"]


def test_nerve_stimulation_that_is_settled_by_fields_needs_their_report():
    keys = {"frequency_mhz": 0.128, "eirp_mw": 0.001, "measured_e_v_m": 1, "measured_h_a_m": 0.1}

    assert "measurement-unsourced" in codes(one(ISSUE_6, 5, top={"methods": {ISSUE_6: ["sar-exemption"]}}, **keys))


def test_a_strong_portable_is_told_what_to_measure_and_where_it_passes_and_not_to_turn_down():
    found = row(CFR, 150, mode(155, conducted_mw=60_000, gain_dbi=0, duty_cycle_percent=50))

    assert found.advice == "Measure 1 g SAR at 150 mm. It passes at 1093 mm or more."
    assert (found.check, found.ratio) == (None, None)
