"""How a stored result differs from a fresh one: in verdicts, figures and findings, never in wording.

The stored side is read as JSON, not as a `Result`, so that a key which its engine did not have is no difference.
"""

import json
import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import msgspec
from msgspec import Raw

from rfexposure.calculation import Result
from rfexposure.calculation.output.result import Assessment, Finding, Group, Row, Table, Verdict

# Of a result, these parts hold its verdicts and figures. The rest explains them, and a later engine may reword it.
_COMPARED_PARTS = ("verdict", "assessments", "modes")
_EXPLANATORY_KEYS = {"steps", "curve", "tables", "policies", "not_applicable", "advice", "unverified"}
_DECISIVE_WORDS = {"verdict", "method", "governing_method", "standard", "condition", "radio", "mode"}
_JUDGED_LISTS = ("rows", "simultaneous")
_LISTS_BY_METHOD = {"checks", "sums"}


class StoredResult(msgspec.Struct, frozen=True):
    """A result whose large parts stay unread until they are compared, one row at a time."""

    verdict: Verdict
    engine_version: str
    assessments: list[dict[str, Raw]]
    modes: list[Raw]
    findings: tuple[Finding, ...]
    tables: tuple[Table, ...]
    unverified_tables: tuple[str, ...]

    @classmethod
    def from_json(cls, content: bytes) -> "StoredResult":
        return msgspec.json.decode(content, type=cls)

    @classmethod
    def in_snapshot(cls, content: bytes) -> "StoredResult":
        return msgspec.json.decode(content, type=_HoldsResult).result


class _HoldsResult(msgspec.Struct):
    result: StoredResult


class Difference(NamedTuple):
    path: str
    key: str
    before: Any
    after: Any
    subject: str = ""
    """The place in the user's own names."""
    method: str = ""
    """Of the check or the sum that holds the figure, if one does."""
    holder: Row | Group | None = None
    """The fresh row or group that holds it, if one does."""

    def __str__(self) -> str:
        return f"{self.path} is {_brief(self.before)} in the file and {_brief(self.after)} here"


def differences(attached: dict[str, Any], recomputed: dict[str, Any]) -> Iterator[str]:
    """The verdicts and figures in which two results differ. Wording, and keys that only one has, do not count."""
    for part in _COMPARED_PARTS:
        yield from map(str, _compare(attached[part], recomputed[part], part, part))


def changed_figures(stored: StoredResult, fresh: Result) -> Iterator[Difference]:
    """As `differences`, in little memory, and with each place named."""
    yield from _compare(stored.verdict, fresh.verdict, "verdict", "verdict")
    if (len(stored.assessments), len(stored.modes)) != (len(fresh.assessments), len(fresh.modes)):
        yield Difference("assessments", "assessments", stored.assessments, list(fresh.assessments))
        return
    for index, (old, new) in enumerate(zip(stored.assessments, fresh.assessments, strict=True)):
        yield from _compare_assessment(old, new, f"assessments[{index}]")
    for index, (old_mode, mode) in enumerate(zip(stored.modes, fresh.modes, strict=True)):
        yield from _compare_stored(old_mode, mode, "modes", f"modes[{index}]", f"{mode.radio}, {mode.mode}")


def changed_findings(stored: StoredResult, fresh: Result) -> tuple[list[Finding], list[Finding]]:
    """Those that are new, and those that are raised no longer."""
    before, after = _by_identity(stored.findings), _by_identity(fresh.findings)
    return [after[key] for key in after if key not in before], [before[key] for key in before if key not in after]


def changed_tables(stored: StoredResult, fresh: Result) -> list[Table]:
    """The tables that both read, and whose figures are no longer the same."""
    rows_before = {table.id: table.rows for table in stored.tables}
    return [table for table in fresh.tables if rows_before.get(table.id, table.rows) != table.rows]


def _by_identity(findings: tuple[Finding, ...]) -> dict[tuple[str, str, str], Finding]:
    return {(finding.code, finding.where, finding.severity): finding for finding in findings}


def _compare_assessment(old: dict[str, Raw], new: Assessment, path: str) -> Iterator[Difference]:
    place = f"{new.standard_title}, {new.condition}"
    for key in _JUDGED_LISTS:
        stored, fresh = msgspec.json.decode(old[key], type=list[Raw]), getattr(new, key)
        if len(stored) != len(fresh):
            yield Difference(f"{path}.{key}", key, stored, list(fresh), place)
            continue
        for index, (before, now) in enumerate(zip(stored, fresh, strict=True)):
            name = f"{now.radio}, {now.mode}" if isinstance(now, Row) else " + ".join(now.radios)
            yield from _compare_stored(before, now, key, f"{path}.{key}[{index}]", f"{name} ({place})")
    for key, part in old.items():
        if key not in _JUDGED_LISTS and key not in _EXPLANATORY_KEYS and hasattr(new, key):
            yield from _compare_stored(part, getattr(new, key), key, f"{path}.{key}", place)


def _compare_stored(old: Raw, new: object, key: str, path: str, subject: str) -> Iterator[Difference]:
    encoded = msgspec.json.encode(new)
    if encoded != bytes(old):
        for difference in _compare(msgspec.json.decode(old), msgspec.json.decode(encoded), key, path):
            yield difference._replace(subject=subject, holder=new if isinstance(new, Row | Group) else None)


def _compare(old: Any, new: Any, key: str, path: str) -> Iterator[Difference]:
    if isinstance(old, dict) and isinstance(new, dict):
        for name in old:
            if name in new and name not in _EXPLANATORY_KEYS and old[name] != new[name]:
                yield from _compare(old[name], new[name], name, f"{path}.{name}")
    elif key in _LISTS_BY_METHOD:
        by_method = {item["method"]: item for item in new}
        for item in old:
            method = item["method"]
            for difference in _compare(item, by_method.get(method), "", f"{path}[{method}]"):
                yield difference._replace(method=method)
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, (old_item, new_item) in enumerate(zip(old, new, strict=True)):
            yield from _compare(old_item, new_item, key, f"{path}[{index}]")
    elif not _agree(old, new, key):
        yield Difference(path, key, old, new)


def _agree(old: Any, new: Any, key: str) -> bool:
    if isinstance(old, int | float) and isinstance(new, int | float):
        # The last digits of a logarithm or a power differ between platforms.
        return math.isclose(old, new, rel_tol=1e-9, abs_tol=1e-15)
    is_wording = key not in _DECISIVE_WORDS and isinstance(old, str | None) and isinstance(new, str | None)
    return is_wording or bool(old == new)


def _brief(value: Any) -> str:
    if isinstance(value, list):
        return f"a list of {len(value)}"
    if isinstance(value, dict):
        return "present"
    return "absent" if value is None else json.dumps(value)
