import json
from io import BytesIO

import pytest
from django.urls import reverse
from openpyxl import load_workbook

from accounts.models import AuditEntry
from rfexposure.equipment.models import Eut
from rfexposure.equipment.services import delete_eut
from rfexposure.equipment.sheets import read_sheet
from rfexposure.errors import Conflict, Refused
from rfexposure.jobs.models import Request, SharedFile
from rfexposure.jobs.services import asking, conversation, deciding, files
from tests import cast
from tests.api.support import Caller, body_of, faults, ids
from tests.jobs.support import TABLE, file, request_of
from tests.reports.views.support import edit, named, text_of

TYPED = {
    "radio_0": "Bluetooth",
    "frequency_0": "2402-2480",
    "power_0": "8",
    "power_unit_0": "dBm",
    "tolerance_0": "1",
    "gain_0": "2.2",
}


def written(browser, address="/requests/new/", **fields):
    response = browser.post(address, {"name": "Smart lock", "distance_unit": "mm"} | fields)
    assert response.status_code == 302, response.context["form"].errors
    return Request.objects.first()


def test_a_request_through_the_api_becomes_an_eut_with_nothing_retyped(engineer, lab_admin, reviewer, owner, mail_of):
    told = {"name": "Smart lock", "markets": "ised-rss102-6, fcc-1.1307", "use": "wrist-or-ankle", "distance_mm": 0}
    with mail_of() as sent:
        made = body_of(Caller(owner).upload("requests/", file=file("r.csv", TABLE.encode()), **told), 201)
    assert sorted(mail.to[0] for mail in sent) == [engineer.email, lab_admin.email]
    lab = Caller(engineer)
    assert body_of(lab.get(f"requests/{made['id']}/")) == made
    assert (made["state"], made["understood"]["mode_count"]) == ("received", 1)

    with mail_of() as sent:
        accepted = body_of(lab.post(f"requests/{made['id']}/accept/", {"due_on": "2031-02-03"}))
    assert [(mail.to, "due on 2031-02-03" in mail.body) for mail in sent] == [([owner.email], True)]
    eut = Eut.objects.get(pk=accepted["eut"])
    assert (eut.name, eut.client, eut.assignee) == ("Smart lock", owner.client, engineer)
    assert eut.declaration["standards"] == ["fcc-1.1307", "ised-rss102-6"]
    assert eut.declaration["radios"] == cast.DECLARATION["radios"]
    assert [(each["distance_mm"], each["body_region"]) for each in eut.declaration["conditions"]] == [(0, "limb")]
    assert eut.attachments.get().kind == "imported-sheet"
    assert body_of(lab.post(f"requests/{made['id']}/accept/", {}), 409)
    steps = AuditEntry.objects.filter(action__startswith="request").values_list("action", flat=True)
    assert list(steps) == ["request.accept", "request.send", "request.write"]


def test_the_readers_questions_stand_between_a_request_and_its_radios(engineer, owner):
    request = request_of(owner, TABLE.replace("power (dBm)", "power"))
    assert (request.understood["mode_count"], request.understood["doubt_count"]) == (0, 1)
    lab, address = Caller(engineer), f"requests/{request.pk}/accept/"
    assert "corrections" in faults(lab.post(address, {}))
    assert not Eut.objects.exists()
    body_of(lab.post(address, {"corrections": {"columns": [{"column": "D", "meaning": "conducted", "unit": "mW"}]}}))
    assert Eut.objects.get().declaration["radios"][0]["modes"][0]["conducted_mw"] == 8


@pytest.mark.parametrize("content", [b"%PDF-1.7", b"\x00\xff" * 9, b'{"radios": 3}', b"{}", b'{"radios": [{}]}'])
def test_a_table_that_cannot_be_read_is_still_taken(signed_in, owner, content):
    made = body_of(Caller(owner).upload("requests/", name="Smart lock", file=file("radios.bin", content)), 201)
    assert made["understood"]["modes"] == []
    assert "could not read" in signed_in(owner).get(f"/requests/{made['id']}/").text


@pytest.mark.parametrize(
    ("table", "distances_mm"),
    [
        (json.dumps(cast.DECLARATION), [200, 50]),
        (TABLE.replace("(dBi)", "(dBi),Separation distance (mm)").replace("2.2", "2.2,5"), [50, 5]),
    ],
)
def test_neither_the_table_nor_the_request_hides_a_nearer_distance(engineer, owner, table, distances_mm):
    request = request_of(owner, table, distance_mm=50, markets=["ised-rss102-6"])
    declaration = deciding.accept_and_import(engineer, request).eut.declaration
    assert [condition["distance_mm"] for condition in declaration["conditions"]] == distances_mm
    assert "ised-rss102-6" in declaration["standards"]


def test_what_the_client_left_open_is_not_guessed(engineer, owner):
    eut = deciding.accept(engineer, request_of(owner, None, use="head-or-body")).eut
    assert (eut.declaration["standards"], eut.declaration["radios"]) == ([], [])
    assert eut.declaration["conditions"] == [{"name": "Worn or carried", "usage": "Worn, carried or held"}]


@pytest.mark.parametrize("way", ["file", "pasted", "typed"])
def test_each_way_of_giving_the_table_reads_the_same(signed_in, owner, way):
    ways = {"file": {"file": file("r.csv", TABLE.encode())}, "pasted": {"pasted": TABLE}, "typed": TYPED}
    browser = signed_in(owner)
    request = written(browser, distance="2", distance_unit="inches", **ways[way])
    (mode,) = read_sheet(request.table.read()).declaration["radios"][0]["modes"]
    assert mode | {"name": "LE"} == cast.DECLARATION["radios"][0]["modes"][0]
    shown = text_of(browser.get(request.get_absolute_url()))
    assert "50.8 mm from a person" in shown
    assert "Transmit power at the antenna port 8 dBm" in shown


def test_typed_rows_without_names_are_separate_radios(signed_in, owner):
    second = {"frequency_3": "915", "power_3": "0.5", "power_unit_3": "W", "gain_3": "0"}
    radios = read_sheet(written(signed_in(owner), **TYPED | second).table.read()).declaration["radios"]
    assert [(radio["name"], radio["modes"][0].get("conducted_mw")) for radio in radios] == [
        ("Bluetooth", None),
        ("Radio 2", 500),
    ]


def test_two_tables_at_once_are_refused_and_the_text_is_kept(signed_in, owner):
    response = signed_in(owner).post("/requests/new/", {"name": "Smart lock", "pasted": TABLE} | TYPED)
    assert (response.status_code, Request.objects.count()) == (400, 0)
    assert "one way only" in response.text
    assert TABLE in response.text


def test_an_unsent_request_is_the_clients_own_to_change(signed_in, engineer, owner):
    browser = signed_in(owner)
    request = written(browser, others=[file("a.pdf", b"a"), file("b.pdf", b"b")], **TYPED)
    assert ids(Caller(engineer).get("requests/")) == []
    address, first_table = reverse("request-edit", args=[request.pk]), request.table
    assert 'value="2402-2480"' in browser.get(address).text
    dropped = request.files.get(name="a.pdf")
    assert written(browser, address, name="Lock", dropped=[dropped.pk], **TYPED).table == first_table
    request = written(browser, address, name="Lock", pasted=TABLE, **TYPED)
    assert ([each.name for each in request.files.all()], request.typed_rows) == (["b.pdf", "Pasted table.txt"], [])
    assert body_of(Caller(owner).patch(f"requests/{request.pk}/", {"model": "L-1"}))["name"] == "Lock"

    browser.post(reverse("request-send", args=[request.pk]))
    assert ids(Caller(engineer).get("requests/?state=received")) == [request.pk]
    assert signed_in(engineer).get(reverse("shared-file", args=[dropped.pk])).status_code == 404
    with pytest.raises(Conflict, match="already been sent"):
        asking.discard_request(owner, request)


def test_the_template_is_a_table_that_the_reader_knows(signed_in, owner):
    template = signed_in(owner).get("/requests/template.xlsx")
    assert template["Content-Disposition"] == 'attachment; filename="radio-table.xlsx"'
    assert {"frequency", "conducted", "gain"} <= {
        column.meaning for column in read_sheet(_filled_in(template.content)).columns
    }


def _filled_in(template):
    workbook, filled = load_workbook(BytesIO(template)), BytesIO()
    workbook["Radios"].append(["Bluetooth", "LE", "2402-2480", "8", "1", "2.2"])
    workbook.save(filled)
    return filled.getvalue()


def test_declining_needs_a_reason_which_the_client_reads(signed_in, lab_admin, engineer, owner, mail_of):
    request = request_of(owner)
    with pytest.raises(Refused, match="Say why"):
        deciding.decline(lab_admin, request, " ")
    with mail_of() as sent:
        deciding.decline(lab_admin, request, "Outside our <scope>")
    assert [(mail.to, "Outside our <scope>" in mail.body) for mail in sent] == [([owner.email], True)]
    assert "Outside our &lt;scope&gt;" in signed_in(owner).get(request.get_absolute_url()).text
    late = signed_in(engineer).post(reverse("request-accept", args=[request.pk]))
    assert ("already been decided" in late.text, Eut.objects.count()) == (True, 0)


def test_a_request_outlives_its_eut(engineer, owner):
    request = request_of(owner)
    eut = deciding.accept(engineer, request).eut
    conversation.write(owner, eut, "One more thing")
    delete_eut(engineer, eut, eut.version)
    assert [message.text for message in deciding.accept(engineer, request).eut.messages.all()] == ["One more thing"]


def test_a_change_starts_from_the_issued_eut(signed_in, engineer, owner, eut, issued):
    edit(engineer, eut, named("Unreleased name"))
    address = reverse("request-change", args=[issued.report_id])
    browser = signed_in(owner)
    assert "Ask for a change to Door sensor" in browser.get(address).text
    request = written(browser, address, notes="A new antenna", markets=["ised-rss102-6"], pasted=TABLE)
    assert request.name == "Door sensor"
    asking.send_request(owner, request)
    assert body_of(Caller(engineer).post(f"requests/{request.pk}/accept/", {}))["eut"] == eut.pk
    eut = Eut.objects.get()
    assert eut.declaration["standards"] == ["fcc-1.1307", "ised-rss102-6"]
    assert (eut.report.latest_revision.number, eut.report.latest_revision.reason) == (2, "A new antenna")
    assert eut.attachments.get().kind == "from-client"

    cast.submit(engineer, eut)
    with pytest.raises(Conflict, match="in review"):
        deciding.accept(engineer, request_of(owner, None, report=issued.report, notes="And a new case"))


def test_anothers_report_is_refused_like_one_that_does_not_exist(outsider, issued):
    answers = [
        faults(Caller(outsider).post("requests/", {"report": pk, "notes": "x"})) for pk in (issued.report_id, 999)
    ]
    assert answers == [{"report": "No report with this id has been issued to you."}] * 2


def test_a_clients_uploads_are_limited(settings, monkeypatch, engineer, owner, outsider):
    settings.CLIENT_STORAGE_BYTES = 2 * len(TABLE)
    asking.discard_request(owner, request_of(owner, send=False))
    request = request_of(owner)
    with pytest.raises(Refused, match="MB in all"):
        request_of(owner)
    assert "MB in all" in body_of(Caller(owner).upload(f"requests/{request.pk}/messages/", file=file()), 400)["detail"]
    assert (Request.objects.count(), SharedFile.objects.count()) == (1, 2)
    body_of(Caller(engineer).upload(f"requests/{request.pk}/messages/", file=file()), 201)

    request_of(outsider)
    monkeypatch.setattr(files, "MAX_FILES_A_DAY", 1)
    with pytest.raises(Refused, match="1 files in 24 hours"):
        request_of(outsider)
    monkeypatch.setattr(asking, "MAX_REQUESTS_A_DAY", 1)
    with pytest.raises(Refused, match="1 requests in 24 hours"):
        request_of(outsider, None)


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({}, "name"),
        ({"name": "a\x00"}, "name"),
        ({"name": "a", "markets": ["mars"]}, "markets[0]"),
        ({"name": "a", "distance_mm": -1}, "distance_mm"),
        ({"name": "a", "distance_mm": "nan"}, "distance_mm"),
        ({"name": "a", "distance_mm": 1e300}, "distance_mm"),
        ({"name": "a", "client": 1}, "client"),
    ],
)
def test_bad_input_names_its_field(owner, body, field):
    assert list(faults(Caller(owner).post("requests/", body))) == [field]


def test_a_clients_text_stays_text(signed_in, engineer, owner, mail_of):
    with mail_of() as sent:
        request = request_of(owner, TABLE.replace("LE", "<i>LE"), name="<b>Lock\r\nBcc: x@example.com", notes="<u>")
    assert [mail.subject for mail in sent] == ["New request: <b>Lock Bcc: x@example.com"]
    for address in ("/", "/requests/", request.get_absolute_url()):
        page = signed_in(engineer).get(address).text
        assert "&lt;b&gt;Lock" in page
        assert [tag for tag in ("<b>Lock", "<i>LE", "<u>") if tag in page] == []
