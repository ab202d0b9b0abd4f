from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework import serializers

from accounts.models import Role
from accounts.permissions import STAFF
from rfexposure.api.endpoints import Call, endpoint, operation
from rfexposure.api.fields import Input, Output, Text
from rfexposure.api.media import JSON, MULTIPART
from rfexposure.api.paging import PageQuery
from rfexposure.api.resources.jobs.attachments import SharedFile
from rfexposure.api.resources.jobs.jobs import find_job
from rfexposure.api.resources.jobs.requests import find_request
from rfexposure.equipment.attachments.uploads import receive
from rfexposure.jobs import models
from rfexposure.jobs.services import conversation
from rfexposure.jobs.services.wording import MAX_TEXT


class Message(Output):
    id = serializers.IntegerField()
    author_name = serializers.CharField(source="author.name")
    is_from_client = serializers.BooleanField()
    at = serializers.DateTimeField()
    text = serializers.CharField()
    files = SharedFile(many=True)
    is_question = serializers.BooleanField()
    awaits_answer = serializers.BooleanField()


class NewMessage(Input):
    text = Text(max_length=MAX_TEXT, allow_blank=True, default="")
    file = serializers.FileField(required=False)
    is_question = serializers.BooleanField(required=False, help_text="By default, true unless it answers a question.")


def _write(call: Call, subject: conversation.Subject) -> models.Message:
    uploads = [receive(call.body["file"])] if "file" in call.body else []
    return conversation.write(call.user, subject, call.body["text"], uploads, call.body.get("is_question"))


@operation(*Role, query=PageQuery, returns=Message)
def list_request_messages(call: Call, id: int) -> QuerySet[Any]:
    """List what the lab and the client wrote about a request."""
    return conversation.thread(find_request(call, id))


@operation(*Role, body=NewMessage, accepts=(MULTIPART, JSON), returns=Message, status=201)
def write_on_request(call: Call, id: int) -> models.Message:
    """Ask or answer a question about a request."""
    return _write(call, find_request(call, id))


@operation(*Role, query=PageQuery, returns=Message)
def list_job_messages(call: Call, id: int) -> QuerySet[Any]:
    """List what the lab and the client wrote about a job."""
    return conversation.thread(find_job(call, id))


@operation(*Role, body=NewMessage, accepts=(MULTIPART, JSON), returns=Message, status=201)
def write_on_job(call: Call, id: int) -> models.Message:
    """Ask or answer a question about a job."""
    return _write(call, find_job(call, id))


@operation(*STAFF, returns=Message)
def settle_question(call: Call, id: int) -> models.Message:
    """Mark a question as answered in another way."""
    return conversation.settle(call.user, get_object_or_404(models.Message, pk=id))


routes = [
    path(
        "requests/<int:id>/messages/",
        endpoint(get=list_request_messages, post=write_on_request),
        name="request-messages",
    ),
    path("jobs/<int:id>/messages/", endpoint(get=list_job_messages, post=write_on_job), name="job-messages"),
    path("messages/<int:id>/settle/", endpoint(post=settle_question), name="message-settle"),
]
