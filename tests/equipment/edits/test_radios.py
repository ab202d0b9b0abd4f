import pytest

from rfexposure.calculation import evaluate, parse_declaration
from rfexposure.equipment import library, services
from tests import cast


def device(names, **keys):
    (radio,) = cast.DECLARATION["radios"]
    return cast.declaration() | {"radios": [radio | {"name": name} for name in names]} | keys


def in_condition(groups):
    return {"conditions": [{"name": "Desk", "distance_mm": 200, "simultaneous": groups}]}


def summed_or_queried(declaration, radio):
    result = evaluate(parse_declaration(declaration))
    summed = any(radio in group.radios and len(group.radios) > 1 for group in result.assessments[0].simultaneous)
    queried = any(finding.code == "simultaneous-undeclared" for finding in result.findings)
    return "summed" if summed else "queried" if queried else "unnoticed"


@pytest.mark.parametrize(
    ("stated", "outcome"),
    [
        ({}, "queried"),
        ({"simultaneous": []}, "queried"),
        ({"simultaneous": [["A", "B"]]}, "queried"),
        ({"simultaneous": [["C", "A", "B"]]}, "summed"),
        (in_condition([]), "queried"),
        (in_condition([["A", "B"]]), "queried"),
        (in_condition([["A", "B", "C"]]), "summed"),
    ],
)
def test_a_module_is_not_left_out_of_the_groups_unnoticed(engineer, company, eut, stated, outcome):
    module = library.save_module(engineer, eut, "Bluetooth", name="M")
    host = services.create_eut(engineer, company, device("ABC", **stated))
    assert summed_or_queried(library.add_module(engineer, host, 1, module).declaration, "Bluetooth") == outcome
