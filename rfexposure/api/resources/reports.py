from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from rest_framework import serializers

from accounts.models import Role, User
from reports import models
from reports.models.report import ReportQuerySet, snapshot_columns
from rfexposure.api.endpoints import Call, operation
from rfexposure.api.fields import Id, Line, Named, Output
from rfexposure.api.paging import PageQuery
from rfexposure.api.resources.revisions import Revision


class Report(Output):
    """A client's user sees nothing here that a draft changes."""

    staff_only = ("eut", "status", "latest_revision", "created_at", "updated_at")

    id = serializers.IntegerField()
    number = serializers.CharField()
    client = Named()
    eut = Named()
    status = serializers.ChoiceField(models.Report.Status.values)
    latest_revision = serializers.IntegerField(source="latest_revision_id", allow_null=True)
    last_issued_revision = Revision(allow_null=True)
    created_at = serializers.DateTimeField()
    updated_at = serializers.DateTimeField()


class ReportQuery(PageQuery):
    q = Line(required=False, allow_blank=True, help_text="Words of the report number, name, model or IDs.")
    number = Line(source="number__exact", required=False)
    client = Id(source="client__pk", required=False)
    status = serializers.ChoiceField(
        models.Report.Status.values, source="status__exact", required=False, help_text="For the lab's staff only."
    )
    updated_since = serializers.DateTimeField(
        source="updated_at__gte", required=False, help_text="For the lab's staff only."
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        # Filtering on these would tell a client of drafts as surely as showing them.
        asked = sorted(self.initial_data.keys() & {"status", "updated_since"})
        if asked and not self.context["user"].is_lab_staff:
            raise serializers.ValidationError(dict.fromkeys(asked, "This filter is for the lab's staff only."))
        return attrs


def _visible_reports(user: User) -> ReportQuerySet:
    reports = models.Report.objects.visible_to(user)
    last = "last_issued_revision"
    return (
        reports.select_related("client", "eut", f"{last}__report", f"{last}__prepared_by", f"{last}__withdrawal")
        .defer("eut__declaration", "eut__search_text", *snapshot_columns(last))
        .prefetch_related(f"{last}__documents")
    )


@operation(*Role, query=ReportQuery, returns=Report)
def list_reports(call: Call) -> QuerySet[Any]:
    """List reports.

    A client's user gets their company's reports that have an issued revision, and searches only what was issued.
    """
    return _visible_reports(call.user).searched_by(call.user, call.query.get("q", ""))


@operation(*Role, returns=Report)
def get_report(call: Call, id: int) -> models.Report:
    """Read a report."""
    return get_object_or_404(_visible_reports(call.user), pk=id)
