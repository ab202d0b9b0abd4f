"""From what is declared to the time-averaged powers that every method compares."""

import math

from msgspec import Struct

from rfexposure.calculation.input.declaration import Mode
from rfexposure.calculation.input.fields import MEASURED_KEYS
from rfexposure.calculation.output.result import ModePower, Step
from rfexposure.calculation.rules.arithmetic import DIPOLE_DB, ERP_PER_EIRP, figure, from_db, to_db
from rfexposure.calculation.rules.tables import Band


class Source(Struct, frozen=True, kw_only=True):
    """A mode with its derived figures."""

    radio: str
    mode: Mode
    where: str
    band: Band
    gain_dbi: float | None
    declared_conducted_dbm: float | None
    declared_eirp_dbm: float | None
    """Any radiated form, as EIRP. Both declared powers are before tolerance and duty cycle."""
    averaging: float
    """The factor for tolerance and duty cycle together."""
    conducted_mw: float | None
    eirp_mw: float | None
    has_measurement: bool
    """In any condition, whether or not a method can use it."""

    @property
    def subject(self) -> str:
        return f"{self.radio}, {self.mode.name}"

    @property
    def radiated_only(self) -> bool:
        return self.declared_conducted_dbm is None and self.declared_eirp_dbm is not None

    @property
    def gain_assumed(self) -> bool:
        return self.radiated_only and self.gain_dbi is None

    @property
    def gain_missing(self) -> bool:
        return self.conducted_mw is not None and self.eirp_mw is None

    @property
    def tune_up_dbm(self) -> float | None:
        return None if self.conducted_mw is None else to_db(self.conducted_mw * 100 / self.mode.duty_cycle_percent)


def derive(radio: str, mode: Mode, where: str) -> tuple[Source, ModePower]:
    steps: list[Step] = []
    gain_dbi = _gain_dbi(mode, steps)
    declared_mw = mode.conducted_mw if mode.conducted_dbm is None else from_db(mode.conducted_dbm)
    radiated_mw = _radiated_mw(mode, steps)
    tolerance_db, duty = mode.tolerance_db or 0, mode.duty_cycle_percent / 100
    averaging = from_db(tolerance_db) * duty
    averaged = f" × 10^{{{figure(tolerance_db)}/10}} × {figure(duty)}"
    net_gain = from_db((gain_dbi or 0) - mode.cable_loss_db)
    gain_term = f"10^{{({figure(gain_dbi or 0)} − {figure(mode.cable_loss_db)})/10}}"

    conducted_mw = eirp_mw = None
    if radiated_mw is not None:
        eirp_mw = radiated_mw * averaging
        formula = "EIRP = EIRP_{0} × 10^{tolerance/10} × duty"
        steps.append(Step("Averaged EIRP", formula, figure(radiated_mw) + averaged, eirp_mw, "mW"))
    if declared_mw is not None:
        conducted_mw = declared_mw * averaging
        start = figure(declared_mw) if mode.conducted_dbm is None else f"10^{{{figure(mode.conducted_dbm)}/10}}"
        formula = "P = P_{0} × 10^{tolerance/10} × duty"
        steps.append(Step("Averaged conducted power", formula, start + averaged, conducted_mw, "mW"))
        if gain_dbi is not None:
            formula, numbers = "P × 10^{(gain − loss)/10}", f"{figure(conducted_mw)} × {gain_term}"
            if eirp_mw is not None:
                formula, numbers = f"max(EIRP, {formula})", f"max({figure(eirp_mw)}, {numbers})"
            eirp_mw = max(eirp_mw or 0, conducted_mw * net_gain)
            steps.append(Step("EIRP", f"EIRP = {formula}", numbers, eirp_mw, "mW"))
    elif eirp_mw is not None:
        conducted_mw = eirp_mw / net_gain
        label = "Conducted power, assuming 0 dBi" if gain_dbi is None else "Conducted power"
        numbers = rf"\frac{{{figure(eirp_mw)}}}{{{gain_term}}}"
        steps.append(Step(label, r"P = \frac{EIRP}{10^{(gain − loss)/10}}", numbers, conducted_mw, "mW"))
    erp_mw = None
    if eirp_mw is not None:
        erp_mw = eirp_mw * ERP_PER_EIRP
        steps.append(Step("ERP", "ERP = EIRP × 10^{−2.15/10}", f"{figure(eirp_mw)} × 10^{{−2.15/10}}", erp_mw, "mW"))

    source = Source(
        radio=radio,
        mode=mode,
        where=where,
        band=mode.band_mhz,
        gain_dbi=gain_dbi,
        declared_conducted_dbm=None if declared_mw is None else to_db(declared_mw),
        declared_eirp_dbm=None if radiated_mw is None else to_db(radiated_mw),
        averaging=averaging,
        conducted_mw=conducted_mw,
        eirp_mw=eirp_mw,
        has_measurement=any(getattr(mode, key) is not None for key in MEASURED_KEYS),
    )
    return source, ModePower(
        radio=radio,
        mode=mode.name,
        where=where,
        band_mhz=source.band,
        tune_up_dbm=source.tune_up_dbm,
        gain_dbi=0.0 if source.gain_assumed else gain_dbi,
        gain_assumed=source.gain_assumed,
        conducted_mw=conducted_mw,
        eirp_mw=eirp_mw,
        erp_mw=erp_mw,
        steps=tuple(steps),
    )


def _gain_dbi(mode: Mode, steps: list[Step]) -> float | None:
    chains = mode.chain_gains_dbi
    if chains is None:
        return mode.gain_dbi
    divisor, power, kind = (20, "^{2}", "correlated") if mode.correlated else (10, "", "uncorrelated")
    total = math.fsum(math.pow(10, gain / divisor) for gain in chains)
    gain_dbi = to_db((total**2 if mode.correlated else total) / len(chains))
    terms = " + ".join(f"10^{{{figure(gain)}/{divisor}}}" for gain in chains)
    formula = rf"gain = 10 log(\frac{{(Σ 10^{{G/{divisor}}}){power}}}{{N}})"
    numbers = rf"10 log(\frac{{({terms}){power}}}{{{len(chains)}}})"
    steps.append(Step(f"Gain of {kind} chains (KDB 662911)", formula, numbers, gain_dbi, "dBi"))
    return gain_dbi


def _radiated_mw(mode: Mode, steps: list[Step]) -> float | None:
    if mode.field_dbuv_m is not None and mode.field_distance_m is not None:
        field_v_m = math.pow(10, (mode.field_dbuv_m - 120) / 20)
        numbers = f"10^{{({figure(mode.field_dbuv_m)} − 120)/20}}"
        steps.append(Step("Field strength", "E", numbers, field_v_m, "V/m"))
        eirp_mw = 1000 * (field_v_m * mode.field_distance_m) ** 2 / 30
        formula = r"EIRP_{0} = 1000 × \frac{(E × d)^{2}}{30}"
        numbers = rf"1000 × \frac{{({figure(field_v_m)} × {figure(mode.field_distance_m)})^{{2}}}}{{30}}"
    elif mode.eirp_dbm is not None:
        eirp_mw, formula, numbers = from_db(mode.eirp_dbm), "EIRP_{0}", f"10^{{{figure(mode.eirp_dbm)}/10}}"
    elif mode.erp_dbm is not None:
        eirp_mw = from_db(mode.erp_dbm + DIPOLE_DB)
        formula, numbers = "EIRP_{0} = 10^{(ERP_{0} + 2.15)/10}", f"10^{{({figure(mode.erp_dbm)} + 2.15)/10}}"
    elif mode.erp_mw is not None:
        eirp_mw = mode.erp_mw / ERP_PER_EIRP
        formula, numbers = "EIRP_{0} = ERP_{0} × 10^{2.15/10}", f"{figure(mode.erp_mw)} × 10^{{2.15/10}}"
    else:
        return mode.eirp_mw
    steps.append(Step("Declared EIRP", formula, numbers, eirp_mw, "mW"))
    return eirp_mw
