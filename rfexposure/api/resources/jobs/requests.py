from dataclasses import fields
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework import serializers

from accounts.models import Role, User
from reports.models import Report
from rfexposure.api.endpoints import Call, endpoint, operation
from rfexposure.api.fields import Id, Input, Line, Named, Output, Record, Text, verbatim
from rfexposure.api.media import JSON, MULTIPART
from rfexposure.api.paging import PageQuery
from rfexposure.api.resources.jobs.attachments import SharedFile
from rfexposure.api.resources.sheets import Corrections
from rfexposure.equipment import sheets
from rfexposure.equipment.attachments.uploads import receive
from rfexposure.equipment.planning import MAX_ORDER_NUMBER
from rfexposure.errors import Refused
from rfexposure.jobs import models, radio_table
from rfexposure.jobs.services import asking, deciding
from rfexposure.jobs.services.wording import MAX_TEXT
from rfexposure.web.downloads import file_response

_XLSX = sheets.MEDIA_TYPES["xlsx"]


class RequestSummary(Output):
    id = serializers.IntegerField()
    state = serializers.ChoiceField(models.Request.State.choices)
    client = Named()
    name = serializers.CharField()
    model = serializers.CharField()
    markets = serializers.ListField(child=serializers.CharField())
    use = serializers.CharField()
    distance_mm = serializers.FloatField(allow_null=True)
    notes = serializers.CharField()
    order_number = serializers.CharField()
    wanted_on = serializers.DateField(allow_null=True)
    report = serializers.IntegerField(source="changed_eut.report.pk", allow_null=True, help_text="The one to change.")
    sent_at = serializers.DateTimeField(allow_null=True)
    decided_at = serializers.DateTimeField(allow_null=True)
    decline_reason = serializers.CharField()
    eut = serializers.IntegerField(source="eut_id", allow_null=True, help_text="Once accepted: its EUT and job.")


class Request(RequestSummary):
    made_by = Named()
    table = serializers.IntegerField(source="table_id", allow_null=True, help_text="Which file is the radio table.")
    files = SharedFile(many=True)
    understood = verbatim(
        {"type": "object"}, help_text="The table's first `modes` as they were read, or the reader's `doubts`."
    )


class Markets(serializers.ListField):
    def to_internal_value(self, data: Any) -> list[Any]:
        return super().to_internal_value(data.replace(",", " ").split() if isinstance(data, str) else data)


class RequestContent(Input):
    name = Line(required=False, help_text="The product's. Needed unless `report` is given.")
    model = Line(required=False, allow_blank=True)
    markets = Markets(
        child=serializers.ChoiceField(list(models.markets())),
        max_length=100,
        required=False,
        help_text="In a multipart request, separated by commas.",
    )
    use = serializers.ChoiceField(models.Request.Use.choices, required=False)
    distance_mm = serializers.FloatField(min_value=0, required=False, allow_null=True)
    notes = Text(max_length=MAX_TEXT, required=False, allow_blank=True, help_text="With `report`: what is to change.")
    order_number = Line(MAX_ORDER_NUMBER, required=False, allow_blank=True)
    wanted_on = serializers.DateField(required=False, allow_null=True)
    file = serializers.FileField(required=False, help_text="The radio table. It is taken even if it cannot be read.")
    text = Text(required=False, trim_whitespace=False, help_text="The radio table as text, instead of a file.")
    other_file = serializers.FileField(required=False, help_text="Such as a datasheet. More can go with messages.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "file" in attrs and "text" in attrs:
            raise serializers.ValidationError({"file": "Give either a file or text."})
        return attrs


class NewRequest(RequestContent):
    report = Id(required=False, help_text="One of your issued reports, to ask for a change to it.")
    send = serializers.BooleanField(default=True, help_text="If false, it waits for you to send it.")


class RequestChange(RequestContent):
    dropped_file = Id(required=False, help_text="A file to take off the request.")


class RequestQuery(PageQuery):
    state = serializers.ChoiceField(models.Request.State.choices, required=False)


class Acceptance(Input):
    assignee = Record(User.objects.filter(client=None), required=False, allow_null=True, help_text="By default, you.")
    due_on = serializers.DateField(required=False, allow_null=True)
    order_number = Line(MAX_ORDER_NUMBER, required=False, allow_blank=True)
    reason = Text(max_length=deciding.MAX_REASON, required=False, help_text="A change's. By default, the notes.")
    import_table = serializers.BooleanField(default=True, help_text="If false, the table is only attached.")
    corrections = Corrections(required=False)


class Declining(Input):
    reason = Text(max_length=MAX_TEXT, help_text="The client reads it.")


def find_request(call: Call, id: int) -> models.Request:
    return get_object_or_404(models.Request.objects.visible_to(call.user), pk=id)


def _wish(values: dict[str, Any]) -> asking.Wish:
    return asking.Wish(**{field.name: values[field.name] for field in fields(asking.Wish) if field.name in values})


def _enclosures(body: dict[str, Any]) -> asking.Enclosures:
    pasted = radio_table.pasted_table(body["text"]) if "text" in body else None
    others = [receive(body["other_file"], "other_file")] if "other_file" in body else []
    return asking.Enclosures(receive(body["file"]) if "file" in body else pasted, others)


@operation(*Role, query=RequestQuery, returns=RequestSummary)
def list_requests(call: Call) -> QuerySet[Any]:
    """List requests: a client's own, or for staff all that were sent."""
    found = models.Request.objects.visible_to(call.user).select_related("client", "changed_eut__report")
    found = found.defer("understood", "typed_rows", "changed_eut__declaration")
    return found.in_state(call.query["state"]) if "state" in call.query else found


@operation(Role.CLIENT, body=NewRequest, accepts=(MULTIPART, JSON), returns=Request, status=201)
def create_request(call: Call) -> models.Request:
    """Ask for an assessment, or for a change to an issued one."""
    body, report = call.body, None
    if "report" in body:
        report = Report.objects.visible_to(call.user).filter(pk=body["report"]).first()
        if report is None:
            raise Refused("No report with this id has been issued to you.", "report")
    return asking.write_request(call.user, _wish(body), _enclosures(body), report=report, send=body["send"])


@operation(*Role, returns=Request)
def get_request(call: Call, id: int) -> models.Request:
    """Read a request, and what was understood of its table."""
    return find_request(call, id)


@operation(Role.CLIENT, body=RequestChange, accepts=(MULTIPART, JSON), returns=Request)
def update_request(call: Call, id: int) -> models.Request:
    """Change a request that has not been sent.

    What you leave out stays as it is.
    """
    request, body = find_request(call, id), call.body
    dropped = list(request.files.filter(pk=body.get("dropped_file", 0)))
    if "dropped_file" in body and not dropped:
        raise Refused("The request has no file with this id.", "dropped_file")
    return asking.rewrite_request(call.user, request, _wish(vars(request) | body), _enclosures(body), dropped)


@operation(Role.CLIENT, status=204)
def discard_request(call: Call, id: int) -> None:
    """Discard a request that has not been sent."""
    asking.discard_request(call.user, find_request(call, id))


@operation(Role.CLIENT, returns=Request)
def send_request(call: Call, id: int) -> models.Request:
    """Send a request that was made with `send` false."""
    return asking.send_request(call.user, find_request(call, id))


@operation(Role.ENGINEER, body=Acceptance, returns=Request)
def accept_request(call: Call, id: int) -> models.Request:
    """Turn a request into an EUT with its radios, or start the revision that it asks for.

    While the reader has questions about the table, the answer is 400 and nothing changes: give `corrections`.
    A distance in the table that is nearer than the request's becomes a second condition.
    A change's table is only attached, since it may hold just some of the radios. Import it into the EUT.
    """
    request, options = find_request(call, id), dict(call.body)
    corrections, import_table = options.pop("corrections", None), options.pop("import_table")
    if import_table and request.table and not request.changed_eut_id:
        return deciding.accept_and_import(call.user, request, corrections, **options)
    return deciding.accept(call.user, request, **options)


@operation(*deciding.DECLINERS, body=Declining, returns=Request)
def decline_request(call: Call, id: int) -> models.Request:
    """Decline a request."""
    return deciding.decline(call.user, find_request(call, id), call.body["reason"])


@operation(*Role, downloads=(_XLSX,))
def download_request_template(call: Call) -> HttpResponse:
    """Download a blank radio table."""
    return file_response(sheets.blank_template(), _XLSX, "radio-table.xlsx")


routes = [
    path("requests/", endpoint(get=list_requests, post=create_request), name="requests"),
    path("requests/template/", endpoint(get=download_request_template), name="request-template"),
    path("requests/<int:id>/", endpoint(get=get_request, patch=update_request, delete=discard_request), name="request"),
    path("requests/<int:id>/send/", endpoint(post=send_request), name="request-send"),
    path("requests/<int:id>/accept/", endpoint(post=accept_request), name="request-accept"),
    path("requests/<int:id>/decline/", endpoint(post=decline_request), name="request-decline"),
]
