"""The engineer's buttons on the workbench."""

from typing import cast

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from accounts.models import Role, User
from accounts.permissions import STAFF, SignedInRequest, for_roles
from reports import workflow
from reports.forms import ReviewerForm, cleaned_or_refused
from reports.models import Revision
from rfexposure.equipment.models import Eut
from rfexposure.errors import Refused
from rfexposure.storage.file_store import DamagedFile
from rfexposure.web.downloads import PDF, file_response
from rfexposure.web.posting import number_in, refusal_as_message


@require_safe
@for_roles(*STAFF)
def preview(request: SignedInRequest, pk: int) -> HttpResponse:
    eut = get_object_or_404(Eut, pk=pk)
    try:
        return file_response(
            workflow.preview(request.user, eut, request.GET.get("authority", "")), PDF, "draft.pdf", inline=True
        )
    except Refused as refusal:
        messages.error(request, refusal.message)
    except DamagedFile as damage:
        messages.error(request, f"A photo or the lab's logo is missing or damaged. {damage} Upload it again.")
    return redirect(eut)


@require_POST
@for_roles(Role.ENGINEER)
def submit(request: SignedInRequest, pk: int) -> HttpResponse:
    eut = get_object_or_404(Eut, pk=pk)
    with refusal_as_message(request):
        version = number_in(request.POST.get("version"))
        revision = workflow.submit(
            request.user, eut, version, request.POST.get("reason", ""), _chosen_reviewer(request)
        )
        messages.success(request, f"Submitted {revision} for review.")
        return redirect(revision)
    return redirect(eut)


def _chosen_reviewer(request: SignedInRequest) -> User | None:
    return cast(User | None, cleaned_or_refused(ReviewerForm(request.POST))["reviewer"])


@require_POST
@for_roles(Role.ENGINEER)
def start_revision(request: SignedInRequest, pk: int) -> HttpResponse:
    eut = get_object_or_404(Eut, pk=pk)
    with refusal_as_message(request):
        workflow.start_revision(request.user, eut, request.POST.get("reason", ""))
    return redirect(eut)


@require_POST
@for_roles(Role.ENGINEER)
def recall(request: SignedInRequest, pk: int) -> HttpResponse:
    revision = get_object_or_404(Revision, pk=pk)
    with refusal_as_message(request):
        workflow.recall(request.user, revision)
    return redirect("eut", revision.report.eut_id)


@require_POST
@for_roles(Role.ENGINEER)
def discard(request: SignedInRequest, pk: int) -> HttpResponse:
    revision = get_object_or_404(Revision, pk=pk)
    with refusal_as_message(request):
        workflow.discard(request.user, revision)
        messages.success(request, f"Discarded the draft of {revision}. The EUT keeps its edits.")
    return redirect("eut", revision.report.eut_id)


@require_safe
@for_roles(*STAFF)
def calculation(request: SignedInRequest, pk: int, place: int) -> HttpResponse:
    """One mode's worked calculations, as they were frozen."""
    revision = get_object_or_404(Revision.objects.frozen(), pk=pk)
    result = revision.snapshot.result
    if place >= len(result.modes):
        raise Http404
    return render(request, "reports/calculation.html", {"revision": revision, "result": result, "place": place})
