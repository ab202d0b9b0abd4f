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
