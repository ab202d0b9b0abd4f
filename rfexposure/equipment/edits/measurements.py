"""Keeps a measurement at the distance, averaging mass and power at which it was made.

Where a mode does not state these, the engine takes them from the conditions and the declared power. So an edit of
those would carry the measurement along, unless they are written down first.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple, TypeGuard

from rfexposure.calculation.input.fields import MEASURED_KEYS, MODE_FIELDS, PER_CONDITION_KEYS
from rfexposure.calculation.output import display
from rfexposure.equipment.edits.lineage import Lineage, name_of
from rfexposure.equipment.edits.notices import Code, Document, Notice, named

_DISTANCE, _TEST_POWER = "measured_distance_mm", "sar_test_dbm"
_SAR, _SAR_10G = "measured_sar_w_kg", "measured_sar_10g_w_kg"
MEASUREMENT_KEYS = frozenset((*MEASURED_KEYS, "measured_dbm"))
_CONDUCTED = ("conducted_dbm", "conducted_mw", "tolerance_db", "measured_dbm")
_FIGURES = tuple(
    key
    for key, field in MODE_FIELDS.items()
    if field.kind in ("number", "numbers", "band") and key not in (_TEST_POWER, "antenna_size_mm")
)
_NOISE_DB = 1e-9


class _Remark(NamedTuple):
    code: Code
    wording: str
    """With {} for the modes to which it applies."""


class _Surroundings:
    """What a declaration's conditions imply for the measurements of one radio."""

    def __init__(self, declaration: Document, radio: str) -> None:
        conditions = declaration.get("conditions", [])
        distances = [each.get("radio_distances_mm", {}).get(radio, each.get("distance_mm")) for each in conditions]
        self.distances_mm = {
            name_of(each): mm for each, mm in zip(conditions, distances, strict=True) if _is_number(mm)
        }
        self.farthest_mm = max(filter(_is_number, distances), default=None)
        self.limbs = {name_of(each) for each in conditions if each.get("body_region") == "limb"}

    def made_at_mm(self, mode: Document, key: str, condition: str) -> Any:
        stated = _in_condition(mode.get(_DISTANCE), condition)
        if stated is not None:
            return stated
        return self.distances_mm.get(condition) if isinstance(mode[key], dict) else self.farthest_mm

    def is_over_10_g(self, mode: Document, condition: str) -> bool:
        if isinstance(mode[_SAR], dict):
            return condition in self.limbs
        return bool(self.limbs) and _SAR_10G not in mode


def with_measurements_kept(
    before: Document, after: Document, lineage: Lineage, *, follow_names: bool
) -> tuple[Document, list[Notice]]:
    """With `follow_names`, figures by condition still have the conditions' old names."""
    new_names = {name_of(was): name_of(now) for was, now in lineage.condition_pairs(before, after)}
    conditions = [name_of(condition) for condition in after.get("conditions", [])]
    earlier_radios, radios = before.get("radios", []), after.get("radios", [])
    amended: dict[int, list[Document]] = {}
    titles: dict[_Remark, list[str]] = defaultdict(list)
    for (r, m), (earlier_r, earlier_m) in lineage.modes.items():
        earlier = earlier_radios[earlier_r]["modes"][earlier_m]
        if MEASUREMENT_KEYS.isdisjoint(earlier):
            continue
        mode = radios[r]["modes"][m]
        keeper = _Keeper(
            earlier,
            _with_new_names(mode, new_names) if follow_names else mode,
            _Surroundings(before, name_of(earlier_radios[earlier_r])),
            _Surroundings(after, name_of(radios[r])),
            new_names,
        )
        for remark in keeper.keep(conditions):
            titles[remark].append(f"{name_of(radios[r])}, {name_of(mode)}")
        if keeper.mode != mode:
            amended.setdefault(r, list(radios[r]["modes"]))[m] = keeper.mode
    if amended:
        after = after | {
            "radios": [each | {"modes": amended[r]} if r in amended else each for r, each in enumerate(radios)]
        }
    return after, [Notice(remark.code, remark.wording.format(named(modes))) for remark, modes in titles.items()]


def _with_new_names(mode: Document, new_names: dict[str, str]) -> Document:
    renamed = dict(mode)
    for key in PER_CONDITION_KEYS:
        if isinstance(figures := mode.get(key), dict):
            followed = {new_names.get(name, name): figure for name, figure in figures.items()}
            # While two conditions share a name, the old names stay, and are an error.
            renamed[key] = followed if len(followed) == len(figures) else figures
    return renamed


class _Keeper:
    def __init__(
        self, earlier: Document, mode: Document, was: _Surroundings, now: _Surroundings, new_names: dict[str, str]
    ) -> None:
        self.earlier, self.mode = earlier, dict(mode)
        self.was, self.now = was, now
        self.new_names = new_names

    def keep(self, conditions: list[str]) -> Iterator[_Remark]:
        """A figure that the edit changed is a new measurement, and is left as it was given."""
        unchanged = [(key, *names) for key in MEASURED_KEYS for names in self._unchanged(key, conditions)]
        keys = {key for key, _, _ in unchanged}
        yield from self._dropped()
        yield from self._keep_distance(unchanged)
        yield from self._keep_mass([(was, now) for key, was, now in unchanged if key == _SAR])
        if not keys.isdisjoint((_SAR, _SAR_10G)):
            yield from self._keep_power()
        if keys:
            yield from self._outdated(is_only_sar=keys <= {_SAR, _SAR_10G})

    def _unchanged(self, key: str, conditions: list[str]) -> Iterator[tuple[str, str]]:
        """The earlier and the present name of each condition for which the figure is still the same."""
        was, now = self.earlier.get(key), self.mode.get(key)
        if isinstance(was, dict) and isinstance(now, dict):
            for name, figure in was.items():
                present = self.new_names.get(name, str(name))
                if now.get(present) == figure:
                    yield name, present
                elif now.get(name) == figure:
                    yield name, name
        elif was is not None and was == now:  # Also text that is unreadable for the moment.
            old_names = {present: name for name, present in self.new_names.items()}
            yield from ((old_names.get(name, name), name) for name in conditions or [""])

    def _dropped(self) -> Iterator[_Remark]:
        for key in (*MEASURED_KEYS, "measured_dbm"):
            if key in self.earlier and key not in self.mode:
                label = MODE_FIELDS[key].label.removeprefix("Measured ")
                yield _Remark("measurement-dropped", f"The measured {label} of {{}} goes.")

    def _keep_distance(self, unchanged: list[tuple[str, str, str]]) -> Iterator[_Remark]:
        stated = self.mode.get(_DISTANCE)
        made_at_mm: dict[str, float] = {}
        has_moved = False
        for key, was, now in unchanged:
            distance_mm = self.was.made_at_mm(self.earlier, key, was)
            if _is_number(distance_mm) and _in_condition(stated, now) is None:
                made_at_mm[now] = max(distance_mm, made_at_mm.get(now, 0))
                has_moved |= distance_mm != self.now.made_at_mm(self.mode, key, now)
        if not has_moved:
            return
        distances_mm = sorted(set(made_at_mm.values()))
        by_condition = stated or len(distances_mm) > 1 or any(isinstance(self.mode.get(k), dict) for k in MEASURED_KEYS)
        self.mode[_DISTANCE] = (stated or {}) | made_at_mm if by_condition else distances_mm[0]
        yield _Remark(
            "measurement-kept",
            f"The measurement of {{}} stays at {' and '.join(map(display.distance, distances_mm))}, where it was made, "
            "and does not hold any closer. If it was made elsewhere, correct its measurement distance.",
        )

    def _keep_mass(self, unchanged: list[tuple[str, str]]) -> Iterator[_Remark]:
        lighter = [
            now
            for was, now in unchanged
            if self.was.is_over_10_g(self.earlier, was) and not self.now.is_over_10_g(self.mode, now)
        ]
        figures, stated = self.mode.get(_SAR), self.mode.get(_SAR_10G)
        if not lighter or (stated is not None and _SAR_10G not in self.earlier):
            return
        del self.mode[_SAR]
        if not isinstance(figures, dict):
            self.mode[_SAR_10G] = figures
        else:
            if stated is None or isinstance(stated, dict):
                self.mode[_SAR_10G] = {name: figures[name] for name in lighter} | (stated or {})
            if others := {name: figure for name, figure in figures.items() if name not in lighter}:
                self.mode[_SAR] = others
        yield _Remark(
            "measurement-kept",
            "The SAR of {} was for a limb, so it stays a SAR over 10 g, which does not meet a limit over 1 g.",
        )

    def _keep_power(self) -> Iterator[_Remark]:
        tested_dbm = self.earlier.get(_TEST_POWER, _highest_dbm(self.earlier))
        highest_dbm = _highest_dbm(self.mode)
        if _TEST_POWER in self.mode or not _is_number(tested_dbm):
            return
        if highest_dbm is None or highest_dbm > tested_dbm + _NOISE_DB:
            self.mode[_TEST_POWER] = math.floor(tested_dbm * 1000 + 1e-6) / 1000
            yield _Remark(
                "measurement-kept",
                f"The SAR of {{}} was given for {display.decibels(tested_dbm, 'dBm')}, and is scaled up from there. "
                "If it holds for a higher power, correct the power during the SAR test.",
            )

    def _outdated(self, *, is_only_sar: bool) -> Iterator[_Remark]:
        scaled = _CONDUCTED if is_only_sar and _highest_dbm(self.earlier) is not None else ()
        changed = [key for key in _FIGURES if key in self.earlier and self.earlier[key] != self.mode.get(key)]
        if any(key not in scaled for key in changed):
            yield _Remark(
                "measurement-outdated", "The measurement of {} was made with other figures. Check that it still holds."
            )


def _highest_dbm(mode: Document) -> float | None:
    dbm, milliwatts, tolerance_db, measured_dbm = (mode.get(key) for key in _CONDUCTED)
    if _is_number(milliwatts) and milliwatts > 0:
        dbm = 10 * math.log10(milliwatts)
    powers_dbm = [dbm + (tolerance_db if _is_number(tolerance_db) else 0) if _is_number(dbm) else None, measured_dbm]
    return max(filter(_is_number, powers_dbm), default=None)


def _in_condition(figures: Any, condition: str) -> Any:
    return figures.get(condition) if isinstance(figures, dict) else figures


def _is_number(value: object) -> TypeGuard[float]:
    return isinstance(value, int | float)
