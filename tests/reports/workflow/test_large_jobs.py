"""What keeps the largest EUTs from holding up everyone else. The benchmark's `largest` part has the figures."""

import hashlib
from threading import Thread

import pytest
from django.db import connection
from django.urls import reverse

from reports import approval_guards, freezing, snapshot, workflow
from reports.models import Report, Revision
from reports.views import revision as revision_page
from reports.workflow import issuing, large_jobs
from rfexposure.equipment.services import create_eut
from rfexposure.errors import Conflict
from tests import cast
from tests.reports.views.support import edit, text_of, with_warnings


def meanwhile(monkeypatch, module, name, happening):
    """Lets something happen just after that function has next done its work."""
    original = getattr(module, name)

    def interrupted(*arguments, **options):
        monkeypatch.setattr(module, name, original)
        outcome = original(*arguments, **options)
        happening()
        return outcome

    monkeypatch.setattr(module, name, interrupted)


@pytest.fixture
def all_packed(monkeypatch):
    monkeypatch.setattr(snapshot, "PACKED_ABOVE_BYTES", 0)


def test_no_transaction_is_open_while_a_revision_is_calculated(engineer, reviewer, eut, monkeypatch):
    depths = [len(connection.atomic_blocks)]
    for module, name in ((freezing, "freeze"), (approval_guards, "engine_still_agrees")):
        meanwhile(monkeypatch, module, name, lambda: depths.append(len(connection.atomic_blocks)))
    cast.approve(reviewer, cast.submit(engineer, eut))
    assert depths == [depths[0]] * 3


def test_an_edit_during_the_calculation_stops_the_submission(engineer, colleague, eut, monkeypatch):
    meanwhile(monkeypatch, freezing, "freeze", lambda: edit(colleague, eut, cast.declaration(conducted_dbm=45)))
    with pytest.raises(Conflict, match="Colleague changed this EUT"):
        cast.submit(engineer, eut)
    assert not Report.objects.exists()


def test_a_remark_during_the_calculation_stops_the_submission(engineer, colleague, eut, monkeypatch):
    meanwhile(monkeypatch, freezing, "freeze", lambda: workflow.set_options(colleague, eut, 1, remarks="Late"))
    with pytest.raises(Conflict, match="changed while it was being submitted"):
        cast.submit(engineer, eut)
    assert cast.submit(engineer, eut).snapshot.remarks == "Late"


def test_a_revision_issued_during_the_calculation_stops_the_submission(engineer, reviewer, eut, monkeypatch):
    meanwhile(monkeypatch, freezing, "freeze", lambda: cast.issue(engineer, reviewer, eut))
    with pytest.raises(Conflict, match="changed while it was being submitted"):
        cast.submit(engineer, eut, "Twice")


def test_a_resubmission_during_the_calculation_stops_the_approval(engineer, reviewer, eut, submitted, monkeypatch):
    def resubmit():
        workflow.recall(engineer, submitted)
        cast.submit(engineer, edit(engineer, eut, cast.declaration(gain_dbi=9)))

    meanwhile(monkeypatch, approval_guards, "engine_still_agrees", resubmit)
    with pytest.raises(Conflict, match="has changed since"):
        cast.approve(reviewer, submitted)
    assert Revision.objects.get().state == "in-review"


def test_a_packed_revision_goes_the_whole_way_and_tells_its_stages(
    all_packed, signed_in, engineer, reviewer, eut, monkeypatch
):
    revision = cast.submit(engineer, edit(engineer, eut, with_warnings(3)))
    content = snapshot.content_of(revision.snapshot_json)
    assert len(revision.snapshot_json) < len(content) / 2
    assert (content.decode(), hashlib.sha256(content).hexdigest()) == (
        revision.snapshot.to_json(),
        revision.content_sha256,
    )
    assert revision.outline.result.findings == revision.snapshot.result.findings
    assert Revision.objects.get().snapshot is revision.snapshot
    browser = signed_in(reviewer)
    assert "<iframe" not in browser.get(revision.get_absolute_url()).text

    told = []
    status = reverse("revision-status", args=[revision.pk])
    meanwhile(monkeypatch, issuing, "render_report", lambda: told.append(browser.get(status).json()["stage"]))
    workflow.issue(cast.approve(reviewer, revision).pk)
    assert told == ["Laying out the report (document 1 of 2)."]
    assert browser.get(status).json() == {"state": "issued", "issue_error": ""}


def test_a_damaged_packed_revision_fails_its_hash(all_packed, submitted):
    assert snapshot.content_hash(submitted.snapshot_json[:-9]) != submitted.content_sha256


def test_the_results_of_many_modes_come_in_pages(signed_in, engineer, eut, monkeypatch):
    monkeypatch.setattr(revision_page, "ROWS_PER_PAGE", 2)
    revision = cast.submit(engineer, edit(engineer, eut, with_warnings(3)))
    last_page = signed_in(engineer).get(revision.get_absolute_url(), {"page": 99})
    assert "Modes 3 to 3 of 3" in text_of(last_page)
    links = [reverse("revision-calculation", args=[revision.pk, place]) for place in range(3)]
    assert [link in last_page.text for link in links] == [False, False, True]


def test_large_jobs_take_turns_and_a_small_one_does_not_wait(engineer, company, eut, monkeypatch):
    monkeypatch.setattr(large_jobs, "LARGE_ABOVE_ROWS", 2)
    large, entered = create_eut(engineer, company, with_warnings(3)), []

    def enter(subject):
        with large_jobs.room_for(subject):
            entered.append(subject)

    threads = [Thread(target=enter, args=[subject]) for subject in (large, eut)]
    with large_jobs.room_for(large):
        for thread in threads:
            thread.start()
            thread.join(0.2 if thread is threads[0] else 20)
        assert entered == [eut]
    threads[0].join(20)
    assert entered == [eut, large]
