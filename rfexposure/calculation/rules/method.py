"""What every method has in common."""

import math
from abc import ABC, abstractmethod
from collections.abc import Set
from functools import cache
from typing import Any, ClassVar, Literal, Self

from msgspec import Struct
from msgspec.structs import replace

from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Check, MethodDescription, MethodKind, Step, TableUse
from rfexposure.calculation.rules.arithmetic import ERP_PER_EIRP, WITH_NOISE, figure
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.scenario import Scenario
from rfexposure.calculation.rules.tables import Band

Exposure = Literal["sar", "field"] | None
REMOTE_FACTOR = 10
"""A limit missed by more than this is no use as advice: nobody turns a radio down so far."""


class Basis(Struct, frozen=True):
    """Which power a method compares: the greater of P × `conducted` and EIRP × `radiated`."""

    conducted: float
    radiated: float
    radiated_name: str = "EIRP"
    symbol: str = "P"

    def compared_mw(self, conducted_mw: float | None, eirp_mw: float | None) -> float:
        conducted, radiated = (conducted_mw or 0.0) * self.conducted, (eirp_mw or 0.0) * self.radiated
        return conducted if conducted > radiated else radiated


NO_POWER = Basis(0, 0)
CONDUCTED = Basis(1, 0)
EIRP = Basis(0, 1, symbol="EIRP")
ERP = Basis(0, ERP_PER_EIRP, "ERP", "ERP")
CONDUCTED_OR_EIRP = Basis(1, 1, symbol="max(P, EIRP)")
CONDUCTED_OR_ERP = Basis(1, ERP_PER_EIRP, "ERP", "max(P, ERP)")


class Derivation(Struct, frozen=True):
    """How a term of a sum follows from a mode's check."""

    basis: str
    numbers: str
    tables: tuple[TableUse, ...] = ()
    policies: tuple[str, ...] = ()


@cache
def _outside(band: Band) -> str:
    return f"It needs the whole band within {display.band(band)}."


class Method(ABC):
    """A method applied to one mode in one scenario, at any distance.

    `limit`, `ratio` and `passes` are cheap, because the solvers call them often; `check` writes out the steps.
    """

    id: ClassVar[str]
    title: ClassVar[str] = ""
    kind: ClassVar[MethodKind] = "exemption"
    summary: ClassVar[str]
    formulas: ClassVar[tuple[str, ...]] = ()
    symbols: ClassVar[dict[str, str]] = {}
    range_mhz: ClassVar[Band] = (0, math.inf)
    use: ClassVar[Literal["portable", "mobile", "any"]] = "any"
    for_implants: ClassVar[bool] = False
    basis: ClassVar[Basis] = NO_POWER
    listed: ClassVar[bool] = True
    """Whether a declaration can name it and `Row.checks` holds it."""
    has_threshold_ratio: ClassVar[bool] = True
    exposure: ClassVar[Exposure] = None
    """What its term in a sum of exposure ratios stands for; None if it gives none."""
    measured: ClassVar[bool] = False
    has_cases: ClassVar[bool] = False
    """Whether its description depends on which of them arose: see `as_used`."""
    stands_in_for: ClassVar[str | None] = None
    """A method that it replaces for some modes. To name either is to name both."""
    warning: tuple[str, str] | None = None
    """The code and the words of a finding for a pass that rests on it."""

    value: float
    """The figure compared with `limit`. For a method with a `basis`, a power in mW."""
    near_mm = 0.0
    far_mm = math.inf
    conclusive = True
    """False for a measurement that could fail the mode but is too incomplete to pass it."""
    mobile_only = False
    by_power_alone = True
    """False if its limit depends on more than the band, as with a scan or pulses."""

    def __init__(self, source: Source, scenario: Scenario) -> None:
        self.source = source
        self.scenario = scenario
        self.value = self.basis.compared_mw(source.conducted_mw, source.eirp_mw)
        if self.use == "mobile":
            self.near_mm, self.mobile_only = scenario.standard.mobile_from_mm, True
        elif self.use == "portable" and not scenario.implant:
            self.far_mm = math.nextafter(scenario.standard.mobile_from_mm, 0)

    def with_power(self, conducted_mw: float, eirp_mw: float | None) -> Self:
        """A copy that compares other powers, for a trial verdict."""
        trial = object.__new__(type(self))
        trial.__dict__ = self.__dict__ | {"value": self.basis.compared_mw(conducted_mw, eirp_mw)}
        return trial

    @classmethod
    def covered_mhz(cls, scenario: Scenario) -> Band:
        return cls.range_mhz

    @classmethod
    def concerns(cls, source: Source) -> bool:
        """False where it is not even worth saying that the method does not apply."""
        return True

    @classmethod
    def outside_its_range(cls, source: Source, scenario: Scenario) -> str | None:
        low, high = covered = cls.covered_mhz(scenario)
        return _outside(covered) if source.band[0] < low or source.band[1] > high else None

    @classmethod
    def why_not_applicable(cls, source: Source, scenario: Scenario) -> str | None:
        """Why the method cannot be applied to this mode at any distance."""
        if scenario.implant and not cls.for_implants:
            return "It is not open to implants."
        if outside := cls.outside_its_range(source, scenario):
            return outside
        if source.conducted_mw is None and source.eirp_mw is None and cls.basis is not NO_POWER:
            return "No power is declared."
        return None

    @classmethod
    def as_used(cls, description: MethodDescription, step_kinds: Set[str]) -> MethodDescription:
        """The description for a result whose checks have steps of these kinds: no more formulas than they need."""
        return description

    def needs_gain(self) -> bool:
        """For a mode with only one of conducted power and EIRP: whether the other is compared."""
        return bool(self.basis.radiated if self.source.eirp_mw is None else self.basis.conducted)

    def out_of_reach(self, distance_mm: float) -> str:
        """Why it does not apply at a distance outside `near_mm` to `far_mm`."""
        boundary = f"{self.scenario.standard.mobile_from_mm:g} mm"
        if distance_mm < self.near_mm:
            return f"It is for mobile and fixed use, from {boundary}."
        return f"It is for portable use, under {boundary}."

    @classmethod
    def open_if_declared(cls, source: Source) -> str | None:
        """For an exemption that lacks figures of its own, such as a coil's: what they describe."""
        return None

    @abstractmethod
    def limit(self, distance_mm: float) -> float: ...

    @abstractmethod
    def check(self, distance_mm: float) -> Check: ...

    def ratio(self, distance_mm: float) -> float:
        return self.value / self.limit(distance_mm)

    def passes(self, distance_mm: float) -> bool:
        return self.value <= self.limit(distance_mm) * WITH_NOISE and self.conclusive

    def deciding_ratio(self, distance_mm: float) -> float:
        """A ratio that is over 1 exactly when the limit is missed."""
        return self.ratio(distance_mm)

    def ceiling(self, distance_mm: float) -> float:
        """The highest `value` that passes."""
        return self.limit(distance_mm)

    def passes_from_mm(self) -> float | None:
        """About where it begins to pass, if a formula tells. The search for a least distance starts there."""
        return None

    def exposure_ratio(self, distance_mm: float) -> float | None:
        """The evaluated or estimated share of the exposure limit."""
        return self.ratio(distance_mm)

    def exposure_derivation(self, check: Check) -> Derivation:
        return Derivation("Evaluated share of the limit", self.ratio_numbers(check))

    def ratio_numbers(self, check: Check) -> str:
        return check.steps[-1].numbers

    def power_check(
        self,
        distance_mm: float,
        frequency_mhz: float,
        steps: list[Step],
        tables: tuple[TableUse, ...],
        policies: tuple[str, ...] = (),
        **extras: Any,
    ) -> Check:
        """The check of a power against a threshold in mW, given the steps that lead to the threshold."""
        basis, value, limit = self.basis, self.value, self.limit(distance_mm)
        steps.append(ratio_step(basis.symbol, "P_{th}", value, limit))
        is_conducted = (self.source.conducted_mw or 0) * basis.conducted >= value
        quantity = "Conducted power" if is_conducted else basis.radiated_name
        return self.written(distance_mm, frequency_mhz, quantity, value, limit, "mW", steps, tables, policies, **extras)

    def written(
        self,
        distance_mm: float,
        frequency_mhz: float,
        quantity: str,
        value: float,
        limit: float,
        unit: str,
        steps: list[Step],
        tables: tuple[TableUse, ...],
        policies: tuple[str, ...] = (),
        **extras: Any,
    ) -> Check:
        ratio, standard = self.value / self.limit(distance_mm), self.scenario.standard
        clause, tables, unverified = self.scenario.cite(self.id, tables)
        if self.mobile_only and distance_mm == standard.mobile_from_mm:
            policies += (standard.boundary_policy,)
        check = Check(
            method=self.id,
            clause=clause,
            frequency_mhz=float(frequency_mhz),
            value=float(value),
            limit=float(limit),
            unit=unit,
            ratio=ratio,
            passes=self.passes(distance_mm),
            quantity=quantity,
            steps=tuple(steps),
            tables=tables,
            policies=policies,
            unverified=unverified,
            remote=ratio > REMOTE_FACTOR and self.kind == "exemption",
        )
        return replace(check, **extras) if extras else check


def ratio_step(symbol: str, limit_symbol: str, value: float, limit: float) -> Step:
    numbers = rf"\frac{{{figure(value)}}}{{{figure(limit)}}}"
    return Step("Ratio", rf"\frac{{{symbol}}}{{{limit_symbol}}}", numbers, value / limit, "", "ratio")
