"""Calculations worked in full: for each method that a standard uses, its worst mode."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reports.document import wording
from reports.document.blocks import Cell, Facts, Formula, Heading, Paragraph, Together, Toned, Writer
from reports.document.job import Job
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Assessment, Check, StandardSummary, Step

_SYMBOL = re.compile(r"[A-Za-z]+(?:_\{\w+\})?")


class Example(NamedTuple):
    assessment: Assessment
    row_index: int
    check: Check
    role: str


def examples(assessments: Sequence[Assessment]) -> list[Example]:
    """A method that only gives terms of sums is worked too, or their figures would come from nowhere."""
    worst: dict[str, Example] = {}
    for source in (_results, _terms):
        found = [example for assessment in assessments for example in source(assessment)]
        found = [example for example in found if example.check.method not in worst]
        for method in dict.fromkeys(example.check.method for example in found):
            worst[method] = max((e for e in found if e.check.method == method), key=lambda e: _badness(e.check))
    return list(worst.values())


def _results(assessment: Assessment) -> Iterator[Example]:
    for index, row in enumerate(assessment.rows):
        for check in filter(None, (row.check, row.nerve_stimulation)):
            yield Example(assessment, index, check, "This is the worst case of the method.")


def _terms(assessment: Assessment) -> Iterator[Example]:
    totals = [total for group in assessment.simultaneous for total in wording.printed_sums(group)]
    terms = {(term.radio, term.mode, term.method) for total in totals for term in total.terms}
    for index, row in enumerate(assessment.rows):
        for check in row.checks:
            if (row.radio, row.mode, check.method) in terms:
                yield Example(assessment, index, check, "Its ratio enters a sum below.")


def _leading_to(steps: Sequence[Step], earlier: Sequence[Step]) -> list[Step]:
    """The steps, after those earlier ones whose results they need."""
    kept = list(steps)
    for step in reversed(earlier):
        if any(step.formula.partition(" =")[0] in _SYMBOL.findall(later.formula) for later in kept):
            kept.insert(0, step)
    return kept


def _badness(check: Check) -> tuple[bool, float]:
    return not check.passes, check.ratio


def worked(flow: Writer, job: Job, standard: StandardSummary, example: Example) -> None:
    row, check = example.assessment.rows[example.row_index], example.check
    kind = next(method.kind for method in standard.methods if method.id == check.method)
    power_steps = job.result.modes[example.row_index].steps if kind in ("exemption", "prediction") else ()
    steps = _leading_to(check.steps, power_steps)
    lines: list[tuple[Cell, Cell]] = [(step.label, Formula(display.step_formula(step))) for step in steps]
    tone = "fail" if row.verdict == "fail" and not check.passes else wording.outcome(check.passes).tone
    lines.append(("Comparison", Toned(_compared(check), tone)))
    if row.verdict == "evaluation-required" and check.method == row.governing_method and not check.remote:
        others = [other for other in row.checks if other.method != check.method and not other.remote]
        lines += [(wording.method_name(other, job), _compared(other)) for other in others]
        lines += wording.not_applicable(row)
    place = f"{wording.frequency(row, check, 'MHz')} and {wording.distance(row.distance_mm)}"
    heading = Heading(f"Worked calculation: {row.radio}, {row.mode}", 2)
    introduction = Paragraph(f"{wording.method_name(check, job)}, at {place}. {example.role}", leads=True)
    flow.add(Together([heading, introduction, Facts(lines)]))


def _compared(check: Check) -> str:
    return f"{display.comparison(check)}: {wording.outcome(check.passes).text.lower()}"
