"""Prints the reservations on every page that states the verdict."""

from reports import reservations as rule
from reports.pdf.job import Job
from reports.pdf.typeset.flow import Flow
from reports.pdf.typeset.style import AMBER, STRONG
from rfexposure.calculation.output.result import Finding, StandardSummary

STYLE = STRONG.coloured(AMBER)
BY_CHOSEN_METHODS = "The equipment passes only by the methods that the laboratory chose."


def omissions(job: Job, *standards: StandardSummary) -> list[Finding]:
    return rule.omissions(job.declaration, job.result, *standards)


def sentences(job: Job, *standards: StandardSummary) -> list[str]:
    return [rule.SENTENCES[code] for code in rule.codes(job.declaration, job.result, *standards)]


def state(flow: Flow, job: Job, *standards: StandardSummary) -> None:
    for sentence in sentences(job, *standards):
        flow.strips[-1].keep_with_next = True
        flow.paragraph(f"Reservation: {sentence}", STYLE)
