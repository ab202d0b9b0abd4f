from rest_framework import serializers

from accounts.permissions import STAFF
from rfexposure import calculation
from rfexposure.api.endpoints import Call, operation
from rfexposure.api.fields import Input
from rfexposure.api.schema import component
from rfexposure.lab_tables.in_force import evaluate_for_lab


class ResultQuery(Input):
    curves = serializers.BooleanField(default=False, help_text="Add each assessment's ratio against distance.")


@operation(*STAFF, query=ResultQuery, body=component("Declaration"), returns=component("Result"))
def evaluate(call: Call) -> calculation.Result:
    """Evaluate a declaration.

    Nothing is stored, and the lab's accepted tables apply. The answer is 200 whatever the verdict.
    """
    return evaluate_for_lab(calculation.parse_declaration(call.body), curves=call.query["curves"])
