import subprocess
import sys

import pytest

from tests.stack.installation import CHECKOUT
from tests.stack.lab import Lab, fetch, seed


@pytest.fixture
def installed(installation, tmp_path):
    """The wheel, built and installed without the network. Its dependencies are those of the tests."""
    pytest.importorskip("hatchling", reason="hatchling, which builds the wheel, is not installed")
    target = tmp_path / "site"
    install = ["install", "--quiet", "--no-index", "--no-deps", "--no-build-isolation", "--target", target, CHECKOUT]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True)
    installation.environment["PYTHONPATH"] = str(target)
    installation.programs["rfexposure"] = [str(target / "bin" / "rfexposure")]
    del installation.environment["RFEXPOSURE_DATA_DIR"]
    return target


def test_the_wheel_issues_a_report_outside_the_checkout(installation, installed, pdfsig):
    lab = Lab(installation.serve().address, seed(installation), installation.folder)

    lab.issued_once(lab.approve())

    assert "csrfmiddlewaretoken" in fetch(f"{lab.address}/sign-in/").text
    assert fetch(f"{lab.address}/static/app.css").content == (installed / "rfexposure/static/app.css").read_bytes()
    assert (installation.folder / ".rfexposure" / "db.sqlite3").exists()
    assert len(list(installed.glob("rfexposure/operations/demo/devices/*.json"))) == 9
