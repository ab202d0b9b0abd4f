from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from rest_framework import serializers

from accounts import models
from accounts.permissions import STAFF
from accounts.services import clients
from accounts.services.clients import CLIENT_EDITORS
from rfexposure.api.endpoints import Call, operation
from rfexposure.api.fields import Input, Line, Output, Text, Version
from rfexposure.api.paging import PageQuery
from rfexposure.db.search import containing


class Contact(Output):
    id = serializers.IntegerField()
    name = serializers.CharField()
    email = serializers.CharField()
    phone = serializers.CharField()


class Client(Output):
    id = serializers.IntegerField()
    version = serializers.IntegerField()
    name = serializers.CharField()
    address = serializers.CharField()
    contacts = Contact(many=True)


class ClientQuery(PageQuery):
    q = Line(required=False, allow_blank=True, help_text="Part of the name.")


class NewClient(Input):
    name = Line()
    address = Text(required=False, allow_blank=True)


class ClientChange(NewClient):
    version = Version()
    name = Line(required=False)


class NewContact(Input):
    name = Line()
    email = Line(254, required=False, allow_blank=True)
    phone = Line(required=False, allow_blank=True)


class ContactChange(NewContact):
    name = Line(required=False)


def _find_client(id: int) -> models.Client:
    return get_object_or_404(models.Client, pk=id)


@operation(*STAFF, query=ClientQuery, returns=Client)
def list_clients(call: Call) -> QuerySet[Any]:
    """List clients."""
    return models.Client.objects.filter(containing(call.query.get("q", ""), "name")).prefetch_related("contacts")


@operation(*CLIENT_EDITORS, body=NewClient, returns=Client, status=201)
def create_client(call: Call) -> models.Client:
    """Add a client."""
    return clients.create_client(call.user, **call.body)


@operation(*STAFF, returns=Client)
def get_client(call: Call, id: int) -> models.Client:
    """Read a client and its contacts."""
    return _find_client(id)


@operation(*CLIENT_EDITORS, body=ClientChange, returns=Client)
def update_client(call: Call, id: int) -> models.Client:
    """Change a client's name or address."""
    return clients.update_client(call.user, _find_client(id), **call.body)


@operation(*CLIENT_EDITORS, body=NewContact, returns=Contact, status=201)
def add_contact(call: Call, id: int) -> models.Contact:
    """Add a contact whom reports can name."""
    return clients.add_contact(call.user, _find_client(id), **call.body)


@operation(*CLIENT_EDITORS, body=ContactChange, returns=Contact)
def update_contact(call: Call, id: int) -> models.Contact:
    """Change a contact."""
    return clients.update_contact(call.user, get_object_or_404(models.Contact, pk=id), **call.body)


@operation(*CLIENT_EDITORS, status=204)
def remove_contact(call: Call, id: int) -> None:
    """Remove a contact."""
    clients.remove_contact(call.user, get_object_or_404(models.Contact, pk=id))
