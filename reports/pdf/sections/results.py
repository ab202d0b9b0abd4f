"""One standard's results in one condition: a line for each mode."""

from collections.abc import Iterator

from reports.pdf import wording
from reports.pdf.job import Job
from reports.pdf.typeset.flow import Flow
from reports.pdf.typeset.table import Cell, Column, banded, facts, table
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Assessment, Check, Row

MOST_NOTES = 12
MOST_WITHOUT_METHOD = 3
FAR_FIELD_COLUMNS = (
    Column("Mode"),
    Column("Wavelength (mm)", numeric=True),
    Column("Compliance distance (mm)", numeric=True),
    Column("Far-field distance (mm)", numeric=True),
    Column("Power density at far-field distance", numeric=True),
)
NERVE_COLUMNS = (
    *(Column("Mode"), Column("Clause"), Column("Method")),
    *(Column(title, numeric=True) for title in ("Value", "Limit", "Ratio")),
    Column("Outcome"),
)
GAIN_COLUMNS = (
    Column("Mode"),
    Column("Declared gain (dBi)", numeric=True, optional=True),
    Column("Power margin (dB)", numeric=True),
    Column("Gain allowed by exposure (dBi)", numeric=True),
    Column("Limit of the rule part †", optional=True),
    Column("Gain allowed by the rule part (dBi)", numeric=True, optional=True),
    Column("Highest permitted gain (dBi)", numeric=True),
)


def results(flow: Flow, job: Job, assessment: Assessment) -> None:
    flow.heading(f"Results: {assessment.condition}", 1)
    _modes(flow, assessment)
    _far_field(flow, assessment)
    _nerve_stimulation(flow, assessment)
    if job.eut.product_type == "module" or any(row.gain_cap for row in assessment.rows):
        _gains(flow, assessment)


def _modes(flow: Flow, assessment: Assessment) -> None:
    """A method or a unit that all modes share is said once, which leaves room for their names."""
    checks = [row.check for row in assessment.rows]
    methods, units = set(map(wording.method_name, checks)), {check.unit for check in checks if check}
    one_method = len(methods) == 1 and checks[0] is not None
    unit = units.pop() if len(units) == 1 else ""
    shared = f" Method: {wording.method_name(checks[0])}, {checks[0].clause}." if one_method and checks[0] else ""
    flow.paragraph(f"{wording.exposure(assessment)}.{shared}", leads=True)
    columns = (
        Column("Mode"),
        Column("Worst frequency (MHz)", numeric=True),
        Column("Method", optional=True),
        Column("Governed by", optional=True),
        Column("Power (mW)", numeric=True, optional=True),
        Column(wording.titled("Value", unit), numeric=True),
        Column(wording.titled("Limit", unit), numeric=True),
        Column("Ratio", numeric=True),
        Column("Compliance distance (mm)", numeric=True, optional=True),
        Column("Verdict"),
    )

    def lines() -> Iterator[tuple[str, list[Cell]]]:
        for row, check in zip(assessment.rows, checks, strict=True):
            name = "" if one_method else wording.method_name(check)
            figures = _figures(row, check, with_unit=not unit)
            frequency = wording.frequency(row, check)
            yield _radio(row), [row.mode, frequency, name, *figures, wording.verdict_cell(row.verdict)]

    table(flow, columns, banded(lines()))
    for note in list(dict.fromkeys(check.note for check in checks if check and check.note))[:MOST_NOTES]:
        flow.note(note)
    if note := wording.open_despite_ratio(assessment.rows):
        flow.note(note)
    for row in [row for row in assessment.rows if row.check is None][:MOST_WITHOUT_METHOD]:
        flow.heading(f"Why no method applies: {row.radio}, {row.mode}", 2)
        facts(flow, wording.not_applicable(row))


def _radio(row: Row) -> str:
    return f"{row.radio} · {wording.millimetres(row.distance_mm)}, {display.category(row.portable).lower()}"


def _figures(row: Row, check: Check | None, *, with_unit: bool) -> tuple[str, ...]:
    if check is None:
        return "", "", display.NOTHING, display.NOTHING, display.NOTHING, ""
    value, limit = (display.with_unit(text, check.unit if with_unit else "") for text in display.value_and_limit(check))
    return (
        check.quantity,
        "" if check.rounded_value is None else display.number(check.power_mw),
        value,
        limit,
        display.ratio(row.ratio),
        "" if check.compliance_distance_mm is None else display.distance_up(check.compliance_distance_mm, ""),
    )


def _far_field(flow: Flow, assessment: Assessment) -> None:
    lines = [
        (
            row.radio,
            (
                row.mode,
                display.number(check.wavelength_mm),
                display.distance_up(check.compliance_distance_mm, ""),
                display.distance_up(check.far_field_mm, ""),
                display.quantity(check.far_field_value, check.unit),
            ),
        )
        for row in assessment.rows
        for check in row.checks
        if check.far_field_mm is not None
    ]
    if lines:
        flow.heading("Far field", 2)
        table(flow, FAR_FIELD_COLUMNS, banded(lines))
        flow.note(
            "The far field begins at 2D²/λ, for the antenna's size D and the wavelength λ at the highest frequency. "
            "Both distances are rounded up. The far field changes no verdict, but keep the larger of the two."
        )


def _nerve_stimulation(flow: Flow, assessment: Assessment) -> None:
    lines: list[tuple[str, tuple[Cell, ...]]] = [
        (
            row.radio,
            (
                *(row.mode, check.clause, wording.method_name(check)),
                *(display.with_unit(text, check.unit) for text in display.value_and_limit(check)),
                *(display.check_ratio(check), wording.outcome(check.passes)),
            ),
        )
        for row in assessment.rows
        if (check := row.nerve_stimulation)
    ]
    if lines:
        flow.heading("Nerve stimulation", 2)
        table(flow, NERVE_COLUMNS, banded(lines))


def _gains(flow: Flow, assessment: Assessment) -> None:
    lines = [
        (
            row.radio,
            (
                row.mode,
                "" if row.gain_dbi is None else display.decibels(row.gain_dbi),
                display.margin(row.power_margin_db, ""),
                display.max_gain(row.exposure_gain_dbi, ""),
                f"{row.gain_cap.limit}, {row.gain_cap.clause}" if row.gain_cap else "",
                display.max_gain(row.gain_cap.gain_dbi, "") if row.gain_cap else "",
                display.max_gain(row.max_gain_dbi, ""),
            ),
        )
        for row in assessment.rows
        if row.max_gain_dbi is not None
    ]
    if lines:
        flow.heading("Highest permitted antenna gain", 2)
        table(flow, GAIN_COLUMNS, banded(lines))
        flow.note("Each figure holds for that mode transmitting alone, and is rounded down.")
        if any(row.gain_cap for row in assessment.rows):
            flow.note(
                "A rule part allows its limit as EIRP in dBm, less the conducted power with its tolerance, plus the "
                "cable loss. The duty cycle does not count."
            )
