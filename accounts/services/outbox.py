"""What a lab admin can do with the outbox."""

from datetime import timedelta

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from accounts import audit, mail
from accounts.models import Lab, Mail, Role, User
from accounts.models.mail import LONGEST_ADDRESS
from accounts.models.users import normal_address
from accounts.permissions import holds, require
from accounts.services import editing
from rfexposure.errors import Conflict, Refused

# With no failed attempt, mail this old means that no worker takes it.
OVERDUE_AFTER = timedelta(minutes=15)
_BEING_SENT = "This mail is being sent at this moment."


def mail_warning(user: User) -> str:
    """What a lab admin should know about the outbox today, if anything."""
    overdue = Q(waiting_since__lt=timezone.now() - OVERDUE_AFTER)
    if holds(user, Role.LAB_ADMIN) and Mail.objects.unsent().filter(Q(state=Mail.State.FAILED) | overdue).exists():
        return "Some email has not been sent."
    return ""


@transaction.atomic
def send_test(actor: User, email: str = "") -> Mail:
    """It takes the way of any other mail, so it tries the worker as well as the server."""
    require(actor, Role.LAB_ADMIN)
    address = normal_address(email) or actor.email
    try:
        validate_email(address)
    except ValidationError as error:
        raise Refused(error.messages[0], "email") from None
    if len(address) > LONGEST_ADDRESS:
        raise Refused(f"The address is longer than {LONGEST_ADDRESS} characters.", "email")
    text = f"{actor} sent this to test the mail settings. Nothing needs doing.\n\n{settings.BASE_URL}/"
    test = mail.new_mail(address, f"Test mail from {Lab.current().name or 'rfexposure'}", text)
    return _post(actor, test, "mail.test", f"Sent a test mail to {address}")


@transaction.atomic
def send_again(actor: User, message: Mail) -> Mail:
    """Unsent mail is tried at once. Sent mail gets a copy under a new Message-ID, or the mailbox would drop it."""
    require(actor, Role.LAB_ADMIN)
    message = editing.locked(message)
    if message.is_being_sent:
        raise Conflict(_BEING_SENT)
    if message.has_lost_its_link:
        raise Refused("Its link is no longer kept. Send a new invitation, or have them ask for a new password link.")
    if message.state == Mail.State.SENT:
        copy = mail.new_mail(message.address, message.subject, message.text)
        return _post(actor, copy, "mail.resend", f"Sent a copy of {message}")
    _make_due(Mail.objects.filter(pk=message.pk))
    audit.record(actor, "mail.resend", message, f"Asked to send {message} again")
    message.refresh_from_db()
    return message


@transaction.atomic
def send_all_again(actor: User) -> int:
    """Try all waiting and failed mail at once, as after mending the settings. Returns how many that is."""
    require(actor, Role.LAB_ADMIN)
    count = _make_due(Mail.objects.unsent().unleased().exclude(has_secret_link=True, sealed_link=""))
    if count:
        audit.record(actor, "mail.resend-all", actor, f"Asked to send all unsent mail again ({count})")
    return count


@transaction.atomic
def discard(actor: User, message: Mail) -> None:
    require(actor, Role.LAB_ADMIN)
    message = editing.locked(message)
    if message.state == Mail.State.SENT:
        raise Conflict("This mail has been sent.")
    if message.is_being_sent:
        raise Conflict(_BEING_SENT)
    editing.remove(actor, message, ("cause",), "Discarded {}")


def _post(actor: User, message: Mail, action: str, summary: str) -> Mail:
    message.save()
    audit.record(actor, action, message, summary)
    mail.wake_worker([message.pk])
    return message


def _make_due(mails: QuerySet[Mail]) -> int:
    now = timezone.now()
    count = mails.update(state=Mail.State.WAITING, waiting_since=now, next_attempt_at=now, cause="")
    mail.wake_worker()
    return count
