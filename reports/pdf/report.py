"""The report: its sections in order."""

from collections.abc import Mapping

import msgspec

from reports.pdf.front import front_page
from reports.pdf.job import Job
from reports.pdf.page import SIDE_MARGIN, TOP_MARGIN, Paper, document
from reports.pdf.sections import close, cover
from reports.pdf.sections.conclusion import conclusion
from reports.pdf.sections.conditions import conditions
from reports.pdf.sections.contents import Contents
from reports.pdf.sections.equipment import equipment, references
from reports.pdf.sections.history import history
from reports.pdf.sections.ised_annex import ised_annex
from reports.pdf.sections.laboratory import laboratory
from reports.pdf.sections.method import method
from reports.pdf.sections.photos import photos
from reports.pdf.sections.plot import plot
from reports.pdf.sections.radios import radios
from reports.pdf.sections.results import results
from reports.pdf.sections.summary import summary
from reports.pdf.sections.sums import sums
from reports.pdf.sections.worked import examples, worked
from reports.pdf.typeset.flow import Flow, Placed, paginate
from reports.pdf.typeset.marks import Group
from reports.snapshot import Release, Snapshot
from rfexposure.calculation.output.result import StandardSummary

ANNEXES = {"ISED": ised_annex}


def render_report(snapshot: Snapshot, release: Release | None, images: Mapping[str, bytes]) -> bytes:
    """The unsigned report; without a release, a watermarked draft. `images` are JPEG or PNG files by SHA-256."""
    job = Job(snapshot, release, images)
    first_page = front_page(job, lambda flow: cover.cover(flow, job))
    pages = _body(job)
    with document(job, cover.TITLE, page_count=1 + len(pages)) as stationery:
        painter = stationery.painter
        painter.draw(first_page)
        painter.bookmark("cover", "Cover", 0, 0)
        stationery.end_page(header=False)
        for page in pages:
            painter.draw((Group(0, y, strip.marks) for y, strip in page), SIDE_MARGIN, TOP_MARGIN)
            for y, strip in page:
                if heading := strip.heading:
                    title = f"{heading.number} {heading.title}".strip()
                    painter.bookmark(heading.anchor, title, heading.level, TOP_MARGIN + y - 8)
            stationery.end_page()
        attachments = {"declaration.json": snapshot.declaration, "result.json": snapshot.result}
        painter.attach_json({name: msgspec.json.encode(content) for name, content in attachments.items()})
        return painter.finish()


def _body(job: Job) -> list[list[Placed]]:
    paper = Paper.of(job)
    flow, annex = Flow(paper.text_width), Flow(paper.text_width)
    summary(flow, job)
    history(flow, job)
    contents_position = len(flow.strips)
    for section in (laboratory, equipment, photos, references, conditions, radios):
        section(flow, job)
    for standard in job.result.standards:
        _standard(flow, job, standard)
    conclusion(flow, job)
    for authority in dict.fromkeys(standard.authority for standard in job.result.standards):
        if authority in ANNEXES:
            ANNEXES[authority](annex, job)
    close.abbreviations(flow, annex)
    flow.strips += annex.strips
    close.end(flow, job)
    contents = Contents(flow, contents_position)
    pages = paginate(flow.strips, paper.text_height)
    contents.number(pages, first_page=2)
    return pages


def _standard(flow: Flow, job: Job, standard: StandardSummary) -> None:
    flow.heading(standard.title)
    method(flow, job, standard)
    assessments = job.assessments(standard)
    worst_cases = examples(assessments)
    for assessment in assessments:
        results(flow, job, assessment)
        for example in worst_cases:
            if example.assessment is assessment:
                worked(flow, job, standard, example)
        sums(flow, assessment)
        plot(flow, assessment)
