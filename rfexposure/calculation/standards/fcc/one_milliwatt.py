"""The 1 mW exemption, alone and for radios that transmit together."""

from collections.abc import Sequence
from typing import ClassVar

from rfexposure.calculation.findings.codes import define_findings
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Check, TableUse
from rfexposure.calculation.rules.applied import AppliedMode
from rfexposure.calculation.rules.arithmetic import NOISE, at_most
from rfexposure.calculation.rules.method import CONDUCTED, Derivation, Method
from rfexposure.calculation.rules.scenario import Scenario
from rfexposure.calculation.rules.sums import Contribution, Member, Summation, Total
from rfexposure.calculation.rules.tables import define_policy, define_table
from rfexposure.calculation.standards.fcc.limits import CFR_EDITION

_THRESHOLD_MW = 1.0
_SPACING_MM = 20
_ALONE, _TOGETHER, _APART = define_table(
    "fcc-one-milliwatt",
    "The 1 mW exemption",
    citation="47 CFR 1.1307(b)(3)",
    edition=CFR_EDITION,
    verified=True,
    columns=("Case", "Time-averaged conducted power (mW)"),
    rows=(
        ("One source", f"≤ {_THRESHOLD_MW:g}"),
        ("Several sources, in total", f"< {_THRESHOLD_MW:g}"),
        (f"Each of several sources at least {_SPACING_MM} mm apart", f"≤ {_THRESHOLD_MW:g}"),
    ),
)
_RANGE = define_policy("one-milliwatt-range", "The 1 mW exemption is applied from 100 kHz to 100 GHz.")
_LAST_RESORT = define_policy(
    "one-milliwatt-last",
    "Under KDB 447498 D01 v06 the 1 mW exemption of the CFR is used only when no other method passes.",
)
define_findings("warning", "mixed-procedures")
_MIXED = (
    "mixed-procedures",
    "The pass rests on the 1 mW exemption, which the FCC groups with KDB 447498 D04 and does not allow beside v06.",
)


class OneMilliwatt(Method):
    id = "one-milliwatt"
    title = "1 mW exemption"
    summary = "A source whose time-averaged conducted power is at most 1 mW is exempt at any distance."
    formulas = ("P ≤ 1 mW",)
    symbols = {"P": "time-averaged conducted power, tolerance included"}
    range_mhz = (0.1, 100_000)
    for_implants = True
    basis = CONDUCTED
    has_threshold_ratio = False
    policies: tuple[str, ...] = (_RANGE,)

    def limit(self, distance_mm: float) -> float:
        return _THRESHOLD_MW

    def check(self, distance_mm: float) -> Check:
        return self.power_check(distance_mm, self.source.band[0], [], (_ALONE,), self.policies)


class OneMilliwattAsLastResort(OneMilliwatt):
    policies = (_RANGE, _LAST_RESORT)
    warning = _MIXED


class OneMilliwattSum(Summation):
    id = "one-milliwatt-sum"
    title = "1 mW sum"
    summary = "Radios whose conducted powers add to less than 1 mW are exempt together."
    formulas = ("Σ P_{i} < 1 mW",)
    symbols = {"P_{i}": "time-averaged conducted power of radio i"}
    unit = "mW"
    additive = False
    tables: ClassVar[tuple[TableUse, ...]] = (_TOGETHER,)

    def methods(self, mode: AppliedMode) -> Sequence[Method]:
        for method in mode.methods:
            if method.id == OneMilliwatt.id:
                return (method,)
        return ()

    def derivation(self, method: Method, check: Check) -> Derivation:
        return Derivation("Conducted power", "")

    def judge(self, value: float, contributions: Sequence[Contribution], scenario: Scenario) -> Total:
        passes = value < _THRESHOLD_MW * (1 - NOISE)
        note = "The total must be less than 1 mW, not equal to it." if not passes and at_most(value, 1) else ""
        return Total(value=value, ratio=value, passes=passes, contributions=contributions, note=note)


class OneMilliwattSumAsLastResort(OneMilliwattSum):
    last_resort = True
    warning = _MIXED


class OneMilliwattSumOrSpacing(OneMilliwattSum):
    summary = f"{OneMilliwattSum.summary} So are radios of at most 1 mW each, with antennas {_SPACING_MM} mm apart."
    tables = (_TOGETHER, _APART)

    def remedy(self, members: Sequence[Member], scenario: Scenario) -> str | None:
        total = self.add(members, scenario)
        small = isinstance(total, Total) and all(
            at_most(contribution.value, _THRESHOLD_MW) for contribution in total.contributions
        )
        if small and scenario.declaration.antenna_spacing_mm is None:
            return f"Each is at most 1 mW: if the antennas are {_SPACING_MM} mm or more apart, declare their spacing."
        return None

    def judge(self, value: float, contributions: Sequence[Contribution], scenario: Scenario) -> Total:
        total = super().judge(value, contributions, scenario)
        radios = {term.mode.source.radio for term in contributions}
        pairs_mm = [distance_mm for pair, distance_mm in scenario.pair_distances_mm.items() if pair <= radios]
        spacing_mm = min([scenario.declaration.antenna_spacing_mm or 0, *pairs_mm])
        highest_mw = max(term.value for term in contributions)
        if total.passes or not at_most(highest_mw, _THRESHOLD_MW):
            return total
        if spacing_mm < _SPACING_MM:
            if scenario.declaration.antenna_spacing_mm is not None:
                total.note = f"{total.note} The nearest antennas are only {display.distance(spacing_mm)} apart.".strip()
            return total
        note = f"The total does not decide: each is at most 1 mW, with antennas {display.distance(spacing_mm)} apart."
        return Total(value=value, ratio=highest_mw, passes=True, contributions=contributions, note=note)
