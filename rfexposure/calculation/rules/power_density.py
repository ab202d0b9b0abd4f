"""Predicted power density, open under every standard."""

import math

from rfexposure.calculation.output.result import Check, Step
from rfexposure.calculation.rules.arithmetic import figure, wavelength_mm
from rfexposure.calculation.rules.method import EIRP, Method, ratio_step
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.scenario import Scenario
from rfexposure.calculation.rules.tables import Band, lowest

GROUND_REFLECTION = 2.56
_W_M2_PER_MW_MM2 = 1000
# By unit of power density: the units of power and length that give it, and the mW and mm in each.
_WORKING_UNITS = {"mW/cm²": ("mW", 1, "cm", 10), "W/m²": ("W", 1000, "m", 1000)}


class PowerDensity(Method):
    id = "power-density"
    title = "Power density"
    kind = "prediction"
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
    use = "mobile"
    basis = EIRP
    exposure = "field"

    def __init__(self, source: Source, scenario: Scenario) -> None:
        super().__init__(source, scenario)
        limits = scenario.limits
        self.density_limit, self.frequency_mhz, self.limit_row = lowest(limits.density, source.band)
        self.reflection = (
            GROUND_REFLECTION if scenario.condition.ground_reflection or source.mode.ground_reflection else 1
        )
        limit_mw_mm2 = self.density_limit * limits.w_m2_per_unit / _W_M2_PER_MW_MM2
        self.eirp_limit_mw_mm2 = 4 * math.pi * limit_mw_mm2 / self.reflection

    @classmethod
    def covered_mhz(cls, scenario: Scenario) -> Band:
        return scenario.limits.density_range_mhz

    def limit(self, distance_mm: float) -> float:
        return self.eirp_limit_mw_mm2 * distance_mm * distance_mm

    def check(self, distance_mm: float) -> Check:
        unit, limit_formula = self.scenario.limits.density_unit, self.limit_row.limit_formula
        power_unit, unit_mw, length_unit, unit_mm = _WORKING_UNITS[unit]
        density = self.ratio(distance_mm) * self.density_limit
        factor = f"{GROUND_REFLECTION} × " if self.reflection != 1 else ""
        eirp = factor + figure(self.value / unit_mw)
        compliance_mm = math.sqrt(self.value / self.eirp_limit_mw_mm2)
        steps = [
            Step(
                f"Power density, EIRP in {power_unit} and R in {length_unit}",
                rf"S = \frac{{{factor}EIRP}}{{4π × R^{{2}}}}",
                rf"\frac{{{eirp}}}{{4π × {figure(distance_mm / unit_mm)}^{{2}}}}",
                density,
                unit,
            ),
            Step(
                "Limit",
                limit_formula.equation("S_{lim}"),
                limit_formula.worked(self.frequency_mhz),
                self.density_limit,
                unit,
            ),
            Step(
                "Compliance distance",
                rf"R_{{c}} = \sqrt{{\frac{{{factor}EIRP}}{{4π × S_{{lim}}}}}}",
                rf"\sqrt{{\frac{{{eirp}}}{{4π × {figure(self.density_limit)}}}}}",
                compliance_mm / unit_mm,
                length_unit,
            ),
        ]
        extras = {"compliance_distance_mm": compliance_mm} | self._far_field(steps)
        steps.append(ratio_step("S", "S_{lim}", density, self.density_limit))
        return self.written(
            distance_mm,
            self.frequency_mhz,
            "Power density",
            density,
            self.density_limit,
            unit,
            steps,
            (self.limit_row.source,),
            (),
            **extras,
        )

    def _far_field(self, steps: list[Step]) -> dict[str, float]:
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
