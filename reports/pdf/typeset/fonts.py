"""The embedded fonts, and which of them sets each character."""

import threading
import unicodedata
from functools import cache
from importlib.metadata import distribution
from itertools import groupby
from typing import NamedTuple

from reportlab.pdfbase.ttfonts import TTFont


class FontFile(NamedTuple):
    package: str
    path: str


def _shipped(path: str) -> FontFile:
    return FontFile("weblate-fonts", f"weblate_fonts/static/weblate_fonts/{path}.ttf")


SANS = _shipped("source-sans/ttf/SourceSans3-Regular")
SANS_BOLD = _shipped("source-sans/ttf/SourceSans3-Semibold")
SANS_ITALIC = _shipped("source-sans/ttf/SourceSans3-It")
SYMBOLS = _shipped("kurinto/ttf/KurintoSans-Rg")
CJK = _shipped("kurinto/ttf/KurintoSansSC-Rg")
_FALLBACKS = (SYMBOLS, CJK, _shipped("kurinto/ttf/KurintoSansKR-Rg"), _shipped("kurinto/ttf/KurintoSansJP-Rg"))
# The scripts of South and South-East Asia, whose letters join or change places.
_SHAPED_SCRIPTS = (range(0x0900, 0x10A0), range(0x1700, 0x1C80), range(0xA800, 0xAB00), range(0xABC0, 0xAC00))

NO_BREAK_SPACE = "\u00a0"
# Soft hyphen, zero-width space, left-to-right mark, word joiner, variation selectors, byte-order mark.
INVISIBLE = "\u00ad\u200b\u200e\u2060\ufe0e\ufe0f\ufeff"
_PLAIN_SPACING = str.maketrans(
    {
        **dict.fromkeys(INVISIBLE),
        **dict.fromkeys("\t\u1680\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B))), " "),
        "\u202f": NO_BREAK_SPACE,
    }
)

USUAL = "".join(map(chr, range(32, 127))) + "≤≥×−√πΣλη·²³µΩ†…•→—–“”«»’°±àçéèêÉ"
"""Nearly all that a report prints. The first font of every typeface has them."""
_PLAIN = frozenset(USUAL + NO_BREAK_SPACE + "\n")

REPORTLAB_LOCK = threading.RLock()
"""Held while ReportLab is used: a font has one read position for all documents."""


def path_of(file: FontFile) -> str:
    return str(distribution(file.package).locate_file(file.path))


@cache
def _load(file: FontFile) -> TTFont:
    return TTFont(file.path.rpartition("/")[2], path_of(file))


def load_font(file: FontFile) -> TTFont:
    with REPORTLAB_LOCK:
        return _load(file)


class Typeface(dict[str, float]):
    """A font with its fallbacks, each loaded when first needed. Maps a printable character to its width in ems."""

    __hash__ = object.__hash__  # type: ignore[assignment]
    __eq__ = object.__eq__

    def __init__(self, *files: FontFile) -> None:
        self.files = files
        self.fonts: dict[str, TTFont] = {}

    def __missing__(self, character: str) -> float:
        font = self.font_for(character)
        if font is None:
            raise KeyError(character)
        width: float = font.face.charWidths[ord(character.replace(NO_BREAK_SPACE, " "))] / 1000
        self[character] = width
        return width

    def font_for(self, character: str) -> TTFont | None:
        if character not in self.fonts:
            font = next((f for f in map(load_font, self.files) if f.face.charToGlyph.get(ord(character))), None)
            if font is None:
                return None
            self.fonts[character] = font
        return self.fonts[character]

    def runs(self, text: str) -> list[tuple[TTFont, str]]:
        """Printable text, cut wherever the font changes."""
        groups = groupby(text, self.font_for)
        return [(font, "".join(characters)) for font, characters in groups if font is not None]


REGULAR = Typeface(SANS, *_FALLBACKS)
BOLD = Typeface(SANS_BOLD, SANS, *_FALLBACKS)
ITALIC = Typeface(SANS_ITALIC, SANS, *_FALLBACKS)


def normalised(text: str) -> str:
    """Accents composed, lines ended one way, odd spaces made plain. NFKC would turn cm² into cm2."""
    return "\n".join(unicodedata.normalize("NFC", text.translate(_PLAIN_SPACING)).splitlines())


def obstacle(character: str) -> str | None:
    """Why a character of normalised text cannot be printed, if it cannot."""
    if character == "\n" or character in REGULAR:
        return None
    category = unicodedata.category(character)
    if category.startswith("C"):
        return "is a control, private or unassigned character"
    if unicodedata.bidirectional(character) in ("R", "AL", "AN"):
        return "belongs to a right-to-left script, which the report cannot typeset"
    if any(ord(character) in script for script in _SHAPED_SCRIPTS):
        return "belongs to a script whose letters must be shaped, which the report cannot do"
    # The embedded fonts map their codes to search text of 16 bits.
    if ord(character) > 0xFFFF or REGULAR.font_for(character) is None:
        return "is in none of the report's fonts"
    if category.startswith("M"):
        return "is a combining mark that the report cannot place on its letter"
    return None


def code_point(character: str) -> str:
    return f"U+{ord(character):04X}"


def printable(text: str) -> str:
    """Text that every typeface can set. What cannot be printed shows as its code point, never as a box."""
    if _PLAIN.issuperset(text) and not text.endswith("\n"):
        return text
    return "".join(f"[{code_point(c)}]" if obstacle(c) else c for c in normalised(text))
