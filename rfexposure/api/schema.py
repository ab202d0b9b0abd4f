"""The schema's components for the declaration, the result and the snapshot, from their Structs and field rules."""

import ast
import inspect
import itertools
import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

import msgspec

from reports import snapshot
from rfexposure.calculation import STANDARDS
from rfexposure.calculation.input import declaration, fields
from rfexposure.calculation.output import result

JsonSchema = dict[str, Any]
_REFERENCES = "#/components/schemas/"
_FIELD_RULES: Mapping[str, Mapping[str, fields.Field]] = {
    "Declaration": fields.DEVICE_FIELDS,
    "Eut": fields.EUT_FIELDS,
    "Condition": fields.CONDITION_FIELDS,
    "Radio": fields.RADIO_FIELDS,
    "Mode": fields.MODE_FIELDS,
    "PairDistance": fields.PAIR_FIELDS,
    "Reference": fields.REFERENCE_FIELDS,
}
EXAMPLE_DECLARATION = {
    "eut": {"name": "Asset tag", "model": "AT-1"},
    "standards": ["fcc-1.1307"],
    "conditions": [{"name": "On the wall", "distance_mm": 200}],
    "radios": [
        {
            "name": "Bluetooth",
            "modes": [
                {"name": "LE", "frequency_mhz": [2402, 2480], "conducted_dbm": 8, "tolerance_db": 1, "gain_dbi": 2}
            ],
        }
    ],
}


def component(name: str) -> JsonSchema:
    return {"$ref": _REFERENCES + name}


def add_engine_components(result: JsonSchema, **_: object) -> JsonSchema:
    """A post-processing hook of drf-spectacular, which names the argument."""
    result["components"]["schemas"] |= _components()
    return result


def _components() -> dict[str, JsonSchema]:
    roots = [declaration.Declaration, snapshot.Snapshot]
    _, found = msgspec.json.schema_components(roots, ref_template=_REFERENCES + "{name}")
    # What a snapshot holds from other modules, such as its form, is named after it too.
    public_names = {name: f"Snapshot{name}" for name in found}
    for module, prefix in ((declaration, "Declaration"), (result, "Result"), (snapshot, "Snapshot")):
        for name, key, text in _attribute_docstrings(inspect.getsource(module)):
            if name in found:
                found[name]["properties"][key]["description"] = text
        defined = (name for name in found if getattr(vars(module).get(name), "__module__", "") == module.__name__)
        public_names |= {name: prefix + name.removeprefix(prefix) for name in defined}
    _add_declaration_rules(found)
    found["Snapshot"]["properties"]["declaration"] = component("Declaration")
    renamed = {public_names[name]: schema | {"title": public_names[name]} for name, schema in found.items()}
    text = re.sub(rf"(?<={_REFERENCES})\w+", lambda name: public_names[name[0]], json.dumps(renamed))
    return dict(json.loads(text))


def _attribute_docstrings(source: str) -> Iterator[tuple[str, str, str]]:
    """Python discards the string under an attribute, so it is read from the source."""
    for struct in (node for node in ast.parse(source).body if isinstance(node, ast.ClassDef)):
        for pair in itertools.pairwise(struct.body):
            match pair:
                case ast.AnnAssign(target=ast.Name(id=key)), ast.Expr(value=ast.Constant(value=str(text))):
                    yield struct.name, key, text


def _add_declaration_rules(components: dict[str, JsonSchema]) -> None:
    for name, rules in _FIELD_RULES.items():
        components[name]["additionalProperties"] = False
        for key, rule in rules.items():
            schema = components[name]["properties"][key]
            label = f"{rule.label} ({rule.unit})." if rule.unit else f"{rule.label}."
            schema["description"] = f"{label} {schema.get('description', '')}".strip()
            _constrain(schema, rule)
    top = components["Declaration"]
    top["description"] = "A device as its maker declares it. For an optional key, null means absent."
    top["examples"] = [EXAMPLE_DECLARATION]
    keys = top["properties"]
    keys["format"]["enum"] = [1]
    keys["standards"] |= {"items": {"enum": list(STANDARDS)}, "minItems": 1, "uniqueItems": True}
    keys["methods"] |= {
        "additionalProperties": False,
        "properties": {
            standard.id: {"type": "array", "items": {"enum": [*standard.method_ids, *standard.sum_ids]}}
            for standard in STANDARDS.values()
        },
    }
    keys["conditions"] |= {"minItems": 1, "maxItems": fields.MAX_CONDITIONS}
    keys["pair_distances_mm"]["maxItems"] = fields.MAX_PAIRS
    keys["references"]["maxItems"] = fields.MAX_REFERENCES
    for listed in (keys["radios"], components["Radio"]["properties"]["modes"]):
        listed |= {"minItems": 1, "maxItems": fields.MAX_MODES}


def _constrain(schema: object, rule: fields.Field) -> None:
    """Put the rule's range on every number and string, however the key nests them."""
    if isinstance(schema, dict):
        if schema.get("type") == "number":
            schema |= {"minimum": rule.minimum, "maximum": rule.maximum}
        elif schema.get("type") == "string":
            schema |= {"minLength": int(rule.required), "maxLength": rule.max_length}
        schema = list(schema.values())
    for inner in schema if isinstance(schema, list) else ():
        _constrain(inner, rule)
