"""From JSON data to a `Declaration`, or to every problem at once."""

import unicodedata
from collections.abc import Collection, Sequence
from typing import Any

import msgspec

from rfexposure.calculation.input import fields
from rfexposure.calculation.input.combinations import combination_problems
from rfexposure.calculation.input.declaration import Declaration, Mode
from rfexposure.calculation.input.problems import DeclarationError, Problem
from rfexposure.calculation.input.values import Reader, child, described
from rfexposure.calculation.standards.registry import STANDARDS

_NESTED = (
    "format", "eut", "standards", "conditions", "radios", "methods", "simultaneous", "pair_distances_mm", "references",
)  # fmt: skip

ParsedModes = dict[int, tuple[dict[str, Any], Mode]]
"""By the `id` of a mode's data: that data, which is thus kept alive, and what it gave."""


def parse_declaration(data: object, *, parsed_modes: ParsedModes | None = None) -> Declaration:
    """Raises `DeclarationError` with every problem. For an optional key, null and "" mean absent.

    A caller who never changes a mode's data in place can pass the same `parsed_modes` each time. Only new modes are
    then checked, and the others are the very `Mode` objects of the last call.
    """
    if not isinstance(data, dict):
        raise DeclarationError([Problem("", f"A declaration must be a JSON object, not {described(data)}.")])
    reader = _DeclarationReader(data, parsed_modes)
    values = reader.read()
    if parsed_modes is not None:
        parsed_modes.clear()
        parsed_modes.update(reader.parsed_modes)
    if reader.problems:
        raise DeclarationError(reader.problems)
    declaration = msgspec.convert(values, Declaration)
    _refuse_excess_work(declaration)
    return declaration


def _refuse_excess_work(declaration: Declaration) -> None:
    modes = {radio.name: len(radio.modes) for radio in declaration.radios}
    standards = len(declaration.standards)
    rows = sum(modes.values()) * len(declaration.conditions) * standards
    groups = (group for condition in declaration.conditions for group in declaration.groups_in(condition))
    terms = sum(modes[name] for group in groups for name in group) * standards
    for path, count, most, what in (
        ("conditions", rows, fields.MAX_ROWS, "Modes × conditions × standards"),
        ("simultaneous", terms, fields.MAX_GROUP_TERMS, "The modes of all groups, over all conditions and standards,"),
    ):
        if count > most:
            message = f"{what} come to {count:,}; the most allowed is {most:,}. Split the declaration."
            raise DeclarationError([Problem(path, message)])


def _objects(data: object) -> list[dict[str, Any]]:
    return [item for item in data if isinstance(item, dict)] if isinstance(data, list | tuple) else []


def _names(data: object) -> set[str]:
    return {item["name"] for item in _objects(data) if isinstance(item.get("name"), str)}


class _DeclarationReader(Reader):
    def __init__(self, data: dict[str, Any], earlier_modes: ParsedModes | None) -> None:
        super().__init__()
        self.earlier_modes = earlier_modes
        self.parsed_modes: ParsedModes = {}
        self.data = data
        self.radio_names = _names(data.get("radios"))
        self.condition_names = _names(data.get("conditions"))

    def read(self) -> dict[str, Any]:
        data = self.data
        values = self.record(data, "", fields.DEVICE_FIELDS, *_NESTED) or {}
        if data.get("format") not in (None, 1) or data.get("format") is True:
            self.refuse("format", "This version reads format 1 only.")
        references = self.items(data.get("references"), "references", "reference", fields.MAX_REFERENCES)
        return values | {
            "eut": self.record({} if data.get("eut") is None else data["eut"], "eut", fields.EUT_FIELDS),
            "standards": self._standards(),
            "methods": self._methods(),
            "conditions": self._conditions(),
            "radios": self._radios(),
            "simultaneous": self._groups(data.get("simultaneous"), "simultaneous"),
            "pair_distances_mm": self._pairs(),
            "references": [
                self.record(item, f"references[{n}]", fields.REFERENCE_FIELDS) for n, item in enumerate(references)
            ],
        }

    def _standards(self) -> list[str]:
        chosen: list[str] = []
        for n, raw in enumerate(self.items(self.data.get("standards"), "standards", "standard", 20, required=True)):
            standard = self.one_of(raw, f"standards[{n}]", "The standard", STANDARDS)
            if standard in chosen:
                self.refuse(f"standards[{n}]", f"{standard} is listed twice.")
            elif standard:
                chosen.append(standard)
        for standard in chosen:
            for other in STANDARDS[standard].excludes:
                if other in chosen:
                    self.refuse("standards", f"One report may not mix {standard} with {other}: choose one.")
        return chosen

    def _methods(self) -> dict[str, list[str | None]]:
        data = self.data.get("methods")
        if data is not None and not isinstance(data, dict):
            self.refuse("methods", f"Expected an object of standards and their methods, not {described(data)}.")
            return {}
        methods = {}
        for standard, listed in (data or {}).items():
            path = child("methods", standard)
            if self.one_of(standard, path, "The standard", STANDARDS):
                known = STANDARDS[standard].method_ids + STANDARDS[standard].sum_ids
                methods[standard] = [
                    self.one_of(raw, f"{path}[{n}]", "The method", known)
                    for n, raw in enumerate(self.items(listed, path, "method", 50))
                ]
        return methods

    def _conditions(self) -> list[dict[str, Any]]:
        conditions = []
        seen: set[str] = set()
        listed = self.items(
            self.data.get("conditions"), "conditions", "condition", fields.MAX_CONDITIONS, required=True
        )
        for n, raw in enumerate(listed):
            path = f"conditions[{n}]"
            condition = self.record(raw, path, fields.CONDITION_FIELDS, "simultaneous")
            if condition is not None:
                self._unique(condition, path, seen, "condition")
                for name in condition.get("radio_distances_mm", ()):
                    self._known(name, child(f"{path}.radio_distances_mm", name), self.radio_names, "radio")
                groups = self._groups(raw.get("simultaneous"), f"{path}.simultaneous")
                conditions.append(condition | {"simultaneous": groups})
        return conditions

    def _radios(self) -> list[dict[str, Any]]:
        listed = self.items(self.data.get("radios"), "radios", "radio", fields.MAX_MODES, required=True)
        count = sum(len(radio["modes"]) for radio in _objects(listed) if isinstance(radio.get("modes"), list | tuple))
        if count > fields.MAX_MODES:
            self.refuse("radios", f"There are {count:,} modes; the most allowed is {fields.MAX_MODES:,}.")
            return []
        radios = []
        seen: set[str] = set()
        for n, raw in enumerate(listed):
            radio = self.record(raw, f"radios[{n}]", fields.RADIO_FIELDS, "modes")
            if radio is not None:
                self._unique(radio, f"radios[{n}]", seen, "radio")
                radios.append(radio | {"modes": self._modes(raw.get("modes"), f"radios[{n}].modes")})
        return radios

    def _modes(self, data: object, list_path: str) -> list[dict[str, Any] | Mode]:
        modes: list[dict[str, Any] | Mode] = []
        seen: set[str] = set()
        for n, raw in enumerate(self.items(data, list_path, "mode", fields.MAX_MODES, required=True)):
            path = f"{list_path}[{n}]"
            if self.earlier_modes and (earlier := self.earlier_modes.get(id(raw))):
                self.parsed_modes[id(raw)] = earlier
                self._unique(raw, path, seen, "mode of this radio")
                modes.append(earlier[1])
            elif (mode := self._mode(raw, path, seen)) is not None:
                modes.append(mode)
        return modes

    def _mode(self, raw: Any, path: str, seen: set[str]) -> dict[str, Any] | Mode | None:
        problem_count = len(self.problems)
        mode = self.record(raw, path, fields.MODE_FIELDS)
        if mode is None:
            return None
        self._unique(mode, path, seen, "mode of this radio")
        self.problems += combination_problems(raw, mode, path)
        by_condition = [key for key in fields.PER_CONDITION_KEYS if isinstance(mode.get(key), dict)]
        for key in by_condition:
            for name in mode[key]:
                self._known(name, child(f"{path}.{key}", name), self.condition_names, "condition")
        # A mode that names conditions must be checked against them each time.
        if self.earlier_modes is None or by_condition or len(self.problems) > problem_count:
            return mode
        self.parsed_modes[id(raw)] = raw, msgspec.convert(mode, Mode)
        return self.parsed_modes[id(raw)][1]

    def _groups(self, data: object, path: str) -> list[Sequence[Any]] | None:
        if data is None:
            return None
        groups = self.items(data, path, "group", fields.MAX_GROUPS)
        if sum(len(group) for group in groups if isinstance(group, list | tuple)) > fields.MAX_GROUP_TERMS:
            self.refuse(path, f"The groups name more than {fields.MAX_GROUP_TERMS:,} radios in all.")
            return None
        return [self._members(group, f"{path}[{n}]", fields.MAX_MODES) for n, group in enumerate(groups)]

    def _members(self, data: object, path: str, most: int) -> Sequence[Any]:
        names = self.items(data, path, "radio name", most, required=True)
        seen = set()
        for n, name in enumerate(names):
            if self._known(name, f"{path}[{n}]", self.radio_names, "radio"):
                if name in seen:
                    self.refuse(f"{path}[{n}]", f"{described(name)} is named twice.")
                seen.add(name)
        return names

    def _pairs(self) -> list[dict[str, Any]]:
        pairs = []
        seen = set()
        listed = self.items(self.data.get("pair_distances_mm"), "pair_distances_mm", "pair", fields.MAX_PAIRS)
        for n, raw in enumerate(listed):
            path = f"pair_distances_mm[{n}]"
            pair = self.record(raw, path, fields.PAIR_FIELDS, "radios")
            if pair is not None:
                radios = self._members(raw.get("radios"), f"{path}.radios", 2)
                if len(radios) == 1:
                    self.refuse(f"{path}.radios", "Name two radios.")
                names = frozenset(name for name in radios if isinstance(name, str))
                if len(names) == 2 and names in seen:
                    self.refuse(f"{path}.radios", "This pair already has a distance.")
                seen.add(names)
                pairs.append(pair | {"radios": radios})
        return pairs

    def _known(self, name: object, path: str, names: Collection[str], noun: str) -> bool:
        if not isinstance(name, str):
            self.refuse(path, f"Expected the name of a {noun}, not {described(name)}.")
        elif name not in names:
            self.refuse(path, f"No {noun} is named {described(name)}.", f"unknown-{noun}")
        else:
            return True
        return False

    def _unique(self, values: dict[str, Any], path: str, seen: set[str], noun: str) -> None:
        if "name" in values:
            as_printed = unicodedata.normalize("NFC", values["name"].strip())
            if as_printed in seen:
                self.refuse(f"{path}.name", f"Another {noun} is already named {described(values['name'])}.")
            seen.add(as_printed)
