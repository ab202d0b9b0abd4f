"""The report: its sections, in the order and under the titles that its form gives them."""

from collections.abc import Callable
from dataclasses import replace

from reports.document.annexes import annexes
from reports.document.assessment.standard import assessments
from reports.document.blocks import Blocks, Contents, Heading, Paragraph, Together, Writer
from reports.document.closing.close import abbreviations, end
from reports.document.closing.conclusion import conclusion
from reports.document.form import OWN_TEXT, SECTIONS, Section
from reports.document.job import Job
from reports.document.opening.conditions import conditions
from reports.document.opening.equipment import equipment
from reports.document.opening.history import history
from reports.document.opening.laboratory import laboratory
from reports.document.opening.photos import photos
from reports.document.opening.radios import radios
from reports.document.opening.standards import standards
from reports.document.opening.summary import summary

_WRITERS: dict[str, Callable[[Writer, Job], None]] = {
    "summary": summary,
    "history": history,
    "laboratory": laboratory,
    "equipment": equipment,
    "photos": photos,
    "standards": standards,
    "conditions": conditions,
    "radios": radios,
    "conclusion": conclusion,
}


def describe(job: Job) -> Blocks:
    """All that follows the first page's particulars, which `opening.cover` gives."""
    sections = list(job.form.sections)
    if job.snapshot.history and not job.form.has("history"):
        # ISO/IEC 17025 7.8.8: an amended report says what changed, whatever the form.
        sections.insert(0, Section("history"))
    parts = [(section, _written(section, job)) for section in sections]
    others = Blocks(block for _, blocks in parts for block in blocks)
    document = Blocks()
    for section, blocks in parts:
        if section.key == "abbreviations":
            abbreviations(blocks, others)
            _retitle(blocks, section.title)
        document += blocks
    end(document, job)
    return document


def _written(section: Section, job: Job) -> Blocks:
    blocks = Blocks()
    if section.key == OWN_TEXT:
        blocks.add(Heading(section.title), *map(Paragraph, filter(None, section.text.split("\n\n"))))
    elif section.key == "contents":
        blocks.add(Contents(section.title or SECTIONS["contents"].title))
    elif section.key == "results":
        assessments(blocks, job, section.title)
    elif section.key == "annexes":
        annexes(blocks, job, section.title)
    elif section.key in _WRITERS:
        _WRITERS[section.key](blocks, job)
        _retitle(blocks, section.title)
    return blocks


def _retitle(blocks: Blocks, title: str) -> None:
    if not (title and blocks):
        return
    first = blocks[0]
    if isinstance(first, Together):
        inner = Blocks(first.blocks)
        _retitle(inner, title)
        blocks[0] = Together(inner)
    elif isinstance(first, Heading):
        blocks[0] = replace(first, title=title)
