import json
import random

import msgspec
import pytest

from rfexposure.calculation import all_tables
from rfexposure.equipment import services
from rfexposure.equipment.models import Eut
from rfexposure.equipment.worksheet import read_worksheet, write_worksheet
from rfexposure.equipment.worksheet.entries import worksheet_of
from rfexposure.equipment.worksheet.feedback import feedback
from rfexposure.lab_tables.models import TableCopy
from tests.api.support import Caller
from tests.equipment.edits.devices import conditions, device, mode, pair, radio, verdict
from tests.equipment.worksheet.support import Page


@pytest.fixture
def browser(signed_in, engineer):
    return signed_in(engineer)


@pytest.fixture
def opened(browser, engineer, company):
    return lambda declaration: Page(browser, services.create_eut(engineer, company, declaration))


def saved(page):
    assert "version" in page.save()
    return Eut.objects.get().declaration


def test_a_question_is_withdrawn_by_mending_the_edit(opened):
    page = opened(pair())
    assert "become one radio" in page.do(("rows.r1.radio", ""))["questions"][0]
    assert page.do(("rows.r0.gain", "3"))["questions"]
    assert page.save().keys() == {"questions"}
    assert page.post("explain/").status_code == 400
    assert page.do(("rows.r1.radio", "C"))["questions"] == []
    assert saved(page)["simultaneous"] == [["A", "C"]]


def test_removing_a_radio_asks_but_removing_its_group_only_tells(opened):
    assert "“B” leaves the group" in opened(pair()).do(("order", ["r0"]))["questions"][0]
    answer = opened(pair()).do(("groups", []))
    assert (answer["questions"], len(answer["notices"])) == ([], 1)


def test_a_row_under_a_blank_name_keeps_its_radio_when_it_is_moved(opened):
    page = opened(device(radio("A", mode("1"), mode("2")), radio("B"), simultaneous=[["A", "B"]]))
    page.do(("rows.r1.radio", None))
    assert page.do(("order", ["r0", "r2", "r1"]))["questions"] == []
    assert page.shown["rows"]["r1"]["radio"] == "A"


def test_rows_that_are_pasted_back_in_another_order_keep_their_own_distances(opened):
    page = opened(pair(conditions=[conditions(Desk=200)[0] | {"radio_distances_mm": {"A": 10}}]))
    answer = page.do(("rows.r0", page.shown["rows"]["r1"]), ("rows.r1", page.shown["rows"]["r0"]))
    assert (answer["questions"], saved(page)["conditions"][0]["radio_distances_mm"]) == ([], {"A": 10})


def trio():
    radios = (radio(name, mode(f"{name}1", conducted_dbm=dbm)) for name, dbm in zip("ABC", (33, 33, 0), strict=True))
    return device(*radios, simultaneous=[["A", "B"]])


def pasted(*rows):
    keys = ("radio", "name", "conducted")
    return [(f"rows.r{n}.{key}", text) for n, row in enumerate(rows) for key, text in zip(keys, row, strict=False)]


@pytest.mark.parametrize(
    "rows",
    [
        [("BLE", "1", "0"), ("LTE", "2", "33"), ("WLAN", "3", "33")],
        [("A", "A1"), ("C", "C1"), ("B", "B1")],
    ],
    ids=["another order and other names", "the names alone swapped"],
)
def test_a_group_follows_the_figures_through_a_paste(opened, rows):
    page = opened(trio())
    page.do(*pasted(*rows))
    assert verdict(saved(page)) == "fail"


def test_other_radios_with_other_figures_pasted_over_a_group_raise_a_question(opened):
    assert opened(trio()).do(*pasted(("BLE", "1", "1"), ("LTE", "2", "32"), ("WLAN", "3", "32")))["questions"]


def test_a_measurement_is_not_moved_while_its_cell_is_unreadable(opened):
    page = opened(device(radio("A", mode(measured_sar_w_kg=1)), conditions=conditions(Body=15)))
    for change in (
        ("rows.r0.measured_sar", "1x"),
        ("conditions.0.cells.distance_mm", "0"),
        ("rows.r0.measured_sar", "1"),
    ):
        page.do(change)
    assert verdict(saved(page)) == "evaluation-required"


def test_the_workbench_and_the_api_use_a_table_from_the_moment_that_it_is_accepted(opened, engineer, reviewer):
    declaration = device(radio("A", mode(conducted_dbm=2)), standards=["ised-rss102-6"], conditions=conditions(Ear=5))
    page, api = opened(declaration), Caller(engineer)
    assert page.answer["rows"]["modes.0"][0] == "pass"
    table = next(
        table
        for table in all_tables()
        if table.id.startswith("ised-6") and ("2450", "3") in [row[:2] for row in table.rows]
    )
    rows = [["2450", "2", *row[2:]] if row[0] == "2450" else row for row in table.rows]
    TableCopy.objects.create(
        table_id=table.id, version=1, rows=rows, source="Ours", entered_by=reviewer, state="accepted"
    )
    answer = page.do(("eut.model", "Any"))
    assert "version 1 of the lab's own copy" in answer["summary"]
    by_api = [api.post("evaluate/", declaration), api.get(f"euts/{Eut.objects.get().pk}/result/")]
    assert {answer["rows"]["modes.0"][0], *(each.json()["verdict"] for each in by_api)} == {"evaluation-required"}


def test_a_radio_split_from_a_distant_one_is_said_to_be_as_distant(opened):
    where = [conditions(Lap=5)[0] | {"radio_distances_mm": {"A": 300}}]
    page = opened(device(radio("A", mode("1"), mode("2")), conditions=where))
    assert page.do(("rows.r1.radio", "NFC"))["notices"] == ["“NFC” is at 300 mm under “Lap”, as “A” was."]


def test_a_pair_distance_is_not_lent_to_the_radio_that_a_row_joins(opened):
    page = opened(
        device(*map(radio, "ABC"), simultaneous=[], pair_distances_mm=[{"radios": ["A", "B"], "distance_mm": 60}])
    )
    page.do(("rows.r1.radio", "C"))
    assert saved(page)["pair_distances_mm"] == [{"radios": ["A", "C"], "distance_mm": "60, to confirm"}]


def test_figures_follow_a_renamed_condition_and_sources_a_renumbered_document(opened):
    measured = mode(measured_sar_w_kg={"Head": 1.5, "Body": 0.5}, measurement_source="SAR-1")
    page = opened(
        device(radio("A", measured), conditions=conditions(Head=0, Body=15), references=[{"number": "SAR-1"}])
    )
    page.do(("conditions.0.cells.name", "Body"), ("conditions.1.cells.name", "Head"))
    page.do(("references", [{"number": "SAR-2"}]))
    followed = {"measured_sar_w_kg": {"Body": 1.5, "Head": 0.5}, "measurement_source": "SAR-2"}
    assert saved(page)["radios"][0]["modes"] == [measured | followed]


def test_a_condition_that_takes_a_removed_ones_name_does_not_take_its_measurement(opened):
    page = opened(device(radio("A", mode(measured_sar_w_kg={"Body": 0.5})), conditions=conditions(Head=0, Body=15)))
    page.do(("conditions", page.shown["conditions"][:1]))
    page.do(("conditions.0.cells.name", "Body"))
    assert saved(page)["radios"][0]["modes"][0]["measured_distance_mm"] == {"Body": 15}


def test_a_whole_worksheet_is_still_taken_and_its_answer_says_what_went(opened):
    page = opened(pair())
    sheet = write_worksheet(pair())
    sheet.modes[1]["radio"] = ""
    answer = page.browser.post(f"{page.address}save/?version=1", msgspec.json.encode(sheet), "application/json").json()
    assert [notice["code"] for notice in answer["notices"]] == ["radios-merged"]


def test_a_page_that_the_server_does_not_know_is_asked_for_its_entries(opened):
    page = opened(pair())
    page.token = "forgotten"
    assert page.post("calculate/").status_code == 204


@pytest.mark.parametrize(
    "change",
    [
        ([], 1),
        (["rows", "nowhere", "gain"], "1"),
        (["rows", "r0", "gain"], 1),
        (["rows", "r0", "gain", "deeper"], "1"),
        (["rows"], []),
        (["order"], ["r0", "r0"]),
        (["order"], None),
        (["conditions", 7, "cells"], {}),
        (["conditions", 0], None),
        (["groups"], "some"),
    ],
)
def test_a_change_that_fits_no_worksheet_is_refused(opened, change):
    page = opened(pair())
    page.actions = [{"changes": [change]}]
    assert page.post("calculate/").status_code == 400


TEXTS = {
    "radio": ["A", "B", "C", ""],
    "name": ["1", "2", "3", "4", "5", "6", "7", "8"],
    "frequency": ["2402-2480", "5180-5825", "915", "7000"],
    "conducted": ["0", "8±0", "20", "33"],
    "gain": ["0", "6", "", "2"],
    "duty_cycle": ["", "10", "50"],
    "measured_sar": ["", "", "0.9", "Desk: 1.7"],
}


def random_changes(chance, entries, step):
    order, quantity = entries["order"], chance.choice(list(TEXTS))
    row = chance.choice(order)
    place = chance.randrange(len(order))
    new_row = entries["rows"][row] | {"name": f"New {step}"}
    return chance.choice(
        [
            *[[(f"rows.{row}.{quantity}", chance.choice(TEXTS[quantity]))]] * 5,
            [(f"rows.n{step}", new_row), ("order", [*order[:place], f"n{step}", *order[place:]])],
            [("order", chance.sample(order, max(len(order) - 1, 1)))],
            [("conditions.0.cells.distance_mm", chance.choice(["5", "25", "200"]))],
            [("conditions.0.cells.body_region", chance.choice(["limb", "head-body"]))],
            [("conditions.0.cells.population", chance.choice(["general", "occupational"]))],
            [("conditions.0.distances", {"A": chance.choice(["10", "300", ""])})],
            [("standards", chance.choice([["fcc-1.1307"], ["fcc-kdb447498-v06", "ised-rss102-6"]]))],
            [("device.interpolate_distance", chance.choice(["yes", "no"]))],
            [("methods", chance.choice([{}, {"fcc-1.1307": ["power-density"]}]))],
            [("groups", chance.choice(["all", [], None]))],
        ]
    )


@pytest.mark.parametrize("seed", range(4))
def test_the_result_after_any_edits_is_that_of_a_fresh_evaluation(opened, seed):
    chance, results = random.Random(seed), 0
    radios = [radio(name, *(mode(f"{name}{n}", conducted_dbm=8 * n) for n in range(3))) for name in "AB"]
    page = opened(device(*radios, simultaneous=[["A", "B"]], conditions=conditions(Desk=25, Wall=200)))
    for step in range(40):
        last_good = page.shown
        answer = page.do(*random_changes(chance, page.shown, step))
        if answer["questions"]:
            answer = page.do(goes_ahead=True)
        fresh = json.loads(json.dumps(feedback(read_worksheet(worksheet_of(page.shown)))))
        assert {key: answer[key] for key in fresh} == fresh
        if answer["summary"]:
            results += 1
        else:
            page.settled, page.shown, page.actions = last_good, last_good, []
    assert results > 25
