"""The laboratory's signing key."""

import hashlib
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from typing import Protocol

from asn1crypto.pkcs12 import Pfx
from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa
from cryptography.hazmat.primitives.serialization.pkcs12 import (
    load_key_and_certificates,
    serialize_key_and_certificates,
)
from cryptography.x509.oid import NameOID, PublicKeyAlgorithmOID

from reports.signing.errors import SigningError

SELF_ISSUED_NAME = "Self-issued signing key, not certified by any authority"
SELF_ISSUED_LIFETIME = timedelta(days=5 * 365)
CLOCK_SKEW = timedelta(minutes=5)
LEAST_RSA_BITS = 2048
LONGEST_NAME_BYTES = 64
TRIAL_MESSAGE = b"rfexposure tries whether this key signs"
_WRONG_KIND = "The signing key must be an RSA or an elliptic-curve (ECDSA) key."


class KeyElsewhere(Protocol):
    """A private key that this process can use but not read."""

    def signature_of(self, message: bytes) -> bytes: ...


@dataclass(frozen=True)
class SigningKey:
    private_key: rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey | KeyElsewhere = field(repr=False)
    certificate: x509.Certificate
    chain: tuple[x509.Certificate, ...] = ()

    @property
    def certificate_der(self) -> bytes:
        return self.certificate.public_bytes(serialization.Encoding.DER)

    @property
    def fingerprint_sha256(self) -> str:
        return hashlib.sha256(self.certificate_der).hexdigest()

    @property
    def subject(self) -> str:
        return readable_subject(self.certificate)

    @property
    def expires_at(self) -> datetime:
        return self.certificate.not_valid_after_utc

    @property
    def is_self_issued(self) -> bool:
        return self.certificate.issuer == self.certificate.subject

    def signature_of(self, message: bytes) -> bytes:
        """With SHA-256, and for RSA the padding of PKCS #1 v1.5."""
        if isinstance(self.private_key, rsa.RSAPrivateKey):
            return self.private_key.sign(message, padding.PKCS1v15(), hashes.SHA256())
        if isinstance(self.private_key, ec.EllipticCurvePrivateKey):
            return self.private_key.sign(message, ec.ECDSA(hashes.SHA256()))
        signature = self.private_key.signature_of(message)
        if not is_signature_of(self.certificate, signature, message):
            raise SigningError("The token's signature does not fit the certificate. The token may have been changed.")
        return signature

    def require_valid_at(self, moment: datetime) -> None:
        starts_at = self.certificate.not_valid_before_utc
        if moment > self.expires_at:
            raise SigningError(f"The signing certificate expired on {self.expires_at:%Y-%m-%d at %H:%M} UTC.")
        if moment < starts_at:
            raise SigningError(f"The signing certificate is not yet valid: it starts {starts_at:%Y-%m-%d %H:%M} UTC.")


def readable_subject(certificate: x509.Certificate) -> str:
    """The subject's values, the most specific first."""
    return ", ".join(str(attribute.value) for attribute in reversed(list(certificate.subject)))


def is_signature_of(certificate: x509.Certificate, signature: bytes, message: bytes) -> bool:
    try:
        public_key = certificate.public_key()
        if isinstance(public_key, rsa.RSAPublicKey):
            public_key.verify(signature, message, padding.PKCS1v15(), hashes.SHA256())
        elif isinstance(public_key, ec.EllipticCurvePublicKey):
            public_key.verify(signature, message, ec.ECDSA(hashes.SHA256()))
        else:
            return False
    except (InvalidSignature, UnsupportedAlgorithm, ValueError):
        return False
    return True


def require_fit(certificate: x509.Certificate) -> None:
    """Refuse a certificate under which a signature could not be made, or would not be accepted."""
    algorithm = certificate.public_key_algorithm_oid
    if algorithm == PublicKeyAlgorithmOID.RSASSA_PSS:
        raise SigningError(
            "The signing certificate restricts its key to RSA-PSS, which is not supported. "
            "Ask the authority for an ordinary RSA or an ECDSA certificate."
        )
    if algorithm not in (PublicKeyAlgorithmOID.RSAES_PKCS1_v1_5, PublicKeyAlgorithmOID.EC_PUBLIC_KEY):
        raise SigningError(_WRONG_KIND)
    public_key = certificate.public_key()
    if isinstance(public_key, rsa.RSAPublicKey) and public_key.key_size < LEAST_RSA_BITS:
        raise SigningError(f"The RSA signing key has {public_key.key_size} bits; it needs {LEAST_RSA_BITS} or more.")
    if not _may_sign(certificate):
        raise SigningError("The signing certificate's key usage does not allow signatures.")


def load_key(pkcs12: bytes, password: str) -> SigningKey:
    """Open a PKCS#12 file. An expired key loads, so that its dates can be shown; `sign` refuses it."""
    try:
        private_key, certificate, chain = load_key_and_certificates(pkcs12, password.encode() or None)
    except UnsupportedAlgorithm as error:
        raise SigningError("The signing key file uses an algorithm that is not supported.") from error
    except ValueError as error:
        if _is_pkcs12(pkcs12):
            raise SigningError("The signing key has the wrong password, or its file is damaged.") from error
        raise SigningError("The signing key is unreadable: it is not a PKCS#12 (.p12 or .pfx) file.") from error
    if private_key is None:
        raise SigningError("The signing key file holds no private key.")
    if certificate is None:
        raise SigningError("The signing key file holds no certificate for its private key.")
    if not isinstance(private_key, rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey):
        raise SigningError(_WRONG_KIND)
    require_fit(certificate)
    key = SigningKey(private_key, certificate, tuple(chain))
    try:
        signature = key.signature_of(TRIAL_MESSAGE)
    except (UnsupportedAlgorithm, ValueError) as error:
        raise SigningError(f"The signing key cannot sign with SHA-256: {error}") from error
    if not is_signature_of(certificate, signature, TRIAL_MESSAGE):
        raise SigningError("The signing key file's certificate is not that of its private key.")
    return key


def generate_self_issued(organisation: str) -> bytes:
    """A new P-256 key as PKCS#12 without a password, for a laboratory that has no certificate from an authority."""
    private_key = ec.generate_private_key(ec.SECP256R1())
    short_name = organisation.strip().encode()[:LONGEST_NAME_BYTES].decode(errors="ignore")
    attributes = [x509.NameAttribute(NameOID.ORGANIZATION_NAME, short_name)] if short_name else []
    name = x509.Name([*attributes, x509.NameAttribute(NameOID.COMMON_NAME, SELF_ISSUED_NAME)])
    usage = x509.KeyUsage(
        digital_signature=True,
        content_commitment=True,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        key_cert_sign=False,
        crl_sign=False,
        encipher_only=False,
        decipher_only=False,
    )
    now = datetime.now(UTC)
    certificate = (
        x509.CertificateBuilder()
        .subject_name(name)
        .issuer_name(name)
        .public_key(private_key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(now - CLOCK_SKEW)
        .not_valid_after(now + SELF_ISSUED_LIFETIME)
        .add_extension(usage, critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(private_key.public_key()), critical=False)
        .sign(private_key, hashes.SHA256())
    )
    return serialize_key_and_certificates(None, private_key, certificate, None, serialization.NoEncryption())


def _is_pkcs12(content: bytes) -> bool:
    try:
        return bool(Pfx.load(content)["version"].native == "v3")
    except (ValueError, TypeError):
        return False


def _may_sign(certificate: x509.Certificate) -> bool:
    try:
        usage = certificate.extensions.get_extension_for_class(x509.KeyUsage).value
    except x509.ExtensionNotFound:
        return True
    return usage.digital_signature or usage.content_commitment
