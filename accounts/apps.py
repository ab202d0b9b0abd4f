from django.apps import AppConfig
from django.conf import settings
from django.core import checks

from accounts.outbox.settings import SENDER_NEEDED, SMTP_BACKEND, is_local


class AccountsConfig(AppConfig):
    name = "accounts"


@checks.register()
def check_sender(**_: object) -> list[checks.CheckMessage]:
    """A relay on this computer may put in a sender of its own, so there this is a warning and not a refusal."""
    if settings.EMAIL_BACKEND == SMTP_BACKEND and is_local(settings.DEFAULT_FROM_EMAIL):
        return [checks.Warning(SENDER_NEEDED, id="accounts.W001")]
    return []
