"""A number with its unit, as part of a cell."""

import re
from dataclasses import dataclass
from decimal import Decimal

from .numbers import (
    NUMBER,
    CellError,
    DecimalMark,
    MissingUnitError,
    json_number,
    normalise,
    quoted,
    read_number,
)
from .quantities import Quantity, Unit

Keys = dict[str, object]
_MAX_VALUE_CHARACTERS = 80
_UNIT = r"[(\[]?(?:%|°|[a-zμ]+(?:/[a-z]+(?:\^?2)?)?)[)\]]?"
AMOUNT = re.compile(rf"({NUMBER}) ?({_UNIT})?", re.I)
UPPER_BOUND = re.compile(r"^(?:≤|<=?|max\b\.?:?|up to) ?| ?\(?(?<![a-z])(?:max\.?|maximum|peak)\)?$", re.I)


@dataclass(frozen=True)
class WrittenCell:
    quantity: Quantity
    written: str
    column_unit: str | None
    decimal_mark: DecimalMark | None

    def refuse(self, cause: str = "cannot be read", fix: str = "") -> CellError:
        return CellError(f"{quoted(self.written)} {cause}. {fix or f'Write it like {self.quantity.example}.'}")

    def split(self, text: str) -> tuple[str, str]:
        match = AMOUNT.fullmatch(text.strip())
        if not match:
            raise self.refuse() if re.search(r"\d", text) else self.refuse("is not a number")
        return match[1], match[2] or ""

    def amount(self, text: str, shared_unit: str = "") -> tuple[Unit, Decimal]:
        """One number in the unit it is stored in. `shared_unit` is a unit written elsewhere in the same cell."""
        digits, written_unit = self.split(text)
        name = written_unit or shared_unit or self.column_unit or ""
        unit = self.quantity.find_unit(name)
        if unit is None:
            choices = ", ".join(self.quantity.unit_names)
            if not name:
                raise MissingUnitError(f"{quoted(self.written)} has no unit. Add one: {choices}.")
            raise self.refuse(f"has the unit {quoted(name)}, which does not fit here", choices and f"Use {choices}.")
        return unit, unit.convert(read_number(digits, self.decimal_mark, may_reach_thousand=unit.may_reach_thousand))


def tidy(cell: WrittenCell, text: str) -> str:
    if len(text) > _MAX_VALUE_CHARACTERS:
        raise cell.refuse("is too long")
    # Stars and daggers point at footnotes; a leading apostrophe is how spreadsheets mark a number as text.
    return re.sub(r"\+ ?/? ?-", "±", normalise(text)).rstrip("*†‡ ").removeprefix("'")


def read_single(cell: WrittenCell, text: str, shared_unit: str = "") -> Keys:
    unit, value = cell.amount(text, shared_unit)
    return {unit.key: json_number(value)}


def read_upper_bound(cell: WrittenCell, text: str) -> Keys:
    return read_single(cell, UPPER_BOUND.sub("", text))
