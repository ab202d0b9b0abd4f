"""Simultaneous transmission, term by term."""

from reports.pdf import wording
from reports.pdf.typeset.flow import Flow
from reports.pdf.typeset.formula import formula
from reports.pdf.typeset.style import CELL, STRONG
from reports.pdf.typeset.table import Column, Row, Styled, table
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Assessment, Sum

CALCULATION_WIDTH = 150
PAIRWISE_SUM = "splsr"


def sums(flow: Flow, assessment: Assessment) -> None:
    governing = {(row.radio, row.mode): row.governing_method for row in assessment.rows}
    for group in assessment.simultaneous:
        start = len(flow.strips)
        flow.heading(f"Transmitting together: {wording.group_name(group.radios)}", 2)
        for total in wording.printed_sums(group):
            _sum(flow, total)
        if group.sum and any(governing.get((t.radio, t.mode), t.method) != t.method for t in group.sum.terms):
            flow.note("A mode gives its lowest eligible term, which need not come from the method of its own result.")
        if group.sum is None:
            for skipped in group.not_applicable:
                flow.paragraph(f"{display.method_title(skipped.method)}: {skipped.reason}", bullet=True)
        colour = wording.VERDICT_COLOURS[group.verdict]
        verdict = display.verdict(group.verdict)
        if any(radio.radio in group.radios and radio.verdict == group.verdict != "pass" for radio in assessment.radios):
            verdict += ", because of a radio that does not pass alone"
        flow.paragraph(f"Verdict for the group: {verdict}", STRONG.coloured(colour))
        flow.strips[-2].keep_with_next = True
        flow.keep_together(start)


def _sum(flow: Flow, total: Sum) -> None:
    flow.paragraph(f"{wording.method_name(total)}, {total.clause}.", leads=True)
    pairwise = total.method == PAIRWISE_SUM
    columns = (
        Column("Pair" if pairwise else "Radio"),
        Column("Worst mode"),
        Column("Basis"),
        Column("Calculation", optional=True),
        Column(wording.titled("Term", total.unit), numeric=True),
    )
    rows: list[Row] = [
        (
            term.radio,
            term.mode,
            wording.lines("" if pairwise else display.method_title(term.method), term.basis),
            term.numbers and formula(term.numbers, CALCULATION_WIDTH),
            display.number(term.value),
        )
        for term in total.terms
    ]
    label, value = "Worst pair" if pairwise else "Sum", display.value_and_limit(total)[0]
    rows.append((Styled(label, CELL.bold()), "", "", "", Styled(value, CELL.bold())))
    table(flow, columns, rows)
    flow.strips[-1].keep_with_next = True
    flow.paragraph(f"{display.comparison(total)}: {wording.outcome(total.passes).text.lower()}. {total.note}".strip())
