"""The answers and corrections that a reading rests on, in words for the record."""

from collections.abc import Iterator

from rfexposure.equipment.cells.numbers import quoted
from rfexposure.equipment.sheets.choices import Choices, Query
from rfexposure.equipment.sheets.recognition.column import Column
from rfexposure.equipment.sheets.recognition.meanings import MEANINGS
from rfexposure.equipment.sheets.table import Table


def answer_sentences(
    choices: Choices, columns: list[Column], queries: list[Query], table: Table | None
) -> Iterator[str]:
    if table is None:
        return
    if choices.sheet:
        yield f"The sheet is {quoted(choices.sheet)}."
    if choices.encoding:
        yield f"The encoding is {choices.encoding}."
    if choices.header_row is not None:
        yield f"The headings are in row {choices.header_row}." if choices.header_row else "There are no headings."
    if choices.decimal_mark:
        yield f"The decimal mark is a {'point' if choices.decimal_mark == '.' else 'comma'}."
    for column in columns:
        if column.is_chosen:
            unit = f", in {column.unit}" if column.unit else ""
            yield f"Column {column.label}, {quoted(column.heading)}: {MEANINGS[str(column.meaning)].label}{unit}."
    if choices.correlated is not None:
        yield f"The chains are {'correlated' if choices.correlated else 'uncorrelated'}."
    if choices.tolerance.strip():
        yield f"The tolerance of powers that give none is {quoted(choices.tolerance)}."
    for query in queries:
        if query.answer is not None:
            answer = query.options.get(query.answer) or f"{query.answer.removesuffix('dB').strip()} dB to add"
            yield f"{query.place}: {answer}."
    for row in sorted(choices.skipped_rows):
        yield f"{table.row_place(row)} is left out." if row <= table.rows[-1].number else f"There is no row {row}."
    rows = {row.number: row for row in table.rows}
    for (number, index), text in sorted(choices.edits.items()):
        if number in rows and text != rows[number][index].text:
            written = quoted(rows[number][index].text)
            yield f"{table.cell_place(number, index)} is read as {quoted(text)}, not {written}."
