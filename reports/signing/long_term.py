"""PAdES B-LT and B-LTA: what lets a reader validate a signature after its certificate has expired."""

import zlib
from typing import Literal

from asn1crypto import cms, x509

from reports.signing import envelope, network
from reports.signing.appending.syntax import array, dictionary, stream
from reports.signing.appending.update import Update
from reports.signing.errors import SigningError
from reports.signing.keys import SigningKey
from reports.signing.revocation import ValidationData, gather
from reports.signing.seal import sealed
from reports.signing.timestamps import TOKEN_ROOM_BYTES, TimestampClient

LongTerm = Literal["", "B-LT", "B-LTA"]
_TIMESTAMP_FIELD = "Timestamp"
_DOCUMENT_TIMESTAMP = {b"/Type": b"/DocTimeStamp", b"/Filter": b"/Adobe.PPKLite", b"/SubFilter": b"/ETSI.RFC3161"}


def require_possible(level: LongTerm, key: SigningKey, timestamp_url: str) -> None:
    if level not in ("B-LT", "B-LTA"):
        raise SigningError("The level of long-term validation must be B-LT or B-LTA.")
    if not timestamp_url:
        raise SigningError("Long-term validation needs a timestamp server.")
    if key.is_self_issued:
        raise SigningError("Long-term validation needs a key from a certificate authority, and this is self-issued.")


def extended(signed: bytes, key: SigningKey, timestamps: TimestampClient, level: LongTerm) -> bytes:
    """The data are fetched after the signature's timestamp, so they show that the certificate was good at that time."""
    own_chain = [x509.Certificate.load(der) for der in envelope.chain_of(key).encoded]
    signer = x509.Certificate.load(key.certificate_der)
    data = network.completed(gather("signing certificate", signer, own_chain))
    data |= _data_of_timestamp(timestamps.tokens[-1], own_chain)
    update = _storing(signed, data)
    if level == "B-LT":
        return sealed(update, key)

    update = Update(signed + update.written())
    invisible = {b"/Rect": b"[0 0 0 0]"}
    page, _ = update.file.first_page()
    update.add_signature_field(_TIMESTAMP_FIELD, page, invisible, _DOCUMENT_TIMESTAMP, TOKEN_ROOM_BYTES)
    timestamped = update.signed(timestamps.token_for)
    # A service may answer from several units, each with its own certificate.
    last_token = timestamps.tokens[-1]
    is_known = envelope.signer_certificate(cms.ContentInfo.load(last_token)).dump() in data.certificates
    more = ValidationData() if is_known else _data_of_timestamp(last_token, own_chain) - data
    return sealed(_storing(timestamped, more), key)


def _data_of_timestamp(token: bytes, other_certificates: list[x509.Certificate]) -> ValidationData:
    parsed = cms.ContentInfo.load(token)
    known = [*envelope.embedded_certificates(parsed), *other_certificates]
    return network.completed(gather("timestamp server's certificate", envelope.signer_certificate(parsed), known))


def _storing(pdf: bytes, data: ValidationData) -> Update:
    """An update that adds the data to the document security store."""
    update = Update(pdf)
    store = update.file.entries(update.catalogue.get(b"/DSS", b"<< /Type /DSS >>"))
    for name, items in {b"/Certs": data.certificates, b"/OCSPs": data.ocsps, b"/CRLs": data.crls}.items():
        added = [update.add(stream({b"/Filter": b"/FlateDecode"}, zlib.compress(item))) for item in sorted(items)]
        if added:
            store[name] = array([*update.file.items(store.get(name, b"[]")), *added])
    update.put(update.catalogue, b"/DSS", dictionary(store))
    return update
