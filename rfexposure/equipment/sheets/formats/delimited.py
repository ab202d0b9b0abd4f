"""Tables in text: CSV, TSV, and what Excel, Word or a Markdown page leave on the clipboard."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from rfexposure.equipment.sheets.choices import UnreadableError
from rfexposure.equipment.sheets.recognition.headings import count_headings
from rfexposure.equipment.sheets.table import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROWS,
    RESULTS_TITLE,
    TOO_MANY_MODES,
    Cell,
    Row,
    Table,
    is_figure,
    too_far_right,
)

_SEPARATORS = "\t;,|"
_SAMPLE_CHARACTERS = 20_000
_MAX_LINES = 1_048_576


def read_delimited(text: str) -> Table:
    text = re.sub(r"\r\n?", "\n", text).removesuffix("\x1a")
    if declared := re.match(r'"?sep=(.)"?(?=\n)', text, re.I):
        return _table(text[declared.end() :], declared[1])
    if "```" in text or "---" in text:
        text = "\n".join("" if _is_rule(line) else line for line in text.split("\n"))
    sample = text.lstrip()[:_SAMPLE_CHARACTERS]
    separator = "\t" if _is_tabbed(sample) else max(_SEPARATORS, key=lambda candidate: _fit(sample, candidate))
    if _fit(re.sub(" {2,}", "\t", sample), "\t")[0] > max(_fit(sample, separator)[0], 1):
        text, separator = re.sub(" {2,}", "\t", text), "\t"
    return _table(text, separator)


def _is_tabbed(sample: str) -> bool:
    """Labels may hold commas and semicolons, but hardly a tab between words."""
    lines = [line for line in sample.split("\n")[:100] if line.strip()]
    tabbed = [line for line in lines if re.search(r"[^\s,;|\"] *\t\s*[^\s,;|]", line)]
    return 2 * len(tabbed) > len(lines)


def _is_rule(line: str) -> bool:
    return line.startswith("```") or ("---" in line and not line.strip("-|: "))


def _fit(sample: str, separator: str) -> tuple[int, int]:
    rows = list(islice(csv.reader(io.StringIO(sample), delimiter=separator, skipinitialspace=True), 100))
    return max((count_headings(row[:MAX_COLUMNS]) for row in rows), default=0), sum(len(row) > 2 for row in rows)


def _table(text: str, separator: str) -> Table:
    try:
        return _collect(_records(text, separator, '"'), separator)
    except UnreadableError:
        if separator != "\t":
            raise
        # Word quotes nothing, so a quotation mark in its cells is only a character.
        return _collect(_records(text, separator, None), separator)


def _records(text: str, separator: str, quote: str | None) -> Iterator[list[str]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True, quotechar=quote)
    line = 0
    try:
        for record in reader:
            spans_lines = reader.line_num > line + 1
            if spans_lines and any(
                "\n" in cell and cell.count(separator) >= max(len(record) - 1, 2) for cell in record
            ):
                raise csv.Error("a quoted cell holds a whole row")
            line = reader.line_num
            yield record
    except csv.Error:
        raise UnreadableError(
            f"Line {line + 1} has a quotation mark that is not closed properly, or a cell that is far too long."
        ) from None


def _collect(records: Iterator[list[str]], separator: str) -> Table:
    rows: list[Row] = []
    cell_count = 0
    for number, record in enumerate(records, 1):
        if record[:1] == [RESULTS_TITLE] and not any(record[1:]):
            break
        if len(rows) > MAX_ROWS or cell_count > MAX_CELLS or number > _MAX_LINES:
            return Table(rows=rows, separator=separator, overflow=TOO_MANY_MODES)
        if any(record[MAX_COLUMNS:]):
            column = next(n for n, text in enumerate(record, 1) if text and n > MAX_COLUMNS)
            return Table(rows=rows, separator=separator, overflow=too_far_right(number, column))
        if "".join(record).strip():
            rows.append(Row(number, tuple(map(Cell, record[:MAX_COLUMNS]))))
            cell_count += len(rows[-1].cells)
    return Table(rows=_rejoin_headings(rows) if separator == "\t" else rows, separator=separator)


def _rejoin_headings(rows: list[Row]) -> list[Row]:
    """Word breaks the line wherever a heading has a second paragraph, such as its unit."""
    body = next((n for n, row in enumerate(rows) if sum(is_figure(cell.text) for cell in row.cells) > 1), 0)
    start = next((n for n in range(body) if len(rows[n].cells) > 1), body)
    pieces = rows[start:body]
    if len(pieces) < 2 or sum(len(row.cells) - 1 for row in pieces) != len(rows[body].cells) - 1:
        return rows
    joined = " ".join("\t".join(cell.text for cell in row.cells) for row in pieces)
    return [*rows[:start], Row(pieces[0].number, tuple(map(Cell, joined.split("\t")))), *rows[body:]]
