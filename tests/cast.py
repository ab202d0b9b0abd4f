"""A standing lab, its people and a device, and shortcuts through the real workflow."""

from copy import deepcopy
from io import BytesIO

from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from accounts.models import Accreditation, Client, Contact, Lab, Site, User
from reports import approval_guards, workflow
from reports.models import Revision

PASSWORD = "a long test password"

# It passes, raises no warning and rests on no unverified table.
DECLARATION = {
    "format": 1,
    "eut": {"name": "Door sensor", "model": "DS-1", "fcc_id": "2ABCD-DS1"},
    "standards": ["fcc-1.1307"],
    "conditions": [{"name": "On the wall", "distance_mm": 200}],
    "radios": [
        {
            "name": "Bluetooth",
            "modes": [
                {"name": "LE", "frequency_mhz": [2402, 2480], "conducted_dbm": 8, "tolerance_db": 1, "gain_dbi": 2.2}
            ],
        }
    ],
}


def lab():
    Site.objects.create(name="Main site", address="1 Example Road\nSampleton")
    Accreditation.objects.create(authority="Example Accreditation Body", number="0000.01")
    return Lab.objects.create(pk=1, name="Example Test Lab")


def _user(name, **fields):
    return User.objects.create_user(f"{name.lower().replace(' ', '-')}@example.com", PASSWORD, name=name, **fields)


def lab_admin():
    return _user("Lab Admin", is_lab_admin=True)


def engineer():
    return _user("Engineer", job_title="RF engineer", is_engineer=True)


def colleague():
    return _user("Colleague", is_engineer=True, is_reviewer=True)


def reviewer():
    return _user("Reviewer", job_title="Technical manager", is_reviewer=True)


def company():
    company = Client.objects.create(name="Example Devices", address="2 Sample Street\nSampleton")
    Contact.objects.create(client=company, name="Compliance desk", email="compliance@example.com")
    return company


def owner(company):
    return _user("Owner", client=company)


def outsider():
    return _user("Outsider", client=Client.objects.create(name="Other Company"))


def declaration(**mode_changes):
    changed = deepcopy(DECLARATION)
    changed["radios"][0]["modes"][0].update(mode_changes)
    return changed


def submit(engineer, eut, reason=""):
    eut.refresh_from_db()
    return workflow.submit(engineer, eut, eut.version, reason)


def hashes(revision):
    """What a reviewer who reads the revision now would quote."""
    answers_sha256 = approval_guards.answers_hash(approval_guards.warnings_of(revision))
    return {"content_sha256": revision.content_sha256, "answers_sha256": answers_sha256}


def approve(reviewer, revision):
    """Answer the warnings, confirm the tables, and approve."""
    for warning in approval_guards.warnings_of(revision):
        workflow.answer_warning(reviewer, revision, [warning.key], "Checked with the client.")
    for table in approval_guards.unconfirmed_tables(revision.snapshot.result):
        workflow.confirm_table(reviewer, table.id, table.sha256, "The lab's copy")
    return workflow.approve(reviewer, revision, password=PASSWORD, **hashes(revision))


def issue(engineer, reviewer, eut, reason=""):
    revision = approve(reviewer, submit(engineer, eut, reason))
    workflow.issue(revision.pk)
    return Revision.objects.get(pk=revision.pk)


def png(size=(60, 40)):
    content = BytesIO()
    Image.new("RGB", size, "teal").save(content, "PNG")
    return SimpleUploadedFile("front.png", content.getvalue())
