"""What a standard consists of, and a standard applied to one condition."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import msgspec

from rfexposure.calculation.input.declaration import Eut
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Finding, GainCap, MethodDescription, Symbol, TableUse
from rfexposure.calculation.rules.applied import AppliedMode
from rfexposure.calculation.rules.evaluations import Measurement
from rfexposure.calculation.rules.method import Method
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.rulebook import Rulebook
from rfexposure.calculation.rules.scenario import Provisions, Scenario
from rfexposure.calculation.rules.sums import Summation
from rfexposure.calculation.rules.tables import Band
from rfexposure.calculation.rules.wording import Wording

CitedGainCap = tuple[GainCap, tuple[TableUse, ...], tuple[str, ...]]


@dataclass(frozen=True, kw_only=True, eq=False)
class Standard(Provisions):
    wording: Wording
    market: str = ""
    """In a client's words, on the one standard that a new job for that market takes."""
    by_default: bool = False
    """Whether a new EUT starts with it."""
    superseded: str = ""
    """If so, a sentence that says by what."""
    excludes: tuple[str, ...] = ()
    """Standards that may not share a report with this one."""
    methods: tuple[type[Method], ...]
    """In order of preference."""
    sums: tuple[Summation, ...]
    """In order of preference, but with those that can fail a group after the rest, and mandatory ones last."""
    jumps_mm: tuple[float, ...]
    """Ascending distances from which other rules hold. Between two, more distance never turns a pass into a miss."""
    columns_mm: tuple[float, ...] = ()
    """Distances at which a table steps or bends, for the plot."""
    usual_bands_mhz: tuple[Band, ...] = ()
    """Bands over which radios hop, so that one declared channel is queried."""
    coils_below_mhz: float = 0
    """Below this, an exemption that rests on radiated power alone is queried."""
    gain_cap: Callable[[Source, Rulebook], CitedGainCap | None] = lambda source, rulebook: None
    """What other rules allow a mode's gain to be, with the tables and policies read."""
    review: Callable[[AppliedMode], Iterable[Finding]] = lambda mode: ()
    """Findings on a mode that only this standard raises."""
    review_identifiers: Callable[[Eut], Iterable[Finding]] = lambda eut: ()
    """Findings on the authority's numbers for the equipment, whether or not the standard is chosen."""

    def __post_init__(self) -> None:
        display.METHOD_TITLES.update({id: description.title for id, description in self.descriptions.items()})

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
                title=rule.title or display.method_title(rule.id),
                kind=rule.kind,
                clause=self.clauses[rule.id],
                summary=rule.summary,
                formulas=rule.formulas,
                symbols=tuple(Symbol(*entry) for entry in rule.symbols.items()),
            )
            for rule in rules
        }


@dataclass(frozen=True, eq=False)
class AppliedStandard(Scenario):
    """A scenario with the methods and sums that its declaration allows."""

    standard: Standard

    @cached_property
    def methods(self) -> tuple[type[Method], ...]:
        named = set(self.declaration.methods.get(self.standard.id, ())) & set(self.standard.method_ids)
        named |= {method.stands_in_for or "" for method in self.standard.methods if method.id in named}
        return tuple(
            method
            for method in self.standard.methods
            if not named or not method.listed or method.id in named or method.stands_in_for in named
        )

    @cached_property
    def absent_measurements(self) -> dict[str, str]:
        """Why each chosen measurement does not apply to a mode that has none."""
        return {method.id: method.absent for method in self.methods if issubclass(method, Measurement)}

    @cached_property
    def calculated_methods(self) -> tuple[type[Method], ...]:
        return tuple(method for method in self.methods if method.id not in self.absent_measurements)

    @cached_property
    def evaluations_left_out(self) -> tuple[type[Method], ...]:
        evaluations = (method for method in self.standard.methods if method.kind in ("prediction", "measurement"))
        return tuple(method for method in evaluations if method not in self.methods)

    @cached_property
    def sums(self) -> tuple[Summation, ...]:
        named = set(self.declaration.methods.get(self.standard.id, ())) & set(self.standard.sum_ids)
        return tuple(
            summation
            for summation in self.standard.sums
            if summation.mandatory or (summation.id in named if named else summation.by_default)
        )

    def uses_sum(self, sum_id: str) -> bool:
        return any(summation.id == sum_id for summation in self.sums)

    @cached_property
    def unrestricted(self) -> "AppliedStandard | None":
        """The same with every default method and sum allowed; None if the declaration names none."""
        if not self.declaration.methods.get(self.standard.id):
            return None
        return replace(self, declaration=msgspec.structs.replace(self.declaration, methods={}))
