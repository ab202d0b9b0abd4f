import pytest
from playwright.sync_api import expect

from accounts.models import Lab
from rfexposure.equipment.models import Eut
from tests import cast
from tests.browser.accessibility import serious_violations
from tests.browser.actions import saved_declaration
from tests.browser.test_portal import PHONE, assert_fit_for_a_phone
from tests.jobs.support import TABLE
from tests.reports.pdf.reading import text_of

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.slow]


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name)).first.click()


def upload(name, text):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": text.encode()}


def send_data(lab):
    press(lab, "Job, files and client")
    press(lab, "Send the data for confirmation")
    expect(lab.get_by_text("Waiting for the client")).to_be_visible()
    assert serious_violations(lab) == []
    press(lab, "Open the EUT")


def confirm(client, gain):
    client.goto("/")
    expect(client.get_by_text("Waiting for you")).to_be_visible()
    press(client, "Smart lock")
    press(client, "Check and confirm the data")
    expect(client.get_by_text(gain, exact=True)).to_be_visible()
    expect(client.locator("main")).not_to_contain_text("Pass")
    assert_fit_for_a_phone(client)
    press(client, "I confirm these data")
    expect(client.get_by_text("Confirmed by Owner")).to_be_visible()


def test_from_a_clients_request_to_their_download(visit, engineer, reviewer, owner, mailoutbox, today):
    Lab.objects.update(requires_client_confirmation=True)

    # 1. The client asks, on a phone, and sees what was understood.
    client = visit(owner, viewport=PHONE)
    press(client, "Ask for an assessment")
    client.get_by_label("Product name").fill("Smart lock")
    client.get_by_label("United States").check()
    client.get_by_label("How is it used?").select_option(label="On a desk, a wall or a vehicle")
    client.get_by_label("How close").fill("20")
    client.get_by_label("Unit", exact=True).select_option("cm")
    client.get_by_label("Send it as a file").set_input_files(upload("lock.csv", TABLE))
    assert_fit_for_a_phone(client)
    press(client, "Continue")
    expect(client.get_by_text("2402 MHz to 2480 MHz")).to_be_visible()
    assert_fit_for_a_phone(client)
    press(client, "Send the request")

    # 2. A question, and its answer with a file.
    lab = visit(engineer)
    press(lab, "Smart lock")
    lab.get_by_label("Message").fill("Is 2.2 dBi the peak gain?")
    press(lab, "Send to the client")
    client.reload()
    expect(client.get_by_text("Needs an answer")).to_be_visible()
    client.get_by_label("Message").fill("No, the peak is 3 dBi.")
    client.get_by_label("Files").set_input_files(upload(f"{'antenna' * 12}.pdf", "Peak gain: 3 dBi"))
    press(client, "Send to the laboratory")
    assert_fit_for_a_phone(client)

    # 3. The EUT, with nothing retyped.
    lab.reload()
    expect(lab.get_by_text("No, the peak is 3 dBi.")).to_be_visible()
    assert serious_violations(lab) == []
    lab.get_by_label("Due date").fill(str(today))
    press(lab, "Accept and make the EUT")
    press(lab, "Import 1 mode")
    expect(lab.locator("#verdict")).to_have_text("Pass")
    eut = Eut.objects.get()
    assert (eut.declaration["radios"], eut.declaration["conditions"][0]["distance_mm"]) == (
        cast.DECLARATION["radios"],
        200,
    )

    # 4. The confirmation, and a change that makes it lapse.
    send_data(lab)
    confirm(client, "2.2 dBi")
    lab.get_by_label("Antenna gain (dBi), row 1").fill("3")
    expect(lab.locator("#save-state")).not_to_have_text("Saved")
    assert saved_declaration(lab, eut)["radios"][0]["modes"][0]["gain_dbi"] == 3
    client.reload()
    expect(client.get_by_text("the confirmation has lapsed")).to_be_visible()
    workbench = lab.url
    press(lab, "Submit for review")
    review = visit(reviewer)
    press(review, "revision 1")
    expect(review.get_by_text("the client has not confirmed these declared data")).to_be_visible()

    # 5. The second confirmation, the approval and the download.
    lab.goto(workbench)
    send_data(lab)
    confirm(client, "3 dBi")
    review.reload()
    expect(review.get_by_text("Confirmed by Owner")).to_be_visible()
    with review.expect_download() as downloading:
        review.get_by_role("link", name="antennaantenna").click()
    assert downloading.value.path().read_text() == "Peak gain: 3 dBi"
    review.get_by_label("password").fill(cast.PASSWORD)
    press(review, "Approve")
    client.goto("/")
    expect(client.get_by_text("Under way")).to_have_count(0)
    assert_fit_for_a_phone(client)
    with client.expect_download() as downloading:
        client.get_by_role("link", name="Download report").click()
    assert f"by Owner on {today}" in " ".join(text_of(downloading.value.path().read_bytes()).split())
    assert [mail.subject.partition(":")[0] for mail in mailoutbox if mail.to == [owner.email]] == [
        "Question",
        "Accepted",
        "Please confirm",
        "Please confirm",
        "Issued",
    ]
