"""A plain statement for each standard, and what remains to be done."""

from collections import defaultdict
from collections.abc import Sequence

from reports.pdf import reservations, wording
from reports.pdf.job import Job
from reports.pdf.sections.manual import manual
from reports.pdf.typeset.flow import Flow
from reports.pdf.typeset.style import STRONG
from reports.reservations import RESERVED_PASS
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Assessment, Group, Row, StandardSummary

STATEMENTS = {
    "pass": "The equipment meets the RF exposure requirements of {} in every declared condition of use.",
    "evaluation-required": "This assessment does not show that the equipment meets {}. A measurement is needed.",
    "fail": "The equipment does not meet the RF exposure requirements of {}.",
}
MOST_NAMES = 8
NOISE_DB = 1e-9


def conclusion(flow: Flow, job: Job) -> None:
    start = len(flow.strips)
    flow.heading("Conclusion")
    for standard in job.result.standards:
        flow.heading(standard.title, 2)
        _statement(flow, job, standard)
        assessments = job.assessments(standard)
        _gains_over_cap(flow, assessments)
        for assessment in assessments:
            if assessment.verdict != "pass":
                _what_remains(flow, assessment)
        if standard.verdict == "pass" and not reservations.omissions(job, standard):
            manual(flow, standard, assessments)
        flow.keep_together(start)
        start = len(flow.strips)


def _statement(flow: Flow, job: Job, standard: StandardSummary) -> None:
    word, statement = display.verdict(standard.verdict), STATEMENTS[standard.verdict].format(standard.title)
    style = STRONG.coloured(wording.VERDICT_COLOURS[standard.verdict])
    if standard.verdict == "pass" and reservations.sentences(job, standard):
        word, style = RESERVED_PASS, reservations.STYLE
        statement = reservations.BY_CHOSEN_METHODS if reservations.omissions(job, standard) else statement
    flow.paragraph(f"{word}. {statement}", style)
    reservations.state(flow, job, standard)


def _gains_over_cap(flow: Flow, assessments: Sequence[Assessment]) -> None:
    """A rule part's limit changes no verdict on exposure, but a pass must not seem to cover it."""
    over = [row for assessment in assessments for row in assessment.rows if _is_over_cap(row)]
    if names := list(dict.fromkeys(f"{row.radio}, {row.mode}" for row in over)):
        flow.paragraph(
            f"{_some(names)}: the declared gain is above what the cellular rule part allows at the declared "
            f"power {wording.DAGGER}. The verdict is on RF exposure only.",
            reservations.STYLE,
        )


def _is_over_cap(row: Row) -> bool:
    cap_dbi = row.gain_cap.gain_dbi if row.gain_cap else None
    return cap_dbi is not None and row.gain_dbi is not None and row.gain_dbi > cap_dbi + NOISE_DB


def _some(names: Sequence[str]) -> str:
    more = f"; and {len(names) - MOST_NAMES} more, shown in the results" if len(names) > MOST_NAMES else ""
    return "; ".join(names[:MOST_NAMES]) + more


def _what_remains(flow: Flow, assessment: Assessment) -> None:
    flow.paragraph(f"{wording.place(assessment)}:", leads=True)
    subjects: defaultdict[str, list[str]] = defaultdict(list)
    parts: list[tuple[str, Row | Group]] = [(f"{row.radio}, {row.mode}", row) for row in assessment.rows]
    parts += [(wording.group_name(group.radios), group) for group in assessment.simultaneous]
    for name, part in parts:
        if part.verdict != "pass":
            subjects["The limit is exceeded." if part.verdict == "fail" else part.measurement_needed or ""].append(name)
    for sentence, names in subjects.items():
        flow.paragraph(f"{_some(names)}: {sentence or 'Evaluation is required.'}", bullet=True)
    said = {f"{name}: {part.advice}" for name, part in parts if not part.remedy}
    if remedies := [line for line in assessment.advice if line not in said]:
        flow.paragraph("What would change the result:", leads=True)
        for remedy in remedies:
            flow.paragraph(remedy, bullet=True)
