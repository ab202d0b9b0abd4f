"""Results measured elsewhere, open under every standard. They hold at the condition's distance only."""

from typing import ClassVar, NamedTuple

from rfexposure.calculation.input.declaration import measured_in
from rfexposure.calculation.output.result import Check, Step
from rfexposure.calculation.rules.arithmetic import at_most, figure
from rfexposure.calculation.rules.method import Exposure, Method, ratio_step
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.scenario import Scenario
from rfexposure.calculation.rules.tables import Band, LimitRow, define_policy, lowest

_AGAINST_REFERENCE_LEVEL = define_policy(
    "density-against-reference-level",
    "A measured power density is held to the reference level, even where local exposure has a higher limit.",
)


class Measurement(Method):
    kind = "measurement"
    measured = True
    for_implants = True
    exposure: ClassVar[Exposure] = "field"
    keys: ClassVar[tuple[str, ...]]
    """The keys of a mode that hold its figures."""
    absent: ClassVar[str]

    @classmethod
    def figures(cls, source: Source, scenario: Scenario) -> list[float | None]:
        return [measured_in(getattr(source.mode, key), scenario.condition) for key in cls.keys]

    @classmethod
    def declared(cls, source: Source, scenario: Scenario) -> bool:
        return source.has_measurement and any(value is not None for value in cls.figures(source, scenario))

    @classmethod
    def why_not_applicable(cls, source: Source, scenario: Scenario) -> str | None:
        return super().why_not_applicable(source, scenario) if cls.declared(source, scenario) else cls.absent


class _Field(NamedTuple):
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
        e, h = self.figures(source, scenario)
        declared = (("E", "V/m", e, scenario.limits.electric), ("H", "A/m", h, scenario.limits.magnetic))
        self.fields = [
            _Field(symbol, unit, value, *lowest(limit_rows, source.band))
            for symbol, unit, value, limit_rows in declared
            if value is not None
        ]
        self.worst = max(self.fields, key=lambda field: field.value / field.limit)
        self.value = self.worst.value**2
        self.conclusive = h is not None or source.band[0] >= scenario.limits.h_needed_below_mhz
        if source.band[1] >= scenario.limits.portable_fields_below_mhz:
            self.near_mm = scenario.standard.mobile_from_mm

    @classmethod
    def covered_mhz(cls, scenario: Scenario) -> Band:
        return scenario.limits.field_range_mhz

    @classmethod
    def why_not_applicable(cls, source: Source, scenario: Scenario) -> str | None:
        from_mhz = scenario.limits.portable_fields_below_mhz
        closed = scenario.implant and source.band[1] >= from_mhz
        return super().why_not_applicable(source, scenario) or (
            f"From {from_mhz:g} MHz up it is not open to implants." if closed else None
        )

    def out_of_reach(self, distance_mm: float) -> str:
        return f"From {self.scenario.limits.portable_fields_below_mhz:g} MHz up it is for mobile and fixed use only."

    def limit(self, distance_mm: float) -> float:
        return self.worst.limit**2

    def check(self, distance_mm: float) -> Check:
        steps = []
        for symbol, unit, value, limit, frequency_mhz, limit_row in self.fields:
            steps.append(Step(f"Measured {symbol} field", symbol, "", value, unit))
            steps.append(
                Step(
                    "Limit",
                    limit_row.limit_formula.equation(f"{symbol}_{{lim}}"),
                    limit_row.limit_formula.worked(frequency_mhz),
                    limit,
                    unit,
                )
            )
        symbol, unit, value, limit, frequency_mhz, _ = self.worst
        linear = ratio_step(symbol, f"{symbol}_{{lim}}", value, limit)
        squared = f"({linear.formula})^{{2}}", f"({linear.numbers})^{{2}}"
        steps.append(Step("Ratio", *squared, linear.value**2, "", "ratio"))
        limits = self.scenario.limits
        h_rule = f"below {limits.h_needed_below_mhz:g} MHz a pass needs the H field"
        wants_h = not self.conclusive and at_most(value, limit)
        return self.written(
            distance_mm,
            frequency_mhz,
            f"{symbol} field",
            value,
            limit,
            unit,
            steps,
            tuple(dict.fromkeys(field.limit_row.source for field in self.fields)),
            (limits.h_needed_policy,) if self.source.band[0] < limits.h_needed_below_mhz else (),
            note=f"The E field is within its limit, but {h_rule}." if wants_h else "",
        )


class MeasuredPowerDensity(Measurement):
    id = "measured-power-density"
    title = "Measured power density"
    summary = "An incident power density from another report is compared with the lowest limit in the band."
    formulas = ("S ≤ S_{lim}",)
    symbols = {"S": "measured incident power density", "S_{lim}": "its limit"}
    keys = ("measured_pd_w_m2",)
    absent = "No measured power density is declared."

    def __init__(self, source: Source, scenario: Scenario) -> None:
        super().__init__(source, scenario)
        self.value = (self.figures(source, scenario)[0] or 0) / scenario.limits.w_m2_per_unit
        self.density_limit, self.frequency_mhz, self.limit_row = lowest(scenario.limits.density, source.band)

    @classmethod
    def covered_mhz(cls, scenario: Scenario) -> Band:
        return scenario.limits.measured_density_from_mhz, scenario.limits.density_range_mhz[1]

    def limit(self, distance_mm: float) -> float:
        return self.density_limit

    def check(self, distance_mm: float) -> Check:
        limits, limit_formula, limit = self.scenario.limits, self.limit_row.limit_formula, self.density_limit
        unit, per_unit = limits.density_unit, limits.w_m2_per_unit
        converted = "" if per_unit == 1 else rf"\frac{{{figure(self.value * per_unit)}}}{{{figure(per_unit)}}}"
        steps = [
            Step("Measured power density, declared in W/m²", "S", converted, self.value, unit),
            Step("Limit", limit_formula.equation("S_{lim}"), limit_formula.worked(self.frequency_mhz), limit, unit),
            ratio_step("S", "S_{lim}", self.value, limit),
        ]
        tables, policies = (self.limit_row.source,), (_AGAINST_REFERENCE_LEVEL,)
        return self.written(
            distance_mm, self.frequency_mhz, "Power density", self.value, limit, unit, steps, tables, policies
        )


class MeasuredSar(Measurement):
    id = "measured-sar"
    title = "Measured SAR"
    summary = "A reported SAR from another report is compared with the limit for the body region and population."
    formulas = ("SAR ≤ SAR_{lim}",)
    symbols = {"SAR": "reported specific absorption rate, in W/kg", "SAR_{lim}": "its limit"}
    exposure = "sar"
    keys = ("measured_sar_w_kg",)
    absent = "No measured SAR is declared."

    def __init__(self, source: Source, scenario: Scenario) -> None:
        super().__init__(source, scenario)
        self.value = self.figures(source, scenario)[0] or 0
        self.sar_limit = scenario.limits.sar[scenario.limb]

    @classmethod
    def covered_mhz(cls, scenario: Scenario) -> Band:
        return scenario.limits.sar_range_mhz

    def limit(self, distance_mm: float) -> float:
        return self.sar_limit.w_kg

    def check(self, distance_mm: float) -> Check:
        limit, source, _ = self.sar_limit
        steps = [ratio_step("SAR", "SAR_{lim}", self.value, limit)]
        return self.written(distance_mm, self.source.band[0], "SAR", self.value, limit, "W/kg", steps, (source,))


MEASUREMENTS = (FieldStrength, MeasuredPowerDensity, MeasuredSar)
