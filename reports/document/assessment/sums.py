"""Simultaneous transmission, radio by radio."""

from reports.document import wording
from reports.document.blocks import (
    Blocks,
    Column,
    Formula,
    Heading,
    Note,
    Paragraph,
    Row,
    Table,
    Together,
    Toned,
    Writer,
)
from reports.document.form import FULL
from reports.document.job import Job
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Assessment, Sum

CALCULATION_WIDTH = 150
PAIRWISE_SUM = "splsr"
OTHER_METHOD = "Where a radio enters by another method than its own, its line “For the sum” above has the figures."


def sums(flow: Writer, assessment: Assessment, job: Job | None = None) -> None:
    deciding = {(row.radio, row.mode): row.governing_method for row in assessment.rows}
    verdicts = {radio.radio: radio.verdict for radio in assessment.radios}
    for group in assessment.simultaneous:
        parts = Blocks([Heading(f"Transmitting together: {wording.group_name(group.radios)}", 2)])
        totals = wording.printed_sums(group)
        for total in totals:
            _sum(parts, total, job)
        added = (term for total in totals if total.method != wording.NERVE_STIMULATION_SUM for term in total.terms)
        if any(deciding.get((term.radio, term.mode), term.method) != term.method for term in added):
            parts.add(Note(OTHER_METHOD))
        unsettled = any(verdicts[radio] == group.verdict != "pass" for radio in group.radios)
        if not totals and not unsettled:
            for skipped in group.not_applicable:
                parts.add(Paragraph(f"{display.method_title(skipped.method)}: {skipped.reason}", bullet=True))
        because = ", because of a radio that does not pass alone" if unsettled else ""
        word = (job.form if job else FULL).verdict_word(group.verdict)
        parts.add(Paragraph(f"Verdict for the group: {word}{because}", group.verdict))
        flow.add(Together(parts))


def _sum(flow: Writer, total: Sum, job: Job | None) -> None:
    pairwise = total.method == PAIRWISE_SUM
    columns = (
        Column("Pair" if pairwise else "Radio"),
        Column("Worst mode"),
        Column("Basis"),
        Column("Calculation", optional=True),
        Column(wording.titled("Value", total.unit) if total.unit else "Ratio", numeric=True),
    )
    rows: list[Row] = [
        (
            term.radio,
            term.mode,
            wording.lines("" if pairwise else display.method_title(term.method), term.basis),
            term.numbers and Formula(term.numbers, CALCULATION_WIDTH),
            display.number(term.value),
        )
        for term in total.terms
    ]
    rows.append((Toned("Worst pair" if pairwise else "Sum"), "", "", "", Toned(display.value_and_limit(total)[0])))
    outcome = f"{display.comparison(total)}: {wording.outcome(total.passes).text.lower()}. {total.note}".strip()
    flow.add(
        Paragraph(f"{wording.method_name(total, job)}, {total.clause}.", leads=True),
        Table(columns, rows),
        Paragraph(outcome, leads=True),
    )
