"""The lines that the summary and an annex give for an assessment."""

from collections.abc import Iterator
from typing import NamedTuple

from reports.document import wording
from reports.document.blocks import Toned
from reports.document.form import FULL, Form
from rfexposure.calculation.output.result import Assessment, Check, Row, Sum


class WorstCase(NamedTuple):
    name: str
    row: Row | None
    check: Check | Sum | None
    min_distance_mm: int | None
    verdict: Toned
    radios: tuple[str, ...] = ()


def worst_cases(assessment: Assessment, form: Form = FULL) -> Iterator[WorstCase]:
    """Nerve stimulation has lines of its own: its ratio is often the higher, and both have to pass."""
    nerves = [(row, row.nerve_stimulation) for row in assessment.rows if row.nerve_stimulation]
    for radio in assessment.radios:
        row, verdict = assessment.rows[radio.worst_row], wording.verdict_cell(radio.verdict, form)
        case = WorstCase(radio.radio, row, row.check, radio.min_distance_mm, verdict, (radio.radio,))
        yield case
        if own_nerves := [pair for pair in nerves if pair[0].radio == radio.radio]:
            own, check = max(own_nerves, key=lambda pair: (not pair[1].passes, pair[1].ratio))
            if check != row.check:
                yield case._replace(row=own, check=check, verdict=wording.outcome(check.passes))
    for group in assessment.simultaneous:
        totals, verdict = wording.printed_sums(group), wording.verdict_cell(group.verdict, form)
        deciding = group.sum if group.sum in totals else None
        case = WorstCase(wording.group_name(group.radios), None, deciding, group.min_distance_mm, verdict, group.radios)
        yield case
        for total in totals:
            if total.method == wording.NERVE_STIMULATION_SUM != group.governing_method:
                yield case._replace(check=total, verdict=wording.outcome(total.passes))
