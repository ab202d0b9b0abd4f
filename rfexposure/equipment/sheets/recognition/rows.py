"""From a mapped table to radios, or to every problem, each at its cell."""

import re
from dataclasses import replace
from typing import Any

from rfexposure.calculation import STANDARDS, DeclarationError, Problem, parse_declaration
from rfexposure.calculation.input.fields import MAX_MODES
from rfexposure.equipment.cells import POWERS, QUANTITIES, CellError, DecimalMark, is_blank, read_cell
from rfexposure.equipment.cells.numbers import quoted
from rfexposure.equipment.sheets.choices import Choices, Question, SheetProblem, UnreadableError
from rfexposure.equipment.sheets.recognition.column import Column
from rfexposure.equipment.sheets.recognition.figures import Figures, infer_decimal_mark, read_figures
from rfexposure.equipment.sheets.recognition.headings import count_headings
from rfexposure.equipment.sheets.recognition.layout import Layout
from rfexposure.equipment.sheets.recognition.meanings import MEANINGS
from rfexposure.equipment.sheets.recognition.naming import Entry, name_entries
from rfexposure.equipment.sheets.recognition.remarks import doubtful_rows, outside_the_table, tolerance_question
from rfexposure.equipment.sheets.recognition.vocabulary import split_heading
from rfexposure.equipment.sheets.table import TOO_MANY_MODES, Cell, Row, is_figure, one_line

_FOOTNOTE = re.compile(r"[*†‡※注备]|\(?\d\)|(?:notes?|remarks?|comments?|prepared|signed|date)\b|.*[:：]$", re.I)
_TOTAL = re.compile(r"(?:grand )?totals?:?|summ?e?:?|gesamt|合计|合計", re.I)
_PATH = re.compile(r"radios\[(\d+)\](?:\.modes\[(\d+)\])?(?:\.(\w+))?(.*)")
_QUANTITY_OF_KEY = {key: name for name, quantity in QUANTITIES.items() for key in quantity.stored_units}
_SOURCES = ("conducted_max", *POWERS, "measured_e", "measured_h", "measured_pd", "measured_sar")


class RowReader:
    def __init__(self, layout: Layout, columns: list[Column], choices: Choices, *, is_export: bool) -> None:
        self.layout, self.table, self.columns, self.choices = layout, layout.table, columns, choices
        self.is_export = is_export
        self.is_edited = False
        self.numeric = [column for column in columns if column.meaning and MEANINGS[column.meaning].quantity]
        self.problems: list[SheetProblem] = []
        self.notes: list[str] = []
        self.rows: list[Row] = []
        """Those that declare a mode, as edited, whether or not they are skipped."""

    def read(self) -> list[dict[str, Any]]:
        sections = self._select_rows()
        if len(self.rows) > MAX_MODES:
            raise UnreadableError(TOO_MANY_MODES)
        self._ask_about_columns()
        can_validate = not self.problems
        mark, spare_db = self._decimal_mark(), self._chosen_tolerance_db()
        kept = [row for row in self.rows if row.number not in self.choices.skipped_rows]
        aligned = self._aligned(self._first_table(kept))
        if kept and not self.is_export and _TOTAL.fullmatch(kept[-1].texts[0]):
            self._refuse(kept[-1], None, "It looks like a total of the rows above. Leave it out, or rename it.")
        entries = [
            Entry(row, read_figures(row, self.numeric, mark, spare_db, is_export=self.is_export), sections[row.number])
            for row in aligned
        ]
        self._report_faults(entries)
        self._settle_correlation(entries)
        self._ask_about_tolerance(entries)
        skipped = [
            Entry(row, Figures(), sections[row.number], is_skipped=True)
            for row in self.rows
            if row.number in self.choices.skipped_rows
        ]
        in_order = sorted(entries + skipped, key=lambda entry: entry.row.number)
        radios = name_entries(in_order, self.columns, is_export=self.is_export)
        declared = [
            {"name": radio, "modes": [{"name": entry.name, **entry.figures.mode} for entry in group]}
            for radio, group in radios.items()
        ]
        if not kept:
            self.problems.append(SheetProblem("The table has no rows of figures under its headings."))
        elif can_validate and entries:
            self._validate(declared, list(radios.values()))
        self._remark(entries)
        self.problems.sort(key=lambda problem: (problem.row or 0, problem.column or 0))
        return declared

    def _select_rows(self) -> dict[int, str]:
        """Keeps the rows that declare modes, and returns the section title over each row that has one."""
        headers = [[one_line(text).casefold() for text in row.texts] for row in self.layout.header]
        has_radio_column = any(column.meaning == "radio" for column in self.columns)
        sections, title = {}, ""
        for row in map(self._edited, self.layout.body):
            texts = [one_line(text) for text in row.texts]
            if [text.casefold() for text in texts] in headers or all(map(is_blank, texts)):
                continue
            cells = [row[column.index] for column in self.numeric]
            has_figures = any(cell.fault or (_is_figure_or_unit(cell.text) and not cell.continues) for cell in cells)
            is_footnote = bool(_FOOTNOTE.match(texts[0])) and len(texts) < max(len(cells) + 1, 3)
            if has_figures or not (len(texts) == 1 or is_footnote):
                self.rows.append(row)
                sections[row.number], title = title, ""
                continue
            in_radio_column = any(c.meaning == "radio" and row[c.index].text.strip() for c in self.columns)
            title = texts[0] if not is_footnote and (in_radio_column or not has_radio_column) else ""
            passed_over = f"{self.table.row_place(row.number)} declares no mode: {quoted(' '.join(texts))}."
            self.notes.append(outside_the_table(self.table, row) or passed_over)
        return sections

    def _edited(self, row: Row) -> Row:
        edits = self.choices.edits
        if not edits or not any((row.number, column.index) in edits for column in self.columns):
            return row
        width = max(len(row.cells), self.columns[-1].index + 1)
        texts = [edits.get((row.number, n), row[n].text) for n in range(width)]
        cells = tuple(row[n] if text == row[n].text else Cell(text) for n, text in enumerate(texts))
        self.is_edited |= any(cell != row[n] for n, cell in enumerate(cells))
        return replace(row, cells=cells)

    def _first_table(self, rows: list[Row]) -> list[Row]:
        for position, row in enumerate(rows):
            has_digits = any(re.search(r"\d", row[column.index].text) for column in self.numeric)
            if not self.is_export and not has_digits and count_headings(row.texts) > 2:
                message = (
                    "It has other headings, so a second table begins here. Import one table at a time, "
                    "or leave this row out if the columns and their units are the same."
                )
                self._refuse(row, None, message)
                return rows[:position]
        return rows

    def _aligned(self, rows: list[Row]) -> list[Row]:
        """In text, a cell too many or too few moves every figure after it under the wrong heading."""
        if not self.table.separator or not self.layout.header:
            return rows
        expected = max(len(row.cells) for row in self.layout.header)
        headed = max((column.index + 1 for column in self.columns if column.heading), default=0)
        least = headed if self.table.separator == "\t" else 0
        are_all_alike = len({len(row.cells) for row in rows}) == 1
        aligned = []
        for row in rows:
            count = len(row.cells)
            if count > expected and (not are_all_alike or any(cell.text.strip() for cell in row.cells[headed:])):
                fix = "Put quotation marks around a cell that contains the separator, such as a decimal comma."
            elif count < least:
                fix = "Give it a cell under every heading: merged cells in Word leave some out."
            else:
                aligned.append(row)
                continue
            message = f"It has {count} cells under {expected} headings. {fix}"
            self.problems.append(SheetProblem(message, self.table.row_place(row.number), row.number))
        return aligned

    def _ask(self, column: Column, message: str, asks: Question) -> None:
        place = f"{self.table.column_place(column.index)} {quoted(column.heading) if column.heading else ''}".strip()
        self.problems.append(SheetProblem(message, place, column=column.index, asks=asks))

    def _refuse(self, row: Row, column: Column | None, message: str, asks: Question | None = None) -> None:
        if column is None:
            self.problems.append(SheetProblem(message, self.table.row_place(row.number), row.number))
        else:
            place = f"{self.table.cell_place(row.number, column.index)} {column.name if column.heading else ''}".strip()
            self.problems.append(SheetProblem(message, place, row.number, column.index, asks))

    def _ask_about_columns(self) -> None:
        for column in self.columns:
            if column.meaning is None:
                self._ask(column, f"{column.reason} Say what it means, or ignore it.", "meaning")
        if self.problems:
            return
        headings = ", ".join(quoted(column.heading) for column in self.columns if column.heading) or "missing"
        meanings = {column.meaning for column in self.numeric}
        for what, wanted in (
            ("the frequency", ("frequency", "frequency_low", "frequency_high")),
            ("a power", _SOURCES),
        ):
            if meanings.isdisjoint(wanted):
                message = f"No column with figures is known to give {what}. The headings are {headings}."
                self.problems.append(SheetProblem(message, asks="meaning"))

    def _decimal_mark(self) -> DecimalMark | None:
        if self.choices.decimal_mark:
            return self.choices.decimal_mark
        cells = {row[column.index] for row in self.rows for column in self.numeric}
        mark = infer_decimal_mark(cell.text for cell in cells if not cell.is_number)
        if mark == ",":
            self.notes.append("The decimal mark is a comma, as in the figures that leave no doubt.")
        return mark or (None if self.table.separator == "," else "unknown")

    def _chosen_tolerance_db(self) -> object:
        try:
            tolerance_db = read_cell("tolerance", self.choices.tolerance, "dB").get("tolerance_db")
        except CellError as error:
            self.problems.append(SheetProblem(str(error), "Tolerance", asks="tolerance"))
            return None
        if tolerance_db is not None:
            self.notes.append(f"Powers with no tolerance of their own were given {tolerance_db} dB, as asked.")
        return tolerance_db

    def _report_faults(self, entries: list[Entry]) -> None:
        asked = set()
        for entry in entries:
            for fault in entry.figures.faults:
                if fault.asks != "unit":
                    self._refuse(entry.row, fault.column, fault.message, fault.asks)
                elif fault.column.index not in asked:
                    asked.add(fault.column.index)
                    units = ", ".join(MEANINGS[str(fault.column.meaning)].unit_names)
                    message = f"Its unit is not clear. Say which it is: {units}."
                    if split_heading(fault.column.heading).units:
                        message += " Figures in any other unit must be converted first."
                    self._ask(fault.column, message, "unit")
            for column in self.columns:
                if column.meaning in ("radio", "mode") and entry.row[column.index].fault:
                    self._refuse(entry.row, column, entry.row[column.index].fault)

    def _settle_correlation(self, entries: list[Entry]) -> None:
        unsaid = [
            e.figures for e in entries if "chain_gains_dbi" in e.figures.mode and "correlated" not in e.figures.mode
        ]
        if unsaid and self.choices.correlated is None:
            self._ask(unsaid[0].sources["chain_gains_dbi"], "Say whether the chains are correlated.", "correlated")
        for figures in unsaid:
            figures.mode["correlated"] = bool(self.choices.correlated)

    def _ask_about_tolerance(self, entries: list[Entry]) -> None:
        if self.is_export or not any(entry.figures.lacks_tolerance for entry in entries):
            return
        inside = {row.number for row in (*self.layout.header, *self.rows)}
        for row in self.table.rows:
            if row.number not in inside and (question := tolerance_question(row)):
                self.problems.append(SheetProblem(question, self.table.row_place(row.number), asks="tolerance"))
                return

    def _validate(self, radios: list[dict[str, Any]], entries: list[list[Entry]]) -> None:
        """Applies the engine's field rules, inside a stand-in for the rest of a declaration."""
        condition = {"name": "Any", "distance_mm": 0}
        try:
            parse_declaration(
                {"eut": {"name": "Any"}, "standards": list(STANDARDS)[:1], "conditions": [condition], "radios": radios}
            )
        except DeclarationError as error:
            for problem in error.problems:
                self._locate(problem, entries)

    def _locate(self, problem: Problem, entries: list[list[Entry]]) -> None:
        path = _PATH.fullmatch(problem.path)
        if not path:
            self.problems.append(SheetProblem(problem.message))
            return
        entry, key = entries[int(path[1])][int(path[2] or 0)], path[3]
        is_missing_through_a_fault = entry.figures.faults and key not in entry.figures.mode and key != "name"
        if is_missing_through_a_fault or problem.code == "unknown-condition":
            return
        wanted = [_QUANTITY_OF_KEY.get(key)] if key else _SOURCES
        candidates = [c for c in self.numeric if MEANINGS[str(c.meaning)].quantity in wanted]
        if key == "name":
            candidates = [c for c in self.columns if c.meaning == ("mode" if path[2] else "radio")]
        column = entry.figures.sources.get(key) or next(iter(candidates), None)
        text = entry.row[column.index].text.strip() if column else ""
        self._refuse(entry.row, column, f"{quoted(text)}: {problem.message}" if text else problem.message)

    def _remark(self, entries: list[Entry]) -> None:
        remarks = {
            "Hidden rows were read too": [entry.row for entry in entries if entry.row.hidden],
            "Rows left out as asked": [row for row in self.rows if row.number in self.choices.skipped_rows],
        }
        for message, rows in (remarks | ({} if self.is_export else doubtful_rows(entries, self.numeric))).items():
            if rows:
                places = ", ".join(self.table.row_label(row.number) for row in rows[:10])
                self.notes.append(f"{message}: {places}{' and more' if len(rows) > 10 else ''}.")


def _is_figure_or_unit(text: str) -> bool:
    """A unit on a line of its own may change how the rows below it are meant, so it is no footnote."""
    return is_figure(text) or bool(split_heading(text).units and not split_heading(text).words)
