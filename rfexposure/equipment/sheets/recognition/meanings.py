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
} | _QUANTITIES
