"""The parts that the report's cover and the certificate have in common."""

from collections.abc import Callable

from reports.pdf import reservations, stamp, wording
from reports.pdf.job import Job
from reports.pdf.page import BOTTOM_MARGIN, SIDE_MARGIN, Paper
from reports.pdf.typeset.flow import Flow, squeezed
from reports.pdf.typeset.marks import Box, Group, Link, Mark, fill, fitted, frame, rule, stack
from reports.pdf.typeset.qr import qr_code
from reports.pdf.typeset.style import ACCENT, AMBER, BODY, LABEL, MUTED, NOTE, STRONG, TITLE, WASH
from reports.pdf.typeset.table import facts
from reports.pdf.typeset.text import ELLIPSIS, text_box
from reports.reservations import RESERVED_PASS
from reports.snapshot import Person
from rfexposure.calculation.output import display

TOP = 50
LOGO_SIZE = (150, 48)
ADDRESS_CHARACTERS = 400
ENLARGEMENT = 1.18


def front_page(job: Job, compose: Callable[[Flow], None]) -> list[Mark]:
    """One page whatever the content: the people, QR code and signature keep their place at its foot."""
    paper = Paper.of(job)
    seal_y = paper.height - BOTTOM_MARGIN - stamp.HEIGHT
    people = _people(job, paper.text_width)
    people_y = seal_y - 16 - people.height
    body = squeezed(compose, paper.text_width, people_y - TOP - 16)
    return [
        Group(SIDE_MARGIN, TOP, body.marks),
        Group(SIDE_MARGIN, people_y, people.marks),
        Group(SIDE_MARGIN, seal_y, _seal(job, paper.text_width)),
    ]


def masthead(flow: Flow, job: Job) -> None:
    lab, site = job.snapshot.lab, job.snapshot.site
    logo = fitted(job.logo, *LOGO_SIZE) if job.logo else Box(0, 0, [])
    width = flow.width - logo.width - 16
    parts = [text_box(lab.name, STRONG.sized(14), width)]
    if site is not None:
        parts.append(text_box(_short_address(wording.lines(site.name, site.address)), LABEL, width))
    name = stack(parts, gap=1)
    height = max(name.height, logo.height)
    marks: list[Mark] = [
        Group(0, (height - name.height) / 2, name.marks),
        Group(flow.width - logo.width, (height - logo.height) / 2, logo.marks),
        rule(height + 10, flow.width, ACCENT, 1.2),
    ]
    flow.box(Box(flow.width, height + 11, marks))


def title(flow: Flow, job: Job, text: str, *, gap_before: float) -> None:
    flow.box(text_box(text, TITLE, flow.width), gap_before=gap_before)
    flow.box(text_box(job.eut.name, BODY.sized(17), flow.width), gap_before=2)


def verdict_panel(flow: Flow, job: Job, statement: str) -> None:
    verdict, padding = job.result.verdict, 12
    colour, width = wording.VERDICT_COLOURS[verdict], flow.width - 2 * padding - 4
    word, reserved = display.verdict(verdict), reservations.sentences(job, *job.result.standards)
    if verdict == "pass" and reserved:
        word, colour = RESERVED_PASS, AMBER
        statement = reservations.BY_CHOSEN_METHODS if reservations.omissions(job, *job.result.standards) else statement
    word = wording.marked(word, bool(job.result.unverified_tables))
    content = stack(
        [
            text_box("Overall result", LABEL, width),
            text_box(word, STRONG.sized(17).coloured(colour), width),
            text_box(statement, BODY, width),
            *(text_box(sentence, reservations.STYLE, width) for sentence in reserved),
        ]
    )
    height = content.height + 2 * padding - 2
    marks: list[Mark] = [
        fill(0, 0, flow.width, height, WASH),
        fill(0, 0, 4, height, colour),
        Group(padding + 4, padding - 1, content.marks),
    ]
    flow.box(Box(flow.width, height, marks), gap_before=20)
    if note := wording.dagger_note(job):
        flow.note(note)


def particulars(flow: Flow, job: Job, more: list[tuple[str, str]]) -> None:
    eut, client = job.eut, job.snapshot.client
    pairs = [
        ("Client", wording.lines(client.name, _short_address(client.address))),
        ("Model", eut.model),
        ("FCC ID", eut.fcc_id),
        ("ISED number (IC)", eut.ised_id),
        ("Standards", wording.lines(*map(wording.standard_name, job.result.standards))),
        *more,
    ]
    # Tables have one type size, so this one is set narrow and enlarged.
    narrow = Flow(flow.width / ENLARGEMENT)
    facts(narrow, pairs, label_width=105)
    flow.box(narrow.as_box(ENLARGEMENT), gap_before=18)


def _short_address(address: str) -> str:
    """The body of the report has it in full."""
    text = ", ".join(filter(None, (line.strip(" ,") for line in address.splitlines())))
    return text if len(text) <= ADDRESS_CHARACTERS else text[:ADDRESS_CHARACTERS] + ELLIPSIS


def _people(job: Job, width: float) -> Box:
    release, column = job.release, stamp.WIDTH
    evaluated = _person("Evaluated by", job.snapshot.evaluated_by, job.snapshot.evaluated_on.isoformat(), column)
    if release is None:
        approved = _person("Approved by", Person("Not yet approved"), "", column)
    else:
        approved = _person("Approved by", release.approved_by, release.approved_on.isoformat(), column)
    marks: list[Mark] = [rule(0, width), Group(0, 9, evaluated.marks), Group(width - column, 9, approved.marks)]
    return Box(width, 9 + max(evaluated.height, approved.height), marks)


def _person(role: str, who: Person, day: str, width: float) -> Box:
    parts = [(role, LABEL), (who.name, STRONG.sized(10.5)), (who.job_title, BODY), (day, LABEL)]
    return stack(text_box(text, style, width, most_lines=8) for text, style in parts if text)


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
        flow.box(text_box(_two_lines(url), NOTE.coloured(ACCENT), flow.width), gap_before=2)

    words = squeezed(compose, width - stamp.WIDTH - x - 12, stamp.HEIGHT)
    y = (stamp.HEIGHT - words.height) / 2
    return [*qr_code(url, stamp.HEIGHT).marks, Group(x, y, words.marks), Link(x, y, words.width, words.height, url=url)]
