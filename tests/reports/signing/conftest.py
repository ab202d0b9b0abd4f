import os
from io import BytesIO

import pytest
from reportlab.pdfgen.canvas import Canvas

from reports.signing import generate_self_issued, load_key, sign
from tests.reports.signing.pki import Pki
from tests.reports.signing.softhsm import SoftHsm


@pytest.fixture(scope="package")
def unsigned():
    canvas = Canvas(BytesIO())
    canvas.rect(100, 400, 200, 100)
    return canvas.getpdfdata()


@pytest.fixture(scope="package")
def key():
    return load_key(generate_self_issued("Example Laboratory"), "")


@pytest.fixture(scope="package")
def signed(unsigned, key):
    return sign(unsigned, key, reason="Issued", location="Main site")


@pytest.fixture(autouse=True)
def no_proxy_of_the_developers(monkeypatch):
    for name in list(os.environ):
        if name.lower().endswith("_proxy"):
            monkeypatch.delenv(name)


@pytest.fixture(scope="package")
def running_pki(tmp_path_factory):
    with Pki(tmp_path_factory.mktemp("pki")) as pki:
        yield pki


@pytest.fixture
def pki(running_pki):
    yield running_pki
    running_pki.down.clear()
    running_pki.takes_turns = False


@pytest.fixture
def hsm(tmp_path, monkeypatch):
    return SoftHsm(tmp_path, monkeypatch)
