"""Over sequences of edits, by every road: a miss becomes a pass only if a figure was changed or the person was told.

No edit here changes a figure for the better, so each new pass must come with a notice of what went.
"""

import random
from collections import Counter
from copy import deepcopy

import pytest

from rfexposure.equipment import importing, services
from rfexposure.equipment.models import Eut
from tests.equipment.edits.devices import conditions, device, mode, radio, verdict
from tests.equipment.worksheet.support import Page

NAMES = ["A", "B", "C", "D"]


def missing_device(chance):
    """It misses by its sum, a radio's own distance, its antennas' spacing or a measurement."""
    radios = [radio(name, *(mode(f"{name}{n}") for n in range(chance.randint(1, 2)))) for name in NAMES[:3]]
    groups = [chance.sample(NAMES[:3], chance.randint(2, 3))]
    declaration = device(*radios, conditions=conditions(Desk=200, Wall=900), simultaneous=[])
    cause = chance.choice(["sum", "sum", "condition's sum", "own distance", "spacing", "measurement"])
    if cause == "sum":
        declaration["simultaneous"] = groups
    elif cause == "condition's sum":
        declaration["conditions"][0]["simultaneous"] = groups
    elif cause == "own distance":
        declaration["conditions"][0]["radio_distances_mm"] = {chance.choice(NAMES[:3]): 50}
    elif cause == "spacing":
        for each in radios:
            each["modes"] = [mode(f"{each['name']}0", frequency_mhz=60_000, conducted_dbm=-0.5, gain_dbi=20)]
        pairs = [{"radios": groups[0][:2], "distance_mm": 5}]
        declaration |= {"simultaneous": groups, "antenna_spacing_mm": 25, "pair_distances_mm": pairs}
        declaration["conditions"] = conditions(Desk=2)
    else:
        for each in (each for holder in radios for each in holder["modes"]):
            each["measured_sar_w_kg"] = 1.2
        declaration["conditions"] = chance.choice([conditions(Desk=0, Wall=15), conditions(Desk=0, Wrist=0)])
    return declaration


def with_radios_rearranged(chance, radios):
    rows = [[each["name"], figures] for each in deepcopy(radios) for figures in each["modes"]]
    old, new = chance.choice(rows)[0], chance.choice(NAMES)
    for row in [row for row in rows if row[0] == old] if chance.random() < 0.6 else [chance.choice(rows)]:
        row[0] = new
    if len(rows) > 1 and chance.random() < 0.3:
        rows.remove(chance.choice(rows))
    return [radio(name, *(figures for of, figures in rows if of == name)) for name in dict(rows)]


def rewritten(chance, declaration):
    """As a program would that knows only some of the keys, and leaves out what names a radio that is gone."""
    declaration = deepcopy(declaration)
    if chance.random() < 0.15:
        radios = declaration["radios"]
        for each, name in zip(radios, chance.sample([each["name"] for each in radios], len(radios)), strict=True):
            each["name"] = name
    elif chance.random() < 0.5:
        declaration["radios"] = with_radios_rearranged(chance, declaration["radios"])
    elif len(declaration["conditions"]) > 1 and chance.random() < 0.4:
        declaration["conditions"].pop(chance.randrange(2))
    else:
        chance.choice(declaration["conditions"]).update(name="Lap", body_region="head-body")
    names = {each["name"] for each in declaration["radios"]}
    for holder in (declaration, *declaration["conditions"]):
        holder.pop(chance.choice(["simultaneous", "radio_distances_mm", "pair_distances_mm", *"-----"]), None)
        if "simultaneous" in holder:
            holder["simultaneous"] = [group for group in holder["simultaneous"] if names >= set(group)]
        if "radio_distances_mm" in holder:
            holder["radio_distances_mm"] = {of: mm for of, mm in holder["radio_distances_mm"].items() if of in names}
    pairs = [each for each in declaration.pop("pair_distances_mm", []) if names >= set(each["radios"])]
    return declaration | {"pair_distances_mm": pairs}


def by_update(chance, engineer, browser, eut):
    return services.update_eut(engineer, eut, eut.version, rewritten(chance, eut.declaration)).notices


def by_import(chance, engineer, browser, eut):
    imported = {"radios": with_radios_rearranged(chance, eut.declaration["radios"])}
    if chance.random() < 0.3:
        imported |= {"conditions": conditions(Lap=min(each["distance_mm"] for each in eut.declaration["conditions"]))}
    return importing.import_declaration(engineer, eut, eut.version, imported, source="a file").notices


def by_grid(chance, engineer, browser, eut):
    page = Page(browser, eut)
    told = []
    for _ in range(chance.randint(1, 2)):
        order = page.shown["order"]
        row = chance.choice(order)
        changes = chance.choice(
            [
                [(f"rows.{row}.radio", chance.choice(["", *NAMES]))],
                [(f"rows.{each}.radio", chance.choice(NAMES)) for each in order if chance.random() < 0.5],
                [("order", chance.sample(order, len(order)))],
                [("order", [each for each in order if each != row] or order)],
                [("conditions", page.shown["conditions"][:1])],
                [("groups", [])],
                [
                    (
                        f"rows.{each}",
                        page.shown["rows"][other] | {"radio": chance.choice(NAMES), "name": f"{each} anew"},
                    )
                    for each, other in zip(order, chance.sample(order, len(order)), strict=True)
                ],
            ]
        )
        answer = page.do(*changes)
        told += answer["notices"] + answer["questions"]
        if answer["questions"]:
            assert answer["summary"] is None
            assert "version" not in page.save()
            page.do(goes_ahead=True)
    assert "version" in page.save()
    return told


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (1, 2))])
def test_no_miss_becomes_a_pass_untold(signed_in, engineer, company, seed):
    chance, browser, new_passes = random.Random(seed), signed_in(engineer), Counter()
    for _ in range(25):
        eut = services.create_eut(engineer, company, missing_device(chance))
        assert verdict(eut.declaration) in ("fail", "evaluation-required")
        for _ in range(4):
            road = chance.choice([by_update, by_import, by_grid])
            before, told = eut.declaration, road(chance, engineer, browser, eut)
            eut = Eut.objects.get(pk=eut.pk)
            now = verdict(eut.declaration)
            if now == "pass":
                assert any(getattr(each, "is_loss", True) for each in told), (road.__name__, before, eut.declaration)
                new_passes[road] += 1
            if now in ("pass", None):
                break
    assert len(new_passes) == 3
