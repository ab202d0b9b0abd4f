from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework import serializers

from accounts.models import Role
from accounts.permissions import STAFF
from rfexposure.api.endpoints import Call, endpoint, operation
from rfexposure.api.fields import Id, Input, Named, Output
from rfexposure.api.paging import PageQuery
from rfexposure.equipment.sheets import MEDIA_TYPES
from rfexposure.jobs import board, exporting
from rfexposure.web.downloads import file_response


class Job(Output):
    """An EUT's place in the lab's work. Change its owner, date and order number on the EUT."""

    staff_only = ("assignee", "client", "state_since", "is_overdue", "client_asked_at")

    id = serializers.IntegerField(source="eut.pk", help_text="The EUT's.")
    name = serializers.CharField(source="eut.name")
    client = Named(source="eut.client")
    assignee = serializers.IntegerField(source="eut.assignee_id", allow_null=True)
    due_on = serializers.DateField(source="eut.due_on", allow_null=True)
    order_number = serializers.CharField(source="eut.order_number")
    state = serializers.ChoiceField(board.Stage.choices, source="stage")
    state_since = serializers.DateTimeField(source="since")
    is_overdue = serializers.BooleanField()
    client_asked_at = serializers.DateTimeField(
        source="eut.lab_asked_at", allow_null=True, help_text="When the client's oldest unanswered question came."
    )

    def to_representation(self, instance: Any) -> dict[str, Any]:
        return super().to_representation(board.Job(instance))


class JobFilter(Input):
    assignee = Id(required=False, help_text="Ignored for a client's user.")
    show = serializers.ChoiceField(board.Selection.choices, required=False)


class JobQuery(JobFilter, PageQuery):
    pass


def find_job(call: Call, id: int) -> Any:
    return get_object_or_404(board.jobs(call.user), pk=id)


def _chosen_jobs(call: Call) -> QuerySet[Any]:
    jobs = board.open_jobs(call.user).filter(board.selected(call.query.get("show", "")))
    by_owner = call.user.is_lab_staff and "assignee" in call.query
    return jobs.filter(assignee=call.query["assignee"]) if by_owner else jobs


@operation(*Role, query=JobQuery, returns=Job)
def list_jobs(call: Call) -> QuerySet[Any]:
    """List the open jobs.

    A client gets those of theirs that came from a request, have a due date, or that the lab has written about.
    """
    return _chosen_jobs(call)


@operation(*Role, returns=Job)
def get_job(call: Call, id: int) -> Any:
    """Read where a job stands."""
    return find_job(call, id)


@operation(*STAFF, query=JobFilter, downloads=(MEDIA_TYPES["xlsx"],))
def export_jobs(call: Call) -> HttpResponse:
    """Export the open jobs, by owner and date."""
    jobs = map(board.Job, _chosen_jobs(call).order_by(*board.BY_OWNER_AND_DATE))
    return file_response(exporting.export_jobs(call.user, jobs), MEDIA_TYPES["xlsx"], exporting.FILE_NAME)


routes = [
    path("jobs/", endpoint(get=list_jobs), name="jobs"),
    path("jobs/export/", endpoint(get=export_jobs), name="jobs-export"),
    path("jobs/<int:id>/", endpoint(get=get_job), name="job"),
]
