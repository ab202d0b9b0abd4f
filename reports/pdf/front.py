"""The first page of a report, and the certificate: masthead, title and verdict, and at the foot the people and seal."""

from collections.abc import Callable

from reports.document import blocks
from reports.document.front import ADDRESS_CHARACTERS, masthead, particulars, signatures, title, verdict_panel
from reports.pdf import stamp
from reports.pdf.job import Job, emblem
from reports.pdf.layout import ENLARGEMENT
from reports.pdf.page import BOTTOM_MARGIN, SIDE_MARGIN, Paper
from reports.pdf.typeset.flow import Flow, lay_out, squeezed
from reports.pdf.typeset.marks import Box, Group, Link, Mark, fill, fitted, frame, rule, stack
from reports.pdf.typeset.qr import qr_code
from reports.pdf.typeset.style import BODY, LABEL, MUTED, NOTE, STRONG, TITLE, VERDICT_COLOURS, WASH, colour_of, toned
from reports.pdf.typeset.text import text_box

__all__ = [
    "ADDRESS_CHARACTERS",
    "ENLARGEMENT",
    "foot",
    "front_page",
    "masthead",
    "particulars",
    "title",
    "verdict_panel",
]

TOP = 50
LOGO_SIZE = (150, 48)
MARK_SIZE = (62, 40)
SIGNATURE_HEIGHT = 26
RESERVATION_STYLE = toned(BODY, "evaluation-required")


def front_page(job: Job, compose: Callable[[Flow], None]) -> list[Mark]:
    """One page whatever the content: the people, QR code and signature keep their place at its foot."""
    foot_marks, room = foot(job)
    body = squeezed(compose, Paper.of(job).text_width, room, accent=colour_of(job.form.colour))
    return [Group(SIDE_MARGIN, TOP, body.marks), *foot_marks]


def foot(job: Job) -> tuple[list[Mark], float]:
    """What stands at the foot of the first page, and the height that is left above it."""
    paper, gap = Paper.of(job), 6 if job.form.compact else 16
    seal_y = paper.height - BOTTOM_MARGIN - stamp.HEIGHT
    people = _people(job, paper.text_width)
    people_y = seal_y - gap - people.height
    marks: list[Mark] = [
        Group(SIDE_MARGIN, people_y, people.marks),
        Group(SIDE_MARGIN, seal_y, _seal(job, paper.text_width)),
    ]
    return marks, people_y - TOP - gap


@lay_out.register
def _masthead(block: blocks.Masthead, flow: Flow) -> None:
    pictures = [_mark(mark) for mark in block.marks]
    if block.logo:
        pictures.append(fitted(emblem(block.logo), LOGO_SIZE[0] / (1 + len(pictures) / 4), LOGO_SIZE[1]))
    width = flow.width - sum(picture.width + 8 for picture in pictures) - 8
    parts = ((block.name, STRONG.sized(14)), (block.address, LABEL))
    name = stack((text_box(text, style, width) for text, style in parts if text), gap=1)
    height = max(box.height for box in (name, *pictures))
    marks: list[Mark] = [Group(0, (height - name.height) / 2, name.marks)]
    x = width + 16
    for picture in pictures:
        marks.append(Group(x, (height - picture.height) / 2, picture.marks))
        x += picture.width + 8
    gap = 4 if flow.compact else 10
    flow.box(Box(flow.width, height + gap + 1, [*marks, rule(height + gap, flow.width, flow.accent, 1.2)]))


def _mark(mark: blocks.Picture) -> Box:
    width, picture = MARK_SIZE[0], fitted(emblem(mark.file), *MARK_SIZE)
    centred = Box(width, picture.height, [Group((width - picture.width) / 2, 0, picture.marks)])
    return stack([centred, text_box(mark.caption, NOTE.sized(6.5), width, align=0.5)] if mark.caption else [centred], 1)


@lay_out.register
def _title(block: blocks.Title, flow: Flow) -> None:
    style = TITLE.coloured(flow.accent)
    if flow.compact:
        flow.box(
            text_box(f"{block.text}: {block.subtitle}", style.sized(17), flow.width), gap_before=block.gap_before_pt
        )
        return
    flow.box(text_box(block.text, style, flow.width), gap_before=block.gap_before_pt)
    flow.box(text_box(block.subtitle, BODY.sized(17), flow.width), gap_before=2)


@lay_out.register
def _verdict(block: blocks.Verdict, flow: Flow) -> None:
    padding = 6 if flow.compact else 12
    width = flow.width - 2 * padding - 4
    word_style = toned(BODY.sized(12 if flow.compact else 17), block.tone)
    words = (
        [(f"{block.label}: {block.word}", word_style)]
        if flow.compact
        else [(block.label, LABEL), (block.word, word_style)]
    )
    words += [(block.statement, BODY), *((sentence, RESERVATION_STYLE) for sentence in block.reservations)]
    content = stack(text_box(text, style, width) for text, style in words)
    height = content.height + 2 * padding - 2
    marks: list[Mark] = [
        fill(0, 0, flow.width, height, WASH),
        fill(0, 0, 4, height, VERDICT_COLOURS[block.tone]),
        Group(padding + 4, padding - 1, content.marks),
    ]
    flow.box(Box(flow.width, height, marks), gap_before=5 if flow.compact else 20)


def _people(job: Job, width: float) -> Box:
    """The last stands above the digital signature."""
    signed = signatures(job)
    pitch = width - stamp.WIDTH if len(signed) == 2 else width / len(signed)
    column, gap = min(pitch - 10, stamp.WIDTH), 4 if job.form.compact else 9
    with_images = any(signature.image for signature in signed)
    boxes = [_person(signature, column, with_images, job.form.compact) for signature in signed]
    marks: list[Mark] = [rule(0, width), *(Group(index * pitch, gap, box.marks) for index, box in enumerate(boxes))]
    return Box(width, gap + max(box.height for box in boxes), marks)


def _person(signature: blocks.Signature, width: float, with_image: bool, compact: bool) -> Box:
    role, name, job_title, day, image = signature
    parts = [(role, LABEL), (name, STRONG.sized(10.5)), (job_title, BODY), (day, LABEL)]
    if compact:
        parts = [
            (", ".join(filter(None, texts)), style.sized(8.5))
            for texts, style in (((role, day), LABEL), ((name, job_title), STRONG))
        ]
    boxes = [text_box(text, style, width, most_lines=8) for text, style in parts if text]
    if with_image:
        marks = fitted(emblem(image), width, SIGNATURE_HEIGHT).marks if image else []
        boxes.insert(1, Box(width, SIGNATURE_HEIGHT + 1, marks))
    return stack(boxes)


def _two_lines(url: str) -> str:
    """Broken before the token, so that it is easy to type."""
    start = url.rstrip("/").rfind("/") + 1
    return f"{url[:start]}\n{url[start:]}"


def _seal(job: Job, width: float) -> list[Mark]:
    if job.release is None:
        notice = "This is a draft. It is not approved, signed or issued, and must not be filed or relied on."
        box = text_box(notice, BODY.coloured(MUTED), width - 24, align=0.5)
        return [frame(0, 0, width, stamp.HEIGHT), Group(12, (stamp.HEIGHT - box.height) / 2, box.marks)]
    url, x = job.release.verification_url, stamp.HEIGHT + 11

    def compose(flow: Flow) -> None:
        flow.paragraph("Verify this document", STRONG)
        flow.box(text_box("Scan or open to see whether it is current.", NOTE, flow.width), gap_before=1)
        flow.box(text_box(_two_lines(url), NOTE.coloured(colour_of(job.form.colour)), flow.width), gap_before=2)

    words = squeezed(compose, width - stamp.WIDTH - x - 12, stamp.HEIGHT)
    y = (stamp.HEIGHT - words.height) / 2
    return [*qr_code(url, stamp.HEIGHT).marks, Group(x, y, words.marks), Link(x, y, words.width, words.height, url=url)]
