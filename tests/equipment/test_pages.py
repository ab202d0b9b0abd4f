from io import BytesIO

import msgspec
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from PIL import Image

from accounts.models import AuditEntry, Client
from rfexposure.calculation import parse_declaration
from rfexposure.equipment import library, services
from rfexposure.equipment.models import Eut, Module
from rfexposure.equipment.worksheet import write_worksheet
from rfexposure.storage import file_store
from tests import cast

NEW = {"client": "Newcomer", "name": "Tag", "distance": "2 cm", "standards": ["fcc-1.1307"]}


@pytest.fixture
def browser(signed_in, engineer):
    return signed_in(engineer)


def save(browser, eut, version, declaration):
    sheet = write_worksheet(declaration)
    sheet.contact, sheet.site = str(eut.contact_id), str(eut.site_id)
    return browser.post(f"/euts/{eut.pk}/save/?version={version}", msgspec.json.encode(sheet), "application/json")


def image_file(size=(2400, 1200), mode="RGB", file_format="JPEG"):
    content = BytesIO()
    Image.new(mode, size).save(content, file_format)
    return SimpleUploadedFile("photo.jpg", content.getvalue() + b"<script>appended</script>")


def test_a_new_eut_takes_a_new_client_or_finds_the_old_one(browser, company):
    browser.post("/euts/new/", NEW)
    browser.post("/euts/new/", NEW | {"client": "example devices"})
    assert sorted(eut.client.name for eut in Eut.objects.all()) == ["Example Devices", "Newcomer"]
    assert Eut.objects.first().declaration["conditions"] == [{"name": "Normal use", "distance_mm": 20}]


def test_a_bad_new_eut_keeps_what_was_typed_and_adds_nothing(browser):
    page = browser.post("/euts/new/", NEW | {"distance": "close", "pasted": "Radio\tMode"}).text
    assert all(text in page for text in ("“close” is not a number", 'value="Tag"', "Radio\tMode"))
    assert not Client.objects.exists()


def test_a_save_is_audited_with_before_and_after(browser, eut):
    assert save(browser, eut, 1, cast.declaration(gain_dbi=3)).json() == {"version": 2}
    entry = AuditEntry.objects.get(action="eut.update")
    assert (entry.actor_name, entry.differences) == ("Engineer", [("Bluetooth antenna gain", "2.2 dBi", "3.0 dBi")])


def test_a_stale_save_overwrites_nothing_unless_it_is_the_same_save_again(browser, eut):
    save(browser, eut, 1, cast.declaration(gain_dbi=3))
    assert save(browser, eut, 1, cast.declaration(gain_dbi=3)).json() == {"version": 2}
    answer = save(browser, eut, 1, cast.declaration(gain_dbi=4))
    assert (answer.status_code, answer.json()["differences"]) == (409, ["Bluetooth antenna gain: 3.0 → 4.0 dBi"])
    assert Eut.objects.get().declaration == cast.declaration(gain_dbi=3)


def test_a_stale_save_that_differs_only_in_order_is_a_conflict(browser, eut):
    ours, theirs = (cast.declaration() | {"references": [{"number": n} for n in order]} for order in ("12", "21"))
    save(browser, eut, 1, theirs)
    assert save(browser, eut, 1, ours).status_code == 409


@pytest.mark.parametrize("body", [b"", b"[]", b'{"modes": [1]}', b'{"eut": {"name": "\\ud800"}}', b"\xff"])
def test_an_unreadable_request_is_refused(browser, eut, body):
    assert browser.post(f"/euts/{eut.pk}/calculate/", body, "application/json").status_code == 400


def test_a_declaration_with_nulls_opens_and_names_stay_text(browser, engineer, company):
    declaration = cast.declaration(name="<b>LE</b>", gain_dbi=None) | {"references": None, "methods": None}
    declaration["eut"]["model"] = None
    page = browser.get(services.create_eut(engineer, company, declaration).get_absolute_url())
    assert page.status_code == 200
    assert "<b>" not in page.text


@pytest.mark.parametrize("words", ["example DEV", "ds-1", "2abcd", "rfe- 0001", "sensor devices"])
def test_search_finds_by_client_model_fcc_id_and_report_number(browser, engineer, outsider, submitted, words):
    services.create_eut(engineer, outsider.client, cast.declaration() | {"eut": {"name": "Unrelated"}})
    assert [eut.name for eut in browser.get("/euts/", {"q": words}).context["page"].rows] == ["Door sensor"]


@pytest.mark.parametrize("words", ["Électro", "électro", "ÉLECTRO (SUD)"])
def test_search_ignores_the_case_of_any_letter(browser, engineer, words):
    services.create_eut(engineer, Client.objects.create(name="Électro (Sud)"), cast.declaration())
    for address in ("/euts/", "/clients/"):
        assert len(browser.get(address, {"q": words}).context["page"].rows) == 1


def test_the_list_is_paged_and_takes_the_same_queries_however_long(browser, engineer, company, submitted):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            browser.get("/euts/?q=door")
        return len(captured)

    for_one = queries()
    for _ in range(30):
        cast.submit(engineer, services.create_eut(engineer, company, cast.declaration()))
    assert queries() == for_one
    assert [len(browser.get("/euts/", {"page": page}).context["page"].rows) for page in (1, 2, "x")] == [25, 6, 25]


def test_a_copy_is_independent_and_has_no_report(browser, eut, submitted):
    browser.post(f"/euts/{eut.pk}/copy/", {"name": "Variant", "client": eut.client_id})
    copy = Eut.objects.get(name="Variant")
    assert (copy.declaration["radios"], copy.report_number, copy.in_review) == (cast.DECLARATION["radios"], "", False)


def test_only_an_eut_without_a_report_can_be_deleted(browser, engineer, company, eut, issued):
    spare = services.create_eut(engineer, company, cast.declaration())
    for target in (eut, spare):
        browser.post(f"/euts/{target.pk}/delete/", {"version": 1})
    assert list(Eut.objects.all()) == [eut]


def test_a_module_carries_its_fcc_id_and_references_but_no_host_measurement(browser, engineer, company):
    references = [{"number": "R-1"}, {"number": "Host only"}]
    source = services.create_eut(
        engineer, company, cast.declaration(measured_sar_w_kg=0.1) | {"references": references}
    )
    chosen = {"radio": "Bluetooth", "name": "BT-9", "fcc_id": "2ABCD-BT9", "reference_numbers": ["R-1"]}
    browser.post(f"/euts/{source.pk}/save-module/", chosen)
    assert "already has a module" in browser.post(f"/euts/{source.pk}/save-module/", chosen).text

    host = services.create_eut(engineer, company, cast.declaration() | {"simultaneous": []})
    declaration = library.add_module(engineer, host, 1, Module.objects.get()).declaration
    assert declaration["radios"][1] == cast.DECLARATION["radios"][0] | {"name": "Bluetooth 2"}
    assert (declaration["eut"]["contains_fcc_ids"], declaration["references"]) == ("2ABCD-BT9", [{"number": "R-1"}])
    assert parse_declaration(declaration).simultaneous is None


def test_a_photo_is_shrunk_and_encoded_anew(browser, eut):
    browser.post(f"/euts/{eut.pk}/photos/", {"version": 1, "file": image_file(), "caption": "Front"})
    served = browser.get(f"/photos/{eut.photos.get().pk}/")
    assert (served["Content-Type"], Image.open(BytesIO(served.content)).size) == ("image/jpeg", (1600, 800))
    assert b"appended" not in served.content


@pytest.mark.parametrize(
    ("upload", "cause"),
    [
        (lambda: SimpleUploadedFile("photo.png", b"<svg/>"), "not a JPEG, PNG or WebP"),
        (lambda: SimpleUploadedFile("photo.jpg", image_file().read(900)), "damaged"),
        (lambda: image_file((9000, 6000), "1", "PNG"), "more than 50 megapixels"),
        (lambda: SimpleUploadedFile("photo.jpg", bytes((50 << 20) + 1)), "larger than 50 MB"),
    ],
)
def test_a_bad_photo_is_refused_with_its_cause(browser, eut, upload, cause):
    assert cause in browser.post(f"/euts/{eut.pk}/photos/", {"version": 1, "file": upload()}, follow=True).text
    assert not eut.photos.exists()


def test_an_export_is_in_the_audit_trail(browser, eut):
    assert browser.get(f"/euts/{eut.pk}/export.csv")["Content-Disposition"] == 'attachment; filename="door-sensor.csv"'
    assert AuditEntry.objects.get(action="eut.export").summary == "Exported version 1 as CSV"


def test_a_lost_photo_is_named_as_the_cause(browser, eut):
    browser.post(f"/euts/{eut.pk}/photos/", {"version": 1, "file": image_file()})
    file_store.remove_unused("images", eut.photos.get().sha256)
    assert "missing or damaged" in browser.get(f"/euts/{eut.pk}/draft.pdf", follow=True).text
