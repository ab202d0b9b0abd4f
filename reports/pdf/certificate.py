"""The client's one-page certificate."""

from collections.abc import Mapping

from reports.pdf import front, wording
from reports.pdf.job import Job
from reports.pdf.page import document
from reports.pdf.typeset.flow import Flow
from reports.pdf.typeset.marks import Box
from reports.pdf.typeset.table import Column, Row, table
from reports.snapshot import Release, Snapshot
from rfexposure.calculation.input.declaration import Condition
from rfexposure.calculation.output import display

TITLE = "RF Exposure Certificate"
STATEMENT = "The equipment meets the RF exposure requirements of the standards above, in the conditions of use below."
MOST_GROUPS = 3


def render_certificate(snapshot: Snapshot, release: Release | None, images: Mapping[str, bytes]) -> bytes:
    """The unsigned certificate. Raises ValueError unless the result is a pass."""
    if snapshot.result.verdict != "pass":
        verdict = display.verdict(snapshot.result.verdict).lower()
        raise ValueError(f"Only a passing report has a certificate, and this one's result is: {verdict}.")
    job = Job(snapshot, release, images)
    page = front.front_page(job, lambda flow: _compose(flow, job))
    with document(job, TITLE, page_count=1) as stationery:
        stationery.painter.draw(page)
        stationery.end_page(header=False)
        return stationery.painter.finish()


def _compose(flow: Flow, job: Job) -> None:
    issued = job.release.issued_on.isoformat() if job.release else "Not issued"
    front.masthead(flow, job)
    front.title(flow, job, TITLE, gap_before=30)
    front.particulars(flow, job, [("Report", job.report_and_revision), ("Date of issue", issued)])
    front.verdict_panel(flow, job, STATEMENT)
    flow.box(Box(0, 0, []), gap_before=4)
    flow.heading("Conditions of use", 2)
    columns = [Column("Condition"), Column("Exposure"), Column("Transmitting together", optional=True)]
    columns.append(Column("Least separation", numeric=True))
    table(flow, columns, [_condition(job, condition) for condition in job.declaration.conditions])
    flow.note(
        f"{wording.SCOPE} This certificate summarises the report named above and holds only with it. "
        "It is not an equipment authorisation or a certification by any authority."
    )


def _condition(job: Job, condition: Condition) -> Row:
    assessments = [assessment for assessment in job.result.assessments if assessment.condition == condition.name]
    separation_mm = max(assessment.separation_mm or 0 for assessment in assessments)
    separation = "Implanted" if condition.body_region == "implant" else wording.millimetres(separation_mm)
    return condition.name, wording.exposure(assessments[0]), _together(job, condition), separation


def _together(job: Job, condition: Condition) -> str:
    declaration = job.declaration
    groups = [wording.group_name(group) for group in declaration.groups_in(condition)]
    if len(groups) > MOST_GROUPS or sum(map(len, groups)) > 160:
        return "As listed in the report"
    if groups or len(declaration.radios) == 1:
        return wording.lines(*groups)
    return "Not assessed" if job.groups_undeclared(condition) else "None"
