import lzma
import random
import socket
from datetime import UTC, datetime, timedelta
from io import BytesIO
from pathlib import Path

import pytest
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.signers import pdf_signer

from reports.signing import VerificationError, generate_self_issued, load_key, sign, signer, verify
from tests.reports.signing.authority import key_file


def flipped(content, position, mask):
    return content[:position] + bytes([content[position] ^ mask]) + content[position + 1 :]


def test_it_names_the_signer_without_using_the_network(signed, key, monkeypatch):
    monkeypatch.setattr(socket, "socket", None)
    verification = verify(signed, [key.certificate_der])
    assert (verification.fingerprint_sha256, verification.subject) == (key.fingerprint_sha256, key.subject)
    assert not verification.timestamped
    assert abs(verification.signed_at - datetime.now(UTC)) < timedelta(hours=1)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda pdf: b"", "not a PDF"),
        (lambda pdf: b"PK\x03\x04", "not a PDF"),
        (lambda pdf: pdf[: pdf.index(b"%%EOF") + 6], "not signed"),
        (lambda pdf: pdf + b"\n", "1 byte was appended"),
        (lambda pdf: pdf + b"% more\n%%EOF\n", "13 bytes were appended"),
        (lambda pdf: pdf[:-1], "cut short"),
        (lambda pdf: pdf[:500], "cut short"),
        (lambda pdf: flipped(pdf, 300, 1), "document was altered"),
        (lambda pdf: flipped(pdf, pdf.index(b">", pdf.rindex(b"<3082")) - 1, 1), "signature was altered"),
    ],
)
def test_damage_is_refused_with_its_cause(signed, key, damage, cause):
    with pytest.raises(VerificationError, match=cause):
        verify(damage(signed), [key.certificate_der])


def test_a_flipped_byte_is_found_in_the_document_and_in_the_envelope(unsigned):
    key = load_key(key_file(), "")
    signed = sign(unsigned, key, reason="Issued")
    start = signed.rindex(b"<3082")
    chance = random.Random(5)
    positions = [*range(start, start + 130), *chance.sample(range(start, start + 3000), 150)]
    for position in (*positions, *chance.sample(range(len(signed)), 60)):
        with pytest.raises(VerificationError):
            verify(flipped(signed, position, chance.choice((1, 2, 32))), [key.certificate_der])


def test_another_signer_with_the_same_name_is_refused(unsigned, key):
    impostor = load_key(generate_self_issued("Example Laboratory"), "")
    with pytest.raises(VerificationError, match="another signer"):
        verify(sign(unsigned, impostor, reason="Issued"), [key.certificate_der])


def test_a_document_signed_under_an_earlier_key_that_has_expired_still_verifies(unsigned, key, monkeypatch):
    class LastMonth(datetime):
        @classmethod
        def now(cls, tz=None):
            return datetime.now(tz) - timedelta(days=30)

    earlier = load_key(key_file(days=(-60, -10)), "")
    with monkeypatch.context() as clock:
        clock.setattr(signer, "datetime", LastMonth)
        clock.setattr(pdf_signer, "datetime", LastMonth)
        signed = sign(unsigned, earlier, reason="Issued")

    verification = verify(signed, [key.certificate_der, earlier.certificate_der])
    assert verification.fingerprint_sha256 == earlier.fingerprint_sha256
    assert verification.signed_at < earlier.expires_at < datetime.now(UTC)


def test_a_timestamped_rsa_signature_of_the_first_release_still_verifies():
    pdf = lzma.decompress(Path(__file__).with_name("released_rsa_timestamped.pdf.xz").read_bytes())
    (signature,) = PdfFileReader(BytesIO(pdf)).embedded_signatures
    verification = verify(pdf, [signature.signer_cert.dump()])
    assert (verification.subject, verification.timestamped, verification.long_term) == ("Test laboratory", True, "")
