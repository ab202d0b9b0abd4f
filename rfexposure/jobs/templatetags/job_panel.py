"""The jobs' parts of other apps' pages. They are tags because those apps do not import this one."""

from datetime import datetime
from typing import Any

from django import template
from django.utils import timezone

from accounts.models import User
from reports.models import Revision
from reports.releases import release_of
from rfexposure.equipment.confirmations import standing
from rfexposure.equipment.models import Eut
from rfexposure.jobs import agenda, board, sources
from rfexposure.jobs.services import confirming

register = template.Library()


@register.inclusion_tag("jobs/parts/workbench_panel.html", takes_context=True)
def job_panel(context: template.Context, eut: Eut) -> dict[str, Any]:
    job = board.Job(board.jobs(context["user"]).get(pk=eut.pk))
    return {"job": job, "confirmation": confirming.present(eut)}


@register.inclusion_tag("jobs/parts/revision_sources.html")
def revision_sources(revision: Revision) -> dict[str, Any]:
    if not revision.is_frozen:
        return {}
    eut_id = revision.report.eut_id
    is_in_review = revision.state == Revision.State.IN_REVIEW
    return {
        "sources": sources.sources_of(revision),
        "without_file": sources.references_without_file(revision),
        "confirmation": standing.latest_for(eut_id, revision.outline.declaration) if is_in_review else None,
        "released": None if is_in_review else release_of(revision).client_confirmation,
    }


@register.simple_tag
def staff_agenda(user: User) -> dict[str, Any]:
    requests = agenda.undecided_requests(user) if user.is_engineer or user.is_lab_admin else []
    return {
        "requests": requests[: agenda.SHOWN_REQUESTS],
        "has_more_requests": len(requests) > agenda.SHOWN_REQUESTS,
        "job_lists": agenda.job_lists(user),
    }


@register.inclusion_tag("jobs/parts/portal_jobs.html")
def clients_jobs(user: User) -> dict[str, Any]:
    return {"requests": agenda.clients_requests(user), "jobs": agenda.clients_jobs(user), "user": user}


@register.filter
def days_since(moment: datetime) -> str:
    days = (timezone.localdate() - timezone.localdate(moment)).days
    return {0: "since today", 1: "1 day"}.get(days, f"{days} days")
