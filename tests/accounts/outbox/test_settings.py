import pytest
from django.core.exceptions import ImproperlyConfigured

from accounts.apps import check_sender
from accounts.outbox.settings import SMTP_BACKEND, mail_settings


@pytest.fixture
def read(monkeypatch):
    def read(url, sender="reports@lab.example"):
        monkeypatch.setenv("EMAIL_URL", url)
        monkeypatch.setenv("RFEXPOSURE_FROM_EMAIL", sender)
        return mail_settings()

    return read


@pytest.mark.parametrize(
    ("url", "port"),
    [
        ("smtp://mail.example", 25),
        ("smtp+tls://lab:secret@mail.example", 587),
        ("smtp+ssl://mail.example", 465),
        ("smtp+tls://mail.example:2525", 2525),
    ],
)
def test_each_scheme_has_its_own_port(read, url, port):
    found = read(url)
    assert (found["EMAIL_HOST"], found["EMAIL_PORT"], found["EMAIL_TIMEOUT"]) == ("mail.example", port, 300)


@pytest.mark.parametrize("sender", ["", "rfexposure@localhost", "Lab <reports@LOCALHOST>"])
def test_a_real_server_needs_a_real_sender(read, sender):
    with pytest.raises(ImproperlyConfigured, match=r"^RFEXPOSURE_FROM_EMAIL must be set"):
        read("smtp+tls://mail.example", sender)
    assert read("consolemail://", sender)["EMAIL_BACKEND"].endswith("console.EmailBackend")


def test_a_relay_on_this_computer_gets_a_warning(read, settings):
    settings.EMAIL_BACKEND = read("smtp://127.0.0.1", "")["EMAIL_BACKEND"]
    assert settings.EMAIL_BACKEND == SMTP_BACKEND
    assert [warning.msg.split()[0] for warning in check_sender()] == ["RFEXPOSURE_FROM_EMAIL"]
    settings.DEFAULT_FROM_EMAIL = "reports@lab.example"
    assert check_sender() == []


@pytest.mark.parametrize("sender", ["The lab", "a@lab.example, b@lab.example", "a@lab.example\nBcc: b", "a@b..example"])
def test_a_sender_that_is_not_one_address_is_refused(read, sender):
    with pytest.raises(ImproperlyConfigured, match=r"^RFEXPOSURE_FROM_EMAIL must be one address"):
        read("smtp://mail.example", sender)


def test_a_sender_may_have_a_name(read):
    sender = '"Laboratoire d’essais, Québec" <rapports@lab.example>'
    assert read("smtp://mail.example", sender)["DEFAULT_FROM_EMAIL"] == sender


def test_a_password_that_smtplib_cannot_send_is_refused(read):
    with pytest.raises(ImproperlyConfigured, match=r"^EMAIL_URL .* not ASCII"):
        read("smtp+tls://lab:s%C3%A9same@mail.example")
