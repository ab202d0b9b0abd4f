from importlib import import_module

import pytest
from django.apps import apps
from msgspec.structs import replace

from accounts.models import AuditEntry, Site
from reports import workflow
from reports.document.form import BRIEF, FULL
from reports.report_forms import services
from reports.report_forms.freezing import frozen_form, signature_of
from reports.report_forms.models import ReportForm, usual_sections
from rfexposure.errors import Refused
from rfexposure.operations.integrity import stored_files
from tests import cast
from tests.reports.pdf.reading import pages_of, poppler

pytestmark = pytest.mark.django_db


@pytest.fixture
def form(lab_admin):
    return services.create_form(lab_admin, "Ours")


def test_the_two_shipped_forms_need_no_setting_up():
    ReportForm.objects.all().delete()
    assert frozen_form(None, None) == FULL
    import_module("reports.report_forms.migrations.0002_shipped_forms").add_forms(apps, None)
    assert [frozen_form(form, None) for form in ReportForm.objects.all()] == [FULL, BRIEF]


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"sections": usual_sections()[:5]}, "“Standards and references” cannot be dropped: ISO/IEC 17025"),
        ({"sections": [*usual_sections(), {"key": "summary"}]}, "listed twice"),
        ({"sections": [*usual_sections(), {"key": "text", "title": "Empty"}]}, "needs a title and a text"),
        ({"sections": [*usual_sections(), {"key": "text", "title": "ש", "text": "a"}]}, "right-to-left"),
        ({"sections": [{"key": 1}]}, "cannot be read"),
        ({"signatories": [{"role": "Tested by", "signer": "evaluator"}]}, "The approver cannot be dropped"),
        ({"added_standards": [{"number": "X", "authority": "Mars"}]}, "The authority is one of FCC"),
        ({"pass_word": "Good", "fail_word": "good"}, "three different words"),
        ({"pass_word": "Good", "open_word": "Complies"}, "would be read as a pass"),
        ({"colour": "#ffff99"}, "too pale"),
        ({"colour": "blue"}, "Write it as"),
        ({"footer": "📡"}, "cannot be printed"),
    ],
)
def test_a_form_that_would_mislead_or_not_print_is_refused(lab_admin, form, values, cause):
    with pytest.raises(Refused, match=cause):
        services.update_form(lab_admin, form, **values)
    assert frozen_form(ReportForm.objects.get(pk=form.pk), None) == replace(FULL, name="Ours")


def test_changes_are_audited(lab_admin, form):
    services.update_form(lab_admin, form, form_version="2", plots=False)
    entry = AuditEntry.objects.get(action="reportform.update")
    assert (entry.before, entry.after) == ({"Form version": "", "Plots": "yes"}, {"Form version": "2", "Plots": "no"})


def test_there_is_one_default_and_it_cannot_be_removed(lab_admin, form):
    services.make_default(lab_admin, form)
    assert list(ReportForm.objects.filter(is_default=True)) == [form]
    with pytest.raises(Refused, match="default"):
        services.remove_form(lab_admin, form)


def test_a_report_carries_the_marks_of_its_site(lab_admin, form):
    here, there = (Site.objects.create(name=name, address=name) for name in ("Here", "There"))
    for site, caption in ((None, "All"), (here, "Here"), (there, "1"), (there, "2"), (there, "3")):
        services.add_mark(lab_admin, form, cast.png(), site, caption)
    copy = services.create_form(lab_admin, "Copy", form)
    assert [mark.caption for mark in frozen_form(copy, here).marks] == ["All", "Here"]
    with pytest.raises(Refused, match="at most 4"):
        services.add_mark(lab_admin, form, cast.png())


def test_a_signature_image_is_printed_only_by_a_form_that_asks(lab_admin, reviewer):
    services.set_signature(lab_admin, reviewer, cast.png())
    assert signature_of(reviewer, FULL) == ""
    assert ("images", signature_of(reviewer, replace(FULL, signature_images=True))) in stored_files()


def test_a_revision_keeps_its_form_and_its_images(lab_admin, engineer, reviewer, eut, form):
    services.update_form(lab_admin, form, title="Our report", signature_images=True, channel_rows=True)
    mark = services.add_mark(lab_admin, form, cast.png((70, 70)))
    services.set_signature(lab_admin, reviewer, cast.png((200, 50)))
    services.make_default(lab_admin, form)
    revision = cast.submit(engineer, eut)
    services.update_form(lab_admin, form, title="Changed since")
    services.remove_mark(lab_admin, mark)
    workflow.issue(cast.approve(reviewer, revision).pk)
    pdf = workflow.download(engineer, revision.documents.get(kind="report"))
    assert "Our report" in pages_of(pdf)[0]
    assert "Middle channel 2441" in " ".join(pages_of(pdf))
    assert [line.split()[3] for line in poppler("pdfimages", pdf, "-list").splitlines()[2:]] == ["70", "200"]
    assert ("images", mark.image.sha256) in stored_files()
