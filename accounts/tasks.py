from django.core.mail import send_mail

from accounts.outbox import delivery
from rfexposure.celery import app, queue_after_commit

# A server may use up each of RFC 5321's timeouts in turn, and still take the mail.
_SOFT_LIMIT_S, _LIMIT_S = 3600, 3660


@app.task(soft_time_limit=_SOFT_LIMIT_S, time_limit=_LIMIT_S)
def send_waiting_mail(mail_ids: list[int] | None = None) -> None:
    """Without ids this is the sweep, which finds what a lost message, a killed worker or a failure has left."""
    if delivery.send_due(mail_ids):
        queue_after_commit(send_waiting_mail)


@app.task(soft_time_limit=_SOFT_LIMIT_S, time_limit=_LIMIT_S)
def resume_mail() -> None:
    """Sweep without waiting for pauses to end, since a restart may have mended the settings."""
    delivery.end_pauses()
    send_waiting_mail()


@app.task(autoretry_for=(OSError,), retry_backoff=60, max_retries=5, soft_time_limit=_SOFT_LIMIT_S, time_limit=_LIMIT_S)
def send_email(address: str, subject: str, body: str) -> None:
    """Sends past the outbox. It serves programs, and messages in the broker, that date from before the outbox."""
    send_mail(subject, body, None, [address])
