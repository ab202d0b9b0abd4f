"""The CMS structure that holds a signature.

A signature cannot cover the bytes that hold it, so each part of this envelope is checked another way.
"""

import hashlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache

from asn1crypto import algos, cms, core, parser, x509
from cryptography.hazmat.primitives.serialization import Encoding
from cryptography.x509 import Certificate
from pyhanko.sign.general import as_signing_certificate_v2, extract_certificate_info
from pyhanko.sign.validation.generic_cms import validate_sig_integrity

from reports.signing.keys import SigningKey

DIGEST = "sha256"
SUBFILTER = b"/ETSI.CAdES.detached"
CERTIFICATES_KEY = "/RFEX_CertificatesSHA256"
"""An entry of the PDF's catalogue. It brings the envelope's certificate chain under the signature."""

# The envelope is joined from parts that are encoded once, which is much quicker than encoding it whole.
_VERSION_1 = core.Integer(1).dump()
_DIGEST_ALGORITHM = algos.DigestAlgorithm({"algorithm": DIGEST}).dump()
_DATA, _SIGNED_DATA = (cms.ContentType(name).dump() for name in ("data", "signed_data"))
_ATTRIBUTE_TYPES = {
    name: cms.CMSAttributeType(name).dump()
    for name in ("content_type", "message_digest", "signing_certificate_v2", "signature_time_stamp_token")
}


@dataclass(frozen=True)
class Chain:
    """The parts of an envelope that depend on the certificates alone."""

    encoded: tuple[bytes, ...]
    digest: str
    signer_id: bytes
    signature_algorithm: bytes
    signing_certificate: bytes

    @classmethod
    def of(cls, signer: x509.Certificate, certificates: list[x509.Certificate]) -> "Chain":
        scheme = "rsa" if signer.public_key.algorithm == "rsa" else "ecdsa"
        return cls(
            # Repeats are kept: documents of earlier releases hold the signer's certificate twice.
            tuple(certificate.dump() for certificate in certificates),
            certificates_digest(certificates),
            cms.IssuerAndSerialNumber({"issuer": signer.issuer, "serial_number": signer.serial_number}).dump(),
            algos.SignedDigestAlgorithm({"algorithm": f"{DIGEST}_{scheme}"}).dump(),
            as_signing_certificate_v2(signer).dump(),
        )


def chain_of(key: SigningKey) -> Chain:
    return _chain_of(*dict.fromkeys((key.certificate, *key.chain)))


@lru_cache(maxsize=4)
def _chain_of(*certificates: Certificate) -> Chain:
    parsed = [x509.Certificate.load(certificate.public_bytes(Encoding.DER)) for certificate in certificates]
    return Chain.of(parsed[0], parsed)


def enveloped(key: SigningKey, timestamp_of: Callable[[bytes], bytes] | None, document_digest: bytes) -> bytes:
    chain = chain_of(key)
    attributes = _in_order(
        _attribute("content_type", _DATA),
        _attribute("message_digest", _octets(document_digest)),
        _attribute("signing_certificate_v2", chain.signing_certificate),
    )
    signature = key.signature_of(_set(attributes))
    token = timestamp_of(hashlib.sha256(signature).digest()) if timestamp_of else None
    return _envelope(chain, attributes, signature, token)


def certificates_digest(certificates: Iterable[x509.Certificate]) -> str:
    return hashlib.sha256(b"".join(sorted({certificate.dump() for certificate in certificates}))).hexdigest()


def embedded_certificates(envelope: cms.ContentInfo) -> list[x509.Certificate]:
    return [choice.chosen for choice in envelope["content"]["certificates"]]


def signer_certificate(envelope: cms.ContentInfo) -> x509.Certificate:
    return extract_certificate_info(envelope["content"]).signer_cert


def signs(envelope: cms.ContentInfo, content: bytes, content_type: str = "data") -> bool:
    """Whether the envelope's one signer signed exactly this content."""
    (signer,) = envelope["content"]["signer_infos"]
    digest = hashlib.new(signer["digest_algorithm"]["algorithm"].native, content).digest()
    return all(validate_sig_integrity(signer, signer_certificate(envelope), content_type, digest))


def timestamp_token(envelope: cms.ContentInfo) -> cms.ContentInfo | None:
    attributes = envelope["content"]["signer_infos"][0]["unsigned_attrs"]
    return None if isinstance(attributes, core.Void) else attributes[0]["values"][0]


def timestamp_matches(token: cms.ContentInfo, envelope: cms.ContentInfo) -> bool:
    """Whether the token is intact and was given for this envelope's signature."""
    signature = envelope["content"]["signer_infos"][0]["signature"].native
    algorithm = token["content"]["encap_content_info"]["content"].parsed["message_imprint"]["hash_algorithm"]
    return timestamps_digest(token, hashlib.new(algorithm["algorithm"].native, signature).digest())


def timestamps_digest(token: cms.ContentInfo, digest: bytes) -> bool:
    """Whether the token is intact and was given for this digest."""
    statement = token["content"]["encap_content_info"]["content"]
    is_for_it = statement.parsed["message_imprint"]["hashed_message"].native == digest
    return is_for_it and signs(token, bytes(statement), "tst_info")


def rebuilt(envelope: cms.ContentInfo) -> bytes:
    """The bytes that `sign` writes for this signature, chain and timestamp. Any others are an alteration."""
    signer, token = envelope["content"]["signer_infos"][0], timestamp_token(envelope)
    chain = Chain.of(signer_certificate(envelope), embedded_certificates(envelope))
    attributes, signature = signer["signed_attrs"].contents, signer["signature"].native
    return _envelope(chain, attributes, signature, None if token is None else token.dump())


def _envelope(chain: Chain, attributes: bytes, signature: bytes, token: bytes | None) -> bytes:
    signer = _sequence(
        _VERSION_1,
        chain.signer_id,
        _DIGEST_ALGORITHM,
        _tagged(0, attributes),
        chain.signature_algorithm,
        _octets(signature),
        _tagged(1, _attribute("signature_time_stamp_token", token)) if token else b"",
    )
    certificates = _tagged(0, _in_order(*chain.encoded))
    content = _sequence(_VERSION_1, _set(_DIGEST_ALGORITHM), _sequence(_DATA), certificates, _set(signer))
    return _sequence(_SIGNED_DATA, _tagged(0, content))


def _attribute(name: str, value: bytes) -> bytes:
    return _sequence(_ATTRIBUTE_TYPES[name], _set(value))


def _in_order(*members: bytes) -> bytes:
    """DER sorts the members of a set."""
    return b"".join(sorted(members))


def _sequence(*parts: bytes) -> bytes:
    return bytes(parser.emit(0, 1, core.Sequence.tag, b"".join(parts)))


def _set(members: bytes) -> bytes:
    return bytes(parser.emit(0, 1, core.Set.tag, members))


def _octets(content: bytes) -> bytes:
    return bytes(parser.emit(0, 0, core.OctetString.tag, content))


def _tagged(tag: int, content: bytes) -> bytes:
    return bytes(parser.emit(2, 1, tag, content))
