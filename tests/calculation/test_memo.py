import copy
import random

from rfexposure.calculation import LabTable, Memo, evaluate, parse_declaration
from rfexposure.calculation.rules.method import Method
from tests.calculation.devices import (
    ALL_STANDARDS,
    CFR,
    EU,
    FIRST_WORLD_SEED,
    ISSUE_6,
    modes_of,
    random_device,
    random_mode,
)

HALVED_LIMB_FACTOR = (LabTable("fcc-limb-factor", (("Portable, on a limb", "1.25"),), "Own copy"),)


def edit(rng, data, count):
    radio, condition = rng.choice(data["radios"]), rng.choice(data["conditions"])
    modes, new_mode = radio["modes"], random_mode(rng, f"New {count}", condition["distance_mm"], rng.random() < 0.3)
    rng.choice(
        [
            lambda: rng.choice(modes).update(conducted_dbm=rng.uniform(-10, 30)),
            lambda: modes.insert(0, new_mode),
            lambda: modes.append({"name": f"Radiated {count}", "frequency_mhz": 915, "eirp_dbm": rng.uniform(-9, 9)}),
            lambda: len(modes) > 1 and modes.pop(0),
            lambda: rng.shuffle(modes),
            lambda: data["radios"].reverse(),
            lambda: condition.update(distance_mm=rng.choice((0, 10, 200, 500))),
            lambda: condition.update(body_region=rng.choice(("limb", "implant", "head-body"))),
            lambda: condition.update(radio_distances_mm={radio["name"]: rng.choice((5, 300))}),
            lambda: data["conditions"].append({"name": f"Use {count}", "distance_mm": rng.choice((3, 250))}),
            lambda: data.update(references=rng.choice(([], [{"number": "R-1"}]))),
            lambda: data.update(simultaneous=rng.choice(([], [[one["name"] for one in data["radios"]]]))),
            lambda: data.update(antenna_spacing_mm=rng.choice((5, 25)), interpolate_distance=rng.random() < 0.5),
            lambda: data.update(methods=rng.choice(({}, {CFR: ["sar-based"], ISSUE_6: ["eirp-exemption"]}))),
            lambda: data.update(standards=[rng.choice(ALL_STANDARDS), EU]),
            lambda: data["eut"].update(product_type="module"),
        ]
    )()


def test_after_any_edits_the_result_is_that_of_a_fresh_evaluation(monkeypatch):
    monkeypatch.setattr("rfexposure.calculation.memo._USUAL_BATCH_SIZE", 2)
    for seed in [*range(16), *range(FIRST_WORLD_SEED, FIRST_WORLD_SEED + 4)]:
        rng, memo, data = random.Random(seed), Memo(), random_device(seed, modes=3, measured=seed % 2 == 0)
        for count in range(14):
            edit(rng, data, count)
            declaration = parse_declaration(copy.deepcopy(data))
            options = {"curves": True, "lab_tables": HALVED_LIMB_FACTOR if count > 9 else ()}
            assert evaluate(declaration, memo=memo, **options) == evaluate(declaration, **options), (seed, count)


def test_only_a_changed_mode_is_worked_again_though_the_others_move(monkeypatch):
    data, memo, worked, written = random_device(0, radios=2, modes=5), Memo(), set(), Method.written
    evaluate(parse_declaration(data), memo=memo)
    monkeypatch.setattr(
        Method, "written", lambda method, *a, **k: worked.add(method.source.mode.name) or written(method, *a, **k)
    )

    data["radios"][0]["modes"].insert(0, modes_of(data)[0] | {"name": "Inserted"})
    evaluate(parse_declaration(data), memo=memo)

    assert worked == {"Inserted"}
