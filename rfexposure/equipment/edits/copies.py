"""What may come along when radios are used in another product."""

from copy import deepcopy

from rfexposure.calculation.input.fields import CONDITION_FIELDS, EUT_FIELDS, MEASURED_KEYS
from rfexposure.equipment.edits.lineage import modes_by_place
from rfexposure.equipment.edits.notices import Document, Notice, Outcome, named

SOURCE_KEYS = ("source", "measurement_source")
"""The keys of a mode that hold the number of a reference."""
_OF_A_MEASUREMENT = ("measured_distance_mm", "sar_test_dbm", "measurement_position", "measurement_source")
_OF_THE_RADIOS = (
    "format", "standards", "methods", "interpolate_distance", "simultaneous", "antenna_spacing_mm", "pair_distances_mm",
)  # fmt: skip
_DESCRIPTIONS = [key for key, field in CONDITION_FIELDS.items() if field.kind == "long-text"]
_IDENTITY = ("fcc_id", "ised_id", "serial_numbers", "manufacturer")


def without_measurements(mode: Document) -> Document:
    """A field or SAR measured on one host says nothing about another."""
    return _without(mode, *MEASURED_KEYS, *_OF_A_MEASUREMENT)


def without_attachment(reference: Document) -> Document:
    return _without(reference, "attachment")


def radios_alone(declaration: Document) -> Outcome:
    """The radios, with their groups and distances, and none of the words or documents of the product."""
    original = deepcopy(declaration)
    copy = {key: original[key] for key in _OF_THE_RADIOS if key in original}
    copy["conditions"] = [_without(condition, *_DESCRIPTIONS) for condition in original.get("conditions", [])]
    copy["radios"] = [
        radio | {"modes": [_without(without_measurements(mode), "source") for mode in radio.get("modes", [])]}
        for radio in original.get("radios", [])
    ]
    measured = [each.title for each in modes_by_place(original).values() if each.mode.keys() & MEASURED_KEYS]
    if not measured:
        return Outcome(copy, [])
    message = f"The measurements of {named(measured)} were made on the other product, and are not copied."
    return Outcome(copy, [Notice("measurement-dropped", message)])


def for_another_client(declaration: Document, first_client: str) -> Outcome:
    """Everything but the first client's files."""
    copy = deepcopy(declaration)
    if "references" in copy:
        copy["references"] = [without_attachment(reference) for reference in copy["references"]]
    labels = [EUT_FIELDS[key].label for key in _IDENTITY if key in copy.get("eut", {})]
    listed = f" ({', '.join(labels)})" if labels else ""
    message = f"The copy has the particulars{listed} and any photos of a product of {first_client}. Check each."
    return Outcome(copy, [Notice("identity-copied", message)])


def _without(part: Document, *keys: str) -> Document:
    return {key: value for key, value in part.items() if key not in keys}
