"""What a declaration said before an edit, and no longer says.

This compares the two and trusts nothing else, so it also finds what following the radios could not keep.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product

from rfexposure.calculation import STANDARDS
from rfexposure.calculation.output import display
from rfexposure.equipment.edits.lineage import Lineage, Succession, modes_by_place, name_of
from rfexposure.equipment.edits.notices import Document, Notice, named
from rfexposure.equipment.edits.radios import Groups


def losses(before: Document, after: Document, lineage: Lineage, succession: Succession) -> list[Notice]:
    conditions = lineage.condition_pairs(before, after)
    found = [
        *_merged_radios(before, succession),
        *_dropped_groups(before, after, conditions, succession),
        *_dropped_pairs(before, after, succession),
        *_dropped_distances(conditions, succession),
        *_borrowed_distances(conditions, succession),
        *_removed_modes(before, lineage),
        *_removed_settings(before, after, lineage),
    ]
    return list(dict.fromkeys(found))


def groups_in(declaration: Document, condition: Document) -> Groups:
    holder = condition if "simultaneous" in condition else declaration
    groups: Groups = holder.get("simultaneous", [])
    return groups


def _merged_radios(before: Document, succession: Succession) -> Iterator[Notice]:
    """Unless they were said never to transmit together: then there was no sum to end."""
    conditions = before.get("conditions") or [{}]
    is_unstated = "simultaneous" not in before and any("simultaneous" not in each for each in conditions)
    for name, origins in succession.origins.items():
        if len(origins) < 2:
            continue
        groups = (group for condition in conditions for group in groups_in(before, condition))
        if is_unstated or any(len(set(group) & set(origins)) > 1 for group in groups):
            yield Notice(
                "radios-merged",
                f"Modes of {named(origins)} become one radio, {named([name])}. A radio uses one mode at a time, so "
                "they are not added together.",
            )


def _dropped_groups(
    before: Document, after: Document, conditions: list[tuple[Document, Document]], succession: Succession
) -> Iterator[Notice]:
    conditions = conditions or [({}, {})]
    dropped_under: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for was, now in conditions:
        stated, remaining = groups_in(before, was), groups_in(after, now)
        if stated == remaining and succession.changes_nothing:
            continue
        remaining_sets = [set(group) for group in remaining]
        for group in stated:
            members = [name for name in group if name in succession.heirs]
            if len(members) < 2:
                continue
            gone = [name for name in members if not succession.heirs[name]]
            if gone == members:
                yield Notice("group-dropped", f"The group {_group(group)} goes with its radios, and so does its sum.")
            elif gone:
                verb = "leaves" if len(gone) == 1 else "leave"
                yield Notice("member-dropped", f"{named(gone)} {verb} the group {_group(group)}, and its sum.")
            heirs = {heir for name in members for heir in succession.heirs[name]}
            if len(heirs) > 1 and len(members) - len(gone) > 1 and not any(heirs <= each for each in remaining_sets):
                dropped_under[tuple(group)].append(name_of(now))
    for radios, names in dropped_under.items():
        where = "" if len(names) == len(conditions) else f" under {named(names)}"
        yield Notice("group-dropped", f"The group {_group(list(radios))} goes{where}: they are not all added together.")


def _group(radios: list[str]) -> str:
    return f"of {named(radios)}"


def _dropped_pairs(before: Document, after: Document, succession: Succession) -> Iterator[Notice]:
    remaining = {
        frozenset(pair.get("radios", ())) for pair in after.get("pair_distances_mm", []) if "distance_mm" in pair
    }
    for pair in before.get("pair_distances_mm", []):
        radios, distance_mm = pair.get("radios", []), pair.get("distance_mm")
        if distance_mm is None or not all(name in succession.heirs for name in radios):
            continue
        successors = {frozenset(each) for each in product(*(succession.heirs[name] for name in radios))}
        if not successors or not successors <= remaining:
            yield Notice("pair-dropped", f"The distance of {_distance(distance_mm)} between {named(radios)} goes.")
    if "antenna_spacing_mm" in before and "antenna_spacing_mm" not in after:
        yield Notice("pair-dropped", f"The least antenna spacing of {_distance(before['antenna_spacing_mm'])} goes.")


def _dropped_distances(conditions: list[tuple[Document, Document]], succession: Succession) -> Iterator[Notice]:
    for was, now in conditions:
        remaining = now.get("radio_distances_mm", {})
        for radio, distance_mm in was.get("radio_distances_mm", {}).items():
            if any(name not in remaining for name in succession.heirs.get(radio) or [radio]):
                own = f"its own distance of {_distance(distance_mm)}"
                yield Notice("distance-dropped", f"{named([radio])} loses {own} under {named([name_of(was)])}.")


def _borrowed_distances(conditions: list[tuple[Document, Document]], succession: Succession) -> Iterator[Notice]:
    """Modes that come under another name can thereby be farther away than they, or their condition, were said to be."""
    for was, now in conditions:
        for radio, distance_mm in now.get("radio_distances_mm", {}).items():
            for origin in succession.origins.get(radio, []):
                earlier_mm = was.get("radio_distances_mm", {}).get(origin, was.get("distance_mm"))
                where = f"at {_distance(distance_mm)} under {named([name_of(now)])}"
                if origin != radio and _is_farther(distance_mm, earlier_mm):
                    moved = f"Modes of {named([origin])} were at {_distance(earlier_mm)}"
                    yield Notice("distance-dropped", f"{moved}. As {named([radio])} they are {where}.")
                elif radio in succession.newcomers and _is_farther(distance_mm, now.get("distance_mm")):
                    yield Notice("distance-kept", f"{named([radio])} is {where}, as {named([origin])} was.")


def _is_farther(distance_mm: object, other_mm: object) -> bool:
    return isinstance(distance_mm, int | float) and isinstance(other_mm, int | float) and distance_mm > other_mm


def _distance(distance_mm: float | str) -> str:
    return f"“{distance_mm}”" if isinstance(distance_mm, str) else display.distance(distance_mm)


def _removed_modes(before: Document, lineage: Lineage) -> Iterator[Notice]:
    if len(lineage.modes) == sum(len(radio.get("modes", [])) for radio in before.get("radios", [])):
        return
    remaining = set(lineage.modes.values())
    gone = [placed.title for place, placed in modes_by_place(before).items() if place not in remaining]
    yield _removal("mode", gone)


def _removed_settings(before: Document, after: Document, lineage: Lineage) -> Iterator[Notice]:
    remaining = set(lineage.conditions.values())
    if gone := [name_of(each) for n, each in enumerate(before.get("conditions", [])) if n not in remaining]:
        yield _removal("condition", gone)
    standards = after.get("standards", [])
    if gone := [_title(standard) for standard in before.get("standards", []) if standard not in standards]:
        yield _removal("standard", gone)
    for standard, methods in before.get("methods", {}).items():
        if methods and standard in standards and not after.get("methods", {}).get(standard):
            yield Notice("part-removed", f"The choice of methods under {_title(standard)} goes: the usual ones apply.")


def _removal(noun: str, names: list[str]) -> Notice:
    if len(names) == 1:
        return Notice("part-removed", f"The {noun} {named(names)} is no longer assessed.")
    return Notice("part-removed", f"The {noun}s {named(names)} are no longer assessed.")


def _title(standard: str) -> str:
    return STANDARDS[standard].title if standard in STANDARDS else standard
