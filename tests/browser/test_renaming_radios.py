"""Naming rows anew must not move them to another distance, or out of their groups, unseen."""

from copy import deepcopy

import pytest
from playwright.sync_api import expect

from rfexposure.equipment import services
from tests import cast
from tests.browser.accessibility import serious_violations
from tests.browser.actions import paste, saved_declaration, settle, type_row


@pytest.fixture
def router(engineer, company):
    """It would pass, were its Wi-Fi not 10 mm from the body."""

    def mode(name, frequency_mhz, conducted_dbm):
        return {"name": name, "frequency_mhz": frequency_mhz, "conducted_dbm": conducted_dbm, "gain_dbi": 2}

    declaration = cast.declaration() | {
        "conditions": [{"name": "Desk", "distance_mm": 200, "radio_distances_mm": {"Wi-Fi": 10}}],
        "radios": [
            {"name": "Wi-Fi", "modes": [mode("b", 2412, 19), mode("a", 5180, 3)]},
            {"name": "LTE", "modes": [mode("2", 1850, 23)]},
            {"name": "BLE", "modes": [mode("1M", 2440, 0)]},
        ],
        "simultaneous": [["Wi-Fi", "LTE"]],
    }
    return services.create_eut(engineer, company, declaration)


@pytest.fixture
def page(visit, engineer, router):
    return visit(engineer, router.get_absolute_url())


def retype(page, row, name):
    page.get_by_label(f"Radio, row {row}").fill("")
    page.get_by_label(f"Radio, row {row}").press_sequentially(name)


def own_distances(page, eut):
    return saved_declaration(page, eut)["conditions"][0].get("radio_distances_mm")


def test_an_own_distance_is_in_sight(page):
    expect(page.locator("#results")).to_contain_text("Desk, at 200 mm (Wi-Fi at 10 mm)")
    expect(page.get_by_role("group", name="Distance by radio").get_by_label("Wi-Fi")).to_be_visible()


@pytest.mark.parametrize("rows", [(1, 2), (2, 1)])
def test_both_halves_of_a_split_radio_keep_its_distance(page, router, rows):
    for row in rows:
        retype(page, row, f"Wi-Fi {row}")
    saved = saved_declaration(page, router)
    assert own_distances(page, router) == {"Wi-Fi 1": 10, "Wi-Fi 2": 10}
    assert list(map(set, saved["simultaneous"])) == [{"Wi-Fi 1", "Wi-Fi 2", "LTE"}, {"Wi-Fi 1"}, {"Wi-Fi 2"}]
    expect(page.locator("#results")).to_contain_text("(Wi-Fi 1 at 10 mm; Wi-Fi 2 at 10 mm)")
    expect(page.locator("#verdict")).to_have_text("Evaluation required")


def test_a_radio_renamed_row_by_row_keeps_its_distance_and_its_group(page, router):
    for row in (1, 2):
        retype(page, row, "WLAN")
    assert own_distances(page, router) == {"WLAN": 10}
    assert ["WLAN", "LTE"] in saved_declaration(page, router)["simultaneous"]


def test_pasted_names_keep_each_rows_distance_and_group(page, router):
    page.get_by_label("Radio, row 1").focus()
    paste(page, "LTE\nWLAN\nWi-Fi\n")
    expect(page.get_by_label("Radio, row 3")).to_have_value("Wi-Fi")
    assert own_distances(page, router) == {"LTE": 10, "WLAN": 10}
    assert saved_declaration(page, router)["simultaneous"] == [["Wi-Fi", "LTE", "WLAN"], ["WLAN"]]


def test_a_row_that_joins_another_radio_is_still_summed(page, router):
    retype(page, 3, "BLE")
    assert saved_declaration(page, router)["simultaneous"] == [["Wi-Fi", "BLE"]]


def test_a_row_that_was_nameless_for_a_while_keeps_its_distance(page, router):
    page.get_by_label("Radio, row 1").fill("")
    page.keyboard.press("Tab")
    retype(page, 1, "Wi-Fi 2.4")
    assert own_distances(page, router) == {"Wi-Fi": 10, "Wi-Fi 2.4": 10}


def test_a_removed_row_comes_back_with_its_distance(page, router):
    page.get_by_role("button", name="Remove row 1").click()
    retype(page, 1, "Wi-Fi 5")
    assert own_distances(page, router) == {"Wi-Fi 5": 10}
    page.get_by_role("button", name="Undo typing").click()
    page.get_by_role("button", name="Undo removal").click()
    retype(page, 2, "Wi-Fi 5")
    assert own_distances(page, router) == {"Wi-Fi": 10, "Wi-Fi 5": 10}


def test_a_distance_that_waits_for_its_radio_is_taken_up_by_rows_given_that_name(visit, engineer, router):
    respelt = deepcopy(router.declaration) | {"simultaneous": []}
    respelt["radios"][0]["name"] = "WLAN"
    services.update_eut(engineer, router, router.version, respelt)
    page = visit(engineer, router.get_absolute_url())
    page.get_by_label("Radio, row 1").focus()
    paste(page, "Wi-Fi\nWi-Fi\n")
    expect(page.locator("#verdict")).to_have_text("Evaluation required")
    assert own_distances(page, router) == {"Wi-Fi": 10}


def test_the_antenna_spacing_outlasts_a_renaming_but_is_queried_for_a_new_radio(visit, engineer, router):
    services.update_eut(engineer, router, router.version, router.declaration | {"antenna_spacing_mm": 25})
    page = visit(engineer, router.get_absolute_url())
    retype(page, 3, "Cellular")
    assert saved_declaration(page, router)["antenna_spacing_mm"] == 25
    page.get_by_role("button", name="Add a mode").click()
    type_row(page, "Thread", "O-QPSK", "2440", "0")
    expect(page.get_by_text("“25, to confirm”")).to_be_visible()
    expect(page.locator("#verdict")).to_have_count(0)


def test_rows_at_two_distances_in_one_radio_give_no_result_until_it_is_decided(page, router):
    retype(page, 1, "LTE")
    page.get_by_role("button", name="Yes, go ahead").click()
    field = page.get_by_role("group", name="Distance by radio").get_by_label("LTE")
    expect(field).to_have_value("10 or none")
    expect(page.locator("#verdict")).to_have_count(0)
    field.fill("10")
    assert own_distances(page, router) == {"Wi-Fi": 10, "LTE": 10}


def test_a_new_radio_takes_no_distance_from_a_name_that_it_passes_through(page, router):
    page.get_by_role("button", name="Add a mode").click()
    page.keyboard.type("Wi-Fi Direct")
    assert own_distances(page, router) == {"Wi-Fi": 10}


@pytest.fixture
def pair(engineer, company):
    """Each radio passes alone, and together they fail."""
    mode = {"frequency_mhz": 2440, "conducted_dbm": 33, "tolerance_db": 0, "gain_dbi": 2}
    radios = [{"name": name, "modes": [{"name": f"{name} mode"} | mode]} for name in "AB"]
    return services.create_eut(engineer, company, cast.declaration() | {"radios": radios, "simultaneous": [["A", "B"]]})


@pytest.mark.parametrize("name", ["", "A"])
def test_merging_radios_asks_and_until_the_answer_gives_no_pass_and_saves_nothing(visit, engineer, pair, name):
    page = visit(engineer, pair.get_absolute_url())
    expect(page.locator("#verdict")).to_have_text("Fail")
    retype(page, 2, name)
    page.keyboard.press("Tab")
    expect(page.locator("#save-state")).to_have_text("Not saved until you answer")
    page.on("dialog", lambda dialog: dialog.accept())
    page.reload()
    expect(page.locator("#question")).to_contain_text("Modes of “A” and “B” become one radio")
    expect(page.locator("#verdict")).to_have_count(0)
    expect(page.get_by_role("button", name="Submit for review")).to_be_disabled()
    assert type(pair).objects.get().version == 1
    assert serious_violations(page) == []
    page.get_by_role("button", name="No, take it back").click()
    expect(page.locator("#verdict")).to_have_text("Fail")
    assert saved_declaration(page, pair) == pair.declaration

    retype(page, 2, name)
    settle(page)
    page.keyboard.press("Alt+Y")
    expect(page.locator("#verdict")).to_have_text("Pass")
    assert len(saved_declaration(page, pair)["radios"]) == 1
    page.keyboard.press("Control+Z")
    assert saved_declaration(page, pair) == pair.declaration


def test_a_measurement_stays_where_it_was_made_when_the_distance_is_retyped(visit, engineer, company):
    declaration = cast.declaration(conducted_dbm=23, measured_sar_w_kg=1.2)
    declaration["conditions"][0]["distance_mm"] = 15
    eut = services.create_eut(engineer, company, declaration)
    page = visit(engineer, eut.get_absolute_url())
    expect(page.locator("#verdict")).to_have_text("Pass")
    page.get_by_label("Distance (mm)", exact=True).fill("")
    page.keyboard.type("0")
    expect(page.locator("#notices")).to_contain_text("“Bluetooth, LE” stays at 15 mm")
    expect(page.get_by_label("Measurement distance (mm), row 1")).to_have_value("15")
    expect(page.locator("#verdict")).to_have_text("Evaluation required")
    page.keyboard.press("Control+Z")
    assert saved_declaration(page, eut) == declaration
