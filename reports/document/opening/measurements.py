"""What was measured elsewhere: conducted powers, and exposure."""

from reports.document import wording
from reports.document.blocks import Column, Note, Paragraph, Row, Writer, figures
from reports.document.job import Job
from reports.document.opening.mode_tables import given, mode_table
from rfexposure.calculation.input.declaration import Measured, Mode
from rfexposure.calculation.input.fields import MEASURED_KEYS, MODE_FIELDS
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Check, ModePower

TUNE_UP_COLUMNS = figures("Tune-up maximum (dBm)", "Measured (dBm)", "Used (dBm)", "Used (mW)")
MEASUREMENT_COLUMNS = [
    *figures(*(wording.titled(MODE_FIELDS[key].label, MODE_FIELDS[key].unit) for key in MEASURED_KEYS)),
    Column("Position"),
    Column("Measured at"),
    Column("Scaling", optional=True),
]
NOISE_DB = 1e-9


def tune_up(flow: Writer, job: Job) -> None:
    if not mode_table(flow, job, "Measured power and tune-up maximum", TUNE_UP_COLUMNS, _tune_up):
        return
    flow.add(Note("The tune-up maximum is the declared power plus its tolerance. All are before the duty cycle."))
    modes = list(zip(job.modes, job.result.modes, strict=True))
    replaced = [power for _, power in modes if power.declared_tune_up_dbm is not None]
    # The first release did not replace it.
    kept = [power for mode, power in modes if _exceeds(mode.measured_dbm, power.tune_up_dbm)]
    for powers, used in ((replaced, "measured power"), (kept, "tune-up maximum")):
        if names := [f"{power.radio}, {power.mode}" for power in powers]:
            above = f"{wording.some(names)}: the measured power is above the tune-up maximum."
            flow.add(Paragraph(f"{above} The assessment uses the {used}.", "strong"))
    if replaced and not job.form.compact:
        flow.add(Note("In the worked calculations, Δ is the measured power's excess in dB."))
    if not (replaced or kept):
        flow.add(Note("No measured power is above its tune-up maximum, so the assessment uses the maximum."))


def _exceeds(measured_dbm: float | None, used_dbm: float | None) -> bool:
    return measured_dbm is not None and used_dbm is not None and measured_dbm > used_dbm + NOISE_DB


def _tune_up(mode: Mode, power: ModePower) -> Row:
    if mode.measured_dbm is None:
        return ()
    used_dbm = power.tune_up_dbm
    declared_dbm = used_dbm if power.declared_tune_up_dbm is None else power.declared_tune_up_dbm
    used_mw = None if used_dbm is None else 10 ** (used_dbm / 10)
    return display.decibels(declared_dbm), given(mode.measured_dbm), display.decibels(used_dbm), display.number(used_mw)


def measurements(flow: Writer, job: Job) -> None:
    measured = {power.where: mode for mode, power in zip(job.modes, job.result.modes, strict=True) if _results(mode)}
    checks: dict[str, list[Check]] = {where: [] for where in measured}
    for assessment in job.result.assessments if measured else ():
        for row in assessment.rows:
            if row.where in checks:
                checks[row.where] += filter(None, (*row.checks, row.nerve_stimulation))

    def cells(mode: Mode, power: ModePower) -> Row:
        if power.where not in measured:
            return ()
        own = checks[power.where]
        return *_results(mode), mode.measurement_position or "Not stated", _distance(mode, own), _scaling(mode, own)

    title = "Measurements taken from other reports"
    mode_table(flow, job, title, MEASUREMENT_COLUMNS, cells, lambda mode: mode.measurement_source)
    if unsourced := [mode for mode in measured.values() if not mode.measurement_source]:
        which = "these measurements" if len(unsourced) == len(measured) else "the client's measurements"
        flow.add(Note(f"No document was named as the source of {which}."))


def _results(mode: Mode) -> list[str]:
    results = [_by_condition(getattr(mode, key)) for key in MEASURED_KEYS]
    return results if any(results) else []


def _by_condition(measured: Measured, unit: str = "") -> str:
    if isinstance(measured, dict):
        return wording.lines(*(f"{condition}: {given(value, unit)}" for condition, value in measured.items()))
    return given(measured, unit)


def _distance(mode: Mode, checks: list[Check]) -> str:
    if mode.measured_distance_mm is not None:
        return _by_condition(mode.measured_distance_mm, "mm")
    taken = sorted({check.measured_distance_mm for check in checks if check.measured_distance_mm is not None})
    return f"Not stated; taken as {wording.listed(map(wording.millimetres, taken))}" if taken else "Not stated"


def _scaling(mode: Mode, checks: list[Check]) -> str:
    if mode.measured_sar_w_kg is None and mode.measured_sar_10g_w_kg is None:
        return ""
    if mode.sar_test_dbm is None:
        return "Taken as already scaled to the highest power"
    factor = next((check.scaling for check in checks if check.scaling), None)
    tested = f"Measured at {given(mode.sar_test_dbm, 'dBm')}"
    return f"{tested}; scaled ×\u00a0{display.number(factor)} to the highest power" if factor else tested
