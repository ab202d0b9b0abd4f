from django.contrib import messages
from django.db.models import Exists, OuterRef
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from accounts.forms.records import ClientChangeForm, ClientForm, ContactForm
from accounts.models import Client, Contact
from accounts.permissions import STAFF, SignedInRequest, for_roles, holds
from accounts.services import clients
from accounts.services.clients import CLIENT_EDITORS
from accounts.services.lockout import locked_addresses
from accounts.views.form_page import form_page
from rfexposure.db.search import containing
from rfexposure.web.forms import form_from, saved
from rfexposure.web.paging import page_of
from rfexposure.web.posting import attempt


def back_to(client: Client) -> tuple[str, str]:
    return client.name, reverse("client", args=[client.pk])


@for_roles(*STAFF)
@require_safe
def client_list(request: SignedInRequest) -> HttpResponse:
    query = request.GET.get("q", "").strip()
    found = Client.objects.prefetch_related("contacts")
    if query:
        contacts = Contact.objects.filter(containing(query, "name", "email"), client=OuterRef("pk"))
        found = found.filter(containing(query, "name") | Exists(contacts))
    context = {"page": page_of(request, found), "query": query, "may_edit": holds(request.user, *CLIENT_EDITORS)}
    return render(request, "accounts/client_list.html", context)


@for_roles(*CLIENT_EDITORS)
def new_client(request: SignedInRequest) -> HttpResponse:
    form = form_from(request, ClientForm)
    if client := saved(form, clients.create_client, request.user):
        messages.success(request, "The client is added.")
        return redirect("client", client.pk)
    return form_page(request, form, "Add a client", ("Clients", reverse("client-list")), action="Add client")


@for_roles(*STAFF)
@require_safe
def client_page(request: SignedInRequest, pk: int) -> HttpResponse:
    client = get_object_or_404(Client, pk=pk)
    people, invitations = client.users.all(), client.invitations.all()
    context = {
        "client": client,
        "people": people,
        "invitations": invitations,
        "with_access": {person.email for person in (*people, *invitations)},
        "locked": locked_addresses(),
        "may_edit": holds(request.user, *CLIENT_EDITORS),
    }
    return render(request, "accounts/client.html", context)


@for_roles(*CLIENT_EDITORS)
def edit_client(request: SignedInRequest, pk: int) -> HttpResponse:
    client = get_object_or_404(Client, pk=pk)
    form = form_from(request, ClientChangeForm, record=client)
    if saved(form, clients.update_client, request.user, client):
        messages.success(request, "The client is saved.")
        return redirect("client", pk)
    return form_page(request, form, "Edit the client", back_to(client))


@for_roles(*CLIENT_EDITORS)
def new_contact(request: SignedInRequest, pk: int) -> HttpResponse:
    client = get_object_or_404(Client, pk=pk)
    form = form_from(request, ContactForm)
    if saved(form, clients.add_contact, request.user, client):
        messages.success(request, "The contact is added.")
        return redirect("client", pk)
    return form_page(request, form, "Add a contact", back_to(client), action="Add contact")


@for_roles(*CLIENT_EDITORS)
def edit_contact(request: SignedInRequest, pk: int) -> HttpResponse:
    contact = get_object_or_404(Contact, pk=pk)
    form = form_from(request, ContactForm, record=contact)
    if saved(form, clients.update_contact, request.user, contact):
        messages.success(request, "The contact is saved.")
        return redirect("client", contact.client_id)
    removal = reverse("contact-remove", args=[pk])
    return form_page(request, form, "Edit the contact", back_to(contact.client), removal=removal, noun="contact")


@for_roles(*CLIENT_EDITORS)
@require_POST
def remove_contact(request: SignedInRequest, pk: int) -> HttpResponse:
    contact = get_object_or_404(Contact, pk=pk)
    attempt(request, "The contact is removed.", clients.remove_contact, request.user, contact)
    return redirect("client", contact.client_id)
