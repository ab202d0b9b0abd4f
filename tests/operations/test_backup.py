import hashlib
import json
import random
import shutil
from concurrent.futures import ThreadPoolExecutor
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import DatabaseError, connection, transaction
from django_otp.plugins.otp_totp.models import TOTPDevice

from accounts.models import AuditEntry, Client, User
from rfexposure.api import tokens
from rfexposure.equipment.attachments import keeping
from rfexposure.equipment.attachments.uploads import Upload
from rfexposure.equipment.models import Eut
from rfexposure.equipment.services import create_eut, delete_eut
from rfexposure.errors import Refused
from rfexposure.jobs.services import conversation
from rfexposure.operations.backup import archive, rows, schema
from rfexposure.storage import file_store
from tests import cast
from tests.api.support import Caller, body_of
from tests.jobs import support as jobs

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.each_database]


@pytest.fixture
def backup_path(tmp_path):
    return tmp_path / "lab.zip"


@pytest.fixture
def start_afresh(files):
    def empty_everything():
        call_command("flush", interactive=False, verbosity=0)
        shutil.rmtree(files, ignore_errors=True)

    return empty_everything


@pytest.fixture
def backup(pictured, manage, backup_path, start_afresh):
    """A lab's backup, and an empty installation."""
    manage("backup", backup_path)
    start_afresh()
    return backup_path


def every_row():
    models = apps.get_models(include_auto_created=True)
    return {model._meta.db_table: list(model._base_manager.order_by("pk").values()) for model in models}


def stored(files):
    return {path.relative_to(files): path.read_bytes() for path in files.rglob("*") if path.is_file()}


def rewrite(path, change):
    """`change(members, manifest)` edits the backup, which stays a sound ZIP file."""
    with ZipFile(path) as source:
        members = {name: source.read(name) for name in source.namelist()}
    manifest = json.loads(members.pop("manifest.json"))
    change(members, manifest)
    with ZipFile(path, "w") as target:
        for name, content in (members | {"manifest.json": json.dumps(manifest)}).items():
            target.writestr(name, content)


def test_every_row_and_file_comes_back(pictured, engineer, company, manage, backup_path, files, start_afresh):
    _, secret = tokens.create(engineer, "Lab system", second_factor=TOTPDevice.objects.create(user=engineer))
    Client.objects.create(name="Ünïcode 株式会社", address="a line\nand 'another' \\ %s")
    deleted = create_eut(engineer, company, cast.declaration())
    delete_eut(engineer, deleted, deleted.version)
    rows_before, files_before = every_row(), stored(files)

    assert "neither the secret key nor the signing key" in manage("backup", backup_path)
    start_afresh()
    assert "documents: 2; images: 1" in manage("restore", backup_path)

    assert every_row() == rows_before
    assert stored(files) == files_before
    assert backup_path.stat().st_mode & 0o077 == 0
    assert manage("verify", *files.glob("documents/*/*.pdf")).count(": OK") == 2
    assert tokens.use(secret).user == engineer
    assert create_eut(engineer, company, cast.declaration()).pk == deleted.pk + 1
    with pytest.raises(DatabaseError, match="permanent record"), transaction.atomic():
        AuditEntry.objects.update(summary="")


def test_jobs_come_back_with_their_files_questions_and_confirmations(
    engineer, reviewer, owner, manage, backup_path, files, start_afresh, signed_in, today
):
    jobs.request_of(owner, "An unsent table", send=False)
    request = jobs.request_of(owner, markets=["fcc-1.1307"], distance_mm=200)
    question = conversation.write(engineer, request, "Is this your antenna?", [Upload("antenna.jpg", b"a photo")])
    conversation.write(owner, request, "Yes", [Upload("antenna.pdf", b"a datasheet")])
    body_of(Caller(engineer).post(f"requests/{request.pk}/accept/", {"due_on": str(today)}))
    eut = Eut.objects.get()
    sar_report = keeping.attach(engineer, eut, jobs.file("sar.pdf", b"a SAR report"))
    jobs.confirmed(engineer, owner, eut)
    cast.issue(engineer, reviewer, eut)
    rows_before, files_before = every_row(), stored(files)

    manage("backup", backup_path)
    start_afresh()
    assert "attachments: 5" in manage("restore", backup_path)

    assert (every_row(), stored(files)) == (rows_before, files_before)
    assert "attachments: 5" in manage("audit")
    assert signed_in(reviewer).get(f"/attachments/{sar_report.pk}/").content == b"a SAR report"
    assert signed_in(owner).get(f"/files/{question.files.get().pk}/").content == b"a photo"
    assert "Confirmed by Owner" in signed_in(owner).get(f"/jobs/{eut.pk}/").text


def test_a_backup_from_before_a_migration_is_migrated_forward(engineer, manage, backup_path, start_afresh):
    key = TOTPDevice.objects.create(user=engineer).key
    # The next migration of this app adds the column created_at.
    call_command("migrate", "otp_totp", "0002", verbosity=0)
    try:
        manage("backup", backup_path)
    finally:
        call_command("migrate", verbosity=0)
    start_afresh()

    manage("restore", backup_path)

    assert schema.is_up_to_date()
    assert TOTPDevice.objects.get().key == key
    with archive.opened(backup_path) as (_, manifest):
        assert "created_at" not in next(table.columns for table in manifest.tables if table.name.startswith("otp_totp"))


def test_a_backup_is_of_one_moment_and_holds_up_no_writer(engineer, manage, backup_path, start_afresh, monkeypatch):
    dump = rows.dump

    def add_a_client():
        try:
            create_eut(engineer, Client.objects.create(name=f"Client {Client.objects.count()}"), cast.declaration())
        finally:
            connection.close()

    def dump_while_the_lab_works(model):
        with ThreadPoolExecutor() as elsewhere:
            elsewhere.submit(add_a_client).result()
        return dump(model)

    monkeypatch.setattr(rows, "dump", dump_while_the_lab_works)
    manage("backup", backup_path)
    assert Client.objects.count() > 10
    start_afresh()

    manage("restore", backup_path)

    assert (User.objects.count(), Client.objects.count(), AuditEntry.objects.count()) == (1, 0, 0)


def test_a_failed_backup_leaves_no_file(pictured, manage, tmp_path, monkeypatch):
    def fail(*_):
        raise OSError("the disk is gone")

    monkeypatch.setattr(file_store, "get", fail)
    (tmp_path / "backups").mkdir()

    with pytest.raises(CommandError, match="the disk is gone"):
        manage("backup", tmp_path / "backups" / "lab.zip")

    assert list((tmp_path / "backups").iterdir()) == []


def test_a_backup_replaces_no_file(manage, backup_path):
    backup_path.write_text("last week's")
    with pytest.raises(CommandError, match="exists"):
        manage("backup", backup_path)
    assert backup_path.read_text() == "last week's"


def test_a_missing_folder_is_named(manage, tmp_path):
    with pytest.raises(CommandError, match="nowhere does not exist"):
        manage("backup", tmp_path / "nowhere" / "lab.zip")


def test_a_damaged_document_fails_the_backup_but_the_rest_is_kept(pictured, manage, backup_path, files, start_afresh):
    (files / file_store.name_of("documents", pictured.documents.get(kind="report").sha256)).write_bytes(b"rot")

    with pytest.raises(CommandError, match=f"The report of {pictured}"):
        manage("backup", backup_path)
    start_afresh()

    assert f"Already damaged when the backup was made: The report of {pictured}" in manage("restore", backup_path)
    assert len(stored(files)) == 2


def test_an_installation_with_data_is_left_alone(backup, manage):
    Client.objects.create(name="Already here")
    with pytest.raises(CommandError, match="not empty: accounts_client"):
        manage("restore", backup)
    assert Client.objects.get().name == "Already here"


def alter_a_row(members, manifest):
    members["tables/accounts_client.jsonl"] = members["tables/accounts_client.jsonl"].replace(b"Example", b"Another")


def lose_an_image(members, manifest):
    del members[next(name for name in members if name.startswith("files/images/"))]


def lose_the_clients(members, manifest):
    members["tables/accounts_client.jsonl"] = b""
    table = next(table for table in manifest["tables"] if table["name"] == "accounts_client")
    table["sha256"] = hashlib.sha256().hexdigest()


FAULTS = {
    "accounts_client.jsonl does not match its SHA-256": alter_a_row,
    r"files/images/\S+ is missing": lose_an_image,
    "rows do not fit together": lose_the_clients,
    "does not fit the migrations": lambda _, manifest: manifest["tables"].pop(),
    "release 9.0, which is newer": lambda _, manifest: manifest.update(format=2, release="9.0"),
    "which is newer": lambda _, manifest: manifest["migrations"].append(["reports", "9999_later"]),
}


def test_a_faulty_backup_is_refused_with_the_cause_and_changes_nothing(backup, manage, files):
    sound, rows_before = backup.read_bytes(), every_row()
    for cause, fault in FAULTS.items():
        backup.write_bytes(sound)
        rewrite(backup, fault)
        with pytest.raises(CommandError, match=cause):
            manage("restore", backup)
    for cause, content in {"cut short": sound[:-500], "not an rfexposure backup": b"%PDF-1.7"}.items():
        backup.write_bytes(content)
        with pytest.raises(CommandError, match=cause):
            manage("restore", backup)

    assert every_row() == rows_before
    assert stored(files) == {}


def test_a_changed_byte_is_refused_unless_it_changes_no_content(backup):
    def content():
        with archive.opened(backup) as (source, manifest):
            return manifest, [source.read(entry.member) for entry in (*manifest.tables, *manifest.files)]

    sound, expected, chance, refusals = backup.read_bytes(), content(), random.Random(1), 0
    # The tables lie at the start, and the manifest and the ZIP directory at the end.
    for offset in chance.sample(range(-6000, 6000), 150):
        damaged = bytearray(sound)
        damaged[offset] ^= 1 << chance.randrange(8)
        backup.write_bytes(damaged)
        try:
            assert content() == expected
        except Refused:
            refusals += 1
    assert refusals > 50


def test_storage_that_fails_midway_undoes_the_restore(backup, manage, files):
    files.mkdir()
    (files / "images").write_text("not a folder")

    with pytest.raises(CommandError, match=r"Nothing was restored\. Storage failed"):
        manage("restore", backup)

    assert not User.objects.exists()
    assert list(files.glob("documents/*/*")) == []
    (files / "images").unlink()
    assert "Restored" in manage("restore", backup)
