from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework import serializers

from accounts.models import Role
from accounts.permissions import STAFF
from rfexposure.api.endpoints import Call, endpoint, operation
from rfexposure.api.fields import Input, Named, Output
from rfexposure.api.media import MULTIPART
from rfexposure.api.paging import PageQuery
from rfexposure.api.resources.euts import find_eut
from rfexposure.equipment.attachments import keeping, models
from rfexposure.equipment.attachments.uploads import OPAQUE, download_response
from rfexposure.jobs.services import files


class SharedFile(Output):
    id = serializers.IntegerField()
    name = serializers.CharField()
    size_bytes = serializers.IntegerField()
    sha256 = serializers.CharField()


class Attachment(SharedFile):
    """A reference in the declaration points to one by giving its `sha256` as `attachment`."""

    kind = serializers.ChoiceField(models.Attachment.Kind.choices)
    answers = serializers.ListField(child=serializers.CharField(), help_text="For an imported sheet.")
    added_by = Named()
    added_at = serializers.DateTimeField()


class NewAttachment(Input):
    file = serializers.FileField()
    kind = serializers.ChoiceField([kind.value for kind in keeping.UPLOADED_KINDS], default="other")


@operation(*STAFF, query=PageQuery, returns=Attachment)
def list_attachments(call: Call, id: int) -> QuerySet[Any]:
    """List an EUT's files."""
    return find_eut(id).attachments.select_related("added_by")


@operation(Role.ENGINEER, body=NewAttachment, accepts=(MULTIPART,), returns=Attachment, status=201)
def add_attachment(call: Call, id: int) -> models.Attachment:
    """Attach a file to an EUT.

    The EUT's version stays as it is.
    """
    return keeping.attach(call.user, find_eut(id), **call.body)


@operation(*STAFF, downloads=(OPAQUE,))
def download_attachment(call: Call, id: int) -> HttpResponse:
    """Download an EUT's file."""
    attachment = get_object_or_404(models.Attachment, pk=id)
    return download_response(files.download_attachment(call.user, attachment), attachment)


@operation(Role.ENGINEER, status=204)
def remove_attachment(call: Call, id: int) -> None:
    """Remove a file that no revision names and no reference points to."""
    files.remove_attachment(call.user, get_object_or_404(models.Attachment, pk=id))


@operation(*Role, downloads=(OPAQUE,))
def download_shared_file(call: Call, id: int) -> HttpResponse:
    """Download a file of a request or a message."""
    file = get_object_or_404(files.files_visible_to(call.user), pk=id)
    return download_response(files.download_shared(call.user, file), file)


routes = [
    path("euts/<int:id>/attachments/", endpoint(get=list_attachments, post=add_attachment), name="eut-attachments"),
    path("attachments/<int:id>/", endpoint(get=download_attachment, delete=remove_attachment), name="attachment"),
    path("files/<int:id>/", endpoint(get=download_shared_file), name="shared-file"),
]
