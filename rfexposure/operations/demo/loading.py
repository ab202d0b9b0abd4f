"""Takes each demo device as far as its file says. Every step starts from what the database holds, so it can resume."""

from collections.abc import Callable
from copy import deepcopy
from importlib.resources import files
from typing import Any, Literal

import msgspec
from django.db import transaction

from accounts import audit
from accounts.models import AuditEntry, Client, Lab, User
from reports import approval_guards, workflow
from reports.models import Revision
from reports.workflow import issuing
from reports.workflow.steps import open_revision
from rfexposure.celery import nothing_queued
from rfexposure.equipment.models import Eut
from rfexposure.equipment.services import create_eut, update_eut
from rfexposure.errors import Refused
from rfexposure.operations.demo import jobs, people

_BEGUN, _LOADED = "demo.begin", "demo.load"


class Amendment(msgspec.Struct, forbid_unknown_fields=True):
    """A second revision, in which every mode has another antenna gain."""

    reason: str
    gain_dbi: float


class Device(msgspec.Struct, forbid_unknown_fields=True):
    client: str
    goal: Literal["draft", "in-review", "issued"]
    declaration: dict[str, Any]
    answers: dict[str, str] = {}
    """By the warning's code."""
    amendment: Amendment | None = None
    files: dict[str, str] = {}
    """The text of reference documents to attach, by their numbers."""
    due_in_days: int | None = None
    question: str = ""
    """To the client, and left unanswered."""
    is_confirmed: bool = False

    @property
    def name(self) -> str:
        return str(self.declaration["eut"]["name"])


def devices() -> list[Device]:
    paths = sorted((files(__package__) / "devices").iterdir(), key=lambda path: path.name)
    return [msgspec.json.decode(path.read_bytes(), type=Device) for path in paths]


def load(progress: Callable[[str], object]) -> None:
    """Once the demo is complete this does nothing, so what people have done with it stays."""
    if AuditEntry.objects.filter(action=_LOADED).exists():
        return
    _begin()
    progress("Loading the demo")
    with nothing_queued():
        for device in devices():
            _advance(device)
            progress(f"  {device.name}: {device.goal.replace('-', ' ')}{' twice' if device.amendment else ''}")
        jobs.request_an_assessment()
        progress(f"  {jobs.REQUESTED_PRODUCT}: requested")
    audit.record(None, _LOADED, Lab.current(), "Loaded the demo")


@transaction.atomic
def _begin() -> None:
    if AuditEntry.objects.filter(action=_BEGUN).exists():
        return
    if any(model.objects.exists() for model in (User, Client, Lab)):
        raise Refused(
            "The demo was not loaded: this installation holds a lab's own data. "
            "To try the demo, give it an empty RFEXPOSURE_DATA_DIR and database."
        )
    audit.record(None, _BEGUN, people.create(), "Created the demo's lab, clients and accounts")


def _advance(device: Device) -> None:
    engineer, client = people.ENGINEER.user(), Client.objects.get(name=device.client)
    declaration = jobs.pointing_to_files(device.declaration, device.files)
    eut = client.euts.filter(name=device.name).first() or create_eut(engineer, client, declaration)
    jobs.attach(eut, device.files)
    if device.due_in_days is not None:
        jobs.plan(eut, device.due_in_days)
    if device.question:
        jobs.ask(eut, device.question)
    if device.is_confirmed:
        jobs.have_confirmed(eut)
    issued = Revision.objects.filter(report__eut=eut, state=Revision.State.ISSUED)
    if not issued.exists():
        _take_to_goal(device, eut)
    if device.amendment and issued.count() == 1:
        if open_revision(eut) is None:
            eut.refresh_from_db()
            eut = update_eut(engineer, eut, eut.version, _amended(declaration, device.amendment))
        _take_to_goal(device, eut, device.amendment.reason)


def _amended(declaration: dict[str, Any], amendment: Amendment) -> dict[str, Any]:
    amended = deepcopy(declaration)
    for radio in amended["radios"]:
        for mode in radio["modes"]:
            mode["gain_dbi"] = amendment.gain_dbi
    return amended


def _take_to_goal(device: Device, eut: Eut, reason: str = "") -> None:
    engineer = people.ENGINEER.user()
    revision = open_revision(eut) or workflow.start_revision(engineer, eut, reason)
    if device.goal == "draft":
        return
    if revision.state == Revision.State.DRAFT:
        revision = workflow.submit(engineer, eut, eut.version)
    for warning in approval_guards.warnings_of(revision):
        if warning.answer is None and warning.finding.code in device.answers:
            workflow.answer_warning(engineer, revision, [warning.key], device.answers[warning.finding.code])
    if device.goal == "issued":
        _approve_and_issue(revision)


def _approve_and_issue(revision: Revision) -> None:
    if revision.state == Revision.State.IN_REVIEW:
        reviewer = people.REVIEWER
        workflow.approve(
            reviewer.user(),
            revision,
            password=reviewer.password(),
            content_sha256=revision.content_sha256,
            answers_sha256=approval_guards.answers_hash(approval_guards.warnings_of(revision)),
        )
    issuing.end_waiting()
    workflow.issue(revision.pk)
    revision.refresh_from_db()
    if revision.state != Revision.State.ISSUED:
        cause = revision.issue_error or "A worker has taken it up. Load the demo again to finish."
        raise Refused(f"The demo stopped at {revision}. {cause}")
