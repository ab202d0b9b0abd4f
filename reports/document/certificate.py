"""The client's one-page certificate."""

from reports.document import distances, front, wording
from reports.document.blocks import Column, Heading, Note, Row, Table, Writer
from reports.document.job import Job
from rfexposure.calculation.input.declaration import Condition

TITLE = "RF Exposure Certificate"
STATEMENT = "The equipment meets the RF exposure requirements above, in the conditions of use below."
MOST_GROUPS = 3
COLUMNS = (
    Column("Condition"),
    Column("Exposure"),
    Column("Transmitting together", optional=True),
    Column("Separation to keep", numeric=True),
)


def certificate(flow: Writer, job: Job) -> None:
    issued = job.release.issued_on.isoformat() if job.release else "Not issued"
    front.masthead(flow, job)
    front.title(flow, job, TITLE, gap_before=30)
    front.particulars(flow, job, [("Report", job.report_and_revision), ("Date of issue", issued)])
    front.verdict_panel(flow, job, STATEMENT)
    flow.add(
        Heading("Conditions of use", 2),
        Table(COLUMNS, [_condition(job, condition) for condition in job.declaration.conditions]),
        Note(
            f"{wording.SCOPE} This certificate summarises the report named above and holds only with it. "
            "It is not an equipment authorisation or a certification by any authority."
        ),
    )


def _condition(job: Job, condition: Condition) -> Row:
    assessments = [assessment for assessment in job.result.assessments if assessment.condition == condition.name]
    separation = distances.separation(assessments, condition.name)
    return condition.name, wording.exposure(assessments[0]), _together(job, condition), str(separation)


def _together(job: Job, condition: Condition) -> str:
    declaration = job.declaration
    groups = [wording.group_name(group) for group in declaration.groups_in(condition)]
    if len(groups) > MOST_GROUPS or sum(map(len, groups)) > 160:
        return "As listed in the report"
    if groups or len(declaration.radios) == 1:
        return wording.lines(*groups)
    return "Not assessed" if job.groups_undeclared(condition) else "None"
