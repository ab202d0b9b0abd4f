"""The lab sends the declared data, and the client confirms or objects."""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from accounts import audit
from accounts.models import Role, User
from accounts.permissions import require
from reports.models import Report
from reports.pdf.characters import why_unprintable
from rfexposure.calculation import DeclarationError
from rfexposure.equipment.confirmations import standing
from rfexposure.equipment.confirmations.models import Confirmation
from rfexposure.equipment.models import Eut
from rfexposure.equipment.services import lock_eut
from rfexposure.errors import Conflict, Refused
from rfexposure.jobs import notices
from rfexposure.jobs.services import conversation
from rfexposure.jobs.services.wording import checked_text

SENDERS = (Role.ENGINEER, Role.REVIEWER)


def confirmations_visible_to(user: User) -> QuerySet[Confirmation]:
    if user.is_lab_staff:
        return Confirmation.objects.all()
    return Confirmation.objects.filter(eut__client_id=user.client_id) if user.client_id else Confirmation.objects.none()


def present(eut: Eut) -> Confirmation | None:
    """The latest for the data as they stand, or else the latest of all, which has lapsed."""
    return eut.confirmations.defer("data_json").order_by("has_lapsed", "-pk").first()


@transaction.atomic
def send_data(actor: User, eut: Eut, version: int) -> Confirmation:
    """Data that have had no answer are not stored anew: the client is reminded, and the job waits again."""
    require(actor, *SENDERS)
    eut = lock_eut(eut.pk, version)
    conversation.require_reader(eut.client_id)
    try:
        data_json = standing.declared_json(eut.declaration)
    except DeclarationError as error:
        raise Refused(f"Complete the declaration before you send it. {error.problems[0]}") from None
    sha256 = standing.hash_of(data_json)
    confirmation = eut.confirmations.filter(sha256=sha256).first()
    if confirmation and confirmation.answer == Confirmation.Answer.CONFIRMED:
        raise Conflict(f"{confirmation.answerer_name} has already confirmed these data.")
    if confirmation and confirmation.answer == Confirmation.Answer.AWAITED:
        if Report.objects.filter(eut=eut, last_issued_at__gt=confirmation.sent_at).exists():
            confirmation.sent_by, confirmation.sent_at = actor, timezone.now()
            confirmation.save()
        _record(actor, confirmation, "confirmation.remind", "Reminded the client to confirm the declared data")
    else:
        confirmation = Confirmation.objects.create(eut=eut, data_json=data_json, sha256=sha256, sent_by=actor)
        _record(actor, confirmation, "confirmation.send", "Sent the declared data to the client to confirm")
    notices.data_sent(confirmation)
    return confirmation


@transaction.atomic
def confirm(actor: User, confirmation: Confirmation, sha256: str) -> Confirmation:
    """`sha256` is that of the data which the client was shown."""
    if cause := why_unprintable(actor.name):
        raise Refused(f"The report prints your name. {cause} Spell your name another way under your account first.")
    confirmation = _answered(actor, confirmation, sha256, Confirmation.Answer.CONFIRMED)
    _record(actor, confirmation, "confirmation.confirm", "Confirmed the declared data")
    notices.data_answered(confirmation)
    return confirmation


@transaction.atomic
def object_to(actor: User, confirmation: Confirmation, sha256: str, text: str) -> Confirmation:
    """The objection joins the job's questions, where it waits for the lab."""
    if not (text := checked_text(text, "text")):
        raise Refused("Say what is wrong, and what it should be.", "text")
    confirmation = _answered(actor, confirmation, sha256, Confirmation.Answer.OBJECTED, text)
    conversation.add_message(actor, confirmation.eut, text, is_question=True)
    _record(actor, confirmation, "confirmation.object", "Objected to the declared data")
    notices.data_answered(confirmation)
    return confirmation


def _answered(actor: User, confirmation: Confirmation, sha256: str, answer: str, objection: str = "") -> Confirmation:
    require(actor, Role.CLIENT)
    eut = lock_eut(confirmation.eut_id)
    if eut.client_id != actor.client_id:
        raise PermissionDenied("This is another client's.")
    current = eut.confirmations.get(pk=confirmation.pk)
    if current.answer != Confirmation.Answer.AWAITED:
        raise Conflict(f"{current.answerer_name} has already answered.")
    if current.has_lapsed:
        raise Conflict("The laboratory has changed these data since, and will send them again.")
    if sha256 != current.sha256:
        raise Conflict("These are not the data that you were shown. Read them again.", "sha256")
    current.answer, current.objection = answer, objection
    current.answered_by, current.answerer_name, current.answered_at = actor, actor.name, timezone.now()
    current.save()
    return current


def _record(actor: User, confirmation: Confirmation, action: str, summary: str) -> None:
    after = {"SHA-256": confirmation.sha256} | ({"Objection": confirmation.objection} if confirmation.objection else {})
    audit.record(actor, action, confirmation, summary, eut_id=confirmation.eut_id, after=after)
