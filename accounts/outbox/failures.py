"""What a failed attempt means: its cause in words, and whether to try again."""

import smtplib
import socket
import ssl
from dataclasses import dataclass

from django.conf import settings

_LONGEST_REPLY = 500
_REFUSED = {
    smtplib.SMTPAuthenticationError: "the user name or password in EMAIL_URL",
    smtplib.SMTPSenderRefused: "the sender",
    smtplib.SMTPDataError: "the message",
}


@dataclass(frozen=True)
class Failure:
    cause: str
    is_final: bool = False


def failure_of(error: Exception, secret_link: str = "") -> Failure:
    """Only a 5xx reply, or a mail that cannot be written, is final."""
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        code, reply = next(iter(error.recipients.values()))
        return _refusal("the recipient", code, reply, secret_link)
    if isinstance(error, smtplib.SMTPResponseException):
        return _refusal(_REFUSED.get(type(error), "the connection"), error.smtp_code, error.smtp_error, secret_link)
    if isinstance(error, OSError) and settings.EMAIL_BACKEND.endswith(".smtp.EmailBackend"):
        return Failure(f"{_server()} {_connection_trouble(error)}.")
    if isinstance(error, ValueError):
        return Failure(f"The mail cannot be written: {_one_line(str(error))}", is_final=True)
    return Failure(f"{type(error).__name__}: {_one_line(str(error))}")


def _server() -> str:
    return f"The mail server {settings.EMAIL_HOST}:{settings.EMAIL_PORT}"


def _refusal(what: str, code: int, reply: bytes | str, secret_link: str) -> Failure:
    words = reply.decode(errors="replace") if isinstance(reply, bytes) else reply
    if secret_link:
        # A spam filter may quote the link that it disliked.
        words = words.replace(secret_link.rstrip("/").rpartition("/")[2], "…")
    is_final = 500 <= code <= 599
    return Failure(f"{_server()} {'refused' if is_final else 'deferred'} {what}: {code} {_one_line(words)}", is_final)


def _connection_trouble(error: OSError) -> str:
    # smtplib reports a timeout as a lost connection.
    if isinstance(error, TimeoutError) or isinstance(error.__context__, TimeoutError):
        return "did not answer in time"
    if isinstance(error, ssl.SSLCertVerificationError):
        return f"has a certificate that is not trusted: {error.verify_message.rstrip('.')}"
    if isinstance(error, ssl.SSLError):
        return f"did not agree on TLS ({error.reason}). Check the scheme and the port in EMAIL_URL"
    if isinstance(error, socket.gaierror):
        return "has a name that cannot be found"
    if isinstance(error, smtplib.SMTPServerDisconnected):
        return "closed the connection"
    if isinstance(error, smtplib.SMTPException):
        return f"does not offer what EMAIL_URL asks for: {str(error).rstrip('.')}"
    return f"is unreachable: {error.strerror or error}"


def _one_line(text: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in text[:_LONGEST_REPLY]).split())
