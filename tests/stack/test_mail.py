"""Each notice arrives once, at a real mail server, whatever fails on the way. Nobody steps in."""

import re
import secrets
from collections import Counter

import pytest
import requests

from tests.accounts.outbox.server import MailServer
from tests.stack.compose import ComposeStack
from tests.stack.conftest import skipping_if_unavailable
from tests.stack.lab import Lab, seed
from tests.stack.processes import DEADLINE_S, wait_for

SETTINGS = {
    "RFEXPOSURE_FROM_EMAIL": "reports@lab.example",
    "RFEXPOSURE_SWEEP_INTERVAL_S": "0.5",
    "RFEXPOSURE_ISSUE_LEASE_S": "4",
    "RFEXPOSURE_API_REQUESTS_PER_MINUTE": "100000",
}
UNSENT = "SELECT count(*) FROM accounts_mail WHERE state <> 'sent'"


@pytest.fixture(scope="module")
def running_mail_server():
    with MailServer() as server:
        yield server


@pytest.fixture
def mail_server(running_mail_server):
    for record in ("accepted", "offered", "recipients_named", "replies", "delays_s"):
        getattr(running_mail_server, record).clear()
    return running_mail_server


@pytest.fixture(scope="module")
def stack(tmp_path_factory, running_mail_server):
    settings = SETTINGS | {"EMAIL_URL": f"smtp://127.0.0.1:{running_mail_server.port}"}
    with skipping_if_unavailable(), ComposeStack(tmp_path_factory.mktemp("mail"), **settings) as stack:
        stack.seeded = seed(stack.installation)
        yield stack


@pytest.fixture
def lab(stack, tmp_path):
    yield Lab(stack.address, stack.seeded, tmp_path)
    print(stack.installation.logs())


def ask_for_a_reset(lab, email):
    with requests.Session() as browser:
        browser.trust_env = False
        page = f"{lab.address}/password-reset/"
        token = browser.get(page, timeout=DEADLINE_S).cookies["csrftoken"]
        assert browser.post(page, {"email": email, "csrfmiddlewaretoken": token}, timeout=DEADLINE_S).ok


def cause_every_notice(lab, data_dir, forgetful):
    """Take a report through its whole life, invite someone and ask for a reset. Returns who must get what."""
    returned = lab.submit()
    lab.call("reviewer", "POST", f"revisions/{returned['id']}/request-changes/", json={"text": "Add the model."})
    revision = lab.submit()
    data_dir.mkdir(exist_ok=True)
    key = data_dir / "signing-key.p12"
    key.write_bytes(b"damaged")
    lab.approve(revision)
    wait_for(lambda: lab.current(revision)["issue_error"], "the issue to fail")
    key.unlink()
    wait_for(lambda: lab.current(revision)["state"] == "issued", "the issue")
    lab.call("reviewer", "POST", f"revisions/{revision['id']}/withdraw/", json={"reason": "A wrong gain."})
    invited = f"invited-{secrets.token_hex(4)}"
    invitation = {"email": f"{invited}@example.com", "name": "Invited", "client": lab.seeded["client"]}
    lab.call("engineer", "POST", "invitations/", json=invitation)
    ask_for_a_reset(lab, f"{forgetful}@example.com")
    recipients = {
        "To review": ["reviewer", "second-reviewer"] * 2,
        "Changes requested": ["engineer"],
        "Issue failed": ["reviewer"],
        "Issued": ["engineer", "owner"],
        "Withdrawn": ["engineer", "owner"],
        "Your invitation from Example Test Lab": [invited],
        "Reset your password": [forgetful],
    }
    return Counter((notice, name) for notice, names in recipients.items() for name in names)


def arrived(server):
    return Counter((m["Subject"].partition(":")[0], m["To"].partition("@")[0]) for m in server.accepted)


def assert_arrived_once(stack, server, expected):
    wait_for(lambda: stack.database.rows(UNSENT) == [(0,)], "the outbox to empty")
    assert arrived(server) == expected
    assert {m["Message-ID"] for m in server.offered} == {m["Message-ID"] for m in server.accepted}
    assert stack.database.rows("SELECT count(*) FROM accounts_mail WHERE sealed_link <> ''") == [(0,)]
    to_the_client = [m["Subject"].partition(":")[0] for m in server.accepted if m["To"] == "owner@example.com"]
    assert to_the_client.index("Issued") < to_the_client.index("Withdrawn")
    tokens = re.findall(r"/([\w-]{30,})/", "".join(message.get_content() for message in server.accepted))
    assert len(tokens) == 2
    assert [token for token in tokens if token in stack.installation.logs()] == []


def test_a_worker_killed_while_it_talks_to_the_server(stack, lab, mail_server):
    mail_server.delays_s["RCPT"] = 600
    expected = cause_every_notice(lab, stack.installation.data_dir, "engineer")
    wait_for(lambda: mail_server.recipients_named, "the worker to be sending")
    stack.services["mailer"].kill()
    mail_server.delays_s.clear()
    stack.start("mailer")

    assert_arrived_once(stack, mail_server, expected)


def test_redis_flushed_while_the_messages_wait(stack, lab, mail_server):
    assert stack.services["mailer"].stop() == 0
    expected = cause_every_notice(lab, stack.installation.data_dir, "reviewer")
    assert stack.redis.client.llen("mail")
    stack.redis.client.flushall()
    stack.start("mailer")

    assert_arrived_once(stack, mail_server, expected)


def test_a_mail_outage_that_ends_in_deferrals(stack, lab, mail_server):
    mail_server.stop()
    try:
        expected = cause_every_notice(lab, stack.installation.data_dir, "second-reviewer")
        unreachable = f"{UNSENT} AND cause LIKE '%unreachable%'"
        wait_for(lambda: stack.database.rows(unreachable) == [(expected.total(),)], "each mail to have been tried")
        mail_server.replies["DATA"] = "451 Still starting"
    finally:
        mail_server.start()
    wait_for(lambda: len(mail_server.offered) >= expected.total(), "the deferrals")
    mail_server.replies.clear()

    assert_arrived_once(stack, mail_server, expected)


def test_a_notice_written_while_redis_is_down(stack, lab, mail_server):
    stack.redis.process.kill()
    try:
        lab.submit()
    finally:
        stack.redis.start()

    wait_for(lambda: stack.database.rows(UNSENT) == [(0,)], "the outbox to empty")
    assert arrived(mail_server) == {("To review", "reviewer"): 1, ("To review", "second-reviewer"): 1}


def test_mail_outlasts_the_one_process(installation, mail_server):
    settings = SETTINGS | {"EMAIL_URL": f"smtp://127.0.0.1:{mail_server.port}"}
    mail_server.delays_s["RCPT"] = 600
    first = installation.serve(**settings)
    Lab(first.address, seed(installation), installation.folder).submit()
    wait_for(lambda: mail_server.recipients_named, "the worker to be sending")
    assert first.stop() == 0
    mail_server.delays_s.clear()

    installation.serve(**settings)

    wait_for(lambda: len(mail_server.accepted) == 2, "both notices")
    assert arrived(mail_server) == {("To review", "reviewer"): 1, ("To review", "second-reviewer"): 1}
