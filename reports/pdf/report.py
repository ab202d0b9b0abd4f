"""The report's pages."""

from collections.abc import Iterator, Mapping, Sequence

import msgspec

from reports.document import blocks
from reports.document.opening.cover import cover
from reports.document.report import describe
from reports.pdf import chart, front  # noqa: F401  Importing `chart` tells a flow how to set one.
from reports.pdf.contents import Contents
from reports.pdf.job import Job
from reports.pdf.page import SIDE_MARGIN, TOP_MARGIN, Paper, document
from reports.pdf.typeset.flow import Flow, Placed, paginate
from reports.pdf.typeset.marks import Group, Mark, scaled
from reports.pdf.typeset.painter import Painter
from reports.pdf.typeset.style import colour_of
from reports.snapshot import Answer, Release, Snapshot
from rfexposure.calculation import Result

BRIEF_SCALE = 0.92


def render_report(
    snapshot: Snapshot, release: Release | None, images: Mapping[str, bytes], *, answers: Sequence[Answer] = ()
) -> bytes:
    """The unsigned report; without a release, a watermarked draft, which prints `answers` as an issued one would.

    `images` are JPEG or PNG files by SHA-256.
    """
    job = Job(snapshot, release, images, answers)
    paper, compact = Paper.of(job), job.form.compact
    scale = BRIEF_SCALE if compact else 1
    flow = Flow(paper.text_width / scale, colour_of(job.form.colour), compact=compact)
    if compact:
        first_page, first_height = front.foot(job)
        cover(flow, job)
    else:
        first_page = front.front_page(job, lambda own: cover(own, job))
    contents = _fill(flow, describe(job))
    if compact:
        pages = paginate(flow.strips, paper.text_height / scale, first_height / scale)
    else:
        pages = [[], *paginate(flow.strips, paper.text_height)]
    if contents:
        contents.number(pages, first_page=1)
    with document(job, job.form.title, page_count=len(pages)) as stationery:
        painter = stationery.painter
        painter.draw(first_page)
        painter.bookmark("cover", "Cover", 0, 0)
        for index, page in enumerate(pages):
            _paint(painter, page, TOP_MARGIN if index else front.TOP, scale)
            stationery.end_page(header=index > 0)
        del flow, pages
        declaration = msgspec.json.encode(snapshot.declaration)
        painter.attach_json({"declaration.json": declaration, "result.json": _in_pieces(snapshot.result)})
        return painter.finish()


def _fill(flow: Flow, described: Sequence[blocks.Block]) -> Contents | None:
    wanted = None
    for block in described:
        if isinstance(block, blocks.Contents):
            wanted = len(flow.strips), block.title
        else:
            flow.add(block)
    return Contents(flow, *wanted) if wanted else None


def _paint(painter: Painter, page: Sequence[Placed], top: float, scale: float) -> None:
    marks: list[Mark] = [Group(0, y, strip.marks) for y, strip in page]
    painter.draw(marks if scale == 1 else scaled(marks, scale), SIDE_MARGIN, top)
    for y, strip in page:
        if heading := strip.heading:
            title = f"{heading.number} {heading.title}".strip()
            painter.bookmark(heading.anchor, title, heading.level, top + y * scale - 8)


def _in_pieces(result: Result) -> Iterator[bytes]:
    """Its JSON an assessment at a time, since the whole can be 80 MB."""
    empty = b'"assessments":[]'
    before, _, after = msgspec.json.encode(msgspec.structs.replace(result, assessments=())).partition(empty)
    yield before + empty[:-1]
    for index, assessment in enumerate(result.assessments):
        yield b"," * bool(index)
        yield msgspec.json.encode(assessment)
    yield b"]" + after
