"""The engineer's remarks, and the answers to warnings that bear on the verdict."""

from collections import defaultdict

from reports.document import wording
from reports.document.blocks import Blocks, Heading, Paragraph, Writer
from reports.document.job import Job
from reports.snapshot import Answer

_OF_FORM_ONLY = {"fcc-id-format", "ised-id-format", "superseded-standard", "sheet-result-differs"}


def is_printed(code: str) -> bool:
    """Whether the answer to a warning with this code goes into the report."""
    return code not in _OF_FORM_ONLY


def remarks(flow: Writer, job: Job) -> None:
    parts = Blocks(map(Paragraph, filter(None, job.snapshot.remarks.split("\n\n"))))
    statements = {(finding.code, finding.where): finding.statement for finding in job.result.findings}
    alike: defaultdict[tuple[str, str, str], list[Answer]] = defaultdict(list)
    for answer in job.answers:
        if is_printed(answer.code):
            alike[answer.code, answer.text, answer.author].append(answer)
    for (code, text, author), (first, *others) in alike.items():
        statement = statements.get((code, first.where), first.message)
        likewise = f" Likewise for: {wording.some([answer.subject for answer in others])}." if others else ""
        parts.add(
            Paragraph(f"{first.subject}: {statement}{likewise}\nAnswer at review ({author}): {text}", bullet=True)
        )
    if parts:
        flow.add(Heading("Remarks", 2), *parts)
