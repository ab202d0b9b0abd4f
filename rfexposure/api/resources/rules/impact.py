from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework import serializers
from rest_framework.utils.urls import replace_query_param

from accounts.models import Role
from accounts.permissions import STAFF
from reports import models, workflow
from reports.workflow import impact_runs
from rfexposure.api.endpoints import Call, endpoint, operation
from rfexposure.api.fields import Input, Named, Output, Text, verbatim
from rfexposure.api.paging import PageQuery
from rfexposure.api.resources.revisions import Revision, find_revision


class ImpactRun(Output):
    id = serializers.IntegerField()
    started_by = Named(allow_null=True, help_text="Null for the command.")
    started_at = serializers.DateTimeField()
    finished_at = serializers.DateTimeField(allow_null=True)
    is_running = serializers.BooleanField()
    engine_version = serializers.CharField()
    lab_tables = verbatim({"type": "object"}, help_text="The version of each of the lab's own tables, by table id.")
    total = serializers.IntegerField()
    assessed = serializers.IntegerField()
    affected = serializers.IntegerField()


class Impact(Output):
    revision = serializers.IntegerField(source="revision_id")
    report_number = serializers.CharField(source="revision.report.number")
    revision_number = serializers.IntegerField(source="revision.number")
    eut = serializers.IntegerField(source="revision.report.eut_id")
    severity = serializers.ChoiceField([each.code for each in models.Impact.Severity], source="severity_code")
    verdict_issued = serializers.CharField(source="revision.verdict")
    verdict_now = serializers.SerializerMethodField(help_text="Null if it cannot be evaluated.")
    causes = serializers.ListField(child=serializers.CharField())
    differences = serializers.ListField(child=serializers.CharField(), help_text="The first few, verdicts first.")

    def get_verdict_now(self, impact: models.Impact) -> str | None:
        return impact.verdict_now or None


class ImpactPage(Output):
    next = serializers.CharField(allow_null=True, help_text="The address of the next page; null on the last.")
    results = Impact(many=True)


class ImpactQuery(Input):
    limit = serializers.IntegerField(min_value=1, max_value=200, default=50, help_text="Records per page.")
    offset = serializers.IntegerField(min_value=0, max_value=10**9, default=0, help_text="`next` sets it.")


class RevisionRequest(Input):
    reason = Text(help_text="Printed in the history, unless the engineer rewords it.")


@operation(*STAFF, query=PageQuery, returns=ImpactRun)
def list_impact_runs(call: Call) -> QuerySet[Any]:
    """List the assessments of issued reports under a later engine or later tables."""
    return models.ImpactRun.objects.select_related("started_by")


@operation(*impact_runs.ASSESSORS, returns=ImpactRun, status=202)
def start_impact_run(call: Call) -> models.ImpactRun:
    """Evaluate every current issued report again.

    A worker does it: read the run until `is_running` is false. If one is under way, that one is the answer. Nothing
    issued is changed, and no client is told.
    """
    return impact_runs.start(call.user)


@operation(*STAFF, returns=ImpactRun)
def get_impact_run(call: Call, id: int) -> models.ImpactRun:
    """Read an assessment's progress."""
    return get_object_or_404(models.ImpactRun, pk=id)


@operation(*STAFF, query=ImpactQuery, returns=ImpactPage)
def list_impacts(call: Call, id: int) -> dict[str, Any]:
    """List the reports that would differ, worst first."""
    start, limit = call.query["offset"], call.query["limit"]
    found = list(impact_runs.impacts_of(get_object_or_404(models.ImpactRun, pk=id))[start : start + limit + 1])
    following = replace_query_param(call.request.build_absolute_uri(), "offset", start + limit)
    return {"next": following if len(found) > limit else None, "results": found[:limit]}


@operation(Role.REVIEWER, body=RevisionRequest, returns=Revision, status=201)
def request_revision(call: Call, id: int) -> models.Revision:
    """Start the successor of an issued revision, for its engineer to prepare.

    You do not become one of its authors, and so may approve it.
    """
    return workflow.request_revision(call.user, find_revision(call, id), **call.body)


routes = [
    path("impact-runs/", endpoint(get=list_impact_runs, post=start_impact_run), name="impact-runs"),
    path("impact-runs/<int:id>/", endpoint(get=get_impact_run), name="impact-run"),
    path("impact-runs/<int:id>/reports/", endpoint(get=list_impacts), name="impact-run-reports"),
    path("revisions/<int:id>/request-revision/", endpoint(post=request_revision), name="revision-request-revision"),
]
