"""What can still happen to an issued revision."""

from django.db import transaction
from django.http import Http404

from accounts.models import Role, User
from accounts.permissions import require
from reports import notices
from reports.models import Document, Revision, Withdrawal
from reports.workflow.steps import lock, record, settled_status
from rfexposure.errors import Conflict, required_text
from rfexposure.storage import file_store

WITHDRAWERS = (Role.REVIEWER, Role.LAB_ADMIN)


def download(actor: User, document: Document) -> bytes:
    """The issued bytes, checked against their hash. Raises `DamagedFile` rather than serve anything else."""
    require(actor, *Role)
    if not Revision.objects.visible_to(actor).filter(pk=document.revision_id).exists():
        raise Http404
    content = file_store.get("documents", document.sha256)
    summary = f"Downloaded the {document.label} of {document.revision}"
    record(actor, document.revision, "document.download", summary, after={"SHA-256": document.sha256})
    return content


@transaction.atomic
def withdraw(actor: User, revision: Revision, reason: str) -> Withdrawal:
    require(actor, *WITHDRAWERS)
    reason = required_text(reason, "reason", "Say why the revision is withdrawn. The client is told the reason.", 1000)
    revision = lock(revision, Revision.State.ISSUED)
    standing = revision.standing
    if standing == Revision.Standing.WITHDRAWN:
        raise Conflict(f"{revision} is already withdrawn.")
    withdrawal = Withdrawal.objects.create(revision=revision, reason=reason, by=actor)
    report = revision.report
    if report.latest_revision_id == report.last_issued_revision_id:
        report.enter(settled_status(report))
    report.save()
    after = {"Standing": Revision.Standing.WITHDRAWN, "Reason": reason}
    record(actor, revision, "revision.withdraw", f"Withdrew {revision}", {"Standing": standing}, after)
    notices.withdrawn(revision, reason)
    return withdrawal
