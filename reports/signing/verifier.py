"""Checking that a file is exactly what a trusted key signed.

Trust is by the certificate itself, not by its issuer, so nothing is fetched. A file is parsed as a PDF only after
its bytes have proved to be the laboratory's.
"""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from io import BytesIO

from asn1crypto import cms
from cryptography.x509 import load_der_x509_certificate
from pyhanko.pdf_utils.reader import PdfFileReader

from reports.signing import envelope as envelopes
from reports.signing import seal
from reports.signing.errors import CUT, VerificationError, appended
from reports.signing.keys import readable_subject

BYTE_RANGE = re.compile(rb"/ByteRange \[ ?0 (\d{1,12}) (\d{1,12}) (\d{1,12}) ?\]")
HEX_STRING = re.compile(rb"<[0-9A-Fa-f]+>")
ALTERED = "The document was altered after it was signed."
SIGNATURE_ALTERED = "The signature was altered or is damaged."


@dataclass(frozen=True)
class Verification:
    fingerprint_sha256: str
    subject: str
    signed_at: datetime
    """By the signer's own clock."""
    timestamped: bool
    """An intact RFC 3161 timestamp is attached. Whether to trust its authority is not judged."""
    long_term: str = ""
    """B-LT or B-LTA, if the laboratory appended validation data. They are intact; what they say is not judged."""


def verify(pdf: bytes, trusted_certificates_der: Sequence[bytes]) -> Verification:
    signed_bytes, signature_hex = _split(pdf)
    try:
        return _check(pdf, signed_bytes, signature_hex, trusted_certificates_der)
    except VerificationError:
        raise
    except Exception as error:
        # Damaged ASN.1 is parsed lazily and fails with errors of many types, from three libraries.
        raise VerificationError(SIGNATURE_ALTERED) from error


def _split(pdf: bytes) -> tuple[bytes, str]:
    """The bytes under the last signature that is not a document timestamp, and that signature."""
    if not pdf.startswith(b"%PDF-"):
        raise VerificationError("The file is not a PDF.")
    match = BYTE_RANGE.match(pdf, max(pdf.rfind(b"/ByteRange", 0, pdf.rfind(envelopes.SUBFILTER)), 0))
    if match is None:
        if not pdf.rstrip().endswith(b"%%EOF"):
            raise VerificationError(CUT)
        if envelopes.SUBFILTER in pdf or b"/ByteRange" in pdf:
            raise VerificationError(SIGNATURE_ALTERED)
        raise VerificationError("The document is not signed.")
    gap_start, gap_end, tail_length = map(int, match.groups())
    signed_length = gap_end + tail_length
    if not HEX_STRING.fullmatch(pdf, gap_start, gap_end):
        raise VerificationError(ALTERED)
    if signed_length > len(pdf):
        raise VerificationError(CUT)
    return pdf[:gap_start] + pdf[gap_end:signed_length], pdf[gap_start + 1 : gap_end - 1].decode()


def _check(pdf: bytes, signed_bytes: bytes, signature_hex: str, trusted_der: Sequence[bytes]) -> Verification:
    envelope = cms.ContentInfo.load(bytes.fromhex(signature_hex))
    if not envelopes.signs(envelope, signed_bytes):
        raise VerificationError(ALTERED)
    certificate_der = envelopes.signer_certificate(envelope).dump()
    certificate = load_der_x509_certificate(certificate_der)
    subject = readable_subject(certificate)
    if certificate_der not in map(bytes, trusted_der):
        raise VerificationError(
            f"The document was signed by another signer, not by this laboratory's key: {subject!r}."
        )
    if signature_hex != envelopes.rebuilt(envelope).hex().upper().ljust(len(signature_hex), "0"):
        raise VerificationError(SIGNATURE_ALTERED)
    token = envelopes.timestamp_token(envelope)
    if token is not None and not envelopes.timestamp_matches(token, envelope):
        raise VerificationError("The timestamp is damaged or belongs to another signature.")

    signed_length = len(signed_bytes) + len(f"<{signature_hex}>")
    reader = PdfFileReader(BytesIO(pdf[:signed_length]))
    long_term = str(reader.root.get(seal.PROMISE_KEY, ""))
    if long_term:
        seal.check(pdf, signed_length, certificate)
    elif signed_length < len(pdf):
        raise appended(len(pdf) - signed_length)
    chain_digest = envelopes.certificates_digest(envelopes.embedded_certificates(envelope))
    if reader.root[envelopes.CERTIFICATES_KEY] != chain_digest:
        raise VerificationError(SIGNATURE_ALTERED)
    signed_at = reader.embedded_signatures[-1].self_reported_timestamp
    if signed_at is None or not certificate.not_valid_before_utc <= signed_at <= certificate.not_valid_after_utc:
        raise VerificationError("The document was signed at a time when the certificate was not valid.")
    return Verification(hashlib.sha256(certificate_der).hexdigest(), subject, signed_at, token is not None, long_term)
