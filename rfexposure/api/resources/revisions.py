from typing import Any, get_args

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from rest_framework import serializers

from accounts.models import Role, User
from reports import models, workflow
from reports.models.report import RevisionQuerySet, snapshot_columns
from reports.reservations import SENTENCES
from reports.snapshot import content_of
from rfexposure.api.endpoints import Call, operation
from rfexposure.api.fields import Id, Line, Named, Output
from rfexposure.api.media import JSON
from rfexposure.api.paging import PageQuery
from rfexposure.api.schema import component
from rfexposure.calculation.output.result import Verdict
from rfexposure.equipment import authorship
from rfexposure.errors import Conflict
from rfexposure.web.downloads import PDF, file_response

_FROZEN_BY_SUBMISSION = (
    "content_sha256",
    "verdict",
    "reservations",
    "product_name",
    "model",
    "fcc_id",
    "ised_id",
    "submitted_at",
)


class Document(Output):
    id = serializers.IntegerField()
    kind = serializers.ChoiceField(models.Document.Kind.values)
    authority = serializers.CharField(help_text="Empty unless each authority got documents of its own.")
    file_name = serializers.CharField()
    sha256 = serializers.CharField()
    size_bytes = serializers.IntegerField()
    url = serializers.SerializerMethodField(help_text="Where to download it, with your token.")

    def get_url(self, document: models.Document) -> str:
        return str(self.context["request"].build_absolute_uri(reverse("api:document", args=[document.pk])))


class Withdrawal(Output):
    at = serializers.DateTimeField()
    reason = serializers.CharField()


class Revision(Output):
    """What submission freezes (the hash, the verdict, the product's names) is null in a draft."""

    staff_only = ("eut", "eut_version", "prepared_by", "reviewer", "submitted_at", "issue_stage", "issue_error")

    id = serializers.IntegerField()
    report = serializers.IntegerField(source="report_id")
    report_number = serializers.CharField(source="report.number")
    number = serializers.IntegerField()
    state = serializers.ChoiceField(models.Revision.State.values)
    standing = serializers.ChoiceField(models.Revision.Standing.values, allow_null=True, help_text="Once issued.")
    reason = serializers.CharField()
    content_sha256 = serializers.CharField(allow_null=True, help_text="Of the content, and what approval must quote.")
    verdict = serializers.ChoiceField(get_args(Verdict), allow_null=True)
    reservations = serializers.ListField(
        child=serializers.ChoiceField(list(SENTENCES)),
        allow_null=True,
        help_text="What the verdict leaves out. The documents print a pass that has any as a pass with reservation.",
    )
    product_name = serializers.CharField(allow_null=True)
    model = serializers.CharField(allow_null=True)
    fcc_id = serializers.CharField(allow_null=True)
    ised_id = serializers.CharField(allow_null=True)
    eut = serializers.IntegerField(source="report.eut_id")
    eut_version = serializers.IntegerField(allow_null=True, help_text="The version last submitted.")
    prepared_by = Named()
    reviewer = serializers.IntegerField(source="reviewer_id", allow_null=True, help_text="The user it was sent to.")
    submitted_at = serializers.DateTimeField(allow_null=True)
    approver_name = serializers.CharField()
    approved_at = serializers.DateTimeField(allow_null=True)
    issue_stage = serializers.CharField(help_text="What the worker is doing, while it issues a large report.")
    issue_error = serializers.CharField(help_text="Why the last attempt to issue failed.")
    issued_at = serializers.DateTimeField(allow_null=True)
    verification_url = serializers.CharField(allow_null=True, help_text="The public page, once issued.")
    withdrawal = Withdrawal(allow_null=True)
    documents = Document(many=True)

    def to_representation(self, instance: models.Revision) -> dict[str, Any]:
        shown = super().to_representation(instance)
        if not instance.is_frozen:
            shown |= dict.fromkeys(_FROZEN_BY_SUBMISSION)
        if instance.state != models.Revision.State.ISSUED:
            shown["verification_url"] = None
        return shown


class RevisionQuery(PageQuery):
    q = Line(required=False, allow_blank=True, help_text="Words of the report number or the submitted names and IDs.")
    report = Id(source="report__pk", required=False)
    client = Id(source="report__client__pk", required=False)
    state = serializers.ChoiceField(models.Revision.State.values, source="state__exact", required=False)
    verdict = serializers.ChoiceField(get_args(Verdict), required=False)
    issued_since = serializers.DateTimeField(source="issued_at__gte", required=False)


def visible_revisions(user: User) -> RevisionQuerySet:
    related = models.Revision.objects.visible_to(user).select_related("report", "prepared_by", "withdrawal")
    return related.defer(*snapshot_columns())


def find_revision(call: Call, id: int) -> models.Revision:
    return get_object_or_404(visible_revisions(call.user), pk=id)


def find_frozen_revision(call: Call, id: int) -> models.Revision:
    revision = get_object_or_404(visible_revisions(call.user).defer(None), pk=id)
    if not revision.is_frozen:
        raise Conflict(f"{revision} is a draft, which follows its EUT until it is submitted.")
    return revision


@operation(*Role, query=RevisionQuery, returns=Revision)
def list_revisions(call: Call) -> QuerySet[Any]:
    """List revisions.

    A client's user gets their company's issued ones.
    """
    revisions = visible_revisions(call.user).matching(call.query.get("q", ""))
    if verdict := call.query.get("verdict"):
        revisions = revisions.with_verdict(verdict)
    return revisions.prefetch_related("documents")


@operation(*Role, returns=Revision)
def get_revision(call: Call, id: int) -> models.Revision:
    """Read a revision's state and documents."""
    return find_revision(call, id)


@operation(*Role, returns=component("Snapshot"))
def get_revision_content(call: Call, id: int) -> HttpResponse:
    """Read all that a revision prints.

    The SHA-256 of these bytes is the revision's `content_sha256`. A draft has no content, and gives 409.
    """
    revision = find_frozen_revision(call, id)
    authorship.note_reading(call.user, revision.outline.declaration, revision.author_ids)
    return HttpResponse(content_of(revision.snapshot_json), content_type=JSON)


@operation(*Role, downloads=(PDF,))
def download_document(call: Call, id: int) -> HttpResponse:
    """Download a signed report or certificate.

    The audit trail records each download.
    """
    document = get_object_or_404(models.Document, pk=id)
    return file_response(workflow.download(call.user, document), PDF, document.file_name)
