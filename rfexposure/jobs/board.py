"""Where each job stands. A job is an EUT; its stage follows from its report, its questions and its confirmation."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any

from django.db.models import Exists, F, OuterRef, Q, QuerySet, Subquery, TextChoices
from django.urls import reverse
from django.utils import timezone

from accounts.models import User
from reports.models import Report
from rfexposure.equipment.confirmations.models import UNANSWERED, Confirmation
from rfexposure.equipment.models import Eut
from rfexposure.jobs.models import OPEN_QUESTION, Message, Request


class Stage(TextChoices):
    """A client sees these too, so none tells how a review went."""

    IN_PROGRESS = "in-progress", "In progress"
    WAITING_FOR_CLIENT = "waiting-for-client", "Waiting for the client"
    IN_REVIEW = "in-review", "In review"
    ISSUING = "issuing", "Being issued"
    ISSUED = "issued", "Issued"
    WITHDRAWN = "withdrawn", "Withdrawn"


class Selection(TextChoices):
    OVERDUE = "overdue", "Overdue"
    WAITING_FOR_CLIENT = "waiting-for-client", "Waiting for the client"
    ASKED = "asked", "With a question from the client"
    IN_REVIEW = "in-review", "Waiting for review"


_STAGE_OF: dict[str, Stage] = {
    Report.Status.DRAFT: Stage.IN_PROGRESS,
    Report.Status.CHANGES_REQUESTED: Stage.IN_PROGRESS,
    Report.Status.IN_REVIEW: Stage.IN_REVIEW,
    Report.Status.ISSUING: Stage.ISSUING,
    Report.Status.ISSUE_FAILED: Stage.ISSUING,
    Report.Status.ISSUED: Stage.ISSUED,
    Report.Status.WITHDRAWN: Stage.WITHDRAWN,
}
_FINISHED = (Stage.ISSUED, Stage.WITHDRAWN)
_OPEN_STATUSES = [status for status, stage in _STAGE_OF.items() if stage not in _FINISHED]
# Once a report has been issued without the client's answer, the job no longer waits for it.
_AWAITED = UNANSWERED & (Q(eut__report__last_issued_at=None) | Q(sent_at__gt=F("eut__report__last_issued_at")))

WAITING_FOR_CLIENT = Q(client_asked_at__isnull=False) | Q(data_sent_at__isnull=False)
LAB_IS_ASKED = Q(lab_asked_at__isnull=False)
IN_REVIEW = Q(in_review=True)
BY_DATE = (F("due_on").asc(nulls_last=True), "pk")
BY_OWNER_AND_DATE = (F("assignee__name").asc(nulls_last=True), "assignee_id", *BY_DATE)


@dataclass(frozen=True)
class Job:
    eut: Any
    """An EUT from `jobs`, with what that query adds."""

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.eut.pk])

    @cached_property
    def report(self) -> Report | None:
        return getattr(self.eut, "report", None)

    @property
    def stage(self) -> Stage:
        return Stage.WAITING_FOR_CLIENT if self._waiting_since else self._report_stage

    @property
    def since(self) -> datetime:
        """When it came to its stage."""
        begun: datetime = self.report.status_since if self.report else self.eut.created_at
        answered = [self.eut.client_answered_at, self.eut.data_answered_at] if self.is_unfinished else []
        return self._waiting_since or max([begun, *filter(None, answered)])

    @property
    def is_unfinished(self) -> bool:
        return self._report_stage not in _FINISHED

    @property
    def is_overdue(self) -> bool:
        return bool(self.is_unfinished and self.eut.due_on and self.eut.due_on < timezone.localdate())

    @property
    def _report_stage(self) -> Stage:
        return _STAGE_OF[self.report.status] if self.report else Stage.IN_PROGRESS

    @property
    def _waiting_since(self) -> datetime | None:
        return min(filter(None, [self.eut.client_asked_at, self.eut.data_sent_at]), default=None)


def jobs(user: User) -> QuerySet[Any]:
    """The EUTs whose job this user may see, each ready to become a `Job` without another query."""
    questions = Message.objects.filter(eut=OuterRef("pk"), is_question=True)
    to_client, to_lab = questions.filter(is_from_client=False), questions.filter(is_from_client=True)
    sent = Confirmation.objects.filter(eut=OuterRef("pk"))
    rows = _visible_to(user).select_related("client", "assignee", "report").defer("declaration", "search_text")
    return rows.annotate(
        client_asked_at=_first(to_client.filter(settled_at=None), "at"),
        client_answered_at=_first(to_client.exclude(settled_at=None), "-settled_at"),
        lab_asked_at=_first(to_lab.filter(settled_at=None), "at"),
        data_sent_at=_first(sent.filter(_AWAITED), "sent_at"),
        data_answered_at=_first(sent.exclude(answered_at=None), "-answered_at"),
    )


def open_jobs(user: User, *of_reports: Q) -> QuerySet[Any]:
    """Unfinished, or with an answer outstanding. Each part has an index, so no finished job is read.

    A caller who wants only some of the unfinished reports gives a condition for each kind. Joined by OR, or applied
    afterwards, they would make PostgreSQL read every report.
    """
    unfinished = Report.objects.filter(status__in=_OPEN_STATUSES)
    if user.client_id:
        unfinished = unfinished.filter(client_id=user.client_id)
    parts: list[QuerySet[Any, Any]] = [
        Eut.objects.filter(report_number="").values("pk"),
        *(unfinished.filter(kind).values("eut_id") for kind in of_reports or [Q()]),
        Message.objects.filter(OPEN_QUESTION, eut__isnull=False).values("eut_id"),
        Confirmation.objects.filter(_AWAITED).values("eut_id"),
    ]
    first, *others = (part.order_by() for part in parts)
    return jobs(user).filter(pk__in=first.union(*others))


def overdue() -> Q:
    return Q(due_on__lt=timezone.localdate()) & (Q(report=None) | Q(report__status__in=_OPEN_STATUSES))


def selected(selection: str) -> Q:
    """Anything but a `Selection` selects all."""
    conditions: dict[str, Q] = {
        Selection.OVERDUE: overdue(),
        Selection.WAITING_FOR_CLIENT: WAITING_FOR_CLIENT,
        Selection.ASKED: LAB_IS_ASKED,
        Selection.IN_REVIEW: IN_REVIEW,
    }
    return conditions.get(selection, Q())


def _visible_to(user: User) -> QuerySet[Eut]:
    """A client sees a job that they asked for, were promised a date for, or were written to about.

    Any other EUT may be a trial of the lab's, or have a name that was never meant for them.
    """
    if user.is_lab_staff:
        return Eut.objects.all()
    if user.client_id is None:
        return Eut.objects.none()
    shared = Q(due_on__isnull=False)
    for model in (Request, Message, Confirmation):
        shared |= Q(Exists(model._default_manager.filter(eut=OuterRef("pk"))))
    return Eut.objects.filter(shared, client_id=user.client_id)


def _first(rows: QuerySet[Any], order: str) -> Subquery:
    return Subquery(rows.order_by(order).values(order.removeprefix("-"))[:1])
