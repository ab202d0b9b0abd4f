"""The clauses, formulas, limits and policies that one standard's results use."""

from collections import defaultdict
from collections.abc import Iterator

from reports.document import blocks, wording
from reports.document.blocks import (
    Blocks,
    Caption,
    Cell,
    Column,
    Equation,
    Facts,
    Formula,
    Heading,
    Note,
    Paragraph,
    Together,
    Writer,
)
from reports.document.job import Job
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Check, MethodDescription, StandardSummary, Sum, Table

SYMBOL_WIDTH = 62
TABLE_WIDTH = 480
AS_CALCULATED = "Figures are compared with their limits as calculated, with any tune-up tolerance and no guard band."


def method(flow: Writer, job: Job, standard: StandardSummary) -> None:
    printed = _printed_checks(job, standard)
    method_ids = {check.method for check in printed}
    descriptions = [description for description in standard.methods if description.id in method_ids]
    tables = _tables_read(job, standard, printed)
    policies = [policy.text for policy in job.result.policies if policy.id in standard.policies]
    chosen = job.declaration.methods.get(standard.id)
    choice = f"The laboratory chose to use: {'; '.join(map(display.method_title, chosen))}." if chosen else ""
    standings = list(_standings(job, [table for table, _ in tables]))
    if job.form.compact:
        formulas = [
            f"{each.title}: {'; '.join(map(display.plain, each.formulas))}."
            for each in descriptions
            if each.kind != "sum" and each.formulas
        ]
        stated = f"Policy where the rule is silent: {' '.join(policies)}" if policies else ""
        if text := " ".join(filter(None, (choice, *formulas, stated, *standings))):
            flow.add(Note(text))
        flow.add(*(_limits(job, table, rows) for table, rows in tables if job.form.whole_tables))
        return
    flow.add(Heading("Method", 1))
    if wording.standard_name(standard) != standard.title:
        flow.add(Paragraph(f"Applied: {wording.standard_name(standard)}.", leads=True))
    if choice:
        flow.add(Paragraph(choice, leads=True))
    if not descriptions:
        flow.add(Paragraph("No exemption or calculation of this standard covers the equipment as it is declared."))
    for description in descriptions:
        _description(flow, description)
    flow.add(*(_limits(job, table, rows) for table, rows in tables), *map(Paragraph, standings))
    if policies:
        flow.add(Heading("Policies applied where the rule is silent", 2))
        flow.add(*(Paragraph(policy, bullet=True) for policy in policies))
    flow.add(Heading("Decision rule", 2), Paragraph(decision_rule(job, standard)))


def decision_rule(job: Job, standard: StandardSummary) -> str:
    """A form words the rule, but cannot change what was done."""
    return f"{job.form.decision_rule} {AS_CALCULATED}" if job.form.decision_rule else standard.decision_rule


def _description(flow: Writer, description: MethodDescription) -> None:
    flow.add(
        Heading(f"{description.title}: {description.clause}", 2),
        Paragraph(description.summary, leads=bool(description.formulas)),
        *map(Equation, description.formulas),
        Facts([(Formula(entry.symbol), entry.meaning) for entry in description.symbols], SYMBOL_WIDTH + 8),
    )


def _printed_checks(job: Job, standard: StandardSummary) -> list[Check | Sum]:
    printed: list[Check | Sum] = []
    for assessment in job.assessments(standard):
        totals = [total for group in assessment.simultaneous for total in wording.printed_sums(group)]
        in_sums = {(term.radio, term.mode, term.method) for total in totals for term in total.terms}
        printed += totals
        for row in assessment.rows:
            printed += (
                check
                for check in row.checks
                if check.method == row.governing_method or (row.radio, row.mode, check.method) in in_sums
            )
            printed += filter(None, [row.nerve_stimulation])
    return printed


def _tables_read(job: Job, standard: StandardSummary, printed: list[Check | Sum]) -> list[tuple[Table, list[int]]]:
    """With the rows to print. `Table.used_rows` also counts other standards, and checks that are not printed."""
    read: defaultdict[str, set[int]] = defaultdict(set)
    for use in {use for check in printed for use in check.tables}:
        read[use.table].update(use.rows)
    tables = [table for table in job.result.tables if table.id in standard.tables]
    return [(table, sorted(read[table.id] or table.used_rows or range(len(table.rows)))) for table in tables]


def _standings(job: Job, tables: list[Table]) -> Iterator[str]:
    """What is known of the tables that the software's makers could not check, said once for all that are alike."""
    confirmed: defaultdict[str, list[str]] = defaultdict(list)
    for table in tables:
        if table.lab_copy:
            copy = f"version {table.lab_copy.version}, taken from {table.lab_copy.source.rstrip('.')}"
            yield f"The laboratory's own copy of “{table.title}” was used: {copy}."
        elif table.verified or table.id in job.marked_tables:
            continue
        elif table.id in job.confirmed_tables:
            confirmed[job.confirmed_tables[table.id].rstrip(".")].append(f"“{table.title}”")
        else:
            yield f"“{table.title}” sets no verdict. Its source is {table.citation} ({table.edition})."
    for source, titles in confirmed.items():
        against = f"this copy: {source}" if source else "the laboratory's own copy of the standard"
        yield f"A reviewer of the laboratory confirmed the figures of {wording.listed(titles)} against {against}."
    if note := wording.standing(job, (table.id for table in tables)):
        yield note


def _limits(job: Job, table: Table, used_rows: list[int]) -> Together:
    rows = range(len(table.rows)) if job.form.whole_tables else used_rows
    title = wording.marked(f"{table.title}: {table.citation}", table.id in job.marked_tables)
    remarks = ["the laboratory's copy"] * bool(table.lab_copy) + ["extract"] * (len(rows) < len(table.rows))
    cell_width = TABLE_WIDTH / min(len(table.columns), 4)
    columns = [Column(display.plain(heading), optional=True) for heading in table.columns]
    cells = [[_cell(source, cell_width) for source in table.rows[index]] for index in rows]
    parts = Blocks([Caption(wording.titled(title, ", ".join(remarks))), blocks.Table(columns, cells)])
    if table.note:
        parts.add(Note(table.note))
    return Together(parts)


def _cell(source: str, width: float) -> Cell:
    return source if display.plain(source) == source else Formula(source, width)
