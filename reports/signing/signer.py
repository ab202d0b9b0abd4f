"""Signing a rendered document."""

from datetime import UTC, datetime
from functools import partial
from io import BytesIO

from pyhanko.pdf_utils.layout import AxisAlignment, SimpleBoxLayoutRule
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.pdf_utils.writer import copy_into_new_writer

from reports.signing import envelope, seal
from reports.signing.appending.appearance import add_stamp
from reports.signing.appending.syntax import dictionary, text
from reports.signing.appending.update import Update
from reports.signing.errors import SigningError
from reports.signing.keys import SigningKey
from reports.signing.long_term import LongTerm, extended, require_possible
from reports.signing.timestamps import TOKEN_ROOM_BYTES, TimestampClient

FIELD_NAME = "Laboratory"
SIGNATURE_ROOM_BYTES = 3000
FULL_SIZE = SimpleBoxLayoutRule(AxisAlignment.ALIGN_MIN, AxisAlignment.ALIGN_MIN)
"""For programs that place the stamp through pyHanko."""
_PADES_EXTENSION = b"<< /Type /DeveloperExtensions /BaseVersion /1.7 /ExtensionLevel 1 >>"
_UNREADABLE = "The document to sign is not a readable PDF."


def sign(
    pdf: bytes, key: SigningKey, *, reason: str, location: str = "", timestamp_url: str = "", long_term: LongTerm = ""
) -> bytes:
    """The document with a PAdES signature over all of it, shown on its first page."""
    now = datetime.now(UTC)
    key.require_valid_at(now)
    if long_term:
        require_possible(long_term, key, timestamp_url)
    timestamps = TimestampClient(timestamp_url) if timestamp_url else None
    signature = {
        b"/Type": b"/Sig",
        b"/Filter": b"/Adobe.PPKLite",
        b"/SubFilter": envelope.SUBFILTER,
        b"/M": f"(D:{now:%Y%m%d%H%M%S}Z)".encode(),
        b"/Reason": text(reason),
    }
    if location:
        signature[b"/Location"] = text(location)
    certificates = envelope.chain_of(key)
    room_bytes = SIGNATURE_ROOM_BYTES + sum(map(len, certificates.encoded)) + (TOKEN_ROOM_BYTES if timestamps else 0)

    def prepared(content: bytes) -> Update:
        update = Update(content)
        page, page_width = update.file.first_page()
        widget = add_stamp(update, page_width, key.subject, now)
        update.add_signature_field(FIELD_NAME, page, widget, signature, room_bytes)
        extensions = update.file.entries(update.catalogue.get(b"/Extensions", b"<<>>"))
        update.catalogue[b"/Extensions"] = dictionary(extensions | {b"/ESIC": _PADES_EXTENSION})
        return update

    try:
        update = prepared(pdf)
    except (ValueError, LookupError):
        update = prepared(_rewritten_plainly(pdf))
    update.catalogue[envelope.CERTIFICATES_KEY.encode()] = b"(%s)" % certificates.digest.encode()
    if long_term:
        update.catalogue[seal.PROMISE_KEY.encode()] = b"(%s)" % long_term.encode()
    signed = update.signed(partial(envelope.enveloped, key, timestamps.token_for if timestamps else None))
    return extended(signed, key, timestamps, long_term) if long_term and timestamps else signed


def _rewritten_plainly(pdf: bytes) -> bytes:
    """A PDF from elsewhere may keep its objects compressed, which `Update` does not read."""
    try:
        reader, plain = PdfFileReader(BytesIO(pdf)), BytesIO()
        is_signed = bool(reader.embedded_signatures)
        copy_into_new_writer(reader, {"stream_xrefs": False}).write(plain)  # type: ignore[no-untyped-call]
        Update(plain.getvalue()).file.first_page()
    except Exception as error:
        # A damaged file fails with errors of many types, from the parser and from zlib.
        raise SigningError(_UNREADABLE) from error
    if is_signed:
        raise SigningError("The document is already signed.")
    return plain.getvalue()
