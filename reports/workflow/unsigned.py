"""The unsigned documents, for the lab's staff: the draft PDF and the Word copy."""

from accounts import audit
from accounts.models import User
from accounts.permissions import STAFF, require
from reports import freezing, releases
from reports.authorities import answers_for, document_for, release_for
from reports.models import Document, Revision
from reports.pdf import render_report
from reports.snapshot import Snapshot
from reports.word import render_word
from reports.workflow.large_jobs import room_for
from reports.workflow.steps import FIRST_REASON, open_revision, record
from rfexposure.equipment.models import Eut


def preview(actor: User, subject: Eut | Revision, authority: str = "") -> bytes:
    """The watermarked, unsigned report: of a submitted revision as it was frozen, or else of the EUT as it stands."""
    require(actor, *STAFF)
    eut = subject.report.eut if isinstance(subject, Revision) else subject
    answers = releases.answers_of(subject) if isinstance(subject, Revision) and subject.is_frozen else ()
    with room_for(subject):
        snapshot = document_for(_snapshot_of(actor, subject), authority)
        pdf = render_report(snapshot, None, freezing.images_of(snapshot), answers=answers_for(snapshot, answers))
    audit.record(actor, "draft.download", eut, f"Opened draft revision {snapshot.revision_number}", eut_id=eut.pk)
    return pdf


def word_copy(actor: User, revision: Revision, authority: str = "") -> tuple[str, bytes]:
    """Its file name and its bytes. It is marked as not the signed original, and until issue as a draft."""
    require(actor, *STAFF)
    is_issued = revision.state == Revision.State.ISSUED
    with room_for(revision):
        snapshot = document_for(_snapshot_of(actor, revision), authority)
        release = release_for(snapshot, releases.release_of(revision)) if is_issued else None
        content = render_word(snapshot, release, freezing.images_of(snapshot, release))
    original = Document(revision=revision, kind=Document.Kind.REPORT, authority=authority)
    record(actor, revision, "document.word-copy", f"Downloaded a Word copy of the {original.label} of {revision}")
    return f"{'copy' if is_issued else 'draft'}-{original.file_name.removesuffix('.pdf')}.docx", content


def _snapshot_of(actor: User, subject: Eut | Revision) -> Snapshot:
    if isinstance(subject, Revision) and subject.is_frozen:
        return subject.snapshot
    eut = subject.report.eut if isinstance(subject, Revision) else subject
    draft = open_revision(eut)
    usual_reason = "To be stated" if eut.report_number else FIRST_REASON
    return freezing.freeze(eut, actor if actor.is_engineer else eut.updated_by, draft.reason if draft else usual_reason)
