"""What the browser sends. A cell's address is its path here, with dots: `modes.3.gain`."""

from typing import Annotated, Literal, NamedTuple

from msgspec import Meta, Struct

from rfexposure.calculation.input import fields
from rfexposure.equipment.cells import QUANTITIES

Cells = dict[str, str]
Groups = Literal["all"] | list[list[str]] | None
"""None when nobody has said, or in a condition, when the device's groups hold."""


class ConditionCells(Struct):
    cells: Cells = {}
    distances: Cells = {}
    """By radio name."""
    groups: Groups = None


class Worksheet(Struct):
    eut: Cells = {}
    device: Cells = {}
    standards: list[str] = []
    methods: dict[str, list[str]] = {}
    conditions: Annotated[list[ConditionCells], Meta(max_length=2 * fields.MAX_CONDITIONS)] = []
    modes: Annotated[list[Cells], Meta(max_length=2 * fields.MAX_MODES)] = []
    groups: Groups = None
    pairs: Annotated[list[Cells], Meta(max_length=2 * fields.MAX_PAIRS)] = []
    references: Annotated[list[Cells], Meta(max_length=2 * fields.MAX_REFERENCES)] = []
    contact: str = ""
    site: str = ""


class Column(NamedTuple):
    """A column of the grid after the radio's and the mode's names."""

    quantity: str
    label: str
    unit: str
    keys: tuple[str, ...]
    """The keys of a mode that it can hold. Text that cannot be read is kept under the first."""
    example: str
    always_shown: bool


COLUMNS = tuple(
    Column(
        name,
        quantity.label,
        next(iter(quantity.stored_units.values())),
        tuple(quantity.stored_units),
        quantity.example,
        always_shown=name in ("frequency", "conducted", "tolerance", "gain", "duty_cycle"),
    )
    for name, quantity in QUANTITIES.items()
)
