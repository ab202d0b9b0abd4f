"""Results measured elsewhere, open under every standard. They hold at the condition's distance only."""

from typing import ClassVar, NamedTuple

from rfexposure.calculation.input.declaration import measured_in
from rfexposure.calculation.output.result import Check, Step
from rfexposure.calculation.rules.arithmetic import at_most, figure
from rfexposure.calculation.rules.method import Exposure, Method, ratio_step
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.standard import MOBILE_FROM_MM, Setting
from rfexposure.calculation.rules.tables import Band, Span, define_policy, lowest

_PORTABLE_FIELDS_BELOW_MHZ = 10
_H_NEEDED_BELOW_MHZ = 30
_NEEDS_H = define_policy("magnetic-field-below-30-mhz", "Below 30 MHz a pass on measured fields needs the H field.")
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
    def figures(cls, source: Source, setting: Setting) -> list[float | None]:
        return [measured_in(getattr(source.mode, key), setting.condition) for key in cls.keys]

    @classmethod
    def declared(cls, source: Source, setting: Setting) -> bool:
        return source.has_measurement and any(value is not None for value in cls.figures(source, setting))

    @classmethod
    def obstacle(cls, source: Source, setting: Setting) -> str | None:
        return super().obstacle(source, setting) if cls.declared(source, setting) else cls.absent


class _Field(NamedTuple):
    symbol: str
    unit: str
    value: float
    limit: float
    frequency_mhz: float
    span: Span


class FieldStrength(Measurement):
    id = "field-strength"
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

    def __init__(self, source: Source, setting: Setting) -> None:
        super().__init__(source, setting)
        e, h = self.figures(source, setting)
        declared = (("E", "V/m", e, setting.limits.electric), ("H", "A/m", h, setting.limits.magnetic))
        self.fields = [
            _Field(symbol, unit, value, *lowest(spans, source.band))
            for symbol, unit, value, spans in declared
            if value is not None
        ]
        self.worst = max(self.fields, key=lambda field: field.value / field.limit)
        self.value = self.worst.value**2
        self.conclusive = h is not None or source.band[0] >= _H_NEEDED_BELOW_MHZ
        if source.band[1] >= _PORTABLE_FIELDS_BELOW_MHZ:
            self.near_mm = MOBILE_FROM_MM

    @classmethod
    def covered_mhz(cls, setting: Setting) -> Band:
        return setting.limits.field_range_mhz

    @classmethod
    def obstacle(cls, source: Source, setting: Setting) -> str | None:
        closed = setting.implant and source.band[1] >= _PORTABLE_FIELDS_BELOW_MHZ
        return super().obstacle(source, setting) or ("From 10 MHz up it is not open to implants." if closed else None)

    def out_of_reach(self, distance_mm: float) -> str:
        return "From 10 MHz up it is for mobile and fixed use only."

    def limit(self, distance_mm: float) -> float:
        return self.worst.limit**2

    def check(self, distance_mm: float) -> Check:
        steps = []
        for symbol, unit, value, limit, frequency_mhz, span in self.fields:
            steps.append(Step(f"Measured {symbol} field", symbol, "", value, unit))
            steps.append(
                Step("Limit", span.law.equation(f"{symbol}_{{lim}}"), span.law.worked(frequency_mhz), limit, unit)
            )
        symbol, unit, value, limit, frequency_mhz, _ = self.worst
        linear = ratio_step(symbol, f"{symbol}_{{lim}}", value, limit)
        squared = f"({linear.formula})^{{2}}", f"({linear.numbers})^{{2}}"
        steps.append(Step("Ratio", *squared, linear.value**2, "", "ratio"))
        wants_h = not self.conclusive and at_most(value, limit)
        return self.written(
            distance_mm,
            frequency_mhz,
            f"{symbol} field",
            value,
            limit,
            unit,
            steps,
            tuple(dict.fromkeys(field.span.source for field in self.fields)),
            (_NEEDS_H,) if self.source.band[0] < _H_NEEDED_BELOW_MHZ else (),
            note="The E field is within its limit, but below 30 MHz a pass needs the H field." if wants_h else "",
        )


class MeasuredPowerDensity(Measurement):
    id = "measured-power-density"
    summary = "An incident power density from another report is compared with the lowest limit in the band."
    formulas = ("S ≤ S_{lim}",)
    symbols = {"S": "measured incident power density", "S_{lim}": "its limit"}
    keys = ("measured_pd_w_m2",)
    absent = "No measured power density is declared."

    def __init__(self, source: Source, setting: Setting) -> None:
        super().__init__(source, setting)
        self.value = (self.figures(source, setting)[0] or 0) / setting.limits.w_m2_per_unit
        self.density_limit, self.frequency_mhz, self.span = lowest(setting.limits.density, source.band)

    @classmethod
    def covered_mhz(cls, setting: Setting) -> Band:
        return 6000, setting.limits.density_range_mhz[1]

    def limit(self, distance_mm: float) -> float:
        return self.density_limit

    def check(self, distance_mm: float) -> Check:
        limits, law, limit = self.setting.limits, self.span.law, self.density_limit
        unit, per_unit = limits.density_unit, limits.w_m2_per_unit
        converted = "" if per_unit == 1 else rf"\frac{{{figure(self.value * per_unit)}}}{{{figure(per_unit)}}}"
        steps = [
            Step("Measured power density, declared in W/m²", "S", converted, self.value, unit),
            Step("Limit", law.equation("S_{lim}"), law.worked(self.frequency_mhz), limit, unit),
            ratio_step("S", "S_{lim}", self.value, limit),
        ]
        tables, policies = (self.span.source,), (_AGAINST_REFERENCE_LEVEL,)
        return self.written(
            distance_mm, self.frequency_mhz, "Power density", self.value, limit, unit, steps, tables, policies
        )


class MeasuredSar(Measurement):
    id = "measured-sar"
    summary = "A reported SAR from another report is compared with the limit for the body region and population."
    formulas = ("SAR ≤ SAR_{lim}",)
    symbols = {"SAR": "reported specific absorption rate, in W/kg", "SAR_{lim}": "its limit"}
    range_mhz = (0.1, 6000)
    exposure = "sar"
    keys = ("measured_sar_w_kg",)
    absent = "No measured SAR is declared."

    def __init__(self, source: Source, setting: Setting) -> None:
        super().__init__(source, setting)
        self.value = self.figures(source, setting)[0] or 0
        self.sar_limit = setting.limits.sar[setting.limb]

    def limit(self, distance_mm: float) -> float:
        return self.sar_limit.w_kg

    def check(self, distance_mm: float) -> Check:
        limit, source = self.sar_limit
        steps = [ratio_step("SAR", "SAR_{lim}", self.value, limit)]
        return self.written(distance_mm, self.source.band[0], "SAR", self.value, limit, "W/kg", steps, (source,))


MEASUREMENTS = (FieldStrength, MeasuredPowerDensity, MeasuredSar)
