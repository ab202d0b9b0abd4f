"""The lab's signing key, and the certificates that it has signed with."""

from datetime import timedelta
from functools import lru_cache
from pathlib import Path

from django.conf import settings
from django.utils import timezone

from accounts.models import Lab
from reports.models import SigningCertificate
from reports.signing import SigningError, SigningKey, generate_self_issued, load_key
from rfexposure.storage.private_files import read_or_create

WARN_BEFORE_EXPIRY = timedelta(days=60)
_load_key = lru_cache(maxsize=2)(load_key)


def current_key() -> SigningKey:
    """The file is read each time, so that a replaced key needs no restart."""
    try:
        if settings.SIGNING_KEY_PATH:
            return _load_key(Path(settings.SIGNING_KEY_PATH).read_bytes(), settings.SIGNING_KEY_PASSWORD)
        return _load_key(read_or_create(settings.DATA_DIR / "signing-key.p12", _generate), "")
    except OSError as error:
        raise SigningError(f"The signing key {error.filename} cannot be read: {error.strerror}.") from error


def _generate() -> bytes:
    return generate_self_issued(Lab.current().name or "rfexposure")


def key_warning() -> str:
    """What the staff should know about the key today, if anything."""
    # Looking at the self-issued key generates it, and its certificate is to carry the lab's name.
    if not settings.SIGNING_KEY_PATH and not Lab.current().name:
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


def remember(key: SigningKey) -> SigningCertificate:
    return SigningCertificate.objects.get_or_create(
        fingerprint_sha256=key.fingerprint_sha256,
        defaults={"der": key.certificate_der, "subject": key.subject, "expires_at": key.expires_at},
    )[0]


def trusted_certificates() -> list[bytes]:
    return [bytes(der) for der in SigningCertificate.objects.values_list("der", flat=True)]
