"""Checks of what people type, so that it can be stored, mailed and put into a declaration as it is."""

import unicodedata

from rfexposure.errors import Refused

MAX_TEXT = 4000


def checked_text(text: str, field: str, max_length: int = MAX_TEXT) -> str:
    text = text.replace("\r\n", "\n").strip()
    if len(text) > max_length:
        raise Refused(f"This is longer than {max_length:,} characters.", field)
    for character in text:
        if unicodedata.category(character) in ("Cc", "Cs") and character not in "\n\t":
            raise Refused(f"Remove the unprintable character U+{ord(character):04X}.", field)
    return text


def checked_line(text: str, field: str, max_length: int) -> str:
    return checked_text(" ".join(text.split()), field, max_length)
