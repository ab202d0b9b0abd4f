from threading import Event

import pytest
from playwright.sync_api import expect

from reports import freezing, workflow
from reports.models import ImpactRun
from reports.workflow import impact_runs, review
from tests import cast
from tests.browser.accessibility import serious_violations
from tests.reports.test_lab_tables import TABLE, with_limit, worn
from tests.reports.views.support import edit, on_an_unverified_table, reissue, with_warnings

pytestmark = pytest.mark.django_db(transaction=True)


def approve(page, password=cast.PASSWORD):
    page.get_by_label("Your password").fill(password)
    page.get_by_role("button", name="Approve").click()


def test_from_the_queue_to_the_download(visit, engineer, reviewer, eut, monkeypatch):
    monkeypatch.setattr(review, "queue_issue", lambda revision_id: None)
    declaration = on_an_unverified_table() | {key: with_warnings(5)[key] for key in ("eut", "radios")}
    revision = cast.submit(engineer, edit(engineer, eut, declaration))
    page = visit(reviewer)
    assert serious_violations(page) == []
    page.get_by_role("link", name=str(revision)).click()
    expect(page.get_by_text("6 warnings need an answer.")).to_be_visible()
    assert serious_violations(page) == []

    for code in ("measured-above-tune-up", "fcc-id-format"):
        group = page.locator(".warning-group", has_text=code)
        group.get_by_label("Answer", exact=True).fill("Checked with the client.")
        group.get_by_role("button", name="Record the answer").click()
        expect(group.get_by_text("Answered", exact=True)).to_be_visible()
    page.locator("#tables").get_by_role("link").first.click()
    page.wait_for_url("**/rules/**")
    assert serious_violations(page) == []
    for table_id in revision.snapshot.result.unverified_tables:
        table = page.locator(f"[id='{table_id}']")
        table.get_by_label("The copy that you compared it with").fill("Library copy 12")
        table.get_by_role("button", name="Confirm this table").click()
        expect(table.get_by_text("Confirmed by Reviewer")).to_be_visible()
    page.get_by_role("link", name="Back to the review").click()

    approve(page)
    expect(page.get_by_text("being rendered and signed")).to_be_visible()
    with page.expect_navigation():
        workflow.issue(revision.pk)
    with page.expect_download(lambda download: "certificate" in download.suggested_filename) as downloading:
        page.get_by_role("link", name="Download certificate").click()
    assert downloading.value.path().read_bytes().startswith(b"%PDF-")
    assert serious_violations(page) == []


def test_an_unsent_comment_survives_a_refusal_elsewhere(visit, reviewer, submitted):
    page = visit(reviewer, submitted.get_absolute_url())
    page.get_by_label("Comment").fill("Check the gain")
    approve(page, "mistyped")
    expect(page.get_by_text("That is not your password.")).to_be_in_viewport()
    expect(page.get_by_label("Comment")).to_have_value("Check the gain")
    page.get_by_role("button", name="Request changes").click()
    expect(page.locator("#discussion li")).to_contain_text("Check the gain")
    page.wait_for_load_state()
    expect(page.get_by_label("Comment")).to_have_value("")
    assert serious_violations(page) == []


def test_a_failed_issue_is_retried_and_the_revision_withdrawn(visit, reviewer, submitted, settings, tmp_path):
    settings.SIGNING_KEY_PATH = str(tmp_path / "lost.p12")
    page = visit(reviewer, submitted.get_absolute_url())
    approve(page)
    expect(page.get_by_text("lost.p12 cannot be read")).to_be_visible()
    assert serious_violations(page) == []
    settings.SIGNING_KEY_PATH = ""
    page.get_by_role("button", name="Retry").click()
    page.get_by_text("Withdraw this revision").click()
    page.get_by_label("Reason for withdrawal").fill("Wrong antenna")
    page.get_by_role("button", name="Withdraw").click()
    expect(page.get_by_text("must no longer be used")).to_be_visible()


def test_the_staffs_other_pages_are_accessible(visit, lab_admin, engineer, reviewer, eut, issued):
    reissue(engineer, reviewer, eut)
    assert serious_violations(visit(lab_admin)) == []
    page, report = visit(engineer), issued.report.get_absolute_url()
    for path in ("/", "/reports/", report, f"{report}audit/", f"/euts/{eut.pk}/audit/"):
        assert page.goto(path).ok
        assert serious_violations(page) == []


@pytest.mark.slow
def test_a_slow_draft_and_a_slow_submission_show_their_progress(visit, engineer, colleague, reviewer, eut, monkeypatch):
    seen, freeze = Event(), freezing.freeze
    monkeypatch.setattr(freezing, "freeze", lambda *arguments: seen.wait(20) and freeze(*arguments))
    # A PDF names no icon, so the browser asks for one that is not there.
    page = visit(engineer, eut.get_absolute_url(), expected_statuses=[404])
    page.get_by_role("link", name="Form and remarks").click()
    page.get_by_label("Remarks on the report").fill("Sample 2 of 3")
    assert serious_violations(page) == []
    page.get_by_role("button", name="Save").click()
    page.get_by_label("Reviewer", exact=True).select_option(label="Reviewer")

    # A tab that is still loading can be queried only by the page that opened it.
    page.evaluate("const open = window.open; void (window.open = (...given) => (window.tab = open(...given)))")
    with page.expect_popup():
        page.get_by_role("link", name="Preview draft PDF").click()
        page.wait_for_function("() => tab.document.querySelector('progress')?.ariaLabel === 'Laying out the draft.'")
        seen.set()
    seen.clear()

    # A page that is waiting for its successor answers no query, so it reports by itself.
    page.evaluate("""new MutationObserver(() => console.log(document.querySelector(".working")?.textContent))
        .observe(document.body, {childList: true})""")
    with page.expect_console_message(lambda message: "Calculating afresh" in message.text):
        page.get_by_role("button", name="Submit for review").click(no_wait_after=True)
    seen.set()
    expect(page.get_by_text("Waiting for Reviewer.")).to_be_visible()
    expect(page.locator("#record")).to_contain_text("Sample 2 of 3")


@pytest.mark.slow
def test_from_a_pasted_table_to_the_next_revision(visit, engineer, colleague, reviewer, eut, monkeypatch):
    monkeypatch.setattr(impact_runs, "queue", lambda run_id: None)
    issued = cast.issue(engineer, reviewer, edit(engineer, eut, worn()))
    rows = with_limit(45)
    rows[0][1] = "46"
    page = visit(reviewer, "/rules/")
    page.locator(f"[id='{TABLE.id}']").get_by_role("link", name="Correct this table").click()
    page.get_by_label("Or paste it").fill("\n".join(" ".join(row) for row in rows))
    page.get_by_label("The copy of the standard").fill("Library copy 12")
    page.get_by_role("button", name="Show the differences").click()
    expect(page.get_by_text("1 cell is more lenient")).to_be_visible()
    assert serious_violations(page) == []
    page.get_by_role("button", name="Send it to a second person").click()
    expect(page.get_by_text("Waiting for a second person")).to_be_visible()

    page = visit(colleague, page.url)
    page.get_by_role("button", name="Accept this copy").click()
    page.get_by_role("link", name="Impact on issued reports").click()
    page.get_by_role("button", name="Evaluate all current reports again").click()
    expect(page.get_by_text("Evaluated 0 of 1 reports")).to_be_visible()
    run = impact_runs.advance(ImpactRun.objects.get().pk)
    expect(page.get_by_text("Evaluated 1 of 1 reports")).to_be_visible()
    with page.expect_navigation():
        impact_runs.advance(run.pk)
    expect(page.get_by_text("Would no longer pass")).to_be_visible()
    page.get_by_text("What would differ").click()
    assert serious_violations(page) == []
    page.get_by_role("button", name="Start revision 2").click()
    page.get_by_role("link", name=str(issued)).click()
    with page.expect_download(lambda download: download.suggested_filename.endswith(".docx")) as downloading:
        page.get_by_role("link", name="Word copy").click()
    assert downloading.value.suggested_filename == f"copy-{issued.report}-rev1-report.docx"
    assert downloading.value.path().read_bytes().startswith(b"PK")
