"""Sums over radios that transmit together."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from rfexposure.calculation.output.result import Check, MethodKind, Sum, TableUse, Term
from rfexposure.calculation.rules.applied import AppliedMode, applicable_at
from rfexposure.calculation.rules.arithmetic import at_most
from rfexposure.calculation.rules.method import Derivation, Method
from rfexposure.calculation.rules.scenario import Scenario


class Contribution(NamedTuple):
    """A radio's term, and the mode and method that give it."""

    value: float
    mode: AppliedMode
    method: Method
    distance_mm: float


class MissingTerm(NamedTuple):
    """A mode with no term, for want of which a sum does not exist."""

    mode: AppliedMode


class Member:
    """A radio's modes at one distance. Its terms are kept, since it may belong to many groups."""

    def __init__(
        self, name: str, modes: Sequence[AppliedMode], distance_mm: float, parts: Sequence["Member"] = ()
    ) -> None:
        """`parts`, if given, are the same modes in the same order, and may know their terms already."""
        self.name = name
        self.modes = modes
        self.distance_mm = distance_mm
        self._parts = parts
        self._contributions: dict[Summation, Contribution | MissingTerm | None] = {}

    def contribution(self, summation: "Summation") -> Contribution | MissingTerm | None:
        if summation not in self._contributions:
            self._contributions[summation] = self._find(summation)
        return self._contributions[summation]

    def _find(self, summation: "Summation") -> Contribution | MissingTerm | None:
        if not self._parts:
            return summation.contribution(self.modes, self.distance_mm)
        worst = None
        for part in self._parts:
            term = part.contribution(summation)
            if isinstance(term, MissingTerm):
                return term
            if term and (worst is None or term.value > worst.value):
                worst = term
        return worst

    def worst_modes(self) -> list[AppliedMode]:
        """The modes that have decided its terms so far."""
        return [contribution.mode for contribution in self._contributions.values() if contribution is not None]


@dataclass(kw_only=True, slots=True)
class Total:
    """A sum's outcome, without its derivation."""

    value: float
    ratio: float
    passes: bool
    contributions: Sequence[Contribution]
    note: str = ""


class Summation:
    """By default, ratios that must add to at most 1."""

    id: ClassVar[str]
    title: ClassVar[str] = ""
    kind: ClassVar[MethodKind] = "sum"
    summary: ClassVar[str]
    formulas: ClassVar[tuple[str, ...]]
    symbols: ClassVar[dict[str, str]] = {}
    unit: ClassVar[str] = ""
    by_default: ClassVar[bool] = True
    mandatory: ClassVar[bool] = False
    """A mandatory sum has to pass, but never passes a group alone."""
    last_resort: ClassVar[bool] = False
    """Such a sum is reported only when no other passes."""
    additive: ClassVar[bool] = True
    """False if a group can pass by more than its total."""
    warning: ClassVar[tuple[str, str] | None] = None
    """The code and the words of a finding for a pass that rests on it."""
    follows: str | None = None
    """For a fallback, the sum whose miss leads to it."""
    tables: ClassVar[tuple[TableUse, ...]] = ()

    def methods(self, mode: AppliedMode) -> Sequence[Method] | None:
        """Where a mode's term may come from; None if the sum does not concern the mode."""
        return mode.methods

    def term(self, method: Method, distance_mm: float) -> float | None:
        return method.ratio(distance_mm)

    def derivation(self, method: Method, check: Check) -> Derivation:
        basis = "Ratio to the threshold" if method.kind == "exemption" else "Ratio to the limit"
        return Derivation(basis, method.ratio_numbers(check))

    def exceeds_limit(self, total: Total, scenario: Scenario) -> bool:
        """Whether the total shows that exposure is over the limit, rather than merely not exempt."""
        return False

    def contribution(self, modes: Sequence[AppliedMode], distance_mm: float) -> Contribution | MissingTerm | None:
        """The worst mode's term, each mode taking its lowest."""
        worst, worst_value = None, -1.0
        for mode in modes:
            methods = self.methods(mode)
            if methods is None:
                continue
            best, best_value = None, 0.0
            for method in methods:
                if method.near_mm <= distance_mm <= method.far_mm and method.conclusive:
                    value = self.term(method, distance_mm)
                    if value is not None and (best is None or value < best_value):
                        best, best_value = method, value
                        if value <= worst_value:
                            break
            if best is None:
                return MissingTerm(mode)
            if best_value > worst_value:
                worst, worst_value = Contribution(best_value, mode, best, distance_mm), best_value
        return worst

    def add(self, members: Sequence[Member], scenario: Scenario) -> Total | str | None:
        """The total; or why there is none; or None if the sum does not concern this group."""
        contributions = []
        for member in members:
            contribution = member.contribution(self)
            if isinstance(contribution, MissingTerm):
                return f"No method gives a ratio to add for {contribution.mode.source.subject}."
            if contribution is not None:
                contributions.append(contribution)
        if not contributions:
            return None
        return self.judge(sum(term.value for term in contributions), contributions, scenario)

    def remedy(self, members: Sequence[Member], scenario: Scenario) -> str | None:
        """A figure that, if declared, would let the sum be tried."""
        for term in (member.contribution(self) for member in members):
            if isinstance(term, MissingTerm) and applicable_at(term.mode.wanting_gain, term.mode.distance_mm):
                return f"Declare the antenna gain of {term.mode.source.subject}, so that its ratio can be added."
        return None

    def judge(self, value: float, contributions: Sequence[Contribution], scenario: Scenario) -> Total:
        return Total(value=value, ratio=value, passes=at_most(value, 1), contributions=contributions)

    def written(self, total: Total, scenario: Scenario) -> Sum:
        """The sum term by term, at the declared distances."""
        terms, tables, policies = [], list(self.tables), list[str]()
        for value, mode, method, distance_mm in total.contributions:
            check, source = mode.checks.get(method) or method.check(distance_mm), mode.source
            derivation = self.derivation(method, check)
            tables += check.tables + derivation.tables
            policies += check.policies + derivation.policies
            terms.append(
                Term(
                    radio=source.radio,
                    mode=source.mode.name,
                    method=method.id,
                    value=value,
                    basis=derivation.basis,
                    numbers=derivation.numbers,
                )
            )
        clause, cited, unverified = scenario.cite(self.id, tuple(dict.fromkeys(tables)))
        return Sum(
            method=self.id,
            clause=clause,
            value=total.value,
            limit=1.0,
            unit=self.unit,
            ratio=total.ratio,
            passes=total.passes,
            terms=tuple(terms),
            note=total.note,
            follows=self.follows,
            tables=tuple(dict.fromkeys(cited)),
            policies=tuple(dict.fromkeys(policies)),
            unverified=unverified,
        )


def only_fields(terms: Sequence[Contribution]) -> bool:
    """Whether every term is an evaluated field or power density, so that the total is the exposure itself."""
    return all(term.method.kind != "exemption" and term.method.exposure == "field" for term in terms)


class ExposureRatioSum(Summation):
    id = "exposure-ratio-sum"
    title = "Sum of exposure ratios"
    summary = (
        "Each radio contributes its worst mode's exposure as a share of the limit: evaluated or, where the standard "
        "gives an estimate for an exempt mode, estimated."
    )
    formulas = (r"Σ \frac{exposure_{i}}{limit_{i}} ≤ 1",)
    symbols = {"exposure_{i}": "SAR, power density or squared field of radio i", "limit_{i}": "its limit"}

    def term(self, method: Method, distance_mm: float) -> float | None:
        return method.exposure_ratio(distance_mm) if method.exposure else None

    def derivation(self, method: Method, check: Check) -> Derivation:
        return method.exposure_derivation(check)

    def exceeds_limit(self, total: Total, scenario: Scenario) -> bool:
        return not total.passes and only_fields(total.contributions)


class SumOfEveryEvaluation(ExposureRatioSum):
    """Counts the evaluations that the declaration leaves out, so that advice never leads over a limit."""

    def methods(self, mode: AppliedMode) -> Sequence[Method]:
        # Without a gain, a prediction has no figure.
        return mode.methods + [method for method in mode.left_out if method.measured or method.value]


class ThresholdRatioSum(Summation):
    id = "threshold-ratio-sum"
    title = "Sum of threshold ratios"
    summary = "Each radio contributes its worst mode's ratio to an exemption threshold or to an exposure limit."
    formulas = (r"Σ \frac{value_{i}}{limit_{i}} ≤ 1",)
    symbols = {"value_{i}": "power or evaluated exposure of radio i", "limit_{i}": "its threshold or limit"}

    def term(self, method: Method, distance_mm: float) -> float | None:
        return method.ratio(distance_mm) if method.has_threshold_ratio else None

    def exceeds_limit(self, total: Total, scenario: Scenario) -> bool:
        """Only in the absence of the sum of exposure ratios, which otherwise has the say."""
        if total.passes or scenario.uses_sum(ExposureRatioSum.id):
            return False
        # A term may have been taken against a stricter limit than the condition's own.
        own_ratios = (term.method.ratio(term.distance_mm) for term in total.contributions)
        return only_fields(total.contributions) and not at_most(sum(own_ratios), 1)
