from reports.pdf import reservations, wording
from reports.pdf.job import Job
from reports.pdf.sections.worst_cases import WorstCase, worst_cases
from reports.pdf.typeset.flow import Flow
from reports.pdf.typeset.table import Band, Column, Row, table
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Assessment

MOST_OMISSIONS = 20
COLUMNS = (
    Column("Radio or group"),
    Column("Clause"),
    Column("Method"),
    Column("Worst ratio", numeric=True),
    Column("Minimum distance (mm)", numeric=True),
    Column("Verdict"),
)


def summary(flow: Flow, job: Job) -> None:
    flow.heading("Summary")
    table(flow, COLUMNS, [line for assessment in job.result.assessments for line in _lines(assessment)])
    flow.note(
        "The ratio is to the limit or exemption threshold. The minimum distance is not the separation to keep: it is "
        "the least from which an allowed method passes at every greater distance too. A dash means that there is none, "
        "or that a measurement is used."
    )
    if note := wording.open_despite_ratio(row for assessment in job.result.assessments for row in assessment.rows):
        flow.note(note)
    if note := wording.dagger_note(job):
        flow.note(note)
    reservations.state(flow, job, *job.result.standards)
    omissions = reservations.omissions(job, *job.result.standards)
    for finding in omissions[:MOST_OMISSIONS]:
        flow.paragraph(f"{finding.subject}: {finding.statement}", bullet=True)
    if len(omissions) > MOST_OMISSIONS:
        flow.paragraph(f"{len(omissions) - MOST_OMISSIONS} more are among the findings of result.json.", bullet=True)
    nothing = "none other is recorded." if omissions else "none."
    flow.paragraph(f"Deviations from the method: {job.declaration.deviations or nothing}")


def _lines(assessment: Assessment) -> list[Row | Band]:
    return [Band(f"{assessment.standard_title} · {wording.place(assessment)}"), *map(_line, worst_cases(assessment))]


def _line(case: WorstCase) -> Row:
    return (
        case.name,
        case.check.clause if case.check else display.NOTHING,
        wording.method_name(case.check),
        display.check_ratio(case.check) if case.check else display.NOTHING,
        display.distance(case.min_distance_mm, ""),
        case.verdict,
    )
