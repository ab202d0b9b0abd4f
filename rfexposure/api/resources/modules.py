from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from rest_framework import serializers

from accounts.models import Role
from accounts.permissions import STAFF
from rfexposure.api.endpoints import Call, operation
from rfexposure.api.fields import Input, Line, Named, Output, Record, Versioned, verbatim
from rfexposure.api.paging import PageQuery
from rfexposure.api.resources.euts import Eut, find_eut
from rfexposure.api.schema import component
from rfexposure.calculation.input.fields import MAX_REFERENCES
from rfexposure.db.search import containing
from rfexposure.equipment import library, models


class ModuleSummary(Output):
    id = serializers.IntegerField()
    name = serializers.CharField()
    fcc_id = serializers.CharField()
    ised_id = serializers.CharField()
    saved_by = Named()
    saved_at = serializers.DateTimeField()


class Module(ModuleSummary):
    radio = verbatim(component("DeclarationRadio"))
    references = verbatim({"type": "array", "items": component("DeclarationReference")})


class ModuleQuery(PageQuery):
    q = Line(required=False, allow_blank=True, help_text="Part of the name or the FCC ID.")


class NewModule(Input):
    eut = Record(models.Eut.objects.all())
    radio = Line(trim_whitespace=False, help_text="The name of one of that EUT's radios.")
    name = Line()
    fcc_id = Line(allow_blank=True, default="")
    ised_id = Line(allow_blank=True, default="")
    reference_numbers = serializers.ListField(
        child=Line(), max_length=MAX_REFERENCES, default=list, help_text="The EUT's references that go with the radio."
    )


class ModuleUse(Versioned):
    module = Record(models.Module.objects.all())


@operation(*STAFF, query=ModuleQuery, returns=ModuleSummary)
def list_modules(call: Call) -> QuerySet[Any]:
    """List the module library."""
    found = models.Module.objects.filter(containing(call.query.get("q", ""), "name", "fcc_id"))
    return found.select_related("saved_by").defer("radio", "references")


@operation(Role.ENGINEER, body=NewModule, returns=Module, status=201)
def save_module(call: Call) -> models.Module:
    """Save an EUT's radio to the library."""
    return library.save_module(call.user, **call.body)


@operation(*STAFF, returns=Module)
def get_module(call: Call, id: int) -> models.Module:
    """Read a module."""
    return get_object_or_404(models.Module, pk=id)


@operation(Role.ENGINEER, status=204)
def delete_module(call: Call, id: int) -> None:
    """Remove a module from the library.

    EUTs that use it keep their copy.
    """
    library.delete_module(call.user, get_object_or_404(models.Module, pk=id))


@operation(Role.ENGINEER, body=ModuleUse, returns=Eut)
def add_module_to_eut(call: Call, id: int) -> models.Eut:
    """Add a module's radio to an EUT."""
    return library.add_module(call.user, find_eut(id), **call.body)
