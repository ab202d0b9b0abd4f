"""The reviewer's steps."""

from collections import defaultdict
from collections.abc import Collection

from django.db import transaction
from django.utils import timezone

from accounts import audit
from accounts.models import Role, User
from accounts.permissions import STAFF, require
from accounts.services.passwords import confirm_password
from reports import approval_guards, notices, releases
from reports.models import Comment, Report, Revision, TableConfirmation, WarningAnswer
from reports.pdf import unprintable
from reports.snapshot import content_hash
from reports.workflow.issuing import queue_issue
from reports.workflow.large_jobs import room_for
from reports.workflow.steps import lock, move, read, record, require_printable
from rfexposure.errors import Conflict, Refused, required_text
from rfexposure.lab_tables.in_force import current_tables, tables_in_force

ANSWERERS = (Role.ENGINEER, Role.REVIEWER)
_CHANGED_SINCE_OPENED = "The revision has changed since you opened it. Review it again."
_ENGINE_CHANGED = (
    "The calculation engine and its tables now give another result than at submission, "
    "so the revision is a draft again."
)


@transaction.atomic
def comment(actor: User, revision: Revision, text: str) -> Comment:
    require(actor, *STAFF)
    text = required_text(text, "text", "Write a comment first.")
    revision = lock(revision)
    record(actor, revision, "revision.comment", f"Commented on {revision}", after={"Comment": text})
    return Comment.objects.create(revision=revision, author=actor, text=text)


@transaction.atomic
def request_changes(actor: User, revision: Revision, text: str) -> Revision:
    require(actor, Role.REVIEWER)
    text = required_text(text, "text", "Say what has to change.")
    return _send_back(actor, lock(revision, Revision.State.IN_REVIEW), text)


def answer_warning(actor: User, revision: Revision, keys: Collection[str], text: str) -> None:
    """Record one answer for each of the warnings with these keys."""
    require(actor, *ANSWERERS)
    text = required_text(text, "text", "Say why this warning does not stand in the way.")
    revision = read(revision, Revision.State.IN_REVIEW)
    require_printable(text, "text")
    _record_answers(actor, revision, keys, text)


@transaction.atomic
def _record_answers(actor: User, revision: Revision, keys: Collection[str], text: str) -> None:
    revision = lock(revision, Revision.State.IN_REVIEW)
    raised = {warning.key: warning for warning in approval_guards.warnings_of(revision)}
    if not keys or not raised.keys() >= set(keys):
        raise Refused("This revision does not raise that warning.", "keys")
    answered = [raised[key] for key in dict.fromkeys(keys)]
    WarningAnswer.objects.bulk_create(
        [WarningAnswer(revision=revision, warning_key=warning.key, text=text, author=actor) for warning in answered],
        update_conflicts=True,
        unique_fields=["revision", "warning_key"],
        update_fields=["text", "author", "at"],
    )
    # Thousands of modes can share one answer, so they share its entry in the trail.
    alike = defaultdict(list)
    for _, finding, earlier in answered:
        alike[finding.code, earlier.text if earlier else ""].append(f"{finding.subject}: {finding.message}")
    for (code, earlier_text), warnings in alike.items():
        before = {"Answer": earlier_text} if earlier_text else {}
        after = {"Warning": "\n".join(warnings), "Answer": text}
        record(actor, revision, "revision.answer", f"Answered {code} on {revision}", before, after)


@transaction.atomic
def confirm_table(actor: User, table_id: str, sha256: str, source: str) -> TableConfirmation:
    """`sha256` is that of the table as the reviewer saw it, and `source` the copy of the standard they used."""
    require(actor, Role.REVIEWER)
    source = required_text(source, "source", "Name the copy of the standard that you compared the table with.", 500)
    require_printable(source, "source")
    table = next((table for table in current_tables() if table.id == table_id and not table.verified), None)
    if table is None:
        raise Refused("No table of this id needs confirming.", "table_id")
    if table.sha256 != sha256:
        raise Conflict("The table has changed since you opened it. Compare it again.", "sha256")
    confirmation, created = TableConfirmation.objects.get_or_create(
        table_id=table_id, sha256=sha256, defaults={"confirmed_by": actor, "source": source}
    )
    if not created:
        raise Conflict(f"{confirmation.confirmed_by} has already confirmed this version of the table.")
    after = {"SHA-256": sha256, "Compared with": source}
    audit.record(actor, "table.confirm", confirmation, f"Confirmed “{table.title}”", after=after)
    return confirmation


def approve(
    actor: User, revision: Revision, *, password: str, content_sha256: str, answers_sha256: str = ""
) -> Revision:
    """Approve exactly the content and the answers with these hashes, and queue its issue.

    Call this outside any transaction: a refusal can leave a record, or send the revision back.
    """
    require(actor, Role.REVIEWER)
    confirm_password(actor, password, "password", f"approve {revision}")
    as_read = read(revision, Revision.State.IN_REVIEW)
    if not content_sha256 == as_read.content_sha256 == content_hash(as_read.snapshot_json):
        raise Conflict(_CHANGED_SINCE_OPENED, "content_sha256")
    approval_guards.require_answers_as_read(as_read, answers_sha256)
    # The long work is done with no lock held. Under the lock, it is enough that its inputs have not moved.
    lab_tables = tables_in_force()
    with room_for(as_read):
        engine_agrees = approval_guards.engine_still_agrees(as_read)
    unprinted = unprintable(as_read.outline, actor.name, actor.job_title)
    with transaction.atomic():
        revision = lock(as_read, Revision.State.IN_REVIEW)
        if revision.snapshot_json != as_read.snapshot_json:
            raise Conflict(_CHANGED_SINCE_OPENED, "content_sha256")
        if tables_in_force() != lab_tables:
            raise Conflict("One of the lab's tables changed just now. Approve again, so that it is taken into account.")
        approval_guards.require_answers_as_read(revision, answers_sha256)
        if engine_agrees:
            if obstacles := approval_guards.obstacles(actor, revision) or unprinted:
                raise Refused(" ".join(obstacles))
            return _record_approval(actor, revision, answers_sha256)
        _send_back(None, revision, _ENGINE_CHANGED)
    raise Conflict(_ENGINE_CHANGED)


def _record_approval(actor: User, revision: Revision, answers_sha256: str) -> Revision:
    revision.approved_by, revision.approver_name, revision.approver_job_title = actor, actor.name, actor.job_title
    revision.approved_at = revision.next_attempt_at = timezone.now()
    revision.release_json = releases.freeze(revision, actor)
    details = {"Content SHA-256": revision.content_sha256}
    if answers_sha256:
        details["Answers SHA-256"] = answers_sha256
    move(actor, revision, Report.Status.ISSUING, "revision.approve", f"Approved {revision}", details)
    queue_issue(revision.pk)
    return revision


def _send_back(actor: User | None, revision: Revision, text: str) -> Revision:
    Comment.objects.create(revision=revision, author=actor, kind=Comment.Kind.CHANGES_REQUESTED, text=text)
    revision.reviewed_snapshot_json = revision.snapshot_json
    summary = f"Asked for changes to {revision}"
    move(actor, revision, Report.Status.CHANGES_REQUESTED, "revision.request-changes", summary, {"Comment": text})
    notices.changes_requested(revision, text)
    return revision
