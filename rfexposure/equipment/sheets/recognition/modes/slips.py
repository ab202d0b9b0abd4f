"""The slips that make a table's own result wrong, each known by how many dB it is off."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from rfexposure.equipment.sheets.recognition.arithmetic import ERP_BELOW_EIRP_DB

GROUND_REFLECTION_DB = 10 * math.log10(2.56)


@dataclass(frozen=True)
class Worked:
    """A row's EIRP while it transmits, and the terms that went into it."""

    eirp_dbm: float
    duty_db: float
    conducted_dbm: float | None
    measured_dbm: float | None
    gain_dbi: float
    loss_db: float
    tolerance_db: float
    count_db: float
    has_reflection: bool

    @property
    def fair_eirps_dbm(self) -> list[float]:
        """A table may leave out the duty cycle and the loss, which errs on the safe side."""
        return [self.eirp_dbm + duty_db + loss_db for duty_db in (self.duty_db, 0) for loss_db in (0, self.loss_db)]


def likely_slip(excess_db: float, slack_db: float, worked: Worked, distance_mm: float | None = None) -> str:
    """`excess_db` is how far the printed figure lies above the right one. A density or a ratio has a distance."""
    misfits = [(abs(excess_db - step_db), slip) for step_db, slip in _slips(worked, distance_mm) if abs(step_db) > 0.05]
    misfit_db, slip = min(misfits, key=lambda each: round(each[0], 1))
    return (
        f"It looks as if {slip}."
        if misfit_db <= slack_db
        else "A figure may have been changed or copied since it was worked out."
    )


def _slips(worked: Worked, distance_mm: float | None) -> Iterator[tuple[float, str]]:
    gain_dbi = worked.gain_dbi
    yield -worked.tolerance_db, "the tolerance was left out"
    yield -gain_dbi, "the gain was left out"
    yield -2 * gain_dbi, "the gain was subtracted instead of added"
    yield gain_dbi, "the gain was added twice"
    yield 2 * worked.loss_db, "the loss was added instead of subtracted"
    yield -worked.count_db, "only one chain or carrier was counted"
    if gain_dbi > 0:
        yield 10 * math.log10(gain_dbi) - gain_dbi, "the gain in dBi was used as a plain number"
    if worked.conducted_dbm is not None and worked.conducted_dbm > 0:
        yield 10 * math.log10(worked.conducted_dbm) - worked.conducted_dbm, "the power in dBm was used as milliwatts"
    if worked.conducted_dbm is not None and worked.measured_dbm is not None:
        yield worked.measured_dbm - worked.conducted_dbm, "the measured power was used instead of the tune-up power"
    for sign in (-1, 1):
        yield sign * ERP_BELOW_EIRP_DB, "ERP and EIRP, or dBd and dBi, were mixed up"
        yield sign * 10, "the decimal point slipped" + (", or mW/cm² and W/m² were mixed up" if distance_mm else "")
        yield sign * 20, "the decimal point slipped by two places"
        yield sign * 30, "watts and milliwatts were mixed up"
    if distance_mm:
        yield -GROUND_REFLECTION_DB * worked.has_reflection, "ground reflection was left out"
        yield 10 * math.log10(4), "the 4 of 4π was left out"
        yield 10 * math.log10(4 * math.pi), "the 4π was left out"
        yield 10 * math.log10(distance_mm / 10), "the distance was not squared"
