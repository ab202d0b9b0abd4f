from django.http import HttpResponse
from django.urls import path
from rest_framework import serializers

from accounts.models import Role, User
from accounts.permissions import STAFF
from reports import models, word, workflow
from reports.report_forms.models import ReportForm
from rfexposure.api.endpoints import Call, endpoint, operation
from rfexposure.api.fields import Input, Line, Output, Record, Text, Version, Versioned, verbatim
from rfexposure.api.resources.euts import find_eut
from rfexposure.api.resources.revisions import Revision, find_revision
from rfexposure.api.schema import component
from rfexposure.errors import Conflict
from rfexposure.web.downloads import PDF, file_response


class NewRevision(Input):
    reason = Text(allow_blank=True, default="", help_text="Printed in the history. Needed from the second revision.")


class NamedReviewer(Input):
    reviewer = Record(User.objects.filter(client=None), allow_null=True, help_text="A user's id, or null for any.")


class Submission(NewRevision):
    version = Version()
    reviewer = Record(
        User.objects.filter(client=None), required=False, allow_null=True, help_text="The one user to send it to."
    )


class AuthorityQuery(Input):
    authority = Line(required=False, help_text="For one authority's own report, where each is to have one.")


class TableRemark(Input):
    standard = Line(help_text="Its id.")
    condition = Line(max_length=1000, help_text="Its name.")
    text = Text(allow_blank=True)


class ReportOptions(Output):
    version = serializers.IntegerField(help_text="Of these options, not of the EUT.")
    form = serializers.IntegerField(source="form_id", allow_null=True, help_text="Null for the lab's default.")
    remarks = serializers.CharField()
    table_remarks = verbatim({"type": "array", "items": component("SnapshotTableRemark")})
    outside_scope = serializers.BooleanField()
    per_authority = serializers.BooleanField()


class ReportOptionsChange(Versioned):
    form = Record(ReportForm.objects.all(), required=False, allow_null=True, help_text="Null for the lab's default.")
    remarks = Text(required=False, allow_blank=True)
    table_remarks = serializers.ListField(
        child=TableRemark(), required=False, max_length=1000, help_text="Replaces all the remarks under results tables."
    )
    outside_scope = serializers.BooleanField(required=False, help_text="Of the lab's accreditation.")
    per_authority = serializers.BooleanField(required=False, help_text="Issue a report for each authority.")


@operation(*STAFF, query=AuthorityQuery, downloads=(PDF,))
def preview_eut(call: Call, id: int) -> HttpResponse:
    """Download the watermarked draft report of an EUT as it stands."""
    return file_response(workflow.preview(call.user, find_eut(id), **call.query), PDF, f"eut-{id}-draft.pdf")


@operation(*STAFF, query=AuthorityQuery, downloads=(PDF,))
def preview_revision(call: Call, id: int) -> HttpResponse:
    """Download the watermarked draft report of a revision that is not yet issued."""
    revision = find_revision(call, id)
    if revision.state == models.Revision.State.ISSUED:
        raise Conflict(f"{revision} is issued. Download its signed documents instead.")
    return file_response(workflow.preview(call.user, revision, **call.query), PDF, f"revision-{id}-draft.pdf")


@operation(*STAFF, query=AuthorityQuery, downloads=(word.MEDIA_TYPE,))
def download_word_copy(call: Call, id: int) -> HttpResponse:
    """Download a Word copy of a revision's report, to paste from.

    It is marked as not the signed original.
    """
    file_name, content = workflow.word_copy(call.user, find_revision(call, id), **call.query)
    return file_response(content, word.MEDIA_TYPE, file_name)


@operation(Role.ENGINEER, body=NewRevision, returns=Revision, status=201)
def start_revision(call: Call, id: int) -> models.Revision:
    """Open a draft revision of an EUT's report.

    The first takes the next report number.
    """
    return workflow.start_revision(call.user, find_eut(id), **call.body)


@operation(Role.ENGINEER, body=Submission, returns=Revision)
def submit_eut(call: Call, id: int) -> models.Revision:
    """Freeze an EUT and submit it for review.

    This opens the draft revision if there is none.
    """
    return workflow.submit(call.user, find_eut(id), **call.body)


@operation(Role.ENGINEER, returns=Revision)
def recall_revision(call: Call, id: int) -> models.Revision:
    """Take a submission back."""
    return workflow.recall(call.user, find_revision(call, id))


@operation(Role.ENGINEER, status=204)
def discard_revision(call: Call, id: int) -> None:
    """Discard a later draft revision that was started in error."""
    workflow.discard(call.user, find_revision(call, id))


@operation(*STAFF, body=NamedReviewer, returns=Revision)
def name_reviewer(call: Call, id: int) -> models.Revision:
    """Send a revision that is in review to one reviewer.

    Any other reviewer may still approve it. Its content and its answers stay as they are.
    """
    return workflow.name_reviewer(call.user, find_revision(call, id), **call.body)


@operation(*STAFF, returns=ReportOptions)
def get_report_options(call: Call, id: int) -> models.ReportOptions:
    """Read the form and the remarks that an EUT's next revision will have."""
    return models.ReportOptions.of(find_eut(id))


@operation(Role.ENGINEER, body=ReportOptionsChange, returns=ReportOptions)
def update_report_options(call: Call, id: int) -> models.ReportOptions:
    """Choose an EUT's report form, write its remarks, or ask for a report for each authority.

    Whoever writes a remark counts as an author of the report, and cannot approve it.
    """
    return workflow.set_options(call.user, find_eut(id), **call.body)


routes = [
    path("revisions/<int:id>/word/", endpoint(get=download_word_copy), name="revision-word"),
    path(
        "euts/<int:id>/report-options/",
        endpoint(get=get_report_options, patch=update_report_options),
        name="eut-report-options",
    ),
    path("revisions/<int:id>/reviewer/", endpoint(put=name_reviewer), name="revision-reviewer"),
]
