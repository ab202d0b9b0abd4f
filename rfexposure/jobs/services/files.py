"""Files that pass between the lab and a client, what a client may send, and the downloads of both kinds of file."""

from collections.abc import Sequence
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import Count, Q, QuerySet, Sum
from django.utils import timezone

from accounts import audit
from accounts.models import Client, Role, User
from accounts.permissions import STAFF, require
from reports.models import Revision
from rfexposure.equipment.attachments.models import Attachment
from rfexposure.equipment.attachments.uploads import Upload
from rfexposure.equipment.services import lock_eut
from rfexposure.errors import Conflict, Refused
from rfexposure.jobs.models import Message, Request, SharedFile

MAX_FILES_AT_ONCE = 10
MAX_FILES_A_DAY = 200
DAY = timedelta(hours=24)


def files_visible_to(user: User) -> QuerySet[SharedFile]:
    on_show = Q(request__in=Request.objects.visible_to(user)) | Q(message__isnull=False)
    files = SharedFile.objects.filter(on_show)
    if user.is_lab_staff:
        return files
    return files.filter(client_id=user.client_id) if user.client_id else files.none()


def lock_client(actor: User) -> None:
    """A client's users take turns, so that two at once cannot both use the last of an allowance."""
    if actor.client_id:
        Client.objects.select_for_update(no_key=True).get(pk=actor.client_id)


def require_room(actor: User, uploads: Sequence[Upload], field: str = "files") -> None:
    if len(uploads) > MAX_FILES_AT_ONCE:
        raise Refused(f"Send at most {MAX_FILES_AT_ONCE} files at a time.", field)
    if not uploads or actor.client_id is None:
        return
    sent = SharedFile.objects.filter(client_id=actor.client_id, is_from_client=True).aggregate(
        size_bytes=Sum("size_bytes", default=0), today=Count("pk", filter=Q(added_at__gt=timezone.now() - DAY))
    )
    if sent["today"] + len(uploads) > MAX_FILES_A_DAY:
        raise Refused(f"Your company may send {MAX_FILES_A_DAY} files in 24 hours. Try again tomorrow.", field)
    if sent["size_bytes"] + sum(len(upload.content) for upload in uploads) > settings.CLIENT_STORAGE_BYTES:
        megabytes = settings.CLIENT_STORAGE_BYTES >> 20
        raise Refused(f"Your company may upload {megabytes:,} MB in all. Ask the laboratory for more room.", field)


def share(actor: User, uploads: Sequence[Upload], place: Request | Message) -> list[SharedFile]:
    """Call it after every check of a step, so that a refusal stores nothing."""
    link = {"request": place} if isinstance(place, Request) else {"message": place}
    sender = {"client_id": place.client_id, "is_from_client": actor.client_id is not None, "added_by": actor}
    return [SharedFile.objects.create(**link, **sender, **upload.store()) for upload in uploads]


def listed(files: Sequence[SharedFile]) -> dict[str, str]:
    """For the audit trail."""
    return {"Files": "; ".join(f"{file} (SHA-256 {file.sha256})" for file in files)} if files else {}


def download_shared(actor: User, file: SharedFile) -> bytes:
    """`file` comes from `files_visible_to`."""
    require(actor, *Role)
    content, place = file.read(), file.message or file.request
    audit.record(actor, "file.download", file, f"Downloaded {file}", eut_id=place.eut_id if place else None)
    return content


def download_attachment(actor: User, attachment: Attachment) -> bytes:
    require(actor, *STAFF)
    content = attachment.read()
    audit.record(actor, "attachment.download", attachment, f"Downloaded {attachment}", eut_id=attachment.eut_id)
    return content


@transaction.atomic
def remove_attachment(actor: User, attachment: Attachment) -> None:
    require(actor, Role.ENGINEER)
    eut = lock_eut(attachment.eut_id)
    if not eut.attachments.filter(pk=attachment.pk).exists():
        raise Conflict("This file has already been removed.")
    for revision in Revision.objects.filter(report__eut=eut).frozen():
        if any(frozen.sha256 == attachment.sha256 for frozen in revision.outline.attachments):
            raise Conflict(f"{revision} names “{attachment}”, so it is kept.")
    for reference in eut.declaration.get("references", []):
        if reference.get("attachment") == attachment.sha256:
            raise Conflict(f"The reference {reference.get('number', '')} points to “{attachment}”. Change it first.")
    before = {"SHA-256": attachment.sha256}
    audit.record(actor, "attachment.remove", attachment, f"Removed {attachment}", eut_id=eut.pk, before=before)
    attachment.delete()
