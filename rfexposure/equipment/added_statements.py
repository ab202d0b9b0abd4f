"""What a file says about its radios, when they are added to another EUT: it comes along, or the file is refused."""

from collections.abc import Iterator
from typing import Any

from rfexposure.calculation import DeclarationError, Problem
from rfexposure.calculation.input.fields import MEASURED_KEYS
from rfexposure.calculation.output import display

Document = dict[str, Any]
Groups = list[list[str]]


def add_statements(declaration: Document, imported: Document, present_radios: set[str]) -> None:
    """`declaration` has the file's radios already, and `present_radios` names those that it had before."""
    stated = {condition["name"]: condition for condition in imported.get("conditions", [])}
    conditions = declaration.get("conditions", [])
    if refusals := [*_without_a_place(conditions, stated, present_radios), *_measured_elsewhere(conditions, imported)]:
        raise DeclarationError(Problem("", refusal) for refusal in refusals)
    strangers = sorted(present_radios - {radio["name"] for radio in imported.get("radios", [])})
    for condition in conditions:
        theirs = stated.get(condition.get("name"), {})
        if distances := theirs.get("radio_distances_mm"):
            condition["radio_distances_mm"] = condition.get("radio_distances_mm", {}) | distances
        groups = theirs.get("simultaneous", imported.get("simultaneous"))
        if groups and ("simultaneous" in condition or "simultaneous" in theirs):
            ours = condition.get("simultaneous", declaration.get("simultaneous"))
            condition["simultaneous"] = _joined(ours, groups, strangers)
    if groups := imported.get("simultaneous"):
        declaration["simultaneous"] = _joined(declaration.get("simultaneous"), groups, strangers)


def _joined(ours: Groups | None, theirs: Groups, strangers: list[str]) -> Groups:
    # A group of one keeps the engine asking whether a radio that the file does not know transmits with the others.
    groups = ours or [[name] for name in strangers]
    if not strangers:
        groups = [group for group in groups if len(group) > 1]
    return groups + [group for group in theirs if group not in groups]


def _without_a_place(conditions: list[Document], stated: Document, present_radios: set[str]) -> Iterator[str]:
    by_name = {condition.get("name"): condition for condition in conditions}
    for name, theirs in stated.items():
        distances = theirs.get("radio_distances_mm", {})
        if name not in by_name:
            if distances or theirs.get("simultaneous"):
                yield f"The file gives distances by radio or groups under “{name}”. Add a condition of that name first."
            continue
        for radio in sorted(distances.keys() & present_radios):
            if by_name[name].get("radio_distances_mm", {}).get(radio) != distances[radio]:
                yield (
                    f"The file puts “{radio}” at {display.distance(distances[radio])} under “{name}”. "
                    "Give it that distance here first, or rename one of the two."
                )


def _measured_elsewhere(conditions: list[Document], imported: Document) -> Iterator[str]:
    def places(described: list[Document]) -> dict[object, object]:
        return {each.get("name"): (each.get("distance_mm"), each.get("body_region", "head-body")) for each in described}

    if imported.get("conditions") and places(imported["conditions"]) != places(conditions):
        for radio in imported.get("radios", []):
            if any(key in mode for mode in radio["modes"] for key in MEASURED_KEYS):
                yield (
                    f"“{radio['name']}” has results that were measured under the file's conditions, which are not "
                    "those here. Make the conditions the same, or take the measurements out of the file."
                )
