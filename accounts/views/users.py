from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from accounts.forms.records import PersonForm, StaffForm
from accounts.models import Invitation, Role, User
from accounts.models.users import Person
from accounts.permissions import SignedInRequest, for_roles, require
from accounts.services import lockout, second_factor, users
from accounts.services.clients import CLIENT_EDITORS
from accounts.views.clients import back_to
from rfexposure.db.search import containing
from rfexposure.web.forms import form_from, saved
from rfexposure.web.paging import page_of
from rfexposure.web.posting import attempt


def list_holding(person: Person) -> tuple[str, str]:
    return back_to(person.client) if person.client else ("Users", reverse("user-list"))


@for_roles(Role.LAB_ADMIN)
@require_safe
def user_list(request: SignedInRequest) -> HttpResponse:
    of_clients = request.GET.get("of") == "clients"
    query = request.GET.get("q", "").strip()
    wanted = Q(client__isnull=not of_clients) & containing(query, "name", "email", "client__name")
    found = User.objects.filter(wanted).select_related("client").order_by("-is_active", "name", "pk")
    context = {
        "page": page_of(request, found),
        "invitations": Invitation.objects.filter(wanted).select_related("client"),
        "locked": lockout.locked_addresses(),
        "of_clients": of_clients,
        "query": query,
    }
    return render(request, "accounts/user_list.html", context)


@for_roles(*CLIENT_EDITORS)
def user_page(request: SignedInRequest, pk: int) -> HttpResponse:
    person = get_object_or_404(User, pk=pk)
    require(request.user, *users.managers_of(person))
    form = form_from(request, PersonForm if person.client_id else StaffForm, record=person)
    if changed := saved(form, users.update_user, request.user, person):
        messages.success(request, f"The account of {changed} is saved.")
        gave_up_admin = changed == request.user and not changed.is_lab_admin
        return redirect("account" if gave_up_admin else list_holding(person)[1])
    context = {
        "person": person,
        "form": form,
        "back": list_holding(person),
        "locked": lockout.locked_addresses(),
        "has_device": second_factor.has_device(person),
    }
    return render(request, "accounts/user.html", context)


@for_roles(*CLIENT_EDITORS)
@require_POST
def deactivate(request: SignedInRequest, pk: int) -> HttpResponse:
    person = get_object_or_404(User, pk=pk)
    attempt(request, f"{person} no longer has access.", users.deactivate, request.user, person)
    return redirect("user", pk)


@for_roles(*CLIENT_EDITORS)
@require_POST
def reactivate(request: SignedInRequest, pk: int) -> HttpResponse:
    person = get_object_or_404(User, pk=pk)
    attempt(request, f"{person} can sign in again.", users.reactivate, request.user, person)
    return redirect("user", pk)


@for_roles(*CLIENT_EDITORS)
@require_POST
def unlock(request: SignedInRequest, pk: int) -> HttpResponse:
    person = get_object_or_404(User, pk=pk)
    attempt(request, f"The account of {person} is unlocked.", lockout.unlock, request.user, person)
    return redirect("user", pk)


@for_roles(Role.LAB_ADMIN)
@require_POST
def reset_second_factor(request: SignedInRequest, pk: int) -> HttpResponse:
    person = get_object_or_404(User, pk=pk)
    attempt(request, f"The two-step sign-in of {person} is reset.", second_factor.reset_device, request.user, person)
    return redirect("user", pk)
