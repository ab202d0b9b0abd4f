"""The engineer's steps."""

from typing import NamedTuple

import msgspec
from django.db import transaction
from django.utils import timezone

from accounts.models import Lab, Role, User
from accounts.numbering import number_of, series_on
from accounts.permissions import STAFF, require
from reports import freezing, notices, reservations
from reports.models import Comment, NumberSeries, Report, Revision
from reports.snapshot import content_hash
from reports.workflow.large_jobs import room_for
from reports.workflow.people import authors_of, require_able_to_review
from reports.workflow.steps import FIRST_REASON, lock, move, open_revision, record, settled_status
from reports.workflow.unsigned import preview as preview
from rfexposure.equipment import planning
from rfexposure.equipment.models import Eut
from rfexposure.equipment.services import lock_eut
from rfexposure.errors import Conflict, Refused, required_text

_REASON_NEEDED = "Say why the report is revised. The reason is printed in its history."


class _Frozen(NamedTuple):
    snapshot_json: str
    content_sha256: str
    verdict: str
    reservations: list[str]


@transaction.atomic
def start_revision(actor: User, eut: Eut, reason: str = "") -> Revision:
    """Open a draft: the first, which takes the next report number, or the successor of an issued revision."""
    require(actor, Role.ENGINEER)
    eut = lock_eut(eut.pk)
    report = Report.objects.filter(eut=eut).first() or _create_report(eut)
    latest = report.latest_revision
    if latest and latest.state != Revision.State.ISSUED:
        raise Conflict(f"{latest} has not been issued yet.")
    revision = Revision(
        report=report,
        number=latest.number + 1 if latest else 1,
        reason=required_text(reason if latest else reason or FIRST_REASON, "reason", _REASON_NEEDED, 1000),
        prepared_by=actor,
        author_ids=[actor.pk],
    )
    if latest:
        planning.reopen(actor, eut)
    move(actor, revision, Report.Status.DRAFT, "revision.start", f"Started {revision}", {"Reason": revision.reason})
    return revision


@transaction.atomic
def request_revision(actor: User, revision: Revision, reason: str) -> Revision:
    """A reviewer opens the successor of a current revision for its engineer, without becoming one of its authors."""
    require(actor, Role.REVIEWER)
    reason = required_text(reason, "reason", _REASON_NEEDED, 1000)
    issued = lock(revision, Revision.State.ISSUED)
    if issued.report.latest_revision_id != issued.pk:
        raise Conflict(f"{issued} already has a successor.")
    draft = Revision(report=issued.report, number=issued.number + 1, reason=reason, prepared_by=issued.prepared_by)
    draft.product_name = issued.product_name
    planning.reopen(actor, issued.report.eut)
    move(actor, draft, Report.Status.CHANGES_REQUESTED, "revision.start", f"Asked for {draft}", {"Reason": reason})
    Comment.objects.create(revision=draft, author=actor, kind=Comment.Kind.CHANGES_REQUESTED, text=reason)
    notices.changes_requested(draft, reason)
    return draft


def submit(actor: User, eut: Eut, version: int, reason: str = "", reviewer: User | None = None) -> Revision:
    """Freeze the EUT as it is at `version` and hand it to the reviewers. Opens the draft if there is none.

    Call this outside any transaction: it calculates with no lock held, then checks under the lock that nothing moved.
    """
    require(actor, Role.ENGINEER)
    with transaction.atomic():
        eut = lock_eut(eut.pk, version)
        if not Lab.current().name:
            raise Refused("The lab has no name yet. A lab admin fills in the lab's profile before the first report.")
        draft = open_revision(eut)
        if draft:
            draft = lock(draft, Revision.State.DRAFT)
        basis = freezing.basis_of(eut)
    usual_reason = draft.reason if draft else "" if eut.report_number else FIRST_REASON
    reason = required_text(reason or usual_reason, "reason", _REASON_NEEDED, 1000)
    require_able_to_review(reviewer, authors_of(eut, actor, draft))
    with room_for(eut):
        draft, frozen = _freeze_and_number(actor, eut, reason, basis)

    with transaction.atomic():
        eut = lock_eut(eut.pk, version)
        revision = lock(draft, Revision.State.DRAFT)
        _require_same_basis(eut, basis)
        revision.author_ids = authors_of(eut, actor, revision)
        revision.reason, revision.reviewer = reason, reviewer
        revision.prepared_by, revision.submitted_at, revision.eut_version = actor, timezone.now(), eut.version
        revision.snapshot_json, revision.content_sha256 = frozen.snapshot_json, frozen.content_sha256
        revision.verdict, revision.reservations = frozen.verdict, frozen.reservations
        revision.product_name, revision.model = eut.name, eut.model
        revision.fcc_id, revision.ised_id = eut.fcc_id, eut.ised_id
        details = {"Content SHA-256": frozen.content_sha256, "Verdict": revision.verdict, "Reason": reason}
        if reviewer:
            details["Reviewer"] = reviewer.name
        move(actor, revision, Report.Status.IN_REVIEW, "revision.submit", f"Submitted {revision} for review", details)
        notices.submitted(revision)
    return revision


@transaction.atomic
def name_reviewer(actor: User, revision: Revision, reviewer: User | None) -> Revision:
    """Send a submitted revision to one reviewer, or with None to all. Its content and its answers stay as they are."""
    require(actor, *STAFF)
    revision = lock(revision, Revision.State.IN_REVIEW)
    require_able_to_review(reviewer, revision.author_ids)
    if reviewer != revision.reviewer:
        before, after = (str(named or "Any reviewer") for named in (revision.reviewer, reviewer))
        revision.reviewer = reviewer
        revision.save(update_fields=["reviewer"])
        summary = f"Changed the reviewer of {revision}"
        record(actor, revision, "revision.name-reviewer", summary, {"Reviewer": before}, {"Reviewer": after})
        notices.submitted(revision)
    return revision


@transaction.atomic
def recall(actor: User, revision: Revision) -> Revision:
    require(actor, Role.ENGINEER)
    revision = lock(revision, Revision.State.IN_REVIEW)
    move(actor, revision, Report.Status.DRAFT, "revision.recall", f"Took {revision} back from review")
    return revision


@transaction.atomic
def discard(actor: User, revision: Revision) -> None:
    """Drop a later revision that was started in error. The audit trail keeps what was said about it."""
    require(actor, Role.ENGINEER)
    revision = lock(revision, Revision.State.DRAFT)
    report = revision.report
    if report.last_issued_revision is None:
        raise Refused("The first revision holds the report number, so it cannot be discarded.")
    record(actor, revision, "revision.discard", f"Discarded {revision}", before={"Reason": revision.reason})
    revision.delete()
    report.latest_revision = report.last_issued_revision
    report.enter(settled_status(report))
    report.save()


def _freeze_and_number(actor: User, eut: Eut, reason: str, basis: tuple[object, ...]) -> tuple[Revision, _Frozen]:
    snapshot = freezing.freeze(eut, actor, reason)
    # Only now that it is known to be fit for review does the EUT take a report number.
    with transaction.atomic():
        eut = lock_eut(eut.pk, eut.version)
        _require_same_basis(eut, basis)
        draft = open_revision(eut) or start_revision(actor, eut, reason)
    stored = msgspec.structs.replace(snapshot, report_number=draft.report.number).to_stored()
    return draft, _Frozen(stored, content_hash(stored), snapshot.result.verdict, reservations.codes_of(snapshot))


def _require_same_basis(eut: Eut, basis: tuple[object, ...]) -> None:
    if freezing.basis_of(eut) != basis:
        raise Conflict("The report changed while it was being submitted. Submit it again.")


def _create_report(eut: Eut) -> Report:
    series = series_on(Lab.current().report_number_pattern, timezone.localdate())
    counter, _ = NumberSeries.objects.select_for_update().get_or_create(series=series)
    counter.last_sequence += 1
    # An earlier pattern may have given out numbers of this series.
    while Report.objects.filter(number=number_of(series, counter.last_sequence)).exists():
        counter.last_sequence += 1
    counter.save()
    eut.report_number = number_of(series, counter.last_sequence)
    eut.save()
    return Report.objects.create(number=eut.report_number, eut=eut, client=eut.client)
