import pytest

from rfexposure.equipment.edits import outcome_of
from rfexposure.equipment.importing import losses, outcome
from tests.equipment.edits.devices import conditions, device, mode, pair, radio, verdict

OWN_DISTANCE = [conditions(Desk=200)[0] | {"radio_distances_mm": {"A": 10}}]
APART = [{"radios": ["A", "B"], "distance_mm": 15}]


def codes(notices):
    return [notice.code for notice in notices]


@pytest.mark.parametrize(
    ("before", "after", "expected", "words"),
    [
        (pair(), pair(simultaneous=[]), ["group-dropped"], "The group of “A” and “B” goes:"),
        (pair(), pair(simultaneous=[["A"], ["B"]]), ["group-dropped"], "not all added together"),
        (pair(), device(radio("A", mode("A mode"), mode("B mode"))), ["radios-merged"], "become one radio, “A”"),
        (pair(), device(radio("A")), ["member-dropped", "part-removed"], "“B” leaves the group"),
        (pair(pair_distances_mm=APART), pair(), ["pair-dropped"], "15 mm between “A” and “B” goes"),
        (pair(antenna_spacing_mm=5), pair(), ["pair-dropped"], "spacing of 5 mm goes"),
        (pair(conditions=OWN_DISTANCE), pair(conditions=conditions(Desk=200)), ["distance-dropped"], "of 10 mm"),
        (pair(conditions=conditions(Desk=200, Lap=5)), pair(conditions=conditions(Desk=200)), ["part-removed"], "Lap"),
        (pair(standards=["fcc-1.1307", "ised-rss102-6"]), pair(), ["part-removed"], "RSS-102"),
        (
            pair(conditions=conditions(Desk=200, Wall=300)),
            pair(conditions=[conditions(Desk=200)[0] | {"simultaneous": []}, *conditions(Wall=300)]),
            ["group-dropped"],
            "goes under “Desk”",
        ),
    ],
)
def test_what_a_new_declaration_drops_is_named(before, after, expected, words):
    declaration, notices = outcome_of(before, after)
    assert (declaration, codes(notices)) == (after, expected)
    assert words in notices[0].message


def test_a_renaming_that_keeps_the_group_drops_nothing():
    renamed = device(radio("X", mode("A mode")), radio("B"), simultaneous=[["B", "X"]])
    assert outcome_of(pair(), renamed).notices == []


def test_a_replacing_import_says_which_group_it_ends():
    table = {"radios": [radio("Both", mode("A mode"), mode("B mode"))]}
    assert verdict(outcome(pair(), table).declaration) == "pass"
    assert "Modes of “A” and “B” become one radio" in losses(pair(), table)[0]
    assert losses(pair(), {"radios": pair()["radios"]}) == []


def test_a_tables_groups_are_added_to_those_of_every_condition():
    present = device(*map(radio, "ABC"), simultaneous=[["A", "C"]], references=[{"number": "R-1"}])
    present["conditions"][0]["simultaneous"] = [["B", "C"]]
    declaration, notices = outcome(present, {"radios": present["radios"], "simultaneous": [["A", "B"]]})
    assert declaration["simultaneous"] == [["A", "C"], ["A", "B"]]
    assert declaration["conditions"][0]["simultaneous"] == [["B", "C"], ["A", "B"]]
    assert (declaration["references"], notices) == (present["references"], [])


@pytest.mark.parametrize("name", ["Desk", "Worn"])
def test_a_radio_added_from_an_export_keeps_its_nearer_distance(name):
    present = device(radio("A", mode(conducted_dbm=0)), conditions=conditions(Desk=200))
    exported = device(radio("B", mode(conducted_dbm=20)), conditions=conditions(**{name: 5}))
    declaration, notices = outcome(present, exported, add=True)
    assert declaration["conditions"][0]["radio_distances_mm"] == {"B": 5}
    assert (verdict(declaration), codes(notices)) == ("evaluation-required", ["distance-kept"])


def test_added_modes_that_cannot_keep_their_distance_or_population_say_so():
    present = device(radio("A"), conditions=[conditions(Desk=200)[0] | {"population": "occupational"}])
    exported = device(radio("A", mode("Other")), conditions=conditions(Desk=5))
    assert codes(outcome(present, exported, add=True).notices) == ["distance-dropped", "condition-differs"]


def test_added_radios_bring_their_pairs_and_the_documents_that_they_cite():
    cited = {"number": "DS-1", "attachment": "0" * 64}
    exported = pair(pair_distances_mm=APART, references=[cited, {"number": "Other"}])
    exported["radios"][0]["modes"][0]["source"] = "DS-1"
    declaration, _ = outcome(device(radio("C")), exported, add=True)
    assert (declaration["pair_distances_mm"], declaration["references"]) == (APART, [{"number": "DS-1"}])


def test_a_mode_that_an_import_puts_under_a_farther_radio_says_so():
    near, far = mode("Near", conducted_dbm=20), mode("Far")
    where = [conditions(Lap=5)[0] | {"radio_distances_mm": {"B": 300}}]
    present = device(radio("A", near), radio("B", far), simultaneous=[], conditions=where)
    declaration, notices = outcome(present, {"radios": [radio("B", near, far)]})
    assert (verdict(present), verdict(declaration)) == ("evaluation-required", "pass")
    assert [notice.message for notice in notices] == [
        "Modes of “A” were at 5 mm. As “B” they are at 300 mm under “Lap”."
    ]


def test_an_import_names_the_figures_that_it_leaves_out_and_the_conditions_that_it_changes():
    present = device(radio("A", mode(tolerance_db=2, ground_reflection=True)), conditions=conditions(Desk=5))
    in_milliwatts = {"name": "Main", "frequency_mhz": 2440, "conducted_mw": 2000, "gain_dbi": 2}
    assert losses(present, device(radio("A", in_milliwatts), conditions=conditions(Desk=200))) == [
        "Ground reflection is no longer given for “A, Main”.",
        "Tolerance is no longer given for “A, Main”.",
        "Condition “Desk” distance: 5 → 200 mm.",
    ]


def test_radios_that_swap_names_are_known_by_their_figures():
    def trio(*names, number=int):
        radios = (radio(name, mode(conducted_dbm=number(dbm))) for name, dbm in zip(names, (33, 33, 0), strict=True))
        return device(*radios, simultaneous=[["A", "B"]])

    assert (verdict(trio(*"ABC")), verdict(trio(*"ACB"))) == ("fail", "pass")
    assert codes(outcome_of(trio(*"ABC"), trio(*"ACB", number=float)).notices) == ["group-dropped"]


@pytest.mark.parametrize("stated", [{"ground_reflection": True}, {"body_region": "implant"}])
def test_a_conditions_key_that_is_left_out_is_named(stated):
    before = pair(conditions=[conditions(Desk=200)[0] | stated])
    assert codes(outcome_of(before, pair(conditions=conditions(Desk=200))).notices) == ["condition-differs"]


@pytest.mark.parametrize(
    ("was", "now", "count"),
    [
        ({"simultaneous": []}, {}, 1),
        ({}, {}, 1),
        ({}, {"simultaneous": [["A", "B", "C"]]}, 0),
        ({"antenna_spacing_mm": 25}, {"simultaneous": [["A", "B", "C"]]}, 1),
        ({"conditions": [conditions(Desk=200)[0] | {"simultaneous": []}]}, {"simultaneous": [["A", "B", "C"]]}, 1),
    ],
)
def test_a_radio_that_a_new_declaration_adds_and_does_not_place_is_named(was, now, count):
    after = pair(**was) | now | {"radios": [*pair()["radios"], radio("C")]}
    assert codes(outcome_of(pair(**was), after).notices) == ["radio-unplaced"] * count
