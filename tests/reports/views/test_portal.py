import hashlib

from django.urls import reverse

from reports import workflow
from reports.models import ReportOptions
from reports.views import portal
from rfexposure.equipment.services import create_eut
from tests import cast
from tests.reports.views.support import edit, failing, named, reissue, text_of


def test_a_client_downloads_their_own_documents_only(signed_in, owner, outsider, issued):
    assert "Download report Download certificate" in text_of(signed_in(owner).get("/"))
    assert "No documents yet" in signed_in(outsider).get("/").text
    for document in issued.documents.all():
        address = reverse("document", args=[document.pk])
        response = signed_in(owner).get(address)
        assert hashlib.sha256(response.content).hexdigest() == document.sha256
        assert response["Content-Disposition"] == f'attachment; filename="{document.file_name}"'
        assert signed_in(outsider).get(address).status_code == 404


def test_work_in_progress_changes_nothing_that_a_client_sees(signed_in, engineer, reviewer, owner, eut, issued):
    cast.issue(engineer, reviewer, create_eut(engineer, owner.client, named("Thermostat")))
    browser = signed_in(owner)

    def seen():
        return [text_of(browser.get("/", {"q": words})) for words in ("", "sensor", "secret", "SX-2", "RFE")]

    before = seen()
    assert before[0].index("Thermostat") < before[0].index("Door sensor")
    cast.submit(engineer, create_eut(engineer, owner.client, named("Secret gadget")))
    workflow.start_revision(engineer, eut, "Secret redesign")
    edit(engineer, eut, named("Secret", failing(), model="SX-2"))
    assert seen() == before
    second = cast.submit(engineer, eut)
    assert seen() == before
    cast.approve(reviewer, second)
    assert seen() == before


def test_history_and_search_by_an_earlier_name(signed_in, engineer, reviewer, owner, eut, issued):
    second = reissue(engineer, reviewer, eut, named("Window sensor"))
    browser = signed_in(owner)
    shown = text_of(browser.get("/?q=door+2abcd"))
    assert "Window sensor Current" in shown
    assert "Superseded First issue Report, revision 1" in shown
    assert "Window sensor" in browser.get("/", {"q": issued.report.number.lower()}).text
    assert "No document matches" in browser.get("/?q=door+radar").text
    workflow.withdraw(reviewer, second, "Wrong antenna")
    shown = text_of(browser.get("/"))
    assert "Window sensor Withdrawn" in shown
    assert "Wrong antenna" in shown
    assert "Current" not in shown
    assert "Pass" not in shown


def test_a_report_that_does_not_pass_has_no_certificate(signed_in, engineer, reviewer, owner, eut):
    cast.issue(engineer, reviewer, edit(engineer, eut, failing()))
    shown = text_of(signed_in(owner).get("/"))
    assert "Fail Only a pass has a certificate" in shown
    assert "Download certificate" not in shown


def test_the_portal_is_paged(signed_in, engineer, reviewer, owner, issued, monkeypatch):
    monkeypatch.setattr(portal, "PRODUCTS_PER_PAGE", 1)
    newer = cast.issue(engineer, reviewer, create_eut(engineer, owner.client, named("Thermostat")))
    pages = [signed_in(owner).get(f"/?page={number}").context["page"] for number in (1, 2)]
    assert [(page.rows, page.has_next) for page in pages] == [([newer.report], True), ([issued.report], False)]


def test_each_authoritys_documents_are_offered(signed_in, engineer, reviewer, owner, eut):
    edit(engineer, eut, cast.declaration() | {"standards": ["fcc-1.1307", "ised-rss102-6"]})
    ReportOptions.objects.update_or_create(eut=eut, defaults={"per_authority": True})
    revision = cast.issue(engineer, reviewer, eut)
    browser = signed_in(owner)
    shown = text_of(browser.get("/"))
    assert "Download FCC report Download FCC certificate Download ISED report Download ISED certificate" in shown
    for document in revision.documents.all():
        assert (
            hashlib.sha256(browser.get(reverse("document", args=[document.pk])).content).hexdigest() == document.sha256
        )
    reissue(engineer, reviewer, eut)
    assert "FCC report, revision 1 FCC certificate, revision 1 ISED report" in text_of(browser.get("/"))
