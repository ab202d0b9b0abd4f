from collections import defaultdict

from reports.document import distances, reservations, wording
from reports.document.blocks import Band, Column, Heading, Note, Paragraph, Row, Table, Writer, figures
from reports.document.job import Job, wording_of
from reports.document.opening.worst_cases import worst_cases
from rfexposure.calculation.output import display, result
from rfexposure.calculation.output.result import Assessment

MOST_OMISSIONS = 20
COLUMNS = (Column("Radio or group"), Column("Clause"), Column("Method"), Column("Worst ratio", numeric=True))


def summary(flow: Writer, job: Job) -> None:
    limit_distance = wording_of(job.result.standards[0].id).limit_distance
    columns = (*COLUMNS, *figures("Least distance (mm)", f"{limit_distance} (cm)"), Column("Verdict"))
    lines = [line for assessment in job.result.assessments for line in _lines(job, assessment)]
    flow.add(Heading("Summary"), Table(columns, lines))
    body = [line for line in lines if not isinstance(line, Band)]
    notes = ["The ratio is to the limit or exemption threshold."]
    if any(line[4] for line in body):
        notes.append(
            "The least distance of a portable radio is that from which it passes at every greater distance too. A dash "
            "means that none can be given, as with a measurement or without a gain."
        )
    if any(line[5] for line in body):
        notes.append(f"{limit_distance} is where the predicted power density equals its limit.")
    if any(assessment.verdict == "pass" for assessment in job.result.assessments):
        notes.append("Users are told the separation to keep, and no other distance.")
    rows = (row for assessment in job.result.assessments for row in assessment.rows)
    flow.add(*map(Note, filter(None, (" ".join(notes), wording.open_despite_ratio(rows), wording.dagger_note(job)))))
    reservations.state(flow, job, *job.result.standards)
    deviations(flow, job)


def deviations(flow: Writer, job: Job) -> None:
    omissions = reservations.omissions(job, *job.result.standards)
    for finding in omissions[:MOST_OMISSIONS]:
        flow.add(Paragraph(f"{finding.subject}: {finding.statement}", bullet=True))
    if (more := len(omissions) - MOST_OMISSIONS) > 0:
        flow.add(Paragraph(f"{more} more are among the findings of result.json.", bullet=True))
    nothing = "none other is recorded." if omissions else "none."
    flow.add(Paragraph(f"Deviations from the method: {job.declaration.deviations or nothing}"))


def _lines(job: Job, assessment: Assessment) -> list[Row | Band]:
    title = f"{assessment.standard_title} · {wording.place(assessment)}"
    if assessment.verdict == "pass":
        title += f" · Separation to keep: {distances.separation(job.result.assessments, assessment.condition)}"
    by_radio: defaultdict[str, list[result.Row]] = defaultdict(list)
    for row in assessment.rows:
        by_radio[row.radio].append(row)
    lines: list[Row | Band] = [Band(title)]
    for case in worst_cases(assessment, job.form):
        least = limit_cm = ""
        if any(by_radio[radio][0].portable for radio in case.radios):
            least = display.distance(case.min_distance_mm, "")
        elif case.row is not None:
            limit_cm = wording.centimetres_up(distances.limit_distance_mm(by_radio[case.name]))
        elif len(assessment.simultaneous) == 1 and len(case.radios) == len(by_radio):
            limit_cm = wording.centimetres_up(assessment.mpe_distance_mm)
        check = case.check
        clause, ratio = (check.clause, display.check_ratio(check)) if check else (display.NOTHING, display.NOTHING)
        lines.append((case.name, clause, wording.method_name(check, job), ratio, least, limit_cm, case.verdict))
    return lines
