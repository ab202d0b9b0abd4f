"""The services of docker-compose.yml, run as plain processes with the file's own commands and settings.

Only what a container would provide is replaced: the addresses of PostgreSQL, Redis and the web port, and the volume.
"""

import re
import secrets
from contextlib import ExitStack

import yaml

from tests.stack.installation import CHECKOUT, Installation
from tests.stack.processes import accepts_connections, free_port
from tests.stack.servers import DatabaseRelay, RedisServer, postgres_database

COMPOSE_PATH = CHECKOUT / "docker-compose.yml"
SERVICES = yaml.safe_load(COMPOSE_PATH.read_text())["services"]
LASTING = [name for name, service in SERVICES.items() if "build" in service and service["restart"] != "no"]


def example_settings():
    return dict(re.findall(r"^(\w+)=(.*)$", (CHECKOUT / ".env.example").read_text(), re.MULTILINE))


def container_environment(dot_env):
    """As Compose makes it: the file's `environment`, filled in from .env, takes the place of .env's own values."""

    def filled(text):
        if not (blank := re.fullmatch(r"\$\{(\w+):([-?])(.*)\}", text)):
            return text
        name, kind, otherwise = blank.groups()
        return dot_env[name] if kind == "?" else dot_env.get(name) or filled(otherwise)

    return dot_env | {name: filled(text) for name, text in SERVICES["web"]["environment"].items()}


class ComposeStack(ExitStack):
    """`with ComposeStack(folder, SETTING=...) as stack:` brings everything up, at `stack.address`.

    With `relayed`, the database is reached through `stack.relay`, which is slower and can be cut.
    """

    def __init__(self, folder, *, relayed=False, **settings):
        super().__init__()
        self._folder, self._relayed, self._settings = folder, relayed, settings
        self.port = free_port()
        self.address = f"http://127.0.0.1:{self.port}"
        self.services = {}

    def __enter__(self):
        try:
            self._bring_up()
        except BaseException:
            self.close()
            raise
        return self

    def start(self, name):
        self.services[name] = self.installation.start(name, self._localised(SERVICES[name]["command"]))

    def is_healthy(self, name):
        _, *command = SERVICES[name]["healthcheck"]["test"]
        return self.installation.run(self._localised(command), check=False).returncode == 0

    def _bring_up(self):
        self.database = self.enter_context(postgres_database())
        self.redis = self.enter_context(RedisServer(self._folder))
        database_url = self.database.url
        if self._relayed:
            self.relay = self.enter_context(DatabaseRelay(self.database))
            database_url = self.database.url_at("127.0.0.1", self.relay.port)
        dot_env = example_settings() | {
            "POSTGRES_PASSWORD": self.database.password,
            "RFEXPOSURE_SECRET_KEY": secrets.token_urlsafe(50),
            "RFEXPOSURE_BASE_URL": self.address,
            "EMAIL_URL": "dummymail://",
            **self._settings,
        }
        environment = container_environment(dot_env | {"DATABASE_URL": database_url, "REDIS_URL": self.redis.url})
        del environment["RFEXPOSURE_DATA_DIR"]
        self.installation = self.enter_context(Installation(self._folder, **environment))
        self.installation.run(SERVICES["migrate"]["command"])
        for name in LASTING:
            self.start(name)
        self.services["web"].wait_until(lambda: accepts_connections(self.port), "gunicorn to listen")

    def _localised(self, command):
        return [re.sub(r"(0\.0\.0\.0|127\.0\.0\.1):8000", f"127.0.0.1:{self.port}", word) for word in command]
