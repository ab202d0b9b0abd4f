"""From a mapped table to its modes, or to every problem, each at its cell."""

import re
from dataclasses import replace
from typing import Any

from rfexposure.calculation.input.fields import MAX_MODES
from rfexposure.equipment.cells import CellError, DecimalMark, is_blank, read_cell
from rfexposure.equipment.cells.bands import is_cellular, uplink_mhz
from rfexposure.equipment.cells.numbers import quoted
from rfexposure.equipment.sheets.choices import Choices, SheetProblem, UnreadableError
from rfexposure.equipment.sheets.recognition.column import Column, having, playing
from rfexposure.equipment.sheets.recognition.figures import Figures, infer_decimal_mark, read_figures
from rfexposure.equipment.sheets.recognition.layout import Layout
from rfexposure.equipment.sheets.recognition.meanings import FREQUENCIES, MEANINGS, SOURCES
from rfexposure.equipment.sheets.recognition.modes.chain_rows import join_rows
from rfexposure.equipment.sheets.recognition.modes.chains import Chains
from rfexposure.equipment.sheets.recognition.modes.declaring import TableOfModes, declare
from rfexposure.equipment.sheets.recognition.modes.enquiry import Enquiry
from rfexposure.equipment.sheets.recognition.modes.measurements import settle_row
from rfexposure.equipment.sheets.recognition.naming import UNNAMED_RADIO, Entry, take_names
from rfexposure.equipment.sheets.recognition.vocabulary import split_heading
from rfexposure.equipment.sheets.table import TOO_MANY_MODES, Cell, Row, is_figure, one_line

_FOOTNOTE = re.compile(
    r"[*†‡※注备^]|[(\[]?[\da-e][)\]]|"
    r"(?:notes?|remarks?|comments?|prepared|signed|date|limits?|results?|verdict|conclusion)\b|.*[:：]$",
    re.I,
)
_TOTAL = re.compile(r"(?:grand |sub-?)?totals?:?|summ?e?:?|gesamt|合计|合計", re.I)
_OF_A_TOTAL = re.compile(
    r"\b(?:(?:sub-?)?totals?|sum\w*|combined|cumulative|aggregate|simultaneous\w*|overall)\b|[Σ∑+&]|合计|合計", re.I
)


class RowReader:
    """Reads one table. Those of one sheet share an `enquiry`, and are declared together."""

    def __init__(
        self,
        layout: Layout,
        columns: list[Column],
        choices: Choices,
        *,
        is_export: bool,
        enquiry: Enquiry | None = None,
    ) -> None:
        self.layout, self.table, self.columns, self.choices = layout, layout.table, columns, choices
        self.enquiry = enquiry or Enquiry(layout.table, choices)
        self.problems, self.notes = self.enquiry.problems, self.enquiry.notes
        self.is_export = is_export
        self.is_edited = False
        self.numeric = [column for column in columns if column.meaning and MEANINGS[column.meaning].quantity]
        self.named_by = [*having(columns, "radio", "mode"), *playing(columns, "band", "system")]
        self.rows: list[Row] = []
        """Those that declare a mode or a total, as edited, whether or not they are skipped."""
        self.lines: list[Row] = []
        """The titles and footnotes among them."""

    def read(self) -> list[dict[str, Any]]:
        """The radios of this table alone."""
        radios, _ = declare([self.modes()], [], self.enquiry, is_export=self.is_export)
        return radios

    def modes(self, unnamed: str = UNNAMED_RADIO) -> TableOfModes:
        sections = self._select_rows()
        if len(self.rows) > MAX_MODES:
            raise UnreadableError(TOO_MANY_MODES)
        skipped = self.choices.skipped_rows
        kept = [row for row in self.rows if row.number not in skipped]
        rows = sorted(
            [*self._aligned(kept), *(row for row in self.rows if row.number in skipped)], key=lambda row: row.number
        )
        entries = [
            Entry(row, Figures(), sections[row.number], row.number in skipped, is_total=self._is_total(row))
            for row in rows
        ]
        take_names(entries, self.columns, is_export=self.is_export, unnamed=unnamed)
        entries = [entry for entry in entries if not entry.is_skipped]
        mark, spare_db = self._decimal_mark(), self._chosen_tolerance_db()
        for entry in entries:
            entry.figures = read_figures(
                entry.row, self.numeric, mark, spare_db, is_export=self.is_export, names=entry.words
            )
            if entry.is_total:
                entry.figures.faults.clear()
            elif not self.is_export and not entry.figures.of(*FREQUENCIES) and not entry.figures.faults:
                self._take_band_from_name(entry)
        can_validate = self._ask_about_columns(entries)
        if not self.is_export:
            entries = self._combined(entries)
        self._report_faults(entries)
        return TableOfModes(self.columns, self.rows, self.lines, entries, mark, can_validate)

    def _combined(self, entries: list[Entry]) -> list[Entry]:
        chains = Chains(self.enquiry, self.columns, entries)
        for entry in entries:
            chains.join_columns(entry)
        entries = join_rows(chains)
        for entry in entries:
            if not entry.is_total:
                chains.multiply(entry)
                chains.settle_gain(entry)
                settle_row(entry, self.enquiry)
        return entries

    def _take_band_from_name(self, entry: Entry) -> None:
        for column in self.named_by:
            text = entry.row[column.index].text
            may_be_a_bare_number = column.words.has("band") or not text.strip().isdigit()
            is_among_cellular_bands = column.words.has("band") and is_cellular(" ".join(column.samples[:20]))
            context = f"{column.heading} {entry.words} {self.table.name} {'cellular' * is_among_cellular_bands}"
            if may_be_a_bare_number and (band := uplink_mhz(text[:100], context)):
                entry.figures.put("frequency_mhz", list(band), column)
                self.enquiry.note_row("Rows given the whole uplink of the band that they name", entry.row)
                return

    def _is_total(self, row: Row) -> bool:
        if self.is_export:
            return False
        has_frequency = any(is_figure(row[column.index].text) for column in having(self.columns, *FREQUENCIES))
        words = [text for text in row.texts if not is_figure(text) and not is_blank(text)]
        if any(_TOTAL.fullmatch(row[column.index].text.strip()) for column in self.named_by) and row is self.rows[-1]:
            return not has_frequency or bool(_TOTAL.fullmatch(row.texts[0]))
        if has_frequency or any(uplink_mhz(text[:100], " ".join(words)[:300]) for text in words[:3]):
            return False
        has_inputs = any(is_figure(row[column.index].text) for column in self.numeric)
        is_named_so = any(_OF_A_TOTAL.search(text) for text in words[:3])
        return (is_named_so and any(map(is_figure, row.texts))) or not (words or has_inputs)

    def _select_rows(self) -> dict[int, str]:
        """Keeps the rows that declare modes, and returns the section title over each row that has one."""
        headers = [[one_line(text).casefold() for text in row.texts] for row in self.layout.header]
        has_radio_column = any(column.meaning == "radio" for column in self.columns)
        results = playing(self.columns, "printed-ratio", "printed-density")
        sections, title = {}, ""
        for row in map(self._edited, self.layout.body):
            texts = [one_line(text) for text in row.texts]
            if [text.casefold() for text in texts] in headers or all(map(is_blank, texts)):
                continue
            cells = [row[column.index] for column in self.numeric]
            has_figures = any(cell.fault or (_is_figure_or_unit(cell.text) and not cell.continues) for cell in cells)
            is_short = len(texts) < max(len(cells) + 1, 3) or self.table.is_transposed
            is_a_total = bool(_OF_A_TOTAL.search(texts[0])) and any(map(is_figure, texts))
            is_footnote = bool(_FOOTNOTE.match(texts[0])) and is_short and not is_a_total
            is_a_bare_total = len(texts) == 1 and any(is_figure(row[column.index].text) for column in results)
            if has_figures or is_a_bare_total or not (len(texts) == 1 or is_footnote):
                self.rows.append(row)
                sections[row.number], title = title, ""
                continue
            in_radio_column = any(c.meaning == "radio" and row[c.index].text.strip() for c in self.columns)
            title = texts[0] if not is_footnote and (in_radio_column or not has_radio_column) else ""
            self.lines.append(row)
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
            self.enquiry.refuse(row, None, message)
        return aligned

    def _ask_about_columns(self, entries: list[Entry]) -> bool:
        """Returns whether the columns are settled."""
        open_columns = [column for column in self.columns if column.meaning is None]
        for column in open_columns:
            self.enquiry.ask_of_column(column, f"{column.reason} Say what it means, or ignore it.", "meaning")
        if open_columns:
            return False
        headings = ", ".join(quoted(column.heading) for column in self.columns if column.heading) or "missing"
        has_frequency = having(self.columns, *FREQUENCIES) or any("frequency_mhz" in e.figures.mode for e in entries)
        needs = {"the frequency": has_frequency, "a power": having(self.columns, *SOURCES)}
        for what in (what for what, is_met in needs.items() if not is_met):
            message = f"No column with figures is known to give {what}. The headings are {headings}."
            self.problems.append(SheetProblem(message, asks="meaning"))
        return all(needs.values())

    def _decimal_mark(self) -> DecimalMark | None:
        if self.choices.decimal_mark:
            return self.choices.decimal_mark
        figures = [column for column in self.numeric if not MEANINGS[str(column.meaning)].is_text]
        cells = {row[column.index] for row in self.rows for column in figures}
        mark = infer_decimal_mark(cell.text for cell in cells if not cell.is_number)
        if mark == ",":
            self.notes.append("The decimal mark is a comma, as in the figures that leave no doubt.")
        return mark or (None if self.table.separator == "," else "unknown")

    def _chosen_tolerance_db(self) -> object:
        try:
            tolerance_db = read_cell("tolerance", self.choices.tolerance, "dB").get("tolerance_db")
        except CellError as error:
            self.enquiry.ask_once("tolerance", "Tolerance", str(error))
            return None
        if tolerance_db is not None:
            self.notes.append(f"Powers with no tolerance of their own were given {tolerance_db} dB, as asked.")
        return tolerance_db

    def _report_faults(self, entries: list[Entry]) -> None:
        asked = set()
        for entry in entries:
            for fault in entry.figures.faults:
                if fault.asks != "unit":
                    self.enquiry.refuse(entry.row, fault.column, fault.message, fault.asks)
                elif fault.column.index not in asked:
                    asked.add(fault.column.index)
                    units = ", ".join(MEANINGS[str(fault.column.meaning)].unit_names)
                    message = f"Its unit is not clear. Say which it is: {units}."
                    if fault.column.words.units:
                        message += " Figures in any other unit must be converted first."
                    self.enquiry.ask_of_column(fault.column, message, "unit")
            for column in having(self.columns, "radio", "mode"):
                if entry.row[column.index].fault:
                    self.enquiry.refuse(entry.row, column, entry.row[column.index].fault)


def _is_figure_or_unit(text: str) -> bool:
    """A unit on a line of its own may change how the rows below it are meant, so it is no footnote."""
    return is_figure(text) or bool(split_heading(text).units and not split_heading(text).words)
