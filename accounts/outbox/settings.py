"""The mail settings, from the environment. docs/mail.md lists the variables."""

from email.utils import getaddresses
from ipaddress import ip_address
from typing import Any
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured
from environ import Env

from accounts.outbox.smtp import COMMAND_TIMEOUT_S
from rfexposure.runtime import environment

DEFAULT_SENDER = "rfexposure@localhost"
SMTP_BACKEND = "accounts.outbox.smtp.EmailBackend"
SENDER_NEEDED = (
    "RFEXPOSURE_FROM_EMAIL must be set to an address of the lab's, such as reports@lab.example: "
    "mail servers refuse or discard mail from localhost."
)
_DEFAULT_PORTS = {"smtp": 25, "smtp+tls": 587, "smtp+ssl": 465}


def mail_settings() -> dict[str, Any]:
    url = environment.url("EMAIL_URL", (*_DEFAULT_PORTS, "consolemail", "filemail", "dummymail"), "consolemail://")
    sender = environment.text("RFEXPOSURE_FROM_EMAIL", DEFAULT_SENDER)
    if not _domain_of(sender):
        raise ImproperlyConfigured(
            'RFEXPOSURE_FROM_EMAIL must be one address, such as reports@lab.example or "Lab" <reports@lab.example>.'
        )
    found = Env.email_url_config(url) | {"DEFAULT_FROM_EMAIL": sender, "EMAIL_TIMEOUT": COMMAND_TIMEOUT_S}
    parts = urlsplit(url)
    if parts.scheme not in _DEFAULT_PORTS:
        return dict(found)
    host = parts.hostname or "localhost"
    if not f"{found['EMAIL_HOST_USER'] or ''}{found['EMAIL_HOST_PASSWORD'] or ''}".isascii():
        raise ImproperlyConfigured("EMAIL_URL has a user name or password that is not ASCII, which cannot be sent.")
    if is_local(sender) and not _is_this_computer(host):
        raise ImproperlyConfigured(SENDER_NEEDED)
    port = parts.port or _DEFAULT_PORTS[parts.scheme]
    return dict(found, EMAIL_BACKEND=SMTP_BACKEND, EMAIL_HOST=host, EMAIL_PORT=port)


def is_local(sender: str) -> bool:
    return _domain_of(sender) in ("localhost", "localhost.localdomain")


def _domain_of(sender: str) -> str:
    """Empty unless the text is exactly one address."""
    addresses = getaddresses([sender])
    if len(addresses) != 1 or len(sender.splitlines()) != 1:
        return ""
    mailbox, _, domain = addresses[0][1].rpartition("@")
    try:
        return domain.encode("idna").decode().lower() if mailbox else ""
    except UnicodeError:
        return ""


def _is_this_computer(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
