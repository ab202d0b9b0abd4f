import json

import pytest
from django.contrib.auth.hashers import check_password
from django.core.management import CommandError

from accounts.models import AuditEntry, Mail, User
from reports import workflow
from reports.models import Report, Revision, TableConfirmation
from rfexposure.equipment.models import Eut
from rfexposure.jobs import agenda
from rfexposure.operations.demo import loading

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture(autouse=True)
def data_dir(settings, tmp_path):
    settings.DATA_DIR = tmp_path
    return tmp_path


def standing():
    return {report.eut.name: (report.status, report.revisions.count()) for report in Report.objects.all()}


def test_the_demo_loads_once_and_sends_no_mail(manage, data_dir, mailoutbox):
    first = manage("demo")

    assert standing() == {
        "Aviation headset": ("issued", 1),
        "Sports earbuds": ("issued", 1),
        "Flight instrument": ("issued", 1),
        "Helmet intercom": ("issued", 1),
        "Wireless speaker": ("issued", 1),
        "Streaming amplifier": ("issued", 2),
        "Hangar gateway": ("in-review", 1),
        "Voice remote": ("draft", 1),
        "Smart soundbar": ("in-review", 1),
    }
    assert set(Revision.objects.frozen().values_list("verdict", flat=True)) == {"pass"}
    assert mailoutbox == []
    assert not Mail.objects.unsent().exists()
    engineer = User.objects.get(is_engineer=True)
    assert [(request.name, request.understood["mode_count"]) for request in agenda.undecided_requests(engineer)] == [
        ("Portable speaker", 2)
    ]
    assert {each.title: [job.eut.name for job in each.jobs] for each in agenda.job_lists(engineer)} == {
        "Overdue": ["Voice remote"],
        "Waiting for review": ["Hangar gateway", "Smart soundbar"],
    }
    assert not TableConfirmation.objects.exists()
    passwords = json.loads((data_dir / "demo-passwords.json").read_text())
    assert len(set(passwords.values())) == User.objects.count() == 5
    for user in User.objects.all():
        assert check_password(passwords[user.email], user.password)
        assert passwords[user.email] in first

    workflow.recall(engineer, Report.objects.get(eut__name="Hangar gateway").latest_revision)
    entries = AuditEntry.objects.count()
    assert first.endswith(manage("demo"))
    assert AuditEntry.objects.count() == entries

    engineer.set_password("chosen by its user")
    engineer.save()
    assert "(changed since)" in manage("demo")


def test_the_demo_resumes_after_every_step(manage, monkeypatch):
    amended = [device for device in loading.devices() if device.amendment]
    monkeypatch.setattr(loading, "devices", lambda: amended)

    def interrupted_after(step):
        def run(*args, **kwargs):
            step(*args, **kwargs)
            raise KeyboardInterrupt

        return run

    for name in ("start_revision", "submit", "approve", "issue"):
        monkeypatch.setattr(workflow, name, interrupted_after(getattr(workflow, name)))
    monkeypatch.setattr(loading, "create_eut", interrupted_after(loading.create_eut))

    for _ in range(9):
        with pytest.raises(KeyboardInterrupt):
            manage("demo")
    manage("demo")

    assert standing() == {"Streaming amplifier": ("issued", 2)}
    assert Eut.objects.get().version == 2


def test_a_real_lab_gets_no_demo(lab_admin, manage, data_dir):
    with pytest.raises(CommandError, match="holds a lab's own data"):
        manage("demo")

    assert list(User.objects.all()) == [lab_admin]
    assert not (data_dir / "demo-passwords.json").exists()
