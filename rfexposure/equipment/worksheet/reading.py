"""From cells to a declaration. Text that cannot be read stays in it as typed, where the engine will refuse it."""

import re
from collections.abc import Collection, Mapping
from functools import cache
from typing import Any, NamedTuple

from rfexposure.calculation.input import fields
from rfexposure.equipment.cells import POWERS, CellError, read_cell, read_distance_mm
from rfexposure.equipment.worksheet.shape import COLUMNS, Cells, ConditionCells, Groups, Worksheet

_SECTION_OF_KEY = {"simultaneous": "groups", "radios": "modes", "pair_distances_mm": "pairs"}
_COLUMN_OF_KEY = {"name": "name"} | {key: column.quantity for column in COLUMNS for key in column.keys}
_MODE_PATH = re.compile(r"radios\[(\d+)\]\.modes\[(\d+)\](?:\.(\w+))?")


class ReadRow(NamedTuple):
    radio: str
    """Empty where the row continues the radio above."""
    mode: dict[str, Any]
    unreadable: dict[str, str]
    """Why, by column."""


KnownRows = dict[tuple[tuple[str, str], ...], ReadRow | None]
"""What was read from each row's cells; None for a blank row."""


class Reading:
    def __init__(self) -> None:
        self.declaration: dict[str, Any] = {}
        self.unreadable: dict[str, str] = {}
        """Why, by cell."""
        self.cells_by_path: dict[str, str] = {}
        """For all but the modes."""
        self.rows: list[list[int]] = []
        """For each radio, the grid's row of each of its modes."""

    def cell_at(self, path: str) -> str:
        """The cell, row or section that a path of the declaration came from."""
        if place := _MODE_PATH.match(path):
            row = f"modes.{self.rows[int(place[1])][int(place[2])]}"
            return f"{row}.{_COLUMN_OF_KEY[place[3]]}" if place[3] in _COLUMN_OF_KEY else row
        while path not in self.cells_by_path and (cut := max(path.rfind("."), path.rfind("["))) > 0:
            path = path[:cut]
        return self.cells_by_path.get(path, _SECTION_OF_KEY.get(path, path))


def read_worksheet(sheet: Worksheet, known: KnownRows | None = None) -> Reading:
    """With `known`, a row is read only once, and readings share its mode: do not change it."""
    return _Reader(sheet, known).read()


def _typed(text: str) -> str:
    # PostgreSQL cannot store a null character.
    return text.strip().replace("\0", "\ufffd")


def _is_filled(cells: Cells) -> bool:
    return any(map(str.strip, cells.values()))


class _Reader:
    def __init__(self, sheet: Worksheet, known: KnownRows | None) -> None:
        self.sheet, self.known = sheet, known
        self.reading = Reading()
        self.radios: dict[str, list[dict[str, Any]]] = {}
        # Most cells repeat one above them.
        self.read_cell = cache(read_cell)

    def read(self) -> Reading:
        sheet = self.sheet
        self._read_modes()
        standards = list(map(_typed, sheet.standards))
        self.reading.declaration = {
            "format": 1,
            "eut": self._record(sheet.eut, fields.EUT_FIELDS, "eut", "eut"),
            "standards": standards,
            "conditions": [self._condition(n, condition) for n, condition in enumerate(sheet.conditions)],
            "radios": [{"name": name, "modes": modes} for name, modes in self.radios.items()],
            **self._groups(sheet.groups),
            **self._record(sheet.device, fields.DEVICE_FIELDS, "", "device"),
        }
        optional = {
            "methods": {
                id: list(map(_typed, named)) for id, named in sheet.methods.items() if named and id in standards
            },
            "pair_distances_mm": [
                {"radios": [_typed(cells.get("first", "")), _typed(cells.get("second", ""))], **pair}
                for cells, pair in self._records(sheet.pairs, fields.PAIR_FIELDS, "pair_distances_mm", "pairs")
            ],
            "references": [
                cited
                for _, cited in self._records(sheet.references, fields.REFERENCE_FIELDS, "references", "references")
            ],
        }
        self.reading.declaration |= {key: value for key, value in optional.items() if value}
        return self.reading

    def _read_modes(self) -> None:
        radio, rows = "", dict[str, list[int]]()
        for place, cells in enumerate(self.sheet.modes):
            row = self._row(cells)
            if row is None:
                continue
            radio = row.radio or radio
            if radio not in rows:
                self.reading.cells_by_path[f"radios[{len(rows)}]"] = f"modes.{place}.radio"
                self.radios[radio], rows[radio] = [], []
            self.radios[radio].append(row.mode)
            rows[radio].append(place)
            for quantity, cause in row.unreadable.items():
                self.reading.unreadable[f"modes.{place}.{quantity}"] = cause
        self.reading.rows = list(rows.values())

    def _row(self, cells: Cells) -> ReadRow | None:
        if self.known is None:
            return self._read_row(cells)
        key = tuple(cells.items())
        try:
            return self.known[key]
        except KeyError:
            return self.known.setdefault(key, self._read_row(cells))

    def _read_row(self, cells: Cells) -> ReadRow | None:
        if not _is_filled(cells):
            return None
        mode: dict[str, Any] = {"name": _typed(cells.get("name", ""))}
        unreadable = {}
        for column in COLUMNS:
            if column.quantity in cells and (text := _typed(cells[column.quantity])):
                try:
                    mode |= _agreeing(mode, self.read_cell(column.quantity, text, column.unit))
                except CellError as error:
                    mode[column.keys[0]] = text
                    unreadable[column.quantity] = str(error)
                    if column.quantity in ("tolerance", "field_distance"):
                        _keep_powers_as_typed(mode, cells, unreadable)
        return ReadRow(_typed(cells.get("radio", "")), mode, unreadable)

    def _condition(self, n: int, typed: ConditionCells) -> dict[str, Any]:
        path, row = f"conditions[{n}]", f"conditions.{n}"
        condition = self._record(typed.cells, fields.CONDITION_FIELDS, path, f"{row}.cells")
        self.reading.cells_by_path |= {path: row, f"{path}.simultaneous": f"{row}.groups"}
        distances = {
            _typed(radio): self._distance(_typed(text), f"{row}.distances")
            for radio, text in typed.distances.items()
            if text.strip()
        }
        if distances:
            condition["radio_distances_mm"] = distances
        self.reading.cells_by_path[f"{path}.radio_distances_mm"] = f"{row}.distances"
        return condition | self._groups(typed.groups)

    def _groups(self, groups: Groups) -> dict[str, list[list[str]]]:
        if groups == "all":
            return {"simultaneous": [list(self.radios)]} if len(self.radios) > 1 else {}
        return {} if groups is None else {"simultaneous": [list(map(_typed, group)) for group in groups]}

    def _records(
        self, rows: list[Cells], rules: Mapping[str, fields.Field], path: str, section: str
    ) -> list[tuple[Cells, dict[str, Any]]]:
        filled = [(row, cells) for row, cells in enumerate(rows) if _is_filled(cells)]
        return [
            (cells, self._record(cells, rules, f"{path}[{n}]", f"{section}.{row}"))
            for n, (row, cells) in enumerate(filled)
        ]

    def _record(self, cells: Cells, rules: Mapping[str, fields.Field], path: str, row: str) -> dict[str, Any]:
        record: dict[str, Any] = {}
        if path:
            self.reading.cells_by_path[path] = row
        for key, field in rules.items():
            cell = self.reading.cells_by_path[f"{path}.{key}".lstrip(".")] = f"{row}.{key}"
            if field.kind == "distances" or not (text := _typed(cells.get(key, ""))):
                continue
            if field.kind == "number":
                record[key] = self._distance(text, cell)
            else:
                record[key] = text == "yes" if field.kind == "boolean" else text
        return record

    def _distance(self, text: str, cell: str) -> float | str:
        try:
            return read_distance_mm(text)
        except CellError as error:
            self.reading.unreadable[cell] = str(error)
            return text


def _agreeing(mode: dict[str, Any], read: dict[str, object]) -> dict[str, object]:
    """A power's cell can carry a tolerance or a distance that also has a column of its own."""
    for key in read.keys() & mode.keys():
        if read[key] != mode[key]:
            raise CellError(f"Another cell of this row gives a different {fields.MODE_FIELDS[key].label.lower()}.")
    return read


def _keep_powers_as_typed(mode: dict[str, Any], cells: Cells, unreadable: Collection[str]) -> None:
    """The 1 of `8±1` has just been overwritten by an unreadable cell, and would otherwise be gone on reopening."""
    for column in COLUMNS:
        if column.quantity not in POWERS or column.quantity in unreadable:
            continue
        text = _typed(cells.get(column.quantity, ""))
        read = [key for key in column.keys if not isinstance(mode.get(key, ""), str)]
        if read and len(read_cell(column.quantity, text, column.unit)) > 1:
            del mode[read[0]]
            mode[column.keys[0]] = text
