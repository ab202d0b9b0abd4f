"""Changing and resetting a password. Either ends the user's other sessions."""

from datetime import timedelta

from axes.utils import reset as forget_failures
from django.conf import settings
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from accounts import audit, mail
from accounts.models import User
from accounts.models.users import normal_address
from accounts.services import editing
from accounts.services.users import give_password
from rfexposure.errors import Refused
from rfexposure.web.rate_limit import count

RESET_MAILS_PER_HOUR = 3


class _ResetTokens(PasswordResetTokenGenerator):
    def _make_hash_value(self, user: User, timestamp: int) -> str:
        return f"{super()._make_hash_value(user, timestamp)}{user.access_since.timestamp()}"


_tokens = _ResetTokens()


def confirm_password(user: User, password: str, field: str, purpose: str = "change their account") -> None:
    """Ask a signed-in user for their password again, without letting a stolen session guess it."""
    wrong_tries, window_s = f"own-password:{user.pk}", int(settings.AXES_COOLOFF_TIME.total_seconds())
    if count(wrong_tries, window_s) > settings.AXES_FAILURE_LIMIT:
        raise Refused(f"Too many wrong passwords. Try again in {window_s // 60} minutes.", field)
    if not user.check_password(password):
        audit.record(user, "user.wrong-password", user, f"Gave a wrong password to {purpose}")
        raise Refused("That is not your password.", field)
    count(wrong_tries, window_s, add=-1)


def change_password(user: User, current_password: str, password: str) -> None:
    confirm_password(user, current_password, "current_password")
    with transaction.atomic():
        _store(user, password, "user.change-password", "Changed their password")


@transaction.atomic
def request_reset(email: str) -> None:
    """Says nothing of whether the address has an account."""
    user = User.objects.filter(email=normal_address(email), is_active=True).first()
    if user is None or count(f"reset-mail:{user.pk}", 3600) > RESET_MAILS_PER_HOUR:
        return
    audit.record(None, "user.request-reset", user, f"Sent {user} a link to reset their password")
    text = (
        "Someone asked to reset your password. If it was not you, you need do nothing. "
        f"The link works once, within {settings.PASSWORD_RESET_TIMEOUT // 60} minutes:"
    )
    path = reverse("password-reset-link", args=[user.pk, _tokens.make_token(user)])
    expires_at = timezone.now() + timedelta(seconds=settings.PASSWORD_RESET_TIMEOUT)
    mail.send_link(user.email, "Reset your password", text, path, expires_at=expires_at, topic=_mail_topic(user))


def may_reset(user: User, token: str) -> bool:
    return user.is_active and _tokens.check_token(user, token)


@transaction.atomic
def reset_password(user: User, token: str, password: str) -> None:
    user = editing.locked(user)
    if not may_reset(user, token):
        raise Refused("This link has expired or has been used.")
    _store(user, password, "user.reset-password", "Reset their password by an emailed link")
    forget_failures(username=user.email)


def _store(user: User, password: str, action: str, summary: str) -> None:
    give_password(user, password)
    user.save(update_fields=["password"])
    mail.take_back(_mail_topic(user))
    audit.record(user, action, user, summary)


def _mail_topic(user: User) -> str:
    return f"password-reset:{user.pk}"
