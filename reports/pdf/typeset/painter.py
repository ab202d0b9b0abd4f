"""Writing marks into a PDF file, page by page.

ReportLab's canvas would do the same, but took half of the time of a short report.
"""

import math
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime

from reports.pdf.typeset.embedding import Embedding
from reports.pdf.typeset.images import Bitmap
from reports.pdf.typeset.marks import Group, Link, Mark, Picture, Shape, Text
from reports.pdf.typeset.pdf_file import PdfFile, encoded_stream, stream, string
from reports.pdf.typeset.style import Style

WATERMARK_OPACITY = 0.1
WATERMARK_ANGLE = math.radians(50)
MOST_REMEMBERED_TEXTS = 20_000


@dataclass
class _Bookmark:
    number: int
    title: str = ""
    destination: str = ""
    children: list["_Bookmark"] = field(default_factory=list)


class Painter:
    def __init__(self, width: float, height: float, *, title: str, author: str) -> None:
        self._width, self._height, self._title, self._author = width, height, title, author
        self._file, self._fonts = PdfFile(), Embedding()
        self._page_tree, self._resources = self._file.reserve(), self._file.reserve()
        self._pages: list[int] = []
        self._page = 0
        self._operators: list[str] = []
        self._links: list[int] = []
        self._shown: dict[tuple[str, Style], str] = {}
        self._bitmaps: dict[Bitmap, int] = {}
        self._destinations: dict[str, str] = {}
        self._links_to_anchors: list[tuple[int, str, str]] = []
        self._outline: list[_Bookmark] = []
        self._catalog_entries = ""

    def draw(self, marks: Iterable[Mark], x: float = 0, y: float = 0) -> None:
        self._collect(marks, x, self._height - y)

    def _collect(self, marks: Iterable[Mark], left: float, top: float) -> None:
        add = self._operators.append
        for mark in marks:
            if type(mark) is Text:
                x, baseline, text, style = mark
                if text:
                    shown = self._shown.get((text, style)) or self._show(text, style)
                    add(f"BT {left + x:.2f} {top - baseline:.2f} Td {shown} ET")
            elif type(mark) is Group:
                self._collect(mark.marks, left + mark.x, top - mark.y)
            elif type(mark) is Shape:
                add(f"q 1 0 0 1 {left:.2f} {top:.2f} cm {mark.operators} Q")
            elif type(mark) is Picture:
                self._picture(mark, left + mark.x, top - mark.y - mark.height)
            elif type(mark) is Link:
                self._link(mark, left + mark.x, top - mark.y - mark.height)

    def _show(self, text: str, style: Style) -> str:
        shown = self._shown[text, style] = f"{style.colour} rg {self._fonts.shown(text, style.typeface, style.size)}"
        return shown

    def _picture(self, picture: Picture, left: float, bottom: float) -> None:
        bitmap = picture.bitmap
        if bitmap not in self._bitmaps:
            entries = (
                f"/Type /XObject /Subtype /Image /Width {bitmap.width_px} /Height {bitmap.height_px} "
                f"/BitsPerComponent 8 /ColorSpace /Device{'Gray' if bitmap.grey else 'RGB'} /Filter /{bitmap.encoding}"
            )
            self._bitmaps[bitmap] = self._file.add(encoded_stream(bitmap.content, entries))
        place = f"{picture.width:.2f} 0 0 {picture.height:.2f} {left:.2f} {bottom:.2f}"
        self._operators.append(f"q {place} cm /P{self._bitmaps[bitmap]} Do Q")

    def _link(self, link: Link, left: float, bottom: float) -> None:
        area = f"{left:.2f} {bottom:.2f} {left + link.width:.2f} {bottom + link.height:.2f}"
        entries, number = f"/Type /Annot /Subtype /Link /Rect [{area}] /Border [0 0 0]", self._file.reserve()
        self._links.append(number)
        if link.url:
            self._file.put(number, f"<< {entries} /A << /S /URI /URI {string(link.url)} >> >>")
        else:
            self._links_to_anchors.append((number, entries, link.anchor))

    def watermark(self, text: str, style: Style) -> None:
        """Faint and diagonal, over the page's content, so that no photo or shading hides it."""
        cosine, sine = math.cos(WATERMARK_ANGLE), math.sin(WATERMARK_ANGLE)
        turned = f"{cosine:.4f} {sine:.4f} {-sine:.4f} {cosine:.4f} {self._width / 2:.2f} {self._height / 2:.2f}"
        self._operators.append(f"q /Faint gs {turned} cm")
        self._collect([Text(-style.width(text) / 2, style.size / 3, text, style)], 0, 0)
        self._operators.append("Q")

    def bookmark(self, anchor: str, title: str, level: int, y: float) -> None:
        destination = self._destinations[anchor] = f"[{self._this_page()} 0 R /XYZ 0 {self._height - y:.2f} null]"
        siblings = self._outline
        for _ in range(level):
            siblings = siblings[-1].children if siblings else siblings
        siblings.append(_Bookmark(self._file.reserve(), title, destination))

    def _this_page(self) -> int:
        self._page = self._page or self._file.reserve()
        return self._page

    def end_page(self) -> None:
        content = self._file.add(stream("\n".join(self._operators).encode()))
        links = f"/Annots [{_references(self._links)}] " if self._links else ""
        self._file.put(
            self._this_page(),
            f"<< /Type /Page /Parent {self._page_tree} 0 R /MediaBox [0 0 {self._width:.2f} {self._height:.2f}] "
            f"/Resources {self._resources} 0 R /Contents {content} 0 R {links}>>",
        )
        self._pages.append(self._page)
        self._page, self._operators, self._links = 0, [], []
        if len(self._shown) > MOST_REMEMBERED_TEXTS:
            self._shown.clear()

    def attach_json(self, files: Mapping[str, bytes | Iterator[bytes]]) -> None:
        """A large file may come in pieces."""
        names = []
        for name, content in sorted(files.items()):
            packer, packed, size_bytes = zlib.compressobj(3), bytearray(), 0
            for piece in [content] if isinstance(content, bytes) else content:
                packed += packer.compress(piece)
                size_bytes += len(piece)
            entries = f"/Type /EmbeddedFile /Subtype /application#2Fjson /Params << /Size {size_bytes} >>"
            file = self._file.add(encoded_stream(bytes(packed + packer.flush()), f"{entries} /Filter /FlateDecode"))
            specification = f"<< /Type /Filespec /F {string(name)} /UF {string(name)} /EF << /F {file} 0 R >> >>"
            names.append(f"{string(name)} {self._file.add(specification)} 0 R")
        self._catalog_entries += f"/Names << /EmbeddedFiles << /Names [{' '.join(names)}] >> >> "

    def finish(self) -> bytes:
        file = self._file
        for number, entries, anchor in self._links_to_anchors:
            file.put(number, f"<< {entries} /Dest {self._destinations[anchor]} >>")
        if self._outline:
            root = _Bookmark(file.reserve(), children=self._outline)
            file.put(root.number, f"<< /Type /Outlines {self._put_children(root)} >>")
            self._catalog_entries += f"/Outlines {root.number} 0 R /PageMode /UseOutlines "
        pictures = " ".join(f"/P{number} {number} 0 R" for number in self._bitmaps.values())
        file.put(
            self._resources,
            f"<< /Font << {self._fonts.add_to(file)} >> /XObject << {pictures} >> "
            f"/ExtGState << /Faint << /ca {WATERMARK_OPACITY} >> >> >>",
        )
        file.put(self._page_tree, f"<< /Type /Pages /Count {len(self._pages)} /Kids [{_references(self._pages)}] >>")
        catalog = file.add(f"<< /Type /Catalog /Pages {self._page_tree} 0 R /Lang (en) {self._catalog_entries}>>")
        information = file.add(
            f"<< /Title {string(self._title)} /Author {string(self._author)} /Creator (rfexposure) "
            f"/Producer (rfexposure) /CreationDate (D:{datetime.now(UTC):%Y%m%d%H%M%S}Z) >>"
        )
        return file.written(catalog, information)

    def _put_children(self, parent: _Bookmark) -> str:
        """Returns the parent's entries that lead to them."""
        children = parent.children
        for index, child in enumerate(children):
            before = f"/Prev {children[index - 1].number} 0 R" if index else ""
            after = f"/Next {children[index + 1].number} 0 R" if index + 1 < len(children) else ""
            own = f"/Title {string(child.title)} /Dest {child.destination} /Parent {parent.number} 0 R"
            self._file.put(child.number, f"<< {own} {before} {after} {self._put_children(child)} >>")
        if not children:
            return ""
        return f"/First {children[0].number} 0 R /Last {children[-1].number} 0 R /Count {_descendants(parent)}"


def _descendants(bookmark: _Bookmark) -> int:
    return sum(1 + _descendants(child) for child in bookmark.children)


def _references(numbers: Iterable[int]) -> str:
    return " ".join(f"{number} 0 R" for number in numbers)


@contextmanager
def painting(width: float, height: float, *, title: str = "", author: str = "") -> Iterator[Painter]:
    yield Painter(width, height, title=title, author=author)
