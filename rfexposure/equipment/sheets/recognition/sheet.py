"""Which of a sheet's tables hold modes, and what stands around them."""

import hashlib
from collections.abc import Mapping

from rfexposure.equipment.cells.numbers import quoted
from rfexposure.equipment.sheets.choices import ColumnChoice, UnreadableError
from rfexposure.equipment.sheets.recognition.column import Column, having, playing
from rfexposure.equipment.sheets.recognition.columns import column_label, map_columns
from rfexposure.equipment.sheets.recognition.joining import join_split_values
from rfexposure.equipment.sheets.recognition.layout import Layout
from rfexposure.equipment.sheets.recognition.meanings import CONDUCTED, FREQUENCIES, RADIATED, SOURCES
from rfexposure.equipment.sheets.recognition.modes.declaring import TableOfModes
from rfexposure.equipment.sheets.recognition.modes.enquiry import Enquiry
from rfexposure.equipment.sheets.recognition.naming import UNNAMED_RADIO
from rfexposure.equipment.sheets.recognition.rows import RowReader
from rfexposure.equipment.sheets.recognition.tables import split_tables
from rfexposure.equipment.sheets.table import Row, one_line


def read_tables(first: Layout, enquiry: Enquiry, *, is_export: bool) -> tuple[list[TableOfModes], list[Row], bool]:
    """The tables of modes, the lines outside them, and whether a cell was corrected."""
    layouts = [join_split_values(layout) for layout in ([first] if is_export else split_tables(first))]
    chosen = _chosen_by_table(layouts, enquiry.choices.columns)
    mapped = [
        (layout, map_columns(layout, own, is_export=is_export)) for layout, own in zip(layouts, chosen, strict=True)
    ]
    with_modes = [(layout, columns) for layout, columns in mapped if _holds_modes(columns)] or mapped[:1]
    inside = {row.number for layout, _ in with_modes for row in (*layout.header, *layout.body)}
    for layout, columns in mapped:
        if not any(layout is other for other, _ in with_modes):
            inside |= _pass_over(layout, columns, enquiry)
    lines = [row for row in first.table.rows if row.number not in inside]
    readers = [
        RowReader(layout, columns, enquiry.choices, is_export=is_export, enquiry=enquiry)
        for layout, columns in with_modes
    ]
    tables = [reader.modes(f"{UNNAMED_RADIO} {n}" if n > 1 else UNNAMED_RADIO) for n, reader in enumerate(readers, 1)]
    return tables, lines, any(reader.is_edited for reader in readers)


def _chosen_by_table(layouts: list[Layout], chosen: Mapping[str, ColumnChoice]) -> list[Mapping[str, ColumnChoice]]:
    """A heading names that column in every table that has it."""
    if len(layouts) == 1 or not chosen:
        return [chosen] * len(layouts)
    by_table: list[Mapping[str, ColumnChoice]] = []
    for layout in layouts:
        headings = layout.headings()
        in_use = [n for n, parts in enumerate(headings) if parts or any(row[n].text.strip() for row in layout.body)]
        labels, names = {column_label(layout, n) for n in in_use}, {" ".join(parts).casefold() for parts in headings}
        by_table.append(
            {key: choice for key, choice in chosen.items() if key in labels or one_line(key).casefold() in names}
        )
    for key in chosen:
        if not any(key in own for own in by_table):
            raise UnreadableError(f"{quoted(key)} does not name a column of any table.")
    return by_table


def _holds_modes(columns: list[Column]) -> bool:
    has_power = having(columns, *SOURCES, "measured") or playing(columns, "power")
    may_name_bands = playing(columns, "band") or any(column.words.has("band") for column in columns)
    return bool(has_power and (having(columns, *FREQUENCIES) or may_name_bands)) and not _is_of_limits(columns)


def _is_of_limits(columns: list[Column]) -> bool:
    """The regulator's, which reports quote."""
    has_inputs = having(columns, *CONDUCTED, *RADIATED, "measured", "gain")
    return not has_inputs and any(
        column.words.has("averaging") and column.words.has("time times") for column in columns
    )


def _pass_over(layout: Layout, columns: list[Column], enquiry: Enquiry) -> set[int]:
    """Returns the rows that are dealt with. The others are read as remarks."""
    place = enquiry.table.row_place(layout.header[0].number)
    headings = ", ".join(column.name for column in columns if column.heading)
    bearing = [c for c in columns if c.figures and c.meaning not in ("ignore", "radio", "mode", *FREQUENCIES)]
    if _is_of_limits(columns):
        enquiry.notes.append(f"{place} begins a table of limits, which was not read.")
    elif bearing:
        message = (
            f"A table begins here that has figures under {bearing[0].name}, but not both a frequency and a power. Its "
            f"headings are {headings}. Copy what counts into the table of modes, or say that it adds nothing."
        )
        texts = "|".join(text for row in (*layout.header, *layout.body) for text in row.texts)
        key = f"table-{hashlib.sha256(texts.encode()).hexdigest()[:8]}"
        enquiry.answer(key, place, message, {"skip": "It adds nothing to the table of modes"})
    else:
        return set()
    return {row.number for row in (*layout.header, *layout.body) if len(row.texts) > 1}
