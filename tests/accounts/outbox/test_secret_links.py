import re
from datetime import timedelta
from zipfile import ZipFile

import pytest
from django.utils import timezone

from accounts.models import Mail
from accounts.outbox.delivery import end_pauses, send_due
from accounts.services import invitations, outbox, passwords
from rfexposure.errors import Refused
from rfexposure.operations.backup import write_backup
from tests.accounts.support import NEW_PASSWORD


def invite(admin):
    invitation, path = invitations.invite_staff(admin, "recruit@example.com", "Recruit", ["engineer"])
    return invitation, path.split("/")[-2]


def test_a_link_is_never_readable_in_the_database_and_is_gone_once_sent(server, lab_admin, engineer):
    invite(lab_admin)
    passwords.request_reset(engineer.email)
    while_waiting = str(list(Mail.objects.values()))
    send_due()

    tokens = [re.search(r"/([\w-]{30,})/", message.get_content())[1] for message in server.accepted]
    assert len(tokens) == 2
    assert [token for token in tokens if token in while_waiting] == []
    assert list(Mail.objects.values_list("state", "sealed_link")) == [("sent", "")] * 2
    with pytest.raises(Refused, match="link is no longer kept"):
        outbox.send_again(lab_admin, Mail.objects.first())


@pytest.mark.django_db(transaction=True)
def test_a_backup_holds_waiting_mail_without_its_link(server, lab_admin, tmp_path):
    server.stop()
    _, token = invite(lab_admin)
    row = Mail.objects.get()
    write_backup(tmp_path / "backup.zip")

    with ZipFile(tmp_path / "backup.zip") as archive:
        content = b"".join(archive.read(name) for name in archive.namelist()).decode()
    assert row.message_id in content
    assert token not in content
    assert row.sealed_link not in content


@pytest.mark.parametrize("loss", ["restore", "new secret key"])
def test_mail_that_has_lost_its_link_is_not_sent_without_it(server, lab_admin, settings, loss):
    invite(lab_admin)
    if loss == "restore":
        Mail.objects.update(sealed_link="")
    else:
        settings.SECRET_KEY = "another key"
    send_due()

    row = Mail.objects.get()
    assert (server.offered, row.state, row.can_be_sent_again) == ([], "failed", False)
    assert row.cause.endswith("A new link is needed.")


@pytest.mark.parametrize("reply", ["451 Later", "550 Never"])
def test_an_expired_link_is_dropped_and_not_sent(server, engineer, reply):
    server.replies["RCPT"] = reply
    passwords.request_reset(engineer.email)
    send_due()
    assert timedelta(minutes=55) < Mail.objects.get().link_expires_at - timezone.now() <= timedelta(hours=1)
    server.replies.clear()
    Mail.objects.update(link_expires_at=timezone.now())
    end_pauses()
    send_due()

    assert server.offered == []
    assert list(Mail.objects.values_list("state", "sealed_link")) == [("failed", "")]


def test_a_refusal_that_quotes_the_link_does_not_show_it(server, lab_admin, caplog):
    _, token = invite(lab_admin)
    server.replies["DATA"] = f"554 Blocked URL http://127.0.0.1:8000/join/{token}/"
    send_due()
    assert Mail.objects.get().cause.endswith("Blocked URL http://127.0.0.1:8000/join/…/")
    assert token not in caplog.text


def test_only_the_newest_link_waits(server, lab_admin):
    invitation, _ = invite(lab_admin)
    _, path = invitations.resend(lab_admin, invitation)
    send_due()
    assert [path in message.get_content() for message in server.accepted] == [True]


def test_mail_is_taken_back_when_its_link_ends(lab_admin):
    invitations.revoke(lab_admin, invite(lab_admin)[0])
    assert not Mail.objects.exists()
    invitations.accept(invite(lab_admin)[1], "Recruit", NEW_PASSWORD)
    assert not Mail.objects.exists()
