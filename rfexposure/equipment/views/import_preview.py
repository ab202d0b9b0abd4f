"""The import preview's form: what it posts, and the tables that it shows."""

import base64
import binascii
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, Literal

from django.core.exceptions import BadRequest
from django.http import HttpRequest, QueryDict

from rfexposure.calculation import DeclarationError
from rfexposure.equipment.cells import POWERS, QUANTITIES, write_cell
from rfexposure.equipment.importing import merged
from rfexposure.equipment.sheet_imports import PASTED
from rfexposure.equipment.sheets import (
    ENCODINGS,
    MAX_FILE_BYTES,
    MEANINGS,
    Choices,
    ColumnChoice,
    Reading,
    SheetProblem,
)

SHOWN_ROWS = 30
SHOWN_PROBLEMS = 200
# Django takes 1,000 fields in a form.
_MOST_ROWS_TO_MEND = 100
_MOST_CELLS_TO_MEND = 200
_MAIN_QUANTITIES = ("frequency", "tolerance", "gain", "duty_cycle")
_DECIMAL_MARKS: dict[str, Literal[".", ","]] = {".": ".", ",": ","}


@dataclass(frozen=True)
class Source:
    name: str
    data: bytes

    @property
    def encoded(self) -> str:
        """The form carries the file from the preview to the import, so nothing is stored before then."""
        return base64.urlsafe_b64encode(self.data).decode()


def posted_source(request: HttpRequest) -> Source | None:
    if upload := request.FILES.get("file"):
        return Source(upload.name or "a file", upload.read(MAX_FILE_BYTES + 1))
    if request.POST.get("pasted", "").strip():
        return Source(PASTED, request.POST["pasted"].encode())
    if "source" not in request.POST:
        return None
    try:
        data = base64.urlsafe_b64decode(request.POST["source"])
    except (binascii.Error, ValueError):
        raise BadRequest("The file did not survive the preview.") from None
    return Source("".join(filter(str.isprintable, request.POST.get("source_name", "a file")[:255])), data)


def reading_context(source: Source, reading: Reading, present: dict[str, Any]) -> dict[str, Any]:
    """What `equipment/import_reading.html` shows. `present` is the declaration that the table would go into."""
    choices = reading.choices
    problems, understood = reading.problems, None
    if reading.declaration is not None:
        try:
            understood = merged(present, reading.declaration)
        except DeclarationError as error:
            problems = [SheetProblem(problem.message, problem.path) for problem in error.problems]
    radios = understood["radios"] if understood else []
    # The questions have a place of their own, with their answers beside them.
    return listed([problem for problem in problems if problem.asks != "answer"], len(problems)) | {
        "source": source,
        "reading": reading,
        "understood": understood,
        "choices": choices,
        "basis": table_basis(reading, choices),
        "asks": {problem.asks for problem in problems},
        "tables": _tables(reading),
        "remarks": sorted(reading.remarks, key=lambda remark: not remark.effect)[:SHOWN_PROBLEMS],
        "modes": list(islice(mode_rows(radios), SHOWN_ROWS)),
        "mode_count": mode_count(radios),
        "meanings": MEANINGS,
        "encodings": ENCODINGS,
    }


def _tables(reading: Reading) -> list[dict[str, Any]]:
    tables, seen_rows = [], set[int]()
    for table in reading.tables:
        alone = replace(reading, columns=table.columns, rows=table.rows)
        rows = [row | {"can_be_skipped": row["number"] not in seen_rows} for row in sheet_rows(alone, reading.choices)]
        seen_rows |= {row["number"] for row in rows}
        tables.append({"heads": column_heads(alone), "rows": rows, "row_count": len(table.rows)})
    return tables


def mode_count(radios: list[dict[str, Any]]) -> int:
    return sum(len(radio.get("modes", [])) for radio in radios)


def listed(problems: list[SheetProblem], open_count: int = 0) -> dict[str, Any]:
    """`open_count` includes the questions that are not listed with them."""
    return {
        "problems": problems[:SHOWN_PROBLEMS],
        "unlisted_count": max(len(problems) - SHOWN_PROBLEMS, 0),
        "question_count": max(open_count - len(problems), 0),
    }


def table_basis(reading: Reading, choices: Choices) -> str:
    """The sheet, header row and encoding as the preview's form will post them unless they are changed."""
    sheet = reading.table.name if reading.table and len(reading.sheets) > 1 else ""
    return f"{sheet}|{'' if choices.header_row is None else choices.header_row}|{choices.encoding or ''}"


def is_same_table(form: QueryDict) -> bool:
    """Answers about columns and cells lapse when another table is chosen, and that table has not been seen yet."""
    posted = "|".join(form.get(name, "") for name in ("sheet", "header_row", "encoding"))
    return form.get("basis", "||") == posted


def posted_choices(form: QueryDict) -> Choices:
    columns, edits, answers, skipped = {}, {}, {}, set()
    for name in form if is_same_table(form) else ():
        value = form.get(name, "")
        if (label := name.removeprefix("meaning-")) != name and value in MEANINGS:
            unit = MEANINGS[value].find_unit(form.get(f"unit-{label}", ""))
            if f"{value}:{unit or ''}" != form.get(f"proposed-{label}"):
                columns[label] = ColumnChoice(value, unit)
        elif name.startswith("answer-"):
            answers[name.removeprefix("answer-")] = value
        elif cell := re.fullmatch(r"cell-([0-9]{1,7})-([0-9]{1,3})", name):
            edits[int(cell[1]), int(cell[2])] = value
        elif row := re.fullmatch(r"skip-([0-9]{1,7})", name):
            skipped.add(int(row[1]))
    header_row = form.get("header_row", "")
    return Choices(
        encoding=form.get("encoding") or None,
        sheet=form.get("sheet") or None,
        header_row=int(header_row) if re.fullmatch("[0-9]{1,7}", header_row) else None,
        decimal_mark=_DECIMAL_MARKS.get(form.get("decimal_mark", "")),
        correlated={"yes": True, "no": False}.get(form.get("correlated", "")),
        tolerance=form.get("tolerance", "") if is_same_table(form) else "",
        columns=columns,
        skipped_rows=skipped,
        edits=edits,
        answers=answers,
    )


def column_heads(reading: Reading) -> list[dict[str, Any]]:
    asked = {(problem.key, problem.asks) for problem in reading.problems if problem.row is None}
    return [
        {
            "column": column,
            "units": MEANINGS[column.meaning].unit_names if column.meaning else (),
            "needs_unit": (column.label, "unit") in asked,
        }
        for column in reading.columns
    ]


def sheet_rows(reading: Reading, choices: Choices) -> list[dict[str, Any]]:
    """The first rows, and those with a fault or a correction."""
    faults = {(problem.row, problem.column): problem.message for problem in reading.problems if problem.row}
    bad_rows = {row for row, _ in faults}
    editable = {*choices.edits, *islice((cell for cell in faults if cell[1] is not None), _MOST_CELLS_TO_MEND)}
    wanted = {row for row, _ in choices.edits} | {*choices.skipped_rows, *sorted(bad_rows)[:_MOST_ROWS_TO_MEND]}
    return [
        {
            "number": row.number,
            "label": reading.table.row_label(row.number) if reading.table else row.number,
            "is_skipped": row.number in choices.skipped_rows,
            "is_bad": row.number in bad_rows,
            "cells": [
                {
                    "column": column,
                    "text": row[column.index].text,
                    "is_editable": (row.number, column.index) in editable,
                    "fault": faults.get((row.number, column.index)),
                }
                for column in reading.columns
            ],
        }
        for position, row in enumerate(reading.rows)
        if position < SHOWN_ROWS or row.number in wanted
    ]


def mode_rows(radios: list[dict[str, Any]]) -> Iterator[dict[str, str]]:
    """The modes as they were understood, in the units in which they will be stored."""
    rare = [quantity for quantity in QUANTITIES if quantity not in (*_MAIN_QUANTITIES, *POWERS, "sheet_difference")]
    for radio in radios:
        for mode in radio["modes"]:
            main = {quantity: _shown(quantity, mode) for quantity in _MAIN_QUANTITIES}
            names = {"radio": radio["name"], "mode": mode["name"]}
            yield names | main | {"power": _labelled(POWERS, mode), "other": _labelled(rare, mode)}


def _shown(quantity: str, mode: dict[str, Any]) -> str:
    """A sum of chains has more digits than anyone wrote."""
    values = {key: mode[key] for key in QUANTITIES[quantity].stored_units if key in mode}
    is_long = {key for key, value in values.items() if isinstance(value, float) and float(f"{value:.8g}") != value}
    return write_cell(quantity, values | {key: float(f"{values[key]:.4g}") for key in is_long})


def _labelled(quantities: tuple[str, ...] | list[str], mode: dict[str, Any]) -> str:
    cells = ((QUANTITIES[quantity].label, _shown(quantity, mode)) for quantity in quantities)
    return "\n".join(f"{label} {text}" for label, text in cells if text)
