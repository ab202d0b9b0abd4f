"""Exposure limits for one population: reference levels by frequency, and SAR."""

import math
from collections.abc import Collection, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import NamedTuple

from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import TableUse
from rfexposure.calculation.rules.rulebook import Rulebook
from rfexposure.calculation.rules.tables import Band, Correctable, LimitFormula, LimitRow, define_table

FREE_SPACE_OHMS = 377


class Level(NamedTuple):
    """A row of reference levels: E in V/m, H in A/m and S in the authority's unit."""

    low_mhz: float
    high_mhz: float
    e: LimitFormula | None
    h: LimitFormula | None
    s: LimitFormula | None
    averaging: str
    includes_high: bool = True


Levels = tuple[tuple[Level, TableUse], ...]


class SarLimit(NamedTuple):
    w_kg: float
    source: TableUse
    mass_g: int = 1
    """The mass over which it is averaged."""


def define_levels(
    id: str,
    title: str,
    levels: Sequence[Level],
    *,
    citation: str,
    edition: str,
    verified: bool,
    density_unit: str,
    standards: Collection[str] = (),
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
            for low, high, e, h, s, averaging, _ in levels
        ],
        correctable=Correctable(("edges", "formula", "formula", "formula", "text"), standards),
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
    portable_fields_source: TableUse | None = None
    """The row that gives `portable_fields_below_mhz`, if that figure is †."""
    peak_factor: float | None = None
    """Where peaks are limited: how many times its limit the power density may reach during a pulse."""
    fields_from_density: bool = True
    """Whether a row that gives only S limits the fields too."""
    density_policies: tuple[str, ...] = ()
    sar_policies: tuple[str, ...] = ()

    def as_copied(self, rulebook: Rulebook) -> "Limits":
        """With the figures of the laboratory's own copies."""
        levels = tuple((_copied_level(level, row, rulebook), row) for level, row in self.levels)
        body, limb = (
            limit._replace(w_kg=rulebook.figure(limit.source, column)) for column, limit in enumerate(self.sar, 1)
        )
        below_mhz = self.portable_fields_below_mhz
        if self.portable_fields_source:
            below_mhz = rulebook.figure(self.portable_fields_source)
        return replace(self, levels=levels, sar=(body, limb), portable_fields_below_mhz=below_mhz)

    @property
    def stimulation_level(self) -> tuple[Level, TableUse]:
        assert self.stimulation
        return self.levels[self.stimulation.level_index]

    @cached_property
    def density(self) -> tuple[LimitRow, ...]:
        return tuple(_limit_row(level, level.s, use) for level, use in self.levels if level.s)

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

    def _field(self, formulas: list[LimitFormula | None], squared_per_w_m2: float) -> tuple[LimitRow, ...]:
        """Where a row gives only S, the plane wave that carries it sets the limit."""
        limit_rows = []
        for formula, (level, use) in zip(formulas, self.levels, strict=True):
            if formula is None and level.s and self.fields_from_density:
                squared_at_1_mhz = level.s.at(1) * self.w_m2_per_unit * squared_per_w_m2
                formula = LimitFormula(math.sqrt(squared_at_1_mhz), level.s.exponent / 2)
            if formula:
                limit_rows.append(_limit_row(level, formula, use))
        return tuple(limit_rows)


def _limit_row(level: Level, formula: LimitFormula, use: TableUse) -> LimitRow:
    return LimitRow(level.low_mhz, level.high_mhz, formula, use, level.includes_high)


def _copied_level(level: Level, row: TableUse, rulebook: Rulebook) -> Level:
    if row.table not in rulebook.lab_copies:
        return level
    low_mhz, high_mhz = rulebook.figures(row, 0)
    e, h, s = (rulebook.formula(row, column) for column in (1, 2, 3))
    return level._replace(low_mhz=low_mhz, high_mhz=high_mhz, e=e, h=h, s=s)


def _extent(limit_rows: Sequence[LimitRow]) -> Band:
    return min(limit_row.low_mhz for limit_row in limit_rows), max(limit_row.high_mhz for limit_row in limit_rows)
