from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from accounts.models import Role
from accounts.permissions import STAFF
from reports.workflow import lab_tables
from rfexposure.api.endpoints import Call, endpoint, operation
from rfexposure.api.fields import Input, Line, Named, Output, Text, verbatim
from rfexposure.api.paging import PageQuery
from rfexposure.lab_tables import models

_ROWS = {"type": "array", "items": {"type": "array", "items": {"type": "string"}}}


class CellDifference(Output):
    row = serializers.IntegerField(help_text="From 0, as is the column.")
    column = serializers.IntegerField()
    ours = serializers.CharField(help_text="In the software's own table.")
    theirs = serializers.CharField(help_text="In the lab's copy.")
    more_lenient = serializers.BooleanField()


class TableComparison(Output):
    rows = verbatim(_ROWS, help_text="As they were understood.")
    differences = CellDifference(many=True)


class TableCopy(Output):
    id = serializers.IntegerField()
    table_id = serializers.CharField()
    version = serializers.IntegerField()
    state = serializers.ChoiceField(models.TableCopy.State.values)
    rows = verbatim(_ROWS)
    differences = serializers.SerializerMethodField()
    source = serializers.CharField()  # type: ignore[assignment]
    sha256 = serializers.CharField(help_text="What acceptance must quote.")
    entered_by = Named()
    entered_at = serializers.DateTimeField()
    decided_by = Named(allow_null=True)
    decided_at = serializers.DateTimeField(allow_null=True)
    reason_declined = serializers.CharField()

    @extend_schema_field(CellDifference(many=True))
    def get_differences(self, copy: models.TableCopy) -> Any:
        return CellDifference(lab_tables.differences_of(copy), many=True).data


class EnteredTable(Input):
    table_id = Line()
    rows = serializers.ListField(
        child=serializers.ListField(child=Line(allow_blank=True), max_length=100),
        max_length=200,
        required=False,
        help_text="Every cell as text, without the headings, as `rules/` gives them.",
    )
    text = Text(required=False, trim_whitespace=False, help_text="In place of `rows`: the table as it was pasted.")


class NewTableCopy(EnteredTable):
    source = Text(help_text="The copy of the standard that the figures come from.")  # type: ignore[assignment]


class TableAcceptance(Input):
    sha256 = Line(help_text="Of the copy as you checked it.")


class TableRefusal(Input):
    reason = Text()


class TableCopyQuery(PageQuery):
    table_id = Line(source="table_id__exact", required=False)
    state = serializers.ChoiceField(models.TableCopy.State.values, source="state__exact", required=False)


def _copies() -> QuerySet[models.TableCopy]:
    return models.TableCopy.objects.select_related("entered_by", "decided_by")


@operation(*STAFF, body=EnteredTable, returns=TableComparison)
def compare_table(call: Call) -> lab_tables.Comparison:
    """Compare a table with the software's own.

    Nothing is stored. A table of the wrong shape is refused.
    """
    return lab_tables.read_table(**call.body)


@operation(*STAFF, query=TableCopyQuery, returns=TableCopy)
def list_table_copies(call: Call) -> QuerySet[Any]:
    """List every version of the lab's own copies of unverified tables."""
    return _copies()


@operation(*STAFF, returns=TableCopy)
def get_table_copy(call: Call, id: int) -> models.TableCopy:
    """Read one version of the lab's own copy of a table."""
    return get_object_or_404(_copies(), pk=id)


@operation(Role.REVIEWER, body=NewTableCopy, returns=TableCopy, status=201)
def propose_table_copy(call: Call) -> models.TableCopy:
    """Correct an unverified table from the lab's own copy of the standard.

    It is used once a second person has accepted it. Until then, no revision that reads the table can be approved.
    """
    return lab_tables.propose_table(call.user, **call.body)


@operation(*lab_tables.SECOND_PEOPLE, body=TableAcceptance, returns=TableCopy)
def accept_table_copy(call: Call, id: int) -> models.TableCopy:
    """Accept a table that someone else entered.

    From then on every evaluation uses it.
    """
    return lab_tables.accept_table(call.user, get_object_or_404(_copies(), pk=id), **call.body)


@operation(*lab_tables.SECOND_PEOPLE, body=TableRefusal, returns=TableCopy)
def decline_table_copy(call: Call, id: int) -> models.TableCopy:
    """Decline a table that is waiting, or take back your own."""
    return lab_tables.decline_table(call.user, get_object_or_404(_copies(), pk=id), **call.body)


routes = [
    path("rules/comparison/", endpoint(post=compare_table), name="table-comparison"),
    path("rules/copies/", endpoint(get=list_table_copies, post=propose_table_copy), name="table-copies"),
    path("rules/copies/<int:id>/", endpoint(get=get_table_copy), name="table-copy"),
    path("rules/copies/<int:id>/accept/", endpoint(post=accept_table_copy), name="table-accept"),
    path("rules/copies/<int:id>/decline/", endpoint(post=decline_table_copy), name="table-decline"),
]
