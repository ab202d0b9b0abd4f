"""What predictions of power density share: the limit, ground reflection, a scanning beam, and the limit on peaks."""

import math
from collections.abc import Sequence
from typing import Any

from rfexposure.calculation.output.result import Check, Step, TableUse
from rfexposure.calculation.rules.arithmetic import at_most, figure, wavelength_mm
from rfexposure.calculation.rules.method import EIRP, Method, ratio_step
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.scenario import Scenario
from rfexposure.calculation.rules.tables import Band, Correctable, define_policy, define_table, lowest

GROUND_REFLECTION = 2.56
_W_M2_PER_MW_MM2 = 1000
_DISH_FROM_WAVELENGTHS = 3
_BISECTIONS = 60
_AT_THE_ANTENNA_MM = 1e-30

(_BEAM_CLOSE_IN,) = define_table(
    "scan-factor",
    "Share of the time for which a scanning beam points at one place",
    citation="Scanning antennas",
    edition="No regulator's text was read",
    verified=False,
    columns=("Share", "Width W of the beam close to an antenna of size D"),
    rows=(("K = min(1, max(beamwidth, W/R in degrees)/scan angle)", "1 × D"),),
    correctable=Correctable(("label", "lower")),
)
_SCAN_CREDITED = define_policy(
    "scan-interlocked",
    "A scan lowers the predicted power density only because the transmitter stops when the scan does, and only if one "
    "scan is short against the averaging time. It lowers no power and helps no exemption.",
)


def is_dish(source: Source) -> bool:
    diameter_mm = source.mode.aperture_diameter_mm
    return diameter_mm is not None and at_most(_DISH_FROM_WAVELENGTHS * wavelength_mm(source.band[0]), diameter_mm)


class Prediction(Method):
    """Its `limit` is the EIRP in mW that would bring the power density to the limit at that distance."""

    kind = "prediction"
    use = "mobile"
    basis = EIRP
    exposure = "field"

    def __init__(self, source: Source, scenario: Scenario) -> None:
        super().__init__(source, scenario)
        limits, mode = scenario.limits, source.mode
        self.density_limit, self.frequency_mhz, self.limit_row = lowest(limits.density, source.band)
        self.units_per_mw_mm2 = _W_M2_PER_MW_MM2 / limits.w_m2_per_unit
        self.reflection = GROUND_REFLECTION if scenario.condition.ground_reflection or mode.ground_reflection else 1
        self.least_share = 1 / limits.peak_factor / mode.duty if limits.peak_factor else 0.0
        """The limit on peaks lets the duty cycle times the scan's share count as no less than 1/`peak_factor`."""
        self.by_power_alone = not mode.scan_interlock and self.least_share <= 1

    @classmethod
    def covered_mhz(cls, scenario: Scenario) -> Band:
        return scenario.limits.density_range_mhz

    def scan_share(self, distance_mm: float) -> float:
        mode = self.source.mode
        if not (mode.scan_interlock and mode.beamwidth_deg and mode.scan_angle_deg and distance_mm):
            return 1.0
        return min(1.0, max(mode.beamwidth_deg, math.degrees(self._beam_mm() / distance_mm)) / mode.scan_angle_deg)

    def share(self, distance_mm: float) -> float:
        """What the time-averaged power density is multiplied by, for a scan and for peaks."""
        return max(self.scan_share(distance_mm), self.least_share)

    def compliance_distance_mm(self) -> float:
        return compliance_distance_mm([[self]])

    def factors(self, distance_mm: float, steps: list[Step]) -> tuple[str, str]:
        """What multiplies the power density, as a formula and in figures. Adds the steps that lead to them."""
        mode, formula = self.source.mode, f"{GROUND_REFLECTION} × " if self.reflection != 1 else ""
        if not mode.scan_interlock and self.least_share <= 1:
            return formula, formula
        scan_share, share, symbol = self.scan_share(distance_mm), self.share(distance_mm), "K"
        if mode.scan_interlock:
            close_in = rf"\frac{{180 × {figure(self._beam_mm())}}}{{π × {figure(distance_mm)}}}"
            widest = f"max({figure(mode.beamwidth_deg or 0)}, {close_in})"
            scan = r"K = min(1, \frac{max(beamwidth, \frac{180 × W}{π × R})}{scan angle})"
            numbers = rf"min(1, \frac{{{widest}}}{{{figure(mode.scan_angle_deg or 0)}}})"
            steps.append(Step("Share of the scan", scan, numbers, scan_share, ""))
        if share > scan_share:
            least, symbol = figure(self.least_share * mode.duty), "K_{peak}"
            numbers = rf"\frac{{{least}}}{{{figure(mode.duty)}}}"
            steps.append(
                Step("Factor for the limit on peaks", rf"{symbol} = \frac{{{least}}}{{duty}}", numbers, share, "")
            )
        return f"{formula}{symbol} × ", f"{formula}{figure(share)} × "

    def limit_step(self) -> Step:
        formula, unit = self.limit_row.limit_formula, self.scenario.limits.density_unit
        return Step("Limit", formula.equation("S_{lim}"), formula.worked(self.frequency_mhz), self.density_limit, unit)

    def density_check(
        self,
        distance_mm: float,
        density: float,
        steps: list[Step],
        tables: tuple[TableUse, ...] = (),
        policies: tuple[str, ...] = (),
        **extras: Any,
    ) -> Check:
        limits, limit = self.scenario.limits, self.density_limit
        steps.append(ratio_step("S", "S_{lim}", density, limit))
        tables, policies = (self.limit_row.source, *tables), limits.density_policies + policies
        if self.source.mode.scan_interlock:
            tables, policies = (*tables, _BEAM_CLOSE_IN), (*policies, _SCAN_CREDITED)
            extras["scan_factor"] = self.scan_share(distance_mm)
        if self.least_share and not at_most(self.least_share, self.scan_share(distance_mm)):
            extras["peak_limited"] = True
        return self.written(
            distance_mm,
            self.frequency_mhz,
            "Power density",
            density,
            limit,
            limits.density_unit,
            steps,
            tables,
            policies,
            **extras,
        )

    def _beam_mm(self) -> float:
        mode = self.source.mode
        return (mode.aperture_diameter_mm or mode.antenna_size_mm or 0) * self.scenario.rulebook.figure(_BEAM_CLOSE_IN)


def compliance_distance_mm(radios: Sequence[Sequence[Prediction]]) -> float:
    """The least distance from which the ratios of the radios' worst modes add to at most 1."""

    def total(distance_mm: float) -> float:
        return sum(max(mode.ratio(distance_mm) for mode in modes) for modes in radios)

    if all(mode.by_power_alone for modes in radios for mode in modes):
        return math.sqrt(total(1))
    # No prediction rises with distance.
    missing_mm, passing_mm = _AT_THE_ANTENNA_MM, 1.0
    if at_most(total(missing_mm), 1):
        return 0.0
    while total(passing_mm) > 1:
        missing_mm, passing_mm = passing_mm, 2 * passing_mm
    for _ in range(_BISECTIONS):
        middle_mm = (missing_mm + passing_mm) / 2
        if total(middle_mm) > 1:
            missing_mm = middle_mm
        else:
            passing_mm = middle_mm
    return passing_mm
