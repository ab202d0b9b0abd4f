import hashlib
import subprocess
from datetime import UTC, datetime, timedelta

import pytest
from asn1crypto.x509 import Certificate
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ed25519, rsa
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, pkcs12

from reports.signing import SigningError, generate_self_issued, load_key
from reports.signing.keys import require_fit
from tests.reports.signing.authority import ROOT, certify, key_file, rsa_key


def test_a_generated_key_says_that_it_is_self_issued(key):
    assert key.certificate.issuer == key.certificate.subject
    assert key.subject == "Self-issued signing key, not certified by any authority, Example Laboratory"
    assert key.fingerprint_sha256 == hashlib.sha256(key.certificate_der).hexdigest()
    assert key.expires_at > datetime.now(UTC) + timedelta(days=365)


@pytest.mark.parametrize("organisation", ["", "检测实验室" * 40, "Laboratoire d’essais, Québec"])
def test_any_name_gets_a_key(organisation):
    assert organisation[:20] in load_key(generate_self_issued(organisation), "").subject


def test_a_key_from_an_authority_loads_with_its_chain():
    key = load_key(key_file(rsa_key(), password="sésame"), "sésame")
    assert (key.subject, key.certificate.issuer, key.chain) == ("Test laboratory", ROOT.subject, (ROOT,))


def test_an_expired_key_loads_so_that_its_date_can_be_shown():
    assert load_key(key_file(days=(-9, -2)), "").expires_at < datetime.now(UTC)


@pytest.mark.parametrize(
    ("file", "password", "cause"),
    [
        (lambda: b"", "", "unreadable"),
        (lambda: b"-----BEGIN CERTIFICATE-----", "", "unreadable"),
        (lambda: key_file()[:200], "", "unreadable"),
        (lambda: key_file(password="right"), "wrong", "wrong password"),
        (lambda: key_file(password="right"), "", "wrong password"),
        (lambda: pkcs12.serialize_key_and_certificates(None, None, ROOT, None, NoEncryption()), "", "no private key"),
        (lambda: pkcs12.serialize_key_and_certificates(None, rsa_key(), None, None, NoEncryption()), "", "no certif"),
        (lambda: key_file(ed25519.Ed25519PrivateKey.generate()), "", "RSA or an elliptic"),
        (lambda: key_file(rsa.generate_private_key(65537, 1024)), "", "1024 bits"),
        (lambda: key_file(extension=x509.KeyUsage(False, False, True, *[False] * 6)), "", "key usage"),
    ],
)
def test_an_unusable_key_names_its_cause(file, password, cause):
    with pytest.raises(SigningError, match=cause):
        load_key(file(), password)


def test_a_key_that_is_restricted_to_rsa_pss_is_refused_when_loaded():
    certificate = Certificate.load(certify(rsa_key(), "Test laboratory").public_bytes(Encoding.DER))
    certificate["tbs_certificate"]["subject_public_key_info"]["algorithm"] = {"algorithm": "rsassa_pss"}
    with pytest.raises(SigningError, match="restricts its key to RSA-PSS"):
        require_fit(x509.load_der_x509_certificate(certificate.dump(force=True)))


def test_so_is_the_file_that_openssl_makes_of_one(tmp_path):
    for command in (
        "req -x509 -newkey rsa-pss -pkeyopt rsa_keygen_bits:2048 -nodes -subj /CN=Lab -keyout key.pem -out cert.pem",
        "pkcs12 -export -inkey key.pem -in cert.pem -passout pass:sesame -out key.p12",
    ):
        subprocess.run(["openssl", *command.split()], cwd=tmp_path, check=True, capture_output=True)
    with pytest.raises(SigningError, match="RSA-PSS"):
        load_key((tmp_path / "key.p12").read_bytes(), "sesame")
