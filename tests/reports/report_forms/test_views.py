import pytest
from django.urls import reverse

from reports.report_forms import services
from reports.report_forms.models import ReportForm
from tests import cast
from tests.api.support import Caller, body_of, faults
from tests.reports.pdf.reading import pages_of

pytestmark = pytest.mark.django_db


@pytest.fixture
def form(lab, lab_admin, client):
    client.force_login(lab_admin)
    return services.create_form(lab_admin, "Ours")


def as_shown(client, form):
    """What the browser would send if nothing were touched."""
    editor = client.get(form.get_absolute_url()).context["editor"]
    tables = (editor.sections, editor.signatories, editor.standards)
    parts = [editor.settings, *(part for lines in tables for part in (lines.management_form, *lines))]
    return {field.html_name: field.value() for part in parts for field in part if field.value() not in (None, False)}


def test_saving_an_untouched_page_changes_nothing(client, form):
    before = ReportForm.objects.values().get(pk=form.pk)
    assert client.post(form.get_absolute_url(), as_shown(client, form)).status_code == 302
    assert ReportForm.objects.values().get(pk=form.pk) == before


def test_sections_are_moved_dropped_and_added(client, form):
    sent = as_shown(client, form) | {
        "sections-10-position": 1,
        "sections-13-title": "Notes",
        "sections-13-text": "Ours.",
    }
    del sent["sections-0-printed"]
    client.post(form.get_absolute_url(), sent)
    form.refresh_from_db()
    assert [section["key"] for section in form.sections][:2] == ["conclusion", "history"]
    assert form.sections[-1] == {"key": "text", "title": "Notes", "text": "Ours."}
    assert "summary" in as_shown(client, form).values()


def test_a_refusal_keeps_what_was_typed(client, form):
    sent = as_shown(client, form) | {"fail_word": "Pass", "sections-13-title": "Notes", "sections-13-text": "Long work"}
    page = client.post(form.get_absolute_url(), sent).text
    assert "three different words" in page
    assert "Long work" in page


def test_a_preview_shows_what_is_typed_and_saves_nothing(client, form):
    response = client.post(form.get_absolute_url(), as_shown(client, form) | {"title": "Tried out", "preview": ""})
    assert "Tried out Sample door sensor" in pages_of(response.content)[0]
    assert ReportForm.objects.get(pk=form.pk).title == "RF Exposure Report"


def test_a_bad_image_is_named(client, form):
    upload = cast.png()
    upload.truncate(20)
    page = client.post(reverse("report-form-mark-add", args=[form.pk]), {"mark-image": upload}, follow=True).text
    assert "The mark was not added. Image:" in page


def test_the_api_does_the_same(lab_admin, form):
    api = Caller(lab_admin)
    made = body_of(api.post("lab/forms/", {"name": "Second", "copy_of": form.pk, "compact": True}), 201)
    address = f"lab/forms/{made['id']}/"
    assert "cannot be dropped" in faults(api.patch(address, {"sections": made["sections"][:4]}))["sections"]
    assert "already exists" in faults(api.patch(address, {"name": "Ours"}))["name"]
    assert (
        body_of(api.patch(address, {"sections": made["sections"][3:], "form_number": "QF-1"}))["form_number"] == "QF-1"
    )
    mark = body_of(api.upload(f"{address}marks/", image=cast.png(), caption="1234.01"), 201)
    assert body_of(api.post(f"{address}default/"))["marks"] == [mark]
    assert "Form QF-1" in pages_of(api.get(f"{address}preview/").content)[0]
    assert api.delete(f"lab/forms/{form.pk}/").status_code == 204
