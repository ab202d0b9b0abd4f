"""The declared data as they were sent to the client, who answers on this page."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from accounts.models import Role
from accounts.permissions import SignedInRequest, for_roles
from rfexposure.equipment.confirmations.models import Confirmation
from rfexposure.jobs import declared_data
from rfexposure.jobs.forms import ObjectionForm
from rfexposure.jobs.services import confirming
from rfexposure.web.forms import form_from, saved
from rfexposure.web.posting import refusal_as_message


@require_safe
@for_roles(*Role)
def page(request: SignedInRequest, pk: int) -> HttpResponse:
    return _page(request, _sent(request, pk), ObjectionForm())


@require_POST
@for_roles(Role.CLIENT)
def confirm(request: SignedInRequest, pk: int) -> HttpResponse:
    sent = _sent(request, pk)
    with refusal_as_message(request):
        confirming.confirm(request.user, sent, request.POST.get("sha256", ""))
        messages.success(request, "Thank you. The laboratory has been told.")
        return redirect("job", sent.eut_id)
    return redirect("confirmation", pk)


@require_POST
@for_roles(Role.CLIENT)
def object_to(request: SignedInRequest, pk: int) -> HttpResponse:
    sent, form = _sent(request, pk), form_from(request, ObjectionForm)
    if saved(form, confirming.object_to, request.user, sent, request.POST.get("sha256", "")):
        messages.success(request, "The laboratory has been told.")
        return redirect("job", sent.eut_id)
    return _page(request, sent, form, 400)


def _sent(request: SignedInRequest, pk: int) -> Confirmation:
    return get_object_or_404(confirming.confirmations_visible_to(request.user), pk=pk)


def _page(request: SignedInRequest, sent: Confirmation, form: ObjectionForm, status: int = 200) -> HttpResponse:
    data = sent.data
    context = {"confirmation": sent, "name": data["eut"]["name"], "sections": declared_data.sections(data)}
    return render(request, "jobs/confirmation.html", context | {"form": form}, status=status)
