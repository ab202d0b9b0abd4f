"""What a column can mean."""

from dataclasses import dataclass

from rfexposure.equipment.cells import QUANTITIES


@dataclass(frozen=True)
class Meaning:
    label: str
    quantity: str = ""
    """How its cells are read; empty for names and ignored columns."""

    @property
    def unit_names(self) -> tuple[str, ...]:
        return QUANTITIES[self.quantity].unit_names if self.quantity else ()

    @property
    def is_text(self) -> bool:
        return bool(self.quantity) and QUANTITIES[self.quantity].is_text

    def find_unit(self, text: str) -> str | None:
        unit = QUANTITIES[self.quantity].find_unit(text) if self.quantity else None
        return unit.name if unit else None


_QUANTITIES = {key: Meaning(quantity.label, key) for key, quantity in QUANTITIES.items()}
MEANINGS: dict[str, Meaning] = {
    "ignore": Meaning("Ignore"),
    "radio": Meaning("Radio"),
    "mode": Meaning("Mode"),
    "frequency": _QUANTITIES["frequency"],
    "frequency_low": Meaning("Lowest frequency", "frequency"),
    "frequency_high": Meaning("Highest frequency", "frequency"),
    "conducted": _QUANTITIES["conducted"],
    "conducted_max": Meaning("Max. conducted power, tolerance included", "conducted"),
    "chain_power": Meaning("Power of one of several antennas", "conducted"),
    "array_power": Meaning("Power with the heading's 1TX, 2TX…", "conducted"),
    "eirp": _QUANTITIES["eirp"],
    "eirp_max": Meaning("Max. EIRP, tolerance included", "eirp"),
    "erp": _QUANTITIES["erp"],
    "erp_max": Meaning("Max. ERP, tolerance included", "erp"),
    "gain": _QUANTITIES["gain"],
    "antenna_gain": Meaning("Gain of one of several antennas", "gain"),
    "array_gain": Meaning("Beamforming gain, to add", "cable_loss"),
    "chain_count": Meaning("Number of chains", "coil_turns"),
    "carrier_count": Meaning("Number of carriers", "coil_turns"),
} | _QUANTITIES
MEANINGS |= {
    "sar_mass": Meaning("SAR's averaging mass, in g", "coil_turns"),
    "sar_scaling": Meaning("SAR's scaling factor", "coil_turns"),
    "pulse_period": Meaning("Time from pulse to pulse", "pulse_width"),
}
HELPERS = ("array_gain", "chain_count", "carrier_count", "sar_mass", "sar_scaling", "pulse_period")
"""Those that borrow a quantity's units to be read, and work on other figures instead of being stored."""
RADIATED = ("eirp", "eirp_max", "erp", "erp_max")
CONDUCTED = ("conducted", "conducted_max", "chain_power", "array_power")
SAR = ("measured_sar", "measured_sar_10g")
MEASUREMENTS = ("measured_e", "measured_h", "measured_pd", *SAR)
FREQUENCIES = ("frequency", "frequency_low", "frequency_high")
SOURCES = (*CONDUCTED, *RADIATED, "field", "eirp_density", *MEASUREMENTS)
"""A mode needs one of these."""
