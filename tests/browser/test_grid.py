"""The grid, used as a spreadsheet is."""

import pytest
from playwright.sync_api import expect

from rfexposure.equipment import services
from rfexposure.equipment.presets import PRESETS
from rfexposure.equipment.worksheet import desks
from tests import cast
from tests.browser.accessibility import serious_violations
from tests.browser.actions import paste, saved_declaration, settle, type_row

POWER, TOLERANCE, GAIN = "Conducted power (dBm)", "Tolerance (dB)", "Antenna gain (dBi)"
UPLINKS = [preset.modes[0] for preset in PRESETS.values() if preset.id.startswith(("lte-", "nr-"))][:40]


def cell(page, column, row):
    return page.get_by_label(f"{column}, row {row}", exact=True)


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def column_of(page, eut, key):
    return [mode.get(key) for radio in saved_declaration(page, eut)["radios"] for mode in radio["modes"]]


def with_rows(engineer, company, count):
    (mode,) = cast.DECLARATION["radios"][0]["modes"]
    modes = [mode | {"name": f"M{n}", "conducted_dbm": n % 20} for n in range(1, count + 1)]
    return services.create_eut(engineer, company, cast.declaration() | {"radios": [{"name": "R", "modes": modes}]})


@pytest.fixture
def four(engineer, company):
    return with_rows(engineer, company, 4)


@pytest.fixture
def page(visit, engineer, four):
    return visit(engineer, four.get_absolute_url())


def test_undo_and_redo_take_whole_actions_in_order(page, four):
    cell(page, GAIN, 4).click()
    page.keyboard.type("3.75")
    cell(page, POWER, 2).click()
    press(page, "Control+D")
    assert column_of(page, four, "conducted_dbm") == [1, 1, 3, 4]
    press(page, "Control+Z")
    expect(cell(page, POWER, 2)).to_have_value("2")
    expect(cell(page, GAIN, 4)).to_have_value("3.75")
    press(page, "Control+Z")
    expect(cell(page, GAIN, 4)).to_be_focused()
    assert saved_declaration(page, four) == four.declaration
    press(page, "Control+Y", "Control+Shift+Z")
    expect(page.locator("#grid-status")).to_have_text("Redid the fill.")
    assert column_of(page, four, "conducted_dbm") == [1, 1, 3, 4]
    page.keyboard.type("99")
    press(page, "Escape")
    expect(cell(page, POWER, 2)).to_have_value("1")


def test_a_block_is_selected_copied_cut_pasted_and_cleared_by_keyboard(page, four):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    cell(page, POWER, 1).click()
    press(page, "Shift+ArrowRight", "Shift+ArrowDown")
    expect(page.locator("#grid-status")).to_have_text("Selected 4 cells: Conducted power to Tolerance, rows 1 to 2.")
    expect(page.get_by_role("gridcell", selected=True)).to_have_count(4)
    assert serious_violations(page) == []
    press(page, "Control+X")
    assert page.evaluate("navigator.clipboard.readText()").splitlines() == ["1\t1", "2\t1"]
    press(page, "ArrowDown", "ArrowDown", "Control+V")
    assert column_of(page, four, "conducted_dbm") == [None, None, 1, 2]
    press(page, "Delete")
    assert column_of(page, four, "tolerance_db") == [None] * 4
    press(page, "Control+Z", "Control+Z", "Control+Z")
    assert saved_declaration(page, four) == four.declaration


def test_the_mouse_selects_a_range_and_its_handle_fills(page, four):
    cell(page, POWER, 1).drag_to(cell(page, TOLERANCE, 2))
    expect(page.get_by_role("gridcell", selected=True)).to_have_count(4)
    corner = cell(page, TOLERANCE, 2).bounding_box()
    page.mouse.move(corner["x"] + corner["width"] - 2, corner["y"] + corner["height"] - 2)
    page.mouse.down()
    cell(page, TOLERANCE, 4).hover()
    page.mouse.up()
    assert column_of(page, four, "conducted_dbm") == [1, 2, 1, 2]
    cell(page, GAIN, 2).click()
    cell(page, GAIN, 4).click(modifiers=["Shift"])
    page.keyboard.type("-1")
    press(page, "Control+Enter")
    assert column_of(page, four, "gain_dbi") == [2.2, -1, -1, -1]


def test_rows_are_moved_inserted_and_removed(page, four):
    page.get_by_role("rowheader", name="1", exact=True).click()
    press(page, "Shift+ArrowDown", "Alt+ArrowDown")
    assert column_of(page, four, "name") == ["M3", "M1", "M2", "M4"]
    press(page, "Control+Shift+Backspace", "Control+Shift+Enter")
    type_row(page, "", "New", "2440", "5")
    assert column_of(page, four, "name") == ["M3", "New", "M4"]


def test_an_import_is_undone_whole(page, four):
    cell(page, GAIN, 1).focus()
    paste(page, "Radio\tMode\tFrequency (MHz)\tPower (dBm)\nLoRa\tSF7\t915\t14\n")
    page.get_by_role("button", name="Replace").click()
    expect(cell(page, "Radio", 1)).to_have_value("LoRa")
    page.get_by_role("button", name="Undo the import").click()
    assert saved_declaration(page, four) == four.declaration
    press(page, "Control+Y")
    assert column_of(page, four, "name") == ["SF7"]


def test_a_server_that_has_forgotten_the_page_is_sent_it_whole(page, four):
    cell(page, GAIN, 1).fill("3")
    settle(page)
    desks._desks.clear()
    cell(page, POWER, 1).fill("45")
    expect(page.locator("#verdict")).to_have_text("Fail")
    assert column_of(page, four, "gain_dbi") == [3, 2.2, 2.2, 2.2]


@pytest.mark.slow
def test_a_cellular_table_of_40_modes_is_pasted_and_edited(visit, engineer, eut):
    services.update_eut(engineer, eut, eut.version, cast.declaration() | {"radios": []})
    page = visit(engineer, eut.get_absolute_url())
    cell(page, "Mode", 1).click()
    paste(page, "".join("{}\t{}-{}\t23\r\n".format(mode.name, *mode.frequency_mhz) for mode in UPLINKS))
    cell(page, "Radio", 1).click()
    page.keyboard.type("Cellular")
    for column, text in ((TOLERANCE, "1.5"), (GAIN, "2")):
        cell(page, column, 1).click()
        page.keyboard.type(text)
        press(page, "Control+Shift+ArrowDown", "Control+D")
    expect(page.locator("#verdict")).to_have_text("Pass")
    cell(page, "Radio", 1).click()
    press(page, "Alt+ArrowDown", "Control+End", "ArrowLeft")
    page.keyboard.type("20")
    expect(page.locator("#verdict")).to_have_text("Fail")
    press(page, "Control+Z")
    (radio,) = saved_declaration(page, eut)["radios"]
    assert [mode["name"] for mode in radio["modes"]] == [mode.name for mode in [UPLINKS[1], UPLINKS[0], *UPLINKS[2:]]]
    assert {(mode["conducted_dbm"], mode["tolerance_db"], mode["gain_dbi"]) for mode in radio["modes"]} == {
        (23, 1.5, 2)
    }


@pytest.mark.slow
def test_a_long_grid_draws_what_is_in_sight_and_sends_what_changed(visit, engineer, company):
    eut = with_rows(engineer, company, 600)
    page = visit(engineer, eut.get_absolute_url())
    cell(page, GAIN, 1).click()
    assert page.locator("#grid tbody tr").count() < 60
    press(page, "Control+ArrowDown")
    expect(cell(page, GAIN, 600)).to_be_in_viewport()
    with page.expect_request("**/calculate/") as asked:
        page.keyboard.type("x")
    assert len(asked.value.post_data) < 200
    press(page, "Control+ArrowUp")
    page.get_by_role("button", name="Go to the first").click()
    expect(cell(page, GAIN, 600)).to_be_focused()
    press(page, "Control+Z")
    expect(page.locator("#results .plot")).to_have_count(0)
    page.get_by_role("button", name="Draw the plots").click()
    expect(page.locator("#results .plot")).to_have_count(1)
    page.locator("#grid-box").evaluate("box => box.scrollTo(0, box.scrollHeight / 2)")
    expect(cell(page, "Mode", 303)).to_be_in_viewport()
