"""The form and the remarks that a revision freezes, and a report for each authority."""

import json
from io import BytesIO, StringIO
from zipfile import ZipFile

import pytest
from django.core.management import call_command
from django.urls import reverse

from accounts.models import AuditEntry
from reports import approval_guards, releases, workflow
from reports.models import ReportOptions
from reports.pdf import read_attachments
from reports.report_forms.models import ReportForm
from rfexposure.errors import Conflict, Refused
from tests import cast
from tests.api.support import Caller
from tests.reports.pdf import reading
from tests.reports.views.support import edit, named, text_of, with_warnings

UNDER_THE_TABLE = {"standard": "fcc-1.1307", "condition": "On the wall", "text": "Mounted at 2 m."}


def choose(engineer, eut, **changes):
    return workflow.set_options(engineer, eut, ReportOptions.of(eut).version, **changes)


def for_both(ised_id="12345-DS1", **mode_changes):
    declaration = named("Door sensor", cast.declaration(**mode_changes), ised_id=ised_id)
    return declaration | {"standards": ["fcc-1.1307", "ised-rss102-6"]}


def issue_for_each(engineer, reviewer, eut, declaration, reason=""):
    choose(engineer, edit(engineer, eut, declaration), per_authority=True)
    revision = cast.issue(engineer, reviewer, eut, reason)
    return revision, {document.label: workflow.download(reviewer, document) for document in revision.documents.all()}


def test_a_revision_keeps_the_form_and_the_remarks_that_it_was_submitted_with(engineer, eut):
    form = ReportForm.objects.create(name="House form", form_number="QF-7")
    choose(engineer, eut, form=form, remarks="Sample 2\r\nof 3", table_remarks=[UNDER_THE_TABLE], outside_scope=True)
    revision = cast.submit(engineer, eut)
    ReportForm.objects.filter(pk=form.pk).update(form_number="QF-8")
    revision.refresh_from_db()
    frozen = revision.snapshot
    assert (frozen.form.number, frozen.remarks, frozen.outside_scope) == ("QF-7", "Sample 2\nof 3", True)
    assert [remark.text for remark in frozen.table_remarks] == ["Mounted at 2 m."]
    assert AuditEntry.objects.get(action="eut.report-options").after["Form"] == "House form"
    with pytest.raises(Conflict, match="in review"):
        choose(engineer, eut, remarks="Too late")


def test_whoever_wrote_a_remark_cannot_approve_it(engineer, colleague, eut):
    choose(colleague, eut, remarks="The client's figures are plausible.")
    with pytest.raises(Refused, match="wrote some of its data"):
        cast.approve(colleague, cast.submit(engineer, eut))


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"remarks": "x" * 4001}, "longer than 4,000"),
        ({"remarks": "مرحبا"}, "cannot be printed"),
        ({"table_remarks": [UNDER_THE_TABLE | {"condition": "Elsewhere"}]}, "no results table"),
        ({"table_remarks": [UNDER_THE_TABLE, UNDER_THE_TABLE]}, "two remarks"),
    ],
)
def test_a_remark_that_could_not_be_printed_is_refused(engineer, eut, changes, cause):
    with pytest.raises(Refused, match=cause):
        choose(engineer, eut, **changes)
    assert not ReportOptions.objects.exists()


def test_a_remark_whose_table_has_gone_is_never_dropped_in_silence(signed_in, engineer, eut):
    choose(engineer, eut, table_remarks=[UNDER_THE_TABLE])
    edit(engineer, eut, cast.declaration() | {"conditions": [{"name": "On a desk", "distance_mm": 200}]})
    with pytest.raises(Refused, match="On the wall"):
        cast.submit(engineer, eut)

    browser, address = signed_in(engineer), reverse("report-options", args=[eut.pk])
    form = browser.get(address).context["form"]
    new, gone = form.places
    assert form[gone].value() == "Mounted at 2 m."
    assert browser.post(address, {"version": 2, new: "Mounted at 2 m.", gone: ""}).status_code == 302
    assert [remark.condition for remark in cast.submit(engineer, eut).snapshot.table_remarks] == ["On a desk"]


def test_a_stale_page_keeps_what_was_typed_and_overwrites_nothing(signed_in, engineer, colleague, eut):
    choose(colleague, eut, remarks="Theirs")
    page = signed_in(engineer).post(reverse("report-options", args=[eut.pk]), {"version": 1, "remarks": "Mine"})
    assert ("after you opened them" in text_of(page), "Mine" in text_of(page)) == (True, True)
    assert ReportOptions.of(eut).remarks == "Theirs"


def test_the_combined_report_is_the_default_and_all_that_one_authority_gets(engineer, eut):
    assert cast.submit(engineer, edit(engineer, eut, for_both())).snapshot.parts == ()
    workflow.recall(engineer, eut.report.latest_revision)
    choose(engineer, edit(engineer, eut, cast.declaration()), per_authority=True)
    assert cast.submit(engineer, eut).snapshot.parts == ()


def test_each_authority_gets_documents_that_verify_and_hold_nothing_of_the_other(
    signed_in, engineer, reviewer, owner, eut, tmp_path
):
    revision, pdfs = issue_for_each(engineer, reviewer, eut, for_both(ised_id="not a number"))
    assert list(pdfs) == ["FCC report", "FCC certificate", "ISED report", "ISED certificate"]
    attached = b"".join(read_attachments(pdfs["FCC report"]).values()).decode()
    for foreign in ("ISED", "RSS-102", "not a number"):
        assert foreign not in reading.text_of(pdfs["FCC report"]) + reading.text_of(pdfs["FCC certificate"]) + attached
    assert "2ABCD-DS1" not in reading.text_of(pdfs["ISED report"])
    assert json.loads(read_attachments(pdfs["ISED report"])["declaration.json"])["standards"] == ["ised-rss102-6"]

    portal = text_of(signed_in(owner).get("/"))
    for document in revision.documents.all():
        (path := tmp_path / document.file_name).write_bytes(pdfs[document.label])
        call_command("verify", path, stdout=(output := StringIO()))
        assert f"the {document.label} of {revision}, byte for byte" in output.getvalue()
        assert f"Download {document.label}" in portal


def test_only_the_authority_that_passes_gets_a_certificate(client, engineer, reviewer, eut):
    # 7 W of EIRP is 0.9 of the FCC's limit at 250 mm, and 1.7 of ISED's.
    declaration = for_both(conducted_dbm=35.3) | {"conditions": [{"name": "On the wall", "distance_mm": 250}]}
    revision, pdfs = issue_for_each(engineer, reviewer, eut, declaration)
    assert (revision.verdict, list(pdfs)) == ("fail", ["FCC report", "FCC certificate", "ISED report"])
    public = client.get(reverse("verify", args=[revision.token]))
    assert ("2ABCD-DS1" in public.text, "RSS-102" in public.text, "standing success" in public.text) == (
        True,
        False,
        False,
    )


def test_an_authoritys_history_tells_only_of_its_own_changes(engineer, reviewer, eut):
    issue_for_each(engineer, reviewer, eut, for_both())
    edit(engineer, eut, for_both(ised_id="12345-DS2", gain_dbi=1))
    fcc, ised = (" ".join(part.changes) for part in cast.submit(engineer, eut, "New antenna").snapshot.parts)
    assert ("12345-DS2" in fcc, "12345-DS2" in ised, "2.2" in fcc) == (False, True, True)


def test_approval_freezes_the_answers_and_the_confirmations(engineer, reviewer, eut):
    revision = cast.submit(engineer, edit(engineer, eut, for_both(measured_dbm=9.5)))
    tables = approval_guards.unconfirmed_tables(revision.snapshot.result)
    approved = cast.approve(reviewer, revision)
    reviewer.name = "Renamed"
    reviewer.save()
    release = releases.release_of(approved)
    assert [(answer.code, answer.text, answer.author) for answer in release.answers] == [
        ("measured-above-tune-up", "Checked with the client.", "Reviewer")
    ]
    assert {(given.table_id, given.source) for given in release.confirmations} == {
        (table.id, "The lab's copy") for table in tables
    }


def test_an_answer_that_bears_on_the_verdict_is_in_the_draft_and_the_report(signed_in, engineer, reviewer, eut):
    revision = cast.submit(engineer, edit(engineer, eut, with_warnings(1)))
    shown = text_of(signed_in(reviewer).get(revision.get_absolute_url()))
    assert (shown.count("The report prints this answer"), shown.count("This answer stays inside the lab")) == (1, 1)
    for warning in approval_guards.warnings_of(revision):
        with pytest.raises(Refused, match="cannot be printed"):
            workflow.answer_warning(reviewer, revision, [warning.key], "مرحبا")
        workflow.answer_warning(reviewer, revision, [warning.key], f"Seen {warning.finding.code[:3]}.")
    draft = workflow.preview(reviewer, revision)
    workflow.approve(reviewer, revision, password=cast.PASSWORD, **cast.hashes(revision))
    workflow.issue(revision.pk)
    for text in map(reading.text_of, (draft, workflow.download(reviewer, revision.documents.get(kind="report")))):
        assert ("Seen mea." in text, "Seen fcc." in text) == (True, False)


def test_staff_download_a_word_copy_of_each_authoritys_report(signed_in, engineer, reviewer, eut):
    revision, _ = issue_for_each(engineer, reviewer, eut, for_both())
    for response in (
        signed_in(engineer).get(reverse("revision-word", args=[revision.pk]), {"authority": "FCC"}),
        Caller(engineer).get(f"revisions/{revision.pk}/word/?authority=FCC"),
    ):
        assert f'attachment; filename="copy-{revision.report}-rev1-FCC-report.docx"' == response["Content-Disposition"]
        body = ZipFile(BytesIO(response.content)).read("word/document.xml").decode()
        assert ("Technical manager" in body, "2ABCD-DS1" in body, "RSS-102" in body) == (True, True, False)
    assert AuditEntry.objects.filter(action="document.word-copy").count() == 2
