import random
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from io import BytesIO

import pytest
from asn1crypto import cms
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.diff_analysis import ModificationLevel
from pyhanko.sign.validation import DocumentSecurityStore, async_validate_pdf_signature
from pyhanko.sign.validation.ades import ades_lta_validation
from pyhanko.sign.validation.policy_decl import (
    PdfSignatureValidationSpec,
    RevinfoOnlineFetchingRule,
    RevocationInfoGatheringSpec,
    SignatureValidationSpec,
)
from pyhanko_certvalidator.context import CertValidationPolicySpec
from pyhanko_certvalidator.ltv.types import ValidationTimingInfo
from pyhanko_certvalidator.policy_decl import NO_REVOCATION, REQUIRE_REVINFO, CertRevTrustPolicy
from pyhanko_certvalidator.registry import SimpleTrustManager

from reports.signing import SigningError, VerificationError, sign, verify
from reports.signing.appending.update import Update
from reports.signing.envelope import timestamp_token
from reports.signing.network import completed
from reports.signing.timestamps import TimestampClient
from tests.reports.pdf.reading import poppler
from tests.reports.signing.pki import SIGNER_DAYS
from tests.reports.signing.test_verifier import flipped

LEVELS = ("B-LT", "B-LTA")


def long_term(pki, unsigned, level="B-LTA", key=None):
    return sign(unsigned, key or pki.key(), reason="Issued", timestamp_url=pki.timestamp_url, long_term=level)


@pytest.fixture(scope="module")
def documents(running_pki, unsigned):
    return {level: long_term(running_pki, unsigned, level) for level in LEVELS}


def validated_later(pki, pdf):
    """By pyHanko's ETSI EN 319 102-1 validator, a year after the certificate has expired, and with no network."""
    later = datetime.now(UTC) + timedelta(days=SIGNER_DAYS + 365)
    trust = SimpleTrustManager.build(trust_roots=[pki.certificate("root")])
    # A reader can still ask about the timestamp server's certificate, which has not expired.
    spec = SignatureValidationSpec(
        cert_validation_policy=CertValidationPolicySpec(trust, CertRevTrustPolicy(REQUIRE_REVINFO)),
        ts_cert_validation_policy=CertValidationPolicySpec(trust, CertRevTrustPolicy(NO_REVOCATION)),
        revinfo_gathering_policy=RevocationInfoGatheringSpec(RevinfoOnlineFetchingRule.LOCAL_ONLY),
    )
    (signature,) = PdfFileReader(BytesIO(pdf)).embedded_regular_signatures
    timing = ValidationTimingInfo(later, later, point_in_time_validation=True)
    return completed(ades_lta_validation(signature, PdfSignatureValidationSpec(spec), timing))


def validated_as_of_its_timestamp(pki, pdf):
    """As a reader does with B-LT: today's date plays no part, and the document's own data must be enough."""
    reader = PdfFileReader(BytesIO(pdf))
    (signature,) = reader.embedded_regular_signatures
    token = timestamp_token(cms.ContentInfo.load(signature.pkcs7_content))
    moment = token["content"]["encap_content_info"]["content"].parsed["gen_time"].native
    rules = {"trust_roots": [pki.certificate("root")], "revocation_mode": "require", "retroactive_revinfo": True}
    context = DocumentSecurityStore.read_dss(reader).as_validation_context(rules | {"moment": moment})
    return completed(async_validate_pdf_signature(signature, context))


def test_another_validator_accepts_it_after_the_certificate_has_expired(pki, unsigned, documents):
    outcome = validated_later(pki, documents["B-LTA"])
    assert outcome.ades_subindic.name == "OK", outcome.failure_msg
    assert validated_later(pki, long_term(pki, unsigned, "")).ades_subindic.name != "OK"


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize("certificate", ["by-ocsp", "by-crl"])
def test_it_holds_all_the_proof_that_validation_needs(pki, unsigned, level, certificate):
    status = validated_as_of_its_timestamp(pki, long_term(pki, unsigned, level, pki.key(certificate)))
    assert (status.bottom_line, status.timestamp_validity.trusted) == (True, True)
    assert status.modification_level == ModificationLevel.LTA_UPDATES


@pytest.mark.parametrize(("level", "timestamps"), [("B-LT", 0), ("B-LTA", 1)])
def test_verify_and_pdfsig_accept_it(pki, documents, level, timestamps):
    found = verify(documents[level], [pki.key().certificate_der])
    assert (found.long_term, found.timestamped) == (level, True)
    assert len(PdfFileReader(BytesIO(documents[level])).embedded_timestamp_signatures) == timestamps
    assert "Signature is Valid" in poppler("pdfsig", documents[level], "-nocert")


@pytest.mark.parametrize("level", LEVELS)
def test_verify_refuses_any_other_appended_byte(pki, documents, level):
    pdf, trusted = documents[level], [pki.key().certificate_der]
    update = Update(pdf)
    update.put(update.catalogue, b"/DSS", b"<< /Certs [] >>")
    for addition in (b"\n", b"%%EOF\n", update.written(), pdf[pdf.rindex(b"%RFEX-Seal") :]):
        with pytest.raises(VerificationError, match=f"^{len(addition)} bytes? (was|were) appended"):
            verify(pdf + addition, trusted)

    update = Update(pdf)
    update.add_signature_field("Later", update.file.first_page()[0], {}, {b"/SubFilter": b"/ETSI.RFC3161"}, 9000)
    with pytest.raises(VerificationError, match="were appended"):
        verify(update.signed(TimestampClient(pki.timestamp_url).token_for), trusted)


@pytest.mark.parametrize("level", LEVELS)
def test_verify_refuses_it_cut_back_to_an_earlier_version(pki, documents, level):
    versions = documents[level].split(b"%%EOF\n")
    for count in range(2, len(versions) - 1):
        with pytest.raises(VerificationError, match="cut short"):
            verify(b"%%EOF\n".join([*versions[:count], b""]), [pki.key().certificate_der])
    assert len(versions) == {"B-LT": 4, "B-LTA": 6}[level]


@pytest.mark.parametrize("level", LEVELS)
def test_verify_finds_a_flipped_byte_after_the_signature(pki, documents, level):
    pdf, trusted, chance = documents[level], [pki.key().certificate_der], random.Random(15)
    seal = pdf.rindex(b"%RFEX-Seal")
    positions = [*chance.sample(range(pdf.rindex(b"CAdES"), len(pdf)), 40), *range(seal, seal + 28), len(pdf) - 1]
    for position in positions:
        with pytest.raises(VerificationError):
            verify(flipped(pdf, position, chance.choice((1, 2, 32))), trusted)


def stored_subjects(pdf):
    store = DocumentSecurityStore.read_dss(PdfFileReader(BytesIO(pdf)))
    return {certificate.subject.native["common_name"].removeprefix("Test ") for certificate in store.load_certs()}


def test_a_chain_that_the_key_lacks_is_fetched(pki, unsigned):
    bare = replace(pki.key(), chain=())
    assert stored_subjects(long_term(pki, unsigned, key=bare)) == {"root", "ca", "lab", "ocsp", "tsa"}
    pki.down.add("certs")
    with pytest.raises(SigningError, match=r"stops short: “Common Name: Test ca” is missing"):
        long_term(pki, unsigned, key=bare)


def test_each_unit_of_a_timestamp_service_gets_its_data(pki, unsigned):
    pki.takes_turns = True
    pdf = long_term(pki, unsigned)
    assert stored_subjects(pdf) >= {"tsa", "unit"}
    assert validated_later(pki, pdf).ades_subindic.name == "OK"


def test_a_crl_stands_in_for_an_ocsp_responder_that_is_down(pki, unsigned):
    pki.down.add("ocsp")
    assert validated_as_of_its_timestamp(pki, long_term(pki, unsigned, key=pki.key("by-both"))).bottom_line


@pytest.mark.parametrize(
    ("certificate", "down", "cause"),
    [
        ("revoked", "", "signing certificate or an issuer's was revoked on"),
        ("by-nothing", "", "No proof could be had that the signing certificate is not revoked"),
        ("by-ocsp", "ocsp", "No proof could be had.*/ocsp/ca answered with HTTP status 503"),
        ("by-crl", "crls", "No proof could be had.*/crls/.* answered with HTTP status 503"),
        ("by-ocsp", "tsa", "HTTP status 503"),
    ],
)
def test_it_never_goes_on_without_its_proof(pki, unsigned, certificate, down, cause):
    pki.down.add(down)
    with pytest.raises(SigningError, match=cause):
        long_term(pki, unsigned, key=pki.key(certificate))


def test_it_needs_an_authoritys_key_and_a_timestamp_server(pki, unsigned, key):
    with pytest.raises(SigningError, match="this is self-issued"):
        long_term(pki, unsigned, key=key)
    with pytest.raises(SigningError, match="needs a timestamp server"):
        sign(unsigned, pki.key(), reason="Issued", long_term="B-LT")
