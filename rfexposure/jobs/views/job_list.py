"""All open jobs, by owner and date."""

from typing import Any

from django.contrib import messages
from django.db.models import Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_GET, require_POST, require_safe

from accounts.models import User
from accounts.permissions import STAFF, SignedInRequest, for_roles
from rfexposure.equipment.models import Eut
from rfexposure.equipment.planning import plan_job, possible_owners
from rfexposure.equipment.sheets import MEDIA_TYPES
from rfexposure.jobs import board, exporting
from rfexposure.web.downloads import file_response
from rfexposure.web.paging import page_of
from rfexposure.web.posting import number_in, refusal_as_message

NOBODY = "nobody"


@require_safe
@for_roles(*STAFF)
def job_list(request: SignedInRequest) -> HttpResponse:
    page = page_of(request, _chosen_jobs(request), 50)
    context = {"page": page, "jobs": list(map(board.Job, page.rows)), "owners": list(possible_owners())}
    return render(request, "jobs/job_list.html", context | {"selections": board.Selection.choices})


@require_GET
@for_roles(*STAFF)
def export(request: SignedInRequest) -> HttpResponse:
    content = exporting.export_jobs(request.user, map(board.Job, _chosen_jobs(request)))
    return file_response(content, MEDIA_TYPES["xlsx"], exporting.FILE_NAME)


@require_POST
@for_roles(*STAFF)
def reassign(request: SignedInRequest, pk: int) -> HttpResponse:
    eut, chosen = get_object_or_404(Eut.objects.only("name"), pk=pk), request.POST.get("assignee", "")
    owner = User.objects.filter(pk=number_in(chosen)).first()
    if owner or chosen == NOBODY:
        with refusal_as_message(request):
            plan_job(request.user, eut, assignee=owner)
            messages.success(request, f"{eut} now belongs to {owner}." if owner else f"{eut} now has no owner.")
    else:
        messages.error(request, "Choose an owner from the list.")
    return redirect(f"{reverse('job-list')}?{request.GET.urlencode()}")


def _chosen_jobs(request: SignedInRequest) -> QuerySet[Any]:
    owner = request.GET.get("assignee", "")
    of_owner = Q(assignee=None) if owner == NOBODY else Q(assignee=number_in(owner)) if owner else Q()
    jobs = board.open_jobs(request.user).filter(of_owner, board.selected(request.GET.get("show", "")))
    return jobs.order_by(*board.BY_OWNER_AND_DATE)
