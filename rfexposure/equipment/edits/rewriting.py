"""What a whole new declaration changes that its sender may not have meant: a key left out takes its default."""

from collections import defaultdict
from collections.abc import Iterator

from rfexposure.calculation.input.fields import MODE_FIELDS, PER_CONDITION_KEYS
from rfexposure.equipment.changes import declaration_changes
from rfexposure.equipment.edits.lineage import Lineage, modes_by_place, name_of
from rfexposure.equipment.edits.notices import Document, Notice, named

# A measurement has notices of its own, and a mode without its duty cycle or cable loss is only judged more strictly.
_UNREMARKED = (*PER_CONDITION_KEYS, "measured_dbm", "sar_test_dbm", "name", "duty_cycle_percent", "cable_loss_db")
_LABELS = {key: field.label for key, field in MODE_FIELDS.items() if key not in _UNREMARKED}


def rewritten(before: Document, after: Document, lineage: Lineage) -> Iterator[Notice]:
    yield from _dropped_figures(before, after, lineage)
    conditions = lineage.condition_pairs(before, after)
    yield from changed_conditions(conditions, "body_region", "population", "ground_reflection")
    if "interpolate_distance" in before and "interpolate_distance" not in after:
        yield Notice("part-removed", "The choice whether to interpolate between distances goes.")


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
