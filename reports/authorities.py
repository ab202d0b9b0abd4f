"""One approval, and a report for each authority. All of them come from the one snapshot that was approved."""

from collections.abc import Iterable

from msgspec.structs import replace

from reports.document.narrowing import narrowed_declaration
from reports.snapshot import Answer, AuthorityPart, Release, Snapshot
from rfexposure.calculation import Result
from rfexposure.calculation.output.result import Assessment, worst_verdict
from rfexposure.errors import Refused


def authorities_of(result: Result) -> list[str]:
    return list(dict.fromkeys(standard.authority for standard in result.standards))


def documents_of(snapshot: Snapshot) -> list[Snapshot]:
    """What each issued report prints from: the snapshot itself, or one narrowed to each authority."""
    return [_narrowed(snapshot, part) for part in snapshot.parts] or [snapshot]


def document_for(snapshot: Snapshot, authority: str) -> Snapshot:
    """With no authority, the combined report."""
    if not authority:
        return snapshot
    for part in snapshot.parts:
        if part.authority == authority:
            return _narrowed(snapshot, part)
    raise Refused("This revision has no report of its own for that authority.", "authority")


def release_for(document: Snapshot, release: Release) -> Release:
    """With the answers and confirmations that this one document rests on, and no others."""
    table_ids = {table.id for table in document.result.tables}
    return replace(
        release,
        answers=answers_for(document, release.answers),
        confirmations=tuple(given for given in release.confirmations if given.table_id in table_ids),
        confirmed_table_ids=tuple(id for id in release.confirmed_table_ids if id in table_ids),
    )


def answers_for(document: Snapshot, answers: Iterable[Answer]) -> tuple[Answer, ...]:
    raised = {(finding.code, finding.subject, finding.message): finding.where for finding in document.result.findings}
    return tuple(
        replace(answer, where=raised[warning])
        for answer in answers
        if (warning := (answer.code, answer.subject, answer.message)) in raised
    )


def without_repeats(own: Result, combined: Result, authority: str) -> Result:
    """An authority's own result, for its part of the snapshot. The rows are large, so they are stored once."""
    if own.assessments == _assessments_of(combined, authority) and own.modes == combined.modes:
        return replace(own, assessments=(), modes=())
    return own


def as_seen_by(snapshot: Snapshot, authority: str) -> Snapshot | None:
    """Enough of any revision to say what has changed for one authority; None if it was not assessed for it."""
    standards = tuple(standard for standard in snapshot.result.standards if standard.authority == authority)
    if not standards:
        return None
    verdict = worst_verdict(standard.verdict for standard in standards)
    tables = tuple(table for table in snapshot.result.tables if any(table.id in each.tables for each in standards))
    return replace(
        snapshot,
        declaration=narrowed_declaration(snapshot.declaration, authority),
        result=replace(snapshot.result, standards=standards, verdict=verdict, tables=tables),
        table_remarks=tuple(
            remark for remark in snapshot.table_remarks if any(remark.standard == each.id for each in standards)
        ),
        channels=tuple(rows for rows in snapshot.channels if any(rows.standard == each.id for each in standards)),
        parts=(),
        authority=authority,
    )


def _narrowed(snapshot: Snapshot, part: AuthorityPart) -> Snapshot:
    result = part.result
    if not result.assessments:
        assessments = _assessments_of(snapshot.result, part.authority)
        result = replace(result, assessments=assessments, modes=snapshot.result.modes)
    own = as_seen_by(snapshot, part.authority) or snapshot
    return replace(own, result=result, changes=part.changes, history=part.history)


def _assessments_of(result: Result, authority: str) -> tuple[Assessment, ...]:
    return tuple(assessment for assessment in result.assessments if assessment.authority == authority)
