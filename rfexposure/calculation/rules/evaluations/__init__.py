"""The methods that compare exposure itself with its limit. They are open under every standard."""

from rfexposure.calculation.rules.evaluations.aperture import Aperture
from rfexposure.calculation.rules.evaluations.field_strength import FieldStrength
from rfexposure.calculation.rules.evaluations.measured_power_density import MeasuredPowerDensity
from rfexposure.calculation.rules.evaluations.measured_sar import MeasuredSar
from rfexposure.calculation.rules.evaluations.measurement import Measurement
from rfexposure.calculation.rules.evaluations.power_density import PowerDensity

__all__ = [
    "MEASUREMENTS",
    "PREDICTIONS",
    "Aperture",
    "FieldStrength",
    "MeasuredPowerDensity",
    "MeasuredSar",
    "Measurement",
    "PowerDensity",
]

MEASUREMENTS = (FieldStrength, MeasuredPowerDensity, MeasuredSar)
PREDICTIONS = (Aperture, PowerDensity)
