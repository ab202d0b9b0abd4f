"""One standard's results in one condition: a line for each mode."""

from collections.abc import Iterator
from typing import NamedTuple

from reports.document import distances, wording
from reports.document.blocks import Cell, Column, Facts, Heading, Note, Paragraph, Table, Writer, banded, figures
from reports.document.job import Job, wording_of
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Assessment, Check, Row

MOST_NOTES = 12
MOST_WITHOUT_METHOD = 3
FAR_FIELD_COLUMNS = (
    Column("Mode"),
    *figures("Wavelength (mm)", "Far field begins at (cm)", "Power density at the far-field distance"),
)
NERVE_COLUMNS = (
    *(Column("Mode"), Column("Clause"), Column("Method")),
    *(Column(title, numeric=True) for title in ("Value", "Limit", "Ratio")),
    Column("Outcome"),
)
CHANNELS = ("Low", "Middle", "High")
SQUARED = (
    "The ratio of a field strength is (value/limit)², because the limit on exposure is one of power, which goes as "
    "the square of the field."
)


class _Line(NamedTuple):
    row: Row
    name: str
    check: Check | None
    verdict: Cell


def results(flow: Writer, job: Job, assessment: Assessment) -> None:
    if not job.form.compact:
        flow.add(Heading(f"Results: {assessment.condition}", 1))
    elif len(job.declaration.conditions) > 1:
        flow.add(Heading(assessment.condition, 2))
    _modes(flow, job, assessment)
    for remark in job.snapshot.table_remarks:
        if (remark.standard, remark.condition) == (assessment.standard, assessment.condition):
            flow.add(Paragraph(f"Remark: {remark.text}"))
    _without_method(flow, job, assessment)
    _far_field(flow, assessment)
    _nerve_stimulation(flow, job, assessment)


def _lines(job: Job, assessment: Assessment) -> Iterator[_Line]:
    """A mode that enters a sum by another method gets a line for it, so that the sum's figures have been seen."""
    totals = [total for group in assessment.simultaneous for total in wording.printed_sums(group)]
    in_sums = {(term.radio, term.mode, term.method) for total in totals for term in total.terms}
    channels = {
        each.where: each.checks
        for each in job.snapshot.channels
        if (each.standard, each.condition) == (assessment.standard, assessment.condition)
    }
    for row in assessment.rows:
        deciding = row.check
        yield _Line(row, row.mode, deciding, wording.verdict_cell(row.verdict, job.form))
        for name, check in zip(CHANNELS, channels.get(row.where, ()), strict=False):
            yield _Line(row, f"– {name} channel", check, wording.outcome(check.passes).text)
        for check in row.checks if in_sums else ():
            is_listed = check is deciding or check == row.nerve_stimulation
            if not is_listed and (row.radio, row.mode, check.method) in in_sums:
                yield _Line(row, row.mode, check, wording.unbroken("For the sum"))


def _modes(flow: Writer, job: Job, assessment: Assessment) -> None:
    """A method or a unit that all modes share is said once, which leaves room for their names."""
    lines = list(_lines(job, assessment))
    checks = [line.check for line in lines if line.check]
    names = [wording.method_name(line.check, job) for line in lines]
    one_method = len(set(names)) == 1 and bool(checks)
    units = {check.unit for check in checks}
    unit = units.pop() if len(units) == 1 else ""
    # In the brief layout no method section gives the clauses.
    methods = dict.fromkeys(
        f"{name}, {line.check.clause}" for name, line in zip(names, lines, strict=True) if line.check
    )
    shared = f" Method: {'; '.join(methods)}." if methods and (one_method or job.form.compact) else ""
    flow.add(Paragraph(f"{wording.exposure(assessment)}.{shared}", leads=True))
    standard = wording_of(assessment.standard)
    compared = (
        ("Power (mW)", "Threshold (mW)") if unit == "mW" else (wording.titled(t, unit) for t in ("Value", "Limit"))
    )
    columns = (
        Column("Mode"),
        Column("Worst frequency (MHz)" if not job.snapshot.channels else "Frequency (MHz)", numeric=True),
        Column("Method", optional=True),
        Column("Quantity", optional=True),
        *figures("Power (dBm)", "Power (mW)", *compared, "Ratio", f"{standard.limit_distance} (cm)"),
        Column("Verdict"),
    )
    body = (
        (
            _radio(line.row),
            (
                *(line.name, wording.frequency(line.row, line.check), "" if one_method else name),
                *_figures(line, unit),
                line.verdict,
            ),
        )
        for line, name in zip(lines, names, strict=True)
    )
    flow.add(Table(columns, banded(body)))
    notes = list(dict.fromkeys(check.note for check in checks if check.note))[:MOST_NOTES]
    flow.add(*map(Note, filter(None, (*notes, *_explanations(assessment, checks)))))


def _explanations(assessment: Assessment, checks: list[Check]) -> Iterator[str]:
    predicted = (check for row in assessment.rows for check in row.checks if check.compliance_distance_mm is not None)
    if check := next((check for check in predicted if check.region is None), None):
        name = wording_of(assessment.standard).limit_distance
        yield f"{name} is where the predicted power density, EIRP/(4πR²), equals its limit ({check.clause})."
    if any(check.rounded_value is not None for check in checks):
        yield wording_of(assessment.standard).rounding
    if any(check.method == "field-strength" for check in checks):
        yield SQUARED
    if any(check.scaling not in (None, 1) for check in checks):
        yield "A SAR is shown scaled up to the mode's highest power."
    if any(check.scan_factor is not None for check in checks):
        yield (
            "The power density of a scanning mode is averaged over its scan. That holds only because the transmitter "
            "stops when the scan does, and only if a scan is short against the averaging time."
        )
    if any(check.peak_limited for check in checks):
        yield "The limit on peaks during a pulse allows less credit for duty cycle and scan than was declared."
    yield wording.open_despite_ratio(assessment.rows)


def _radio(row: Row) -> str:
    return f"{row.radio} · {wording.distance(row.distance_mm)}, {display.category(row.portable).lower()}"


def _figures(line: _Line, shared_unit: str) -> tuple[str, ...]:
    row, check = line.row, line.check
    if check is None:
        return ("",) * 7
    value, limit = (
        display.with_unit(text, "" if shared_unit else check.unit) for text in display.value_and_limit(check)
    )
    quantity, power_mw, limit_mm = check.quantity, check.power_mw, check.compliance_distance_mm
    if check.unit == "mW":
        power_mw = check.value
    elif limit_mm is not None:
        quantity, power_mw = "EIRP", row.eirp_mw
    elif check.averaging_mass_g:
        quantity = f"{check.averaging_mass_g}\u00a0g SAR"
    if limit_mm is None and check is row.check:
        limit_mm = distances.limit_distance_mm([row])
    return (
        quantity,
        "" if power_mw is None else display.dbm(power_mw, ""),
        "" if power_mw is None or shared_unit == "mW" else display.number(power_mw),
        value,
        limit,
        display.check_ratio(check),
        wording.centimetres_up(limit_mm),
    )


def _without_method(flow: Writer, job: Job, assessment: Assessment) -> None:
    for row in [row for row in assessment.rows if row.check is None][:MOST_WITHOUT_METHOD]:
        pairs = wording.not_applicable(row) if not row.checks and not job.form.compact else []
        pairs.append(("Evaluation needed", row.measurement_needed or ""))
        if row.min_distance_mm is not None:
            pairs.append(("It would pass at", f"{wording.millimetres(row.min_distance_mm)} or more"))
        flow.add(Heading(f"Why no method applies: {row.radio}, {row.mode}", 2))
        if row.checks:
            flow.add(Paragraph("Its power is far above every threshold that holds at this distance.", leads=True))
        flow.add(Facts(pairs))


def _far_field(flow: Writer, assessment: Assessment) -> None:
    lines = [
        (
            row.radio,
            (
                row.mode,
                display.number(check.wavelength_mm),
                wording.centimetres_up(check.far_field_mm),
                display.quantity(check.far_field_value, check.unit),
            ),
        )
        for row in assessment.rows
        for check in row.checks
        if check.far_field_mm is not None and check.region is None
    ]
    if lines:
        note = (
            "The far field begins at 2D²/λ, for the antenna's size D and the wavelength λ at the highest frequency. "
            "It changes no verdict, but the separation to keep is never less."
        )
        flow.add(Heading("Far field", 2), Table(FAR_FIELD_COLUMNS, banded(lines)), Note(note))


def _nerve_stimulation(flow: Writer, job: Job, assessment: Assessment) -> None:
    lines: list[tuple[str, tuple[Cell, ...]]] = [
        (
            row.radio,
            (
                *(row.mode, check.clause, wording.method_name(check, job)),
                *(display.with_unit(text, check.unit) for text in display.value_and_limit(check)),
                *(display.check_ratio(check), wording.outcome(check.passes)),
            ),
        )
        for row in assessment.rows
        if (check := row.nerve_stimulation)
    ]
    if lines:
        note = Note("Nerve stimulation depends on the field itself, so this ratio is not squared.")
        flow.add(Heading("Nerve stimulation", 2), Table(NERVE_COLUMNS, banded(lines)), note)
