"""A measured incident power density."""

from rfexposure.calculation.output.result import Check, Step
from rfexposure.calculation.rules.arithmetic import figure
from rfexposure.calculation.rules.evaluations.measurement import Measurement
from rfexposure.calculation.rules.method import ratio_step
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.scenario import Scenario
from rfexposure.calculation.rules.tables import Band, define_policy, lowest

_AGAINST_REFERENCE_LEVEL = define_policy(
    "density-against-reference-level",
    "A measured power density is held to the reference level, even where local exposure has a higher limit.",
)


class MeasuredPowerDensity(Measurement):
    id = "measured-power-density"
    title = "Measured power density"
    summary = "An incident power density from another report is compared with the lowest limit in the band."
    formulas = ("S ≤ S_{lim}",)
    symbols = {"S": "measured incident power density", "S_{lim}": "its limit"}
    for_implants = True
    keys = ("measured_pd_w_m2",)
    absent = "No measured power density is declared."

    def __init__(self, source: Source, scenario: Scenario) -> None:
        super().__init__(source, scenario)
        self.value = self.readings[0].value / scenario.limits.w_m2_per_unit
        self.conclusive = not scenario.implant
        self.density_limit, self.frequency_mhz, self.limit_row = lowest(scenario.limits.density, source.band)

    @classmethod
    def covered_mhz(cls, scenario: Scenario) -> Band:
        return scenario.limits.measured_density_from_mhz, scenario.limits.density_range_mhz[1]

    def limit(self, distance_mm: float) -> float:
        return self.density_limit

    def check(self, distance_mm: float) -> Check:
        limits, formula, limit = self.scenario.limits, self.limit_row.limit_formula, self.density_limit
        unit, per_unit = limits.density_unit, limits.w_m2_per_unit
        converted = "" if per_unit == 1 else rf"\frac{{{figure(self.value * per_unit)}}}{{{figure(per_unit)}}}"
        steps = [
            Step("Measured power density, declared in W/m²", "S", converted, self.value, unit),
            Step("Limit", formula.equation("S_{lim}"), formula.worked(self.frequency_mhz), limit, unit),
            ratio_step("S", "S_{lim}", self.value, limit),
        ]
        tables, policies = (self.limit_row.source,), (_AGAINST_REFERENCE_LEVEL, *self.distance_policies(distance_mm))
        return self.written(
            distance_mm,
            self.frequency_mhz,
            "Power density",
            self.value,
            limit,
            unit,
            steps,
            tables,
            policies,
            note="" if self.conclusive else "A power density in air can fail an implant, but cannot pass it.",
            measured_distance_mm=self.made_at_mm,
        )
