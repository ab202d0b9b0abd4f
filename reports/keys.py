"""The lab's signing key, and the certificates that it has signed with."""

from datetime import timedelta
from functools import lru_cache
from pathlib import Path

from cryptography import x509
from django.conf import settings
from django.utils import timezone

from accounts.models import Lab
from reports.models import SigningCertificate
from reports.signing import SigningError, SigningKey, generate_self_issued, load_key
from reports.signing.tokens.key import TokenKey
from rfexposure.storage.private_files import read_or_create

WARN_BEFORE_EXPIRY = timedelta(days=60)
_load_key = lru_cache(maxsize=2)(load_key)


def current_key(*, retry_pin: bool = False) -> SigningKey:
    """The file or the token is read each time, so that a replaced key needs no restart."""
    if settings.PKCS11_MODULE:
        return _token_key().load(_certificates_beside_token(), at_any_risk=retry_pin)
    try:
        if settings.SIGNING_KEY_PATH:
            return _load_key(Path(settings.SIGNING_KEY_PATH).read_bytes(), settings.SIGNING_KEY_PASSWORD)
        return _load_key(read_or_create(settings.DATA_DIR / "signing-key.p12", _generate), "")
    except OSError as error:
        raise SigningError(f"The signing key {error.filename} cannot be read: {error.strerror}.") from error


def _generate() -> bytes:
    return generate_self_issued(Lab.current().name or "rfexposure")


def _token_key() -> TokenKey:
    return TokenKey(
        module_path=settings.PKCS11_MODULE,
        token_name=settings.PKCS11_TOKEN,
        key_name=settings.PKCS11_KEY,
        pin=settings.PKCS11_PIN,
        memory_folder=settings.DATA_DIR / "token",
    )


def _certificates_beside_token() -> list[x509.Certificate]:
    if not (path := settings.PKCS11_CERTIFICATES_PATH):
        return []
    try:
        return x509.load_pem_x509_certificates(Path(path).read_bytes())
    except OSError as error:
        raise SigningError(f"The file of certificates {path} cannot be read: {error.strerror}.") from error
    except ValueError as error:
        raise SigningError(f"The file of certificates {path} is not in PEM format.") from error


def awaits_lab_name() -> bool:
    """Looking at the self-issued key generates it, and its certificate is to carry the lab's name."""
    return not (settings.SIGNING_KEY_PATH or settings.PKCS11_MODULE or Lab.current().name)


def key_warning() -> str:
    """What the staff should know about the key today, if anything."""
    if settings.PKCS11_MODULE:
        return _token_warning()
    if awaits_lab_name():
        return ""
    try:
        expires_at = current_key().expires_at
    except SigningError as error:
        return f"Reports cannot be issued. {error}"
    if expires_at <= timezone.now():
        return f"Reports cannot be issued: the signing certificate expired on {expires_at:%Y-%m-%d}."
    if expires_at <= timezone.now() + WARN_BEFORE_EXPIRY:
        return f"The signing certificate expires on {expires_at:%Y-%m-%d}. Replace it before then."
    return ""


def _token_warning() -> str:
    """A page never opens the token, which is slow and may be plugged into the worker's host only."""
    memory = _token_key().pin_memory
    if memory.is_refused:
        return f"Reports cannot be issued. {memory.REFUSED}"
    expires_at = SigningCertificate.objects.order_by("pk").values_list("expires_at", flat=True).last()
    if expires_at and expires_at <= timezone.now() + WARN_BEFORE_EXPIRY:
        return f"The certificate that last signed a report is valid until {expires_at:%Y-%m-%d}. It needs replacing."
    return ""


def remember(key: SigningKey) -> SigningCertificate:
    return SigningCertificate.objects.get_or_create(
        fingerprint_sha256=key.fingerprint_sha256,
        defaults={"der": key.certificate_der, "subject": key.subject, "expires_at": key.expires_at},
    )[0]


def trusted_certificates() -> list[bytes]:
    return [bytes(der) for der in SigningCertificate.objects.values_list("der", flat=True)]
