"""Circular dishes, region by region, as in section 2 of OET Bulletin 65."""

import math
from typing import Any

from rfexposure.calculation.output.result import Check, Point, Step
from rfexposure.calculation.rules.arithmetic import figure, from_db, wavelength_mm
from rfexposure.calculation.rules.evaluations.prediction import GROUND_REFLECTION, Prediction, is_dish
from rfexposure.calculation.rules.power import Source, ideal_dish_gain
from rfexposure.calculation.rules.scenario import Scenario
from rfexposure.calculation.rules.tables import Correctable, define_policy, define_table

CLAUSE = "OET Bulletin 65, section 2"
_AXIS_POINTS = 24

_OFF_AXIS, _ENVELOPE = define_table(
    "dish-off-axis",
    "Power density beside the axis of a dish",
    citation=CLAUSE,
    edition="Edition 97-01",
    verified=False,
    columns=("Where", "Figure"),
    rows=(
        ("Short of the far field, one diameter or more from the axis", "S_{nf}/100"),
        ("In the far field, gain in dBi at θ degrees from the axis", "32 − 25 × log θ"),
    ),
    note="These decide no verdict.",
    correctable=Correctable(("text", ("higher", "either")), decides=False),
)
_ON_THE_AXIS = define_policy(
    "dish-on-the-axis",
    "An antenna of at least three wavelengths across is judged as a dish, under every standard, by the highest power "
    "density on its axis at or beyond the declared distance. The other regions decide nothing.",
)
_EFFICIENCY_DERIVED = define_policy(
    "dish-efficiency-derived", "A dish's efficiency is derived from its gain at the lowest frequency of its band."
)


class Aperture(Prediction):
    id = "aperture"
    title = "Dish antenna"
    summary = (
        "On the axis of a circular dish the power density is constant in the near field, falls with distance in the "
        "transition region, and falls with its square in the far field. The highest value at or beyond the declared "
        f"distance is compared with the lowest limit in the band. Ground reflection, where declared, multiplies it by "
        f"{GROUND_REFLECTION}."
    )
    formulas = (
        r"S_{nf} = \frac{16 × η × P_{a}}{π × D^{2}}  up to  R_{nf} = \frac{D^{2}}{4λ}",
        r"S = S_{nf} × \frac{R_{nf}}{R}  up to  R_{ff} = \frac{0.6 × D^{2}}{λ}",
        r"S = \frac{EIRP}{4π × R^{2}}  beyond",
    )
    symbols = {
        "S": "power density on the axis",
        "P_{a}": "time-averaged power into the antenna: EIRP over gain",
        "D, η": "diameter and aperture efficiency",
        "R": "distance from the dish",
        "λ": "wavelength at the highest frequency of the band",
    }
    stands_in_for = "power-density"

    def __init__(self, source: Source, scenario: Scenario) -> None:
        super().__init__(source, scenario)
        mode, (low_mhz, high_mhz) = source.mode, source.band
        self.by_power_alone = False
        self.diameter_mm = diameter_mm = mode.aperture_diameter_mm or 0
        self.gain, self.wavelength_mm = from_db(source.gain_dbi or 0), wavelength_mm(high_mhz)
        declared_percent = mode.aperture_efficiency_percent
        self.efficiency = (
            declared_percent / 100 if declared_percent else self.gain / ideal_dish_gain(diameter_mm, low_mhz)
        )
        self.near_field_mm = diameter_mm**2 / (4 * self.wavelength_mm)
        self.far_field_mm = 0.6 * diameter_mm**2 / self.wavelength_mm

    @classmethod
    def concerns(cls, source: Source) -> bool:
        return source.mode.aperture_diameter_mm is not None

    @classmethod
    def why_not_applicable(cls, source: Source, scenario: Scenario) -> str | None:
        if not is_dish(source):
            return "It needs a diameter of at least three wavelengths."
        return super().why_not_applicable(source, scenario)

    def limit(self, distance_mm: float) -> float:
        density_per_mw = self._on_axis(distance_mm) * self.reflection * self.share(distance_mm)
        return self.density_limit / density_per_mw

    def check(self, distance_mm: float) -> Check:
        unit, density = self.scenario.limits.density_unit, self.ratio(distance_mm) * self.density_limit
        steps = self._dish_steps(unit)
        factors, factor_numbers = self.factors(distance_mm, steps)
        region, formula, numbers = self._region(distance_mm)
        steps.append(
            Step("Power density on the axis", f"S = {factors}{formula}", factor_numbers + numbers, density, unit)
        )
        steps.append(self.limit_step())
        compliance_mm = self.compliance_distance_mm()
        declared = self.source.mode.aperture_efficiency_percent is not None
        return self.density_check(
            distance_mm,
            density,
            steps,
            (_OFF_AXIS, _ENVELOPE),
            (_ON_THE_AXIS,) if declared else (_ON_THE_AXIS, _EFFICIENCY_DERIVED),
            region=region,
            compliance_distance_mm=compliance_mm,
            efficiency_percent=100 * self.efficiency,
            wavelength_mm=self.wavelength_mm,
            near_field_mm=self.near_field_mm,
            far_field_mm=self.far_field_mm,
            axis=self._axis(distance_mm, compliance_mm),
            **self._densities(),
        )

    def _near_field(self) -> float:
        """Like `_far_field` and `_on_axis`: the power density, in the standard's unit, for 1 mW of EIRP."""
        return 16 * self.efficiency / self.gain / (math.pi * self.diameter_mm**2) * self.units_per_mw_mm2

    def _far_field(self, distance_mm: float) -> float:
        return self.units_per_mw_mm2 / (4 * math.pi * distance_mm**2)

    def _on_axis(self, distance_mm: float) -> float:
        """The highest at or beyond the distance: the formulas step up where the far field begins."""
        if distance_mm >= self.far_field_mm:
            return self._far_field(distance_mm)
        here = self._near_field() * self.near_field_mm / max(distance_mm, self.near_field_mm)
        return max(here, self._far_field(self.far_field_mm))

    def _densities(self) -> dict[str, Any]:
        rulebook, feed_mm = self.scenario.rulebook, self.source.mode.feed_diameter_mm
        into_antenna_mw = self.value / self.gain
        over_dish = into_antenna_mw / (math.pi * self.diameter_mm**2 / 4) * self.units_per_mw_mm2
        near_field = self.value * self._near_field()
        gain_at_1_degree = from_db(min(self.source.gain_dbi or 0, rulebook.figure(_ENVELOPE)))
        return {
            "near_field_value": near_field,
            "far_field_value": self.value * self._far_field(self.far_field_mm),
            "surface_value": 4 * over_dish,
            "feed_value": feed_mm and 4 * over_dish * (self.diameter_mm / feed_mm) ** 2,
            "ground_value": over_dish,
            "off_axis_value": near_field / rulebook.figure(_OFF_AXIS),
            "sidelobe_value": into_antenna_mw * gain_at_1_degree * self._far_field(self.far_field_mm),
        }

    def _dish_steps(self, unit: str) -> list[Step]:
        diameter, wavelength, gain = figure(self.diameter_mm), figure(self.wavelength_mm), figure(self.gain)
        into_antenna_mw, to_unit = self.value / self.gain, figure(self.units_per_mw_mm2)
        steps = [
            Step(
                "Power into the antenna",
                r"P_{a} = \frac{EIRP}{G}",
                rf"\frac{{{figure(self.value)}}}{{{gain}}}",
                into_antenna_mw,
                "mW",
            )
        ]
        if self.source.mode.aperture_efficiency_percent is None:
            longest = figure(wavelength_mm(self.source.band[0]))
            numbers = rf"{gain} × (\frac{{{longest}}}{{π × {diameter}}})^{{2}}"
            steps.append(Step("Efficiency", r"η = G × (\frac{λ}{π × D})^{2}", numbers, self.efficiency, ""))
        into_antenna = figure(into_antenna_mw)
        return [
            *steps,
            Step(
                "End of the near field",
                r"R_{nf} = \frac{D^{2}}{4λ}",
                rf"\frac{{{diameter}^{{2}}}}{{4 × {wavelength}}}",
                self.near_field_mm,
                "mm",
            ),
            Step(
                "Start of the far field",
                r"R_{ff} = \frac{0.6 × D^{2}}{λ}",
                rf"\frac{{0.6 × {diameter}^{{2}}}}{{{wavelength}}}",
                self.far_field_mm,
                "mm",
            ),
            Step(
                "Power density in the near field, from mW and mm",
                rf"S_{{nf}} = {to_unit} × \frac{{16 × η × P_{{a}}}}{{π × D^{{2}}}}",
                rf"{to_unit} × \frac{{16 × {figure(self.efficiency)} × {into_antenna}}}{{π × {diameter}^{{2}}}}",
                self.value * self._near_field(),
                unit,
            ),
            Step(
                "Power density where the far field starts",
                rf"S_{{ff}} = {to_unit} × \frac{{EIRP}}{{4π × R_{{ff}}^{{2}}}}",
                rf"{to_unit} × \frac{{{figure(self.value)}}}{{4π × {figure(self.far_field_mm)}^{{2}}}}",
                self.value * self._far_field(self.far_field_mm),
                unit,
            ),
        ]

    def _region(self, distance_mm: float) -> tuple[str, str, str]:
        """The region of a distance, with its formula and that formula in figures."""
        near, far = figure(self.value * self._near_field()), figure(self.value * self._far_field(self.far_field_mm))
        if distance_mm >= self.far_field_mm:
            numbers = rf"{far} × (\frac{{{figure(self.far_field_mm)}}}{{{figure(distance_mm)}}})^{{2}}"
            return "far-field", r"S_{ff} × (\frac{R_{ff}}{R})^{2}", numbers
        if distance_mm <= self.near_field_mm:
            return "near-field", "max(S_{nf}, S_{ff})", f"max({near}, {far})"
        numbers = rf"max({near} × \frac{{{figure(self.near_field_mm)}}}{{{figure(distance_mm)}}}, {far})"
        return "transition", r"max(S_{nf} × \frac{R_{nf}}{R}, S_{ff})", numbers

    def _axis(self, declared_mm: float, compliance_mm: float) -> tuple[Point, ...]:
        end_mm = max(2 * self.far_field_mm, 1.25 * declared_mm, 1.25 * compliance_mm)
        growth = (end_mm / self.near_field_mm) ** (1 / _AXIS_POINTS)
        distances_mm = {self.near_field_mm * growth**n for n in range(_AXIS_POINTS + 1)}
        distances_mm |= {self.near_field_mm * n / 8 for n in range(8)} | {self.far_field_mm, declared_mm, compliance_mm}
        return tuple(Point(float(mm), self.ratio(mm)) for mm in sorted(distances_mm))
