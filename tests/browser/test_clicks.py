"""From a client's table to a submitted revision in 15 clicks, for the demo's devices, in a lab with no earlier job."""

import json

import pytest
from playwright.sync_api import expect

from reports.models import Revision
from rfexposure.calculation import STANDARDS, evaluate, parse_declaration
from rfexposure.calculation.output import display
from rfexposure.equipment.worksheet import COLUMNS, write_worksheet
from tests.browser.actions import settle, type_row
from tests.stack.installation import CHECKOUT

DEVICES = sorted((CHECKOUT / "rfexposure/operations/demo/devices").glob("[1-5]-*.json"))


def clients_table(declaration):
    rows = write_worksheet(declaration).modes
    headings = {"radio": "Radio", "name": "Mode"} | {
        column.quantity: f"{column.label} ({column.unit})" if column.unit else column.label
        for column in COLUMNS
        if any(column.quantity in row for row in rows)
    }
    lines = [headings.values(), *([row.get(key, "") for key in headings] for row in rows)]
    return "".join("\t".join(line) + "\n" for line in lines).encode()


def describe_and_upload(page, declaration):
    page.get_by_role("link", name="New EUT").first.click()
    expect(page.get_by_label("Client", exact=True)).to_be_focused()
    described = [declaration["eut"].get(key, "") for key in ("name", "model", "fcc_id", "ised_id")]
    type_row(page, "Newcomer", *described, str(declaration["conditions"][0]["distance_mm"]))
    settle(page)
    for id in declaration["standards"]:
        page.get_by_label(STANDARDS[id].title).check()
    for id in STANDARDS.keys() - declaration["standards"]:
        page.get_by_label(STANDARDS[id].title).uncheck()
    with page.expect_file_chooser() as chooser:
        page.get_by_label("Upload a sheet").click()
    chooser.value.set_files({"name": "radios.tsv", "mimeType": "text/plain", "buffer": clients_table(declaration)})
    page.get_by_role("button", name="Create EUT").click()
    page.get_by_role("button", name="Import").click()


def state_what_no_table_says(page, declaration):
    first, *others = declaration["conditions"]
    if "simultaneous" in declaration:
        together = page.get_by_role("group", name="Radios that transmit together", exact=True)
        together.get_by_label("All together" if declaration["simultaneous"] else "None together").click()
    if first.get("simultaneous") == []:
        page.locator("summary", has_text="How it is used").click()
        page.get_by_role("group", name="in this condition").get_by_label("None together").click()
    for condition in others:
        page.get_by_role("button", name="Add a condition").click()
        type_row(page, condition["name"], str(condition["distance_mm"]))
    if "methods" in declaration:
        page.locator("summary", has_text="Methods and deviations").click()
    for id, (method,) in declaration.get("methods", {}).items():
        choices = page.get_by_role("group", name=STANDARDS[id].title)
        choices.get_by_label(display.method_title(method), exact=True).check()


def figures(result):
    return [(each.standard, each.distance_mm, each.verdict, each.worst_ratio) for each in result.assessments]


@pytest.mark.slow
@pytest.mark.parametrize("path", DEVICES, ids=lambda path: path.stem)
def test_a_demo_device_is_submitted_in_at_most_15_clicks(visit, engineer, path):
    declaration = json.loads(path.read_text())["declaration"]
    page, clicks = visit(engineer), []
    page.context.expose_function("countClick", lambda: clicks.append(1))
    page.context.add_init_script("addEventListener('mousedown', () => countClick(), true)")
    page.reload()
    describe_and_upload(page, declaration)
    state_what_no_table_says(page, declaration)
    settle(page)
    page.get_by_role("button", name="Submit for review").click()
    expect(page.get_by_text("for review.")).to_be_visible()

    submitted, expected = Revision.objects.get().snapshot.result, evaluate(parse_declaration(declaration))
    assert figures(submitted) == figures(expected)
    assert {finding.code for finding in submitted.findings} >= {finding.code for finding in expected.findings}
    assert 5 <= len(clicks) <= 15
