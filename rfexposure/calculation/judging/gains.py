"""The highest antenna gain of a mode: alone, and within what its radio's groups allow."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from msgspec.structs import replace

from rfexposure.calculation.judging import solvers
from rfexposure.calculation.judging.allowances import Allowance
from rfexposure.calculation.judging.cases import ModeCase
from rfexposure.calculation.output.result import GainCap
from rfexposure.calculation.rules.applied import applicable_at
from rfexposure.calculation.rules.arithmetic import NOISE, at_most, to_db
from rfexposure.calculation.rules.sums import Contribution, Summation


class Gains(NamedTuple):
    """Of a mode alone."""

    highest_dbi: float | None = None
    by_exposure_dbi: float | None = None
    cap: GainCap | None = None
    highest_eirp_mw: float | None = None
    """Infinite if the gain does not matter; None if no gain passes, or the mode has none to give."""


def alone(case: ModeCase) -> Gains:
    if not case.gain_can_change:
        return Gains()
    capped = case.scenario.standard.gain_cap(case.source, case.scenario.rulebook)
    cap = capped[0] if capped else None
    eirp_mw = solvers.highest_eirp_mw(case)
    if eirp_mw is None:
        return Gains(cap=cap)
    unbounded_dbi = _gain_dbi(case, eirp_mw)
    exposure_dbi = None if eirp_mw == math.inf else unbounded_dbi
    if cap is None or cap.gain_dbi is None:
        return Gains(exposure_dbi, exposure_dbi, cap, eirp_mw)
    cap_governs = cap.gain_dbi <= unbounded_dbi
    return Gains(
        rounded_down(min(unbounded_dbi, cap.gain_dbi)), exposure_dbi, replace(cap, governs=cap_governs), eirp_mw
    )


def within(case: ModeCase, allowances: Iterable[Allowance]) -> float | None:
    """The highest gain in dBi that fits every allowance. Infinite if any gain does; None if none does."""
    own = case.once(alone)
    if own.highest_eirp_mw is None:
        return None
    eirp_mw = own.highest_eirp_mw
    for allowance in allowances:
        eirp_mw = _allowed_eirp_mw(case, allowance, eirp_mw)
    if eirp_mw <= 0 or not at_most(case.source.declared_eirp_mw, eirp_mw):
        return None
    alone_dbi = math.inf if own.highest_dbi is None else own.highest_dbi
    if at_most(own.highest_eirp_mw, eirp_mw):
        return alone_dbi
    return min(alone_dbi, rounded_down(_gain_dbi(case, eirp_mw)))


def rounded_down(gain_dbi: float) -> float:
    return math.floor(gain_dbi * 100 + NOISE) / 100


def _allowed_eirp_mw(case: ModeCase, allowance: Allowance, enough_mw: float) -> float:
    """No more than `enough_mw`, and 0 if no gain fits."""
    distance_mm = case.distance_mm
    for method in case.methods + case.wanting_gain + case.left_out:
        if method.kind == "prediction" and method.near_mm <= distance_mm:
            enough_mw = min(enough_mw, method.limit(distance_mm) * allowance.exposure)
            if allowance.passes_within_exposure and method not in case.left_out:
                return enough_mw
    eirp_mw = max((_fitting_eirp_mw(case, summation, room) for summation, room in allowance.sums), default=0)
    return min(eirp_mw, enough_mw)


def _fitting_eirp_mw(case: ModeCase, summation: Summation, room: float | None) -> float:
    """Every term of an additive sum is in proportion to the power that its method compares."""
    source, distance_mm = case.source, case.distance_mm
    if room is None:
        declared = summation.contribution((case,), distance_mm)
        assert isinstance(declared, Contribution)
        return (source.eirp_mw or 0) if declared.method.basis.radiated else math.inf
    eirp_mw = 0.0
    for method in applicable_at((*case.methods, *case.wanting_gain), distance_mm):
        basis, term = method.basis, summation.term(method, distance_mm)
        if not basis.radiated:
            if term is not None and at_most(term, room):
                return math.inf
            continue
        compared_mw, ceiling_mw = method.value, method.ceiling(distance_mm)
        if not term:
            compared_mw = ceiling_mw
            term = summation.term(method.with_power(0, ceiling_mw / basis.radiated), distance_mm)
        if term:
            allowed_mw = min(ceiling_mw, compared_mw * room / term)
            if at_most((source.conducted_mw or 0) * basis.conducted, allowed_mw):
                eirp_mw = max(eirp_mw, allowed_mw / basis.radiated)
    return eirp_mw


def _gain_dbi(case: ModeCase, eirp_mw: float) -> float:
    return to_db(eirp_mw / (case.source.conducted_mw or 1)) + case.source.mode.cable_loss_db
