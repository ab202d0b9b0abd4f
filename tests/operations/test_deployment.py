import json
import re
import secrets
import subprocess
import sys

import pytest

from rfexposure import __version__
from rfexposure.runtime import environment
from tests.stack.compose import COMPOSE_PATH, SERVICES, container_environment, example_settings
from tests.stack.installation import CHECKOUT, Installation


def test_the_compose_file_fits_the_schema():
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec", COMPOSE_PATH]
    checked = subprocess.run(command, capture_output=True, text=True)
    assert checked.returncode == 0, checked.stdout + checked.stderr


def test_no_secret_has_a_default():
    required = set(re.findall(r"\$\{(\w+):\?", COMPOSE_PATH.read_text()))
    assert required >= {"POSTGRES_PASSWORD", "RFEXPOSURE_SECRET_KEY"}
    assert {example_settings()[name] for name in required} == {""}


def test_all_processes_share_their_settings_and_volumes():
    ours = [service for service in SERVICES.values() if "build" in service]
    assert len(ours) == 6
    assert len({json.dumps([service["environment"], service["volumes"]]) for service in ours}) == 1
    assert f"data:{ours[0]['environment']['RFEXPOSURE_DATA_DIR']}" in ours[0]["volumes"]


def test_compose_overrides_nothing_in_dot_env_but_the_volumes_path():
    dot_env = dict.fromkeys([*SERVICES["web"]["environment"], "POSTGRES_PASSWORD"], "the lab's own")
    environment = container_environment(dot_env)
    assert [name for name in dot_env if environment[name] != dot_env[name]] == ["RFEXPOSURE_DATA_DIR"]


def test_compose_uses_its_own_servers_unless_told_of_others():
    environment = container_environment(example_settings() | {"POSTGRES_PASSWORD": "secret"})
    assert environment["DATABASE_URL"] == "postgres://rfexposure@postgres:5432/rfexposure"
    assert (environment["REDIS_URL"], environment["PGPASSWORD"]) == ("redis://redis:6379/0", "secret")


def test_the_image_installs_only_pinned_packages():
    installs = re.findall(r"pip install .*", (CHECKOUT / "Dockerfile").read_text())
    lists = [re.search(r"--(?:requirement|constraint) (\S+)", install)[1] for install in installs]
    assert {f"!{name}" for name in lists} <= set((CHECKOUT / ".dockerignore").read_text().split())
    pinned = re.findall(r"^([\w-]+)==", (CHECKOUT / lists[-1]).read_text(), re.MULTILINE)
    assert {"boto3", "botocore", "django-storages", "jmespath", "s3transfer"} <= set(pinned)


def test_every_queue_has_a_worker_of_its_own(settings):
    options = [word for service in SERVICES.values() for word in service.get("command", ()) if "--queues" in word]
    assert options == [f"--queues={queue}" for queue in settings.CELERY_TASK_QUEUES]


def test_the_image_runs_the_tested_command_and_not_as_root():
    instructions = dict(re.findall(r"^(USER|CMD) (.*)$", (CHECKOUT / "Dockerfile").read_text(), re.MULTILINE))
    assert json.loads(instructions["CMD"]) == SERVICES["web"]["command"]
    assert int(instructions["USER"]) > 0


def test_every_setting_is_documented():
    sources = "".join(path.read_text() for path in CHECKOUT.glob("[ar]*/**/*settings.py"))
    names = set(re.findall(r'"(RFEXPOSURE_\w+|[A-Z]+_URL)"', sources))
    manual = "".join(path.read_text() for path in CHECKOUT.glob("docs/*.md"))
    assert len(names) > 15
    assert [name for name in names if f"| `{name}` |" not in manual] == []


def test_the_deployment_check_is_clean(tmp_path):
    settings = {"RFEXPOSURE_BASE_URL": "https://rf.example.com", "RFEXPOSURE_SECRET_KEY": secrets.token_urlsafe(50)}
    checked = Installation(tmp_path, **settings).manage("check", "--deploy", "--fail-level", "WARNING")
    assert checked.stdout == "System check identified no issues (0 silenced).\n"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("DATABASE_URL", "mysql://lab:hidden@127.0.0.1/lab"),
        ("REDIS_URL", "127.0.0.1"),
        ("REDIS_URL", "redis://:hidden@127.0.0.1/0?socket_timeout=soon"),
        ("EMAIL_URL", "smtp://lab:hid#den@127.0.0.1:port"),
        ("RFEXPOSURE_BASE_URL", "https://example.com/rf"),
        ("RFEXPOSURE_DATA_DIR", __file__),
        ("RFEXPOSURE_ISSUE_LEASE_S", "nan"),
        ("RFEXPOSURE_LOG_LEVEL", "loud"),
        ("RFEXPOSURE_SECRET_KEY_FILE", "missing"),
        ("RFEXPOSURE_TIME_ZONE", "Eastern"),
        ("RFEXPOSURE_TRUSTED_PROXY_COUNT", "-1"),
    ],
)
def test_a_wrong_setting_is_named_in_one_line(tmp_path, name, value):
    refused = Installation(tmp_path).manage("check", check=False, **{name: value})
    assert refused.returncode == 1
    assert refused.stderr.startswith(name)
    assert refused.stderr.count("\n") == 1
    assert "hid" not in refused.stderr


def test_a_secret_is_read_as_it_was_written(tmp_path, monkeypatch):
    (tmp_path / "secret").write_text("$ecret\n")
    monkeypatch.setenv("KEPT_IN_A_FILE", str(tmp_path / "secret"))
    monkeypatch.setenv("GIVEN", "$HOME")
    assert (environment.text("KEPT_IN_A"), environment.text("GIVEN")) == ("$ecret", "$HOME")


def test_asking_for_the_version_or_help_creates_nothing(tmp_path):
    installation = Installation(tmp_path)
    assert installation.manage("--version").stdout == f"{__version__}\n"
    assert "restore" in installation.manage("help").stdout
    assert not installation.data_dir.exists()
