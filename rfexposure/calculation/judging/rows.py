"""One mode's row of an assessment."""

import math

from msgspec.structs import replace

from rfexposure.calculation.findings import advice
from rfexposure.calculation.judging import solvers
from rfexposure.calculation.judging.cases import ModeCase
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Check, GainCap, Row, Skipped
from rfexposure.calculation.rules.arithmetic import ERP_PER_EIRP, NOISE, to_db
from rfexposure.calculation.rules.measurements import MEASUREMENTS


def build_row(case: ModeCase) -> Row:
    source, scenario, distance_mm, checks = case.source, case.scenario, case.distance_mm, case.checks
    verdict, used = case.decide(distance_mm)
    methods = [checks[method] for method in case.methods if method in checks]
    nerve = min((checks[m] for m in case.nerve_methods if m in checks), key=lambda check: check.ratio, default=None)
    governing: Check | None
    if used is not None:
        governing = checks[used]
    elif nerve is not None and not nerve.passes and nerve.method in scenario.standard.method_ids:
        governing = nerve
    else:
        governing = min(methods, key=lambda check: (not check.passes, display.deciding_ratio(check)), default=None)

    min_distance_mm = None if case.measured else solvers.least_distance(case.passes, scenario.standard.jumps_mm)
    margin_db = solvers.power_margin_db(case)
    max_gain_dbi, exposure_gain_dbi, cap = _gains(case)
    needed = advice.measurement_needed(case) if verdict == "evaluation-required" else None
    advised = "" if verdict == "pass" else advice.for_mode(case, min_distance_mm, margin_db, max_gain_dbi)
    undeclared = {method.id for method in MEASUREMENTS if not method.declared(source, scenario)}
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
        advice=advised,
        remedy="" if advised == needed else advised,
        checks=tuple(check for method, check in checks.items() if method.listed),
        not_applicable=tuple(
            Skipped(id, why, "not-declared" if id in undeclared and id in case.inapplicable else "")
            for id, why in case.reasons_unused().items()
        ),
        nerve_stimulation=nerve,
    )


def _gains(case: ModeCase) -> tuple[float | None, float | None, GainCap | None]:
    """The highest gain, the highest that exposure alone allows, and the rule part's cap.

    A measurement, or a radiated power declared alone, describes one antenna and says nothing about another.
    """
    source = case.source
    if source.conducted_mw is None or source.radiated_only or case.measured:
        return None, None, None
    capped = case.scenario.standard.gain_cap(source)
    cap = capped[0] if capped else None
    eirp_mw = solvers.highest_eirp_mw(case)
    if eirp_mw is None:
        return None, None, cap
    unbounded_dbi = to_db(eirp_mw / source.conducted_mw) + source.mode.cable_loss_db
    exposure_dbi = None if eirp_mw == math.inf else unbounded_dbi
    if cap is None or cap.gain_dbi is None:
        return exposure_dbi, exposure_dbi, cap
    rounded_down_dbi = math.floor(min(unbounded_dbi, cap.gain_dbi) * 100 + NOISE) / 100
    return rounded_down_dbi, exposure_dbi, replace(cap, governs=cap.gain_dbi <= unbounded_dbi)
