"""What waits for the person who signs in, for each role that they hold."""

from datetime import timedelta
from typing import Any, NamedTuple

from django.db.models import Case, OuterRef, Q, QuerySet, Subquery, When
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from accounts.models import Lab, Site, User
from accounts.permissions import SignedInRequest
from accounts.services.outbox import mail_warning
from reports import keys
from reports.models import Comment, Report, Revision
from reports.views.addresses import local_address
from reports.views.listing import revision_rows
from reports.views.portal import portal
from rfexposure.equipment.models import Eut
from rfexposure.web.paging import Page, page_of

SHORT_LIST = 8
# A running worker takes what is due within one sweep, unless it has a long queue.
UNUSUAL_WAIT = timedelta(minutes=2)


class FirstStep(NamedTuple):
    title: str
    purpose: str
    route: str
    done: bool


@require_safe
def home(request: SignedInRequest) -> HttpResponse:
    user = request.user
    if user.client_id:
        return portal(request, user.client_id)
    context: dict[str, Any] = {}
    if user.is_lab_staff:
        context |= _issuing_trouble()
    if user.is_lab_admin:
        steps = _first_steps()
        context["first_steps"] = [] if all(step.done for step in steps) else steps
        context["local_address"] = local_address()
        context["mail_warning"] = mail_warning(user)
    if user.is_reviewer:
        context["queue"] = page_of(request, _review_queue(user))
    if user.is_engineer:
        context |= _engineers_work(user)
    return render(request, "reports/home.html", context)


def _open(state: Revision.State) -> QuerySet[Revision]:
    rows = revision_rows().filter(state=state)
    return rows.select_related("prepared_by", "report__client", "report__eut").defer("report__eut__declaration")


def _review_queue(reviewer: User) -> QuerySet[Revision]:
    """Those sent to this reviewer, then those for anyone, then those sent to others; each oldest first."""
    turn = Case(When(reviewer=reviewer, then=0), When(reviewer=None, then=1), default=2)
    return _open(Revision.State.IN_REVIEW).select_related("reviewer").order_by(turn, "submitted_at", "pk")


def _first_few(rows: QuerySet[Revision]) -> Page[Revision]:
    found = list(rows[: SHORT_LIST + 1])
    return Page(found[:SHORT_LIST], 1, has_next=len(found) > SHORT_LIST)


def _issuing_trouble() -> dict[str, Any]:
    long_ago = timezone.now() - UNUSUAL_WAIT
    troubled = _open(Revision.State.APPROVED).filter(~Q(issue_error="") | Q(next_attempt_at__lt=long_ago))
    # One query for both: the longest overdue comes first, and failed ones come before the other overdue ones.
    longest_wait = Subquery(troubled.filter(next_attempt_at__lt=long_ago).order_by("next_attempt_at").values("pk")[:1])
    place = Case(When(pk=longest_wait, then=0), When(issue_error="", then=2), default=1)
    found = list(troubled.order_by(place, "approved_at")[: SHORT_LIST + 2])
    failed = [revision for revision in found if revision.issue_error]
    is_overdue = found and found[0].next_attempt_at and found[0].next_attempt_at < long_ago
    return {
        "key_warning": keys.key_warning(),
        "failed": Page(failed[:SHORT_LIST], 1, has_next=len(failed) > SHORT_LIST),
        "overdue": found[0] if is_overdue else None,
    }


def _first_steps() -> list[FirstStep]:
    staff = list(User.objects.filter(Q(is_engineer=True) | Q(is_reviewer=True), is_active=True))
    return [
        FirstStep("Fill in the lab's profile", "Every report carries its name.", "lab", bool(Lab.current().name)),
        FirstStep("Add a site", "Reports give the address where the work was done.", "lab", Site.objects.exists()),
        FirstStep(
            "Add an engineer",
            "Engineers enter equipment and submit reports.",
            "user-list",
            any(person.is_engineer for person in staff),
        ),
        FirstStep(
            "Add a reviewer",
            "Nobody approves their own work, so this takes a second person.",
            "user-list",
            len(staff) > 1 and any(person.is_reviewer for person in staff),
        ),
    ]


def _engineers_work(engineer: User) -> dict[str, Any]:
    drafts = _open(Revision.State.DRAFT).filter(prepared_by=engineer).order_by("-report__updated_at")
    requests = Comment.objects.filter(revision=OuterRef("pk"), kind=Comment.Kind.CHANGES_REQUESTED).order_by("-pk")
    sent_back = drafts.filter(report__status=Report.Status.CHANGES_REQUESTED)
    recent = Eut.objects.filter(updated_by=engineer).select_related("client", "report").defer("declaration")
    return {
        "sent_back": _first_few(sent_back.annotate(request=Subquery(requests.values("text")[:1]))),
        # One with an owner or a date is among the jobs.
        "drafts": _first_few(
            drafts.filter(report__status=Report.Status.DRAFT, report__eut__assignee=None, report__eut__due_on=None)
        ),
        "recent_euts": list(recent[:SHORT_LIST]),
    }
