"""The applicant's declaration for ISED. It supports ISED's own form."""

from reports.document import distances, reservations, wording
from reports.document.blocks import Band, Blanks, Column, Facts, Heading, Note, Paragraph, Row, Table, Together, Writer
from reports.document.job import Job
from reports.document.opening.worst_cases import WorstCase, worst_cases
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Assessment, Check, StandardSummary

AUTHORITY = "ISED"
COLUMNS = (
    Column("Radio or group"),
    Column("Frequency (MHz)", numeric=True),
    Column("Method and clause"),
    Column("Value", numeric=True),
    Column("Limit", numeric=True),
    Column("Ratio", numeric=True),
    Column("Verdict"),
)
BLANKS = (("Name", "Title"), ("Signature", "Date"))
NOT_STATED = "Not stated"


def ised_annex(flow: Writer, job: Job, label: str = "Annex A") -> None:
    standards = [standard for standard in job.result.standards if standard.authority == AUTHORITY]
    if not standards:
        return
    eut, client = job.eut, job.snapshot.client
    identity = [
        ("Applicant", wording.lines(client.name, client.address)),
        ("Product", eut.name),
        ("ISED certification number", eut.ised_id or NOT_STATED),
        ("PMN", eut.pmn or NOT_STATED),
        ("HVIN", eut.hvin or NOT_STATED),
        ("FVIN", eut.fvin),
        ("HMN", eut.hmn),
        ("Contains", eut.contains_ised_ids),
        ("Report", f"{job.report_and_revision}, by {job.snapshot.lab.name}"),
    ]
    flow.add(
        Heading(f"{label}: Declaration of RF exposure compliance for ISED", numbered=False, starts_page=True),
        Paragraph("This annex gathers the figures for ISED's own declaration form. It is not that form."),
        Facts(identity),
    )
    for standard in standards:
        lines = [line for assessment in job.assessments(standard) for line in _lines(job, assessment)]
        flow.add(Heading(f"Worst cases under {standard.title}", 2), Table(COLUMNS, lines))
        flow.add(Paragraph(_basis(job, standard)))
    if note := wording.standing(job, (id for standard in standards for id in standard.tables)):
        flow.add(Note(note))
    reservations.state(flow, job, *standards)
    _attestation(flow, job, standards)


def _lines(job: Job, assessment: Assessment) -> list[Row | Band]:
    title = f"{wording.place(assessment)} · {wording.exposure(assessment)}"
    if assessment.verdict == "pass":
        title += f" · Separation to keep: {distances.separation(job.result.assessments, assessment.condition)}"
    return [Band(title), *(_line(job, case, assessment) for case in worst_cases(assessment, job.form))]


def _line(job: Job, case: WorstCase, assessment: Assessment) -> Row:
    row, check, name, frequency = case.row, case.check, case.name, ""
    if row is not None:
        own_distance = "" if row.distance_mm == assessment.distance_mm else f"at {wording.distance(row.distance_mm)}"
        name = wording.lines(f"{name}, {row.mode}", own_distance)
        frequency = wording.frequency(row, check if isinstance(check, Check) else None)
    if check is None:
        return name, frequency, wording.method_name(check), "", "", display.NOTHING, case.verdict
    figures = [display.with_unit(text, check.unit) for text in display.value_and_limit(check)]
    method = wording.lines(wording.method_name(check, job), check.clause)
    return name, frequency, method, *figures, display.check_ratio(check), case.verdict


def _basis(job: Job, standard: StandardSummary) -> str:
    passing = {
        check.method
        for assessment in job.assessments(standard)
        for row in assessment.rows
        for check in (row.check, row.nerve_stimulation)
        if check and check.passes and row.verdict == "pass"
    }
    passing |= {
        term.method
        for assessment in job.assessments(standard)
        for group in assessment.simultaneous
        if group.verdict == "pass" and group.sum
        for term in group.sum.terms
    }
    exemptions = [
        f"{method.title} ({method.clause})"
        for method in standard.methods
        if method.id in passing and (method.kind == "exemption" or method.id == "ns-exemption")
    ]
    return f"Exemption relied on: {wording.listed(exemptions) if exemptions else 'none'}."


def _attestation(flow: Writer, job: Job, standards: list[StandardSummary]) -> None:
    heading = Heading("Declaration by the applicant", 2)
    if any(standard.verdict != "pass" for standard in standards) or reservations.omissions(job, *standards):
        refusal = "This report does not show compliance, so it cannot support a declaration of compliance."
        flow.add(heading, Paragraph(refusal, "strong"))
        return
    declaration = Paragraph(
        "I declare that the information in this annex is correct, that the data supplied to the laboratory describe "
        "the equipment as it will be marketed, and that the equipment meets the RF exposure requirements of "
        f"{wording.listed(standard.title for standard in standards)} in the conditions stated."
    )
    flow.add(Together([heading, declaration, Blanks(BLANKS)]))
