"""Questions and answers between the lab and a client."""

from collections.abc import Sequence

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from accounts import audit
from accounts.models import Role, User
from accounts.permissions import STAFF, require
from rfexposure.equipment.attachments.keeping import keep_clients_file
from rfexposure.equipment.attachments.uploads import Upload
from rfexposure.equipment.models import Eut
from rfexposure.equipment.services import lock_eut
from rfexposure.errors import Conflict, Refused
from rfexposure.jobs import notices
from rfexposure.jobs.models import OPEN_QUESTION, Message, Request
from rfexposure.jobs.services import files
from rfexposure.jobs.services.wording import checked_text

MAX_MESSAGES_A_DAY = 200
Subject = Request | Eut


def thread(subject: Subject) -> QuerySet[Message]:
    return subject.messages.select_related("author").prefetch_related("files")


def is_asked(user: User, subject: Subject) -> bool:
    return _questions_to(user, subject).exists()


@transaction.atomic
def write(
    actor: User, subject: Subject, text: str, uploads: Sequence[Upload] = (), is_question: bool | None = None
) -> Message:
    """A message answers the other side's open questions. Unless told, it is a question only if it answers none."""
    require(actor, *Role)
    if actor.client_id not in (None, subject.client_id):
        raise PermissionDenied("This is another client's.")
    text = checked_text(text, "text")
    if not text and not uploads:
        raise Refused("Write a message, or choose a file.", "text")
    files.lock_client(actor)
    subject = _locked(subject)
    if actor.client_id:
        _require_allowance(actor.client_id)
    else:
        require_reader(subject.client_id)
    files.require_room(actor, uploads)
    answered_count = _questions_to(actor, subject).update(settled_at=timezone.now())
    message = add_message(actor, subject, text, is_question=not answered_count if is_question is None else is_question)
    shared = files.share(actor, uploads, message)
    if message.is_from_client and isinstance(subject, Eut):
        for file in shared:
            keep_clients_file(actor, subject, file)
    summary = f"{'Asked a question' if message.is_question else 'Wrote'} about {subject}"
    after = {"Text": text} | files.listed(shared)
    audit.record(actor, "message.write", message, summary, eut_id=message.eut_id, after=after)
    notices.written(message, subject, [file.name for file in shared])
    return message


@transaction.atomic
def settle(actor: User, message: Message) -> Message:
    """For a question that was answered in another way, such as on the telephone."""
    require(actor, *STAFF)
    if not Message.objects.filter(OPEN_QUESTION, pk=message.pk).update(settled_at=timezone.now()):
        raise Conflict("This message does not wait for an answer.")
    after = {"Question": message.text}
    audit.record(actor, "message.settle", message, "Marked a question as settled", eut_id=message.eut_id, after=after)
    message.refresh_from_db()
    return message


def add_message(actor: User, subject: Subject, text: str, *, is_question: bool) -> Message:
    """A job's message also belongs to its request, and so outlives an EUT that is deleted and made again."""
    request, eut = (subject, None) if isinstance(subject, Request) else (subject.requests.first(), subject)
    return Message.objects.create(
        client_id=subject.client_id,
        request=request,
        eut=eut,
        author=actor,
        is_from_client=actor.client_id is not None,
        text=text,
        is_question=is_question,
    )


def require_reader(client_id: int) -> None:
    if not notices.client_users(client_id).exists():
        raise Refused("Nobody of this client can sign in yet. Invite them on the client's page first.")


def _locked(subject: Subject) -> Subject:
    """An accepted request's conversation goes on at its job."""
    if isinstance(subject, Eut):
        return lock_eut(subject.pk)
    if subject.eut_id:
        return lock_eut(subject.eut_id)
    request = Request.objects.select_for_update(no_key=True).filter(pk=subject.pk, sent_at__isnull=False).first()
    if request is None:
        raise Conflict("Send the request first.")
    return lock_eut(request.eut_id) if request.eut_id else request


def _questions_to(user: User, subject: Subject) -> QuerySet[Message]:
    return subject.messages.filter(OPEN_QUESTION, is_from_client=user.client_id is None)


def _require_allowance(client_id: int) -> None:
    today = Message.objects.filter(client_id=client_id, is_from_client=True, at__gt=timezone.now() - files.DAY)
    if today.count() >= MAX_MESSAGES_A_DAY:
        raise Refused(f"Your company may send {MAX_MESSAGES_A_DAY} messages in 24 hours. Try again tomorrow.")
