import copy

import pytest

from tests.calculation.devices import CFR, FIRST_WORLD_SEED, assess, device, judge, mode, modes_of, random_device, row

SEEDS = [*range(200), *range(FIRST_WORLD_SEED, FIRST_WORLD_SEED + 50)]


def quieter(seed):
    """A device whose group has a fair chance to pass."""
    data = random_device(seed, radios=2 + seed % 2, modes=2, measured=seed % 7 == 0)
    for one in modes_of(data):
        one["conducted_dbm"] -= 9
        one.pop("eirp_dbm", None)
    if seed % 5 == 0 and data["standards"] == [CFR]:
        data["methods"] = {CFR: ["sar-based", "mpe-based", "threshold-ratio-sum"]}
    return data


def with_gains(data, gains_dbi):
    data = copy.deepcopy(data)
    for n, gain_dbi in gains_dbi.items():
        if gain_dbi is not None:
            modes_of(data)[n]["gain_dbi"] = min(gain_dbi, 90)
    return data


def test_the_gain_in_groups_is_the_edge_of_passing():
    lowered = 0
    for seed in SEEDS:
        data = quieter(seed)
        first = assess(data)
        for n, found in enumerate(first.rows if first.verdict == "pass" else ()):
            gain_dbi = found.max_gain_in_groups_dbi
            if gain_dbi is not None:
                assert assess(with_gains(data, {n: gain_dbi})).verdict == "pass", (seed, n)
                assert found.max_gain_dbi is None or gain_dbi <= found.max_gain_dbi
            if gain_dbi != found.max_gain_dbi:
                assert assess(with_gains(data, {n: gain_dbi + 0.011})).verdict != "pass", (seed, n)
                lowered += 1
    assert lowered > 75


def test_a_modules_gains_hold_all_at_once_in_every_condition_and_are_no_less_than_declared():
    raised = 0
    for seed in SEEDS:
        data = quieter(seed)
        data["eut"]["product_type"] = "module"
        data["conditions"].append(data["conditions"][0] | {"name": "Farther", "distance_mm": 300})
        result = judge(data)
        gains_dbi = dict(enumerate(result.standards[0].host_gains_dbi))
        assert bool(gains_dbi) == (result.verdict == "pass")
        if gains_dbi:
            assert judge(with_gains(data, gains_dbi)).verdict == "pass", seed
            for found, gain_dbi in zip(result.assessments[0].rows, gains_dbi.values(), strict=True):
                if None not in (gain_dbi, found.gain_dbi) and not found.gain_cap:
                    assert gain_dbi > found.gain_dbi - 0.011, seed
                    raised += gain_dbi > found.gain_dbi + 1
    assert raised > 75


def test_without_a_group_the_two_gains_are_equal():
    found = row(CFR, 200, mode([1850, 1910], conducted_dbm=24, gain_dbi=2))

    assert found.max_gain_in_groups_dbi == found.max_gain_dbi == 9.01


def test_where_the_group_misses_each_band_is_told_the_gain_that_mends_it():
    data = device(CFR, 200, mode(2450, conducted_mw=1000, gain_dbi=6), mode(2450, conducted_mw=1000, gain_dbi=3))
    data["radios"][0]["modes"].append(mode(5500, conducted_mw=1000, gain_dbi=6) | {"name": "Other"})
    first = assess(data)

    assert first.verdict == "fail"
    assert [one.max_gain_in_groups_dbi for one in first.rows] == [4.81, 4.81, 0.19]
    assert assess(with_gains(data, {0: 4.81, 1: 4.81})).verdict == "pass"


def test_no_gain_helps_a_group_whose_other_radio_fails():
    rows = assess(device(CFR, 200, mode(conducted_mw=10, gain_dbi=0), mode(eirp_mw=6000))).rows

    assert (rows[0].max_gain_dbi, rows[0].max_gain_in_groups_dbi) == (pytest.approx(27.01, abs=0.01), None)


@pytest.mark.parametrize(
    ("band_mhz", "gain_dbi"),
    [([1915, 1920], 4.77), ([2000, 2020], -13.02), ([2005, 2020], 13.01), ([2350, 2360], 3.97), ([1850, 1915], 13.01)],
)
def test_the_rule_parts_cap_the_gain(band_mhz, gain_dbi):
    assert row(CFR, 2000, mode(band_mhz, conducted_dbm=20, gain_dbi=0)).max_gain_dbi == gain_dbi


def test_the_mpe_distance_is_where_the_groups_power_densities_add_to_the_limit():
    together = assess(device(CFR, 200, mode(eirp_mw=900), mode(eirp_mw=1600)))

    assert together.mpe_distance_mm == pytest.approx(141.047, abs=0.001)
    assert assess(device(CFR, 5, mode(eirp_mw=1))).mpe_distance_mm is None


def test_where_one_standard_caps_a_gain_every_standard_gives_its_gains():
    data = device(CFR, 200, mode([699, 716], conducted_dbm=24, gain_dbi=0)) | {"standards": [CFR, "ised-rss102-6"]}

    assert [standard.host_gains_dbi for standard in judge(data).standards] == [(9.69,), (6.63,)]
