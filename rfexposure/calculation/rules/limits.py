"""Exposure limits for one population: reference levels by frequency, and SAR."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import TableUse
from rfexposure.calculation.rules.tables import Band, Law, Span, define_table

FREE_SPACE_OHMS = 377
_SAR_W_KG = {"general": (1.6, 4.0), "occupational": (8.0, 20.0)}


class Level(NamedTuple):
    """A row of reference levels: E in V/m, H in A/m and S in the authority's unit."""

    low_mhz: float
    high_mhz: float
    e: Law | None
    h: Law | None
    s: Law | None
    averaging: str


Levels = tuple[tuple[Level, TableUse], ...]


class SarLimit(NamedTuple):
    w_kg: float
    source: TableUse


def define_levels(
    id: str, title: str, levels: Sequence[Level], *, citation: str, edition: str, verified: bool, density_unit: str
) -> Levels:
    uses = define_table(
        id,
        title,
        citation=citation,
        edition=edition,
        verified=verified,
        columns=("f (MHz)", "E (V/m)", "H (A/m)", f"S ({density_unit})", "Averaging time"),
        rows=[
            (display.band((low, high), ""), *(law.written() if law else "" for law in (e, h, s)), averaging)
            for low, high, e, h, s, averaging in levels
        ],
    )
    return tuple(zip(levels, uses, strict=True))


def define_sar_limits(id: str, *, citation: str, edition: str) -> dict[str, tuple[SarLimit, SarLimit]]:
    """By population, the limit for head and body and the limit for limbs."""
    uses = define_table(
        id,
        "SAR limits",
        citation=citation,
        edition=edition,
        verified=True,
        columns=("Population", "Head and body, 1 g (W/kg)", "Limbs, 10 g (W/kg)"),
        rows=[(display.choice(population), *limits) for population, limits in _SAR_W_KG.items()],
    )
    return {
        population: (SarLimit(body, use), SarLimit(limb, use))
        for (population, (body, limb)), use in zip(_SAR_W_KG.items(), uses, strict=True)
    }


@dataclass(frozen=True, eq=False)
class Limits:
    levels: Levels
    density_unit: str
    w_m2_per_unit: float
    sar: tuple[SarLimit, SarLimit]

    @cached_property
    def density(self) -> tuple[Span, ...]:
        return tuple(Span(level.low_mhz, level.high_mhz, level.s, use) for level, use in self.levels if level.s)

    @cached_property
    def electric(self) -> tuple[Span, ...]:
        return self._field([level.e for level, _ in self.levels], FREE_SPACE_OHMS)

    @cached_property
    def magnetic(self) -> tuple[Span, ...]:
        return self._field([level.h for level, _ in self.levels], 1 / FREE_SPACE_OHMS)

    @cached_property
    def density_range_mhz(self) -> Band:
        return _extent(self.density)

    @cached_property
    def field_range_mhz(self) -> Band:
        return _extent(self.magnetic)

    def _field(self, laws: list[Law | None], squared_per_w_m2: float) -> tuple[Span, ...]:
        """Where a row gives only S, the plane wave that carries it sets the limit."""
        spans = []
        for law, (level, use) in zip(laws, self.levels, strict=True):
            if law is None and level.s:
                law = Law(math.sqrt(level.s.at(1) * self.w_m2_per_unit * squared_per_w_m2), level.s.exponent / 2)
            if law:
                spans.append(Span(level.low_mhz, level.high_mhz, law, use))
        return tuple(spans)


def _extent(spans: Sequence[Span]) -> Band:
    return min(span.low_mhz for span in spans), max(span.high_mhz for span in spans)
