"""What a method sees of a standard and a device: the standard's figures, and one condition of use."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import msgspec

from rfexposure.calculation.input.declaration import Condition, Declaration
from rfexposure.calculation.output.result import TableUse
from rfexposure.calculation.rules.limits import Limits
from rfexposure.calculation.rules.rulebook import OUR_TABLES, Rulebook


@dataclass(frozen=True, kw_only=True, eq=False)
class Provisions:
    """The figures and citations of a standard. `Standard` adds its methods."""

    id: str
    title: str
    edition: str
    authority: str
    limits: Mapping[str, Limits]
    """By population."""
    mobile_from_mm: float
    """A radio that is closer, or implanted, is portable."""
    boundary_policy: str
    """The id of the policy for a radio at exactly that distance."""
    clauses: Mapping[str, str]
    """By method or sum."""
    clause_sources: Mapping[str, TableUse] = field(default_factory=dict)
    """For a clause that is itself unverified, the table row whose second cell gives its end."""
    interpolates_distance: bool = False

    def clauses_in(self, rulebook: Rulebook) -> Mapping[str, str]:
        """`clauses`, as the laboratory's own copy has them."""
        return {**self.clauses} | {
            id: self.clauses[id].removesuffix(OUR_TABLES.text(row, 1)) + rulebook.text(row, 1)
            for id, row in self.clause_sources.items()
        }


@dataclass(frozen=True, eq=False)
class Scenario(ABC):
    """One standard in one condition of one device."""

    standard: Provisions
    condition: Condition
    declaration: Declaration
    rulebook: Rulebook = OUR_TABLES

    @abstractmethod
    def uses_sum(self, sum_id: str) -> bool: ...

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
        limits = self.standard.limits[self.condition.population]
        return self.rulebook.built(limits.as_copied) if self.rulebook.lab_copies else limits

    @cached_property
    def clauses(self) -> Mapping[str, str]:
        return self.standard.clauses_in(self.rulebook)

    @cached_property
    def interpolates_distance(self) -> bool:
        chosen = self.declaration.interpolate_distance
        return self.standard.interpolates_distance if chosen is None else chosen

    @cached_property
    def pair_distances_mm(self) -> dict[frozenset[str], float]:
        return {frozenset(pair.radios): pair.distance_mm for pair in self.declaration.pair_distances_mm}

    @cached_property
    def for_general_population(self) -> Self:
        return replace(self, condition=msgspec.structs.replace(self.condition, population="general"))

    @cached_property
    def name(self) -> str:
        return f"{self.standard.title}, {self.condition.name}"

    @cached_property
    def citations(self) -> dict[tuple[str, tuple[TableUse, ...]], tuple[str, tuple[TableUse, ...], bool]]:
        """What `cite` has answered."""
        return {}

    def cite(self, method_id: str, tables: tuple[TableUse, ...]) -> tuple[str, tuple[TableUse, ...], bool]:
        """For a method or sum that read these tables: its clause, all the tables behind it, and whether any is †."""
        found = self.citations.get((method_id, tables))
        if found is None:
            clause_source = self.standard.clause_sources.get(method_id)
            behind = (*tables, clause_source) if clause_source else tables
            unverified = any(self.rulebook.needs_confirming(use.table) for use in behind)
            found = self.citations[method_id, tables] = self.clauses[method_id], behind, unverified
        return found

    def is_portable(self, distance_mm: float) -> bool:
        return self.implant or distance_mm < self.standard.mobile_from_mm
