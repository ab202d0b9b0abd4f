"""Which issued reports a change breaks."""

import json
from datetime import timedelta
from io import StringIO

import pytest
from django.core import mail
from django.core.management import call_command
from django.urls import reverse
from django.utils import timezone

from accounts.models import AuditEntry
from reports import tasks, workflow
from reports.impact import impact_on
from reports.models import Impact, ImpactRun, Revision
from reports.workflow import impact_runs
from rfexposure import __version__
from rfexposure.equipment.services import create_eut
from tests import cast
from tests.api.support import Caller, body_of
from tests.released import stored
from tests.reports.test_lab_tables import correct, worn
from tests.reports.views.support import named, text_of

Severity = Impact.Severity


def run_command(*arguments):
    call_command("impact", *arguments, stdout=(output := StringIO()), stderr=StringIO())
    return output.getvalue()


@pytest.fixture
def archive(engineer, reviewer, colleague, company):
    """Three reports, issued before the lab lowered a limit from 56 mW to 45."""
    weak = worn()
    weak["radios"][0]["modes"][0]["conducted_dbm"] = 10
    devices = {"Weak": weak, "Untouched": cast.declaration(), "Strong": worn()}
    issued = {
        name: cast.issue(engineer, reviewer, create_eut(engineer, company, named(name, declaration)))
        for name, declaration in devices.items()
    }
    correct(reviewer, colleague, 45)
    return issued


def test_the_command_lists_what_differs_worst_first_and_changes_nothing(
    archive, owner, django_capture_on_commit_callbacks
):
    before = list(Revision.objects.values())
    mail.outbox.clear()
    with django_capture_on_commit_callbacks(execute=True):
        output = run_command()
    strong, weak = output.split(f"{archive['Weak']}, Weak")
    assert "Would no longer pass: issued as Pass, now Evaluation required" in strong
    assert "is now the lab's own copy, version 1" in strong
    assert ("Other figures" in weak, "limit 56 → 45" in weak, "Untouched" in output) == (True, True, False)
    assert "3. Would differ: 2." in output
    assert (list(Revision.objects.values()), mail.outbox) == (before, [])
    assert AuditEntry.objects.filter(action__startswith="impact.").count() == 2
    assert [each["severity"] for each in json.loads(run_command("--json"))["affected"]] == ["pass-lost", "figures"]


def test_only_current_revisions_are_assessed(archive, engineer, reviewer):
    workflow.withdraw(reviewer, archive["Weak"], "Wrong gain")
    cast.issue(engineer, reviewer, archive["Strong"].report.eut, "Evaluated again")
    assert "2. Would differ: 0." in run_command()


def test_a_lab_with_no_reports_is_no_error(db):
    assert "0. Would differ: 0." in run_command()


def test_the_page_shows_progress_and_starts_a_new_revision(archive, signed_in, engineer, reviewer, monkeypatch):
    monkeypatch.setattr(impact_runs, "SLICE_S", 0)
    browser = signed_in(reviewer)
    for _ in range(2):
        assert "Evaluated 0 of 3" in text_of(browser.post("/impact/", follow=True))
    run = impact_runs.advance(ImpactRun.objects.get().pk)
    assert browser.get(reverse("impact-progress", args=[run.pk])).json() == {
        "is_running": True,
        "assessed": 1,
        "total": 3,
    }
    tasks.assess_impact(run.pk)
    shown = text_of(browser.get("/impact/"))
    assert "2 of 3 current reports would differ" in shown
    assert shown.index("Strong") < shown.index("Weak")

    for user, name in ((reviewer, "Strong"), (engineer, "Weak")):
        signed_in(user).post(reverse("revision-revise", args=[archive[name].pk]), {"reason": "Table corrected"})
    assert list(Revision.objects.filter(number=2).values_list("prepared_by", flat=True)) == [engineer.pk] * 2
    assert text_of(browser.get("/impact/")).count("A later revision has been started") == 2


def test_the_api_runs_it_and_pages_worst_first(archive, reviewer, django_capture_on_commit_callbacks):
    api = Caller(reviewer)
    with django_capture_on_commit_callbacks(execute=True):
        run = body_of(api.post("impact-runs/"), 202)
    assert body_of(api.get(f"impact-runs/{run['id']}/"))["affected"] == 2
    first = body_of(api.get(f"impact-runs/{run['id']}/reports/?limit=1"))
    second = body_of(api.get(first["next"]))
    assert [page["results"][0]["revision"] for page in (first, second)] == [archive["Strong"].pk, archive["Weak"].pk]
    assert second["next"] is None


def test_the_sweep_finds_a_lost_run_and_a_change_of_tables_begins_it_again(
    archive, reviewer, colleague, monkeypatch, django_capture_on_commit_callbacks
):
    monkeypatch.setattr(impact_runs, "SLICE_S", 0)
    assert impact_runs.advance(impact_runs.start(reviewer).pk).affected == 1
    correct(reviewer, colleague, 56)
    ImpactRun.objects.update(next_attempt_at=timezone.now() - timedelta(seconds=1))
    with django_capture_on_commit_callbacks(execute=True):
        tasks.sweep()
    run = ImpactRun.objects.get()
    assert (run.is_running, run.assessed, run.affected, run.impacts.count()) == (False, 3, 0, 0)


def test_two_workers_count_no_report_twice(archive, reviewer, monkeypatch):
    run = impact_runs.start(reviewer)

    def overtaken(*arguments):
        monkeypatch.setattr(impact_runs, "impact_on", impact_on)
        impact_runs.advance(run.pk)
        return impact_on(*arguments)

    monkeypatch.setattr(impact_runs, "impact_on", overtaken)
    tasks.assess_impact(run.pk)
    run.refresh_from_db()
    assert (run.assessed, run.affected, run.impacts.count()) == (3, 2, 2)


def test_a_report_that_cannot_be_evaluated_is_listed_and_the_run_goes_on(issued, monkeypatch):
    monkeypatch.setattr(impact_runs, "impact_on", lambda *_: 1 / 0)
    assert "Cannot be evaluated: issued as Pass, now no result\n  Cause: ZeroDivisionError" in run_command()


def declared(content, **mode_changes):
    content["declaration"]["radios"][0]["modes"][0].update(mode_changes)


WARNING = {"code": "old", "severity": "warning", "where": "eut", "subject": "EUT", "message": "Gone."}


@pytest.mark.parametrize(
    ("change", "severity"),
    [
        (lambda content: content["result"].update(engine_version="0.9"), None),
        (lambda content: content["result"]["assessments"][0]["rows"][0].pop("max_gain_dbi"), None),
        (lambda content: content["result"]["findings"].append(WARNING | {"severity": "note"}), None),
        (lambda content: content["result"]["findings"].append(WARNING), Severity.FEWER_WARNINGS),
        (lambda content: content["declaration"]["eut"].update(fcc_id="?"), Severity.NEW_WARNINGS),
        (lambda content: content["result"].update(verdict="fail"), Severity.OTHER_VERDICT),
        (lambda content: declared(content, conducted_dbm=9), Severity.FIGURES),
        (lambda content: declared(content, conducted_dbm=45), Severity.NOW_FAILS),
        (lambda content: declared(content, conducted_dbm="high"), Severity.NOT_EVALUATED),
    ],
)
def test_how_bad_each_kind_of_difference_is(submitted, change, severity):
    content = json.loads(submitted.snapshot_json)
    change(content)
    impact = impact_on(json.dumps(content), ())
    assert (impact and impact.severity) == severity
    assert impact is None or impact.causes


def test_the_cause_of_a_change_in_a_report_of_the_first_release_is_named():
    impact = impact_on(stored.snapshot_json("current"), ())
    assert impact.severity == Severity.FIGURES
    assert "The measured power was used" in impact.causes[0]
    assert f"by engine 1.0.0, and now by engine {__version__}" in impact.causes[-1]
