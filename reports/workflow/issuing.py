"""Turns an approved revision into signed documents, exactly once.

The database is the record of what is due; the broker only wakes a worker. A worker takes a lease, renders outside any
transaction, and publishes under the lock, so a second delivery or a killed worker can only waste effort.
"""

import logging
from datetime import datetime, timedelta
from typing import cast

from django.conf import settings
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from accounts.models import User
from accounts.permissions import STAFF, require
from reports import authorities, freezing, keys, notices, releases
from reports.models import Document, Report, Revision
from reports.pdf import render_certificate, render_report
from reports.signing import SigningError, SigningKey, sign
from reports.signing.long_term import LongTerm
from reports.snapshot import content_hash, is_packed
from reports.workflow.large_jobs import room_for
from reports.workflow.steps import lock, move
from rfexposure.celery import app, queue_after_commit
from rfexposure.errors import Conflict, Refused
from rfexposure.storage import file_store

logger = logging.getLogger(__name__)
_LONGEST_WAIT_S = 300
_SILENT_ATTEMPTS = 5
_LEASES_FOR_A_LARGE_STAGE = 3
_NEVER_FINISHED = "Several attempts began and did not finish. The worker may be short of memory or time."


def queue_issue(revision_id: int) -> None:
    queue_after_commit(app.signature("reports.tasks.issue"), revision_id)


def due_for_issue() -> QuerySet[Revision]:
    return Revision.objects.filter(state=Revision.State.APPROVED, next_attempt_at__lte=timezone.now())


def end_waiting() -> None:
    """Make every approved revision due now. If a worker is at one after all, the two only race to publish."""
    Revision.objects.filter(state=Revision.State.APPROVED).update(next_attempt_at=timezone.now())


def issue(revision_id: int) -> None:
    issued_at = timezone.now()
    lease = {
        "next_attempt_at": issued_at + timedelta(seconds=settings.ISSUE_LEASE_S),
        "issue_attempts": F("issue_attempts") + 1,
    }
    if not due_for_issue().filter(pk=revision_id).update(**lease):
        return
    revision = Revision.objects.select_related("report").get(pk=revision_id)
    if revision.issue_attempts > _SILENT_ATTEMPTS and not revision.issue_error:
        _record_failure(revision, _NEVER_FINISHED, wait_s=settings.ISSUE_LEASE_S)
    try:
        _attempt(revision, issued_at)
    except Exception as error:
        foreseen = isinstance(error, SigningError | Refused | file_store.DamagedFile | file_store.StorageFailure)
        logger.error("Could not issue %s: %s", revision, error, exc_info=not foreseen)
        wait_s = min(settings.SWEEP_INTERVAL_S * 2 ** min(revision.issue_attempts - 1, 16), _LONGEST_WAIT_S)
        _record_failure(revision, str(error) if foreseen else f"{type(error).__name__}: {error}", wait_s)


@transaction.atomic
def retry_issue(actor: User, revision: Revision) -> Revision:
    """Try again now, instead of at the next automatic attempt."""
    require(actor, *STAFF)
    revision = lock(revision, Revision.State.APPROVED)
    revision.issue_error, revision.issue_attempts, revision.next_attempt_at = "", 0, timezone.now()
    move(actor, revision, Report.Status.ISSUING, "revision.retry", f"Asked to issue {revision} again")
    queue_issue(revision.pk)
    return revision


def _attempt(revision: Revision, issued_at: datetime) -> None:
    key = keys.current_key()
    with room_for(revision):
        signed = _signed_documents(revision, key, issued_at)
    # Stored before the lock is taken, so that slow storage holds up nobody else.
    documents = [
        Document(
            revision=revision,
            kind=kind,
            authority=authority,
            sha256=file_store.put("documents", pdf),
            size_bytes=len(pdf),
        )
        for kind, authority, pdf in signed
    ]
    try:
        _publish(revision, documents, key, issued_at)
    except Conflict:
        logger.info("%s was issued by another worker", revision)
        for document in documents:
            if not Document.objects.filter(sha256=document.sha256).exists():
                file_store.remove_unused("documents", document.sha256)
    else:
        logger.info("Issued %s", revision)


def _signed_documents(
    revision: Revision, key: SigningKey, issued_at: datetime
) -> list[tuple[Document.Kind, str, bytes]]:
    if content_hash(revision.snapshot_json) != revision.content_sha256:
        raise Refused("The stored content is no longer what was approved.")
    snapshot, release = revision.snapshot, releases.release_of(revision, issued_at)
    images = freezing.images_of(snapshot, release)
    # Only a pass has a certificate.
    due = [
        (kind, printed)
        for printed in authorities.documents_of(snapshot)
        for kind in Document.Kind
        if kind == Document.Kind.REPORT or printed.result.verdict == "pass"
    ]
    reason = f"{revision}, approved by {revision.approver_name}"
    long_term = cast(LongTerm, settings.LONG_TERM_VALIDATION)
    signed = []
    for number, (kind, printed) in enumerate(due, 1):
        which = f"the {Document(kind=kind, authority=printed.authority).label} (document {number} of {len(due)})"
        render = render_report if kind == Document.Kind.REPORT else render_certificate
        _note_stage(revision, f"Laying out {which}.")
        pdf = render(printed, authorities.release_for(printed, release), images)
        _note_stage(revision, f"Signing {which}.")
        pdf = sign(pdf, key, reason=reason, timestamp_url=settings.TIMESTAMP_URL, long_term=long_term)
        signed.append((kind, printed.authority, pdf))
    return signed


def _note_stage(revision: Revision, stage: str) -> None:
    """Tell the waiting page, and keep the lease. A small report is issued before either would matter."""
    if is_packed(revision.snapshot_json):
        lease_ends_at = timezone.now() + timedelta(seconds=settings.ISSUE_LEASE_S * _LEASES_FOR_A_LARGE_STAGE)
        waiting = Revision.objects.filter(pk=revision.pk, state=Revision.State.APPROVED)
        waiting.update(issue_stage=stage, next_attempt_at=lease_ends_at)


@transaction.atomic
def _publish(revision: Revision, documents: list[Document], key: SigningKey, issued_at: datetime) -> None:
    revision = lock(revision, Revision.State.APPROVED)
    certificate = keys.remember(key)
    for document in documents:
        document.signed_with = certificate
        document.save()
    hashes = {f"{document.title} SHA-256": document.sha256 for document in documents}
    revision.issued_at, revision.next_attempt_at = issued_at, None
    revision.issue_error = revision.issue_stage = revision.reviewed_snapshot_json = ""
    move(None, revision, Report.Status.ISSUED, "revision.issue", f"Issued {revision}", hashes)
    notices.issued(revision)


@transaction.atomic
def _record_failure(revision: Revision, cause: str, wait_s: float) -> None:
    revision = lock(revision)
    if revision.state != Revision.State.APPROVED:
        return
    revision.next_attempt_at = timezone.now() + timedelta(seconds=wait_s)
    revision.issue_stage = ""
    if revision.issue_error:
        # The trail and the staff heard of the first failure; the page shows the latest cause.
        revision.issue_error = cause
        revision.save()
        return
    revision.issue_error = cause
    summary = f"Could not issue {revision}"
    move(None, revision, Report.Status.ISSUE_FAILED, "revision.issue-failed", summary, {"Cause": cause})
    notices.issue_failed(revision)
