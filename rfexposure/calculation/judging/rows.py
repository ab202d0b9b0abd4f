"""One mode's row of an assessment."""

from functools import lru_cache

from rfexposure.calculation.findings import advice
from rfexposure.calculation.judging import gains, solvers
from rfexposure.calculation.judging.cases import ModeCase
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Check, Row, Skipped
from rfexposure.calculation.rules.arithmetic import ERP_PER_EIRP
from rfexposure.calculation.rules.evaluations import MEASUREMENTS

_NOT_DECLARED = {(method.id, method.absent) for method in MEASUREMENTS}


def build_row(case: ModeCase) -> Row:
    """Of the mode alone: its radio's groups may yet lower `max_gain_in_groups_dbi`."""
    source, scenario, distance_mm, checks = case.source, case.scenario, case.distance_mm, case.checks
    verdict, used = case.verdict, case.used
    nerve = _nerve_check(case) if case.nerve_methods else None
    governing = checks[used] if used else _closest(case, nerve)
    min_distance_mm = solvers.min_distance_mm(case)
    margin_db = solvers.power_margin_db(case)
    max_gain_dbi, exposure_gain_dbi, cap, _ = case.once(gains.alone)
    needed = advice.measurement_needed(case) if verdict == "evaluation-required" else None
    remedy = "" if verdict == "pass" else advice.remedy(case, min_distance_mm, margin_db, max_gain_dbi)
    return Row(
        radio=source.radio,
        mode=source.mode.name,
        where=source.where,
        band_mhz=source.band,
        verdict=verdict,
        method=used.id if used else None,
        governing_method=governing.method if governing else None,
        ratio=display.deciding_ratio(governing) if governing else None,
        frequency_mhz=governing.frequency_mhz if governing else None,
        governing_power=governing.quantity if governing else None,
        distance_mm=distance_mm,
        portable=scenario.is_portable(distance_mm),
        conducted_mw=source.conducted_mw,
        eirp_mw=source.eirp_mw,
        erp_mw=source.eirp_mw and source.eirp_mw * ERP_PER_EIRP,
        gain_dbi=0.0 if source.gain_assumed else source.gain_dbi,
        min_distance_mm=min_distance_mm,
        power_margin_db=margin_db,
        max_gain_dbi=max_gain_dbi,
        exposure_gain_dbi=exposure_gain_dbi,
        gain_cap=cap,
        measurement_needed=needed,
        advice=f"{needed} {remedy}".strip() if needed else remedy,
        remedy=remedy,
        max_gain_in_groups_dbi=max_gain_dbi,
        checks=tuple([check for method, check in checks.items() if method.listed]),
        not_applicable=_skipped(tuple(case.reasons_unused().items())),
        nerve_stimulation=nerve,
    )


def _nerve_check(case: ModeCase) -> Check | None:
    checks = (case.checks[method] for method in case.nerve_methods if method in case.checks)
    return min(checks, key=lambda check: check.ratio, default=None)


def _closest(case: ModeCase, nerve: Check | None) -> Check | None:
    """The check to show where none decides."""
    if nerve is not None and not nerve.passes and nerve.method in case.scenario.standard.method_ids:
        return nerve
    tried = [(method, case.checks[method]) for method in case.methods if method in case.checks]
    # Far over a threshold that no distance changes, the ratio says nothing of the exposure.
    telling = [check for method, check in tried if method.has_threshold_ratio or not check.remote]
    return min(telling, key=lambda check: (not check.passes, display.deciding_ratio(check)), default=None)


@lru_cache(maxsize=256)
def _skipped(reasons: tuple[tuple[str, str], ...]) -> tuple[Skipped, ...]:
    return tuple(Skipped(id, reason, "not-declared" if (id, reason) in _NOT_DECLARED else "") for id, reason in reasons)
