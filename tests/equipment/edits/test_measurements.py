import pytest

from rfexposure.equipment.edits import outcome_of
from rfexposure.equipment.importing import outcome
from tests.equipment.edits.devices import conditions, device, mode, radio, verdict


def phone(where, conducted_dbm=23, **measured):
    return device(radio("A", mode(conducted_dbm=conducted_dbm, **measured)), conditions=conditions(**where))


def only_mode(declaration):
    return declaration["radios"][0]["modes"][0]


@pytest.mark.parametrize(
    ("was", "now", "sar", "kept"),
    [
        ({"Body": 15}, {"Body": 0}, 1.2, {"measured_distance_mm": 15}),
        ({"Body": 15}, {"Head": 0}, 1.2, {"measured_distance_mm": 15}),
        ({"Body": 15}, {"Body": 0}, {"Body": 1.2}, {"measured_distance_mm": {"Body": 15}}),
        ({"Head": 0, "Body": 15}, {"Head": 0}, 1.2, {"measured_distance_mm": 15}),
        ({"Wrist": 0}, {"Head": 0}, 1.2, {"measured_sar_10g_w_kg": 1.2}),
        ({"Head": 0, "Wrist": 0}, {"Head": 0}, 1.2, {"measured_sar_10g_w_kg": 1.2}),
    ],
)
def test_a_measurement_is_not_carried_to_another_distance_or_mass(was, now, sar, kept):
    typed = phone(now, measured_sar_w_kg=sar)
    declaration, notices = outcome_of(phone(was, measured_sar_w_kg=sar), typed)
    assert kept.items() <= only_mode(declaration).items()
    assert (verdict(typed), verdict(declaration)) == ("pass", "evaluation-required")
    assert notices[-1].code == "measurement-kept"
    assert outcome_of(declaration, declaration) == (declaration, [])


def test_a_figure_for_a_limb_follows_its_renamed_condition_as_one_over_10_g():
    before = phone({"Wrist": 0, "Body": 5}, measured_sar_w_kg={"Wrist": 1.5, "Body": 1})
    kept = only_mode(outcome_of(before, phone({"Head": 0, "Body": 5}, measured_sar_w_kg={"Head": 1.5, "Body": 1}))[0])
    assert (kept["measured_sar_10g_w_kg"], kept["measured_sar_w_kg"]) == ({"Head": 1.5}, {"Body": 1})


def test_a_sar_is_scaled_when_the_power_is_raised():
    declaration, _ = outcome_of(
        phone({"Body": 5}, measured_sar_w_kg=1.2), phone({"Body": 5}, 26, measured_sar_w_kg=1.2)
    )
    assert (only_mode(declaration)["sar_test_dbm"], verdict(declaration)) == (23, "fail")


@pytest.mark.parametrize("basis", [{"measured_distance_mm": 15}, {"sar_test_dbm": 20}])
def test_a_program_that_does_not_know_the_new_keys_does_not_erase_them(basis):
    before = phone({"Body": 0}, measured_sar_w_kg=1.2, **basis)
    assert outcome_of(before, phone({"Body": 0}, measured_sar_w_kg=1.2)).declaration == before


@pytest.mark.parametrize(
    "after",
    [
        phone({"Body": 0}, measured_sar_w_kg=1.4),
        phone({"Body": 0}, measured_sar_w_kg=1.2, measured_distance_mm=0),
        phone({"Body": 15}, 20, measured_sar_w_kg=1.2),
    ],
    ids=["a new figure", "a stated distance", "less power"],
)
def test_what_the_engineer_states_is_left_alone(after):
    assert outcome_of(phone({"Body": 15}, measured_sar_w_kg=1.2), after) == (after, [])


@pytest.mark.parametrize(
    ("after", "code"),
    [
        (phone({"Body": 5}), "measurement-dropped"),
        (phone({"Body": 5}, measured_sar_w_kg=2, frequency_mhz=5500), "measurement-outdated"),
    ],
)
def test_what_cannot_be_kept_is_said(after, code):
    assert [notice.code for notice in outcome_of(phone({"Body": 5}, measured_sar_w_kg=2), after).notices] == [code]


def test_a_measured_mode_added_to_a_nearer_radio_stays_where_it_was_made():
    present = device(radio("A", mode("Low", conducted_dbm=0)), conditions=conditions(Body=15))
    present["conditions"][0]["radio_distances_mm"] = {"A": 0}
    declaration, _ = outcome(present, phone({"Body": 15}, measured_sar_w_kg=1.2), add=True)
    assert declaration["radios"][0]["modes"][1]["measured_distance_mm"] == 15


def test_a_measurement_is_known_again_under_other_names_and_figures():
    after = device(radio("B", mode("Other", frequency_mhz=2450, measured_sar_w_kg=1.2)), conditions=conditions(Lap=0))
    assert only_mode(outcome_of(phone({"Body": 15}, measured_sar_w_kg=1.2), after)[0])["measured_distance_mm"] == 15


def test_modes_that_swap_names_do_not_swap_away_their_distances():
    def named(*names, distance_mm):
        modes = (mode(name, measured_sar_w_kg=sar) for name, sar in zip(names, (1.1, 1.2), strict=True))
        return device(radio("A", *modes), conditions=conditions(Body=distance_mm))

    declaration, _ = outcome_of(named("1", "2", distance_mm=15), named("2", "1", distance_mm=0))
    assert [each["measured_distance_mm"] for each in declaration["radios"][0]["modes"]] == [15, 15]
