"""Values that a form spreads over neighbouring cells: 2402 | ~ | 2480, 8 | ± | 1, and 250 | mW."""

from dataclasses import replace

from rfexposure.equipment.cells import QUANTITIES, is_blank
from rfexposure.equipment.cells.numbers import normalise
from rfexposure.equipment.sheets.recognition.layout import Layout
from rfexposure.equipment.sheets.recognition.vocabulary import split_heading
from rfexposure.equipment.sheets.table import EMPTY, Cell, Row, is_figure

_CONNECTORS = {"~", "-", "to", "±", "+/-"}


def join_split_values(layout: Layout) -> Layout:
    """Moves each such value into its first cell."""
    if not layout.header:
        return layout
    headings = [" ".join(parts) for parts in layout.headings()]
    body = layout.body
    for first, heading in enumerate(headings[:-1]):
        following = headings[first + 1 : first + 3]
        if len(following) == 2 and set(following) <= {"", heading}:
            body = [_joined(row, first, 3) if _is_connected(row, first) else row for row in body]
        if following[0] in ("", heading) or split_heading(following[0]).words == {"unit"}:
            body = [_joined(row, first, 2) if _has_unit_beside(row, first) else row for row in body]
    return replace(layout, body=body)


def _is_connected(row: Row, first: int) -> bool:
    left, middle, right = (row[first + step].text for step in range(3))
    return normalise(middle) in _CONNECTORS and is_figure(left) and is_figure(right)


def _has_unit_beside(row: Row, first: int) -> bool:
    unit = row[first + 1].text
    return not is_blank(unit) and is_figure(row[first].text) and any(q.find_unit(unit) for q in QUANTITIES.values())


def _joined(row: Row, first: int, count: int) -> Row:
    parts = row.cells[first : first + count]
    is_number = all(cell.is_number or not is_figure(cell.text) for cell in parts)
    fault = next((cell.fault for cell in parts if cell.fault), "")
    whole = Cell(" ".join(cell.text.strip() for cell in parts), is_number, fault)
    return replace(row, cells=(*row.cells[:first], whole, *[EMPTY] * (count - 1), *row.cells[first + count :]))
