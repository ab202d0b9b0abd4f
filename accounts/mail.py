"""Putting mail into the outbox. Call these inside the transaction of the change that the mail tells of."""

from collections.abc import Iterable
from datetime import datetime
from email.utils import make_msgid, parseaddr

from django.conf import settings
from django.utils.encoding import punycode

from accounts.models import Mail, User
from accounts.outbox.sealing import seal
from accounts.tasks import send_waiting_mail
from rfexposure.celery import is_queueing, queue_after_commit


def is_off() -> bool:
    """Whether mail reaches nobody: it goes to the server's console until EMAIL_URL is set, or is thrown away."""
    return settings.EMAIL_BACKEND.endswith((".console.EmailBackend", ".dummy.EmailBackend"))


def notify(recipients: Iterable[User], subject: str, text: str, path: str) -> None:
    """Email each active recipient, with a link to `path` on this site."""
    body = f"{text}\n\n{settings.BASE_URL}{path}"
    post([new_mail(user.email, subject, body) for user in recipients if user.is_active])


def send_link(
    address: str, subject: str, text: str, path: str, *, expires_at: datetime | None = None, topic: str = ""
) -> None:
    """Email a link that only the recipient may see. It replaces any unsent mail on the same topic."""
    if topic:
        take_back(topic)
    mail = new_mail(address, subject, text)
    mail.has_secret_link, mail.sealed_link = True, seal(f"{settings.BASE_URL}{path}")
    mail.link_expires_at, mail.topic = expires_at, topic
    post([mail])


def take_back(topic: str) -> None:
    """Drop unsent mail whose link has ended."""
    Mail.objects.unsent().filter(topic=topic).delete()


def new_mail(address: str, subject: str, text: str) -> Mail:
    sender_domain = punycode(parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2])
    message_id = make_msgid(domain=sender_domain or "localhost")
    return Mail(address=address, subject=" ".join(subject.split()), text=text, message_id=message_id)


def post(mails: list[Mail]) -> None:
    if mails and is_queueing():
        Mail.objects.bulk_create(mails)
        wake_worker([mail.pk for mail in mails])


def wake_worker(mail_ids: list[int] | None = None) -> None:
    queue_after_commit(send_waiting_mail, mail_ids)
