"""The lines that the summary and the ISED annex give for an assessment."""

from collections.abc import Iterator
from typing import NamedTuple

from reports.pdf import wording
from reports.pdf.typeset.table import Styled
from rfexposure.calculation.output.result import Assessment, Check, Row, Sum


class WorstCase(NamedTuple):
    name: str
    row: Row | None
    check: Check | Sum | None
    min_distance_mm: int | None
    verdict: Styled


def worst_cases(assessment: Assessment) -> Iterator[WorstCase]:
    """Nerve stimulation has lines of its own: its ratio is often the higher, and both have to pass."""
    nerves = [(row, row.nerve_stimulation) for row in assessment.rows if row.nerve_stimulation]
    for radio in assessment.radios:
        row, verdict = assessment.rows[radio.worst_row], wording.verdict_cell(radio.verdict)
        yield WorstCase(radio.radio, row, row.check, radio.min_distance_mm, verdict)
        if own_nerves := [pair for pair in nerves if pair[0].radio == radio.radio]:
            own, check = max(own_nerves, key=lambda pair: (not pair[1].passes, pair[1].ratio))
            if check != row.check:
                yield WorstCase(radio.radio, own, check, radio.min_distance_mm, wording.outcome(check.passes))
    for group in assessment.simultaneous:
        name = wording.group_name(group.radios)
        yield WorstCase(name, None, group.sum, group.min_distance_mm, wording.verdict_cell(group.verdict))
        for total in group.sums:
            if total.method == wording.NERVE_STIMULATION_SUM != group.governing_method:
                yield WorstCase(name, None, total, group.min_distance_mm, wording.outcome(total.passes))
