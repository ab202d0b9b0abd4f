"""The power density of a point source."""

import math
from typing import Any

from rfexposure.calculation.output.result import Check, Step
from rfexposure.calculation.rules.arithmetic import figure, wavelength_mm
from rfexposure.calculation.rules.evaluations.prediction import GROUND_REFLECTION, Prediction, is_dish
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.scenario import Scenario

# By unit of power density: the units of power and length that give it, and the mW and mm in each.
_WORKING_UNITS = {"mW/cm²": ("mW", 1, "cm", 10), "W/m²": ("W", 1000, "m", 1000)}


class PowerDensity(Prediction):
    id = "power-density"
    title = "Power density"
    summary = (
        "The power density of a mobile or fixed radio is predicted in the main beam, as for a point source, and "
        f"compared with the lowest limit in its band. Ground reflection, where declared, multiplies it by "
        f"{GROUND_REFLECTION}."
    )
    formulas = (r"S = \frac{EIRP}{4π × R^{2}}",)
    symbols = {
        "S": "power density",
        "EIRP": "time-averaged equivalent isotropically radiated power",
        "R": "distance from the antenna",
    }

    def __init__(self, source: Source, scenario: Scenario) -> None:
        super().__init__(source, scenario)
        self.eirp_limit_mw_mm2 = 4 * math.pi * self.density_limit / self.units_per_mw_mm2 / self.reflection

    @classmethod
    def why_not_applicable(cls, source: Source, scenario: Scenario) -> str | None:
        if is_dish(source):
            return "The method for dishes takes its place."
        return super().why_not_applicable(source, scenario)

    def limit(self, distance_mm: float) -> float:
        limit_mw = self.eirp_limit_mw_mm2 * distance_mm * distance_mm
        return limit_mw if self.by_power_alone else limit_mw / self.share(distance_mm)

    def passes_from_mm(self) -> float | None:
        return max(self.near_mm, self.compliance_distance_mm()) if self.by_power_alone else None

    def compliance_distance_mm(self) -> float:
        if self.by_power_alone:
            return math.sqrt(self.value / self.eirp_limit_mw_mm2)
        return super().compliance_distance_mm()

    def check(self, distance_mm: float) -> Check:
        unit = self.scenario.limits.density_unit
        power_unit, unit_mw, length_unit, unit_mm = _WORKING_UNITS[unit]
        density, compliance_mm = self.ratio(distance_mm) * self.density_limit, self.compliance_distance_mm()
        steps: list[Step] = []
        factors, factor_numbers = self.factors(distance_mm, steps)
        eirp = figure(self.value / unit_mw)
        # The share of a scan is another at the compliance distance.
        factors_there, numbers_there = self.factors(compliance_mm, []) if factors else ("", "")
        steps += (
            Step(
                f"Power density, EIRP in {power_unit} and R in {length_unit}",
                rf"S = \frac{{{factors}EIRP}}{{4π × R^{{2}}}}",
                rf"\frac{{{factor_numbers}{eirp}}}{{4π × {figure(distance_mm / unit_mm)}^{{2}}}}",
                density,
                unit,
            ),
            self.limit_step(),
            Step(
                "Compliance distance",
                rf"R_{{c}} = \sqrt{{\frac{{{factors_there}EIRP}}{{4π × S_{{lim}}}}}}",
                rf"\sqrt{{\frac{{{numbers_there}{eirp}}}{{4π × {figure(self.density_limit)}}}}}",
                compliance_mm / unit_mm,
                length_unit,
            ),
        )
        far_field = self._far_field(steps)
        return self.density_check(distance_mm, density, steps, compliance_distance_mm=compliance_mm, **far_field)

    def _far_field(self, steps: list[Step]) -> dict[str, Any]:
        size_mm = self.source.mode.antenna_size_mm
        if size_mm is None:
            return {}
        wavelength = wavelength_mm(self.source.band[1])
        far_field_mm = 2 * size_mm**2 / wavelength
        numbers = rf"\frac{{2 × {figure(size_mm)}^{{2}}}}{{{figure(wavelength)}}}"
        steps.append(Step("Far-field distance", r"R_{ff} = \frac{2 × D^{2}}{λ}", numbers, far_field_mm, "mm"))
        return {
            "wavelength_mm": wavelength,
            "far_field_mm": far_field_mm,
            "far_field_value": self.ratio(far_field_mm) * self.density_limit,
        }
