"""Measured electric and magnetic fields."""

from typing import NamedTuple

from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Check, Step
from rfexposure.calculation.rules.arithmetic import at_most
from rfexposure.calculation.rules.evaluations.measurement import Measurement, Reading
from rfexposure.calculation.rules.method import ratio_step
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.scenario import Scenario
from rfexposure.calculation.rules.tables import Band, LimitRow, lowest


class Field(NamedTuple):
    symbol: str
    unit: str
    value: float
    limit: float
    frequency_mhz: float
    limit_row: LimitRow


class FieldStrength(Measurement):
    id = "field-strength"
    title = "Measured field strength"
    summary = (
        "The measured electric and magnetic fields are each compared with the lowest limit in the band. "
        "The ratio is squared, so that it adds to ratios of power."
    )
    formulas = (r"ratio = max((\frac{E}{E_{lim}})^{2}, (\frac{H}{H_{lim}})^{2})",)
    symbols = {
        "E, H": "measured fields, in V/m and A/m",
        "E_{lim}, H_{lim}": "their limits; where only S is limited, the fields of a plane wave in 377 Ω",
    }
    keys = ("measured_e_v_m", "measured_h_a_m")
    absent = "No measured field is declared."

    def __init__(self, source: Source, scenario: Scenario) -> None:
        super().__init__(source, scenario)
        limits = scenario.limits
        self.fields = [self.field(reading, source, scenario) for reading in self.readings]
        self.worst = max(self.fields, key=lambda field: field.value / field.limit)
        self.value = self.worst.value**2
        has_h = any(field.symbol == "H" for field in self.fields)
        self.conclusive = has_h or source.band[0] >= limits.h_needed_below_mhz
        if source.band[1] >= limits.portable_fields_below_mhz:
            self.near_mm, self.mobile_only = max(self.near_mm, scenario.standard.mobile_from_mm), True

    @classmethod
    def field(cls, reading: Reading, source: Source, scenario: Scenario) -> Field:
        if reading.key == cls.keys[0]:
            return Field("E", "V/m", reading.value, *lowest(scenario.limits.electric, source.band))
        return Field("H", "A/m", reading.value, *lowest(scenario.limits.magnetic, source.band))

    @classmethod
    def covered_mhz(cls, scenario: Scenario) -> Band:
        return scenario.limits.field_range_mhz

    def out_of_reach(self, distance_mm: float) -> str:
        if self.mobile_only and self.scenario.is_portable(distance_mm):
            return (
                f"From {self.scenario.limits.portable_fields_below_mhz:g} MHz up it is for mobile and fixed use only."
            )
        return super().out_of_reach(distance_mm)

    def limit(self, distance_mm: float) -> float:
        return self.worst.limit**2

    def check(self, distance_mm: float) -> Check:
        limits, steps = self.scenario.limits, []
        for symbol, unit, value, limit, frequency_mhz, limit_row in self.fields:
            formula = limit_row.limit_formula
            steps.append(Step(f"Measured {symbol} field", symbol, "", value, unit))
            steps.append(
                Step("Limit", formula.equation(f"{symbol}_{{lim}}"), formula.worked(frequency_mhz), limit, unit)
            )
        symbol, unit, value, limit, frequency_mhz, _ = self.worst
        linear = ratio_step(symbol, f"{symbol}_{{lim}}", value, limit)
        squared = f"({linear.formula})^{{2}}", f"({linear.numbers})^{{2}}"
        steps.append(Step("Ratio", *squared, linear.value**2, "", "ratio"))

        tables = tuple(dict.fromkeys(field.limit_row.source for field in self.fields))
        if limits.portable_fields_source and self.scenario.is_portable(distance_mm):
            tables += (limits.portable_fields_source,)
        policies, note = self.distance_policies(distance_mm), ""
        if self.source.band[0] < limits.h_needed_below_mhz:
            policies += (limits.h_needed_policy,)
        if not self.conclusive and at_most(value, limit):
            below = display.frequency(limits.h_needed_below_mhz)
            note = f"The E field is within its limit, but below {below} a pass needs the H field."
        return self.written(
            distance_mm,
            frequency_mhz,
            f"{symbol} field",
            value,
            limit,
            unit,
            steps,
            tables,
            policies,
            note=note,
            measured_distance_mm=self.made_at_mm,
        )
