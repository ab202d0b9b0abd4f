"""What approval adds to a snapshot: the approver, the answers to its warnings, and the confirmations."""

from datetime import datetime

import msgspec
from django.utils import timezone

from accounts.models import User
from reports import approval_guards
from reports.models import Revision
from reports.report_forms.freezing import signature_of
from reports.snapshot import Answer, ClientConfirmation, Confirmation, Person, Release
from rfexposure.equipment.confirmations import standing


def freeze(revision: Revision, approver: User) -> str:
    """For `Revision.release_json`, once the approval is entered in the revision."""
    signer = Person(approver.name, approver.job_title, signature_of(approver, revision.outline.form))
    release = msgspec.structs.replace(
        _as_recorded(revision), approved_by=signer, client_confirmation=client_confirmation_of(revision)
    )
    return msgspec.json.encode(release).decode()


def release_of(revision: Revision, issued_at: datetime | None = None) -> Release:
    """Of an approved revision; for one that is being issued, pass the time of issue."""
    if revision.release_json:
        release = msgspec.json.decode(revision.release_json, type=Release)
    else:
        # Version 1.0 promised that answers stay inside the lab.
        release = msgspec.structs.replace(_as_recorded(revision), answers=())
    issued_on = timezone.localdate(revision.issued_at or issued_at)
    return msgspec.structs.replace(release, issued_on=issued_on, verification_url=revision.verification_url)


def answers_of(revision: Revision) -> tuple[Answer, ...]:
    return tuple(
        Answer(finding.code, finding.where, finding.subject, finding.message, answer.text, answer.author.name)
        for _, finding, answer in approval_guards.warnings_of(revision)
        if answer
    )


def client_confirmation_of(revision: Revision) -> ClientConfirmation | None:
    """It may arrive during the review, so approval freezes it, and not submission."""
    given = standing.confirmation_of(revision.report.eut_id, revision.outline.declaration)
    if given is None:
        return None
    return ClientConfirmation(given.answerer_name, timezone.localdate(given.answered_at), given.sha256)


def _as_recorded(revision: Revision) -> Release:
    approved_on = timezone.localdate(revision.approved_at)
    confirmations = tuple(
        Confirmation(table.id, given.source, given.confirmed_by.name, timezone.localdate(given.confirmed_at))
        for table, given in approval_guards.with_confirmations(revision.outline.result.tables)
        if given and (revision.issued_at is None or given.confirmed_at <= revision.issued_at)
    )
    return Release(
        approved_by=Person(revision.approver_name, revision.approver_job_title),
        approved_on=approved_on,
        issued_on=approved_on,
        verification_url=revision.verification_url,
        content_sha256=revision.content_sha256,
        confirmed_table_ids=tuple(confirmation.table_id for confirmation in confirmations),
        confirmations=confirmations,
        answers=answers_of(revision),
    )
