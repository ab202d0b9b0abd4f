"""A declaration and its result as a file that `read_sheet` reads back unchanged."""

import csv
import io
import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from openpyxl import Workbook

from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Result
from rfexposure.equipment.cells import QUANTITIES, write_cell, write_number
from rfexposure.equipment.sheets.export.settings import protect, setting_rows
from rfexposure.equipment.sheets.export.styling import Value, add_sheet, workbook_bytes
from rfexposure.equipment.sheets.table import MAX_FILE_BYTES, RESULTS_TITLE, SETTINGS_HEADINGS

MEDIA_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
    "json": "application/json",
}
_ALWAYS_SHOWN = ("frequency_mhz", "conducted_dbm", "tolerance_db", "gain_dbi", "duty_cycle_percent")
_RESULT_HEADINGS = (
    "Standard", "Condition", "Radio", "Mode", "Frequency (MHz)", "Distance (mm)", "Conducted (mW)", "EIRP (mW)",
    "Method", "Clause", "Value", "Limit", "Unit", "Ratio", "Verdict", "Minimum distance (mm)",
)  # fmt: skip


def export(declaration: Mapping[str, Any], result: Result | None, file_format: str) -> bytes:
    """`file_format` is a key of MEDIA_TYPES. The declaration may be a draft, which has no result."""
    if file_format == "json":
        return _json(declaration, result)
    modes = list(_mode_rows(declaration))
    settings = [SETTINGS_HEADINGS, *setting_rows(declaration)]
    results = list(_result_rows(result)) if result else []
    if file_format == "csv":
        return _csv([*modes, (), *settings, *([(), (RESULTS_TITLE,), *results] if results else [])])
    workbook = Workbook(write_only=True)
    add_sheet(workbook, "Radios", modes)
    add_sheet(workbook, "Device", settings)
    if results:
        add_sheet(workbook, RESULTS_TITLE, results)
    return workbook_bytes(workbook)


def _json(declaration: Mapping[str, Any], result: Result | None) -> bytes:
    declared = json.dumps(declaration, ensure_ascii=False, indent=2)
    both = f'{{"declaration": {declared},\n"result": {result.to_json()}}}\n'.encode() if result else b""
    # The worked steps of several thousand rows would make a file too large to import.
    return both if 0 < len(both) <= MAX_FILE_BYTES else f"{declared}\n".encode()


def heading(quantity: str, unit: str) -> str:
    return QUANTITIES[quantity].heading(unit)


def _mode_rows(declaration: Mapping[str, Any]) -> Iterator[Sequence[Value]]:
    modes = [
        (radio.get("name", ""), mode) for radio in declaration.get("radios", ()) for mode in radio.get("modes", ())
    ]
    used = {key for _, mode in modes for key, value in mode.items() if value is not None}
    columns = [
        (name, key, unit)
        for name, quantity in QUANTITIES.items()
        for key, unit in quantity.stored_units.items()
        if key in used or key in _ALWAYS_SHOWN
    ]
    yield ["Radio", "Mode", *(heading(name, unit) for name, _, unit in columns)]
    for radio, mode in modes:
        figures = (_figure(name, key, unit, mode.get(key)) for name, key, unit in columns)
        yield [_name(radio), _name(mode.get("name", "")), *figures]


def _name(name: str) -> str:
    # Under Radio or Mode, 5 or 802.11 is a name already and needs no quotation marks.
    return name if name.isascii() and name.replace(".", "").isalnum() and name[0].isdigit() else protect(name)


def _figure(quantity: str, key: str, unit: str, value: Any) -> Value:
    # A spreadsheet keeps 15 digits of a number, and every digit of a text.
    if type(value) in (int, float) and float(f"{value:.15g}") == value:
        return float(value)
    if isinstance(value, str) and QUANTITIES[quantity].is_text:
        return protect(value)
    if isinstance(value, str):  # A draft keeps what could not be read as it was typed.
        return value if value.isprintable() else protect(value)
    return None if value is None else write_cell(quantity, {key: value}, unit)


def _result_rows(result: Result) -> Iterator[Sequence[Value]]:
    yield _RESULT_HEADINGS
    for assessment in result.assessments:
        where = (assessment.standard_title, assessment.condition)
        for row in assessment.rows:
            check = row.check
            figures = (check.clause, check.value, check.limit, check.unit) if check else (None,) * 4
            yield (
                *where, row.radio, row.mode, row.frequency_mhz, row.distance_mm, row.conducted_mw, row.eirp_mw,
                display.method_title(row.governing_method), *figures, row.ratio, display.verdict(row.verdict),
                row.min_distance_mm,
            )  # fmt: skip
        for group in assessment.simultaneous:
            total = group.sum
            figures = (total.clause, total.value, total.limit, total.unit) if total else (None,) * 4
            yield (
                *where, " + ".join(group.radios), "Simultaneous", None, None, None, None,
                display.method_title(group.governing_method), *figures, group.ratio, display.verdict(group.verdict),
                group.min_distance_mm,
            )  # fmt: skip
    yield ()
    yield ("Overall verdict", display.verdict(result.verdict))
    for finding in result.findings:
        yield (finding.severity.capitalize(), finding.subject, finding.message)


def _csv(rows: list[Sequence[Value]]) -> bytes:
    output = io.StringIO()
    csv.writer(output).writerows([_csv_cell(value) for value in row] for row in rows)
    # Without the byte order mark, Excel reads the file in the local code page.
    return output.getvalue().encode("utf-8-sig")


def _csv_cell(value: Value) -> str:
    if isinstance(value, str):
        return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value
    return "" if value is None else write_number(value)
