"""Who has a job, when it is due, and the client's order for it. None of this is part of the declaration."""

from datetime import date
from typing import TypedDict, Unpack

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from accounts import audit
from accounts.mail import notify
from accounts.models import User
from accounts.permissions import STAFF, require
from rfexposure.equipment.models import Eut
from rfexposure.equipment.services import lock_eut
from rfexposure.errors import Refused

MAX_ORDER_NUMBER = 100
_LABELS = {"assignee": "Owner", "due_on": "Due date", "order_number": "Order number"}


class Plan(TypedDict, total=False):
    assignee: User | None
    due_on: date | None
    order_number: str


def possible_owners() -> QuerySet[User]:
    return User.objects.filter(Q(is_engineer=True) | Q(is_reviewer=True) | Q(is_lab_admin=True), is_active=True)


@transaction.atomic
def plan_job(actor: User, eut: Eut, **plan: Unpack[Plan]) -> Eut:
    """What is left out stays. The version stays too, so this undoes no review and makes nobody an author."""
    require(actor, *STAFF)
    eut = lock_eut(eut.pk)
    changed = {key: value for key, value in plan.items() if getattr(eut, key) != value}
    if not changed:
        return eut
    new_owner = plan.get("assignee") if "assignee" in changed else None
    if new_owner and not (new_owner.is_active and new_owner.is_lab_staff):
        raise Refused("A job's owner must be an active member of the lab's staff.", "assignee")
    order_number = plan.get("order_number", "")
    if len(order_number) > MAX_ORDER_NUMBER or not order_number.isprintable():
        raise Refused(f"An order number is one line of at most {MAX_ORDER_NUMBER} characters.", "order_number")
    before = {_LABELS[key]: str(getattr(eut, key) or "") for key in changed}
    after = {_LABELS[key]: str(value or "") for key, value in changed.items()}
    Eut.objects.filter(pk=eut.pk).update(**changed)
    eut.refresh_from_db(fields=list(changed))
    summary = f"Changed the job's {', '.join(label.lower() for label in after)}"
    audit.record(actor, "eut.plan", eut, summary, eut_id=eut.pk, before=before, after=after)
    if new_owner and new_owner != actor:
        due = f" It is due on {eut.due_on}." if eut.due_on else ""
        text = f"{actor} made you the owner of the job on {eut} for {eut.client}.{due}"
        notify([new_owner], f"Your job: {eut}", text, eut.get_absolute_url())
    return eut


def reopen(actor: User, eut: Eut) -> None:
    """A date that has passed belonged to the issued revision, and must not make the next one overdue at its start."""
    if eut.due_on and eut.due_on < timezone.localdate():
        plan_job(actor, eut, due_on=None)
        eut.due_on = None
