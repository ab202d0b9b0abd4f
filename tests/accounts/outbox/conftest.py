import pytest

from accounts.outbox.settings import SMTP_BACKEND
from tests.accounts.outbox.server import MailServer


@pytest.fixture
def smtp(settings):
    """smtp(**options) starts a mail server, and makes it the site's."""
    servers = []

    def start(**options):
        servers.append(server := MailServer(**options))
        server.start()
        settings.EMAIL_BACKEND, settings.EMAIL_HOST, settings.EMAIL_PORT = SMTP_BACKEND, "127.0.0.1", server.port
        settings.DEFAULT_FROM_EMAIL = "Example Test Lab <reports@lab.example>"
        return server

    yield start
    for server in servers:
        server.stop()


@pytest.fixture
def server(smtp):
    return smtp()
