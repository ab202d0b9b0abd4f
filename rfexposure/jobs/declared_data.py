"""Declared data as a client reads them. Every key is shown, known or not: a confirmation covers nothing unseen."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from rfexposure.calculation import STANDARDS
from rfexposure.calculation.input import fields
from rfexposure.calculation.input.fields import Field
from rfexposure.calculation.output import display
from rfexposure.equipment.confirmations.standing import LABS_OWN_MODE_KEYS

Part = Mapping[str, Any]
Fact = tuple[str, str]

_CLIENTS_WORDS = {
    "conducted_dbm": "Transmit power at the antenna port",
    "conducted_mw": "Transmit power at the antenna port",
    "eirp_dbm": "Radiated power (EIRP)",
    "eirp_mw": "Radiated power (EIRP)",
    "erp_dbm": "Radiated power (ERP)",
    "erp_mw": "Radiated power (ERP)",
    "tolerance_db": "Production units may exceed the power by",
    "duty_cycle_percent": "Share of the time that it transmits",
    "distance_mm": "Least distance from a person",
    "pmn": "Name under which it is sold (PMN)",
    "hvin": "Hardware version for ISED (HVIN)",
    "fvin": "Firmware version for ISED (FVIN)",
    "hmn": "Name of the product that it goes into (HMN)",
    "population": "Who is exposed",
}
_CONDITION_DEFAULTS = {"body_region": "head-body", "population": "general"}
_POWERS = ("conducted_", "eirp_", "erp_", "field_")
_OWN_SECTIONS = ("eut", "standards", "conditions", "radios", "references", "simultaneous", "pair_distances_mm")


class Entry(NamedTuple):
    title: str
    facts: list[Fact]


class Section(NamedTuple):
    title: str
    entries: list[Entry]


def sections(data: Part) -> list[Section]:
    assessed_for = ("Assessed for", "; ".join(map(_standard, data["standards"])))
    references = data.get("references", [])
    found = [
        Section("Your product", [Entry("", [*_facts(data["eut"], fields.EUT_FIELDS), assessed_for])]),
        Section("How it is used", [Entry(each["name"], _condition_facts(each)) for each in data["conditions"]]),
        *(
            Section(f"Radio: {radio['name']}", [Entry(mode["name"], mode_facts(mode)) for mode in radio["modes"]])
            for radio in data["radios"]
        ),
        Section("Radios together", [Entry("", list(_device_facts(data)))]),
        Section("Documents relied on", [Entry("", _facts(each, fields.REFERENCE_FIELDS)) for each in references]),
    ]
    return [section for section in found if any(entry.facts for entry in section.entries)]


def mode_facts(mode: Part) -> list[Fact]:
    """What an absent key stands for is shown too, where it bears on the result."""
    implied = {}
    if any(key.startswith(_POWERS) for key in mode):
        implied = {"tolerance_db": 0} | ({} if "pulse_width_us" in mode else {"duty_cycle_percent": 100})
    return _facts({**implied, **mode}, fields.MODE_FIELDS, "name", *LABS_OWN_MODE_KEYS)


def figures_for_the_lab(mode: Part) -> list[Fact]:
    """Only what is given, under the grid's own labels."""
    rules = (rule for key, rule in fields.MODE_FIELDS.items() if key in mode and key != "name")
    return [(rule.label, _written(rule, mode[rule.key])) for rule in rules]


def _condition_facts(condition: Part) -> list[Fact]:
    facts = _facts({**_CONDITION_DEFAULTS, **condition}, fields.CONDITION_FIELDS, "name", "simultaneous")
    return [*facts, _together(condition)] if "simultaneous" in condition else facts


def _device_facts(data: Part) -> Iterator[Fact]:
    if len(data["radios"]) > 1 or "simultaneous" in data:
        yield _together(data)
    for pair in data.get("pair_distances_mm", []):
        yield f"Distance between {' and '.join(pair['radios'])}", display.distance(pair["distance_mm"])
    yield from _facts(data, fields.DEVICE_FIELDS, *_OWN_SECTIONS)


def _together(part: Part) -> Fact:
    groups = part.get("simultaneous")
    listed = "Not stated" if groups is None else "; ".join(" + ".join(group) for group in groups) or "None"
    return "Radios that transmit at the same time", listed


def _standard(standard_id: str) -> str:
    standard = STANDARDS.get(standard_id)
    return standard_id if standard is None else standard.title


def _facts(part: Part, rules: Mapping[str, Field], *shown_elsewhere: str) -> list[Fact]:
    keys = [*(key for key in rules if key in part), *(key for key in part if key not in rules)]
    shown = [rules.get(key) or Field(key, key) for key in keys if key not in shown_elsewhere]
    return [(_CLIENTS_WORDS.get(field.key, field.label), _written(field, part[field.key])) for field in shown]


def _written(field: Field, value: Any) -> str:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, int | float):
        return display.with_unit(display.exact(value), field.unit)
    if isinstance(value, Mapping):
        return "; ".join(f"{name}: {_written(field, each)}" for name, each in value.items())
    if isinstance(value, list | tuple):
        return (" to " if field.kind == "band" else ", ").join(_written(field, each) for each in value)
    return display.choice(value) if field.kind == "choice" else str(value)
