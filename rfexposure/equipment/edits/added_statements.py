"""What a file says about its radios, when they are added to another EUT: it comes along, or the file is refused."""

from collections.abc import Iterator

from rfexposure.calculation import DeclarationError, Problem
from rfexposure.calculation.input.fields import CONDITION_FIELDS, MEASURED_KEYS
from rfexposure.calculation.output import display
from rfexposure.equipment.edits.copies import SOURCE_KEYS, without_attachment
from rfexposure.equipment.edits.lineage import Lineage, modes_by_place, name_of
from rfexposure.equipment.edits.measurements import with_measurements_kept
from rfexposure.equipment.edits.notices import Document, Notice, named
from rfexposure.equipment.edits.radios import Groups


def add_statements(declaration: Document, imported: Document, present_radios: set[str]) -> list[Notice]:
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
    _add_antenna_distances(declaration, imported)
    _add_cited_references(declaration, imported)
    notices = [*_keep_distances(conditions, imported, present_radios), *_other_conditions(conditions, imported)]
    return notices + _keep_measurements(declaration, imported)


def add_tables_groups(declaration: Document, groups: Groups) -> None:
    """The groups that a table states for its radios hold beside those stated here, in every condition."""
    declaration["simultaneous"] = _joined(declaration.get("simultaneous"), groups, [])
    for condition in declaration.get("conditions", []):
        if "simultaneous" in condition:
            condition["simultaneous"] = _joined(condition["simultaneous"], groups, [])
            if condition["simultaneous"] == declaration["simultaneous"]:
                del condition["simultaneous"]


def _keep_distances(conditions: list[Document], imported: Document, present_radios: set[str]) -> Iterator[Notice]:
    """A radio that the file puts nearer than it would be here takes that as its own distance."""
    ours = [each for each in conditions if isinstance(each.get("distance_mm"), int | float)]
    moved: dict[tuple[bool, float, str], list[str]] = {}
    for theirs in imported.get("conditions", []) if ours else ():
        condition = _counterpart(theirs, ours)
        for radio in map(name_of, imported.get("radios", [])):
            declared_mm, here_mm = _distance_mm(theirs, radio), _distance_mm(condition, radio)
            if isinstance(here_mm, str) or declared_mm >= here_mm:
                continue
            is_new = radio not in present_radios
            if is_new:
                condition["radio_distances_mm"] = condition.get("radio_distances_mm", {}) | {radio: declared_mm}
            moved.setdefault((is_new, declared_mm, name_of(condition)), []).append(radio)
    for (is_new, distance_mm, name), radios in moved.items():
        declared = f"The file puts {named(radios)} at {display.distance(distance_mm)}"
        if is_new:
            yield Notice("distance-kept", f"{declared}. That is kept as a distance by radio under {named([name])}.")
        else:
            yield Notice("distance-dropped", f"{declared}, but the added modes take the radio's greater distance here.")


def _counterpart(theirs: Document, ours: list[Document]) -> Document:
    """The condition of the same name, or else the nearest."""
    return min(ours, key=lambda each: (name_of(each) != name_of(theirs), each["distance_mm"]))


def _distance_mm(condition: Document, radio: str) -> float:
    distance_mm: float = condition.get("radio_distances_mm", {}).get(radio, condition["distance_mm"])
    return distance_mm


def _other_conditions(conditions: list[Document], imported: Document) -> Iterator[Notice]:
    ours = [each for each in conditions if isinstance(each.get("distance_mm"), int | float)]
    defaults = {"body_region": "head-body", "population": "general", "ground_reflection": False}
    for theirs in imported.get("conditions", []) if ours else ():
        here = _counterpart(theirs, ours)
        if keys := [key for key, default in defaults.items() if theirs.get(key, default) != here.get(key, default)]:
            labels = " and ".join(CONDITION_FIELDS[key].label.lower() for key in keys)
            yield Notice(
                "condition-differs",
                f"The file's condition {named([name_of(theirs)])} differs in its {labels} from {named([name_of(here)])}"
                ", under which the added radios are judged.",
            )


def _keep_measurements(declaration: Document, imported: Document) -> list[Notice]:
    """The conditions are the same, but a radio that is here already may have a distance of its own."""
    places = {(each.radio, name_of(each.mode)): place for place, each in modes_by_place(declaration).items()}
    modes = {places[each.radio, name_of(each.mode)]: place for place, each in modes_by_place(imported).items()}
    lineage = Lineage(modes, Lineage.by_likeness(imported | {"radios": []}, declaration | {"radios": []}).conditions)
    kept, notices = with_measurements_kept(imported, declaration, lineage, follow_names=False)
    declaration.update(kept)
    return notices


def _add_antenna_distances(declaration: Document, imported: Document) -> None:
    """Where both give a distance, the lesser holds."""
    pairs = {frozenset(pair.get("radios", ())): pair for pair in declaration.get("pair_distances_mm", [])}
    for pair in imported.get("pair_distances_mm", []):
        ours = pairs.setdefault(frozenset(pair["radios"]), pair)
        if isinstance(ours.get("distance_mm"), int | float):
            ours["distance_mm"] = min(ours["distance_mm"], pair["distance_mm"])
    if pairs:
        declaration["pair_distances_mm"] = list(pairs.values())
    if "antenna_spacing_mm" in imported and isinstance(declaration.get("antenna_spacing_mm"), int | float):
        declaration["antenna_spacing_mm"] = min(declaration["antenna_spacing_mm"], imported["antenna_spacing_mm"])


def _add_cited_references(declaration: Document, imported: Document) -> None:
    modes = [placed.mode for placed in modes_by_place(imported).values()]
    cited = {mode.get(key) for mode in modes for key in SOURCE_KEYS}
    missing = cited - {reference.get("number") for reference in declaration.get("references", [])}
    if added := [without_attachment(each) for each in imported.get("references", []) if each["number"] in missing]:
        declaration["references"] = declaration.get("references", []) + added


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
