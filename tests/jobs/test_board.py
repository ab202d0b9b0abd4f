import re
from datetime import timedelta
from io import BytesIO

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone
from openpyxl import load_workbook

from accounts.models import AuditEntry
from reports import workflow
from reports.models import Report
from rfexposure.equipment.models import Eut
from rfexposure.equipment.planning import plan_job
from rfexposure.equipment.services import create_eut
from rfexposure.errors import Refused
from rfexposure.jobs import agenda, board
from rfexposure.jobs.services import conversation
from tests import cast
from tests.api.support import Caller, body_of, ids
from tests.jobs.support import confirmed, request_of, send_data
from tests.reports.views.support import edit, failing, named, text_of


def lists_of(user):
    return {each.title: [job.eut.name for job in each.jobs] for each in agenda.job_lists(user)}


def job_of(user, eut):
    return board.Job(board.jobs(user).get(pk=eut.pk))


@pytest.fixture
def new_job(engineer, company, today):
    def make(name, due_in_days=None, assignee=engineer):
        due_on = None if due_in_days is None else today + timedelta(days=due_in_days)
        return plan_job(engineer, create_eut(engineer, company, named(name)), assignee=assignee, due_on=due_on)

    return make


def test_planning_leaves_the_declaration_and_the_review_alone(engineer, reviewer, eut, submitted, today, mail_of):
    version = Eut.objects.get().version
    with mail_of() as sent:
        plan_job(reviewer, eut, assignee=engineer, due_on=today, order_number="PO-7")
    assert [mail.to for mail in sent if "Your job" in mail.subject] == [[engineer.email]]
    assert Eut.objects.get().version == version
    assert AuditEntry.objects.first().after == {"Owner": "Engineer", "Due date": str(today), "Order number": "PO-7"}
    assert cast.approve(reviewer, submitted).state == "approved"


def test_the_api_plans_a_job_in_review_and_finds_it(engineer, colleague, eut, submitted):
    api = Caller(engineer)
    before = body_of(api.get(f"euts/{eut.pk}/"))
    plan = {"assignee": colleague.pk, "due_on": "2031-02-03"}
    assert body_of(api.patch(f"euts/{eut.pk}/", plan | {"version": before["version"]})) == before | plan
    for path in ("euts", "jobs"):
        assert [ids(api.get(f"{path}/?assignee={user.pk}")) for user in (colleague, engineer)] == [[eut.pk], []]


def test_a_page_left_open_does_not_undo_a_reassignment(signed_in, engineer, colleague, eut):
    plan_job(engineer, eut, assignee=engineer, order_number="PO-7")
    browser = signed_in(engineer)
    page = browser.get(reverse("job", args=[eut.pk])).text
    shown = dict(re.findall(r'name="(initial-\w+)" value="([^"]*)"', page))
    plan_job(colleague, eut, assignee=colleague)
    browser.post(reverse("job-plan", args=[eut.pk]), shown | {"assignee": engineer.pk, "due_on": "2031-02-03"})
    eut.refresh_from_db()
    assert (eut.assignee, str(eut.due_on), eut.order_number) == (colleague, "2031-02-03", "")


def test_an_owner_is_one_of_the_active_staff(engineer, colleague, owner, eut):
    colleague.is_active = False
    for person in (owner, colleague):
        with pytest.raises(Refused, match="active member"):
            plan_job(engineer, eut, assignee=person)


def test_each_role_sees_what_is_next(engineer, colleague, reviewer, lab_admin, owner, new_job):
    new_job("Later", 9), new_job("Today", 0), new_job("Late", -1), new_job("Theirs, late", -2, colleague)
    new_job("Theirs", 3, colleague), new_job("Unplanned", assignee=None)
    conversation.write(engineer, new_job("Asked", 4), "Which antenna?")
    conversation.write(owner, new_job("They ask", 30), "How long still?")
    cast.submit(engineer, new_job("Submitted", 5))
    cast.issue(engineer, reviewer, new_job("Done", -5))
    assert lists_of(engineer) == {
        "Overdue": ["Late"],
        "Your jobs": ["They ask", "Today", "Later"],
        "Waiting for the client": ["Asked"],
        "Waiting for review": ["Submitted"],
    }
    whole_lab = {"Overdue": ["Theirs, late", "Late"], "Waiting for the client": ["Asked"]}
    assert lists_of(reviewer) == whole_lab
    assert lists_of(lab_admin) == whole_lab | {"Waiting for review": ["Submitted"]}


def test_a_reviewer_finds_what_was_sent_to_them_first(signed_in, engineer, colleague, reviewer, new_job):
    revisions = [
        workflow.submit(engineer, new_job(name), 1, reviewer=named_reviewer)
        for name, named_reviewer in [("Theirs", colleague), ("Anyone's", None), ("Mine", reviewer)]
    ]
    page = signed_in(reviewer).get("/")
    assert page.context["queue"].rows == revisions[::-1]
    assert "Sent to you" in page.text


def test_a_job_moves_through_its_stages(engineer, reviewer, owner, eut):
    def stage():
        return job_of(engineer, eut).stage

    assert stage() == "in-progress"
    send_data(engineer, eut)
    assert stage() == "waiting-for-client"
    edit(engineer, eut, cast.declaration(gain_dbi=3))
    assert stage() == "in-progress"
    answered = confirmed(engineer, owner, eut)
    assert (stage(), job_of(engineer, eut).since) == ("in-progress", answered.answered_at)
    revision = cast.submit(engineer, eut)
    assert stage() == "in-review"
    workflow.issue(cast.approve(reviewer, revision).pk)
    assert (stage(), list(board.open_jobs(engineer))) == ("issued", [])
    conversation.write(owner, eut, "May we change the case?")
    assert list(board.open_jobs(engineer)) == [eut]


def test_a_later_revision_does_not_start_overdue(engineer, eut, issued, today):
    plan_job(engineer, eut, due_on=today - timedelta(days=40))
    workflow.start_revision(engineer, eut, "New antenna")
    assert not job_of(engineer, eut).is_overdue


def test_a_manager_lists_reassigns_and_exports(signed_in, lab_admin, engineer, colleague, new_job, today):
    formula = new_job("=HYPERLINK(1)\x07", 7)
    new_job("No owner", -1, None), new_job("Soon", 1), new_job("Theirs", 9, colleague)
    cast.submit(engineer, new_job("Waiting"))
    Report.objects.update(status_since=timezone.now() - timedelta(days=4))
    browser = signed_in(lab_admin)
    page = browser.get("/jobs/")
    assert [job.eut.name[:7] for job in page.context["jobs"]] == ["Theirs", "Soon", "=HYPERL", "Waiting", "No owne"]
    assert "In review 4 days" in text_of(page)
    assert [job.eut.name for job in browser.get("/jobs/?show=overdue&assignee=nobody").context["jobs"]] == ["No owner"]

    moved = browser.post(f"{reverse('job-reassign', args=[formula.pk])}?page=1", {"assignee": colleague.pk})
    assert moved["Location"] == "/jobs/?page=1"
    sheet = load_workbook(BytesIO(browser.get(f"/jobs/export.xlsx?assignee={colleague.pk}").content)).active
    assert [[cell.value for cell in row][:5:4] for row in sheet.rows] == [
        ["Owner", "Product"],
        ["Colleague", "=HYPERLINK(1)"],
        ["Colleague", "Theirs"],
    ]
    assert (sheet["B2"].value, sheet["E2"].data_type) == (str(today + timedelta(days=7)), "s")


def test_a_client_sees_state_and_date_but_no_result(signed_in, engineer, reviewer, owner, outsider, eut, today):
    edit(engineer, eut, failing())
    browser, address = signed_in(owner), reverse("job", args=[eut.pk])
    assert browser.get(address).status_code == 404
    plan_job(engineer, eut, due_on=today)
    revision = cast.submit(engineer, eut)
    workflow.comment(reviewer, revision, "Internal remark")
    assert f"Door sensor Due {today} In review" in text_of(browser.get("/"))
    workflow.request_changes(reviewer, revision, "Internal request")
    shown = text_of(browser.get("/")) + text_of(browser.get(address)) + Caller(owner).get("jobs/").text
    assert "In progress" in shown
    assert [word for word in ("Fail", "fail", "Internal", "Changes requested", "dBm", "RFE") if word in shown] == []
    assert body_of(Caller(owner).get(f"jobs/{eut.pk}/")).keys() == {"id", "name", "due_on", "order_number", "state"}
    assert "Door sensor" not in signed_in(outsider).get("/").text
    assert ids(Caller(outsider).get("jobs/")) == []


def test_lists_take_the_same_few_queries_however_long(signed_in, engineer, reviewer, lab_admin, owner, issued, new_job):
    def add_work():
        request_of(owner, None)
        new_job("Late", -1), new_job("Soon", 1), cast.submit(engineer, new_job("Submitted", 2))
        conversation.write(engineer, new_job("Asked", 4), "Which antenna?")

    def counts():
        found = []
        visits = [(user, "/") for user in (engineer, reviewer, lab_admin, owner)]
        for user, path in [*visits, (lab_admin, "/jobs/"), (engineer, "/requests/")]:
            browser = signed_in(user)
            browser.get(path)
            with CaptureQueriesContext(connection) as queries:
                assert browser.get(path).status_code == 200
            found.append(len(queries))
        return found

    add_work()
    few = counts()
    add_work(), add_work()
    assert counts() == few
    assert max(few) <= 12, few
