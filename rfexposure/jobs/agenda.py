"""What a home page lists: the answer to "what do I do next?". Each list of jobs is cut from one query."""

from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from accounts.models import User
from reports.models import Report
from rfexposure.jobs import board
from rfexposure.jobs.board import Job, Stage
from rfexposure.jobs.models import OPEN_QUESTION, UNDECIDED, Message, Request

SHOWN_JOBS = 8
SHOWN_REQUESTS = 8
MOST_JOBS = 200
DECLINED_SHOWN_FOR = timedelta(days=30)


@dataclass
class JobList:
    title: str
    query: str
    """Shows all such jobs on the Jobs page."""
    jobs: list[Job] = field(default_factory=list)

    @property
    def shown(self) -> list[Job]:
        return self.jobs[:SHOWN_JOBS]

    @property
    def has_more(self) -> bool:
        return len(self.jobs) > SHOWN_JOBS


def job_lists(user: User) -> list[JobList]:
    """One's own jobs, each in one list. Lab admins and reviewers also see the whole lab's that are late or waiting."""
    own = Q(assignee=user)
    # Without an owner, a job is for whoever last worked on it, and is listed only when there is something to say.
    noteworthy = board.WAITING_FOR_CLIENT | board.LAB_IS_ASKED | board.IN_REVIEW
    wanted = own | (Q(assignee=None, updated_by=user) & (noteworthy | Q(due_on__isnull=False)))
    is_manager = user.is_lab_admin or user.is_reviewer
    if is_manager:
        wanted |= board.overdue() | board.WAITING_FOR_CLIENT
    if user.is_lab_admin and not user.is_reviewer:
        wanted |= board.IN_REVIEW
    overdue = JobList("Overdue", "show=overdue")
    mine = JobList("Your jobs", f"assignee={user.pk}")
    with_client = JobList("Waiting for the client", "show=waiting-for-client")
    in_review = JobList("Waiting for review", "show=in-review")
    listable = Q(status=Report.Status.IN_REVIEW), Q(eut__assignee=user), Q(eut__due_on__isnull=False)
    for job in map(Job, board.open_jobs(user, *listable).filter(wanted).order_by(*board.BY_DATE)[:MOST_JOBS]):
        is_mine = user.pk == (job.eut.assignee_id or job.eut.updated_by_id)
        if job.is_overdue:
            overdue.jobs.append(job)
        elif job.eut.lab_asked_at and is_mine:
            mine.jobs.insert(0, job)
        elif job.stage == Stage.WAITING_FOR_CLIENT:
            with_client.jobs.append(job)
        elif job.stage != Stage.IN_REVIEW:
            mine.jobs.append(job)
        elif not user.is_reviewer:  # A reviewer has it in the review queue.
            in_review.jobs.append(job)
    return [each for each in (overdue, mine, with_client, in_review) if each.jobs]


def requests_with_questions(user: User) -> QuerySet[Any]:
    questions = Message.objects.filter(OPEN_QUESTION, request=OuterRef("pk"))
    rows = Request.objects.visible_to(user).select_related("client").defer("understood", "typed_rows")
    return rows.annotate(
        client_is_asked=Exists(questions.filter(is_from_client=False)),
        lab_is_asked=Exists(questions.filter(is_from_client=True)),
    )


def undecided_requests(user: User) -> list[Request]:
    """With the declined ones that a client has since asked about. Oldest first, and one more than is shown."""
    undecided = Request.objects.filter(UNDECIDED).order_by().values("pk")
    asked_about = Message.objects.filter(OPEN_QUESTION, eut=None, is_from_client=True).order_by().values("request_id")
    waiting = requests_with_questions(user).filter(pk__in=undecided.union(asked_about), eut=None)
    return list(waiting.order_by("sent_at")[: SHOWN_REQUESTS + 1])


def clients_requests(user: User) -> list[Request]:
    """Those that have not become jobs."""
    is_recent = Q(decline_reason="") | Q(decided_at__gt=timezone.now() - DECLINED_SHOWN_FOR)
    return list(requests_with_questions(user).filter(is_recent, eut=None)[:MOST_JOBS])


def clients_jobs(user: User) -> list[Job]:
    """Those that wait for the client come first."""
    jobs = map(Job, board.open_jobs(user).order_by(*board.BY_DATE)[:MOST_JOBS])
    return sorted(jobs, key=lambda job: job.stage != Stage.WAITING_FOR_CLIENT)
