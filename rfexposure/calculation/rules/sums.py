"""Sums over radios that transmit together."""

from collections.abc import Sequence
from typing import ClassVar, NamedTuple

from msgspec import Struct

from rfexposure.calculation.judging.cases import ModeCase, reaching
from rfexposure.calculation.output.result import Check, MethodKind, Sum, TableUse, Term
from rfexposure.calculation.rules.arithmetic import at_most
from rfexposure.calculation.rules.method import Method, Working
from rfexposure.calculation.rules.standard import Setting
from rfexposure.calculation.rules.tables import any_unverified


class Share(NamedTuple):
    """A radio's term, and the mode and method that give it."""

    value: float
    mode: ModeCase
    method: Method
    distance_mm: float


class Gap(NamedTuple):
    """A mode with no term, for want of which a sum does not exist."""

    mode: ModeCase


class Member:
    """A radio's modes at one distance. Its shares are kept, since it may belong to many groups."""

    def __init__(self, name: str, modes: Sequence[ModeCase], distance_mm: float) -> None:
        self.name = name
        self.modes = modes
        self.distance_mm = distance_mm
        self._shares: dict[Summation, Share | Gap | None] = {}

    def share(self, summation: "Summation") -> Share | Gap | None:
        if summation not in self._shares:
            self._shares[summation] = summation.share(self.modes, self.distance_mm)
        return self._shares[summation]

    def worst_modes(self) -> list[ModeCase]:
        """The modes that have decided its shares so far."""
        return [share.mode for share in self._shares.values() if share is not None]


class Total(Struct, frozen=True, kw_only=True):
    """A sum's outcome, without its working."""

    value: float
    ratio: float
    passes: bool
    shares: Sequence[Share]
    note: str = ""


class Summation:
    """By default, ratios that must add to at most 1."""

    id: ClassVar[str]
    kind: ClassVar[MethodKind] = "sum"
    summary: ClassVar[str]
    formulas: ClassVar[tuple[str, ...]]
    symbols: ClassVar[dict[str, str]] = {}
    unit: ClassVar[str] = ""
    by_default: ClassVar[bool] = True
    mandatory: ClassVar[bool] = False
    """A mandatory sum has to pass, but never passes a group alone."""
    tables: ClassVar[tuple[TableUse, ...]] = ()

    def methods(self, mode: ModeCase) -> Sequence[Method] | None:
        """Where a mode's term may come from; None if the sum does not concern the mode."""
        return mode.routes

    def term(self, method: Method, distance_mm: float) -> float | None:
        return method.ratio(distance_mm)

    def working(self, method: Method, check: Check) -> Working:
        basis = "Ratio to the threshold" if method.kind == "exemption" else "Ratio to the limit"
        return Working(basis, method.ratio_numbers(check))

    def exceeds_limit(self, total: Total, setting: Setting) -> bool:
        """Whether the total shows that exposure is over the limit, rather than merely not exempt."""
        return False

    def share(self, modes: Sequence[ModeCase], distance_mm: float) -> Share | Gap | None:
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
                return Gap(mode)
            if best_value > worst_value:
                worst, worst_value = Share(best_value, mode, best, distance_mm), best_value
        return worst

    def add(self, members: Sequence[Member], setting: Setting) -> Total | str | None:
        """The total; or why there is none; or None if the sum does not concern this group."""
        shares = []
        for member in members:
            share = member.share(self)
            if isinstance(share, Gap):
                return f"No method gives it a term for {share.mode.source.subject}."
            if share is not None:
                shares.append(share)
        return self.judge(sum(share.value for share in shares), shares, setting) if shares else None

    def remedy(self, members: Sequence[Member], setting: Setting) -> str | None:
        """A figure that, if declared, would let the sum be tried."""
        for share in (member.share(self) for member in members):
            if isinstance(share, Gap) and reaching(share.mode.wanting_gain, share.mode.distance_mm):
                return f"Declare the antenna gain of {share.mode.source.subject}, so that its ratio can be added."
        return None

    def judge(self, value: float, shares: Sequence[Share], setting: Setting) -> Total:
        return Total(value=value, ratio=value, passes=at_most(value, 1), shares=shares)

    def written(self, total: Total, setting: Setting) -> Sum:
        """The sum term by term, at the declared distances."""
        terms, tables, policies = [], list(self.tables), list[str]()
        for value, mode, method, _ in total.shares:
            check, source = mode.checks[method], mode.source
            working = self.working(method, check)
            tables += check.tables + working.tables
            policies += check.policies + working.policies
            terms.append(
                Term(
                    radio=source.radio,
                    mode=source.mode.name,
                    method=method.id,
                    value=value,
                    basis=working.basis,
                    numbers=working.numbers,
                )
            )
        return Sum(
            method=self.id,
            clause=setting.standard.clauses[self.id],
            value=total.value,
            limit=1.0,
            unit=self.unit,
            ratio=total.ratio,
            passes=total.passes,
            terms=tuple(terms),
            note=total.note,
            tables=tuple(dict.fromkeys(tables)),
            policies=tuple(dict.fromkeys(policies)),
            unverified=any_unverified(tables),
        )


def _only_fields(total: Total) -> bool:
    return all(share.method.kind != "exemption" and share.method.exposure == "field" for share in total.shares)


class ExposureRatioSum(Summation):
    id = "exposure-ratio-sum"
    summary = (
        "Each radio contributes its worst mode's exposure as a share of the limit: evaluated or, where the standard "
        "gives an estimate for an exempt mode, estimated."
    )
    formulas = (r"Σ \frac{exposure_{i}}{limit_{i}} ≤ 1",)
    symbols = {"exposure_{i}": "SAR, power density or squared field of radio i", "limit_{i}": "its limit"}

    def term(self, method: Method, distance_mm: float) -> float | None:
        return method.exposure_ratio(distance_mm) if method.exposure else None

    def working(self, method: Method, check: Check) -> Working:
        return method.exposure_working(check)

    def exceeds_limit(self, total: Total, setting: Setting) -> bool:
        return not total.passes and _only_fields(total)


class ThresholdRatioSum(Summation):
    id = "threshold-ratio-sum"
    summary = "Each radio contributes its worst mode's ratio to an exemption threshold or to an exposure limit."
    formulas = (r"Σ \frac{value_{i}}{limit_{i}} ≤ 1",)
    symbols = {"value_{i}": "power or evaluated exposure of radio i", "limit_{i}": "its threshold or limit"}

    def term(self, method: Method, distance_mm: float) -> float | None:
        return method.ratio(distance_mm) if method.has_threshold_ratio else None

    def exceeds_limit(self, total: Total, setting: Setting) -> bool:
        """Only in the absence of the sum of exposure ratios, which otherwise has the say."""
        if total.passes or any(isinstance(other, ExposureRatioSum) for other in setting.sums):
            return False
        # A term may have been taken against a stricter limit than the condition's own.
        return _only_fields(total) and not at_most(sum(s.method.ratio(s.distance_mm) for s in total.shares), 1)
