"""The highest antenna gains, and for a module the conditions under which a host may rely on this report."""

from collections.abc import Iterator, Sequence

from reports.document import distances, reservations, wording
from reports.document.blocks import Cell, Column, Heading, Note, Paragraph, Table, Writer, banded, figures
from reports.document.job import Job, wording_of
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Assessment, Row, StandardSummary

GAIN_COLUMNS = (
    Column("Mode"),
    *figures("Frequency (MHz)", "Highest power (dBm)", "Declared gain (dBi)"),
    Column("Limit of the rule part", optional=True),
    Column("Highest permitted gain (dBi)", numeric=True),
)
NOISE_DB = 1e-9


def host(flow: Writer, job: Job) -> None:
    standards = job.result.standards
    passing = [each for each in standards if each.verdict == "pass" and not reservations.omissions(job, each)]
    is_module = job.eut.product_type == "module"
    assessments = [assessment for standard in passing for assessment in job.assessments(standard)]
    if not (is_module and passing) and not any(row.gain_cap for each in assessments for row in each.rows):
        return
    under = wording.listed(dict.fromkeys(wording.requirement(job, standard) for standard in passing))
    gains = list(_gain_lines(job, passing, assessments))
    if is_module:
        guidance = "; ".join(dict.fromkeys(filter(None, (wording_of(each.id).host_guidance for each in passing))))
        introduction = f"A host may rely on this assessment under {under} only on these conditions"
        flow.add(Heading("Conditions for integration in a host", 2))
        flow.add(Paragraph(f"{wording.titled(introduction, guidance)}:", leads=True))
        flow.add(*(Paragraph(line, bullet=True) for line in _conditions(job, assessments, bool(gains))))
    if not gains:
        return
    note = (
        f"Under {under}, these gains hold all at once: in every condition of use, and with the declared radios "
        "transmitting together. They are rounded down, and hold with the declared power, duty cycle and cable loss."
    )
    if any(line[4] for _, line in gains):
        note += " None is above what its cellular rule part allows, for which the duty cycle does not count."
    flow.add(Heading("Highest permitted antenna gain", 2), Table(GAIN_COLUMNS, banded(gains)), Note(note))


def _conditions(job: Job, assessments: Sequence[Assessment], has_gains: bool) -> Iterator[str]:
    for condition in job.declaration.conditions:
        separation = distances.separation(assessments, condition.name)
        assessment = next(each for each in assessments if each.condition == condition.name)
        category = "; ".join(dict.fromkeys(display.category(row.portable).lower() for row in assessment.rows))
        groups = [" + ".join(group) for group in job.declaration.groups_in(condition) if len(group) > 1]
        together = "One radio transmits at a time." if len(job.declaration.radios) > 1 else ""
        if groups:
            together = f"Only these radios transmit together: {wording.some(groups)}."
        use = f"{condition.name}: {category} use; {wording.exposure(assessment).lower()}."
        yield f"{use} Separation to keep between the antennas and people: {separation}. {together}".strip()
    gains = "no antenna's gain is above the table below" if has_gains else "the antennas are those declared"
    yield f"Power and duty cycle are no higher than declared, and {gains}."
    yield "The host's user manual carries the statement given above."
    yield "Closer use, or transmitting together with any other transmitter, needs an assessment of the host."


def _gain_lines(
    job: Job, standards: Sequence[StandardSummary], assessments: Sequence[Assessment]
) -> Iterator[tuple[str, tuple[Cell, ...]]]:
    """A gain that holds under a standard still does when it is lowered, so the least of them holds under all."""
    lines = []
    all_give_gains = all(standard.host_gains_dbi for standard in standards)
    each_alone = not any(assessment.simultaneous for assessment in assessments)
    for index, power in enumerate(job.result.modes):
        rows = [assessment.rows[index] for assessment in assessments]
        allowed: list[float | None] = []
        # A measurement describes one antenna, and allows no other under any standard.
        if not any(check.measured_distance_mm is not None for row in rows for check in row.checks):
            if all_give_gains:
                allowed = [standard.host_gains_dbi[index] for standard in standards]
            elif each_alone:
                allowed = [row.max_gain_dbi for row in rows]
        highest = min((gain for gain in allowed if gain is not None), default=None)
        cap = next((row.gain_cap for row in rows if row.gain_cap), None)
        cells = (
            power.mode,
            display.band(power.band_mhz, ""),
            "" if power.tune_up_dbm is None else display.decibels(power.tune_up_dbm),
            "" if power.gain_dbi is None else display.decibels(power.gain_dbi),
            f"{cap.limit}, {cap.clause}" if cap else "",
            "As declared" if highest is None else display.max_gain(highest, ""),
        )
        lines.append((highest, (power.radio, cells)))
    if any(highest is not None for highest, _ in lines):
        yield from (line for _, line in lines)


def gains_over_cap(flow: Writer, assessments: Sequence[Assessment]) -> None:
    """A rule part's limit changes no verdict on exposure, but a pass must not seem to cover it."""
    over = [row for assessment in assessments for row in assessment.rows if _is_over_cap(row)]
    if names := list(dict.fromkeys(f"{row.radio}, {row.mode}" for row in over)):
        sentence = "the declared gain is above what the cellular rule part allows at the declared power"
        flow.add(
            Paragraph(f"{wording.some(names)}: {sentence}. The verdict is on RF exposure only.", "evaluation-required")
        )


def _is_over_cap(row: Row) -> bool:
    cap_dbi = row.gain_cap.gain_dbi if row.gain_cap else None
    return cap_dbi is not None and row.gain_dbi is not None and row.gain_dbi > cap_dbi + NOISE_DB
