"""The seal on what is appended after a signature.

PAdES appends validation data and document timestamps outside the signature. So the last update carries a second
signature by the same key, over the whole file, in a comment that PDF readers pass over.
"""

import hashlib
import re

from cryptography import x509

from reports.signing.appending.update import Update
from reports.signing.errors import CUT, VerificationError, appended
from reports.signing.keys import SigningKey, is_signature_of

PROMISE_KEY = "/RFEX_LongTerm"
"""An entry of the signed catalogue. It says that the file goes on, and ends with a seal."""
ALTERED = "The validation data that follow the signature were altered."
_MARK = b"%RFEX-Seal "
_SEAL = re.compile(re.escape(_MARK) + rb"(\d{12}) ([0-9A-F]+) *\n")
_ROOM_BYTES = 2048
# Keeps a seal from being of use as a signature of any other kind.
_PURPOSE = b"rfexposure seal of a whole file\0"


def sealed(update: Update, key: SigningKey) -> bytes:
    """The whole file, with this update as its last."""
    blank = _comment(0, b"")
    head, _, tail = update.written(blank).rpartition(blank)
    head = update.file.content + head
    signature = key.signature_of(_statement(head, tail))
    return head + _comment(len(head) + len(blank) + len(tail), signature) + tail


def check(pdf: bytes, signed_length: int, certificate: x509.Certificate) -> None:
    seal = _SEAL.search(pdf, signed_length)
    if seal is None:
        raise VerificationError(ALTERED if _MARK in pdf[signed_length:] and pdf.endswith(b"%%EOF\n") else CUT)
    length = int(seal[1])
    if length > len(pdf):
        raise VerificationError(CUT)
    signature = bytes.fromhex(seal[2].decode()) if len(seal[2]) % 2 == 0 else b""
    statement = _statement(pdf[: seal.start()], pdf[seal.end() : length])
    if seal[0] != _comment(length, signature) or not is_signature_of(certificate, signature, statement):
        raise VerificationError(ALTERED)
    if length < len(pdf):
        raise appended(len(pdf) - length)


def _comment(file_length: int, signature: bytes) -> bytes:
    return _MARK + b"%012d %s\n" % (file_length, signature.hex().upper().encode().ljust(2 * _ROOM_BYTES))


def _statement(head: bytes, tail: bytes) -> bytes:
    return _PURPOSE + hashlib.sha256(head).digest() + hashlib.sha256(tail).digest()
