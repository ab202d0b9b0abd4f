import os
import time
from types import SimpleNamespace

import hypothesis
import pytest
from django.conf import settings
from django.core.cache import caches
from django.db import connection
from django.db.backends.base.operations import BaseDatabaseOperations
from django.test import Client as Browser
from django.utils import timezone

import reports.tasks  # noqa: F401  Only a registered task runs eagerly.
from reports import releases
from reports.models import Revision
from reports.workflow import issuing
from rfexposure.equipment.services import create_eut
from tests import cast

# How fast examples are made tells only how busy the computer is.
hypothesis.settings.register_profile("tests", suppress_health_check=[hypothesis.HealthCheck.too_slow])
hypothesis.settings.load_profile("tests")


_ISSUED_TOKEN = Revision().token
pytest_plugins = ["tests.browser.launching", "tests.selection"]


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"A skip is a failure in CI. {report.longrepr[2]}"
    return report


@pytest.fixture(scope="session", autouse=True)
def flush_past_the_guards():
    """The permanent tables refuse to be emptied, so their triggers step aside between tests."""
    flush = BaseDatabaseOperations.execute_sql_flush
    find_triggers = {
        "sqlite": "SELECT name, sql FROM sqlite_master WHERE type = 'trigger'",
        "postgresql": "SELECT tgname || ' ON ' || tgrelid::regclass, pg_get_triggerdef(oid) FROM pg_trigger"
        " WHERE NOT tgisinternal",
    }

    def unguarded_flush(operations, statements):
        with connection.cursor() as cursor:
            cursor.execute(find_triggers[connection.vendor])
            triggers = cursor.fetchall()
        drops = [f"DROP TRIGGER {name}" for name, _ in triggers]
        flush(operations, [*drops, *statements, *(definition for _, definition in triggers)])

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(BaseDatabaseOperations, "execute_sql_flush", unguarded_flush)
        yield


@pytest.fixture(autouse=True)
def fresh_rate_limits(monkeypatch):
    caches["shared"].clear()
    # A count must not start again because the clock entered the next window during a test.
    monkeypatch.setattr("rfexposure.web.rate_limit.time", SimpleNamespace(time=lambda: 0))


@pytest.fixture(autouse=True)
def one_code_step(monkeypatch):
    """A code that arrives in the next 30 s step makes the device count as slow, which shifts the codes it accepts."""
    now = time.time()
    monkeypatch.setattr("django_otp.oath.time", lambda: now)
    monkeypatch.setattr("django_otp.plugins.otp_totp.models.time", SimpleNamespace(time=lambda: now))


@pytest.fixture
def today(monkeypatch):
    """It stays the same day for the whole test, even at midnight."""
    day, localdate = timezone.localdate(), timezone.localdate
    monkeypatch.setattr(timezone, "localdate", lambda moment=None: localdate(moment) if moment else day)
    return day


@pytest.fixture
def lab(db):
    return cast.lab()


@pytest.fixture
def lab_admin(lab):
    return cast.lab_admin()


@pytest.fixture
def engineer(lab):
    return cast.engineer()


@pytest.fixture
def colleague(lab):
    return cast.colleague()


@pytest.fixture
def reviewer(lab):
    return cast.reviewer()


@pytest.fixture
def company(lab):
    return cast.company()


@pytest.fixture
def owner(company):
    """A user of the client whose equipment is assessed."""
    return cast.owner(company)


@pytest.fixture
def outsider(lab):
    """A user of another client."""
    return cast.outsider()


@pytest.fixture
def eut(engineer, company):
    return create_eut(engineer, company, cast.declaration())


@pytest.fixture
def submitted(engineer, eut):
    return cast.submit(engineer, eut)


@pytest.fixture(scope="session")
def documents_signed_before():
    return {}


@pytest.fixture
def issued(engineer, reviewer, eut, documents_signed_before):
    """Its rows are the test's own. Its documents are rendered and signed once for all tests that would print alike."""
    make = issuing._signed_documents

    def make_once(revision, key, issued_at):
        # The release holds the content's hash, the approver, the dates and the address with its token.
        alike = (repr(releases.release_of(revision, issued_at)), key.fingerprint_sha256, settings.TIMESTAMP_URL)
        if alike not in documents_signed_before:
            documents_signed_before[alike] = make(revision, key, issued_at)
        return documents_signed_before[alike]

    submitted = cast.submit(engineer, eut)
    submitted.token = _ISSUED_TOKEN
    submitted.save(update_fields=["token"])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(issuing, "_signed_documents", make_once)
        issuing.issue(cast.approve(reviewer, submitted).pk)
    return Revision.objects.get(pk=submitted.pk)


@pytest.fixture
def signed_in():
    """signed_in(user) is a test client with that user's session."""

    def sign_in(user):
        browser = Browser()
        browser.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
        return browser

    return sign_in
