from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from accounts import models
from accounts.models import Role
from accounts.permissions import STAFF
from accounts.services import lab
from rfexposure.api.endpoints import Call, operation
from rfexposure.api.fields import Input, Line, Output, Text
from rfexposure.api.media import MULTIPART
from rfexposure.storage import images


class SiteDetails(Input):
    name = Line()
    address = Text()


class Site(Output, SiteDetails):
    id = serializers.IntegerField()


class AccreditationDetails(Input):
    authority = Line()
    number = Line()
    scope = Line(300, allow_blank=True, default="")


class Accreditation(Output, AccreditationDetails):
    id = serializers.IntegerField()


class LabChange(Input):
    name = Line(required=False)
    email = Line(254, required=False, allow_blank=True)
    phone = Line(required=False, allow_blank=True)
    website = Line(required=False, allow_blank=True)
    paper_size = serializers.ChoiceField(["A4", "Letter"], required=False)
    report_number_pattern = Line(required=False)
    general_conditions = Text(required=False, allow_blank=True)
    client_data_disclaimer = Text(required=False)
    requires_client_confirmation = serializers.BooleanField(
        required=False, help_text="Whether approval needs the client's confirmation of the declared data."
    )


class Lab(Output, LabChange):
    logo_sha256 = serializers.CharField(help_text="Empty when there is no logo.")
    staff_need_second_factor = serializers.BooleanField(help_text="Changed in the browser only.")
    sites = serializers.SerializerMethodField()
    accreditations = serializers.SerializerMethodField()

    @extend_schema_field(Site(many=True))
    def get_sites(self, _: models.Lab) -> Any:
        return Site(models.Site.objects.all(), many=True).data

    @extend_schema_field(Accreditation(many=True))
    def get_accreditations(self, _: models.Lab) -> Any:
        return Accreditation(models.Accreditation.objects.all(), many=True).data


class NewLogo(Input):
    logo = serializers.FileField(help_text="JPEG, HEIC, PNG or WebP.")


@operation(*STAFF, returns=Lab)
def get_lab(call: Call) -> models.Lab:
    """Read the lab's profile, sites and accreditations."""
    return models.Lab.current()


@operation(Role.LAB_ADMIN, body=LabChange, returns=Lab)
def update_lab(call: Call) -> models.Lab:
    """Change the lab's profile."""
    return lab.update_profile(call.user, **call.body)


@operation(*STAFF, downloads=("image/jpeg", "image/png"))
def download_logo(call: Call) -> HttpResponse:
    """Download the logo."""
    if sha256 := models.Lab.current().logo_sha256:
        return images.image_response(sha256)
    raise Http404


@operation(Role.LAB_ADMIN, body=NewLogo, accepts=(MULTIPART,), returns=Lab)
def set_logo(call: Call) -> models.Lab:
    """Set the logo."""
    return lab.set_logo(call.user, call.body["logo"])


@operation(Role.LAB_ADMIN, status=204)
def remove_logo(call: Call) -> None:
    """Remove the logo."""
    lab.set_logo(call.user, None)


@operation(Role.LAB_ADMIN, body=SiteDetails, returns=Site, status=201)
def add_site(call: Call) -> models.Site:
    """Add a site."""
    return lab.add_site(call.user, **call.body)


@operation(Role.LAB_ADMIN, body=SiteDetails, returns=Site)
def replace_site(call: Call, id: int) -> models.Site:
    """Change a site."""
    return lab.update_site(call.user, get_object_or_404(models.Site, pk=id), **call.body)


@operation(Role.LAB_ADMIN, status=204)
def remove_site(call: Call, id: int) -> None:
    """Remove a site."""
    lab.remove_site(call.user, get_object_or_404(models.Site, pk=id))


@operation(Role.LAB_ADMIN, body=AccreditationDetails, returns=Accreditation, status=201)
def add_accreditation(call: Call) -> models.Accreditation:
    """Add an accreditation or a registration."""
    return lab.add_accreditation(call.user, **call.body)


@operation(Role.LAB_ADMIN, body=AccreditationDetails, returns=Accreditation)
def replace_accreditation(call: Call, id: int) -> models.Accreditation:
    """Change an accreditation."""
    return lab.update_accreditation(call.user, get_object_or_404(models.Accreditation, pk=id), **call.body)


@operation(Role.LAB_ADMIN, status=204)
def remove_accreditation(call: Call, id: int) -> None:
    """Remove an accreditation."""
    lab.remove_accreditation(call.user, get_object_or_404(models.Accreditation, pk=id))
