import os
import subprocess
import sys

import jsonschema
import pytest
from django.core.management import call_command

from accounts.models import User
from accounts.services import invitations
from rfexposure.api.schema import EXAMPLE_DECLARATION
from rfexposure.calculation import evaluate, parse_declaration
from rfexposure.equipment import library, services
from tests import cast
from tests.api.support import Caller
from tests.cast import png

CHECKS = "not_a_server_error,content_type_conformance,response_schema_conformance"


def test_the_schema_is_valid_and_raises_no_warning(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yml")
    assert "operationId: approve_revision" in (tmp_path / "schema.yml").read_text()


@pytest.fixture
def fits(client):
    components = client.get("/api/v1/schema/").json()["components"]

    def check(name, value):
        schema = {"$ref": f"#/components/schemas/{name}", "components": components}
        return jsonschema.Draft202012Validator(schema).is_valid(value)

    return check


def test_the_schema_holds_the_declarations_rules(fits):
    assert fits("Declaration", EXAMPLE_DECLARATION)
    assert evaluate(parse_declaration(EXAMPLE_DECLARATION)).verdict == "pass"
    for wrong in ({"duty_cycle_percent": 101}, {"frequency_mhz": [1, 4e5]}, {"gain": 1}, {"name": ""}):
        assert not fits("Declaration", cast.declaration(**wrong))
    assert not fits("Declaration", cast.DECLARATION | {"standards": ["fcc"]})


def test_answers_fit_the_schema(fits, engineer, owner, issued, eut):
    for user, path, name in [
        (engineer, f"euts/{eut.pk}/result/?curves=true", "Result"),
        (engineer, "reports/", "ReportPage"),
        (owner, "reports/", "ReportPage"),
        (owner, f"revisions/{issued.pk}/content/", "Snapshot"),
    ]:
        assert fits(name, Caller(user).get(path).json()), path
    assert not fits("Result", {"verdict": "pass"})


@pytest.mark.slow
@pytest.mark.django_db(transaction=True, reset_sequences=True)
def test_schemathesis_finds_no_fault(live_server, owner, engineer, reviewer, eut, settings, tmp_path):
    """Every id in a path is 1, so that generated bodies reach real records. SCHEMATHESIS_EXAMPLES lengthens the run."""
    settings.API_REQUESTS_PER_MINUTE = 10**6
    other = services.copy_eut(engineer, eut, "Issued")
    cast.issue(engineer, reviewer, other)
    services.add_photo(engineer, eut, 1, png())
    library.save_module(engineer, eut, "Bluetooth", name="BT")
    invitations.invite_client_user(engineer, owner.client, "invited@example.com", "Invited")
    roles = {"is_lab_admin": True, "is_engineer": True, "is_reviewer": True}
    caller = Caller(User.objects.create_user("all@example.com", name="All roles", **roles))
    (tmp_path / "schemathesis.toml").write_text('[parameters]\n"path.id" = 1\n"path.photo_id" = 1\n')
    command = [
        *(sys.executable, "-m", "schemathesis.cli", "run", f"{live_server.url}/api/v1/schema/"),
        *("--header", f"Authorization: Bearer {caller.secret}", "--checks", CHECKS, "--phases", "examples,fuzzing"),
        *("--max-examples", os.environ.get("SCHEMATHESIS_EXAMPLES", "5"), "--seed", "1"),
        *("--generation-database", "none", "--suppress-health-check", "all", "--no-shrink"),
    ]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout[-8000:] + run.stderr
    assert caller.get("me/").status_code == 200
