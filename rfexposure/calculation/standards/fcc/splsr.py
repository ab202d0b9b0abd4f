"""The SAR to peak location separation ratio of KDB 447498 D01 v06: the fallback when a SAR sum is over 1."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from msgspec.structs import replace

from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Sum, Term
from rfexposure.calculation.rules.arithmetic import at_most, figure, round_half_up
from rfexposure.calculation.rules.cells import figures_in
from rfexposure.calculation.rules.scenario import Scenario
from rfexposure.calculation.rules.sums import Contribution, ExposureRatioSum, Member, Summation, Total
from rfexposure.calculation.rules.tables import Correctable, define_table
from rfexposure.calculation.standards.fcc.limits import V06_ID
from rfexposure.calculation.standards.fcc.sar_exclusion import SarExclusion


def _exponent_fault(rows: Sequence[Sequence[str]]) -> str | None:
    return "The exponent cannot be more than 4." if any(figures_in(row[1])[0] > 4 for row in rows) else None


_LIMITS = (0.04, 0.10)
_LIMIT_ROWS = define_table(
    "fcc-v06-splsr",
    "SAR to peak location separation ratio",
    citation="KDB 447498 D01, 4.3.2",
    edition="v06",
    verified=False,
    columns=("Body region", "Ratio, R in mm", "Limit"),
    rows=[
        (region, "(SAR_{1} + SAR_{2})^{1.5}/R", f"{limit:.2f}")
        for region, limit in zip(("Head and body", "Limbs"), _LIMITS, strict=True)
    ],
    correctable=Correctable(("label", "either", "higher"), (V06_ID,), _exponent_fault),
)


class _Pair(NamedTuple):
    first: Contribution
    second: Contribution
    distance_mm: float
    exponent: float

    @property
    def value(self) -> float:
        return math.pow(_sar_w_kg(self.first) + _sar_w_kg(self.second), self.exponent) / self.distance_mm

    @property
    def numbers(self) -> str:
        sars = f"{figure(_sar_w_kg(self.first))} + {figure(_sar_w_kg(self.second))}"
        return rf"\frac{{({sars})^{{{self.exponent:g}}}}}{{{figure(self.distance_mm)}}}"


@dataclass(kw_only=True, slots=True)
class _PairsTotal(Total):
    pairs: Sequence[_Pair]


def _sar_w_kg(contribution: Contribution) -> float:
    method = contribution.method
    return method.estimated_sar_w_kg(contribution.distance_mm) if isinstance(method, SarExclusion) else method.value


class Splsr(ExposureRatioSum):
    id = "splsr"
    title = "SAR to peak location separation ratio"
    summary = (
        "When the sum of exposure ratios is over 1, the group is still excluded if every pair of portable radios is "
        "far enough apart for their SAR, rounded to two decimals, and the power-density ratios add to at most 1."
    )
    formulas = (r"\frac{(SAR_{1} + SAR_{2})^{1.5}}{R} ≤ 0.04 (0.10 for limbs)",)
    symbols = {
        "SAR_{1}, SAR_{2}": "reported or estimated SAR of the two radios, in W/kg",
        "R": "distance between their SAR peaks or their antennas, in mm",
    }

    additive = False

    def __init__(self, exposure_sum: Summation) -> None:
        self.exposure_sum, self.follows = exposure_sum, exposure_sum.id

    def exceeds_limit(self, total: Total, scenario: Scenario) -> bool:
        return False

    def add(self, members: Sequence[Member], scenario: Scenario) -> Total | str | None:
        exposure = self.exposure_sum.add(members, scenario)
        if not isinstance(exposure, Total):
            return exposure
        if exposure.passes and scenario.uses_sum(self.exposure_sum.id):
            return "It is not needed: the sum of exposure ratios is at most 1."
        sars, fields = [], []
        for member in members:
            worst = self._worst_by_exposure(member)
            if "field" in worst:
                fields.append(worst["field"])
            if "sar" in worst:
                sars.append(worst["sar"])
            elif scenario.is_portable(member.distance_mm):
                return f"{member.name} is portable but has no SAR."
        pairs = []
        exponent, limit = (scenario.rulebook.figure(_LIMIT_ROWS[scenario.limb], column) for column in (1, 2))
        for first, second in combinations(sars, 2):
            names = first.mode.source.radio, second.mode.source.radio
            if frozenset(names) not in scenario.pair_distances_mm:
                return f"No distance is declared between {names[0]} and {names[1]}."
            pairs.append(_Pair(first, second, scenario.pair_distances_mm[frozenset(names)], exponent))
        if not pairs:
            return "It needs at least two radios with a SAR."
        value, field_total = max(pair.value for pair in pairs), sum(contribution.value for contribution in fields)
        ratio = max(round_half_up(value, 2) / limit, field_total)
        note = f"The power-density ratios add to {display.ratio(field_total)}, against 1." if fields else ""
        return _PairsTotal(
            value=value, ratio=ratio, passes=at_most(ratio, 1), contributions=sars + fields, note=note, pairs=pairs
        )

    def remedy(self, members: Sequence[Member], scenario: Scenario) -> str | None:
        names = [member.name for member in members if "sar" in self._worst_by_exposure(member)]
        for first, second in combinations(names, 2):
            if frozenset((first, second)) not in scenario.pair_distances_mm:
                return f"Declare the distance between {first} and {second}, so that their SPLSR can be tried."
        return None

    def _worst_by_exposure(self, member: Member) -> dict[str | None, Contribution]:
        """A radio may have a SAR in one mode and a power density in another: the worst of each counts."""
        worst: dict[str | None, Contribution] = {}
        for mode in member.modes:
            contribution = self.contribution((mode,), member.distance_mm)
            if isinstance(contribution, Contribution):
                kind = contribution.method.exposure
                worst[kind] = max(worst.get(kind, contribution), contribution, key=self._size)
        return worst

    @staticmethod
    def _size(contribution: Contribution) -> float:
        return _sar_w_kg(contribution) if contribution.method.exposure == "sar" else contribution.value

    def written(self, total: Total, scenario: Scenario) -> Sum:
        assert isinstance(total, _PairsTotal)
        terms = tuple(
            Term(
                radio=f"{pair.first.mode.source.radio} + {pair.second.mode.source.radio}",
                mode=f"{pair.first.mode.source.mode.name} + {pair.second.mode.source.mode.name}",
                method=self.id,
                value=pair.value,
                basis="SAR and separation of the pair",
                numbers=pair.numbers,
            )
            for pair in total.pairs
        )
        by_radio, row = super().written(total, scenario), _LIMIT_ROWS[scenario.limb]
        return replace(
            by_radio,
            limit=scenario.rulebook.figure(row, 2),
            rounded_value=round_half_up(total.value, 2),
            terms=terms,
            tables=(row, *by_radio.tables),
            unverified=by_radio.unverified or scenario.rulebook.needs_confirming(row.table),
        )
