from typing import Any, get_args

from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from accounts.models import Client, Contact, Role, Site, User
from accounts.permissions import STAFF, admit
from rfexposure.api.endpoints import Call, operation
from rfexposure.api.errors import FieldErrorSerializer
from rfexposure.api.fields import DeclarationField, Id, Input, Line, Named, Output, Record, Versioned, verbatim
from rfexposure.api.media import MULTIPART
from rfexposure.api.paging import PageQuery
from rfexposure.api.resources.evaluation import ResultQuery
from rfexposure.api.schema import component
from rfexposure.calculation import DeclarationError, Problem, Result, parse_declaration
from rfexposure.equipment import authorship, edits, models, planning, services
from rfexposure.lab_tables.in_force import evaluate_for_lab
from rfexposure.storage import images

_STORED_DECLARATION = {
    "type": "object",
    "description": "A Declaration when `problems` is empty. One saved in the browser may be half finished: "
    "keys may be missing, and text may stand where a number belongs.",
}


class Photo(Output):
    id = serializers.IntegerField()
    caption = serializers.CharField()
    sha256 = serializers.CharField()


class Notice(Output):
    code = serializers.ChoiceField(get_args(edits.notices.Code))
    message = serializers.CharField()


class EutSummary(Output):
    id = serializers.IntegerField()
    version = serializers.IntegerField()
    client = Named()
    name = serializers.CharField()
    model = serializers.CharField()
    fcc_id = serializers.CharField()
    ised_id = serializers.CharField()
    report = serializers.IntegerField(source="report.pk", allow_null=True, help_text="Null until a revision starts.")
    report_number = serializers.CharField()
    in_review = serializers.BooleanField(help_text="While true, the EUT cannot be changed.")
    created_at = serializers.DateTimeField()
    updated_at = serializers.DateTimeField()
    updated_by = Named()
    assignee = serializers.IntegerField(source="assignee_id", allow_null=True, help_text="The id of the job's owner.")
    due_on = serializers.DateField(allow_null=True)
    order_number = serializers.CharField(help_text="The client's.")


class Eut(EutSummary):
    contact = Named(allow_null=True)
    site = Named(allow_null=True)
    photos = Photo(many=True)
    declaration = verbatim(_STORED_DECLARATION)
    problems = serializers.SerializerMethodField(help_text="What keeps the declaration from being evaluated.")
    notices = Notice(many=True, help_text="What this call's change dropped, or kept for you. Empty in a plain read.")

    @extend_schema_field(FieldErrorSerializer(many=True))
    def get_problems(self, eut: models.Eut) -> list[dict[str, str]]:
        try:
            parse_declaration(eut.declaration)
        except DeclarationError as error:
            return [{"field": problem.path, "message": problem.message} for problem in _in_declaration(error).problems]
        return []


class EutQuery(PageQuery):
    q = Line(required=False, allow_blank=True, help_text="Words of the client, name, model, IDs or report number.")
    client = Id(source="client__pk", required=False)
    assignee = Id(source="assignee__pk", required=False)
    in_review = serializers.BooleanField(source="in_review__exact", required=False)
    updated_since = serializers.DateTimeField(source="updated_at__gte", required=False)


class Plan(Input):
    assignee = Record(User.objects.all(), required=False, allow_null=True, help_text="The id of the job's owner.")
    due_on = serializers.DateField(required=False, allow_null=True)
    order_number = Line(planning.MAX_ORDER_NUMBER, required=False, allow_blank=True, help_text="The client's.")


class NewEut(Plan):
    client = Record(Client.objects.all())
    declaration = DeclarationField()


class EutChange(Plan):
    version = Id(
        required=False,
        help_text="The EUT's `version` as you last read it. If it has moved on, the answer is 409. "
        "Needed unless you change only `assignee`, `due_on` or `order_number`.",
    )
    declaration = DeclarationField(required=False, help_text="Replaces the whole declaration.")
    contact = Record(Contact.objects.all(), required=False, allow_null=True)
    site = Record(Site.objects.all(), required=False, allow_null=True)


class EutCopy(Input):
    name = Line()
    client = Record(Client.objects.all(), required=False, help_text="By default, the original's.")
    radios_only = serializers.BooleanField(
        default=False,
        help_text="Leave out the identifiers, manufacturer, photos, references and measurements. For another client.",
    )


class NewPhoto(Versioned):
    file = serializers.FileField(help_text="JPEG, HEIC, PNG or WebP.")
    caption = Line(allow_blank=True, default="")


def find_eut(id: int) -> models.Eut:
    return get_object_or_404(models.Eut, pk=id)


def _plan_in(body: dict[str, Any]) -> dict[str, Any]:
    return {key: body[key] for key in planning.Plan.__annotations__ if key in body}


def _in_declaration(error: DeclarationError) -> DeclarationError:
    return DeclarationError(Problem(f"declaration.{problem.path}", problem.message) for problem in error.problems)


@operation(*STAFF, query=EutQuery, returns=EutSummary)
def list_euts(call: Call) -> QuerySet[Any]:
    """List equipment under test."""
    found = models.Eut.objects.matching(call.query.get("q", ""))
    return found.select_related("client", "updated_by", "report").defer("declaration", "search_text")


@operation(Role.ENGINEER, body=NewEut, returns=Eut, status=201)
@transaction.atomic
def create_eut(call: Call) -> models.Eut:
    """Add an EUT."""
    eut = services.create_eut(call.user, call.body["client"], call.body["declaration"])
    return planning.plan_job(call.user, eut, **_plan_in(call.body))


@operation(*STAFF, returns=Eut)
def get_eut(call: Call, id: int) -> models.Eut:
    """Read an EUT and its declaration."""
    eut = find_eut(id)
    authorship.note_reading(call.user, eut.declaration, authorship.author_ids(eut))
    return eut


@operation(*STAFF, body=EutChange, returns=Eut)
@transaction.atomic
def update_eut(call: Call, id: int) -> models.Eut:
    """Change an EUT's declaration, contact or site, or its owner, due date or order number.

    What you leave out stays as it is. `notices` names each group, distance or measurement that the new declaration
    drops. A measurement stays at the distance, mass and power at which it was made, unless you state others.

    Any member of staff may change `assignee`, `due_on` and `order_number`, even in review. The rest needs an engineer.
    """
    plan = _plan_in(call.body)
    if plan and call.body.keys() <= {*plan, "version"}:
        return planning.plan_job(call.user, find_eut(id), **plan)
    admit(call.user, Role.ENGINEER)
    if "version" not in call.body:
        raise serializers.ValidationError({"version": "This field is required."})
    eut = find_eut(id)
    eut = services.update_eut(call.user, eut, call.body["version"], call.body.get("declaration", eut.declaration))
    contact, site = call.body.get("contact", eut.contact), call.body.get("site", eut.site)
    services.assign(call.user, eut, eut.version, contact=contact, site=site)
    saved = planning.plan_job(call.user, eut, **plan)
    saved.notices = eut.notices
    return saved


@operation(Role.ENGINEER, query=Versioned, status=204)
def delete_eut(call: Call, id: int) -> None:
    """Delete an EUT that has no report."""
    services.delete_eut(call.user, find_eut(id), call.query["version"])


@operation(Role.ENGINEER, body=EutCopy, returns=Eut, status=201)
def copy_eut(call: Call, id: int) -> models.Eut:
    """Copy an EUT with its photos, or its radios alone."""
    return services.copy_eut(call.user, find_eut(id), **call.body)


@operation(*STAFF, query=ResultQuery, returns=component("Result"))
def get_eut_result(call: Call, id: int) -> Result:
    """Evaluate an EUT as it stands.

    A half-finished declaration gives 400, with its problems.
    """
    try:
        return evaluate_for_lab(parse_declaration(find_eut(id).declaration), curves=call.query["curves"])
    except DeclarationError as error:
        raise _in_declaration(error) from None


@operation(Role.ENGINEER, body=NewPhoto, accepts=(MULTIPART,), returns=Eut, status=201)
def add_photo(call: Call, id: int) -> models.Eut:
    """Add a photo.

    Returns the EUT, with the new photo last.
    """
    services.add_photo(call.user, find_eut(id), call.body["version"], call.body["file"], call.body["caption"])
    return find_eut(id)


@operation(*STAFF, downloads=("image/jpeg", "image/png"))
def download_photo(call: Call, id: int, photo_id: int) -> HttpResponse:
    """Download a photo."""
    return images.image_response(get_object_or_404(find_eut(id).photos, pk=photo_id).sha256)


@operation(Role.ENGINEER, query=Versioned, returns=Eut)
def remove_photo(call: Call, id: int, photo_id: int) -> models.Eut:
    """Remove a photo."""
    return services.remove_photo(call.user, get_object_or_404(find_eut(id).photos, pk=photo_id), call.query["version"])
