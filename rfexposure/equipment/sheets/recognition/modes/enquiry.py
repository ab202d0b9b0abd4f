"""All that the reader has to say of a sheet: its problems, its questions, and what each remark did."""

from dataclasses import dataclass, field

from rfexposure.equipment.cells import CellError, read_cell
from rfexposure.equipment.cells.numbers import quoted
from rfexposure.equipment.sheets.choices import Choices, Query, Question, Remark, SheetProblem
from rfexposure.equipment.sheets.recognition.column import Column
from rfexposure.equipment.sheets.table import Row, Table

_LISTED_ROWS = 10


@dataclass
class Enquiry:
    table: Table
    choices: Choices
    problems: list[SheetProblem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    queries: dict[str, Query] = field(default_factory=dict)
    remarks: list[Remark] = field(default_factory=list)
    _rows_by_note: dict[str, list[Row]] = field(default_factory=dict)

    def column_place(self, column: Column) -> str:
        noun = "Row" if self.table.is_transposed else "Column"
        return f"{noun} {column.label} {quoted(column.heading) if column.heading else ''}".strip()

    def cell_place(self, row: Row, column: Column) -> str:
        return f"{self.table.cell_place(row.number, column.index)} {column.name if column.heading else ''}".strip()

    def ask_of_column(self, column: Column, message: str, asks: Question) -> None:
        self.problems.append(SheetProblem(message, self.column_place(column), None, column.index, asks, column.label))

    def refuse(self, row: Row, column: Column | None, message: str, asks: Question | None = None) -> None:
        if column is None:
            self.problems.append(SheetProblem(message, self.table.row_place(row.number), row.number))
        else:
            place = self.cell_place(row, column)
            self.problems.append(SheetProblem(message, place, row.number, column.index, asks, column.label))

    def ask_once(self, asks: Question, place: str, message: str) -> None:
        if not any(problem.asks == asks for problem in self.problems):
            self.problems.append(SheetProblem(message, place, asks=asks))

    def answer(self, key: str, place: str, message: str, options: dict[str, str]) -> str | None:
        """The answer if there is one. If not, the question becomes a problem, once however often it is put."""
        if key not in self.queries:
            given = self.choices.answers.get(key, "").strip()
            is_valid = given in options if options else _decibels(given) is not None
            self.queries[key] = Query(key, place, message, options, given if is_valid else None)
            if not is_valid:
                misfit = f" {quoted(given)} is not an answer to this." if given else ""
                self.problems.append(SheetProblem(message + misfit, place, asks="answer", key=key))
        return self.queries[key].answer

    def decibels_to_add(self, key: str, place: str, message: str) -> float | None:
        return _decibels(self.answer(key, place, message, {}) or "")

    def note_row(self, note: str, row: Row) -> None:
        """Rows of which the same is said are listed in one note."""
        self._rows_by_note.setdefault(note, []).append(row)

    def all_notes(self) -> list[str]:
        return [*self.notes, *(f"{note}: {self.listed(rows)}." for note, rows in self._rows_by_note.items())]

    def listed(self, rows: list[Row]) -> str:
        labels = ", ".join(self.table.row_label(row.number) for row in rows[:_LISTED_ROWS])
        return labels + (" and more" if len(rows) > _LISTED_ROWS else "")


def _decibels(text: str) -> float | None:
    try:
        step_db = read_cell("cable_loss", text, "dB").get("cable_loss_db")
    except CellError:
        return None
    return step_db if isinstance(step_db, int | float) and 0 <= step_db <= 100 else None
