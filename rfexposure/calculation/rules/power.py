"""From what is declared to the time-averaged powers that every method compares."""

import math
from operator import attrgetter
from typing import Literal

from msgspec import Struct

from rfexposure.calculation.input.declaration import Mode
from rfexposure.calculation.input.fields import MEASURED_KEYS
from rfexposure.calculation.output.result import ModePower, Step
from rfexposure.calculation.rules.arithmetic import (
    DIPOLE_DB,
    ERP_PER_EIRP,
    NOISE,
    figure,
    from_db,
    to_db,
    wavelength_mm,
)
from rfexposure.calculation.rules.tables import Band

EIRP_AGREES_WITHIN_DB = 1 + NOISE
_MEASURED_RESULTS = attrgetter(*MEASURED_KEYS)
_NONE_MEASURED = (None,) * len(MEASURED_KEYS)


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
    """The factor for tolerance, any measured excess, and duty cycle together."""
    conducted_mw: float | None
    eirp_mw: float | None
    has_measurement: bool
    """In any condition, whether or not a method can use it."""
    measured_excess_db: float = 0
    """How far a measured power lies above declared power plus tolerance. Both powers include it."""

    @property
    def subject(self) -> str:
        return f"{self.radio}, {self.mode.name}"

    @property
    def radiated_only(self) -> bool:
        return self.declared_conducted_dbm is None and self.declared_eirp_dbm is not None

    @property
    def gain_assumed(self) -> bool:
        return self.radiated_only and self.gain_dbi is None and self.conducted_mw is not None

    @property
    def gain_missing(self) -> bool:
        return (self.conducted_mw is None) != (self.eirp_mw is None)

    @property
    def declared_eirp_mw(self) -> float:
        """Averaged, and 0 if there is none. It counts whatever the gain."""
        return 0 if self.declared_eirp_dbm is None else from_db(self.declared_eirp_dbm) * self.averaging

    @property
    def has_power(self) -> bool:
        return self.conducted_mw is not None or self.eirp_mw is not None

    @property
    def declared_tune_up_dbm(self) -> float | None:
        highest_dbm = self.tune_up_dbm
        return None if highest_dbm is None else highest_dbm - self.measured_excess_db

    @property
    def tune_up_dbm(self) -> float | None:
        """The highest conducted power while transmitting."""
        return None if self.conducted_mw is None else to_db(self.conducted_mw / self.mode.duty)


def derive(radio: str, mode: Mode, where: str, *, assume_gain: bool = True) -> tuple[Source, ModePower]:
    """Without `assume_gain`, a radiated power with no gain leaves the conducted power unknown."""
    steps: list[Step] = []
    gain_dbi = _gain_dbi(mode, steps)
    declared_mw = mode.conducted_mw if mode.conducted_dbm is None else from_db(mode.conducted_dbm)
    radiated_mw = _radiated_mw(mode, steps)
    net_gain = from_db((gain_dbi or 0) - mode.cable_loss_db)
    gain_term = f"10^{{({figure(gain_dbi or 0)} − {figure(mode.cable_loss_db)})/10}}"
    nominal_mw = declared_mw
    if declared_mw is None and radiated_mw is not None and (assume_gain or gain_dbi is not None):
        nominal_mw = radiated_mw / net_gain

    duty, tolerance_db = _duty(mode, steps), mode.tolerance_db or 0
    excess_db = _measured_excess_db(mode, nominal_mw, steps)
    averaging = from_db(tolerance_db + excess_db) * duty
    allowance, allowance_db = "tolerance", figure(tolerance_db)
    if excess_db:
        allowance, allowance_db = "(tolerance + Δ)", f"({allowance_db} + {figure(excess_db)})"
    averaged_formula, averaged = f" × 10^{{{allowance}/10}} × duty", f" × 10^{{{allowance_db}/10}} × {figure(duty)}"

    conducted_mw = eirp_mw = None
    eirp_from: Literal["radiated-power", "power-and-gain"] | None = None
    if radiated_mw is not None:
        eirp_mw = radiated_mw * averaging
        formula = "EIRP = EIRP_{0}" + averaged_formula
        steps.append(Step("Averaged EIRP", formula, figure(radiated_mw) + averaged, eirp_mw, "mW"))
    if declared_mw is not None:
        conducted_mw = declared_mw * averaging
        start = figure(declared_mw) if mode.conducted_dbm is None else f"10^{{{figure(mode.conducted_dbm)}/10}}"
        formula = "P = P_{0}" + averaged_formula
        steps.append(Step("Averaged conducted power", formula, start + averaged, conducted_mw, "mW"))
        if gain_dbi is not None:
            calculated_mw = conducted_mw * net_gain
            formula, numbers = "P × 10^{(gain − loss)/10}", f"{figure(conducted_mw)} × {gain_term}"
            if eirp_mw is not None:
                formula, numbers = f"max(EIRP, {formula})", f"max({figure(eirp_mw)}, {numbers})"
                if abs(to_db(eirp_mw / calculated_mw)) > EIRP_AGREES_WITHIN_DB:
                    eirp_from = "radiated-power" if eirp_mw > calculated_mw else "power-and-gain"
            eirp_mw = max(eirp_mw or 0, calculated_mw)
            steps.append(Step("EIRP", f"EIRP = {formula}", numbers, eirp_mw, "mW"))
    elif eirp_mw is not None and nominal_mw is not None:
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
        has_measurement=_MEASURED_RESULTS(mode) != _NONE_MEASURED,
        measured_excess_db=excess_db,
    )
    gain_assumed = source.gain_assumed
    return source, ModePower(
        radio=radio,
        mode=mode.name,
        where=where,
        band_mhz=source.band,
        tune_up_dbm=source.tune_up_dbm,
        gain_dbi=0.0 if gain_assumed else gain_dbi,
        gain_assumed=gain_assumed,
        conducted_mw=conducted_mw,
        eirp_mw=eirp_mw,
        erp_mw=erp_mw,
        steps=tuple(steps),
        declared_tune_up_dbm=source.declared_tune_up_dbm if excess_db else None,
        eirp_from=eirp_from,
        duty_cycle_percent=duty * 100 if mode.pulse_width_us else None,
    )


def ideal_dish_gain(diameter_mm: float, frequency_mhz: float) -> float:
    """(πD/λ)²: the gain, as a factor, at an efficiency of 100 %."""
    return (math.pi * diameter_mm / wavelength_mm(frequency_mhz)) ** 2


def _duty(mode: Mode, steps: list[Step]) -> float:
    if mode.pulse_width_us and mode.pulse_repetition_hz:
        numbers = f"{figure(mode.pulse_width_us)} × 10^{{−6}} × {figure(mode.pulse_repetition_hz)}"
        steps.append(Step("Duty cycle of the pulses", "duty = width × rate", numbers, mode.duty, ""))
    return mode.duty


def _measured_excess_db(mode: Mode, nominal_mw: float | None, steps: list[Step]) -> float:
    """The device was seen to give a measured power, so conducted and radiated power both rise to it."""
    if mode.measured_dbm is None or nominal_mw is None:
        return 0
    tune_up_dbm = to_db(nominal_mw) + (mode.tolerance_db or 0)
    excess_db = mode.measured_dbm - tune_up_dbm
    if excess_db <= NOISE:
        return 0
    numbers = f"{figure(mode.measured_dbm)} − {figure(tune_up_dbm)}"
    steps.append(Step("Measured power above the tune-up", "Δ = measured − tune-up", numbers, excess_db, "dB"))
    return excess_db


def _gain_dbi(mode: Mode, steps: list[Step]) -> float | None:
    if mode.chain_gains_dbi is not None:
        return _chains_gain_dbi(mode, mode.chain_gains_dbi, steps)
    if mode.gain_dbi is not None or not (mode.aperture_diameter_mm and mode.aperture_efficiency_percent):
        return mode.gain_dbi
    diameter_mm, efficiency, top_mhz = (
        mode.aperture_diameter_mm,
        mode.aperture_efficiency_percent / 100,
        mode.band_mhz[1],
    )
    gain_dbi = to_db(efficiency * ideal_dish_gain(diameter_mm, top_mhz))
    size = rf"\frac{{π × {figure(diameter_mm)}}}{{{figure(wavelength_mm(top_mhz))}}}"
    formula, numbers = r"gain = 10 log(η × (\frac{π × D}{λ})^{2})", f"10 log({figure(efficiency)} × ({size})^{{2}})"
    steps.append(Step("Gain of the dish", formula, numbers, gain_dbi, "dBi"))
    return gain_dbi


def _chains_gain_dbi(mode: Mode, chains: tuple[float, ...], steps: list[Step]) -> float:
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
    elif mode.eirp_dbm_mhz is not None:
        bandwidth_mhz = mode.bandwidth_mhz or mode.band_mhz[1] - mode.band_mhz[0]
        eirp_mw = from_db(mode.eirp_dbm_mhz) * bandwidth_mhz
        formula = "EIRP_{0} = 10^{density/10} × bandwidth"
        numbers = f"10^{{{figure(mode.eirp_dbm_mhz)}/10}} × {figure(bandwidth_mhz)}"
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
