import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from reports.models import Revision
from rfexposure.storage import file_store


@pytest.fixture
def faults(capsys):
    def audit():
        with pytest.raises(CommandError) as failure:
            call_command("audit")
        assert failure.value.returncode == 1
        return capsys.readouterr().out.splitlines()[:-1]

    return audit


def test_an_intact_installation(pictured, manage):
    assert manage("audit") == "Checked documents: 2; images: 1; snapshots: 1.\nNo damage found.\n"


def test_every_damaged_file_is_named(pictured, files, faults):
    report, certificate = (file_store.name_of("documents", document.sha256) for document in pictured.documents.all())
    image = file_store.name_of("images", pictured.snapshot.photos[0].sha256)
    (files / report).write_bytes((files / report).read_bytes() + b"\n")
    (files / certificate).unlink()
    (files / image).write_bytes(b"")

    assert faults() == [
        f"The report of {pictured}: {report} no longer matches its SHA-256.",
        f"The certificate of {pictured}: {certificate} is missing from storage.",
        f"An image in {pictured}: {image} no longer matches its SHA-256.",
    ]


def test_a_missing_logo(lab, faults):
    lab.logo_sha256 = "0" * 64
    lab.save()
    assert faults() == [f"The lab's logo: images/00/{'0' * 64} is missing from storage."]


def test_an_issued_snapshot_changed_behind_the_guards(issued, faults):
    connection.check_constraints()
    on_table = " ON reports_revision" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        cursor.execute(f"DROP TRIGGER reports_revision_no_update{on_table}")
    Revision.objects.update(snapshot_json=issued.snapshot_json.replace("Door sensor", "Door opener"))

    assert faults() == [f"The content of {issued} no longer matches its SHA-256."]


def test_an_issued_revision_with_no_report(submitted, faults):
    Revision.objects.update(state=Revision.State.ISSUED)
    assert faults() == [f"{submitted} is issued, but its report is not on record."]
