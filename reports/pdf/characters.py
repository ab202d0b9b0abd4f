"""Finding text that the documents cannot print."""

import unicodedata
from collections.abc import Iterator

import msgspec

from reports.pdf.typeset.fonts import code_point, normalised, obstacle
from reports.snapshot import Snapshot

MOST_CHARACTERS = 5
QUOTED_LENGTH = 40
PLACE_NAMES = {"lab": "laboratory", "eut": "equipment", "history": "earlier revision", "declaration": ""}
# These repeat or key on names, which are reported once, where they are declared.
REPEATS = {"simultaneous", "pair_distances_mm", "result", "parts", "channels"}


def unprintable(snapshot: Snapshot, *more_text: str) -> list[str]:
    """A sentence for each place that holds a character that cannot be printed."""
    places = [*_texts(snapshot, ()), *((f"The text {_quoted(text)}", text) for text in more_text)]
    return list(dict.fromkeys(sentence for place, text in places if (sentence := _sentence(place, text))))


def _texts(value: object, path: tuple[str, ...]) -> Iterator[tuple[str, str]]:
    if isinstance(value, str):
        if not (value.isascii() and value.isprintable()):
            place = ", ".join(filter(None, path))
            yield f"{place[0].upper()}{place[1:]} ({_quoted(value)})", value
    elif isinstance(value, msgspec.Struct):
        yield from _texts(msgspec.structs.asdict(value), path)
    elif isinstance(value, dict):
        for key, item in value.items():
            if key not in REPEATS:
                yield from _texts(item, (*path, PLACE_NAMES.get(key, key.replace("_", " "))))
    elif isinstance(value, list | tuple):
        for number, item in enumerate(value, 1):
            yield from _texts(item, (*path[:-1], f"{path[-1].removesuffix('s')} {number}"))


def _quoted(text: str) -> str:
    shown = "".join(character if character.isprintable() else " " for character in text[:QUOTED_LENGTH])
    return f"“{shown}{'…' if len(text) > QUOTED_LENGTH else ''}”"


def _sentence(place: str, text: str) -> str:
    obstacles = {character: reason for character in normalised(text) if (reason := obstacle(character))}
    if not obstacles:
        return ""
    named = [f"{_named(character)} {reason}" for character, reason in list(obstacles.items())[:MOST_CHARACTERS]]
    more = f"; and {len(obstacles) - MOST_CHARACTERS} more" if len(obstacles) > MOST_CHARACTERS else ""
    return f"{place} cannot be printed: {'; '.join(named)}{more}."


def _named(character: str) -> str:
    identity = f"{code_point(character)} {unicodedata.name(character, '').lower()}".strip()
    return f"{character} ({identity})" if character.isprintable() else identity


def why_unprintable(text: str) -> str:
    """A sentence; empty if the text can be printed."""
    return _sentence(f"The text {_quoted(text)}", text)
