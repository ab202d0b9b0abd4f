"""The issued reports that today's engine and tables would judge differently."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from accounts.models import Role
from accounts.permissions import STAFF, SignedInRequest, for_roles, holds
from reports import workflow
from reports.models import ImpactRun
from reports.views.listing import revision_rows
from reports.workflow import impact_runs
from rfexposure import __version__
from rfexposure.lab_tables.in_force import tables_in_force
from rfexposure.web.paging import page_of
from rfexposure.web.posting import number_in, refusal_as_message

EARLIER_RUNS_LISTED = 10


@require_http_methods(["GET", "HEAD", "POST"])
@for_roles(*STAFF)
def page(request: SignedInRequest) -> HttpResponse:
    if request.method == "POST":
        impact_runs.start(request.user)
        return redirect("impact")
    runs = ImpactRun.objects.select_related("started_by")
    recent = list(runs[:EARLIER_RUNS_LISTED])
    asked_for = request.GET.get("run")
    run = get_object_or_404(runs, pk=number_in(asked_for)) if asked_for else next(iter(recent), None)
    context: dict[str, Any] = {
        "run": run,
        "other_runs": [other for other in recent if other != run],
        "engine_version": __version__,
        "may_start": holds(request.user, *impact_runs.ASSESSORS),
    }
    if run:
        context["page"] = page_of(request, impact_runs.impacts_of(run))
        context["is_up_to_date"] = impact_runs.is_up_to_date(run, tables_in_force())
    return render(request, "reports/impact.html", context)


@require_safe
@for_roles(*STAFF)
def progress(request: SignedInRequest, pk: int) -> HttpResponse:
    run = get_object_or_404(ImpactRun, pk=pk)
    return JsonResponse({"is_running": run.is_running, "assessed": run.assessed, "total": run.total})


@require_POST
@for_roles(Role.ENGINEER, Role.REVIEWER)
def revise(request: SignedInRequest, pk: int) -> HttpResponse:
    """An engineer starts the next revision and goes to work on it. A reviewer starts it for the report's engineer."""
    revision = get_object_or_404(revision_rows().select_related("report"), pk=pk)
    reason = request.POST.get("reason", "")
    with refusal_as_message(request):
        if not request.user.is_reviewer:
            workflow.start_revision(request.user, revision.report.eut, reason)
            return redirect(revision.report.eut)
        draft = workflow.request_revision(request.user, revision, reason)
        messages.success(request, f"Started {draft}, and asked {draft.prepared_by} to prepare it.")
    return redirect("impact")
