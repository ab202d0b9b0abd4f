import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from reports.models import Document
from rfexposure.storage import file_store
from tests import cast
from tests.api.support import Caller, body_of

MANUAL = (Path(__file__).parents[2] / "docs" / "api.md").read_text()


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", MANUAL, re.DOTALL)


@pytest.mark.skipif(not (shutil.which("curl") and shutil.which("jq")), reason="curl or jq is not on PATH")
def test_the_curl_example_ends_with_the_signed_report(live_server, engineer, reviewer, tmp_path):
    (script,) = blocks("sh")
    variables = {
        "PATH": os.environ["PATH"],
        "URL": live_server.url,
        "ENGINEER_TOKEN": Caller(engineer).secret,
        "REVIEWER_TOKEN": Caller(reviewer).secret,
        "REVIEWER_PASSWORD": cast.PASSWORD,
    }
    run = subprocess.run(
        ["bash", "-euo", "pipefail", "-c", script], cwd=tmp_path, env=variables, capture_output=True, text=True
    )
    assert (run.returncode, run.stderr, run.stdout) == (0, "", "pass\n")
    signed = file_store.get("documents", Document.objects.get(kind="report").sha256)
    assert (tmp_path / "report.pdf").read_bytes() == signed


def test_the_json_examples_are_true(engineer, company):
    api = Caller(engineer)
    corrections, error = map(json.loads, blocks("json"))
    table = "Radio,Mode,MHz,Level\nWi-Fi,b,2412,17\nWi-Fi,g,2437,?\n"
    assert body_of(api.post("sheets/read/", {"text": table, "corrections": corrections}))["problems"] == []
    assert api.post("euts/", {"client": company.pk, "declaration": cast.declaration(tolerance_db=-1)}).json() == error
