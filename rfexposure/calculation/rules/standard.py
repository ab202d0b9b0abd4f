"""What a standard consists of, and a standard applied to one condition."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

import msgspec

from rfexposure.calculation.input.declaration import Condition, Declaration
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Finding, GainCap, MethodDescription, Symbol, TableUse
from rfexposure.calculation.rules.wording import Wording

if TYPE_CHECKING:
    from rfexposure.calculation.judging.cases import ModeCase
    from rfexposure.calculation.rules.limits import Limits
    from rfexposure.calculation.rules.method import Method
    from rfexposure.calculation.rules.power import Source
    from rfexposure.calculation.rules.sums import Summation

MOBILE_FROM_MM = 200.0
PORTABLE_UP_TO_MM = math.nextafter(MOBILE_FROM_MM, 0)


@dataclass(frozen=True, kw_only=True, eq=False)
class Standard:
    id: str
    title: str
    edition: str
    authority: str
    wording: Wording
    market: str = ""
    """In a client's words, on the one standard that a new job for that market takes."""
    superseded: str = ""
    """If so, a sentence that says by what."""
    excludes: tuple[str, ...] = ()
    """Standards that may not share a report with this one."""
    limits: Mapping[str, Limits]
    """By population."""
    methods: tuple[type[Method], ...]
    """In order of preference."""
    sums: tuple[Summation, ...]
    """In order of preference, but with those that can fail a group after the rest, and mandatory ones last."""
    clauses: Mapping[str, str]
    """By method or sum."""
    clause_sources: Mapping[str, TableUse] = field(default_factory=dict)
    """For a clause number that is itself unverified, the table row that says so."""
    jumps_mm: tuple[float, ...] = (MOBILE_FROM_MM,)
    """Ascending distances from which other rules hold. Between two, more distance never turns a pass into a miss."""
    columns_mm: tuple[float, ...] = ()
    """Distances at which a table steps or bends, for the plot."""
    interpolates_distance: bool = False
    gain_cap: Callable[[Source], tuple[GainCap, tuple[TableUse, ...], tuple[str, ...]] | None] = lambda source: None
    """What other rules allow a mode's gain to be, with the tables and policies read."""
    review: Callable[[ModeCase], Iterator[Finding]] = lambda case: iter(())
    """Findings on a mode that only this standard raises."""

    @cached_property
    def method_ids(self) -> tuple[str, ...]:
        """The methods that a declaration may name."""
        return tuple(method.id for method in self.methods if method.listed)

    @cached_property
    def sum_ids(self) -> tuple[str, ...]:
        return tuple(summation.id for summation in self.sums)

    @cached_property
    def descriptions(self) -> dict[str, MethodDescription]:
        """Every method, then every sum, by id."""
        rules: tuple[type[Method] | Summation, ...] = (*self.methods, *self.sums)
        return {
            rule.id: MethodDescription(
                id=rule.id,
                title=display.method_title(rule.id),
                kind=rule.kind,
                clause=self.clauses[rule.id],
                summary=rule.summary,
                formulas=rule.formulas,
                symbols=tuple(Symbol(*entry) for entry in rule.symbols.items()),
            )
            for rule in rules
        }


@dataclass(frozen=True, eq=False)
class Setting:
    """One standard in one condition of one device."""

    standard: Standard
    condition: Condition
    declaration: Declaration

    @cached_property
    def limb(self) -> bool:
        return self.condition.body_region == "limb"

    @cached_property
    def implant(self) -> bool:
        return self.condition.body_region == "implant"

    @cached_property
    def occupational(self) -> bool:
        return self.condition.population == "occupational"

    @cached_property
    def limits(self) -> Limits:
        return self.standard.limits[self.condition.population]

    @cached_property
    def interpolates_distance(self) -> bool:
        chosen = self.declaration.interpolate_distance
        return self.standard.interpolates_distance if chosen is None else chosen

    @cached_property
    def methods(self) -> tuple[type[Method], ...]:
        named = set(self.declaration.methods.get(self.standard.id, ())) & set(self.standard.method_ids)
        return tuple(method for method in self.standard.methods if not named or method.id in named or not method.listed)

    @cached_property
    def sums(self) -> tuple[Summation, ...]:
        named = set(self.declaration.methods.get(self.standard.id, ())) & set(self.standard.sum_ids)
        return tuple(
            summation
            for summation in self.standard.sums
            if summation.mandatory or (summation.id in named if named else summation.by_default)
        )

    @cached_property
    def pair_distances_mm(self) -> dict[frozenset[str], float]:
        return {frozenset(pair.radios): pair.distance_mm for pair in self.declaration.pair_distances_mm}

    @cached_property
    def for_general_population(self) -> Setting:
        return replace(self, condition=msgspec.structs.replace(self.condition, population="general"))

    @cached_property
    def unrestricted(self) -> Setting | None:
        """The same with every default method and sum allowed; None if the declaration names none."""
        if not self.declaration.methods.get(self.standard.id):
            return None
        return replace(self, declaration=msgspec.structs.replace(self.declaration, methods={}))

    @cached_property
    def name(self) -> str:
        return f"{self.standard.title}, {self.condition.name}"

    def is_portable(self, distance_mm: float) -> bool:
        return self.implant or distance_mm < MOBILE_FROM_MM
