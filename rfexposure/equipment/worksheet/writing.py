"""From a declaration to cells."""

from collections.abc import Mapping
from typing import Any

from rfexposure.calculation.input import fields
from rfexposure.equipment.cells import write_cell, write_number
from rfexposure.equipment.worksheet.shape import COLUMNS, Cells, ConditionCells, Groups, Worksheet

Part = Mapping[str, Any]


def write_worksheet(declaration: Part) -> Worksheet:
    radios = declaration.get("radios", [])
    radio_names = [radio.get("name") for radio in radios]
    return Worksheet(
        eut=_cells(declaration.get("eut", {}), fields.EUT_FIELDS),
        device=_cells(declaration, fields.DEVICE_FIELDS),
        standards=declaration.get("standards", []),
        methods=declaration.get("methods", {}),
        conditions=[
            ConditionCells(
                cells=_cells(condition, fields.CONDITION_FIELDS),
                distances={name: _text(value) for name, value in condition.get("radio_distances_mm", {}).items()},
                groups=_groups(condition, radio_names),
            )
            for condition in declaration.get("conditions", [])
        ],
        modes=[row for radio in radios for row in mode_rows(radio)],
        groups=_groups(declaration, radio_names),
        pairs=[
            dict(zip(("first", "second"), pair["radios"], strict=True)) | _cells(pair, fields.PAIR_FIELDS)
            for pair in declaration.get("pair_distances_mm", [])
        ],
        references=[_cells(cited, fields.REFERENCE_FIELDS) for cited in declaration.get("references", [])],
    )


def mode_rows(radio: Part) -> list[Cells]:
    rows = []
    for mode in radio.get("modes", []):
        row = {"radio": radio.get("name", ""), "name": mode.get("name", "")}
        for column in COLUMNS:
            typed = mode.get(column.keys[0])
            if text := typed if isinstance(typed, str) else write_cell(column.quantity, mode, column.unit):
                row[column.quantity] = text
        rows.append(row)
    return rows


def _cells(part: Part, rules: Mapping[str, fields.Field]) -> Cells:
    return {key: _text(part[key]) for key, field in rules.items() if key in part and field.kind != "distances"}


def _text(value: str | float | bool) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value if isinstance(value, str) else write_number(value)


def _groups(part: Part, radio_names: list[str]) -> Groups:
    groups: list[list[str]] | None = part.get("simultaneous")
    return "all" if groups == [radio_names] else groups
