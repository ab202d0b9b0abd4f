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
    id: str = ""
    """Tells a renamed condition from a new one, while the page is open."""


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
    kind: str = "figure"
    topic: str = ""
    """Its heading in the list of optional columns."""


_TOPICS = {
    "Power": ("eirp", "erp", "field", "field_distance", "measured", "duty_basis"),
    "Antenna": ("chain_gains", "correlated", "cable_loss", "antenna_size", "ground_reflection"),
    "Measured results": (
        "measured_sar", "measured_sar_10g", "sar_test", "measured_pd", "measured_e", "measured_h",
        "measured_distance", "measurement_position",
    ),
    "Sources": ("source", "measurement_source"),
    "Coil": ("coil_turns", "coil_current", "coil_size"),
    "Dish": ("aperture_diameter", "aperture_efficiency", "feed_diameter"),
    "Radar and UWB": (
        "pulse_width", "pulse_repetition", "beamwidth", "scan_angle", "scan_interlock", "eirp_density", "bandwidth",
    ),
}  # fmt: skip
_TOPIC_OF = {quantity: topic for topic, quantities in _TOPICS.items() for quantity in quantities}


COLUMNS = tuple(
    Column(
        name,
        quantity.label,
        next(iter(quantity.stored_units.values())),
        tuple(quantity.stored_units),
        quantity.example,
        always_shown=name in ("frequency", "conducted", "tolerance", "gain", "duty_cycle"),
        kind=quantity.kind,
        topic=_TOPIC_OF.get(name, "Other"),
    )
    for name, quantity in QUANTITIES.items()
)
OPTIONAL_COLUMNS = {
    topic: [column for column in COLUMNS if column.topic == topic and not column.always_shown]
    for topic in (*_TOPICS, "Other")
}
