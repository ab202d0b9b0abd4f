"""Reading single values against their `Field`, noting each problem instead of stopping at it."""

import math
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date
from difflib import get_close_matches
from typing import Any

from rfexposure.calculation.input.fields import MAX_CHAINS, MAX_MODES, Field
from rfexposure.calculation.input.problems import Problem
from rfexposure.calculation.output import display

_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_BREAK = re.compile("[\t\n\r\u2028\u2029]")
_ISO_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_MOST_SUGGESTIONS = 50


def printable(text: object, length: int = 200) -> str:
    """A user's text, made safe to repeat in a path or a message."""
    if not isinstance(text, str):
        return "?"
    return _BREAK.sub(" ", _UNPRINTABLE.sub("\ufffd", text[:length])) + ("…" if len(text) > length else "")


def described(value: object) -> str:
    if isinstance(value, str):
        return f"“{printable(value, 40)}”"
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    return "a number" if isinstance(value, int | float) else "an object" if isinstance(value, dict) else "a list"


def child(path: str, key: object) -> str:
    return f"{path}.{printable(key)}" if path else printable(key)


def is_absent(value: object) -> bool:
    return value is None or value == ""


class Reader:
    """Each method returns the value it read, or None after noting what is wrong."""

    def __init__(self) -> None:
        self.problems: list[Problem] = []

    def refuse(self, path: str, message: str, code: str = "") -> None:
        self.problems.append(Problem(path, message, code))

    def record(self, data: object, path: str, fields: Mapping[str, Field], *nested: str) -> dict[str, Any] | None:
        """The valid plain fields of an object. Its `nested` keys are left for the caller."""
        if not isinstance(data, dict):
            self.refuse(path, f"Expected an object, not {described(data)}.")
            return None
        values = {}
        for key, raw in data.items():
            field = fields.get(key)
            if field is None:
                if key not in nested:
                    self.refuse(child(path, key), "Unknown key." + self._suggestion(key, [*fields, *nested]))
            elif not is_absent(raw):
                value = self._value(raw, f"{path}.{key}" if path else key, field)
                if value is not None:
                    values[key] = value
        for key, field in fields.items():
            if field.required and key not in values and is_absent(data.get(key)):
                self.refuse(child(path, key), "A name is required." if key == "name" else f"{field.label} is required.")
        return values

    def items(self, data: object, path: str, noun: str, most: int, *, required: bool = False) -> Sequence[Any]:
        if data is not None and not isinstance(data, list | tuple):
            self.refuse(path, f"Expected a list of {noun}s, not {described(data)}.")
        elif not data:
            if required:
                self.refuse(path, f"Give at least one {noun}.")
        elif len(data) > most:
            self.refuse(path, f"There are {len(data):,} {noun}s; the most allowed is {most:,}.")
        else:
            return data
        return ()

    def one_of(self, value: object, path: str, noun: str, choices: Collection[str]) -> str | None:
        if isinstance(value, str) and value in choices:
            return value
        self.refuse(path, f"{noun} must be one of {', '.join(choices)}; not {described(value)}.")
        return None

    def _suggestion(self, key: object, known: Iterable[str]) -> str:
        close = get_close_matches(printable(key), known, 1) if len(self.problems) < _MOST_SUGGESTIONS else []
        return f" Did you mean {close[0]}?" if close else ""

    def _value(self, raw: object, path: str, field: Field) -> object:
        match field.kind:
            case "number":
                return self._number(raw, path, field)
            case "text" | "long-text":
                return self._text(raw, path, field)
            case "band":
                return self._band(raw, path, field)
            case "choice":
                return self.one_of(raw, path, field.label, field.choices)
            case "boolean":
                if isinstance(raw, bool):
                    return raw
                self.refuse(path, f"{field.label} must be true or false, not {described(raw)}.")
                return None
            case "date":
                return self._date(raw, path, field)
            case "numbers":
                listed = self.items(raw, path, "gain", MAX_CHAINS, required=True)
                return tuple(self._number(item, f"{path}[{n}]", field) for n, item in enumerate(listed))
            case "measured" if not isinstance(raw, dict):
                return self._number(raw, path, field)
            case _:
                return self._named_numbers(raw, path, field)

    def _number(self, raw: object, path: str, field: Field) -> float | None:
        if isinstance(raw, bool) or not isinstance(raw, int | float):
            fault = f"must be a number, not {described(raw)}"
        elif field.minimum <= raw <= field.maximum:
            return raw + 0.0
        elif isinstance(raw, float) and not math.isfinite(raw):
            fault = "must be a finite number"
        elif raw < 0 and field.minimum == 0:
            fault = "cannot be negative"
        elif raw <= 0 < field.minimum:
            fault = "must be greater than 0"
        else:
            word, bound = ("most", field.maximum) if raw > field.maximum else ("least", field.minimum)
            fault = f"must be at {word} {display.with_unit(display.exact(bound), field.unit)}"
        self.refuse(path, f"{field.label} {fault}.")
        return None

    def _text(self, raw: object, path: str, field: Field) -> str | None:
        if not isinstance(raw, str):
            fault = f"Expected text, not {described(raw)}."
        elif len(raw) > field.max_length:
            fault = f"This has {len(raw):,} characters; the most allowed is {field.max_length:,}."
        elif found := _UNPRINTABLE.search(raw):
            fault = f"Remove the unprintable character U+{ord(found[0]):04X} at position {found.start() + 1}."
        elif field.kind == "text" and _BREAK.search(raw):
            fault = "This must be one line, without tabs."
        elif field.required and not raw.strip():
            fault = "This cannot be blank."
        else:
            return raw
        self.refuse(path, fault)
        return None

    def _date(self, raw: object, path: str, field: Field) -> str | None:
        try:
            return date.fromisoformat(raw if isinstance(raw, str) and _ISO_DATE.fullmatch(raw) else "").isoformat()
        except ValueError:
            self.refuse(path, f"{field.label} must be a date written YYYY-MM-DD, not {described(raw)}.")
            return None

    def _band(self, raw: object, path: str, field: Field) -> float | tuple[float, float] | None:
        if not isinstance(raw, list | tuple):
            return self._number(raw, path, field)
        if len(raw) != 2:
            self.refuse(path, "A band is two frequencies: its lowest and its highest.")
            return None
        low, high = (self._number(edge, f"{path}[{n}]", field) for n, edge in enumerate(raw))
        if low is None or high is None:
            return None
        if low > high:
            self.refuse(path, "The band is reversed: give its lowest frequency first.")
            return None
        return low, high

    def _named_numbers(self, raw: object, path: str, field: Field) -> dict[str, float | None] | None:
        if not isinstance(raw, dict):
            self.refuse(path, f"Expected an object of names and numbers, not {described(raw)}.")
            return None
        if len(raw) > MAX_MODES:
            self.refuse(path, f"There are {len(raw):,} names; the most allowed is {MAX_MODES:,}.")
            return None
        return {name: self._number(value, child(path, name), field) for name, value in raw.items()} or None
