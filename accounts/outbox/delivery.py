"""Sends what is due in the outbox.

A worker holds a short lease on the mail that it is sending, and renews it for as long as the server takes. So a slow
server gets one copy, and the mail of a killed worker is soon free again.
"""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta
from email.utils import format_datetime
from threading import Event, Thread

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.db import Error as DatabaseError
from django.db import connection as database
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from accounts.models import Mail, User
from accounts.outbox.failures import Failure, failure_of
from accounts.outbox.sealing import unseal

logger = logging.getLogger(__name__)
GIVE_UP_AFTER = timedelta(days=5)
LONGEST_PAUSE = timedelta(minutes=30)
_ROUND_SIZE = 200
_ROUND_S = 60
_LINK_EXPIRED = Failure("Its link expired before it could be sent. A new link is needed.", is_final=True)
_LINK_LOST = Failure(
    "Its link did not outlast a restore or a change of the secret key. A new link is needed.", is_final=True
)
_DEACTIVATED = Failure("The recipient's account was deactivated before it could be sent.", is_final=True)


def send_due(mail_ids: list[int] | None = None) -> bool:
    """One round over these mails, or over all, oldest first. Returns whether it had to stop before the end."""
    _drop_expired_links()
    free = Mail.objects.waiting().unleased()
    due = Q(next_attempt_at__lte=timezone.now()) & (Q() if mail_ids is None else Q(pk__in=mail_ids))
    # What is paused for the same person goes along, so that "Issued" does not arrive after "Withdrawn".
    paused_beside = Q(attempts__gt=0, address__in=free.filter(due).values("address"))
    mails = list(free.filter(due | paused_beside).order_by("pk")[:_ROUND_SIZE])
    stop_at = time.monotonic() + _ROUND_S
    server_failure = None
    for mail in mails:
        if time.monotonic() > stop_at and not server_failure:
            return True
        if _another_is_being_sent():
            # So a slow server ties up one worker process, even where the workers take reports too.
            return False
        if not _take(mail):
            continue
        if server_failure:
            # One call a round is enough for a server that is down, and a wrong password is not tried again and again.
            _record_failure(mail, server_failure)
        else:
            with _lease_renewed(mail):
                server_failure = _attempt(mail)
    return len(mails) == _ROUND_SIZE and not server_failure


def end_pauses() -> None:
    Mail.objects.waiting().update(next_attempt_at=timezone.now())


def _attempt(mail: Mail) -> Failure | None:
    """Records the outcome. Returns the failure if it is the server's, and so would be any other mail's too."""
    link = unseal(mail.sealed_link)
    if obstacle := _obstacle(mail, link):
        _record_failure(mail, obstacle)
        return None
    server = None
    try:
        server = get_connection()
        server.open()
    except Exception as error:
        failure = failure_of(error)
        _record_failure(mail, failure)
        return failure
    else:
        try:
            server.send_messages([_message(mail, link)])
        except Exception as error:
            _record_failure(mail, failure_of(error, link))
        else:
            # Before the farewell, which can fail or hang although the server has taken the mail.
            _record(mail, state=Mail.State.SENT, sent_at=timezone.now(), next_attempt_at=None, cause="", sealed_link="")
        return None
    finally:
        if server:
            with suppress(OSError):
                server.close()


def _obstacle(mail: Mail, link: str) -> Failure | None:
    if mail.link_expires_at and mail.link_expires_at <= timezone.now():
        return _LINK_EXPIRED
    if mail.has_secret_link and not link:
        return _LINK_LOST
    if User.objects.filter(email=mail.address, is_active=False).exists():
        return _DEACTIVATED
    return None


def _message(mail: Mail, link: str) -> EmailMessage:
    headers = {
        "Message-ID": mail.message_id,
        "Date": format_datetime(timezone.localtime(mail.created_at)),
        # RFC 3834: out-of-office replies are not sent to this.
        "Auto-Submitted": "auto-generated",
    }
    body = f"{mail.text}\n\n{link}\n" if link else f"{mail.text}\n"
    return EmailMessage(mail.subject, body, to=[mail.address], headers=headers)


def _record_failure(mail: Mail, failure: Failure) -> None:
    now = timezone.now()
    waited = now - mail.waiting_since
    if failure.cause != mail.cause:
        logger.warning("Could not send %s: %s", mail, failure.cause)
    if failure.is_final or waited > GIVE_UP_AFTER:
        cause = failure.cause if failure.is_final else f"Given up after {GIVE_UP_AFTER.days} days. {failure.cause}"
        sealed_link = "" if failure in (_LINK_EXPIRED, _LINK_LOST) else F("sealed_link")
        _record(mail, state=Mail.State.FAILED, next_attempt_at=None, cause=cause, sealed_link=sealed_link)
    else:
        pause = min(max(waited / 2, timedelta(seconds=settings.SWEEP_INTERVAL_S)), LONGEST_PAUSE)
        _record(mail, next_attempt_at=now + pause, cause=failure.cause)


def _record(mail: Mail, **outcome: object) -> None:
    """Waits out a short loss of the database: a mail that is sent and not recorded would be sent again."""
    give_up_at = time.monotonic() + settings.ISSUE_LEASE_S
    is_sent = outcome.get("state") == Mail.State.SENT
    while True:
        try:
            (Mail.objects.filter(pk=mail.pk) if is_sent else _held(mail)).update(leased_until=timezone.now(), **outcome)
            return
        except DatabaseError:
            if time.monotonic() > give_up_at:
                raise
            database.close()
            time.sleep(0.2)


def _drop_expired_links() -> None:
    expired = Mail.objects.filter(state=Mail.State.FAILED, link_expires_at__lte=timezone.now()).exclude(sealed_link="")
    # Asked first, because on SQLite even an update of no rows waits for the write lock.
    if expired.exists():
        expired.update(sealed_link="")


def _held(mail: Mail) -> QuerySet[Mail]:
    """The row, unless another attempt has begun since this copy of it was read or taken."""
    return Mail.objects.waiting().filter(pk=mail.pk, attempts=mail.attempts)


def _lease_end() -> datetime:
    return timezone.now() + timedelta(seconds=settings.ISSUE_LEASE_S)


def _another_is_being_sent() -> bool:
    return Mail.objects.waiting().filter(leased_until__gt=timezone.now()).exists()


def _take(mail: Mail) -> bool:
    free = _held(mail).filter(leased_until__lte=timezone.now())
    mail.attempts += 1
    mail.leased_until = _lease_end()
    return bool(free.update(attempts=mail.attempts, leased_until=mail.leased_until))


@contextmanager
def _lease_renewed(mail: Mail) -> Iterator[None]:
    done = Event()

    def renew() -> None:
        while not done.wait(settings.ISSUE_LEASE_S / 4):
            with suppress(DatabaseError):
                # Recording the outcome ends the lease by changing it, and then this matches no row.
                lease_end = _lease_end()
                if _held(mail).filter(leased_until=mail.leased_until).update(leased_until=lease_end):
                    mail.leased_until = lease_end
            database.close()

    renewer = Thread(target=renew, name="mail-lease", daemon=True)
    renewer.start()
    try:
        yield
    finally:
        done.set()
        renewer.join()
