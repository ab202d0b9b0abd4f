"""What must hold for any device, tried on seeded random ones."""

import copy
import math
import random
import re

import pytest

from rfexposure.calculation import Result
from rfexposure.calculation.output import display, notation
from rfexposure.calculation.output.text import result_tables
from tests.calculation.devices import FIRST_WORLD_SEED, assess, by_method, codes, judge, modes_of, random_device

RANK = {"pass": 0, "evaluation-required": 1, "fail": 2}


def seeds(count):
    return [*range(count), *range(FIRST_WORLD_SEED, FIRST_WORLD_SEED + count // 2)]


SEEDS = seeds(240)


def changed(data, change):
    data = copy.deepcopy(data)
    for mode in modes_of(data):
        change(mode)
    return data


def more_power(mode):
    mode["tolerance_db"] = mode.get("tolerance_db", 0) + 1.7


def more_gain(mode):
    if "gain_dbi" in mode:
        mode["gain_dbi"] += 2.3


def more_duty(mode):
    if "pulse_repetition_hz" in mode:
        mode["pulse_repetition_hz"] *= 3
    else:
        mode["duty_cycle_percent"] = 100


@pytest.mark.parametrize("change", [more_power, more_gain, more_duty])
def test_more_exposure_never_turns_a_miss_into_a_pass(change):
    worsened = 0
    for seed in SEEDS:
        data = random_device(seed, measured=seed % 5 == 0)
        before, after = assess(data), assess(changed(data, change))
        for old, new in zip(before.rows + before.simultaneous, after.rows + after.simultaneous, strict=True):
            assert old.verdict == "pass" or new.verdict != "pass", seed
            worsened += RANK[new.verdict] > RANK[old.verdict]
    assert worsened


def test_adding_a_radio_never_lowers_a_sum():
    compared = 0
    for seed in SEEDS:
        data = random_device(seed, radios=3, modes=1, measured=seed % 5 == 0) | {
            "simultaneous": [["A", "B"], list("ABC")]
        }
        pair, three = assess(data).simultaneous
        assert pair.verdict == "pass" or three.verdict != "pass", seed
        for method in by_method(pair.sums).keys() & by_method(three.sums).keys():
            assert by_method(three.sums)[method].value >= by_method(pair.sums)[method].value, seed
            compared += 1
    assert compared > 100


def test_units_and_order_do_not_matter():
    def in_other_units(mode):
        mode["conducted_mw"] = 10 ** (mode.pop("conducted_dbm") / 10)
        if "eirp_dbm" in mode:
            mode["erp_dbm"] = mode.pop("eirp_dbm") - 2.15

    for seed in SEEDS:
        data = random_device(seed, measured=seed % 5 == 0)
        other = changed(data, in_other_units)
        for listed in (other["radios"], *(radio["modes"] for radio in other["radios"]), *other["simultaneous"]):
            listed.reverse()
        first, second = assess(data), assess(other)
        assert (first.verdict, first.min_distance_mm) == (second.verdict, second.min_distance_mm), seed
        for one, two in zip(first.rows + first.simultaneous, second.rows[::-1] + second.simultaneous, strict=True):
            assert (one.verdict, one.method, one.ratio) == (two.verdict, two.method, pytest.approx(two.ratio)), seed


def test_a_band_is_judged_at_its_worst_channel():
    for seed in SEEDS:
        data = random_device(seed, radios=1, modes=1, measured=seed % 3 == 0)
        (mode,) = modes_of(data)
        if "aperture_diameter_mm" in mode:
            continue  # A dish's band takes its efficiency from one end and its wavelength from the other.
        low, high = mode["frequency_mhz"]
        whole, warned = assess(data).rows[0], "measurement-not-applicable" in codes(data)
        reported = [f * scale for check in whole.checks for f in [check.frequency_mhz] for scale in (1, 1 - 1e-9)]
        channels = {min(max(f, low), high) for f in [low + (high - low) * n / 24 for n in range(25)] + reported}
        data["radios"][0]["modes"] = [mode | {"name": repr(f), "frequency_mhz": f} for f in channels]
        rows = assess(data).rows
        assert whole.verdict != "pass" or warned or all(row.verdict == "pass" for row in rows), seed
        for check in whole.checks:
            ratios = [c.ratio for row in rows for c in row.checks if c.method == check.method]
            assert max(ratios) == pytest.approx(check.ratio, rel=1e-6), (seed, check.method)


def test_minimum_distances_agree_with_the_verdicts_around_them_and_at_every_jump():
    solved = 0
    for seed in seeds(120):
        data = random_device(seed, modes=2)
        if seed % 3 == 0 and data["standards"] == ["fcc-1.1307"]:
            data["methods"] = {"fcc-1.1307": ["sar-based", "mpe-based"]}
        first = assess(data)
        claims = [part.min_distance_mm for part in (first, *first.rows, *first.simultaneous)]
        near = {claim + step for claim in claims if claim for step in (-1, 0, 1)}
        distances = sorted(near | {0, 5, 10, 30, 50, 51, 100, 199, 200, 400, 401, 3000, 10**8})
        outcomes = {}
        for start in range(0, len(distances), 20):
            batch = distances[start : start + 20]
            conditions = [data["conditions"][0] | {"name": str(mm), "distance_mm": mm} for mm in batch]
            for mm, tried in zip(batch, judge(data | {"conditions": conditions}).assessments, strict=True):
                outcomes[mm] = [part.verdict == "pass" for part in (tried, *tried.rows, *tried.simultaneous)]
        for n, claim in enumerate(claims):
            last_miss = max((mm for mm in distances if not outcomes[mm][n]), default=-1)
            assert claim == (None if last_miss == 10**8 else last_miss + 1), (seed, n)
            solved += bool(claim)
    assert solved > 200


def passes_with(data, **keys):
    return assess(changed(data, lambda mode: mode.update(keys))).verdict == "pass"


def test_power_margin_is_the_edge_of_passing():
    solved = 0
    for seed in SEEDS:
        data = random_device(seed, radios=1, modes=1)
        powers = {key: value for key, value in modes_of(data)[0].items() if key in ("conducted_dbm", "eirp_dbm")}
        margin = assess(data).rows[0].power_margin_db
        if margin is None and "pulse_width_us" in modes_of(data)[0]:
            continue  # Pulses that are too strong close the low-power exclusion, so that it gives no margin.
        for step, expected in ((-80, False),) if margin is None else ((margin, True), (margin + 0.001, False)):
            assert passes_with(data, **{key: dbm + step for key, dbm in powers.items()}) == expected, seed
        solved += margin is not None
    assert solved > 150


def test_highest_gain_is_the_edge_of_passing():
    solved = 0
    for seed in SEEDS:
        data = random_device(seed, radios=1, modes=1)
        row = assess(data).rows[0]
        if "aperture_diameter_mm" in modes_of(data)[0]:
            assert row.max_gain_dbi is None
        elif row.exposure_gain_dbi is None:
            assert passes_with(data, gain_dbi=-100) == passes_with(data, gain_dbi=90), seed
        else:
            assert passes_with(data, gain_dbi=row.exposure_gain_dbi), seed
            assert not passes_with(data, gain_dbi=row.exposure_gain_dbi + 0.001), seed
            assert row.max_gain_dbi <= row.exposure_gain_dbi + 1e-9
            solved += 1
    assert solved > 80


def test_a_sum_takes_the_worst_choice_of_modes():
    for seed in seeds(100):
        data = random_device(seed, radios=2, modes=3)
        for mode in modes_of(data):
            mode["frequency_mhz"] = random.Random(f"{seed}{mode['conducted_dbm']}").choice(([2402, 2480], 915))
        apart = [{"name": r["name"] + m["name"], "modes": [m]} for r in data["radios"] for m in r["modes"]]
        pairs = [[a["name"], b["name"]] for a in apart[:3] for b in apart[3:]]
        choices = assess(data | {"radios": apart, "simultaneous": pairs}).simultaneous
        for total in assess(data).simultaneous[0].sums:
            assert total.value == pytest.approx(max(by_method(c.sums)[total.method].value for c in choices)), seed


def test_the_curve_is_at_most_1_exactly_where_the_verdict_is_pass():
    for seed in seeds(60):
        data = random_device(seed, modes=2)
        curve = judge(data, curves=True).assessments[0].curve
        assert 15 <= len(curve) <= 48
        ratios = {point.distance_mm: point.ratio for point in curve if point.distance_mm != 400}
        chosen = random.Random(seed).sample(sorted(ratios), 8)
        conditions = [data["conditions"][0] | {"name": str(mm), "distance_mm": mm} for mm in chosen]
        for mm, tried in zip(chosen, judge(data | {"conditions": conditions}).assessments, strict=True):
            assert (ratios[mm] is not None and ratios[mm] <= 1) == (tried.verdict == "pass"), (seed, mm)


def calculate(numbers):
    """What a reviewer's calculator makes of a worked step."""

    def source(nodes):
        return "".join(map(node_source, nodes))

    def node_source(node):
        match node:
            case notation.Fraction(top, bottom):
                return f"(({source(top)})/({source(bottom)}))"
            case notation.Root(content):
                return f"sqrt({source(content)})"
            case notation.Superscript(content):
                return f"**({source(content)})"
        return node

    text = source(notation.parse(numbers)).replace("×", "*").replace("−", "-").replace("4π", "4*pi").replace("π", "pi")
    return eval(re.sub(r"10 log", "10*log", text), {"sqrt": math.sqrt, "log": math.log10, "pi": math.pi})


def test_every_worked_step_can_be_reproduced_with_a_calculator():
    worked = 0
    for seed in SEEDS:
        data = random_device(seed, measured=seed % 2 == 0)
        modes_of(data)[0]["antenna_size_mm"] = 120
        result = judge(data)
        (assessment,) = result.assessments
        steps = [step for power in result.modes for step in power.steps]
        steps += [step for row in assessment.rows for check in row.checks for step in check.steps]
        terms = [term for group in assessment.simultaneous for total in group.sums for term in total.terms]
        for item in steps + terms:
            if item.numbers:
                rounded = "as the rule orders" in getattr(item, "label", "")
                assert calculate(item.numbers) == pytest.approx(item.value, rel=1e-3, abs=0.051 * rounded), (seed, item)
                worked += 1
        assert not re.search(r"[\\{}]", " ".join(map(display.step, steps)))
    assert worked > 5000


def test_a_result_is_complete_and_survives_json():
    for seed in SEEDS:
        result = judge(random_device(seed, measured=seed % 2 == 0), curves=seed % 8 == 1)
        stored = Result.from_json(result.to_json())
        assert stored == result
        assert stored.to_json() == result.to_json()
        assert result_tables(stored).endswith(display.verdict(result.verdict))
        tables, policies = {table.id: table for table in result.tables}, {policy.id for policy in result.policies}
        (assessment,) = result.assessments
        for part in assessment.rows + assessment.simultaneous:
            assert bool(part.advice) == (part.verdict != "pass"), seed
            assert bool(part.measurement_needed) == (part.verdict == "evaluation-required"), seed
            for work in getattr(part, "checks", None) or getattr(part, "sums", ()):
                assert all(set(use.rows) <= set(tables[use.table].used_rows) for use in work.tables)
                assert set(work.policies) <= policies
        assert set(result.unverified_tables) <= {id for id, table in tables.items() if not table.verified}
