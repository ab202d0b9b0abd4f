"""Prints the reservations on every page that states the verdict."""

from reports import reservations as rule
from reports.document import wording
from reports.document.blocks import Paragraph, Toned, Writer
from reports.document.job import Job
from rfexposure.calculation.output.result import Finding, StandardSummary, Verdict

BY_CHOSEN_METHODS = "The equipment passes only by the methods that the laboratory chose."


def omissions(job: Job, *standards: StandardSummary) -> list[Finding]:
    return rule.omissions(job.declaration, job.result, *standards)


def sentences(job: Job, *standards: StandardSummary) -> list[str]:
    return [rule.SENTENCES[code] for code in rule.codes(job.declaration, job.result, *standards)]


def state(flow: Writer, job: Job, *standards: StandardSummary) -> None:
    for sentence in sentences(job, *standards):
        flow.add(Paragraph(f"Reservation: {sentence}", "evaluation-required"))


def qualified(job: Job, verdict: Verdict, statement: str, *standards: StandardSummary) -> tuple[Toned, str]:
    """A verdict's word and statement, as its reservations leave them."""
    if verdict != "pass" or not sentences(job, *standards):
        return wording.verdict_cell(verdict, job.form), statement
    word = Toned(f"{job.form.pass_word}, with reservation", "evaluation-required")
    return word, BY_CHOSEN_METHODS if omissions(job, *standards) else statement
