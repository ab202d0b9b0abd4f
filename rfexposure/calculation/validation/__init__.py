"""The worked cases, and the record of running them: a laboratory's evidence that this software calculates correctly."""

import json
import platform
import re
from collections.abc import Iterator, Sequence
from datetime import datetime
from importlib.resources import files
from typing import Any

import msgspec

from rfexposure import __version__
from rfexposure.calculation import all_tables, evaluate, parse_declaration
from rfexposure.calculation.output import display
from rfexposure.calculation.output.text import table

_CASE_FILES = ("filings.jsonl", "devices.jsonl", "boundaries.jsonl", "findings.jsonl", "evidence.jsonl", "world.jsonl")
_ABSENT = "absent"


class Expectation(msgspec.Struct, frozen=True, rename={"value": "is", "source": "from"}):
    at: str
    """A path in the result. In a list, a method's id picks that method's entry."""
    value: Any
    source: str
    """`filed report` for a figure that a laboratory printed, `rule` for one worked from the rule."""
    within: float | None = None


class Case(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    id: str
    declaration: dict[str, Any]
    expect: tuple[Expectation, ...]
    findings: tuple[str, ...] = ()
    no_findings: tuple[str, ...] = ()


class Comparison(msgspec.Struct, frozen=True):
    case: str
    expectation: Expectation
    computed: Any

    @property
    def holds(self) -> bool:
        expected, within = self.expectation.value, self.expectation.within
        if within is None:
            return bool(self.computed == expected)
        return isinstance(self.computed, int | float) and abs(self.computed - expected) <= within


def worked_cases() -> list[Case]:
    decoder = msgspec.json.Decoder(Case)
    return [case for name in _CASE_FILES for case in decoder.decode_lines((files(__name__) / name).read_bytes())]


def compare(case: Case) -> Iterator[Comparison]:
    result = json.loads(evaluate(parse_declaration(case.declaration)).to_json())
    for expectation in case.expect:
        yield Comparison(case.id, expectation, _at(result, expectation.at))
    raised = {finding["code"] for finding in result["findings"]}
    for codes, expected in ((case.findings, "raised"), (case.no_findings, _ABSENT)):
        for code in codes:
            expectation = Expectation(f"findings[{code}]", expected, "rule")
            yield Comparison(case.id, expectation, "raised" if code in raised else _ABSENT)


def _at(node: Any, path: str) -> Any:
    for key in re.findall(r"[\w-]+", path):
        if isinstance(node, list):
            node = {str(n) if key.isdigit() else item["method"]: item for n, item in enumerate(node)}
        if not isinstance(node, dict) or key not in node:
            return _ABSENT
        node = node[key]
    return node


def record(comparisons: Sequence[Comparison], run_at: datetime) -> str:
    cases = {comparison.case for comparison in comparisons}
    missed = {comparison.case for comparison in comparisons if not comparison.holds}
    tables = [(t.id, f"{t.citation}, {t.edition}", "yes" if t.verified else "no †", t.sha256) for t in all_tables()]
    lines = [
        "Software validation record",
        f"rfexposure {__version__} on Python {platform.python_version()}, {platform.system()} {platform.machine()}",
        f"Run at {run_at.isoformat(sep=' ', timespec='seconds')}",
        "",
        *table(("Table", "Source", "Verified", "SHA-256"), tables),
        "† Not checked against the regulator's text. The cases cannot show that these figures are right.",
        "",
        *table(("Case", "Figure", "Source", "Expected", "Within", "Computed", "Outcome"), [*map(_line, comparisons)]),
        "",
        f"{len(cases) - len(missed)} of {len(cases)} cases hold, over {len(comparisons)} comparisons.",
    ]
    return "\n".join(lines)


def _line(comparison: Comparison) -> tuple[str, ...]:
    expectation = comparison.expectation
    return (
        comparison.case,
        expectation.at,
        expectation.source,
        _shown(expectation.value),
        "" if expectation.within is None else display.number(expectation.within, 2),
        _shown(comparison.computed),
        "ok" if comparison.holds else "MISS",
    )


def _shown(value: Any) -> str:
    return (
        display.number(value, 7) if isinstance(value, float) else value if isinstance(value, str) else json.dumps(value)
    )
