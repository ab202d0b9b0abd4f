"""The SAR test exclusion of KDB 447498 D01 v06, 4.3.1, and the estimated SAR of 4.3.2."""

import math
from collections.abc import Set
from typing import NamedTuple

from msgspec.structs import replace

from rfexposure.calculation.output.result import Check, MethodDescription, Step
from rfexposure.calculation.rules.arithmetic import NOISE, at_most, figure, round_half_up
from rfexposure.calculation.rules.method import CONDUCTED, Derivation, Method, ratio_step
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.rulebook import Rulebook
from rfexposure.calculation.rules.scenario import Scenario
from rfexposure.calculation.rules.tables import Correctable, define_table
from rfexposure.calculation.standards.fcc.limits import GENERAL_POPULATION, V06_ID

BEYOND_50_FROM_MM = 50.5
"""The distance is rounded to a whole mm before it is compared with 50."""
_NEAREST_MM = 5
_LOW_MHZ = 100
_KNEE_MHZ = 1500


class _Region(NamedTuple):
    name: str
    threshold: float
    sar_divisor: float
    flat_sar_w_kg: float


_REGIONS = (_Region("Head and body, 1 g", 3.0, 7.5, 0.4), _Region("Limbs, 10 g", 7.5, 18.75, 1.0))
_THRESHOLDS = define_table(
    "fcc-v06-exclusion",
    "SAR test exclusion thresholds",
    citation="KDB 447498 D01, 4.3.1",
    edition="v06",
    verified=True,
    columns=("Body region", "N"),
    rows=[(region.name, f"{region.threshold:.1f}") for region in _REGIONS],
)
_ESTIMATES = define_table(
    "fcc-v06-estimated-sar",
    "Estimated SAR of an excluded mode",
    citation="KDB 447498 D01, 4.3.2",
    edition="v06",
    verified=False,
    columns=("Body region", "Case a) (W/kg)", "Cases b) and c) (W/kg)"),
    rows=[(region.name, f"exclusion value/{region.sar_divisor}", region.flat_sar_w_kg) for region in _REGIONS],
    correctable=Correctable(("label", "higher", "lower"), (V06_ID,)),
)


class _Case(NamedTuple):
    kind: str
    summary: str
    formula: str
    symbols: tuple[str, ...]


_SUMMARY = "A portable radio is excluded from SAR testing by its conducted power."
_CASE_A = _Case(
    "case-a",
    "Case a) holds from 100 MHz and up to 50 mm: power and distance are rounded to whole mW and mm and the result to "
    "one decimal, and that rounded figure decides.",
    r"a)  \frac{P}{d} × \sqrt{f_{GHz}} ≤ N",
    ("P", "d", "N"),
)
_CASE_B = _Case(
    "case-b",
    "Case b) holds from 100 MHz beyond 50 mm.",
    r"b)  P ≤ P_{50} + (d − 50) × min(\frac{f_{MHz}}{150}, 10)",
    (*_CASE_A.symbols, "P_{50}"),
)
_CASE_C = _Case(
    "case-c",
    "Case c) holds below 100 MHz.",
    r"c)  P ≤ K × (P_{50} + (d − 50) × \frac{100}{150}) beyond 50 mm, else K × \frac{P_{50}}{2}",
    (*_CASE_B.symbols, "K"),
)
_CASES = (_CASE_A, _CASE_B, _CASE_C)


def _regions(rulebook: Rulebook) -> list[_Region]:
    return [
        region._replace(sar_divisor=rulebook.figure(row, 1), flat_sar_w_kg=rulebook.figure(row, 2))
        for region, row in zip(_REGIONS, _ESTIMATES, strict=True)
    ]


def _whole_mm(distance_mm: float) -> int:
    return math.floor(distance_mm + 0.5 + NOISE) if distance_mm > _NEAREST_MM else _NEAREST_MM


class SarExclusion(Method):
    id = "sar-exclusion"
    title = "SAR test exclusion"
    summary = " ".join((_SUMMARY, *(case.summary for case in _CASES)))
    formulas = tuple(case.formula for case in _CASES)
    symbols = {
        "P": "time-averaged conducted power, in mW",
        "d": "distance in mm, at least 5",
        "N": "3.0 for head and body, 7.5 for limbs",
        "P_{50}": "N × 50/√f with f in GHz: the power allowed at 50 mm. Below 100 MHz it is taken at 100 MHz",
        "K": "1 + log(100/f), f in MHz",
    }
    range_mhz = (0.003, 6000)
    use = "portable"
    has_cases = True
    basis = CONDUCTED
    exposure = "sar"

    def __init__(self, source: Source, scenario: Scenario) -> None:
        super().__init__(source, scenario)
        self.region = scenario.rulebook.built(_regions)[scenario.limb]
        self.low_mhz, self.high_mhz = source.band
        self.root_ghz = math.sqrt(self.high_mhz / 1000)
        self.p50_at_1_mhz = self.region.threshold * 50 * math.sqrt(1000)

    @classmethod
    def as_used(cls, description: MethodDescription, step_kinds: Set[str]) -> MethodDescription:
        cases = [case for case in _CASES if case.kind in step_kinds]
        return replace(
            description,
            summary=" ".join((_SUMMARY, *(case.summary for case in cases))),
            formulas=tuple(case.formula for case in cases),
            symbols=tuple(entry for entry in description.symbols if any(entry.symbol in c.symbols for c in cases)),
        )

    def limit(self, distance_mm: float) -> float:
        if self._is_case_a(distance_mm):
            return self.region.threshold * max(distance_mm, _NEAREST_MM) / self.root_ghz
        return self._lowest_threshold(_whole_mm(distance_mm))[0]

    def passes(self, distance_mm: float) -> bool:
        if self._is_case_a(distance_mm):
            return self._rounded_value(distance_mm) <= self.region.threshold
        return at_most(self.value, self.limit(distance_mm))

    def deciding_ratio(self, distance_mm: float) -> float:
        ratio = self.ratio(distance_mm)
        if self.passes(distance_mm) == at_most(ratio, 1):
            return ratio
        return self._rounded_value(distance_mm) / self.region.threshold

    def ceiling(self, distance_mm: float) -> float:
        whole_mm = _whole_mm(distance_mm)
        if whole_mm > 50 or self.high_mhz < _LOW_MHZ:
            return self._lowest_threshold(whole_mm)[0]
        most_whole_mw = math.ceil((self.region.threshold + 0.05 - NOISE) * whole_mm / self.root_ghz) - 1
        just_under_next_mw = most_whole_mw + 0.5 - 1e-6
        if self.low_mhz < _LOW_MHZ:
            return min(just_under_next_mw, self._lowest_threshold(whole_mm)[0])
        return just_under_next_mw

    def exposure_ratio(self, distance_mm: float) -> float | None:
        if not self.passes(distance_mm):
            return None
        return self.estimated_sar_w_kg(distance_mm) / GENERAL_POPULATION.sar[self.scenario.limb].w_kg

    def exposure_derivation(self, check: Check) -> Derivation:
        limit_w_kg, limit_source, _ = GENERAL_POPULATION.sar[self.scenario.limb]
        distance_mm = self.scenario.condition.distance_of(self.source.radio)
        if self.estimated_sar_w_kg(distance_mm) == self.region.flat_sar_w_kg:
            sar = figure(self.region.flat_sar_w_kg)
        else:
            sar = f"{figure(self._unrounded_value(distance_mm))}/{figure(self.region.sar_divisor)}"
        numbers = rf"\frac{{{sar}}}{{{figure(limit_w_kg)}}}"
        return Derivation("Estimated share of the SAR limit", numbers, (_ESTIMATES[self.scenario.limb], limit_source))

    def estimated_sar_w_kg(self, distance_mm: float) -> float:
        if not self._reaches_case_a(distance_mm):
            return self.region.flat_sar_w_kg
        case_a_w_kg = self._unrounded_value(distance_mm) / self.region.sar_divisor
        return case_a_w_kg if self.low_mhz >= _LOW_MHZ else max(case_a_w_kg, self.region.flat_sar_w_kg)

    def check(self, distance_mm: float) -> Check:
        tables, whole_mm = (_THRESHOLDS[self.scenario.limb],), _whole_mm(distance_mm)
        if not self._is_case_a(distance_mm):
            limit_mw, frequency_mhz = self._lowest_threshold(whole_mm)
            steps = self._threshold_steps(whole_mm, frequency_mhz, limit_mw)
            return self.power_check(
                distance_mm, frequency_mhz, steps, tables, power_mw=self.value, power_limit_mw=limit_mw
            )
        threshold, exact_mm = self.region.threshold, max(distance_mm, _NEAREST_MM)
        value, rounded = self._unrounded_value(distance_mm), self._rounded_value(distance_mm)
        formula, root = r"\frac{P}{d} × \sqrt{f_{GHz}}", rf" × \sqrt{{{figure(self.high_mhz / 1000)}}}"
        exact = rf"\frac{{{figure(self.value)}}}{{{figure(exact_mm)}}}{root}"
        whole = rf"\frac{{{round_half_up(self.value):.0f}}}{{{whole_mm}}}{root}"
        steps = [
            Step("Exclusion value, case a), unrounded", formula, exact, value, "", _CASE_A.kind),
            Step("Exclusion value, rounded as the rule orders", formula, whole, rounded, ""),
            ratio_step("unrounded value", "N", value, threshold),
        ]
        return self.written(
            distance_mm,
            self.high_mhz,
            "Conducted power",
            value,
            threshold,
            "",
            steps,
            tables,
            power_mw=self.value,
            power_limit_mw=threshold * whole_mm / self.root_ghz,
            rounded_value=rounded,
        )

    def _unrounded_value(self, distance_mm: float) -> float:
        return self.value / max(distance_mm, _NEAREST_MM) * self.root_ghz

    def _rounded_value(self, distance_mm: float) -> float:
        return round_half_up(round_half_up(self.value) / _whole_mm(distance_mm) * self.root_ghz, 1)

    def _reaches_case_a(self, distance_mm: float) -> bool:
        return distance_mm + NOISE < BEYOND_50_FROM_MM and self.high_mhz >= _LOW_MHZ

    def _is_case_a(self, distance_mm: float) -> bool:
        if not self._reaches_case_a(distance_mm):
            return False
        if self.low_mhz >= _LOW_MHZ:
            return True
        # The band lies in both a) and c). The part that misses governs; failing that, the one with the lower limit.
        case_c_mw = self._lowest_threshold(50)[0]
        passes_a, passes_c = self._rounded_value(distance_mm) <= self.region.threshold, at_most(self.value, case_c_mw)
        if passes_a != passes_c:
            return passes_c
        return self.region.threshold * max(distance_mm, _NEAREST_MM) / self.root_ghz <= case_c_mw

    def _p50_mw(self, frequency_mhz: float) -> float:
        return self.p50_at_1_mhz / math.sqrt(frequency_mhz)

    def _case_b_mw(self, frequency_mhz: float, whole_mm: int) -> float:
        return self._p50_mw(frequency_mhz) + (whole_mm - 50) * min(frequency_mhz, _KNEE_MHZ) / 150

    def _lowest_threshold(self, whole_mm: int) -> tuple[float, float]:
        """The lowest power that case b) or c) allows in the band, and its frequency."""
        low, high = self.low_mhz, self.high_mhz
        if whole_mm <= 50 or high < _LOW_MHZ:
            frequency = min(high, _LOW_MHZ)
            at_100_mhz = self._case_b_mw(_LOW_MHZ, whole_mm) if whole_mm > 50 else self._p50_mw(_LOW_MHZ) / 2
            return at_100_mhz * (1 + math.log10(_LOW_MHZ / frequency)), frequency
        at_top = self._case_b_mw(high, whole_mm), high
        if low >= _KNEE_MHZ:
            return at_top
        # Up to the knee, P50 falls and the second term rises: the sum is least where its derivative is zero.
        turning_mhz = math.pow(self.p50_at_1_mhz * 75 / (whole_mm - 50), 2 / 3)
        frequency = min(max(turning_mhz, low, _LOW_MHZ), high, _KNEE_MHZ)
        return min(at_top, (self._case_b_mw(frequency, whole_mm), frequency))

    def _threshold_steps(self, whole_mm: int, frequency_mhz: float, limit_mw: float) -> list[Step]:
        base_mhz = max(frequency_mhz, _LOW_MHZ)
        p50_mw = self._p50_mw(base_mhz)
        numbers = rf"\frac{{{self.region.threshold:.1f} × 50}}{{\sqrt{{{figure(base_mhz / 1000)}}}}}"
        steps = [Step("Power allowed at 50 mm", r"P_{50} = \frac{N × 50}{\sqrt{f_{GHz}}}", numbers, p50_mw, "mW")]
        if whole_mm <= 50:
            formula, numbers = r"\frac{P_{50}}{2}", rf"\frac{{{figure(p50_mw)}}}{{2}}"
        else:
            slope = "10" if base_mhz > _KNEE_MHZ else rf"\frac{{{figure(base_mhz)}}}{{150}}"
            formula, numbers = f"P_{{50}} + (d − 50) × {slope}", f"{figure(p50_mw)} + ({whole_mm} − 50) × {slope}"
            if frequency_mhz >= _LOW_MHZ:
                return [
                    *steps,
                    Step("Threshold, case b)", f"P_{{th}} = {formula}", numbers, limit_mw, "mW", _CASE_B.kind),
                ]
        factor = 1 + math.log10(_LOW_MHZ / frequency_mhz)
        worked_factor = rf"1 + log(\frac{{100}}{{{figure(frequency_mhz)}}})"
        return [
            *steps,
            Step("Factor below 100 MHz", r"K = 1 + log(\frac{100}{f_{MHz}})", worked_factor, factor, ""),
            Step(
                "Threshold, case c)",
                f"P_{{th}} = K × ({formula})",
                f"{figure(factor)} × ({numbers})",
                limit_mw,
                "mW",
                _CASE_C.kind,
            ),
        ]
