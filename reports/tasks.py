import time

from reports.workflow import impact_runs, issuing
from rfexposure.celery import app

SWEEP_BATCH = 50
# The largest report takes a minute or two, and may be issued once for each authority.
ISSUE_LIMIT_S = 1200
IMPACT_TURN_S = 30
_GRACE_S = 60


@app.task(soft_time_limit=ISSUE_LIMIT_S, time_limit=ISSUE_LIMIT_S + _GRACE_S)
def issue(revision_id: int) -> None:
    issuing.issue(revision_id)


@app.task(soft_time_limit=600, time_limit=600 + _GRACE_S)
def assess_impact(run_id: int) -> None:
    """Take the run further for a while, then queue the rest, so that no lab is too large for the time limit."""
    ends_at = time.monotonic() + IMPACT_TURN_S
    while impact_runs.advance(run_id).is_running:
        if time.monotonic() > ends_at:
            impact_runs.queue(run_id)
            return


@app.task(soft_time_limit=60, time_limit=60 + _GRACE_S)
def sweep() -> None:
    """Queue what a lost message, a killed worker or a failed attempt has left undone."""
    for revision_id in issuing.due_for_issue().order_by("next_attempt_at").values_list("pk", flat=True)[:SWEEP_BATCH]:
        issuing.queue_issue(revision_id)
    impact_runs.queue_abandoned()


@app.task(soft_time_limit=60, time_limit=60 + _GRACE_S)
def resume() -> None:
    """Sweep without waiting for leases and pauses to end."""
    issuing.end_waiting()
    impact_runs.queue_abandoned(at_once=True)
    sweep()
