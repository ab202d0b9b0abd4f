"""Adding files to an EUT. This is no edit of the declaration: the EUT's version stays, and so does a review."""

from collections.abc import Sequence
from typing import IO, Any

from django.db import transaction

from accounts import audit
from accounts.models import Role, User
from accounts.permissions import require
from rfexposure.equipment.attachments.models import Attachment, StoredUpload
from rfexposure.equipment.attachments.uploads import Upload, receive
from rfexposure.equipment.models import Eut
from rfexposure.errors import Conflict, Refused

MAX_ATTACHMENTS = 200
"""Of those that staff upload. An imported sheet or a client's file is never turned away for this."""
UPLOADED_KINDS = [
    kind for kind in Attachment.Kind if kind not in (Attachment.Kind.IMPORTED_SHEET, Attachment.Kind.FROM_CLIENT)
]


def attach(actor: User, eut: Eut, file: IO[bytes], kind: str = Attachment.Kind.OTHER) -> Attachment:
    require(actor, Role.ENGINEER)
    if kind not in UPLOADED_KINDS:
        raise Refused(f"The kind must be one of {', '.join(UPLOADED_KINDS)}.", "kind")
    columns = receive(file).store()
    with transaction.atomic():
        if same := _held(eut, columns["sha256"]):
            raise Refused(f"This file is already attached, as “{same}”.", "file")
        if eut.attachments.count() >= MAX_ATTACHMENTS:
            raise Refused(f"An EUT takes at most {MAX_ATTACHMENTS} files. Remove one first.", "file")
        return _add(actor, eut, kind=kind, added_by=actor, **columns)


@transaction.atomic
def keep_sheet(actor: User, eut: Eut, name: str, data: bytes, answers: Sequence[str] = ()) -> Attachment:
    """Keep what was imported, with the answers of its latest import. The audit trail keeps earlier answers."""
    columns = Upload(name, data).store()
    sheet = _held(eut, columns["sha256"])
    if sheet is None:
        return _add(actor, eut, kind=Attachment.Kind.IMPORTED_SHEET, answers=list(answers), added_by=actor, **columns)
    before = _particulars(sheet)
    sheet.kind, sheet.answers = Attachment.Kind.IMPORTED_SHEET, list(answers)
    sheet.save()
    summary = f"Kept {sheet} as an imported sheet"
    audit.record(actor, "attachment.import", sheet, summary, eut_id=eut.pk, before=before, after=_particulars(sheet))
    return sheet


@transaction.atomic
def keep_clients_file(actor: User, eut: Eut, file: StoredUpload) -> Attachment:
    """Make a file that the client sent one of the EUT's, so that a reference can point to it."""
    return _held(eut, file.sha256) or _add(actor, eut, kind=Attachment.Kind.FROM_CLIENT, **_columns_of(file))


def copy_attachments(source: Eut, copy: Eut) -> None:
    """One client's files never go to another's EUT."""
    if source.client_id == copy.client_id:
        Attachment.objects.bulk_create(
            Attachment(eut=copy, kind=each.kind, answers=each.answers, **_columns_of(each))
            for each in source.attachments.all()
        )


def _columns_of(file: StoredUpload) -> dict[str, Any]:
    return {"name": file.name, "sha256": file.sha256, "size_bytes": file.size_bytes, "added_by_id": file.added_by_id}


def _held(eut: Eut, sha256: object) -> Attachment | None:
    """The EUT's file with this content. The EUT is locked from here on, so the answer stays true."""
    if not Eut.objects.select_for_update().filter(pk=eut.pk).values_list("pk"):
        raise Conflict("This EUT has been deleted.")
    return eut.attachments.filter(sha256=sha256).first()


def _add(actor: User, eut: Eut, **columns: Any) -> Attachment:
    attachment = Attachment.objects.create(eut=eut, **columns)
    audit.record(
        actor, "attachment.add", attachment, f"Attached {attachment}", eut_id=eut.pk, after=_particulars(attachment)
    )
    return attachment


def _particulars(attachment: Attachment) -> dict[str, str]:
    answers = {"Answers": " ".join(attachment.answers)} if attachment.answers else {}
    return {"Kind": attachment.get_kind_display(), "SHA-256": attachment.sha256} | answers
