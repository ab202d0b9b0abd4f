from datetime import timedelta
from io import StringIO

import pytest
from cryptography.hazmat.primitives.serialization import Encoding
from django.core.management import CommandError, call_command
from django.utils import timezone

from reports import keys
from reports.models import SigningCertificate
from reports.signing import verify
from tests.reports.signing.softhsm import PIN


def check(*arguments):
    call_command("checksigning", *arguments, stdout=(output := StringIO()))
    return output.getvalue()


@pytest.fixture
def with_token(db, hsm, pki, settings, tmp_path):
    key = pki.key()
    hsm.store(key.private_key)
    certificates = tmp_path / "chain.pem"
    certificates.write_bytes(b"".join(each.public_bytes(Encoding.PEM) for each in (*key.chain, key.certificate)))
    settings.PKCS11_MODULE, settings.PKCS11_PIN, settings.PKCS11_CERTIFICATES_PATH = hsm.module, PIN, certificates
    settings.DATA_DIR = tmp_path


def test_it_signs_a_page_as_a_report_would_be(with_token, pki, settings, tmp_path):
    settings.TIMESTAMP_URL, settings.LONG_TERM_VALIDATION = pki.timestamp_url, "B-LT"
    assert "PAdES B-LT" in check("--output", tmp_path / "test.pdf")
    assert verify((tmp_path / "test.pdf").read_bytes(), [pki.key().certificate_der]).long_term == "B-LT"

    settings.PKCS11_CERTIFICATES_PATH.write_text("not PEM")
    with pytest.raises(CommandError, match="not in PEM format"):
        check()


def test_it_makes_no_key_for_a_lab_without_a_name(db):
    with pytest.raises(CommandError, match="once the lab has a name"):
        check()


def test_the_staff_are_warned_of_a_refused_pin_until_it_works(with_token, hsm):
    with hsm.session() as session:
        session.set_pin(PIN, "another-pin")
    assert keys.key_warning() == ""
    with pytest.raises(CommandError, match="refused the PIN"):
        check()
    assert "refused the PIN" in keys.key_warning()

    with hsm.session("another-pin") as session:
        session.set_pin("another-pin", PIN)
    assert "Signing works" in check("--retry-pin")
    assert keys.key_warning() == ""


def test_the_staff_are_warned_before_the_tokens_certificate_ends(with_token):
    keys.remember(keys.current_key())
    assert "needs replacing" in keys.key_warning()
    SigningCertificate.objects.create(fingerprint_sha256="0" * 64, expires_at=timezone.now() + timedelta(days=400))
    assert keys.key_warning() == ""
