"""Reading a JSON file as people save it."""

import json
import re

from rfexposure.calculation.input.fields import MAX_JSON_BYTES
from rfexposure.calculation.input.problems import DeclarationError, Problem
from rfexposure.calculation.input.values import described

_DEEPEST = 20
_LONGEST_INTEGER = 18
_TOO_DEEP = f"The JSON is nested more than {_DEEPEST} levels deep."
_TOKEN = re.compile(r'("(?:[^"\\]++|\\.)*+")(\s*+:)?|[\[\]{}]')


def load_json(data: bytes | str) -> object:
    """Reads UTF-8, UTF-16 or UTF-32, with or without a byte order mark. Raises `DeclarationError`.

    NaN and infinity come through, so that `parse_declaration` can name their fields.
    """
    if len(data) > MAX_JSON_BYTES:
        raise _refusal(f"The file is larger than {MAX_JSON_BYTES // 1_000_000} MB.")
    text = (data if isinstance(data, str) else _decoded(data)).removeprefix("\ufeff")
    if not text.strip():
        raise _refusal("The file is empty.")
    try:
        document = json.loads(text, parse_int=_integer)
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at").removesuffix(" starting")
        raise _refusal(f"This is not valid JSON. {cause} at {_place(text, error.pos)}.") from None
    except RecursionError:
        raise _refusal(_TOO_DEEP) from None
    _refuse_repeats_and_depth(text)
    return document


def _refusal(message: str) -> DeclarationError:
    return DeclarationError([Problem("", message)])


def _decoded(data: bytes) -> str:
    try:
        return data.decode(json.detect_encoding(data))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise _refusal(f"Line {line} is not UTF-8 or UTF-16 text. Save the file as UTF-8.") from None


def _integer(digits: str) -> float:
    # Python refuses to convert thousands of digits; as a float the figure reaches its field's range check.
    return int(digits) if len(digits) <= _LONGEST_INTEGER else float(digits)


def _place(text: str, position: int) -> str:
    line, line_start = text.count("\n", 0, position) + 1, text.rfind("\n", 0, position)
    return f"line {line}, column {position - line_start}"


def _refuse_repeats_and_depth(text: str) -> None:
    """The JSON reader keeps the last of two equal keys without a word, which could hide the higher of two powers."""
    open_keys: list[set[str]] = []
    for token in _TOKEN.finditer(text):
        if token[2]:
            key = json.loads(token[1]) if "\\" in token[1] else token[1][1:-1]
            if key in open_keys[-1]:
                raise _refusal(f"The key {described(key)} is repeated at {_place(text, token.start())}.")
            open_keys[-1].add(key)
        elif token[0] in "[{":
            open_keys.append(set())
            if len(open_keys) > _DEEPEST:
                raise _refusal(_TOO_DEEP)
        elif token[0] in "]}":
            open_keys.pop()
