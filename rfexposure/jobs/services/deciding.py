"""The lab's answer to a request: it becomes a job, or it is declined."""

from copy import deepcopy
from typing import Any, Unpack

from django.db import transaction
from django.utils import timezone

from accounts import audit
from accounts.models import Role, User
from accounts.permissions import require
from reports import workflow
from reports.workflow.steps import open_revision
from rfexposure.calculation import DeclarationError, Problem
from rfexposure.equipment.attachments.keeping import keep_clients_file
from rfexposure.equipment.attachments.models import Attachment
from rfexposure.equipment.models import Eut
from rfexposure.equipment.planning import Plan, plan_job
from rfexposure.equipment.services import create_eut, lock_eut, update_eut
from rfexposure.equipment.sheet_imports import import_reading
from rfexposure.equipment.sheets import Choices, read_sheet
from rfexposure.errors import Conflict, Refused
from rfexposure.jobs import notices
from rfexposure.jobs.models import Request, SharedFile
from rfexposure.jobs.services.wording import checked_text

DECLINERS = (Role.ENGINEER, Role.LAB_ADMIN)
MAX_REASON = 1000
# A thing that is held may come near the head or the trunk, so only "wrist or ankle" takes the limbs' limits.
_CONDITION_OF: dict[str, dict[str, str]] = {
    Request.Use.HEAD_OR_BODY: {"name": "Worn or carried"},
    Request.Use.WRIST_OR_ANKLE: {"name": "On a wrist or an ankle", "body_region": "limb"},
    Request.Use.INSTALLED: {"name": "Installed", "category": "fixed"},
    Request.Use.IMPLANTED: {"name": "Implanted", "body_region": "implant"},
}


@transaction.atomic
def accept(actor: User, request: Request, *, reason: str = "", **plan: Unpack[Plan]) -> Request:
    """Make the EUT, or for a change open the next revision of it. The radio table is then ready to import.

    Unless `plan` says otherwise, the job is the actor's, under the client's order number. `reason` is a revision's.
    """
    require(actor, Role.ENGINEER)
    request = _undecided(request)
    if request.changed_eut_id:
        eut = _reopened(actor, request, lock_eut(request.changed_eut_id), reason)
    else:
        eut = create_eut(actor, request.client, _declaration_of(request))
    usual = Plan(assignee=actor, order_number=request.order_number or eut.order_number)
    eut = plan_job(actor, eut, **(usual | plan))
    for file in (*request.files.all(), *SharedFile.objects.filter(message__request=request, is_from_client=True)):
        keep_clients_file(actor, eut, file)
    request.messages.update(eut=eut)
    request.eut, request.decided_by, request.decided_at = eut, actor, timezone.now()
    request.save()
    audit.record(actor, "request.accept", request, f"Accepted the request for {request}", eut_id=eut.pk)
    notices.accepted(request, eut)
    return request


def accept_and_import(actor: User, request: Request, choices: Choices | None = None, **options: Any) -> Request:
    """As `accept`, with the table's radios: all or nothing. Raises `DeclarationError` with the reader's questions.

    Nobody sees a preview here, so where the table and the request differ, the EUT is assessed for both.
    """
    require(actor, Role.ENGINEER)
    if request.table is None or request.changed_eut_id:
        raise Refused("Only the table of a request for a new assessment is imported with it.")
    data = request.table.read()
    reading = read_sheet(data, choices)
    if reading.declaration is None:
        raise DeclarationError(Problem("corrections", str(problem)) for problem in reading.problems)
    with transaction.atomic():
        request = accept(actor, request, **options)
        eut, table = request.eut, request.table
        assert eut is not None
        assert table is not None
        eut = import_reading(
            actor, eut, eut.version, reading, name=table.name, data=data, add=False, at_own_distance=True
        )
        request.eut = _cover(actor, request, eut)
    return request


@transaction.atomic
def decline(actor: User, request: Request, reason: str) -> Request:
    require(actor, *DECLINERS)
    if not (reason := checked_text(reason, "reason")):
        raise Refused("Say why. The client reads the reason.", "reason")
    request = _undecided(request)
    request.decline_reason, request.decided_by, request.decided_at = reason, actor, timezone.now()
    request.save()
    request.messages.filter(is_question=True, settled_at=None).update(settled_at=request.decided_at)
    summary = f"Declined the request for {request}"
    audit.record(actor, "request.decline", request, summary, eut_id=request.changed_eut_id, after={"Reason": reason})
    notices.declined(request)
    return request


def table_attachment(request: Request) -> Attachment | None:
    """An accepted request's radio table, among its EUT's files."""
    if request.eut is None or request.table is None:
        return None
    return request.eut.attachments.filter(sha256=request.table.sha256).first()


def _undecided(request: Request) -> Request:
    current = Request.objects.select_for_update(no_key=True).get(pk=request.pk)
    if current.state != Request.State.RECEIVED:
        raise Conflict(f"This request is {current.state.label.lower()}, so it does not wait for a decision.")
    return current


def _declaration_of(request: Request) -> dict[str, Any]:
    return {
        "format": 1,
        "eut": {"name": request.name, "model": request.model},
        "standards": request.markets,
        "conditions": [_condition_of(request)],
        "radios": [],
    }


def _condition_of(request: Request) -> dict[str, Any]:
    """What the client left open stays open, so the EUT cannot be evaluated on a guess."""
    condition: dict[str, Any] = {"name": "Normal use", **_CONDITION_OF.get(request.use, {})}
    if request.use:
        condition["usage"] = request.get_use_display()
    if request.distance_mm is not None:
        condition["distance_mm"] = request.distance_mm
    return condition


def _reopened(actor: User, request: Request, eut: Eut, reason: str) -> Eut:
    revision = open_revision(eut)
    if revision is None:
        workflow.start_revision(actor, eut, reason or request.notes[:MAX_REASON])
    elif revision.is_frozen:
        raise Conflict(f"{revision} is {revision.get_state_display().lower()}. Take it back or let it be issued first.")
    return _cover(actor, request, eut)


def _cover(actor: User, request: Request, eut: Eut) -> Eut:
    """Add the request's markets, and its use if an imported declaration has brought conditions that lack it."""
    declaration = deepcopy(eut.declaration)
    standards = declaration.setdefault("standards", [])
    standards += [market for market in request.markets if market not in standards]
    if request.distance_mm is not None:
        conditions, asked = declaration.setdefault("conditions", []), _condition_of(request)
        if _place(asked) not in map(_place, conditions):
            conditions.append(asked | {"name": f"{asked['name']}, as in the client's request"})
    return update_eut(actor, eut, eut.version, declaration, summary="Added what the client's request asks for")


def _place(condition: dict[str, Any]) -> tuple[object, ...]:
    return (
        condition.get("distance_mm"),
        condition.get("body_region", "head-body"),
        condition.get("population", "general"),
    )
