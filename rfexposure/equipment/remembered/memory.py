"""Keeping answers, and using them again. Corrected cells and rows left out belong to one file, and are not kept."""

import hashlib
import json
from dataclasses import replace
from typing import Any

from accounts.models import Client, User
from rfexposure.equipment.remembered.models import RememberedAnswers
from rfexposure.equipment.sheets import Choices, ColumnChoice, Reading, read_sheet


def read_for(client: Client, data: bytes, choices: Choices) -> tuple[Reading, RememberedAnswers | None]:
    """The reading with the client's earlier answers under `choices`, and their record if any of them was used."""
    reading = read_sheet(data, choices)
    memory = recalled(client, reading)
    completed = _completed(choices, memory.answers, reading) if memory else choices
    if completed == choices:
        return reading, None
    again = read_sheet(data, completed)
    is_of_use = again.answers != reading.answers
    return (again, memory) if is_of_use else (reading, None)


def recalled(client: Client, reading: Reading) -> RememberedAnswers | None:
    if not reading.columns:
        return None
    return RememberedAnswers.objects.filter(client=client, shape=_shape(reading)).select_related("answered_by").first()


def remember(
    actor: User, client: Client, reading: Reading, file_name: str, begun_from: RememberedAnswers | None
) -> None:
    choices = reading.choices
    # A remark may have been answered with 0 dB because its cell was corrected.
    queries = [query for query in reading.queries if query.options or not reading.is_edited]
    answers = {
        "columns": {column.label: [column.meaning, column.unit] for column in reading.columns if column.is_chosen},
        "correlated": choices.correlated,
        "decimal_mark": choices.decimal_mark,
        "tolerance": {_remarks(reading): choices.tolerance} if choices.tolerance else {},
        "answers": {query.key: query.answer for query in queries},
    }
    if any(answer not in (None, {}) for answer in answers.values()):
        author_ids = sorted({actor.pk, *(begun_from.author_ids if begun_from else ())})
        details = {"answers": answers | {"author_ids": author_ids}, "file_name": file_name[:200], "answered_by": actor}
        RememberedAnswers.objects.update_or_create(client=client, shape=_shape(reading), defaults=details)


def forget(client: Client, reading: Reading) -> None:
    RememberedAnswers.objects.filter(client=client, shape=_shape(reading)).delete()


def _completed(choices: Choices, kept: dict[str, Any], reading: Reading) -> Choices:
    answered = {column.label for column in reading.columns if column.is_chosen}
    columns = {label: ColumnChoice(*choice) for label, choice in kept["columns"].items() if label not in answered}
    # Another file may have been saved another way, so its own figures come first.
    needs_mark = any(problem.asks == "decimal_mark" for problem in reading.problems)
    return replace(
        choices,
        columns={**columns, **choices.columns},
        correlated=kept["correlated"] if choices.correlated is None else choices.correlated,
        decimal_mark=choices.decimal_mark or (kept["decimal_mark"] if needs_mark else None),
        tolerance=choices.tolerance or kept["tolerance"].get(_remarks(reading), ""),
        answers={**kept["answers"], **choices.answers},
    )


def _shape(reading: Reading) -> str:
    return _hash([[column.label, column.heading.casefold()] for column in reading.columns])


def _remarks(reading: Reading) -> str:
    """A tolerance answers a footnote, and holds only while the words are the same."""
    return _hash(sorted({remark.text for remark in reading.remarks}))


def _hash(value: object) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()
