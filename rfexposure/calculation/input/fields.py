"""Each field's label, unit and range, written once for the parser, the grid, the API and the revision history."""

from typing import Literal

from msgspec import Struct

MAX_MODES = 5_000
MAX_CONDITIONS = 20
MAX_GROUPS = 1_000
MAX_PAIRS = 200
MAX_CHAINS = 256
MAX_REFERENCES = 100
MAX_ROWS = 30_000
"""Modes × conditions × standards."""
MAX_GROUP_TERMS = 100_000
"""The modes of every group's radios, over all conditions and standards."""
MAX_JSON_BYTES = 20_000_000

Kind = Literal["text", "long-text", "date", "choice", "boolean", "number", "band", "numbers", "measured", "distances"]


class Field(Struct, frozen=True):
    """The rule for one key.

    `band` is a number or [low, high]; `numbers` is a list; `measured` is a number or {condition name: number};
    `distances` is {radio name: number}. Only `long-text` may hold line breaks.
    """

    key: str
    label: str
    kind: Kind = "text"
    unit: str = ""
    minimum: float = 0
    maximum: float = 0
    """For the numeric kinds, the range, ends included."""
    choices: tuple[str, ...] = ()
    required: bool = False

    @property
    def max_length(self) -> int:
        return 5_000 if self.kind == "long-text" else 200


def _by_key(*fields: Field) -> dict[str, Field]:
    return {field.key: field for field in fields}


_FARTHEST_MM = 1e8

EUT_FIELDS = _by_key(
    Field("name", "Product name", required=True),
    Field("model", "Model"),
    Field("fcc_id", "FCC ID"),
    Field("ised_id", "ISED certification number"),
    Field("description", "Description", "long-text"),
    Field("brand", "Brand"),
    Field("other_models", "Other models", "long-text"),
    Field("serial_numbers", "Serial numbers", "long-text"),
    Field("hardware_version", "Hardware version"),
    Field("software_version", "Software version"),
    Field("manufacturer", "Manufacturer"),
    Field("manufacturer_address", "Manufacturer's address", "long-text"),
    Field("product_type", "Product type", "choice", choices=("end-product", "module")),
    Field("contains_fcc_ids", "Contains FCC IDs", "long-text"),
    Field("contains_ised_ids", "Contains ISED numbers", "long-text"),
    Field("pmn", "PMN"),
    Field("hvin", "HVIN"),
    Field("fvin", "FVIN"),
    Field("hmn", "HMN"),
    Field("received_on", "Date of receipt", "date"),
    Field("test_conditions", "Test conditions", "long-text"),
)

CONDITION_FIELDS = _by_key(
    Field("name", "Condition", required=True),
    Field("distance_mm", "Distance", "number", "mm", 0, _FARTHEST_MM, required=True),
    Field("body_region", "Body region", "choice", choices=("head-body", "limb", "implant")),
    Field("population", "Population", "choice", choices=("general", "occupational")),
    Field("category", "Category", "choice", choices=("portable", "mobile", "fixed")),
    Field("radio_distances_mm", "Distance by radio", "distances", "mm", 0, _FARTHEST_MM),
    Field("ground_reflection", "Ground reflection", "boolean"),
    Field("usage", "How it is used", "long-text"),
    Field("accessories", "Body-worn accessories", "long-text"),
    Field("distance_justification", "Justification of the distance", "long-text"),
)

RADIO_FIELDS = _by_key(Field("name", "Radio", required=True))

MODE_FIELDS = _by_key(
    Field("name", "Mode", required=True),
    Field("frequency_mhz", "Frequency", "band", "MHz", 0.003, 300_000, required=True),
    Field("conducted_dbm", "Conducted power", "number", "dBm", -150, 100),
    Field("conducted_mw", "Conducted power", "number", "mW", 1e-15, 1e10),
    Field("eirp_dbm", "EIRP", "number", "dBm", -150, 150),
    Field("eirp_mw", "EIRP", "number", "mW", 1e-15, 1e15),
    Field("erp_dbm", "ERP", "number", "dBm", -150, 150),
    Field("erp_mw", "ERP", "number", "mW", 1e-15, 1e15),
    Field("field_dbuv_m", "Field strength", "number", "dBµV/m", -60, 200),
    Field("field_distance_m", "Field strength distance", "number", "m", 0.001, 10_000),
    Field("tolerance_db", "Tolerance", "number", "dB", 0, 30),
    Field("cable_loss_db", "Cable loss", "number", "dB", 0, 100),
    Field("duty_cycle_percent", "Duty cycle", "number", "%", 1e-9, 100),
    Field("duty_basis", "What sets the duty cycle"),
    Field("gain_dbi", "Antenna gain", "number", "dBi", -100, 90),
    Field("chain_gains_dbi", "Chain gains", "numbers", "dBi", -100, 90),
    Field("correlated", "Correlated chains", "boolean"),
    Field("measured_dbm", "Measured conducted power", "number", "dBm", -150, 100),
    Field("antenna_size_mm", "Antenna size", "number", "mm", 0.001, 1e6),
    Field("measured_e_v_m", "Measured E field", "measured", "V/m", 0, 1e6),
    Field("measured_h_a_m", "Measured H field", "measured", "A/m", 0, 1e6),
    Field("measured_pd_w_m2", "Measured power density", "measured", "W/m²", 0, 1e6),
    Field("measured_sar_w_kg", "Measured SAR", "measured", "W/kg", 0, 1_000),
    Field("measured_sar_10g_w_kg", "Measured SAR, 10 g", "measured", "W/kg", 0, 1_000),
    Field("measured_distance_mm", "Measurement distance", "measured", "mm", 0, _FARTHEST_MM),
    Field("sar_test_dbm", "Power during the SAR test", "number", "dBm", -150, 100),
    Field("measurement_position", "Measurement position"),
    Field("measurement_source", "Measurement's report"),
    Field("source", "Source of the figures"),
    Field("ground_reflection", "Ground reflection", "boolean"),
    Field("sheet_difference", "Difference from the client's table", "long-text"),
    Field("coil_turns", "Coil turns", "number", "", 0.001, 1e6),
    Field("coil_current_a", "Coil current, RMS", "number", "A", 0, 1e5),
    Field("coil_size_mm", "Coil size", "number", "mm", 0.001, 1e5),
    Field("aperture_diameter_mm", "Dish diameter", "number", "mm", 1, 100_000),
    Field("aperture_efficiency_percent", "Dish efficiency", "number", "%", 1, 100),
    Field("feed_diameter_mm", "Feed diameter", "number", "mm", 1, 100_000),
    Field("pulse_width_us", "Pulse width", "number", "µs", 1e-9, 1e12),
    Field("pulse_repetition_hz", "Pulse repetition rate", "number", "Hz", 1e-9, 1e12),
    Field("beamwidth_deg", "Beamwidth", "number", "°", 1e-9, 360),
    Field("scan_angle_deg", "Scan angle", "number", "°", 1e-9, 360),
    Field("scan_interlock", "Transmitter stops with the scan", "boolean"),
    Field("eirp_dbm_mhz", "EIRP density", "number", "dBm/MHz", -150, 100),
    Field("bandwidth_mhz", "Bandwidth", "number", "MHz", 1e-9, 300_000),
)
PER_CONDITION_KEYS = tuple(key for key, field in MODE_FIELDS.items() if field.kind == "measured")
"""Those that take a number, or a number by condition name."""
MEASURED_KEYS = tuple(key for key in PER_CONDITION_KEYS if key != "measured_distance_mm")
"""The results that a mode can take from another report."""

PAIR_FIELDS = _by_key(Field("distance_mm", "Distance between the pair", "number", "mm", 0.001, 1e6, required=True))

REFERENCE_FIELDS = _by_key(
    Field("type", "Type"),
    Field("number", "Number", required=True),
    Field("issuer", "Issuer"),
    Field("date", "Date"),
    Field("attachment", "File"),
)

DEVICE_FIELDS = _by_key(
    Field("antenna_spacing_mm", "Least antenna spacing", "number", "mm", 0, 1e6),
    Field("interpolate_distance", "Interpolate between distances", "boolean"),
    Field("deviations", "Deviations from the method", "long-text"),
)
