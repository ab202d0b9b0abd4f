"""The paper, its margins, and what every page carries."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from reportlab.lib.pagesizes import A4, LETTER

from reports.document.front import form_identity, product_identity
from reports.pdf.job import Job
from reports.pdf.typeset.flow import Flow, squeezed
from reports.pdf.typeset.marks import Group, Mark, fitted, line
from reports.pdf.typeset.painter import Painter, painting
from reports.pdf.typeset.style import NOTE, RED, TITLE
from reports.pdf.typeset.text import SLACK, text_box

SIDE_MARGIN = 50
TOP_MARGIN = 68
BOTTOM_MARGIN = 60
FORM_HEADER_Y = 21.5
HEADER_RULE_Y = 52
HEADER_LOGO_SIZE = (90, 16)
PAGE_NUMBER_WIDTH = 75
GUTTER = 12


class Paper(NamedTuple):
    width: float
    height: float

    @classmethod
    def of(cls, job: Job) -> "Paper":
        return cls(*(A4 if job.snapshot.lab.paper_size == "A4" else LETTER))

    @property
    def text_width(self) -> float:
        return self.width - 2 * SIDE_MARGIN

    @property
    def text_height(self) -> float:
        return self.height - TOP_MARGIN - BOTTOM_MARGIN


class Stationery:
    """Running lines may shorten a long name, which the body prints in full."""

    def __init__(self, painter: Painter, job: Job, page_count: int) -> None:
        self.painter = painter
        self._paper = Paper.of(job)
        self._is_draft = job.release is None
        self._page_count = page_count
        self._page_number = 0
        self._header = _header(job, self._paper.text_width)
        self._form_header = _form_header(job, self._paper.text_width)
        self._footer = _footer(job, self._paper.text_width)
        self._footer_y = self._paper.height - BOTTOM_MARGIN + (6 if job.form.footer else 12)

    def end_page(self, *, header: bool = True) -> None:
        self._page_number += 1
        self.painter.draw(self._form_header, SIDE_MARGIN, FORM_HEADER_Y)
        if header:
            self.painter.draw(self._header, SIDE_MARGIN, HEADER_RULE_Y)
        number = text_box(f"Page {self._page_number} of {self._page_count}", NOTE, self._paper.text_width, align=1)
        footer = [*self._footer, Group(0, 4, number.marks)]
        self.painter.draw(footer, SIDE_MARGIN, self._footer_y)
        if self._is_draft:
            self.painter.watermark("DRAFT", TITLE.sized(150).coloured(RED))
        self.painter.end_page()


@contextmanager
def document(job: Job, title: str, page_count: int) -> Iterator[Stationery]:
    with painting(*Paper.of(job), title=f"{title} {job.report_and_revision}", author=job.snapshot.lab.name) as painter:
        yield Stationery(painter, job, page_count)


def _header(job: Job, width: float) -> list[Mark]:
    marks: list[Mark] = [line([(0, 0), (width, 0)])]
    x = 0.0
    if job.logo is not None:
        logo = fitted(job.logo, *HEADER_LOGO_SIZE)
        marks.append(Group(0, -logo.height - 4, logo.marks))
        x = logo.width + 8
    split = width * 0.6
    lab = text_box(job.snapshot.lab.name, NOTE.bold(), split - x - GUTTER, most_lines=1)
    product = text_box(job.eut.name, NOTE, width - split, align=1, most_lines=1)
    return [*marks, Group(x, -lab.height - 4, lab.marks), Group(split, -product.height - 4, product.marks)]


def _form_header(job: Job, width: float) -> list[Mark]:
    """Above the running header, and on the first page too."""
    identity = form_identity(job)
    identity_width = width / 3 if identity else 0
    text = _shrunk(job.form.header, width - identity_width - GUTTER, 1)
    return [Group(0, 0, text), Group(width - identity_width, 0, _shrunk(identity, identity_width, 1, align=1))]


def _footer(job: Job, width: float) -> list[Mark]:
    room = (width - PAGE_NUMBER_WIDTH) / 2
    draft = "" if job.release else " (draft)"
    # The revision comes first if the number is so long that the line may be cut.
    report = f"Report {job.report_and_revision}{draft}"
    if len(job.number) > 60:
        report = f"Revision {job.revision}{draft} of report {job.number}"
    marks: list[Mark] = [line([(0, 0), (width, 0)])]
    for x, text, text_width in ((0, report, room - GUTTER), (room, product_identity(job), room)):
        own = _shrunk(text, text_width, 1) if job.form.footer else text_box(text, NOTE, text_width, most_lines=2).marks
        marks.append(Group(x, 4, own))
    return [*marks, Group(0, 4 + NOTE.leading, _shrunk(job.form.footer, width, 1.7))]


def _shrunk(text: str, width: float, lines: float, align: float = 0) -> Sequence[Mark]:
    """The laboratory's own running text is printed nowhere else, so it is set smaller and never cut."""
    if not text:
        return []

    def compose(flow: Flow) -> None:
        flow.box(text_box(text, NOTE, flow.width, align=align), gap_before=0)

    return squeezed(compose, width, lines * NOTE.leading + SLACK).marks
