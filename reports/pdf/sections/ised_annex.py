"""The applicant's declaration for ISED. It supports ISED's own form."""

from reports.pdf import reservations, wording
from reports.pdf.job import Job
from reports.pdf.sections.worst_cases import WorstCase, worst_cases
from reports.pdf.typeset.flow import Flow
from reports.pdf.typeset.marks import Box, Mark, Text, line
from reports.pdf.typeset.style import LABEL, MUTED, STRONG
from reports.pdf.typeset.table import Band, Column, Row, facts, table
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
BLANK_HEIGHT = 42
NOT_STATED = "Not stated"


def ised_annex(flow: Flow, job: Job) -> None:
    standards = [standard for standard in job.result.standards if standard.authority == AUTHORITY]
    if not standards:
        return
    eut, client = job.eut, job.snapshot.client
    flow.heading("Annex A: Declaration of RF exposure compliance for ISED", numbered=False, starts_page=True)
    flow.paragraph("This annex gathers the figures for ISED's own declaration form. It is not that form.")
    facts(
        flow,
        [
            ("Applicant", wording.lines(client.name, client.address)),
            ("Product", eut.name),
            ("ISED certification number", eut.ised_id or NOT_STATED),
            ("PMN", eut.pmn or NOT_STATED),
            ("HVIN", eut.hvin or NOT_STATED),
            ("FVIN", eut.fvin),
            ("HMN", eut.hmn),
            ("Contains", eut.contains_ised_ids),
            ("Report", f"{job.report_and_revision}, by {job.snapshot.lab.name}"),
        ],
    )
    for standard in standards:
        flow.heading(f"Worst cases under {standard.title}", 2)
        table(flow, COLUMNS, [row for assessment in job.assessments(standard) for row in _lines(assessment)])
        flow.paragraph(_basis(job, standard))
    if unverified := [id for id in job.result.unverified_tables if any(id in each.tables for each in standards)]:
        flow.note(wording.standing(job, unverified))
    reservations.state(flow, job, *standards)
    _attestation(flow, job, standards)


def _lines(assessment: Assessment) -> list[Row | Band]:
    title = f"{wording.place(assessment)} · {wording.exposure(assessment)}"
    if assessment.separation_mm and assessment.separation_mm > assessment.distance_mm:
        title += f" · Separation to keep: {wording.millimetres(assessment.separation_mm)}"
    return [Band(title), *(_line(case, assessment) for case in worst_cases(assessment))]


def _line(case: WorstCase, assessment: Assessment) -> Row:
    row, check, name, frequency = case.row, case.check, case.name, ""
    if row is not None:
        own_distance = "" if row.distance_mm == assessment.distance_mm else f"at {wording.millimetres(row.distance_mm)}"
        name = wording.lines(f"{name}, {row.mode}", own_distance)
        frequency = wording.frequency(row, check if isinstance(check, Check) else None)
    if check is None:
        return name, frequency, wording.method_name(check), "", "", display.NOTHING, case.verdict
    figures = [display.with_unit(text, check.unit) for text in display.value_and_limit(check)]
    method = wording.lines(wording.method_name(check), check.clause)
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


def _attestation(flow: Flow, job: Job, standards: list[StandardSummary]) -> None:
    start = len(flow.strips)
    flow.heading("Declaration by the applicant", 2)
    if any(standard.verdict != "pass" for standard in standards) or reservations.omissions(job, *standards):
        flow.paragraph(
            "This report does not show compliance, so it cannot support a declaration of compliance.", STRONG
        )
        return
    flow.paragraph(
        "I declare that the information in this annex is correct, that the data supplied to the laboratory describe "
        "the equipment as it will be marketed, and that the equipment meets the RF exposure requirements of "
        f"{wording.listed(standard.title for standard in standards)} in the conditions stated."
    )
    half = flow.width / 2
    for labels in BLANKS:
        marks: list[Mark] = []
        for x, label in zip((0, half + 10), labels, strict=True):
            y = BLANK_HEIGHT - LABEL.leading
            marks += [line([(x, y), (x + half - 10, y)], MUTED), Text(x, y + LABEL.ascent + 1, label, LABEL)]
        flow.box(Box(flow.width, BLANK_HEIGHT + 1, marks))
    flow.keep_together(start)
