from typing import Any

from rest_framework import serializers

from accounts.models import Role
from accounts.permissions import STAFF
from reports import approval_guards, models, workflow
from rfexposure.api.endpoints import Call, operation
from rfexposure.api.fields import Input, Line, Named, Output, Text, verbatim
from rfexposure.api.resources.rules import impact, lab_tables
from rfexposure.api.schema import component
from rfexposure.calculation import STANDARDS, all_policies
from rfexposure.equipment.presets import PRESETS
from rfexposure.lab_tables.in_force import current_tables


class Standard(Output):
    id = serializers.CharField()
    title = serializers.CharField()
    edition = serializers.CharField()
    authority = serializers.CharField()
    superseded = serializers.CharField(help_text="If so, by what.")
    excludes = serializers.ListField(child=serializers.CharField(), help_text="Standards it cannot be combined with.")
    methods = serializers.ListField(source="method_ids", child=serializers.CharField())
    sums = serializers.ListField(source="sum_ids", child=serializers.CharField())


class Confirmation(Output):
    table_id = serializers.CharField()
    sha256 = serializers.CharField()
    confirmed_by = Named()
    confirmed_at = serializers.DateTimeField()
    source = serializers.CharField()  # type: ignore[assignment]


class Rules(Output):
    standards = Standard(many=True)
    tables = verbatim({"type": "array", "items": component("ResultTable")}, help_text="With the lab's copies in place.")
    confirmations = Confirmation(many=True, help_text="Of the unverified tables, as they now read.")
    policies = verbatim({"type": "array", "items": component("ResultPolicy")})


class NewConfirmation(Input):
    table_id = Line()
    sha256 = Line(help_text="Of the table as you compared it.")
    source = Text(help_text="The lab's copy of the standard that you compared it with.")  # type: ignore[assignment]


class Preset(Output):
    id = serializers.CharField()
    group = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    radio = verbatim(component("DeclarationRadio"), source="as_radio")


class Presets(Output):
    results = Preset(many=True)


@operation(*STAFF, returns=Rules)
def get_rules(call: Call) -> dict[str, Any]:
    """Read the standards, their tables, and the choices made where a rule is silent."""
    tables = current_tables()
    confirmations = (given for _, given in approval_guards.with_confirmations(tables) if given)
    return {
        "standards": STANDARDS.values(),
        "tables": tables,
        "confirmations": sorted(confirmations, key=lambda given: given.table_id),
        "policies": all_policies(),
    }


@operation(Role.REVIEWER, body=NewConfirmation, returns=Confirmation, status=201)
def confirm_table(call: Call) -> models.TableConfirmation:
    """Confirm an unverified table against the lab's own copy of the standard."""
    return workflow.confirm_table(call.user, **call.body)


@operation(*STAFF, returns=Presets)
def list_presets(call: Call) -> dict[str, Any]:
    """List common radios with their bands.

    Add powers and gains before you put one in a declaration.
    """
    return {"results": PRESETS.values()}


routes = [*lab_tables.routes, *impact.routes]
