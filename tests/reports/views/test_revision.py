import pytest
from django.core.files.storage import default_storage
from django.urls import reverse

from accounts.models import AuditEntry
from reports import approval_guards, workflow
from reports.models import Report, Revision
from rfexposure.storage import file_store
from tests import cast
from tests.reports.views.support import act, edit, failing, named, reissue, text_of, with_warnings

CODE = "measured-above-tune-up"


def page(browser, revision):
    return text_of(browser.get(revision.get_absolute_url()))


def state_of(revision):
    return Revision.objects.get(pk=revision.pk).state


@pytest.fixture
def warned(engineer, eut):
    return cast.submit(engineer, edit(engineer, eut, with_warnings(3)))


def answers(revision):
    return [
        each.answer and each.answer.text for each in approval_guards.warnings_of(revision) if each.finding.code == CODE
    ]


def test_approval_issues_the_documents(signed_in, reviewer, submitted, django_capture_on_commit_callbacks):
    browser, status = signed_in(reviewer), reverse("revision-status", args=[submitted.pk])
    with django_capture_on_commit_callbacks(execute=True):
        assert "being rendered and signed" in text_of(act(browser, submitted, "approve", password=cast.PASSWORD))
        assert browser.get(status).json() == {"state": "approved", "issue_error": ""}
    assert browser.get(status).json()["state"] == "issued"
    assert "Download report Download certificate" in page(browser, submitted)


def test_a_wrong_password_is_marked_in_place(signed_in, reviewer, submitted):
    response = act(signed_in(reviewer), submitted, "approve", password="a wrong guess")
    assert response.context["forms"]["approval"].errors == {"password": ["That is not your password."]}
    assert "a wrong guess" not in response.text
    assert state_of(submitted) == "in-review"


@pytest.mark.parametrize("password", [cast.PASSWORD, "mistyped"])
def test_content_that_changed_is_told_before_anything_else(signed_in, engineer, reviewer, eut, submitted, password):
    workflow.recall(engineer, submitted)
    cast.submit(engineer, edit(engineer, eut, cast.declaration(gain_dbi=3)))
    assert "submitted again" in text_of(act(signed_in(reviewer), submitted, "approve", password=password))
    assert state_of(submitted) == "in-review"


def test_an_author_is_told_why_they_cannot_approve(signed_in, colleague, eut):
    revision, browser = cast.submit(colleague, eut), signed_in(colleague)
    assert "another reviewer must approve it" in page(browser, revision)
    assert "Your password" not in page(browser, revision)
    assert "another reviewer" in act(browser, revision, "approve", password=cast.PASSWORD).context["refusal"]
    assert state_of(revision) == "in-review"


@pytest.mark.parametrize("action", ["approve", "request-changes", "withdraw"])
def test_an_engineer_may_not_review(signed_in, engineer, submitted, action):
    response = act(signed_in(engineer), submitted, action, password=cast.PASSWORD, text="No", reason="No")
    assert response.status_code == 403


@pytest.mark.parametrize("content_sha256", ["", "stale"])
def test_the_role_is_checked_before_the_form(signed_in, engineer, lab_admin, submitted, content_sha256):
    assert act(signed_in(engineer), submitted, "approve", content_sha256=content_sha256).status_code == 403
    assert act(signed_in(lab_admin), submitted, "answer", content_sha256=content_sha256).status_code == 403
    assert signed_in(engineer).post("/rules/").status_code == 403


def test_a_changed_reason_is_a_change_since_the_last_review(signed_in, engineer, reviewer, eut, issued):
    workflow.request_changes(reviewer, cast.submit(engineer, eut, "Typo"), "Say which.")
    revision = cast.submit(engineer, eut, "Typo in the model")
    assert "Reason for the revision: Typo → Typo in the model" in page(signed_in(reviewer), revision)


def test_an_unknown_action_is_a_bad_request(signed_in, reviewer, submitted):
    assert act(signed_in(reviewer), submitted, "publish").status_code == 400


def test_a_comment_stays_text(signed_in, engineer, submitted):
    assert "&lt;b&gt;Cable loss?" in act(signed_in(engineer), submitted, "comment", text="<b>Cable loss?").text


@pytest.mark.parametrize(
    ("text", "cause"), [(" ", "Say what has to change"), ("x" * 4001, "longer than 4,000"), ("a\0b", "Null char")]
)
def test_a_refused_request_for_changes_keeps_its_text(signed_in, reviewer, submitted, text, cause):
    response = act(signed_in(reviewer), submitted, "request-changes", text=text)
    assert text_of(response).count(cause) == 1
    assert f"{text}</textarea>" in response.text
    assert state_of(submitted) == "in-review"


def test_a_request_for_changes_that_comes_too_late_keeps_its_text(signed_in, engineer, reviewer, submitted):
    workflow.recall(engineer, submitted)
    response = act(signed_in(reviewer), submitted, "request-changes", text="Check the gain")
    assert "is now draft" in text_of(response)
    assert "Check the gain</textarea>" in response.text


def test_a_draft_never_shows_what_it_last_froze(signed_in, engineer, reviewer, eut, submitted):
    browser = signed_in(reviewer)
    assert "badge pass" in browser.get(submitted.get_absolute_url()).text
    act(browser, submitted, "request-changes", text="Check the power")
    edit(engineer, eut, failing())
    assert Report.objects.get().status == "changes-requested"
    for address in (submitted.get_absolute_url(), submitted.report.get_absolute_url(), "/reports/"):
        assert "badge pass" not in browser.get(address).text
    assert browser.get("/reports/?verdict=pass").context["page"].rows == []


def test_a_draft_that_was_never_submitted_has_a_page(signed_in, engineer, eut, issued):
    draft = workflow.start_revision(engineer, eut, "New antenna")
    assert "follows its EUT" in page(signed_in(engineer), draft)


def test_changes_since_the_last_review_and_the_last_issue(signed_in, engineer, reviewer, eut, issued):
    second = cast.submit(engineer, edit(engineer, eut, cast.declaration(gain_dbi=3)), "New antenna")
    workflow.request_changes(reviewer, second, "The data sheet says 4")
    cast.submit(engineer, edit(engineer, eut, cast.declaration(gain_dbi=4)))
    since_review, since_issue = page(signed_in(reviewer), second).split("Changes since ")[1:]
    assert since_review.startswith("the last review")
    assert "3.0 → 4.0 dBi" in since_review
    assert "2.2 → 4" in since_issue


def test_one_answer_serves_the_unanswered_warnings_of_a_code(signed_in, reviewer, warned):
    browser = signed_in(reviewer)
    first = next(each for each in approval_guards.warnings_of(warned) if each.finding.code == CODE)
    assert "4 warnings need an answer" in text_of(act(browser, warned, "approve", password=cast.PASSWORD))
    act(browser, warned, "answer", code=CODE, key=first.key, text="Its own")
    response = act(browser, warned, "answer", code=CODE, text="Shared")
    assert answers(warned) == ["Its own", "Shared", "Shared"]
    assert "1 warning needs an answer" in text_of(response)
    late = act(browser, warned, "answer", code=CODE, text="Too late")
    assert "have been answered" in text_of(late)
    assert "Too late</textarea>" in late.text


def test_an_answer_given_meanwhile_is_pointed_out_even_with_a_mistyped_password(signed_in, engineer, reviewer, warned):
    browser, read = signed_in(reviewer), cast.hashes(warned)
    act(signed_in(engineer), warned, "answer", code=CODE, text="Unseen")
    response = act(browser, warned, "approve", password="mistyped", **read)
    assert "not those that you read" in text_of(response)
    assert cast.hashes(warned)["answers_sha256"] in response.text


def test_an_empty_answer_is_marked_in_its_own_group(signed_in, reviewer, warned):
    groups = act(signed_in(reviewer), warned, "answer", code=CODE, text="").context["warning_groups"]
    assert {group.code for group in groups if group.form.errors} == {CODE}


def test_an_answer_to_a_recalled_revision_is_shown_back(signed_in, engineer, reviewer, warned):
    workflow.recall(engineer, warned)
    response = act(signed_in(reviewer), warned, "answer", code=CODE, text="Retested")
    assert "not recorded: Retested" in text_of(response)


def test_an_answer_for_all_does_not_reach_warnings_raised_later(signed_in, engineer, reviewer, eut, warned):
    workflow.recall(engineer, warned)
    again = cast.submit(engineer, edit(engineer, eut, with_warnings(4)))
    assert "submitted again" in text_of(act(signed_in(reviewer), warned, "answer", code=CODE, text="Fine"))
    assert answers(again) == [None] * 4


def test_a_failed_issue_shows_its_cause_and_can_be_retried(
    signed_in, reviewer, submitted, settings, tmp_path, django_capture_on_commit_callbacks
):
    browser = signed_in(reviewer)
    settings.SIGNING_KEY_PATH = str(tmp_path / "lost.p12")
    workflow.issue(cast.approve(reviewer, submitted).pk)
    assert "lost.p12 cannot be read" in page(browser, submitted)
    assert "lost.p12" in browser.get(reverse("revision-status", args=[submitted.pk])).json()["issue_error"]
    settings.SIGNING_KEY_PATH = ""
    with django_capture_on_commit_callbacks(execute=True):
        act(browser, submitted, "retry")
    assert state_of(submitted) == "issued"


def test_withdrawal_needs_a_reason_and_happens_once(signed_in, lab_admin, issued):
    browser = signed_in(lab_admin)
    assert "Say why" in text_of(act(browser, issued, "withdraw", reason=""))
    assert "must no longer be used. Wrong antenna" in text_of(act(browser, issued, "withdraw", reason="Wrong antenna"))
    again = text_of(act(browser, issued, "withdraw", reason="Wrong cable"))
    assert "already withdrawn. What you wrote was not recorded: Wrong cable" in again


def test_a_superseded_revision_says_so_and_keeps_its_name(signed_in, engineer, reviewer, eut, issued):
    reissue(engineer, reviewer, eut, named("Window sensor"))
    shown = page(signed_in(engineer), issued)
    assert "Superseded. A later revision" in shown
    assert "Window sensor" not in shown


def test_the_pdf_may_be_framed_by_this_site_alone(signed_in, reviewer, submitted):
    response = signed_in(reviewer).get(reverse("revision-pdf", args=[submitted.pk]))
    assert response.content.startswith(b"%PDF-")
    assert response["X-Frame-Options"] == "SAMEORIGIN"
    assert response["Content-Disposition"].startswith('inline; filename="draft-')


def test_the_frame_of_an_issued_revision_holds_the_issued_bytes(signed_in, reviewer, issued):
    response = signed_in(reviewer).get(reverse("revision-pdf", args=[issued.pk]))
    assert response.content == file_store.get("documents", issued.documents.get(kind="report").sha256)
    assert AuditEntry.objects.first().action == "document.download"


def test_an_incomplete_draft_says_why_it_has_no_pdf(signed_in, engineer, eut):
    draft = workflow.start_revision(engineer, edit(engineer, eut, cast.declaration(gain_dbi="high")))
    response = signed_in(engineer).get(reverse("revision-pdf", args=[draft.pk]))
    assert (response.status_code, "not complete" in response.text) == (409, True)
    assert "frame-ancestors 'self'" in response["Content-Security-Policy"]


def test_a_damaged_document_is_not_served(signed_in, engineer, owner, issued):
    document = issued.documents.get(kind="certificate")
    with default_storage.open(file_store.name_of("documents", document.sha256), "ab") as stored:
        stored.write(b"x")
    for_staff, for_client = (signed_in(user).get(reverse("document", args=[document.pk])) for user in (engineer, owner))
    assert for_staff.status_code == for_client.status_code == 500
    assert "no longer matches its SHA-256" in for_staff.text
    assert "Please tell the laboratory" in for_client.text
    assert document.sha256 not in for_client.text
