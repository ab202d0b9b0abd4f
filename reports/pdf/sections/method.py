"""The clauses, formulas, limits and policies that one standard's results use."""

from collections import defaultdict

from reports.pdf import wording
from reports.pdf.job import Job
from reports.pdf.typeset.flow import Flow
from reports.pdf.typeset.formula import formula
from reports.pdf.typeset.marks import Box, Group
from reports.pdf.typeset.style import BODY, STRONG
from reports.pdf.typeset.table import Cell, Column, facts, table
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Check, MethodDescription, StandardSummary, Sum, Table

FORMULA_INDENT = 22
SYMBOL_WIDTH = 62


def method(flow: Flow, job: Job, standard: StandardSummary) -> None:
    flow.heading("Method", 1)
    if wording.standard_name(standard) != standard.title:
        flow.paragraph(f"Applied: {wording.standard_name(standard)}.", leads=True)
    if chosen := job.declaration.methods.get(standard.id):
        titles = "; ".join(map(display.method_title, chosen))
        flow.paragraph(
            f"Chosen by the laboratory, in place of others that the software would try: {titles}.", leads=True
        )
    for description in standard.methods:
        if description.id in standard.used_methods:
            _description(flow, description)
    tables = [figures for figures in job.result.tables if figures.id in standard.tables]
    # † tables of the same standing go together, so that it is said once.
    by_standing: defaultdict[str, list[Table]] = defaultdict(list)
    for figures in sorted(tables, key=lambda figures: not figures.verified):
        by_standing["" if figures.verified else wording.standing(job, [figures.id])].append(figures)
    for standing, alike in by_standing.items():
        for figures in alike:
            _limits(flow, figures, _rows_read(job, standard, figures))
        if standing:
            flow.note(standing)
    if policies := [policy.text for policy in job.result.policies if policy.id in standard.policies]:
        flow.heading("Policies applied where the rule is silent", 2)
        for policy in policies:
            flow.paragraph(policy, bullet=True)
    flow.heading("Decision rule", 2)
    flow.paragraph(standard.decision_rule)


def _description(flow: Flow, description: MethodDescription) -> None:
    flow.heading(f"{description.title}: {description.clause}", 2)
    flow.paragraph(description.summary, leads=bool(description.formulas))
    for source in description.formulas:
        typeset = formula(source, flow.width - FORMULA_INDENT, BODY.sized(10))
        if isinstance(typeset, str):
            flow.paragraph(typeset)
        else:
            flow.box(Box(flow.width, typeset.height, [Group(FORMULA_INDENT, 0, typeset.marks)]), leads=True)
    facts(
        flow, [(formula(entry.symbol, SYMBOL_WIDTH), entry.meaning) for entry in description.symbols], SYMBOL_WIDTH + 8
    )
    flow.strips[-1].keep_with_next = False


def _rows_read(job: Job, standard: StandardSummary, figures: Table) -> list[int]:
    """`Table.used_rows` also counts other standards, and methods that this report does not print."""
    checks: list[Check | Sum] = []
    for assessment in job.assessments(standard):
        checks += (check for row in assessment.rows for check in row.checks)
        checks += (total for group in assessment.simultaneous for total in wording.printed_sums(group))
    rows = {
        index
        for check in checks
        if check.method in standard.used_methods
        for use in check.tables
        if use.table == figures.id
        for index in use.rows
    }
    return sorted(rows or figures.used_rows or range(len(figures.rows)))


def _limits(flow: Flow, figures: Table, rows: list[int]) -> None:
    start = len(flow.strips)
    extract = " (rows used)" if len(rows) < len(figures.rows) else ""
    flow.box(Box(0, 0, []), gap_before=3, leads=True)
    title = wording.marked(f"{figures.title}: {figures.citation}", not figures.verified)
    flow.paragraph(title + extract, STRONG.sized(9), leads=True)
    cell_width = flow.width / min(len(figures.columns), 4)
    cells = [[_cell(source, cell_width) for source in figures.rows[index]] for index in rows]
    table(flow, [Column(display.plain(title), optional=True) for title in figures.columns], cells)
    if figures.note:
        flow.note(figures.note)
    flow.keep_together(start)


def _cell(source: str, width: float) -> Cell:
    return source if display.plain(source) == source else formula(source, width)
