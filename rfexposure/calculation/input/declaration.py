"""A device as its maker declares it. Build one with `parse_declaration`, which applies every rule in `fields`."""

from typing import Literal

from msgspec import Struct

BodyRegion = Literal["head-body", "limb", "implant"]
Population = Literal["general", "occupational"]
Groups = tuple[tuple[str, ...], ...]
Measured = float | dict[str, float] | None
"""One figure for every condition, or a figure by condition name."""


class Eut(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """The equipment under test. These words change no figure; an absent one is the empty string."""

    name: str
    model: str = ""
    fcc_id: str = ""
    ised_id: str = ""
    description: str = ""
    brand: str = ""
    other_models: str = ""
    serial_numbers: str = ""
    hardware_version: str = ""
    software_version: str = ""
    manufacturer: str = ""
    manufacturer_address: str = ""
    product_type: Literal["", "end-product", "module"] = ""
    contains_fcc_ids: str = ""
    contains_ised_ids: str = ""
    pmn: str = ""
    hvin: str = ""
    fvin: str = ""
    hmn: str = ""
    received_on: str = ""
    """YYYY-MM-DD."""
    test_conditions: str = ""


class Condition(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """One way in which the device is used."""

    name: str
    distance_mm: float
    body_region: BodyRegion = "head-body"
    population: Population = "general"
    category: Literal["portable", "mobile", "fixed"] | None = None
    """Printed only: the distance decides which methods apply."""
    radio_distances_mm: dict[str, float] = {}
    simultaneous: Groups | None = None
    """Replaces the device's groups in this condition."""
    ground_reflection: bool = False
    usage: str = ""
    accessories: str = ""
    distance_justification: str = ""

    def distance_of(self, radio: str) -> float:
        return self.radio_distances_mm.get(radio, self.distance_mm)


class Mode(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """One way in which a radio transmits. Powers are as declared: before tolerance and duty cycle."""

    name: str
    frequency_mhz: float | tuple[float, float]
    conducted_dbm: float | None = None
    conducted_mw: float | None = None
    eirp_dbm: float | None = None
    eirp_mw: float | None = None
    erp_dbm: float | None = None
    erp_mw: float | None = None
    field_dbuv_m: float | None = None
    field_distance_m: float | None = None
    tolerance_db: float | None = None
    """None counts as 0, but is pointed out."""
    cable_loss_db: float = 0.0
    duty_cycle_percent: float = 100.0
    duty_basis: str = ""
    """In words, what in the transmitter sets the duty cycle."""
    gain_dbi: float | None = None
    chain_gains_dbi: tuple[float, ...] | None = None
    correlated: bool | None = None
    measured_dbm: float | None = None
    """Above declared power plus tolerance, it takes their place."""
    antenna_size_mm: float | None = None
    measured_e_v_m: Measured = None
    measured_h_a_m: Measured = None
    measured_pd_w_m2: Measured = None
    measured_sar_w_kg: Measured = None
    measured_sar_10g_w_kg: Measured = None
    measured_distance_mm: Measured = None
    """Where the measured results were taken. They hold there and farther."""
    sar_test_dbm: float | None = None
    """The conducted power at which the SAR was measured; None if the SAR is already scaled."""
    measurement_position: str = ""
    measurement_source: str = ""
    source: str = ""
    """The number of the reference that gives the powers and gains; empty if the client does."""
    ground_reflection: bool = False
    """For this mode, in every condition."""
    sheet_difference: str = ""
    """Where the client's table printed a result that its own figures do not give. It raises a warning."""
    coil_turns: float | None = None
    coil_current_a: float | None = None
    coil_size_mm: float | None = None
    aperture_diameter_mm: float | None = None
    aperture_efficiency_percent: float | None = None
    feed_diameter_mm: float | None = None
    pulse_width_us: float | None = None
    pulse_repetition_hz: float | None = None
    beamwidth_deg: float | None = None
    scan_angle_deg: float | None = None
    scan_interlock: bool = False
    eirp_dbm_mhz: float | None = None
    bandwidth_mhz: float | None = None

    @property
    def duty(self) -> float:
        """The fraction of the time for which it transmits."""
        if self.pulse_width_us and self.pulse_repetition_hz:
            return min(self.pulse_width_us * self.pulse_repetition_hz / 1e6, 1)
        return self.duty_cycle_percent / 100

    @property
    def band_mhz(self) -> tuple[float, float]:
        """The lowest and highest frequency, which are equal for a single channel."""
        frequency = self.frequency_mhz
        low, high = frequency if isinstance(frequency, tuple) else (frequency, frequency)
        if self.bandwidth_mhz and low == high:
            return low - self.bandwidth_mhz / 2, high + self.bandwidth_mhz / 2
        return low, high


class Radio(Struct, frozen=True, kw_only=True):
    """A transmitter, which uses one of its modes at a time."""

    name: str
    modes: tuple[Mode, ...]


class PairDistance(Struct, frozen=True, kw_only=True):
    radios: tuple[str, str]
    distance_mm: float


class Reference(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """A report or data sheet from which figures were taken."""

    type: str = ""
    number: str
    issuer: str = ""
    date: str = ""
    attachment: str = ""
    """The SHA-256 of the EUT's copy of it."""


class Declaration(Struct, frozen=True, kw_only=True, omit_defaults=True):
    format: int = 1
    eut: Eut
    standards: tuple[str, ...]
    conditions: tuple[Condition, ...]
    radios: tuple[Radio, ...]
    methods: dict[str, tuple[str, ...]] = {}
    """By standard, the only methods, or the only sums, that may be used."""
    simultaneous: Groups | None = None
    """Empty when no radios transmit together; None when nobody said."""
    antenna_spacing_mm: float | None = None
    pair_distances_mm: tuple[PairDistance, ...] = ()
    interpolate_distance: bool | None = None
    references: tuple[Reference, ...] = ()
    deviations: str = ""

    def groups_in(self, condition: Condition) -> Groups:
        return (self.simultaneous or ()) if condition.simultaneous is None else condition.simultaneous


def measured_in(measured: Measured, condition: Condition) -> float | None:
    return measured.get(condition.name) if isinstance(measured, dict) else measured
