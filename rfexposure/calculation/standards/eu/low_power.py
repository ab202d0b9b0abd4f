"""The low-power exclusion of EN 62479."""

import math
from typing import Self

from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Check, Step
from rfexposure.calculation.rules.arithmetic import at_most, figure
from rfexposure.calculation.rules.method import CONDUCTED_OR_EIRP, Derivation, Method
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.scenario import Scenario
from rfexposure.calculation.rules.tables import Correctable, define_policy, define_table
from rfexposure.calculation.standards.eu.limits import CALCULATED_FROM_MHZ, STANDARD_IDS, TOP_MHZ

_PULSE_LIMITED_MHZ = (300, 10_000)
_PULSE_UJ = 20
_NOT_READ = "The standard was not read"

_PMAX = define_table(
    "eu-low-power",
    "Low-power exclusion levels, in mW",
    citation="EN 62479, 4.2",
    edition=_NOT_READ,
    verified=False,
    columns=("Population", "Head and body", "Limbs"),
    rows=(("General population", 20, 40), ("Occupational", 100, 200)),
    correctable=Correctable(("label", "higher", "higher"), STANDARD_IDS),
)
(_ESTIMATE,) = define_table(
    "eu-low-power-estimate",
    "Estimated exposure of a mode under the low-power exclusion",
    citation="EN IEC 62311",
    edition=_NOT_READ,
    verified=False,
    columns=("Exemption", "Share of the limit"),
    rows=(("Low power", "1 × ratio"),),
    correctable=Correctable(("label", "lower"), STANDARD_IDS),
)
_EIRP_TOO = define_policy(
    "eu-low-power-eirp", "The low-power exclusion is applied to the EIRP as well as to the power."
)
_AS_HEAD_AND_BODY = define_policy(
    "eu-low-power-body",
    "An implant takes the low-power level for head and body. So does a limb, once the band reaches the top of the "
    "range in which SAR is limited.",
)
_RADIATED_ALONE = define_policy(
    "eu-implant-radiated-power",
    "An implant without a declared gain is judged by its radiated power alone. Its conducted power is unknown, and may "
    "be far higher.",
)
_POWER_UNKNOWN = (
    "gain-missing",
    "The low-power exclusion rests on this implant's radiated power alone. Its antenna may lose 30 dB in the body, so "
    "its conducted power may be far over the level.",
)
_PULSE_ENERGY = define_policy(
    "eu-pulse-energy",
    f"From 300 MHz to 10 GHz the low-power exclusion is applied only to pulses of at most {_PULSE_UJ} µJ: the public's "
    "2 mJ/kg in 10 g of the head.",
)


class LowPower(Method):
    id = "low-power"
    title = "Low-power exclusion"
    summary = (
        "From 10 MHz and at any distance, a radio is taken to meet the basic restrictions when the greater of its "
        "conducted power and its EIRP is at most the tabulated level."
    )
    formulas = ("max(P, EIRP) ≤ P_{th}",)
    symbols = {"P, EIRP": "time-averaged conducted power and EIRP, in mW", "P_{th}": "the level Pmax from the table"}
    range_mhz = (CALCULATED_FROM_MHZ, TOP_MHZ)
    for_implants = True
    basis = CONDUCTED_OR_EIRP
    exposure = "sar"

    def __init__(self, source: Source, scenario: Scenario) -> None:
        super().__init__(source, scenario)
        (low_mhz, high_mhz), self.rate_hz = source.band, source.mode.pulse_repetition_hz or 0
        self.row = _PMAX[scenario.occupational]
        self.as_limb = scenario.limb and high_mhz < scenario.limits.sar_range_mhz[1]
        self.level_mw = scenario.rulebook.figure(self.row, 2 if self.as_limb else 1)
        self.by_power_alone = not (
            self.rate_hz and low_mhz <= _PULSE_LIMITED_MHZ[1] and high_mhz >= _PULSE_LIMITED_MHZ[0]
        )
        # The averaged power is the energy of one pulse times their rate.
        self.pulses_up_to_mw = math.inf if self.by_power_alone else _PULSE_UJ * self.rate_hz / 1000
        self._close_to_strong_pulses()
        self.warning = _POWER_UNKNOWN if source.conducted_mw is None else None

    def needs_gain(self) -> bool:
        # Unlike other exemptions, this one may be met by the total radiated power.
        return self.source.eirp_mw is None

    def with_power(self, conducted_mw: float, eirp_mw: float | None) -> Self:
        trial = super().with_power(conducted_mw, eirp_mw)
        trial._close_to_strong_pulses()
        return trial

    def out_of_reach(self, distance_mm: float) -> str:
        return f"It is for pulses of at most {_PULSE_UJ} µJ, and these have {display.quantity(self._pulse_uj(), 'µJ')}."

    def limit(self, distance_mm: float) -> float:
        return self.level_mw

    def ceiling(self, distance_mm: float) -> float:
        return min(self.level_mw, self.pulses_up_to_mw)

    def exposure_ratio(self, distance_mm: float) -> float | None:
        return self.scenario.rulebook.figure(_ESTIMATE) * self.ratio(distance_mm) if self.passes(distance_mm) else None

    def exposure_derivation(self, check: Check) -> Derivation:
        factor = self.scenario.rulebook.figure(_ESTIMATE)
        numbers = self.ratio_numbers(check) if factor == 1 else f"{figure(factor)} × {self.ratio_numbers(check)}"
        return Derivation("Estimated from the exclusion ratio", numbers, (_ESTIMATE,))

    def check(self, distance_mm: float) -> Check:
        steps, policies = [], [_EIRP_TOO]
        if self.scenario.implant or self.scenario.limb != self.as_limb:
            policies.append(_AS_HEAD_AND_BODY)
        if self.source.conducted_mw is None:
            policies.append(_RADIATED_ALONE)
        if not self.by_power_alone:
            numbers = rf"1000 × \frac{{{figure(self.value)}}}{{{figure(self.rate_hz)}}}"
            formula = r"W = 1000 × \frac{max(P, EIRP)}{rate}"
            steps.append(Step(f"Energy of one pulse, at most {_PULSE_UJ} µJ", formula, numbers, self._pulse_uj(), "µJ"))
            policies.append(_PULSE_ENERGY)
        return self.power_check(distance_mm, self.source.band[0], steps, (self.row,), tuple(policies))

    def _pulse_uj(self) -> float:
        return 1000 * self.value / self.rate_hz

    def _close_to_strong_pulses(self) -> None:
        self.near_mm = 0.0 if at_most(self.value, self.pulses_up_to_mw) else math.inf
