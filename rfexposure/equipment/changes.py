"""What differs between two declarations, in an engineer's words. Either may be half finished."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from msgspec import NODEFAULT, structs

from rfexposure.calculation import STANDARDS
from rfexposure.calculation.input import fields
from rfexposure.calculation.input.declaration import Condition, Mode
from rfexposure.calculation.input.fields import Field
from rfexposure.calculation.output import display

Part = Mapping[str, Any]
_DEFAULTS = {
    field.name: field.default
    for field in (*structs.fields(Condition), *structs.fields(Mode))
    if field.default is not NODEFAULT
}


class Change(NamedTuple):
    what: str
    before: str
    """Empty when the thing was added."""
    after: str
    """Empty when the thing was removed."""
    unit: str = ""
    """The unit of the figures, which is said once where both have it."""

    def __str__(self) -> str:
        if not self.before:
            return f"{self.what} added: {self.after}"
        if not self.after:
            return f"{self.what} removed (was {self.before})"
        is_shared = self.after.endswith(f" {self.unit}") and self.before.count(f" {self.unit}") == 1
        shared_unit = f" {self.unit}" if is_shared else ""
        return f"{self.what}: {self.before.removesuffix(shared_unit)} → {self.after}"


def declaration_changes(before: Part, after: Part) -> list[Change]:
    changes = [
        *_field_changes("", fields.EUT_FIELDS, before.get("eut", {}), after.get("eut", {})),
        Change("Standards", _standards(before), _standards(after)),
        Change("Permitted methods", _methods(before), _methods(after)),
        *_condition_changes(before.get("conditions", []), after.get("conditions", [])),
        *_radio_changes(before.get("radios", []), after.get("radios", [])),
        Change("Simultaneous transmission", _groups(before), _groups(after)),
        Change("Distances between pairs", _pairs(before), _pairs(after)),
        *_field_changes("", fields.DEVICE_FIELDS, before, after),
        *_reference_changes(before.get("references", []), after.get("references", [])),
    ]
    return [change for change in changes if change.before != change.after]


def _condition_changes(before: list[Part], after: list[Part]) -> Iterator[Change]:
    yield from _reordering("conditions", before, after)
    for name, old, new in _paired(before, after):
        yield from _part_changes(f"Condition “{name}”", fields.CONDITION_FIELDS, old, new)
        yield Change(f"Condition “{name}” simultaneous transmission", _groups(old), _groups(new))


def _radio_changes(before: list[Part], after: list[Part]) -> Iterator[Change]:
    yield from _reordering("radios", before, after)
    for radio, old, new in _paired(before, after):
        if old and new:
            yield Change(f"{radio} radio name", old.get("name", ""), new.get("name", ""))
        yield from _reordering(f"{radio} modes", old.get("modes", []), new.get("modes", []))
        modes = list(_paired(old.get("modes", []), new.get("modes", [])))
        for mode, old_mode, new_mode in modes:
            if old_mode != new_mode:
                subject = radio if len(modes) == 1 and old_mode and new_mode else f"{radio} {mode}"
                yield from _part_changes(subject, fields.MODE_FIELDS, old_mode, new_mode)


def _reference_changes(before: list[Part], after: list[Part]) -> Iterator[Change]:
    yield from _reordering("reference documents", before, after, key="number")
    for number, old, new in _paired(before, after, key="number"):
        yield from _part_changes(f"Reference document {number}", fields.REFERENCE_FIELDS, old, new)


def _reordering(parts: str, before: list[Part], after: list[Part], key: str = "name") -> Iterator[Change]:
    old, new = _by_name(before, key), _by_name(after, key)
    was, now = [name for name in old if name in new], [name for name in new if name in old]
    if was != now:
        yield Change(f"Order of the {parts}", ", ".join(was), ", ".join(now))


def _paired(before: list[Part], after: list[Part], key: str = "name") -> Iterator[tuple[str, Part, Part]]:
    """Match parts by name. An unmatched part in the place of another unmatched one was renamed."""
    old, new = _by_name(before, key), _by_name(after, key)
    renamed = {now: was for was, now in zip(old, new, strict=False) if was not in new and now not in old}
    for name, part in new.items():
        yield name, old.pop(renamed.get(name, name), {}), part
    for name, part in old.items():
        yield name, part, {}


def _by_name(parts: list[Part], key: str) -> dict[str, Part]:
    named: dict[str, Part] = {}
    for place, part in enumerate(parts, 1):
        name = part.get(key) or f"no. {place}"
        named[f"{name} (no. {place})" if name in named else name] = part
    return named


def _part_changes(subject: str, rules: Mapping[str, Field], old: Part, new: Part) -> Iterable[Change]:
    if old and new:
        return _field_changes(subject, rules, old, new)
    return [Change(subject, _described(rules, old), _described(rules, new))]


def _field_changes(subject: str, rules: Mapping[str, Field], old: Part, new: Part) -> Iterable[Change]:
    # By label, because one quantity can have a key for each of its units.
    changes: dict[str, Change] = {}
    for key, field in rules.items():
        before, after = (part.get(key, _DEFAULTS.get(key)) for part in (old, new))
        if before != after:
            label = "name" if subject and key == "name" else _mid_sentence(field.label)
            what = f"{subject} {label}" if subject else field.label
            other = changes.get(what, Change(what, "", ""))
            changes[what] = Change(
                what, _shown(field, before) or other.before, _shown(field, after) or other.after, field.unit
            )
    return changes.values()


def _described(rules: Mapping[str, Field], part: Part) -> str:
    given = [field for key, field in rules.items() if key in part and key != "name"]
    described = ", ".join(f"{_mid_sentence(field.label)} {_shown(field, part[field.key])}" for field in given)
    return described or ("no figures yet" if part else "")


def _mid_sentence(label: str) -> str:
    return label if label[:2].isupper() else label[0].lower() + label[1:]


def _shown(field: Field, value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return display.choice(value) if field.kind == "choice" else value
    if isinstance(value, dict):
        return "; ".join(f"{name} {_shown(field, figure)}" for name, figure in sorted(value.items()))
    figures = [display.exact(figure) for figure in (value if isinstance(value, list) else [value])]
    if field.unit.startswith("dB"):
        figures = [figure if "." in figure or "e" in figure else f"{figure}.0" for figure in figures]
    return display.with_unit(("–" if field.kind == "band" else ", ").join(figures), field.unit)


def _standard_title(standard: str) -> str:
    return STANDARDS[standard].title if standard in STANDARDS else standard


def _standards(declaration: Part) -> str:
    return ", ".join(map(_standard_title, declaration.get("standards", [])))


def _methods(declaration: Part) -> str:
    return "; ".join(
        f"{_standard_title(standard)}: {', '.join(map(display.method_title, methods))}"
        for standard, methods in sorted(declaration.get("methods", {}).items())
    )


def _groups(part: Part) -> str:
    groups = part.get("simultaneous")
    return "" if groups is None else "; ".join(" + ".join(group) for group in groups) or "none"


def _pairs(declaration: Part) -> str:
    return "; ".join(
        f"{' and '.join(pair.get('radios', []))} {_shown(fields.PAIR_FIELDS['distance_mm'], pair.get('distance_mm'))}"
        for pair in declaration.get("pair_distances_mm", [])
    )
