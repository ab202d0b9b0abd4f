"""The compose file's own commands on PostgreSQL and Redis, with one fault at a time. Nobody steps in."""

import signal
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from celery import Celery

from tests.stack.compose import LASTING, SERVICES, ComposeStack
from tests.stack.conftest import skipping_if_unavailable
from tests.stack.lab import PASSWORD, Lab, fetch, seed
from tests.stack.processes import wait_for
from tests.stack.servers import SilentServer


@pytest.fixture(scope="module")
def mail_server():
    with SilentServer() as server:
        yield server


@pytest.fixture(scope="module")
def stack(tmp_path_factory, mail_server, pdfsig):
    settings = {
        "RFEXPOSURE_BASE_URL": "https://rf.example.com",
        "RFEXPOSURE_SWEEP_INTERVAL_S": "0.5",
        "RFEXPOSURE_ISSUE_LEASE_S": "4",
        "RFEXPOSURE_API_REQUESTS_PER_MINUTE": "100000",
        "EMAIL_URL": f"smtp://127.0.0.1:{mail_server.port}",
    }
    with skipping_if_unavailable(), ComposeStack(tmp_path_factory.mktemp("stack"), relayed=True, **settings) as stack:
        stack.seeded = seed(stack.installation)
        yield stack


@pytest.fixture
def lab(stack, tmp_path):
    yield Lab(stack.address, stack.seeded, tmp_path)
    print(stack.installation.logs())
    assert [name for name in LASTING if not stack.services[name].is_running] == []


def readiness(stack):
    response = fetch(f"{stack.address}/readyz")
    return response.status_code, [name for name, outcome in response.json()["checks"].items() if outcome != "ok"]


def stored_documents(stack):
    return set((stack.installation.data_dir / "files").glob("documents/*/*.pdf"))


def wait_until_held(stack, count):
    wait_for(lambda: stack.database.waiting_for_locks() >= count, f"{count} to be held at the database")


def test_the_stack_issues_a_report_and_passes_its_health_checks(stack, lab):
    paths = lab.issued_once(lab.approve())

    assert stack.installation.manage("verify", *paths).stdout.count(": OK") == 2
    assert [name for name in LASTING if "healthcheck" in SERVICES[name] and not stack.is_healthy(name)] == []
    assert fetch(f"{stack.address}/sign-in/").headers["Location"].startswith("https://")
    assert fetch(f"{stack.address}/static/app.css", headers={"X-Forwarded-Proto": "https"}).status_code == 200


def test_a_hanging_mail_server_holds_up_no_report(stack, lab, mail_server):
    # Each submission writes to both reviewers, and the first mail of all hangs for minutes.
    revisions = [lab.submit() for _ in range(8)]
    wait_for(lambda: mail_server.callers, "a call to the mail server")

    lab.issued_once(lab.approve(revisions[0]))

    assert len(mail_server.callers) < 16


def test_a_worker_killed_while_it_publishes(stack, lab):
    with stack.database.holding_writes_to("reports_document"):
        revision = lab.approve()
        wait_until_held(stack, 1)
        stack.services["worker"].kill()
    assert lab.current(revision)["state"] == "approved"
    stack.start("worker")

    lab.issued_once(revision)


def test_two_workers_at_one_revision_at_once(stack, lab):
    stored_before = stored_documents(stack)
    with stack.database.holding_writes_to("reports_document"):
        revision = lab.approve()
        with Celery(broker=stack.redis.url, set_as_current=False) as sender:
            for _ in range(2):
                sender.send_task("reports.tasks.issue", [revision["id"]], queue="reports")
        # The lease turns those two away. Once it has run out, the sweep's delivery gets through.
        wait_until_held(stack, 2)
        assert len(stored_documents(stack) - stored_before) == 4

    lab.issued_once(revision)
    wait_for(lambda: len(stored_documents(stack) - stored_before) == 2, "the loser to remove its copies")


def test_redis_flushed_while_the_message_waits(stack, lab):
    assert stack.services["worker"].stop() == 0
    revision = lab.approve()
    assert any(b"reports.tasks.issue" in message for message in stack.redis.client.lrange("reports", 0, -1))
    stack.redis.client.flushall()
    stack.start("worker")

    lab.issued_once(revision)


def test_approval_while_redis_is_stopped(stack, lab):
    submitted = lab.submit()
    stack.redis.process.kill()
    try:
        started = time.monotonic()
        revision = lab.approve(submitted)
        assert time.monotonic() - started < 10
        assert readiness(stack) == (503, ["broker"])
        assert fetch(f"{stack.address}/healthz").status_code == 200
    finally:
        stack.redis.start()

    lab.issued_once(revision)
    assert readiness(stack) == (200, [])


def test_approval_while_redis_hangs(stack, lab):
    submitted = lab.submit()
    stack.redis.process.send(signal.SIGSTOP)
    try:
        started = time.monotonic()
        revision = lab.approve(submitted)
        assert time.monotonic() - started < 20
    finally:
        stack.redis.process.send(signal.SIGCONT)

    lab.issued_once(revision)


def test_storage_that_fails_for_a_while(stack, lab):
    files = stack.installation.data_dir / "files"
    files.mkdir(exist_ok=True)
    set_aside = files.rename(files.with_name("set-aside"))
    files.write_text("not a folder")
    try:
        revision = lab.approve()
        assert "Not a directory" in wait_for(lambda: lab.current(revision)["issue_error"], "the failure")
        assert readiness(stack) == (503, ["storage"])
    finally:
        # In one step, or the worker's next attempt could make a new folder in between.
        link = files.with_name("link")
        link.symlink_to(set_aside)
        link.replace(files)

    lab.issued_once(revision)
    assert lab.actions(revision).count("revision.issue-failed") == 1


def test_the_database_lost_while_a_worker_publishes(stack, lab):
    worker = stack.services["worker"]
    with stack.database.holding_writes_to("reports_document"):
        revision = lab.approve()
        wait_until_held(stack, 1)
        with stack.relay.cut():
            worker.wait_until(lambda: "OperationalError" in worker.output, "the worker to notice")
            assert readiness(stack) == (503, ["database"])

    lab.issued_once(revision)


def test_two_reviewers_approving_at_once(stack, lab):
    revision = lab.submit()
    with ThreadPoolExecutor() as pool, stack.database.holding_writes_to("reports_revision"):
        attempts = [pool.submit(lab.try_to_approve, revision, role) for role in ("reviewer", "second-reviewer")]
        wait_until_held(stack, 2)

    statuses = sorted(attempt.result().status_code for attempt in attempts)
    assert statuses[0] < 300
    assert statuses[1] == 409
    lab.issued_once(revision)
    assert lab.actions(revision).count("revision.approve") == 1


def test_twenty_reports_created_at_once(stack, lab):
    euts = [lab.add_eut() for _ in range(20)]
    with ThreadPoolExecutor(20) as pool, stack.database.holding_writes_to("reports_numberseries"):
        revisions = pool.map(lab.submit, euts)
        wait_until_held(stack, 4)

    sequence = sorted(int(revision["report_number"].rpartition("-")[2]) for revision in revisions)
    assert sequence == list(range(sequence[0], sequence[0] + 20))


def test_afterwards_all_is_intact_under_one_key_and_the_logs_hold_no_secret(stack, lab):
    revision = lab.approve()
    lab.issued_once(revision)
    token = lab.current(revision)["verification_url"].split("/")[-2]
    assert (
        fetch(f"{stack.address}/verify/{token}/no-such-page", headers={"X-Forwarded-Proto": "https"}).status_code == 404
    )

    assert "No damage found." in stack.installation.manage("audit").stdout
    assert stack.database.rows("SELECT count(*) FROM reports_signingcertificate") == [(1,)]
    logs = stack.installation.logs()
    assert "/verify/…/no-such-page" in logs
    secrets = [token, PASSWORD, stack.installation.environment["RFEXPOSURE_SECRET_KEY"], *lab.seeded["tokens"].values()]
    assert [secret for secret in secrets if secret in logs] == []
