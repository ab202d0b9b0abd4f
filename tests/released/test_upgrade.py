"""A lab that ran ce384b0 upgrades in place, or restores its backup, and carries on."""

import hashlib
import io
import sqlite3
from contextlib import closing

import pytest
from django.conf import settings as configured
from django.core.management import call_command

from accounts.models import User
from reports import workflow
from reports.models import Document, Revision
from reports.verification import verify_pdf
from rfexposure import settings as shipped_settings
from rfexposure.equipment.models import Eut
from tests import cast
from tests.api.support import Caller, body_of
from tests.released import stored
from tests.stack.installation import Installation

# Migrating adds rows to these.
BOOKKEEPING = ("django_migrations", "django_content_type", "auth_permission", "sqlite_sequence")


def changed_tables(old, new):
    """The tables of which the upgrade lost or changed a row or a column."""
    tables = old.execute("SELECT name FROM pragma_table_list WHERE schema = 'main' AND type = 'table'").fetchall()
    tables = [name for (name,) in tables if name not in (*BOOKKEEPING, "sqlite_schema")]
    assert len(tables) > 25
    for table in tables:
        columns = ", ".join(f'{table}."{column[1]}"' for column in old.execute(f"PRAGMA table_info({table})"))
        query = f"SELECT {columns} FROM {table}"
        if not set(old.execute(query)) <= set(new.execute(query)):
            yield table


def guards(connection):
    return set(connection.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'"))


@pytest.mark.slow
def test_its_data_folder_migrates_with_every_row_and_guard(tmp_path):
    installation = Installation(tmp_path)
    stored.copy_data_folder(installation.data_dir)

    installation.manage("migrate")

    with stored.database() as old, closing(sqlite3.connect(installation.data_dir / "db.sqlite3")) as new:
        assert list(changed_tables(old, new)) == []
        assert guards(old) <= guards(new)
        assert new.execute("PRAGMA foreign_key_check").fetchall() == []
    assert installation.manage("verify", *stored.PDFS).stdout.count("byte for byte as issued") == 5


@pytest.mark.slow
def test_its_data_folder_can_be_backed_up_before_it_is_migrated(tmp_path):
    old, new = Installation(tmp_path / "old"), Installation(tmp_path / "new")
    stored.copy_data_folder(old.data_dir)

    assert "documents: 5; images: 2" in old.manage("backup", tmp_path / "lab.zip").stdout

    new.manage("restore", tmp_path / "lab.zip")
    assert "No damage found." in new.manage("audit").stdout


@pytest.fixture
def restored(transactional_db, settings):
    """The restored revisions, by name."""
    settings.PASSWORD_HASHERS = [*configured.PASSWORD_HASHERS, *shipped_settings.PASSWORD_HASHERS]
    call_command("restore", stored.BACKUP, stdout=io.StringIO())
    return {name: Revision.objects.get(pk=pk) for name, pk in stored.REVISION_IDS.items()}


def test_its_backup_restores_and_all_that_it_holds_opens(restored, signed_in):
    engineer, owner = User.objects.get(name="Engineer"), User.objects.get(name="Owner")
    browser, api = signed_in(engineer), Caller(engineer)
    audit = io.StringIO()
    call_command("audit", stdout=audit)
    assert "No damage found." in audit.getvalue()

    pages = ["/", "/reports/", "/euts/", "/modules/", *(eut.get_absolute_url() for eut in Eut.objects.all())]
    for revision in restored.values():
        pages += [f"/revisions/{revision.pk}/", f"/reports/{revision.report_id}/audit/"]
        assert body_of(api.get(f"revisions/{revision.pk}/"))["state"] == revision.state
    pages += [f"/revisions/{restored['in review'].pk}/report.pdf", f"/revisions/{restored['current'].pk}/modes/0/"]
    assert [page for page in pages if browser.get(page).status_code != 200] == []

    for name in ("superseded", "current", "withdrawn"):
        assert name in browser.get(f"/verify/{restored[name].token}/").text.lower()
        assert verify_pdf(stored.issued_pdf(name))["Standing"] == name
    downloads = [signed_in(owner).get(f"/documents/{document.pk}/").getvalue() for document in Document.objects.all()]
    assert sorted(hashlib.sha256(pdf).hexdigest() for pdf in downloads) == [path.stem for path in stored.PDFS]


@pytest.mark.each_database
def test_the_work_that_was_under_way_can_be_finished(restored):
    engineer, reviewer = User.objects.get(name="Engineer"), User.objects.get(name="Reviewer")

    workflow.issue(restored["approved"].pk)
    workflow.issue(cast.approve(reviewer, restored["in review"]).pk)
    for name in ("sent back", "draft"):
        cast.issue(engineer, reviewer, restored[name].report.eut)

    for name in ("approved", "in review", "sent back", "draft"):
        report = Document.objects.get(revision=restored[name], kind=Document.Kind.REPORT)
        assert verify_pdf(workflow.download(engineer, report))["Standing"] == "current"
    for name in ("approved", "in review"):
        assert Revision.objects.get(pk=restored[name].pk).snapshot_json == stored.snapshot_json(name)
