"""A link that opens an account waits in the database encrypted, under a key that the database does not hold."""

from base64 import urlsafe_b64encode

from cryptography.fernet import Fernet, InvalidToken
from django.utils.crypto import salted_hmac


def seal(link: str) -> str:
    return _cipher().encrypt(link.encode()).decode()


def unseal(sealed: str) -> str:
    """Empty if the link is gone, or was sealed under another secret key."""
    try:
        return _cipher().decrypt(sealed).decode()
    except InvalidToken:
        return ""


def _cipher() -> Fernet:
    return Fernet(urlsafe_b64encode(salted_hmac("accounts.outbox", "links", algorithm="sha256").digest()))
