from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from accounts.models import Role
from accounts.permissions import STAFF
from reports import approval_guards, freezing, models, workflow
from reports.document.remarks import is_printed
from rfexposure.api.endpoints import Call, operation
from rfexposure.api.fields import Input, Line, Named, Output, Text, verbatim
from rfexposure.api.paging import PageQuery
from rfexposure.api.resources.revisions import Revision, find_frozen_revision, find_revision
from rfexposure.api.schema import component


class Answer(Output):
    author = Named()
    text = serializers.CharField()
    at = serializers.DateTimeField()


class Comment(Output):
    id = serializers.IntegerField()
    kind = serializers.ChoiceField(models.Comment.Kind.values)
    author = Named(allow_null=True, help_text="Null when the system sent the revision back.")
    text = serializers.CharField()
    at = serializers.DateTimeField()


class RaisedWarning(Output):
    key = serializers.CharField()
    finding = verbatim(component("ResultFinding"))
    answer = Answer(allow_null=True)
    answer_is_printed = serializers.SerializerMethodField(help_text="In the report, as a remark.")

    def get_answer_is_printed(self, warning: approval_guards.RaisedWarning) -> bool:
        return is_printed(warning.finding.code)


class Review(Output):
    content_sha256 = serializers.CharField()
    answers_sha256 = serializers.CharField(help_text="Of the answers under `warnings`. Empty while there is none.")
    obstacles = serializers.ListField(
        child=serializers.CharField(), help_text="While it is in review, why you cannot approve it yet."
    )
    warnings = RaisedWarning(many=True)
    unconfirmed_tables = serializers.ListField(child=serializers.CharField(), help_text="Ids of rule tables.")
    changes_since_review = serializers.ListField(
        child=serializers.CharField(), allow_null=True, help_text="Null unless changes were requested before."
    )


class Remark(Input):
    text = Text()


class NewAnswer(Remark):
    keys = serializers.ListField(child=Line(), min_length=1, max_length=50_000, help_text="The warnings it answers.")


class Approval(Input):
    password = serializers.CharField(trim_whitespace=False, max_length=4096, help_text="Your own.")
    content_sha256 = Line(help_text="Of the content that you reviewed.")
    answers_sha256 = Line(
        required=False, allow_blank=True, help_text="From the review that you read. Needed if it has answers."
    )


class NewWithdrawal(Input):
    reason = Text(help_text="The client is told the reason.")


def _review(call: Call, id: int) -> dict[str, Any]:
    revision = find_frozen_revision(call, id)
    in_review = revision.state == models.Revision.State.IN_REVIEW
    warnings = approval_guards.warnings_of(revision)
    return {
        "content_sha256": revision.content_sha256,
        "answers_sha256": approval_guards.answers_hash(warnings),
        "obstacles": approval_guards.obstacles(call.user, revision) if in_review else [],
        "warnings": warnings,
        "unconfirmed_tables": [table.id for table in approval_guards.unconfirmed_tables(revision.outline.result)],
        "changes_since_review": freezing.changes_since_review(revision),
    }


@operation(*STAFF, returns=Review)
def get_review(call: Call, id: int) -> dict[str, Any]:
    """Read a submitted revision's warnings, and what stands in the way of approval."""
    return _review(call, id)


@operation(*workflow.ANSWERERS, body=NewAnswer, returns=Review)
def answer_warnings(call: Call, id: int) -> dict[str, Any]:
    """Say why warnings do not stand in the way."""
    workflow.answer_warning(call.user, find_revision(call, id), **call.body)
    return _review(call, id)


@operation(*STAFF, query=PageQuery, returns=Comment)
def list_comments(call: Call, id: int) -> QuerySet[Any]:
    """List a revision's comments."""
    return find_revision(call, id).comments.select_related("author")


@operation(*STAFF, body=Remark, returns=Comment, status=201)
def add_comment(call: Call, id: int) -> models.Comment:
    """Comment on a revision."""
    return workflow.comment(call.user, find_revision(call, id), **call.body)


@operation(Role.REVIEWER, body=Remark, returns=Revision)
def request_changes(call: Call, id: int) -> models.Revision:
    """Send a revision back to the engineer."""
    return workflow.request_changes(call.user, find_revision(call, id), **call.body)


@operation(Role.REVIEWER, body=Approval, returns=Revision, status=202)
def approve_revision(call: Call, id: int) -> models.Revision:
    """Approve a revision.

    You must not have prepared or edited it, every warning needs an answer, and every unverified table that it rests
    on a confirmation. Signing follows in the background: read the revision until its `state` is `issued`.
    """
    workflow.approve(call.user, find_revision(call, id), **call.body)
    return find_revision(call, id)


@operation(*STAFF, returns=Revision, status=202)
def retry_issue(call: Call, id: int) -> models.Revision:
    """Try now to issue an approved revision, instead of at the next automatic attempt."""
    workflow.retry_issue(call.user, find_revision(call, id))
    return find_revision(call, id)


@operation(*workflow.WITHDRAWERS, body=NewWithdrawal, returns=Revision)
def withdraw_revision(call: Call, id: int) -> models.Revision:
    """Withdraw an issued revision."""
    workflow.withdraw(call.user, find_revision(call, id), **call.body)
    return find_revision(call, id)
