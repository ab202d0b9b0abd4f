from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework import serializers

from accounts.models import Role
from rfexposure.api.endpoints import Call, endpoint, operation
from rfexposure.api.fields import Input, Line, Output, Text, Versioned, verbatim
from rfexposure.api.paging import PageQuery
from rfexposure.api.resources.jobs.jobs import find_job
from rfexposure.equipment.confirmations.models import Confirmation
from rfexposure.jobs.services import confirming
from rfexposure.jobs.services.wording import MAX_TEXT


class DataConfirmationSummary(Output):
    id = serializers.IntegerField()
    job = serializers.IntegerField(source="eut_id")
    sha256 = serializers.CharField(help_text="Of `data`, as compact JSON with sorted keys.")
    sent_at = serializers.DateTimeField()
    has_lapsed = serializers.BooleanField(help_text="True while the EUT's declared data are not these.")
    answer = serializers.ChoiceField(Confirmation.Answer.choices)
    answerer_name = serializers.CharField()
    answered_at = serializers.DateTimeField(allow_null=True)
    objection = serializers.CharField()


class DataConfirmation(DataConfirmationSummary):
    data = verbatim({"type": "object"}, help_text="The declaration without the lab's own keys.")  # type: ignore[assignment]


class DataAsRead(Input):
    sha256 = Line(64, default="", help_text="Of the data that you read. Without it, the answer is 409.")


class Objection(DataAsRead):
    text = Text(max_length=MAX_TEXT, default="", help_text="What is wrong, and what it should be. It is needed.")


def _find(call: Call, id: int) -> Confirmation:
    return get_object_or_404(confirming.confirmations_visible_to(call.user), pk=id)


@operation(*Role, query=PageQuery, returns=DataConfirmationSummary)
def list_data_confirmations(call: Call, id: int) -> QuerySet[Any]:
    """List each time that a job's declared data were sent to the client."""
    sent: QuerySet[Any] = find_job(call, id).confirmations.defer("data_json")
    return sent


@operation(*confirming.SENDERS, body=Versioned, returns=DataConfirmation, status=201)
def send_declared_data(call: Call, id: int) -> Confirmation:
    """Send the declared data to the client to confirm.

    `version` is the EUT's. If these data already wait for an answer, the client is reminded.
    """
    return confirming.send_data(call.user, find_job(call, id), call.body["version"])


@operation(*Role, returns=DataConfirmation)
def get_data_confirmation(call: Call, id: int) -> Confirmation:
    """Read the data that were sent, and the client's answer."""
    return _find(call, id)


@operation(Role.CLIENT, body=DataAsRead, returns=DataConfirmation)
def confirm_declared_data(call: Call, id: int) -> Confirmation:
    """Confirm the declared data."""
    return confirming.confirm(call.user, _find(call, id), **call.body)


@operation(Role.CLIENT, body=Objection, returns=DataConfirmation)
def object_to_declared_data(call: Call, id: int) -> Confirmation:
    """Object to the declared data."""
    return confirming.object_to(call.user, _find(call, id), **call.body)


routes = [
    path(
        "jobs/<int:id>/confirmations/",
        endpoint(get=list_data_confirmations, post=send_declared_data),
        name="job-confirmations",
    ),
    path("confirmations/<int:id>/", endpoint(get=get_data_confirmation), name="data-confirmation"),
    path("confirmations/<int:id>/confirm/", endpoint(post=confirm_declared_data), name="data-confirm"),
    path("confirmations/<int:id>/object/", endpoint(post=object_to_declared_data), name="data-object"),
]
