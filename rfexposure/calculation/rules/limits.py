"""Exposure limits for one population: reference levels by frequency, and SAR."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import NamedTuple

from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import TableUse
from rfexposure.calculation.rules.tables import Band, LimitFormula, LimitRow, define_table

FREE_SPACE_OHMS = 377


class Level(NamedTuple):
    """A row of reference levels: E in V/m, H in A/m and S in the authority's unit."""

    low_mhz: float
    high_mhz: float
    e: LimitFormula | None
    h: LimitFormula | None
    s: LimitFormula | None
    averaging: str


Levels = tuple[tuple[Level, TableUse], ...]


class SarLimit(NamedTuple):
    w_kg: float
    source: TableUse
    mass_g: int = 1
    """The mass over which it is averaged."""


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
            (
                display.band((low, high), ""),
                *(limit_formula.written() if limit_formula else "" for limit_formula in (e, h, s)),
                averaging,
            )
            for low, high, e, h, s, averaging in levels
        ],
    )
    return tuple(zip(levels, uses, strict=True))


class Stimulation(NamedTuple):
    """Where nerve stimulation has to be settled as well, and by which levels."""

    below_mhz: float
    level_index: int
    """In `Limits.levels`."""
    measured_as: str
    """How the fields are taken, such as "peak"."""


@dataclass(frozen=True, eq=False)
class Limits:
    levels: Levels
    density_unit: str
    w_m2_per_unit: float
    sar: tuple[SarLimit, SarLimit]
    """For head and body, and for limbs."""
    _: KW_ONLY
    sar_range_mhz: Band
    measured_density_from_mhz: float
    portable_fields_below_mhz: float
    """From here up, measured fields say nothing of a portable radio."""
    h_needed_below_mhz: float
    h_needed_policy: str
    stimulation: Stimulation | None = None

    @property
    def stimulation_level(self) -> tuple[Level, TableUse]:
        assert self.stimulation
        return self.levels[self.stimulation.level_index]

    @cached_property
    def density(self) -> tuple[LimitRow, ...]:
        return tuple(LimitRow(level.low_mhz, level.high_mhz, level.s, use) for level, use in self.levels if level.s)

    @cached_property
    def electric(self) -> tuple[LimitRow, ...]:
        return self._field([level.e for level, _ in self.levels], FREE_SPACE_OHMS)

    @cached_property
    def magnetic(self) -> tuple[LimitRow, ...]:
        return self._field([level.h for level, _ in self.levels], 1 / FREE_SPACE_OHMS)

    @cached_property
    def density_range_mhz(self) -> Band:
        return _extent(self.density)

    @cached_property
    def field_range_mhz(self) -> Band:
        return _extent(self.magnetic)

    def _field(self, limit_formulas: list[LimitFormula | None], squared_per_w_m2: float) -> tuple[LimitRow, ...]:
        """Where a row gives only S, the plane wave that carries it sets the limit."""
        limit_rows = []
        for limit_formula, (level, use) in zip(limit_formulas, self.levels, strict=True):
            if limit_formula is None and level.s:
                limit_formula = LimitFormula(
                    math.sqrt(level.s.at(1) * self.w_m2_per_unit * squared_per_w_m2), level.s.exponent / 2
                )
            if limit_formula:
                limit_rows.append(LimitRow(level.low_mhz, level.high_mhz, limit_formula, use))
        return tuple(limit_rows)


def _extent(limit_rows: Sequence[LimitRow]) -> Band:
    return min(limit_row.low_mhz for limit_row in limit_rows), max(limit_row.high_mhz for limit_row in limit_rows)
