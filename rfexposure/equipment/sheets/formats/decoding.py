"""From the bytes of a text file to its text.

A code page is accepted only where its reading is ordinary writing in its own script. General detectors need more text
than the few names in a table of figures, and give a confident wrong answer without it.
"""

import codecs
import json
import re
from collections.abc import Callable

from rfexposure.equipment.sheets.choices import UnreadableError

ENCODINGS = {
    "utf-8": "Unicode (UTF-8)",
    "utf-16": "Unicode (UTF-16)",
    "cp1252": "Western European (Windows-1252)",
    "mac_roman": "Western European (Mac)",
    "cp1250": "Central European (Windows-1250)",
    "cp1251": "Cyrillic (Windows-1251)",
    "gb18030": "Simplified Chinese (GBK)",
    "cp950": "Traditional Chinese (Big5)",
    "cp932": "Japanese (Shift JIS)",
    "cp949": "Korean (EUC-KR)",
}
_SYMBOLS = re.compile(
    "[\xa0±µμ°²³×·–—−‘’“”„…•®™©§≤≥≦≧℃№～〜∼、。・\u3000（）［］，：；％＋－．／０-９Ａ-Ｚａ-ｚ\u3380-\u33df]"
)
# Korean uses a part of the byte range of common Chinese, so a long text that stays within that part is Korean.
_SURELY_KOREAN_SYLLABLES = 10


def decode(data: bytes, encoding: str | None = None) -> tuple[str, str | None]:
    """The text, and the code page if one had to be inferred."""
    if encoding:
        return _decode_as(data, encoding), None
    marked = json.detect_encoding(data)
    if marked != "utf-8":
        return _decode_as(data, marked), None
    try:
        return data.decode(), None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    readings = _ordinary_readings(data)
    if len(set(readings.values())) == 1:
        encoding, text = next(iter(readings.items()))
        return text, encoding
    doubt = f"it could be {' or '.join(readings)}" if readings else "its encoding cannot be told"
    raise UnreadableError(
        f"Line {line} is not UTF-8 text, and {doubt}. Choose the encoding, or save the file as CSV UTF-8.", "encoding"
    )


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding).removeprefix(codecs.BOM_UTF8.decode())
    except LookupError:
        raise UnreadableError(f"There is no text encoding named “{encoding}”.", "encoding") from None
    except ValueError:
        raise UnreadableError(f"The file is not {encoding} text. Choose another encoding.", "encoding") from None


def _ordinary_readings(data: bytes) -> dict[str, str]:
    readings = {}
    for encoding, is_ordinary in _SCRIPTS.items():
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        words = set(re.findall(r"[^\x00-@\[-`{-\x7f]+", _SYMBOLS.sub(" ", text[:200_000])))
        foreign = [word for word in words if not word.isascii()]
        if is_ordinary(foreign):
            if encoding == "cp1252" or (encoding == "cp949" and len(_letters(foreign)) >= _SURELY_KOREAN_SYLLABLES):
                return {encoding: text}
            readings[encoding] = text
    return readings


def _letters(words: list[str]) -> set[str]:
    return {letter for word in words for letter in word if not letter.isascii()}


def _is_western(words: list[str]) -> bool:
    return all(
        word == "à"
        or (
            re.fullmatch("[A-Za-zÀ-ÏÑ-Ýß-ïñ-öø-ýœŒ]+", word)
            and re.search("[A-Za-z]", word)
            and not re.search("[À-ÿ]{3}|[a-zß-ÿ][À-Ý]", word)
        )
        for word in words
    )


def _is_cyrillic(words: list[str]) -> bool:
    spelled = all(re.fullmatch("[А-ЯЁІЇЄ]*[а-яёіїє]*|дБм|кГц", word) for word in words)
    return spelled and any(len(word) > 2 and not word.isupper() for word in words)


def _within(encoding: str, *ranges: tuple[int, int], lowest_trail: int = 0x40) -> Callable[[list[str]], bool]:
    """Whether nine letters in ten lie in the ranges where a character set keeps its everyday ones."""

    def is_ordinary(words: list[str]) -> bool:
        codes = [int.from_bytes(letter.encode(encoding, "replace")) for letter in _letters(words)]
        common = sum(code & 0xFF >= lowest_trail and any(low <= code <= high for low, high in ranges) for code in codes)
        return common >= 0.9 * len(codes)

    return is_ordinary


_SCRIPTS: dict[str, Callable[[list[str]], bool]] = {
    "cp1252": _is_western,
    "cp1251": _is_cyrillic,
    "cp949": _within("cp949", (0xB0A1, 0xC8FE), lowest_trail=0xA1),
    "gb18030": _within("gb18030", (0xB0A1, 0xD7F9), lowest_trail=0xA1),
    "cp932": _within("cp932", (0x815B, 0x815B), (0x829F, 0x8396), (0x889F, 0x9872)),
    "cp950": _within("cp950", (0xA440, 0xC67E)),
}
