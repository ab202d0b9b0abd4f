"""The Word copy: its paper, its styles, and the notices that it is not the signed original."""

from collections.abc import Mapping, Sequence

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.shared import Pt, RGBColor

from reports.document import front
from reports.document.blocks import Block, Blocks, Column, Paragraph, Table
from reports.document.job import Job
from reports.document.opening.cover import cover
from reports.document.report import describe
from reports.snapshot import Release, Snapshot
from reports.word.markup import TONE_COLOURS, storable
from reports.word.writer import WordWriter

MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
NOT_THE_ORIGINAL = "Editable copy: not the signed original"
PAPER_PT = {"A4": (595.3, 841.9), "Letter": (612, 792)}
MARGIN_PT = 50
LONGEST_PROPERTY = 255
SIGNATORY_COLUMNS = (Column("Role"), Column("Name"), Column("Position", optional=True), Column("Date", optional=True))


def render_word(snapshot: Snapshot, release: Release | None, images: Mapping[str, bytes]) -> bytes:
    """The report as a .docx file, without signature images and accreditation marks."""
    job = Job(snapshot, release, images)
    first_page = Blocks([Paragraph(_notice(job), "fail")])
    cover(first_page, job)
    first_page.add(Table(SIGNATORY_COLUMNS, [signature[:4] for signature in front.signatures(job)]))
    return write_docx(job, [*first_page, *describe(job)])


def write_docx(job: Job, described: Sequence[Block]) -> bytes:
    document = docx.Document()
    _set_styles(document, job.form.colour)
    writer = WordWriter(document, _set_pages(document, job), job.form.colour)
    writer.add(*described)
    properties = document.core_properties
    properties.title = storable(f"{NOT_THE_ORIGINAL}. {job.report_and_revision}")[:LONGEST_PROPERTY]
    properties.author, properties.comments = storable(job.snapshot.lab.name)[:LONGEST_PROPERTY], ""
    return writer.finish()


def _notice(job: Job) -> str:
    if job.release is None:
        return f"{NOT_THE_ORIGINAL}. It is of a draft, which is not approved and must not be filed or relied on."
    return (
        f"{NOT_THE_ORIGINAL}. Only the signed PDF is the issued report. Verify that at {job.release.verification_url}"
    )


def _set_styles(document: Document, colour: str) -> None:
    styles = document.styles
    styles["Normal"].font.name, styles["Normal"].font.size = "Arial", Pt(10)
    styles["Normal"].paragraph_format.space_after, styles["Normal"].paragraph_format.line_spacing = Pt(5), 1
    for name in ("Title", "Subtitle", "Heading 1", "Heading 2", "Heading 3", "Caption"):
        # The template's own choice of font would outrank the name.
        styles[name].element.get_or_add_rPr().get_or_add_rFonts().attrib.clear()
        styles[name].font.name, styles[name].font.color.rgb = "Arial", RGBColor.from_string(colour[1:])
    for name, size_pt, space_pt in (("Table Text", 8, 1), ("Report Note", 8, 3)):
        style = styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        style.base_style, style.font.size = styles["Normal"], Pt(size_pt)
        style.paragraph_format.space_before = style.paragraph_format.space_after = Pt(space_pt)


def _set_pages(document: Document, job: Job) -> float:
    """Returns the width of the text."""
    width_pt, height_pt = PAPER_PT[job.snapshot.lab.paper_size]
    (pages,) = document.sections
    pages.page_width, pages.page_height = Pt(width_pt), Pt(height_pt)
    pages.left_margin = pages.right_margin = Pt(MARGIN_PT)
    header, footer = pages.header.paragraphs[0], pages.footer.paragraphs[0]
    header.style = footer.style = "Report Note"
    warning = header.add_run(NOT_THE_ORIGINAL if job.release else f"{NOT_THE_ORIGINAL}. Draft")
    warning.bold, warning.font.color.rgb = True, RGBColor.from_string(TONE_COLOURS["fail"])
    header.add_run(storable(" · ".join(["", *filter(None, (job.snapshot.lab.name, job.form.header))])))
    identity = (
        f"Report {job.report_and_revision}",
        front.product_identity(job),
        front.form_identity(job),
        job.form.footer,
    )
    footer.add_run(storable(" · ".join(filter(None, identity))))
    return width_pt - 2 * MARGIN_PT
