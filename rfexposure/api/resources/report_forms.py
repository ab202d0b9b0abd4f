from typing import Any, get_args

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from rest_framework import serializers

from accounts.models import Role, Site, User
from accounts.permissions import STAFF
from reports.document.form import OWN_TEXT, SECTIONS, RevisionStyle, Signer
from reports.report_forms import models, sample, services
from rfexposure.api.endpoints import Call, operation
from rfexposure.api.fields import Input, Line, Output, Record, Text
from rfexposure.api.media import MULTIPART
from rfexposure.api.paging import PageQuery
from rfexposure.storage.images import image_response
from rfexposure.web.downloads import PDF, file_response

_IMAGES = ("image/jpeg", "image/png")


class FormSection(Input):
    key = serializers.ChoiceField([*SECTIONS, OWN_TEXT], help_text="`text` is a section of the lab's own.")
    title = Line(allow_blank=True, default="", help_text="Empty for the usual title.")
    text = Text(allow_blank=True, default="")


class FormSignatory(Input):
    role = Line()
    signer = serializers.ChoiceField(get_args(Signer))


class AddedStandard(Input):
    number = Line()
    title = Line(allow_blank=True, default="")
    edition = Line(allow_blank=True, default="")
    authority = Line(allow_blank=True, default="", help_text="If given, it is listed only for that authority.")


class ReportFormChange(Input):
    name = Line(required=False)
    form_number = Line(required=False, allow_blank=True)
    form_version = Line(required=False, allow_blank=True)
    title = Line(required=False)
    header = Line(required=False, allow_blank=True)
    footer = Line(300, required=False, allow_blank=True)
    colour = Line(required=False, help_text="Such as #0f5c8c.")
    outside_scope_statement = Line(300, required=False)
    revision_style = serializers.ChoiceField(get_args(RevisionStyle), required=False, help_text="The first issue's.")
    pass_word = Line(required=False)
    open_word = Line(required=False, help_text="The word for “evaluation required”.")
    fail_word = Line(required=False)
    decision_rule = Text(required=False, allow_blank=True)
    signatories = FormSignatory(many=True, required=False)
    signature_images = serializers.BooleanField(required=False)
    added_standards = AddedStandard(many=True, required=False)
    sections = FormSection(many=True, required=False, help_text="Those printed, in order.")
    compact = serializers.BooleanField(required=False, help_text="The brief layout.")
    plots = serializers.BooleanField(required=False)
    whole_tables = serializers.BooleanField(required=False)
    channel_rows = serializers.BooleanField(required=False)


class NewReportForm(ReportFormChange):
    name = Line()
    copy_of = Record(models.ReportForm.objects.all(), required=False, help_text="Without it, the full form is copied.")


class AccreditationMark(Output):
    id = serializers.IntegerField()
    site = serializers.IntegerField(source="site_id", allow_null=True, help_text="Null for every site.")
    caption = serializers.CharField()
    sha256 = serializers.CharField(source="image.sha256")


class ReportForm(Output, ReportFormChange):
    id = serializers.IntegerField()
    is_default = serializers.BooleanField()
    marks = AccreditationMark(many=True)


class NewImage(Input):
    image = serializers.FileField(help_text="JPEG, HEIC, PNG or WebP.")


class NewMark(NewImage):
    site = Record(Site.objects.all(), required=False, help_text="Without it, the mark is for every site.")
    caption = Line(required=False, allow_blank=True)


class SampleQuery(Input):
    site = Record(Site.objects.all(), required=False)


def _form(id: int) -> models.ReportForm:
    return get_object_or_404(models.ReportForm, pk=id)


def _staff(id: int) -> User:
    return get_object_or_404(User, pk=id, client=None)


@operation(*STAFF, query=PageQuery, returns=ReportForm)
def list_report_forms(call: Call) -> QuerySet[Any]:
    """List the lab's report forms."""
    return models.ReportForm.objects.prefetch_related("marks__image")


@operation(Role.LAB_ADMIN, body=NewReportForm, returns=ReportForm, status=201)
def create_report_form(call: Call) -> models.ReportForm:
    """Add a report form."""
    return services.create_form(call.user, **call.body)


@operation(*STAFF, returns=ReportForm)
def get_report_form(call: Call, id: int) -> models.ReportForm:
    """Read a report form."""
    return _form(id)


@operation(Role.LAB_ADMIN, body=ReportFormChange, returns=ReportForm)
def update_report_form(call: Call, id: int) -> models.ReportForm:
    """Change a report form.

    A list that you give is replaced whole. Submitted revisions keep the form as it was.
    """
    return services.update_form(call.user, _form(id), **call.body)


@operation(Role.LAB_ADMIN, status=204)
def remove_report_form(call: Call, id: int) -> None:
    """Remove a report form that is not the default."""
    services.remove_form(call.user, _form(id))


@operation(Role.LAB_ADMIN, returns=ReportForm)
def make_default_report_form(call: Call, id: int) -> models.ReportForm:
    """Make a report form the default."""
    return services.make_default(call.user, _form(id))


@operation(*STAFF, query=SampleQuery, downloads=(PDF,))
def preview_report_form(call: Call, id: int) -> HttpResponse:
    """Download a sample device's report on this form."""
    return file_response(sample.preview(call.user, _form(id), call.query.get("site")), PDF, "sample-report.pdf")


@operation(Role.LAB_ADMIN, body=NewMark, accepts=(MULTIPART,), returns=AccreditationMark, status=201)
def add_accreditation_mark(call: Call, id: int) -> models.AccreditationMark:
    """Add an accreditation mark to a report form."""
    return services.add_mark(call.user, _form(id), **call.body)


@operation(Role.LAB_ADMIN, downloads=_IMAGES)
def download_accreditation_mark(call: Call, id: int) -> HttpResponse:
    """Download an accreditation mark."""
    return image_response(get_object_or_404(models.AccreditationMark, pk=id).image.sha256)


@operation(Role.LAB_ADMIN, status=204)
def remove_accreditation_mark(call: Call, id: int) -> None:
    """Remove an accreditation mark."""
    services.remove_mark(call.user, get_object_or_404(models.AccreditationMark, pk=id))


@operation(Role.LAB_ADMIN, downloads=_IMAGES)
def download_signature_image(call: Call, id: int) -> HttpResponse:
    """Download a user's signature image."""
    return image_response(get_object_or_404(models.SignatureImage, user=_staff(id)).image.sha256)


@operation(Role.LAB_ADMIN, body=NewImage, accepts=(MULTIPART,), status=204)
def set_signature_image(call: Call, id: int) -> None:
    """Set a user's signature image."""
    services.set_signature(call.user, _staff(id), call.body["image"])


@operation(Role.LAB_ADMIN, status=204)
def remove_signature_image(call: Call, id: int) -> None:
    """Remove a user's signature image."""
    services.set_signature(call.user, _staff(id), None)
