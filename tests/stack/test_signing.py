"""Reports issued by a running installation whose key is in SoftHSM."""

import pytest

from tests.reports.pdf.reading import poppler
from tests.reports.signing.pki import Pki
from tests.reports.signing.softhsm import PIN, SoftHsm
from tests.stack.lab import Lab, seed
from tests.stack.processes import wait_for

pytestmark = pytest.mark.usefixtures("pdfsig")


@pytest.fixture
def pki(tmp_path_factory):
    with Pki(tmp_path_factory.mktemp("pki")) as pki:
        yield pki


@pytest.fixture
def with_token(installation, pki, tmp_path_factory, monkeypatch):
    hsm, key = SoftHsm(tmp_path_factory.mktemp("hsm"), monkeypatch), pki.key()
    hsm.store(key.private_key, key.certificate, *key.chain)
    installation.environment |= {
        "SOFTHSM2_CONF": str(hsm.configuration),
        "RFEXPOSURE_PKCS11_MODULE": hsm.module,
        "RFEXPOSURE_PKCS11_PIN": PIN,
        "RFEXPOSURE_SWEEP_INTERVAL_S": "0.5",
        "RFEXPOSURE_API_REQUESTS_PER_MINUTE": "100000",
    }
    return installation


def test_a_report_waits_for_the_right_pin_and_then_passes_pdfsig(with_token):
    mistaken = with_token.serve(RFEXPOSURE_PKCS11_PIN="mistyped-pin")
    lab = Lab(mistaken.address, seed(with_token), with_token.folder)
    revision = lab.approve()
    assert "refused the PIN" in wait_for(lambda: lab.current(revision)["issue_error"], "the failure")
    assert mistaken.stop() == 0

    lab.address = with_token.serve().address

    verified = with_token.manage("verify", *lab.issued_once(revision)).stdout
    assert verified.count("this laboratory (Test lab") == 2
    assert not (with_token.data_dir / "signing-key.p12").exists()
    assert [pin for pin in (PIN, "mistyped-pin") if pin in with_token.logs()] == []


def test_a_report_for_the_long_term(with_token, pki):
    server = with_token.serve(RFEXPOSURE_TIMESTAMP_URL=pki.timestamp_url, RFEXPOSURE_LONG_TERM_VALIDATION="B-LTA")
    lab = Lab(server.address, seed(with_token), with_token.folder)
    revision = lab.approve()
    report = wait_for(lambda: lab.current(revision)["documents"], "the issue")[0]
    pdf, path = lab.call("owner", "GET", f"documents/{report['id']}/").content, with_token.folder / "report.pdf"
    path.write_bytes(pdf)

    verified = with_token.manage("verify", path).stdout
    assert "B-LTA" in verified
    assert "byte for byte as issued" in verified
    assert "Signature is Valid" in poppler("pdfsig", pdf, "-nocert")
