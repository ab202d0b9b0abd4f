"""Keeps what was said about radios true when they are renamed, split, merged, added or removed.

What cannot follow becomes a warning, or text in the place of a number, which is an error until someone has looked.
"""

from collections.abc import Collection
from itertools import product

from rfexposure.equipment.edits.lineage import Succession, radio_names
from rfexposure.equipment.edits.notices import Document

Groups = list[list[str]]
_TO_CONFIRM = ", to confirm"


def follow_radios(declaration: Document, stated_for: Collection[str]) -> None:
    """Bring the declaration, whose statements were made for the radios named, up to date with its radios."""
    followed = with_radios_followed(declaration, Succession.by_name(stated_for, radio_names(declaration)))
    for key in declaration.keys() - followed.keys():
        del declaration[key]
    declaration.update(followed)


def with_radios_followed(declaration: Document, succession: Succession) -> Document:
    if succession.changes_nothing:
        return declaration
    followed = _with_groups(declaration, succession, is_device=True)
    if "conditions" in followed:
        followed["conditions"] = [
            _with_distances(_with_groups(condition, succession, is_device=False), succession)
            for condition in followed["conditions"]
        ]
    if "pair_distances_mm" in followed:
        followed["pair_distances_mm"] = _pairs(followed["pair_distances_mm"], succession)
    if "antenna_spacing_mm" in followed and succession.newcomers and len(succession.heirs) > 1:
        followed["antenna_spacing_mm"] = _to_confirm(followed["antenna_spacing_mm"])
    return followed


def _with_groups(holder: Document, succession: Succession, *, is_device: bool) -> Document:
    """A radio that nobody has placed must not pass for one that transmits alone.

    It joins "all together". Otherwise it gets a group of its own, or the groups become unstated, and the engine warns
    of either.
    """
    holder, groups = dict(holder), holder.get("simultaneous")
    if groups is None:
        return holder
    earlier, present = succession.heirs, succession.origins
    kept = _groups(groups, succession)
    placed = {name for group in groups for name in group}
    unplaced = [name for name in succession.newcomers if name not in placed] if len(present) > 1 else []
    says_nothing = not kept and sum(bool(heirs) for heirs in earlier.values()) < 2
    if not unplaced:
        holder["simultaneous"] = kept
    elif len(earlier) > 1 and any(set(group) == set(earlier) for group in groups):
        holder["simultaneous"] = [list(present)]
    elif says_nothing and (is_device or not groups):
        del holder["simultaneous"]
    else:
        holder["simultaneous"] = kept + [[name] for name in unplaced]
    return holder


def _groups(groups: Groups, succession: Succession) -> Groups:
    """A group that is down to one radio goes. One that only ever had one stays, and so does its warning."""
    followed = []
    for group in groups:
        if len(group) < 2:
            members = [succession.renamed(name) for name in group]
            if not any(map(succession.is_gone, members)):
                followed.append(members)
            continue
        successors = (each for name in group for each in (name, *succession.heirs.get(name, ())))
        members = [name for name in dict.fromkeys(successors) if not succession.is_gone(name)]
        if len(members) > 1:
            followed.append(members)
    return followed


def _with_distances(condition: Document, succession: Succession) -> Document:
    """Modes that were at different distances and are now one radio give it a distance such as "10 or none"."""
    stated = condition.get("radio_distances_mm")
    if not stated:
        return condition
    # The distance of a radio that went stays as an error while a newcomer may be that radio under another name.
    distances = {
        name: distance
        for name, distance in stated.items()
        if name not in succession.heirs or (succession.newcomers and not succession.heirs[name])
    }
    for name, origins in succession.origins.items():
        inherited = [stated.get(origin) for origin in origins]
        if name in distances:
            inherited = [distances[name], *(distance for distance in inherited if distance is not None)]
        choices = sorted(dict.fromkeys(inherited), key=lambda distance: distance is None)
        if len(choices) > 1:
            distances[name] = " or ".join("none" if choice is None else _text(choice) for choice in choices)
        elif choices and choices[0] is not None:
            distances[name] = choices[0]
    others = {key: value for key, value in condition.items() if key != "radio_distances_mm"}
    return others | {"radio_distances_mm": distances} if distances else others


def _pairs(pairs: list[Document], succession: Succession) -> list[Document]:
    stated = {frozenset(pair.get("radios", ())) for pair in pairs}
    followed: dict[frozenset[str], Document] = {}
    for pair in pairs:
        for radios in product(*(succession.heirs.get(name, [name]) for name in pair.get("radios", ()))):
            if len(set(radios)) < len(set(pair.get("radios", ()))):
                continue
            successor = pair | {"radios": list(radios)}
            sources = product(*(succession.origins.get(name) or [name] for name in radios))
            is_stated_for_all = all(frozenset(source) in stated for source in sources if len(set(source)) > 1)
            if "distance_mm" in pair and not is_stated_for_all:
                successor["distance_mm"] = _to_confirm(pair["distance_mm"])
            rival = followed.get(frozenset(radios), successor)
            followed[frozenset(radios)] = min(rival, successor, key=_nearest_first)
    return list(followed.values())


def _nearest_first(pair: Document) -> float:
    distance_mm = pair.get("distance_mm")
    return distance_mm if isinstance(distance_mm, int | float) else -1


def _to_confirm(distance_mm: float | str) -> str:
    """It was stated for other antennas."""
    return distance_mm if isinstance(distance_mm, str) else _text(distance_mm) + _TO_CONFIRM


def _text(distance_mm: float | str) -> str:
    return distance_mm if isinstance(distance_mm, str) else f"{distance_mm:.12g}"
