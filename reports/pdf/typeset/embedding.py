"""The parts of fonts that a document embeds, and its text in their codes.

Cutting a font takes longer than setting a page. So each typeface has one part that holds the usual characters, cut once
for all documents, and only other characters are gathered for each.
"""

import hashlib
import zlib
from functools import cache
from itertools import groupby
from string import ascii_uppercase
from typing import NamedTuple

from reportlab.pdfbase.ttfonts import TTFont

from reports.pdf.typeset.fonts import NO_BREAK_SPACE, REPORTLAB_LOCK, USUAL, Typeface
from reports.pdf.typeset.pdf_file import PdfFile, encoded_stream, stream

FIRST_CODE, CODES = 32, 256
_USUAL_CHARACTERS = frozenset(USUAL + NO_BREAK_SPACE)
_USUAL_CODES = {ord(character): code for code, character in enumerate(USUAL, FIRST_CODE)} | {ord(NO_BREAK_SPACE): 32}
_SYMBOLIC, _NOT_SYMBOLIC = 4, 32
_UNICODE_MAP = """/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <00> <ff> endcodespacerange
{}
endcmap CMapName currentdict /CMap defineresource pop end end"""
_MOST_PAIRS = 100


class _Cut(NamedTuple):
    font_entries: str
    descriptor_entries: str
    program: bytes
    unicode_map: bytes


class Embedding:
    def __init__(self) -> None:
        self._usual: dict[Typeface, str] = {}
        self._gathered: list[tuple[TTFont, list[str]]] = []
        self._places: dict[tuple[TTFont, str], tuple[str, int]] = {}

    def shown(self, text: str, typeface: Typeface, size: float) -> str:
        """The operators that show printable text."""
        if text.isascii():
            return f"/{self._usual_part(typeface)} {size:.4g} Tf <{text.encode().hex()}> Tj"
        if _USUAL_CHARACTERS.issuperset(text):
            codes = text.translate(_USUAL_CODES).encode("latin-1")
            return f"/{self._usual_part(typeface)} {size:.4g} Tf <{codes.hex()}> Tj"
        runs = groupby((self._place(character, typeface) for character in text), key=lambda place: place[0])
        return " ".join(f"/{name} {size:.4g} Tf <{bytes(code for _, code in run).hex()}> Tj" for name, run in runs)

    def _usual_part(self, typeface: Typeface) -> str:
        return self._usual.get(typeface) or self._usual.setdefault(typeface, f"U{len(self._usual)}")

    def _place(self, character: str, typeface: Typeface) -> tuple[str, int]:
        if character in _USUAL_CHARACTERS:
            return self._usual_part(typeface), _USUAL_CODES[ord(character)]
        font = _font_for(character, typeface)
        if (font, character) not in self._places:
            with_room = (
                n for n, (own, held) in enumerate(self._gathered) if own is font and FIRST_CODE + len(held) < CODES
            )
            index = next(with_room, len(self._gathered))
            if index == len(self._gathered):
                self._gathered.append((font, []))
            held = self._gathered[index][1]
            self._places[font, character] = f"G{index}", FIRST_CODE + len(held)
            held.append(character)
        return self._places[font, character]

    def add_to(self, file: PdfFile) -> str:
        """Returns the entries of the pages' font dictionary."""
        cuts = {name: _usual_cut(typeface) for typeface, name in self._usual.items()}
        cuts |= {f"G{index}": _cut(font, "".join(held)) for index, (font, held) in enumerate(self._gathered)}
        entries = []
        for name, cut in cuts.items():
            descriptor = file.add(f"<< {cut.descriptor_entries} /FontFile2 {file.add(cut.program)} 0 R >>")
            references = f"/FontDescriptor {descriptor} 0 R /ToUnicode {file.add(cut.unicode_map)} 0 R"
            entries.append(f"/{name} {file.add(f'<< {cut.font_entries} {references} >>')} 0 R")
        return " ".join(entries)


def _font_for(character: str, typeface: Typeface) -> TTFont:
    font = typeface.font_for(character)
    if font is None:
        raise ValueError(f"No font has {character!r}, so the text was not made printable.")
    return font


@cache
def _usual_cut(typeface: Typeface) -> _Cut:
    return _cut(_font_for(" ", typeface), USUAL)


def _cut(font: TTFont, characters: str) -> _Cut:
    face, points = font.face, list(map(ord, characters))
    with REPORTLAB_LOCK:
        program = face.makeSubset([0] * FIRST_CODE + points)
    tag = "".join(ascii_uppercase[byte % 26] for byte in hashlib.sha256(characters.encode()).digest()[:6])
    name = f"/{tag}+{face.name.decode()}"
    widths = " ".join(f"{face.charWidths[point]:g}" for point in points)
    pairs = [f"<{code:02x}> <{point:04x}>" for code, point in enumerate(points, FIRST_CODE)]
    batches = (pairs[first : first + _MOST_PAIRS] for first in range(0, len(pairs), _MOST_PAIRS))
    mapping = "\n".join(f"{len(batch)} beginbfchar\n{' '.join(batch)}\nendbfchar" for batch in batches)
    return _Cut(
        font_entries=f"/Type /Font /Subtype /TrueType /BaseFont {name} /FirstChar {FIRST_CODE} "
        f"/LastChar {FIRST_CODE + len(points) - 1} /Widths [{widths}]",
        descriptor_entries=f"/Type /FontDescriptor /FontName {name} /Flags {face.flags & ~_NOT_SYMBOLIC | _SYMBOLIC} "
        f"/FontBBox [{' '.join(f'{side:g}' for side in face.bbox)}] /ItalicAngle {face.italicAngle:g} "
        f"/Ascent {face.ascent:g} /Descent {face.descent:g} /CapHeight {face.capHeight:g} /StemV {face.stemV}",
        program=encoded_stream(zlib.compress(program), f"/Filter /FlateDecode /Length1 {len(program)}"),
        unicode_map=stream(_UNICODE_MAP.format(mapping).encode()),
    )
