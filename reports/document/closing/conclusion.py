"""For each standard, what was shown and what remains to be done."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from reports.document import reservations, wording
from reports.document.assessment.method import decision_rule
from reports.document.blocks import Blocks, Heading, Note, Paragraph, Together, Writer
from reports.document.closing.host import gains_over_cap, host
from reports.document.closing.manual import manual
from reports.document.job import Job, wording_of
from reports.document.opening.summary import deviations
from reports.document.remarks import remarks
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Assessment, Check, Group, Row, StandardSummary

STATEMENTS = {
    "pass": "The equipment meets the RF exposure requirements of {} in every declared condition of use.",
    "evaluation-required": "This assessment does not show that the equipment meets {}. A measurement is needed.",
    "fail": "The equipment does not meet the RF exposure requirements of {}.",
}
MOST_REMEDIES = 5


def conclusion(flow: Writer, job: Job) -> None:
    parts = Blocks([Heading("Conclusion")])
    for standard in job.result.standards:
        _under(parts, job, standard)
        flow.add(Together(parts))
        parts = Blocks()
    host(flow, job)
    remarks(flow, job)
    if not job.form.has("summary"):
        deviations(flow, job)
    if job.form.compact:
        rules = dict.fromkeys(decision_rule(job, standard) for standard in job.result.standards)
        flow.add(*(Note(f"Decision rule. {rule}") for rule in rules))


def _under(flow: Writer, job: Job, standard: StandardSummary) -> None:
    requirement, words = wording.requirement(job, standard), wording_of(standard.id)
    statement = STATEMENTS[standard.verdict].format(requirement)
    word, statement = reservations.qualified(job, standard.verdict, statement, standard)
    if not job.form.compact:
        flow.add(Heading(requirement, 2))
    flow.add(Paragraph(f"{word.text}. {statement}", word.tone, leads=True))
    reservations.state(flow, job, standard)
    assessments, is_whole = job.assessments(standard), not reservations.omissions(job, standard)
    for assessment in assessments:
        if assessment.verdict != "pass":
            _what_remains(flow, assessment)
        elif is_whole:
            named = f"{assessment.condition}. " if len(assessments) > 1 else ""
            flow.add(*(Paragraph(named + sentence, bullet=True) for sentence in _shown(standard, assessment)))
    if standard.verdict == "fail" and words.after_failure:
        flow.add(Paragraph(words.after_failure))
    gains_over_cap(flow, assessments)
    if limits := " ".join(filter(None, (words.not_assessed, words.not_claimed))):
        flow.add(Note(limits) if job.form.compact else Paragraph(limits))
    if standard.verdict == "pass" and is_whole:
        manual(flow, standard, assessments, job)


def _shown(standard: StandardSummary, assessment: Assessment) -> Iterator[str]:
    exemptions = {method.id for method in standard.methods if method.kind == "exemption"}
    radios_by_finding: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for row in assessment.rows:
        for check in filter(None, (row.check, row.nerve_stimulation)):
            radios_by_finding[_finding(assessment, row, check, check.method in exemptions)][row.radio] += 1
    mode_counts = Counter(row.radio for row in assessment.rows)
    for finding, radios in radios_by_finding.items():
        names = [
            radio if count >= mode_counts[radio] else f"{radio} ({count} of {mode_counts[radio]} modes)"
            for radio, count in radios.items()
        ]
        yield f"{wording.some(names)}: {finding}."
    totals = [group.sum for group in assessment.simultaneous if group.sum and len(group.radios) > 1]
    if totals:
        worst = max(totals, key=lambda total: total.ratio)
        which = "" if len(totals) == 1 else " for the worst group"
        yield (
            f"Simultaneous transmission: the limit is met, with {display.comparison(worst)}{which} "
            f"({display.method_title(worst.method)}, {worst.clause})."
        )


def _finding(assessment: Assessment, row: Row, check: Check, is_exemption: bool) -> str:
    words = wording_of(assessment.standard)
    usual = words.exempt[wording.use_of(row)] if is_exemption else words.within_limit
    place = "as implanted" if assessment.body_region == "implant" else f"at {wording.distance(row.distance_mm)}"
    population = words.populations[assessment.population]
    return words.shown_by.get(check.method, usual).format(clause=check.clause, population=population, place=place)


def _what_remains(flow: Writer, assessment: Assessment) -> None:
    parts: list[tuple[str, Row | Group]] = [(f"{row.radio}, {row.mode}", row) for row in assessment.rows]
    parts += [(wording.group_name(group.radios), group) for group in assessment.simultaneous]
    misses = [(name, part) for name, part in parts if part.verdict != "pass"]
    needs: defaultdict[str, list[str]] = defaultdict(list)
    for name, part in misses:
        need = part.measurement_needed or "Evaluation is required."
        needs["The limit is exceeded." if part.verdict == "fail" else need].append(name)
    flow.add(Paragraph(f"{wording.place(assessment)}:", leads=True))
    flow.add(*(Paragraph(f"{wording.some(names)}: {need}", bullet=True) for need, names in needs.items()))
    if remedies := _remedies(assessment, misses):
        flow.add(Paragraph("What would change the result:", leads=True))
        flow.add(*(Paragraph(remedy, bullet=True) for remedy in remedies))


def _remedies(assessment: Assessment, misses: Sequence[tuple[str, Row | Group]]) -> list[str]:
    worst_first = sorted(misses, key=lambda miss: miss[1].ratio or 0, reverse=True)
    lines = [f"{name}: {part.remedy}" for name, part in worst_first if part.remedy]
    if len(lines) > MOST_REMEDIES:
        lines[MOST_REMEDIES:] = [f"{len(lines) - MOST_REMEDIES} more modes or groups have their own in result.json."]
    if len(lines) > 1 and assessment.min_distance_mm is not None:
        lines.insert(0, f"Everything passes at {wording.millimetres(assessment.min_distance_mm)} or more.")
    return lines
