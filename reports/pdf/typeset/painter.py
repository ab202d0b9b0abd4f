"""Writing marks into a PDF file. The only module that drives ReportLab's canvas."""

import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from io import BytesIO

from reportlab import rl_config
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFDocument, PDFName, PDFStream, PDFString
from reportlab.pdfgen.canvas import Canvas

from reports.pdf.typeset.fonts import REPORTLAB_LOCK, SANS, load_font
from reports.pdf.typeset.images import Bitmap
from reports.pdf.typeset.marks import Group, Link, Mark, Picture, Shape, Text
from reports.pdf.typeset.style import Style

WATERMARK_OPACITY = 0.1
# ASCII85 makes every stream a quarter larger, and ReportLab has no switch for it but this global one.
rl_config.useA85 = 0


class Painter:
    def __init__(self, width: float, height: float, *, title: str, author: str) -> None:
        self._width, self._height = width, height
        self._canvas = Canvas(
            BytesIO(),
            (width, height),
            pageCompression=1,
            pdfVersion=(1, 7),
            initialFontName=load_font(SANS).fontName,  # type: ignore[arg-type]
            lang="en",
        )
        self._canvas.setTitle(title)
        self._canvas.setAuthor(author)
        self._canvas.setSubject("")
        self._canvas.setCreator("rfexposure")
        # Attachments, encoded images and subset fonts have no public interface on the canvas.
        self._document: PDFDocument = self._canvas._doc  # type: ignore[attr-defined]
        self._encoded: dict[tuple[str, Style], str] = {}
        self._bitmap_names: dict[Bitmap, str] = {}

    def draw(self, marks: Iterable[Mark], x: float = 0, y: float = 0) -> None:
        operators: list[str] = []
        self._collect(marks, x, self._height - y, operators)
        self._canvas.addLiteral("\n".join(operators))

    def _collect(self, marks: Iterable[Mark], left: float, top: float, operators: list[str]) -> None:
        for mark in marks:
            if isinstance(mark, Text):
                if mark.text:
                    shown = self._encoded.get(mark[2:]) or self._encode(mark.text, mark.style)
                    operators.append(f"BT {left + mark.x:.2f} {top - mark.baseline:.2f} Td {shown} ET")
            elif isinstance(mark, Shape):
                operators.append(f"q 1 0 0 1 {left:.2f} {top:.2f} cm {mark.operators} Q")
            elif isinstance(mark, Group):
                self._collect(mark.marks, left + mark.x, top - mark.y, operators)
            elif isinstance(mark, Picture):
                self._picture(mark, left + mark.x, top - mark.y - mark.height)
            else:
                self._link(mark, left + mark.x, top - mark.y - mark.height)

    def _encode(self, text: str, style: Style) -> str:
        shown = [f"{style.colour} rg"]
        for font, run in style.typeface.runs(text):
            for subset, codes in font.splitString(run, self._document):
                name = font.getSubsetInternalName(subset, self._document)
                shown.append(f"{name} {style.size:.4g} Tf <{codes.hex()}> Tj")
        encoded = self._encoded[text, style] = " ".join(shown)
        return encoded

    def _picture(self, picture: Picture, left: float, bottom: float) -> None:
        bitmap = picture.bitmap
        if bitmap not in self._bitmap_names:
            self._bitmap_names[bitmap] = f"picture{len(self._bitmap_names)}"
            entries = {
                "Type": PDFName("XObject"),
                "Subtype": PDFName("Image"),
                "Width": bitmap.width_px,
                "Height": bitmap.height_px,
                "BitsPerComponent": 8,
                "ColorSpace": PDFName("DeviceGray" if bitmap.grey else "DeviceRGB"),
                "Filter": PDFName(bitmap.encoding),
            }
            self._document.addForm(self._bitmap_names[bitmap], PDFStream(PDFDictionary(entries), bitmap.content))
        self._canvas.addLiteral(f"q {picture.width:.2f} 0 0 {picture.height:.2f} {left:.2f} {bottom:.2f} cm")
        self._canvas.doForm(self._bitmap_names[bitmap])
        self._canvas.addLiteral("Q")

    def _link(self, link: Link, left: float, bottom: float) -> None:
        area = (left, bottom, left + link.width, bottom + link.height)
        if link.url:
            self._canvas.linkURL(link.url, area)
        else:
            self._canvas.linkAbsolute("", link.anchor, area)

    def watermark(self, text: str, style: Style) -> None:
        """Faint and diagonal, over the page's content, so that no photo or shading hides it."""
        self._canvas.saveState()
        self._canvas.setFillAlpha(WATERMARK_OPACITY)
        self._canvas.translate(self._width / 2, self._height / 2)
        self._canvas.rotate(50)
        self.draw([Text(-style.width(text) / 2, self._height + style.size / 3, text, style)])
        self._canvas.restoreState()

    def bookmark(self, anchor: str, title: str, level: int, y: float) -> None:
        self._canvas.bookmarkHorizontalAbsolute(anchor, self._height - y)
        self._canvas.addOutlineEntry(title, anchor, level)
        self._canvas.showOutline()

    def end_page(self) -> None:
        self._canvas.showPage()

    def attach_json(self, files: Mapping[str, bytes | Iterator[bytes]]) -> None:
        """A large file may come in pieces."""
        names: list[object] = []
        for name, content in sorted(files.items()):
            packer, packed, size_bytes = zlib.compressobj(3), bytearray(), 0
            for piece in [content] if isinstance(content, bytes) else content:
                packed += packer.compress(piece)
                size_bytes += len(piece)
            entries = {
                "Type": PDFName("EmbeddedFile"),
                "Subtype": "/application#2Fjson",
                "Params": PDFDictionary({"Size": size_bytes}),
                "Filter": PDFName("FlateDecode"),
            }
            stream = self._reference(PDFStream(PDFDictionary(entries), bytes(packed + packer.flush())))
            specification = {
                "Type": PDFName("Filespec"),
                "F": PDFString(name),
                "UF": PDFString(name),
                "EF": PDFDictionary({"F": stream}),
            }
            names += [PDFString(name), self._reference(PDFDictionary(specification))]
        tree = PDFDictionary({"Names": PDFArray(names)})
        self._canvas.setCatalogEntry("Names", PDFDictionary({"EmbeddedFiles": tree}))

    def _reference(self, target: PDFStream | PDFDictionary) -> object:
        return self._document.Reference(target)  # type: ignore[no-untyped-call]

    def finish(self) -> bytes:
        return bytes(self._canvas.getpdfdata())  # type: ignore[no-untyped-call]


@contextmanager
def painting(width: float, height: float, *, title: str = "", author: str = "") -> Iterator[Painter]:
    with REPORTLAB_LOCK:
        yield Painter(width, height, title=title, author=author)
