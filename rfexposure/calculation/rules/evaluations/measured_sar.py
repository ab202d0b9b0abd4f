"""A measured SAR: over its own averaging mass, and scaled up to the highest power."""

from rfexposure.calculation.output.result import Check, Step
from rfexposure.calculation.rules.arithmetic import figure, from_db
from rfexposure.calculation.rules.evaluations.measurement import Measurement, Reading, holding, readings
from rfexposure.calculation.rules.method import ratio_step
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.scenario import Scenario
from rfexposure.calculation.rules.tables import Band

_ANY_MASS, _TEN_GRAMS = "measured_sar_w_kg", "measured_sar_10g_w_kg"
_NO_POWER_TO_SCALE_TO = "The power during its test is declared, but not the highest conducted power to scale it to."


class MeasuredSar(Measurement):
    id = "measured-sar"
    title = "Measured SAR"
    summary = "A reported SAR from another report is compared with the limit for the body region and population."
    formulas = ("SAR ≤ SAR_{lim}",)
    symbols = {"SAR": "reported specific absorption rate, in W/kg", "SAR_{lim}": "its limit"}
    for_implants = True
    exposure = "sar"
    keys = (_TEN_GRAMS, _ANY_MASS)
    absent = "No measured SAR is declared."

    def __init__(self, source: Source, scenario: Scenario) -> None:
        super().__init__(source, scenario)
        self.sar_limit = scenario.limits.sar[scenario.limb]
        test_dbm, self.highest_dbm = source.mode.sar_test_dbm, _highest_dbm(source)
        self.scaling = None
        if test_dbm is not None and self.highest_dbm is not None:
            self.scaling = from_db(max(self.highest_dbm - test_dbm, 0))
        self.conclusive = test_dbm is None or self.scaling is not None
        self.value = self.readings[0].value * (self.scaling or 1)

    @classmethod
    def covered_mhz(cls, scenario: Scenario) -> Band:
        return scenario.limits.sar_range_mhz

    @classmethod
    def usable(cls, source: Source, scenario: Scenario) -> list[Reading]:
        """A SAR over a smaller mass is never the lower, so it can meet a limit over a greater one."""
        limit_g = scenario.limits.sar[scenario.limb].mass_g
        return [one for one in readings(cls.keys, source, scenario) if _mass_g(one, source, scenario) <= limit_g]

    @classmethod
    def chosen(cls, usable: list[Reading], source: Source, scenario: Scenario) -> list[Reading]:
        return super().chosen(usable, source, scenario)[:1]

    @classmethod
    def shortfall(cls, source: Source, scenario: Scenario) -> str | None:
        usable = cls.usable(source, scenario)
        if not usable:
            return _over_greater_mass(source, scenario)
        if not holding(usable, source, scenario):
            return super().shortfall(source, scenario)
        return _NO_POWER_TO_SCALE_TO if source.mode.sar_test_dbm is not None and _highest_dbm(source) is None else None

    @classmethod
    def why_not_applicable(cls, source: Source, scenario: Scenario) -> str | None:
        if reason := super().why_not_applicable(source, scenario):
            return reason
        return None if cls.usable(source, scenario) else _over_greater_mass(source, scenario)

    def limit(self, distance_mm: float) -> float:
        return self.sar_limit.w_kg

    def check(self, distance_mm: float) -> Check:
        source, scenario, (reading,) = self.source, self.scenario, self.readings
        limit, limit_source, _ = self.sar_limit
        steps, test_dbm = [], source.mode.sar_test_dbm
        if test_dbm is not None and self.highest_dbm is not None:
            formula = "SAR = SAR_{test} × max(1, 10^{(P_{max} − P_{test})/10})"
            numbers = f"{figure(reading.value)} × max(1, 10^{{({figure(self.highest_dbm)} − {figure(test_dbm)})/10}})"
            steps.append(Step("SAR scaled to the highest power, in dBm", formula, numbers, self.value, "W/kg"))
        steps.append(ratio_step("SAR", "SAR_{lim}", self.value, limit))
        policies = self.distance_policies(distance_mm)
        if reading.key == _ANY_MASS:
            policies += scenario.limits.sar_policies
        return self.written(
            distance_mm,
            source.band[0],
            "SAR",
            self.value,
            limit,
            "W/kg",
            steps,
            (limit_source,),
            policies,
            note="" if self.conclusive else _NO_POWER_TO_SCALE_TO,
            measured_distance_mm=self.made_at_mm,
            averaging_mass_g=_mass_g(reading, source, scenario),
            reported_value=reading.value,
            scaling=self.scaling,
        )


def _highest_dbm(source: Source) -> float | None:
    return source.mode.measured_dbm if not source.has_power else source.tune_up_dbm


def _mass_g(reading: Reading, source: Source, scenario: Scenario) -> int:
    """The plain key is over the mass of its condition's limit. One figure for all conditions may be a limb's."""
    body_limit, limb_limit = scenario.limits.sar
    if reading.key == _TEN_GRAMS:
        return 10
    if isinstance(source.mode.measured_sar_w_kg, dict):
        return scenario.limits.sar[scenario.limb].mass_g
    has_limb = any(condition.body_region == "limb" for condition in scenario.declaration.conditions)
    return limb_limit.mass_g if has_limb and source.mode.measured_sar_10g_w_kg is None else body_limit.mass_g


def _over_greater_mass(source: Source, scenario: Scenario) -> str:
    reading = readings(MeasuredSar.keys, source, scenario)[-1]
    mass_g, limit_g = _mass_g(reading, source, scenario), scenario.limits.sar[scenario.limb].mass_g
    cause = "" if reading.key == _TEN_GRAMS else ", since one figure is given for a limb too"
    return f"It counts as over {mass_g} g{cause}, and the limit here is over {limit_g} g."
