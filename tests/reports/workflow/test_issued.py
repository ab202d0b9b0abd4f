import hashlib

import pytest
from django.db import DatabaseError, connection, transaction
from django.http import Http404

from accounts.models import AuditEntry
from reports import workflow
from reports.models import Document, Report, Revision, SigningCertificate, TableConfirmation, Withdrawal
from rfexposure.equipment import services
from rfexposure.errors import Conflict
from tests import cast
from tests.reports.pdf.reading import text_of


def test_a_second_revision_supersedes_the_first_and_leaves_its_bytes(engineer, reviewer, owner, eut, issued):
    before = [workflow.download(owner, document) for document in issued.documents.all()]
    services.update_eut(engineer, eut, eut.version, cast.declaration(gain_dbi=2))
    second = cast.issue(engineer, reviewer, eut, "New antenna")
    first = Revision.objects.get(pk=issued.pk)
    assert (first.standing, second.standing) == ("superseded", "current")
    assert [workflow.download(owner, document) for document in first.documents.all()] == before
    assert [hashlib.sha256(pdf).hexdigest() for pdf in before] == [each.sha256 for each in first.documents.all()]


def test_only_a_pass_has_a_certificate(engineer, reviewer, company, issued):
    failing = cast.issue(engineer, reviewer, services.create_eut(engineer, company, cast.declaration(conducted_dbm=45)))
    assert [document.kind for document in issued.documents.all()] == ["report", "certificate"]
    assert (failing.verdict, [document.kind for document in failing.documents.all()]) == ("fail", ["report"])


@pytest.mark.parametrize("is_confirmed", [True, False])
def test_a_report_tells_of_the_confirmation_of_a_table_that_its_verdict_does_not_need(
    engineer, reviewer, company, is_confirmed
):
    cellular = services.create_eut(engineer, company, cast.declaration(frequency_mhz=[1850, 1910]))
    revision = cast.submit(engineer, cellular)
    [table] = [table for table in revision.snapshot.result.tables if table.id == "fcc-cellular-power"]
    assert table.id not in revision.snapshot.result.unverified_tables
    if is_confirmed:
        workflow.confirm_table(reviewer, table.id, table.sha256, "The lab's copy")
    workflow.issue(cast.approve(reviewer, revision).pk)
    text = text_of(workflow.download(reviewer, revision.documents.get(kind="report")))
    assert ("A reviewer of the laboratory confirmed" in text) == is_confirmed
    assert ("sets no verdict" in text) != is_confirmed


def test_downloads_are_recorded_and_another_client_gets_nothing(owner, outsider, issued):
    document = issued.documents.first()
    with pytest.raises(Http404):
        workflow.download(outsider, document)
    workflow.download(owner, document)
    assert AuditEntry.objects.get(action="document.download").actor == owner


def test_withdrawal_is_once_and_shows_on_the_report(reviewer, issued):
    workflow.withdraw(reviewer, issued, "Wrong antenna.")
    assert (Revision.objects.get().standing, Report.objects.get().status) == ("withdrawn", "withdrawn")
    with pytest.raises(Conflict, match="already withdrawn"):
        workflow.withdraw(reviewer, issued, "Again.")


def test_withdrawing_an_old_revision_leaves_the_current_one(engineer, reviewer, eut, issued):
    cast.issue(engineer, reviewer, eut, "Reissued")
    workflow.withdraw(reviewer, issued, "Wrong antenna.")
    assert Report.objects.get().status == "issued"


@pytest.mark.parametrize("model", [AuditEntry, Revision, Document, Withdrawal, SigningCertificate, TableConfirmation])
def test_the_database_refuses_to_change_a_permanent_record(model, reviewer, issued):
    workflow.withdraw(reviewer, issued, "Wrong antenna.")
    TableConfirmation.objects.create(table_id="table", sha256="0" * 64, confirmed_by=reviewer, source="Copy")
    table = model._meta.db_table
    statements = [f"UPDATE {table} SET id = id", f"DELETE FROM {table}"]
    if connection.vendor == "postgresql":
        connection.check_constraints()
        statements.append(f"TRUNCATE {table} CASCADE")
    else:
        statements.append(f"REPLACE INTO {table} SELECT * FROM {table}")
    for statement in statements:
        with (
            pytest.raises(DatabaseError, match="permanent record"),
            transaction.atomic(),
            connection.cursor() as cursor,
        ):
            cursor.execute(statement)
