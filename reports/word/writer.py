"""How each block of a document is written in Word."""

from collections.abc import Iterable
from io import BytesIO
from itertools import chain
from zipfile import ZIP_DEFLATED, ZipFile

from docx.document import Document
from docx.oxml.shape import CT_Inline
from docx.shared import Pt

from reports.document import blocks
from reports.word import markup
from reports.word.chart import chart_png
from reports.word.markup import paragraph, run

NOTE_STYLE = "ReportNote"
PHOTO_HEIGHT_PT = 200
LOGO_SIZE_PT = (150, 48)
_BODY_FILE = "word/document.xml"


class WordWriter:
    def __init__(self, document: Document, width_pt: float, accent: str) -> None:
        self._document, self._width_pt, self._accent = document, width_pt, accent
        self._body: list[Iterable[str]] = []

    def add(self, *described: blocks.Block) -> None:
        for block in described:
            self._write(block)

    def _write(self, block: blocks.Block) -> None:
        match block:
            case blocks.Together(inner):
                self.add(*inner)
            case blocks.Table(columns, rows):
                self._body.append(markup.table(columns, rows, self._width_pt))
            case blocks.Chart():
                self._picture(chart_png(block, self._accent), self._width_pt, self._width_pt)
            case blocks.Photos(pictures):
                for picture in pictures:
                    self._picture(picture.file, self._width_pt, PHOTO_HEIGHT_PT)
                    self._append(paragraph(run(picture.caption), "Caption"))
            case blocks.Masthead(name, address, logo):
                # Accreditation marks belong on the signed original alone.
                if logo:
                    self._picture(logo, *LOGO_SIZE_PT)
                self._append(paragraph(run(name, "strong")) + paragraph(run(address), NOTE_STYLE))
            case _:
                self._append(self._markup(block))

    def _markup(self, block: blocks.Block) -> str:
        match block:
            case blocks.Heading(title, level, _, starts_page):
                # Unnumbered, so that it takes the numbers of the report into which it is pasted.
                return paragraph(run(title), f"Heading{level + 1}", more="<w:pageBreakBefore/>" * starts_page)
            case blocks.Paragraph(text, tone, leads, bullet):
                return paragraph(run(text, tone), "ListBullet" if bullet else "Normal", keep_with_next=leads)
            case blocks.Note(text):
                return paragraph(run(text), NOTE_STYLE)
            case blocks.Caption(text):
                return paragraph(run(text), "Caption", keep_with_next=True)
            case blocks.Equation(source):
                return paragraph(markup.formula(source), more='<w:ind w:left="440"/>')
            case blocks.Facts(pairs, label_width_pt):
                return markup.facts(pairs, label_width_pt, self._width_pt)
            case blocks.Glossary(entries):
                return markup.facts(entries, 60, self._width_pt)
            case blocks.Blanks(labels):
                return markup.facts([(label, "\n\n") for pair in labels for label in pair], 128, self._width_pt)
            case blocks.Title(text, subtitle):
                return paragraph(run(text), "Title") + paragraph(run(subtitle), "Subtitle")
            case blocks.Verdict(label, word, tone, statement, reservations):
                reserved = (run(sentence, "evaluation-required") for sentence in reservations)
                return _paragraphs([run(f"{label}: {word}", tone), run(statement), *reserved])
            case blocks.EndMark(text):
                return paragraph(run(text, "strong"), more='<w:jc w:val="center"/>')
            case blocks.Contents():
                # Word makes its own from the headings, with the page numbers of the larger report.
                return ""
            case _:
                raise TypeError(f"A Word file has no form for {type(block).__name__}.")

    def _append(self, xml: str) -> None:
        self._body.append([xml])

    def _picture(self, file: bytes, width_pt: float, height_pt: float) -> None:
        relationship, image = self._document.part.get_or_add_image(BytesIO(file))
        scale = min(width_pt / image.px_width, height_pt / image.px_height)
        size = Pt(image.px_width * scale), Pt(image.px_height * scale)
        inline = CT_Inline.new_pic_inline(len(self._body) + 1, relationship, image.filename, *size)
        self._append(paragraph(f"<w:r><w:drawing>{inline.xml}</w:drawing></w:r>", keep_with_next=True))

    def finish(self) -> bytes:
        """The body goes straight into the archive: as a tree, that of 5,000 modes takes minutes and gigabytes."""
        empty, file = BytesIO(), BytesIO()
        self._document.save(empty)
        with ZipFile(empty) as source, ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as archive:
            for name in source.namelist():
                with archive.open(name, "w") as member:
                    content = source.read(name)
                    end_of_body = content.index(b"<w:sectPr") if name == _BODY_FILE else 0
                    member.write(content[:end_of_body])
                    for xml in chain.from_iterable(self._body) if name == _BODY_FILE else ():
                        member.write(xml.encode())
                    member.write(content[end_of_body:])
        return file.getvalue()


def _paragraphs(contents: Iterable[str]) -> str:
    return "".join(map(paragraph, contents))
