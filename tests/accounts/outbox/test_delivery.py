import socket
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from aiosmtpd.smtp import AuthResult
from django.db import OperationalError, connection, transaction
from django.db.models import F
from django.utils import timezone

from accounts import mail
from accounts.models import Mail
from accounts.outbox import delivery
from accounts.outbox import smtp as backend
from accounts.outbox.delivery import send_due
from accounts.services import users
from rfexposure.celery import nothing_queued
from tests.reports.signing.authority import tls_context
from tests.stack.processes import wait_for


def notice(user, subject="Issued: RFE-0001"):
    mail.notify([user], subject, "The report is ready.", "/")
    return Mail.objects.first()


def attempted(row):
    delivery.end_pauses()
    send_due()
    row.refresh_from_db()
    return row


def test_a_notice_arrives_once_with_its_text_and_headers(server, engineer):
    row = notice(engineer, "Issued:\r\nBcc: x@example.com 温度")
    send_due()
    send_due()

    (message,) = server.accepted
    assert (message["To"], message["Subject"]) == (engineer.email, "Issued: Bcc: x@example.com 温度")
    assert message.get_content().splitlines() == ["The report is ready.", "", "http://127.0.0.1:8000/"]
    assert message["Message-ID"] == row.message_id
    assert row.message_id.endswith("@lab.example>")
    assert message["Auto-Submitted"] == "auto-generated"
    assert Mail.objects.get().state == "sent"


def test_mail_shares_the_fate_of_its_change(engineer):
    with transaction.atomic():
        notice(engineer)
        transaction.set_rollback(True)
    with nothing_queued():
        notice(engineer)
    assert not Mail.objects.exists()


@pytest.mark.parametrize(("command", "named"), [("RCPT", "the recipient"), ("DATA", "the message")])
def test_a_4xx_is_tried_again_under_one_message_id(server, engineer, command, named):
    server.replies[command] = "451 4.7.1 Greylisted"
    row = attempted(notice(engineer))
    assert (row.state, row.attempts) == ("waiting", 1)
    assert row.cause.endswith(f"deferred {named}: 451 4.7.1 Greylisted")
    send_due()
    assert len(server.recipients_named) == 1

    server.replies.clear()
    assert (attempted(row).state, row.cause) == ("sent", "")
    assert {message["Message-ID"] for message in server.offered} == {row.message_id}
    assert len(server.accepted) == 1


@pytest.mark.parametrize("command", ["RCPT", "DATA"])
def test_a_5xx_is_not_tried_again(server, engineer, command):
    server.replies[command] = "550 No\0such user"
    row = attempted(attempted(notice(engineer)))
    assert (row.state, row.attempts, len(server.recipients_named)) == ("failed", 1, 1)
    assert row.cause.endswith("550 No such user")


def test_pauses_grow_to_half_an_hour_and_it_gives_up_after_five_days(server, engineer):
    server.stop()
    row, pauses_s = notice(engineer), []
    for waited in (timedelta(0), timedelta(minutes=10), timedelta(days=4, hours=23)):
        Mail.objects.update(waiting_since=timezone.now() - waited)
        pauses_s.append((attempted(row).next_attempt_at - row.leased_until).total_seconds())
    assert pauses_s == pytest.approx([10, 300, 1800], abs=5)

    Mail.objects.update(waiting_since=F("waiting_since") - timedelta(hours=2))
    assert attempted(row).state == "failed"
    assert row.cause.startswith("Given up after 5 days. The mail server 127.0.0.1:")
    assert row.cause.endswith("is unreachable: Connection refused.")


def test_after_an_outage_one_persons_mail_arrives_in_order(server, engineer):
    server.stop()
    attempted(notice(engineer, "Issued"))
    server.start()
    send_due([notice(engineer, "Withdrawn").pk])
    assert [message["Subject"] for message in server.accepted] == ["Issued", "Withdrawn"]


def test_one_bad_address_stops_no_other_mail(server, engineer):
    mail.send_link("two@example.com, addresses@example.com", "Invitation", "Join:", "/join/x/")
    row = attempted(notice(engineer))
    assert (row.state, Mail.objects.last().state) == ("sent", "failed")
    assert server.recipients_named == [engineer.email]


def test_a_round_that_is_full_says_so(server, engineer, monkeypatch):
    monkeypatch.setattr(delivery, "_ROUND_SIZE", 2)
    mail.notify([engineer] * 3, "Issued", "Ready.", "/")
    assert [send_due(), send_due()] == [True, False]
    assert len(server.accepted) == 3


def test_only_one_worker_talks_to_the_server_at_a_time(server, engineer, reviewer):
    with_a_killed_worker = Mail.objects.filter(pk=notice(engineer, "First").pk)
    with_a_killed_worker.update(leased_until=timezone.now() + timedelta(minutes=1))
    send_due([notice(reviewer, "Second").pk])
    assert server.offered == []

    with_a_killed_worker.update(leased_until=timezone.now())
    send_due()
    assert [message["Subject"] for message in server.accepted] == ["First", "Second"]


def test_nothing_goes_to_an_account_that_was_deactivated_meanwhile(server, lab_admin, owner):
    row = notice(owner)
    users.deactivate(lab_admin, owner)
    assert "deactivated" in attempted(row).cause
    assert server.offered == []


def test_the_timeouts_are_those_of_rfc_5321(server, engineer, settings):
    assert (backend.COMMAND_TIMEOUT_S, backend.ACKNOWLEDGEMENT_TIMEOUT_S) == (300, 600)
    settings.EMAIL_TIMEOUT = 1
    server.delays_s["DATA"] = 1.3
    assert attempted(notice(engineer)).state == "sent"


def test_a_silent_server_is_named(server, engineer, settings):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        settings.EMAIL_PORT, settings.EMAIL_TIMEOUT = silent.getsockname()[1], 0.05
        row = attempted(notice(engineer))
    assert (row.state, row.cause.endswith("did not answer in time.")) == ("waiting", True)


def test_a_server_that_hangs_at_the_farewell_has_the_mail(server, engineer, monkeypatch):
    monkeypatch.setattr(backend, "FAREWELL_TIMEOUT_S", 0.05)
    server.delays_s["QUIT"] = 600
    assert attempted(notice(engineer)).state == "sent"


@pytest.mark.slow
@pytest.mark.django_db(transaction=True)
def test_a_server_that_outlasts_the_lease_gets_one_copy(server, engineer, settings):
    def work():
        send_due()
        connection.close()

    settings.ISSUE_LEASE_S = 3
    server.delays_s["DATA"] = 6
    mail.new_mail(engineer.email, "Issued", "Ready.").save()
    with ThreadPoolExecutor() as pool:
        first_worker = pool.submit(work)
        wait_for(lambda: server.accepted, "the first copy")
        while not first_worker.done():
            send_due()
            time.sleep(0.1)
    assert (len(server.offered), Mail.objects.get().state) == (1, "sent")


@pytest.mark.django_db(transaction=True)
def test_a_database_that_drops_out_at_the_wrong_moment_causes_no_copy(server, engineer):
    faults = [OperationalError("server closed the connection")]

    def failing_once(execute, sql, *rest):
        if server.accepted and faults:
            raise faults.pop()
        return execute(sql, *rest)

    with connection.execute_wrapper(failing_once):
        notice(engineer)
    assert (faults, len(server.offered), Mail.objects.get().state) == ([], 1, "sent")


@pytest.mark.parametrize(("option", "setting"), [("tls_context", "EMAIL_USE_TLS"), ("ssl_context", "EMAIL_USE_SSL")])
def test_tls_needs_a_trusted_certificate(smtp, engineer, settings, tmp_path, monkeypatch, option, setting):
    smtp(**{option: tls_context(tmp_path)})
    setattr(settings, setting, True)
    row = attempted(notice(engineer))
    assert (row.state, "certificate that is not trusted" in row.cause) == ("waiting", True)

    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "root.pem"))
    assert attempted(row).state == "sent"


def test_mail_is_not_sent_in_the_clear_when_tls_was_asked_for(server, engineer, settings):
    settings.EMAIL_USE_TLS = True
    assert "does not offer what EMAIL_URL asks for: STARTTLS" in attempted(notice(engineer)).cause
    assert server.offered == []


def test_a_wrong_password_is_not_tried_for_each_mail(smtp, engineer, settings):
    sessions = set()

    def refuse(server, session, *_):
        sessions.add(session)
        return AuthResult(success=False, handled=False)

    smtp(authenticator=refuse, auth_require_tls=False)
    settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD = "lab", "wrong"
    mail.notify([engineer] * 3, "Issued", "Ready.", "/")
    send_due()

    assert len(sessions) == 1
    outcomes = [(row.state, "refused the user name or password" in row.cause) for row in Mail.objects.all()]
    assert outcomes == [("failed", True)] * 3
