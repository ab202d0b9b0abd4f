"""Who counts as an author, and who can be asked to review."""

import pytest
from django.urls import reverse

from accounts.models import AuditEntry, User
from reports import approval_guards, workflow
from reports.models import Report, Revision
from rfexposure.equipment.models import Eut
from rfexposure.errors import Conflict, Refused
from tests import cast
from tests.api.support import Caller, body_of
from tests.reports.views.support import act, edit, text_of


def test_figures_typed_for_one_revision_keep_their_writer_from_approving_the_next(engineer, colleague, reviewer, eut):
    cast.issue(engineer, reviewer, edit(colleague, eut, cast.declaration(gain_dbi=1)))
    with pytest.raises(Refused, match="wrote some of its data"):
        cast.approve(colleague, cast.submit(engineer, eut, "Reissued"))


def test_the_workbench_offers_a_reviewer_only_where_there_is_a_choice(signed_in, engineer, reviewer, eut):
    def offers_a_choice():
        return 'name="reviewer"' in signed_in(engineer).get(eut.get_absolute_url()).text

    assert not offers_a_choice()
    second = User.objects.create_user("second@example.com", name="Second", is_reviewer=True, is_engineer=True)
    assert offers_a_choice()
    edit(second, eut, cast.declaration(gain_dbi=1))
    assert not offers_a_choice()


def test_a_revision_goes_to_the_named_reviewer_and_any_other_may_approve(signed_in, engineer, colleague, reviewer, eut):
    submission = {"version": eut.version, "reviewer": reviewer.pk}
    page = signed_in(engineer).post(reverse("eut-submit", args=[eut.pk]), submission, follow=True)
    assert "Waiting for Reviewer." in text_of(page)
    assert cast.approve(colleague, Revision.objects.get(reviewer=reviewer)).state == "approved"


def test_an_author_or_someone_who_is_no_reviewer_cannot_be_named(engineer, colleague, lab_admin, reviewer, eut):
    eut = edit(colleague, eut, cast.declaration(gain_dbi=1))
    User.objects.filter(pk=reviewer.pk).update(is_active=False)
    for named, cause in (
        (colleague, "wrote some of its data"),
        (lab_admin, "not an active"),
        (reviewer, "not an active"),
    ):
        with pytest.raises(Refused, match=cause):
            workflow.submit(engineer, eut, eut.version, reviewer=named)
    assert not Report.objects.exists()


def test_another_reviewer_does_not_undo_the_review(signed_in, engineer, colleague, reviewer, eut):
    revision = cast.submit(engineer, edit(engineer, eut, cast.declaration(measured_dbm=9.5)))
    workflow.answer_warning(reviewer, revision, [approval_guards.warnings_of(revision)[0].key], "Retested.")
    hashes, since = cast.hashes(revision), revision.report.status_since
    act(signed_in(engineer), revision, "name-reviewer", reviewer=colleague.pk)
    revision = Revision.objects.get()
    assert (revision.reviewer, cast.hashes(revision), revision.report.status_since) == (colleague, hashes, since)
    assert AuditEntry.objects.get(action="revision.name-reviewer").after == {"Reviewer": "Colleague"}


def test_a_reviewer_who_asks_for_a_revision_may_still_approve_it(engineer, reviewer, eut, issued):
    draft = workflow.request_revision(reviewer, issued, "The table was corrected")
    assert (draft.prepared_by, draft.report.status) == (engineer, "changes-requested")
    with pytest.raises(Conflict, match="already has a successor"):
        workflow.request_revision(reviewer, issued, "Again")
    second = cast.issue(engineer, reviewer, eut)
    assert (second.number, second.reason) == (2, "The table was corrected")


def test_a_revisions_content_sent_back_as_a_new_eut_keeps_its_authors(engineer, colleague, company, eut):
    revision, api = cast.submit(colleague, edit(colleague, eut, cast.declaration(gain_dbi=1))), Caller(engineer)
    declaration = body_of(api.get(f"revisions/{revision.pk}/content/"))["declaration"]
    again = body_of(api.post("euts/", {"client": company.pk, "declaration": declaration}), 201)
    with pytest.raises(Refused, match="wrote some of its data"):
        cast.approve(colleague, cast.submit(engineer, Eut.objects.get(pk=again["id"])))


def test_an_editor_whom_an_older_submission_does_not_list_cannot_approve(engineer, colleague, eut):
    revision = cast.submit(engineer, edit(colleague, eut, cast.declaration(gain_dbi=1)))
    Revision.objects.update(author_ids=[engineer.pk])
    with pytest.raises(Refused, match="wrote some of its data"):
        cast.approve(colleague, revision)
