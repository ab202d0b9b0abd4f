"""Finding, adding, copying and deleting EUTs."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from accounts.models import Client, Role, User
from accounts.permissions import STAFF, SignedInRequest, for_roles
from accounts.services.clients import create_client
from rfexposure.equipment import services
from rfexposure.equipment.forms import CopyForm, NewEutForm
from rfexposure.equipment.models import Eut
from rfexposure.equipment.views import importing
from rfexposure.web.forms import form_from, saved
from rfexposure.web.paging import page_of
from rfexposure.web.posting import number_in, refusal_as_message


@require_safe
@for_roles(*STAFF)
def eut_list(request: SignedInRequest) -> HttpResponse:
    words = request.GET.get("q", "")
    euts = Eut.objects.matching(words).select_related("client", "report").defer("declaration")
    client = Client.objects.filter(pk=number_in(request.GET["client"])).first() if "client" in request.GET else None
    if client:
        euts = euts.filter(client=client)
    if mine := bool(request.GET.get("mine")):
        euts = euts.filter(updated_by=request.user)
    context = {"page": page_of(request, euts), "words": words, "client": client, "mine": mine}
    return render(request, "equipment/eut_list.html", context)


@require_http_methods(["GET", "POST"])
@for_roles(Role.ENGINEER)
def new_eut(request: SignedInRequest) -> HttpResponse:
    chosen = Client.objects.filter(pk=number_in(request.GET.get("client"))).first()
    form = form_from(request, NewEutForm, initial={"client": chosen})
    if eut := saved(form, _create, request.user):
        has_sheet = "file" in request.FILES or request.POST.get("pasted", "").strip()
        return importing.preview(request, eut) if has_sheet else redirect(eut)
    clients = Client.objects.values_list("name", flat=True)
    return render(request, "equipment/new_eut.html", {"form": form, "clients": clients})


@transaction.atomic
def _create(actor: User, client: str, distance: float, standards: list[str], **described: str) -> Eut:
    declaration = {
        "format": 1,
        "eut": described,
        "standards": standards,
        "conditions": [{"name": "Normal use", "distance_mm": distance}],
        "radios": [],
    }
    known = Client.objects.filter(name__iexact=client).first()
    return services.create_eut(actor, known or create_client(actor, client), declaration)


@require_http_methods(["GET", "POST"])
@for_roles(Role.ENGINEER)
def copy_eut(request: SignedInRequest, pk: int) -> HttpResponse:
    eut = get_object_or_404(Eut, pk=pk)
    form = form_from(request, CopyForm, initial={"name": f"{eut.name} variant", "client": eut.client_id})
    if copy := saved(form, services.copy_eut, request.user, eut):
        if form.cleaned_data["radios_only"]:
            messages.success(request, f"Copied the radios of {eut}. Enter the identifiers under “Equipment”.")
        else:
            messages.success(request, f"Copied from {eut}. Check the model and the identifiers under “Equipment”.")
        for notice in copy.notices:
            messages.warning(request, notice.message)
        return redirect(copy)
    return render(request, "equipment/copy_eut.html", {"eut": eut, "form": form})


@require_http_methods(["GET", "POST"])
@for_roles(Role.ENGINEER)
def delete_eut(request: SignedInRequest, pk: int) -> HttpResponse:
    eut = get_object_or_404(Eut, pk=pk)
    if request.method == "GET":
        return render(request, "equipment/delete_eut.html", {"eut": eut})
    with refusal_as_message(request):
        services.delete_eut(request.user, eut, number_in(request.POST.get("version")))
        messages.success(request, f"Deleted {eut}.")
        return redirect("eut-list")
    return redirect(eut)
