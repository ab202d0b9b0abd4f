"""What every step shares. All lock the EUT's row first, so that no two can deadlock or interleave."""

from collections.abc import Mapping

from accounts import audit
from accounts.models import User
from reports.models import Report, Revision, Withdrawal
from reports.pdf.characters import why_unprintable
from reports.snapshot import Snapshot
from rfexposure.equipment.models import Eut
from rfexposure.equipment.services import lock_eut
from rfexposure.errors import Conflict, Refused

FIRST_REASON = "First issue"
_STATE_OF = {
    Report.Status.DRAFT: Revision.State.DRAFT,
    Report.Status.CHANGES_REQUESTED: Revision.State.DRAFT,
    Report.Status.IN_REVIEW: Revision.State.IN_REVIEW,
    Report.Status.ISSUING: Revision.State.APPROVED,
    Report.Status.ISSUE_FAILED: Revision.State.APPROVED,
    Report.Status.ISSUED: Revision.State.ISSUED,
}


def open_revision(eut: Eut) -> Revision | None:
    return Revision.objects.filter(report__eut=eut).exclude(state=Revision.State.ISSUED).first()


def lock(revision: Revision, *states: Revision.State) -> Revision:
    """The revision as it is now, held until the transaction ends. Refuses if it is in none of `states`."""
    lock_eut(revision.report.eut_id)
    current = _as_it_is(revision, *states)
    if "outline" in vars(revision) and current.snapshot_json == revision.snapshot_json:
        current.outline = revision.outline
    return current


def read(revision: Revision, *states: Revision.State) -> Revision:
    """As `lock`, but holding nothing. Its outline is unpacked now, so that a `lock` of it need not do that."""
    current = _as_it_is(revision, *states)
    current.outline = Snapshot.outline_of(current.snapshot_json)
    return current


def require_printable(text: str, field: str) -> None:
    if cause := why_unprintable(text):
        raise Refused(cause, field)


def _as_it_is(revision: Revision, *states: Revision.State) -> Revision:
    current = Revision.objects.select_related("report").filter(pk=revision.pk).first()
    if current is None:
        raise Conflict("This revision has been discarded.")
    if states and current.state not in states:
        wanted = " or ".join(state.label.lower() for state in states)
        raise Conflict(f"{current} is now {current.get_state_display().lower()}, and this needs it to be {wanted}.")
    return current


def move(
    actor: User | None,
    revision: Revision,
    status: Report.Status,
    action: str,
    summary: str,
    details: Mapping[str, object] | None = None,
) -> None:
    """Save the locked revision in the state that `status` implies, and keep its report and EUT in step."""
    report = revision.report
    before = {"Status": report.get_status_display()}
    revision.state = _STATE_OF[status]
    revision.save()
    report.latest_revision = revision
    report.enter(status)
    if status == Report.Status.ISSUED:
        report.last_issued_revision, report.last_issued_at = revision, revision.issued_at
    report.save()
    Eut.objects.filter(pk=report.eut_id).update(in_review=status == Report.Status.IN_REVIEW)
    record(actor, revision, action, summary, before, {"Status": status.label, **(details or {})})


def record(
    actor: User | None,
    revision: Revision,
    action: str,
    summary: str,
    before: Mapping[str, object] | None = None,
    after: Mapping[str, object] | None = None,
) -> None:
    audit.record(actor, action, revision, summary, eut_id=revision.report.eut_id, before=before, after=after)


def settled_status(report: Report) -> Report.Status:
    """The status of a report that has no open revision."""
    withdrawn = Withdrawal.objects.filter(revision=report.last_issued_revision).exists()
    return Report.Status.WITHDRAWN if withdrawn else Report.Status.ISSUED
