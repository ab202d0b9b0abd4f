"""Which mode, radio and condition after an edit is which from before it."""

import json
import re
from collections import defaultdict, deque
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

from rfexposure.calculation.input.fields import MEASURED_KEYS
from rfexposure.equipment.edits.notices import Document

_POINT_ZERO = re.compile(r"(?<=\d)\.0(?=[,\]}])")
Key = TypeVar("Key")
Part = TypeVar("Part")
Place = tuple[int, int]
"""The index of a radio, and of one of its modes."""


class PlacedMode(NamedTuple):
    radio: str
    mode: Document

    @property
    def title(self) -> str:
        return f"{self.radio}, {self.mode.get('name', '')}"


def name_of(part: Document) -> str:
    name: str = part.get("name", "")
    return name


def radio_names(declaration: Document) -> list[str]:
    return [name_of(radio) for radio in declaration.get("radios", [])]


def modes_by_place(declaration: Document) -> dict[Place, PlacedMode]:
    return {
        (r, m): PlacedMode(name, mode)
        for r, radio in enumerate(declaration.get("radios", []))
        for name in [name_of(radio)]
        for m, mode in enumerate(radio.get("modes", []))
    }


class Succession:
    """What became of each radio. One that is split has several heirs, and one that is merged several origins."""

    def __init__(self, earlier: Collection[str], present: Collection[str], moves: Iterable[tuple[str, str]]) -> None:
        self.heirs: dict[str, list[str]] = {name: [] for name in earlier}
        self.origins: dict[str, list[str]] = {name: [] for name in present}
        for origin, heir in dict.fromkeys(moves):
            self.heirs[origin].append(heir)
            self.origins[heir].append(origin)

    @classmethod
    def by_name(cls, earlier: Collection[str], present: Collection[str]) -> "Succession":
        return cls(earlier, present, ((name, name) for name in set(earlier) & set(present)))

    @cached_property
    def changes_nothing(self) -> bool:
        return len(self.heirs) == len(self.origins) and all(heirs == [name] for name, heirs in self.heirs.items())

    def is_gone(self, name: str) -> bool:
        return name in self.heirs and name not in self.origins

    def renamed(self, name: str) -> str:
        """The new name of a radio that was simply renamed; otherwise the name itself."""
        heirs = self.heirs.get(name, [])
        return heirs[0] if self.is_gone(name) and len(heirs) == 1 and heirs[0] not in self.heirs else name

    @cached_property
    def newcomers(self) -> list[str]:
        """Radios of which nobody has said yet what they transmit with."""
        known = {self.renamed(name) for name in self.heirs}
        return [name for name in self.origins if name not in known]


@dataclass(frozen=True)
class Lineage:
    """Each mapping leads from a place after the edit to the place before it. What is new has no entry."""

    modes: Mapping[Place, Place]
    conditions: Mapping[int, int]

    @classmethod
    def by_likeness(cls, before: Document, after: Document) -> "Lineage":
        """For an edit that gives only its result: by figures, which survive swapped names, and then by names."""
        modes = matched(
            modes_by_place(before),
            modes_by_place(after),
            lambda placed: (placed.radio, name_of(placed.mode), figures_of(placed.mode)),
            lambda placed: (placed.radio, figures_of(placed.mode)),
            lambda placed: (name_of(placed.mode), figures_of(placed.mode)),
            lambda placed: figures_of(placed.mode),
            lambda placed: (placed.radio, name_of(placed.mode)),
            lambda placed: _measured(placed.mode) or object(),
            lambda placed: (name_of(placed.mode), str(placed.mode.get("frequency_mhz"))),
            lambda placed: (placed.radio, str(placed.mode.get("frequency_mhz"))),
        )
        earlier, present = (dict(enumerate(each.get("conditions", []))) for each in (before, after))
        return cls(modes, matched(earlier, present, name_of, lambda condition: None))

    def succession(self, before: Document, after: Document) -> Succession:
        earlier, present = radio_names(before), radio_names(after)
        radio_indexes = dict.fromkeys((was[0], now[0]) for now, was in self.modes.items())
        moves = [(earlier[was], present[now]) for was, now in radio_indexes]
        # A radio whose modes were all replaced is still that radio.
        untraced = (set(earlier) - {origin for origin, _ in moves}) & (set(present) - {heir for _, heir in moves})
        return Succession(earlier, present, moves + [(name, name) for name in untraced])

    def condition_pairs(self, before: Document, after: Document) -> list[tuple[Document, Document]]:
        """Each condition that outlasts the edit, as it was and as it is."""
        return [(before["conditions"][was], after["conditions"][now]) for now, was in self.conditions.items()]


def figures_of(mode: Document) -> str:
    """The same text for the same figures, whatever their order and whether a whole one is written 8 or 8.0."""
    return _POINT_ZERO.sub("", json.dumps(mode | {"name": ""}, sort_keys=True))


def _measured(mode: Document) -> str:
    measured = {key: mode[key] for key in MEASURED_KEYS if key in mode}
    return figures_of(measured) if measured else ""


def matched(
    before: Mapping[Key, Part], after: Mapping[Key, Part], *likenesses: Callable[[Part], Hashable]
) -> dict[Key, Key]:
    """Each likeness in turn pairs off, in order, what those before it have left."""
    matches: dict[Key, Key] = {}
    unmatched = dict(before)
    for likeness in likenesses:
        candidates: dict[Hashable, deque[Key]] = defaultdict(deque)
        for key, part in unmatched.items():
            candidates[likeness(part)].append(key)
        for key, part in after.items():
            if key not in matches and (alike := candidates.get(likeness(part))):
                matches[key] = alike.popleft()
                del unmatched[matches[key]]
    return matches
