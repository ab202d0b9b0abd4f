"""What a whole new declaration changes that its sender may not have meant: a key left out takes its default."""

from collections import defaultdict
from collections.abc import Iterator

from rfexposure.calculation.input.fields import MODE_FIELDS, PER_CONDITION_KEYS
from rfexposure.equipment.changes import declaration_changes
from rfexposure.equipment.edits.lineage import Lineage, Succession, modes_by_place, name_of
from rfexposure.equipment.edits.losses import groups_in
from rfexposure.equipment.edits.notices import Document, Notice, named

# A measurement has notices of its own, and a mode without its duty cycle or cable loss is only judged more strictly.
_UNREMARKED = (*PER_CONDITION_KEYS, "measured_dbm", "sar_test_dbm", "name", "duty_cycle_percent", "cable_loss_db")
_LABELS = {key: field.label for key, field in MODE_FIELDS.items() if key not in _UNREMARKED}


def rewritten(before: Document, after: Document, lineage: Lineage, succession: Succession) -> Iterator[Notice]:
    yield from _unplaced_radios(before, after, succession)
    yield from _dropped_figures(before, after, lineage)
    conditions = lineage.condition_pairs(before, after)
    yield from changed_conditions(conditions, "body_region", "population", "ground_reflection")
    if "interpolate_distance" in before and "interpolate_distance" not in after:
        yield Notice("part-removed", "The choice whether to interpolate between distances goes.")


def _unplaced_radios(before: Document, after: Document, succession: Succession) -> Iterator[Notice]:
    """Groups and a spacing that were stated for the earlier radios must not pass for a word on an added one."""
    if not succession.newcomers or not any(succession.heirs.values()):
        return
    stating = [each for each in after.get("conditions", []) if "simultaneous" in each or "simultaneous" in after]
    placed = [{name for group in groups_in(after, each) for name in group} for each in stating]
    if alone := [name for name in succession.newcomers if not all(name in names for names in placed)]:
        yield Notice(
            "radio-unplaced",
            f"Added, but in no group under one condition or more, and so judged alone there: {named(alone)}. "
            "Name any radios that transmit at the same time.",
        )
    spacing_mm = after.get("antenna_spacing_mm")
    if isinstance(spacing_mm, int | float) and spacing_mm == before.get("antenna_spacing_mm"):
        added = named(succession.newcomers)
        yield Notice("radio-unplaced", f"The least antenna spacing was stated without {added}. Check that it holds.")


def changed_conditions(conditions: list[tuple[Document, Document]], *keys: str) -> Iterator[Notice]:
    for was, now in conditions:
        parts = [{key: each[key] for key in keys if key in each} | {"name": name_of(now)} for each in (was, now)]
        for change in declaration_changes(*({"conditions": [part]} for part in parts)):
            yield Notice("condition-differs", f"{change}.")


def _dropped_figures(before: Document, after: Document, lineage: Lineage) -> Iterator[Notice]:
    titles: dict[str, list[str]] = defaultdict(list)
    earlier = modes_by_place(before)
    for place, placed in modes_by_place(after).items():
        was = earlier[lineage.modes[place]].mode if place in lineage.modes else {}
        for key in was.keys() - placed.mode.keys():
            label = _LABELS.get(key)
            if label and was[key] and label not in map(_LABELS.get, placed.mode):
                titles[label].append(placed.title)
    for label, modes in sorted(titles.items()):
        yield Notice("figure-dropped", f"{label} is no longer given for {named(modes)}.")
