"""What stands between a submitted revision and its approval. Nothing here changes anything."""

import hashlib
import json
from collections.abc import Iterable
from typing import NamedTuple

from accounts.models import User
from reports.comparison import StoredResult, changed_figures, changed_findings, changed_tables
from reports.models import Revision, TableConfirmation, WarningAnswer
from reports.snapshot import content_of
from rfexposure.calculation import DeclarationError, evaluate, parse_declaration
from rfexposure.calculation.output.result import Finding, Result, Table
from rfexposure.equipment.confirmations import standing
from rfexposure.equipment.models import Edit
from rfexposure.errors import Conflict
from rfexposure.lab_tables.in_force import tables_in_force
from rfexposure.lab_tables.models import TableCopy


class RaisedWarning(NamedTuple):
    key: str
    finding: Finding
    answer: WarningAnswer | None


def warnings_of(revision: Revision) -> list[RaisedWarning]:
    answers = {answer.warning_key: answer for answer in revision.answers.select_related("author")}
    # One authority's own report may word a warning otherwise than the combined one, and prints it with its answer.
    results = [revision.outline.result, *(part.result for part in revision.outline.parts)]
    warnings: dict[str, Finding] = {}
    for result in results:
        for finding in result.findings:
            if finding.severity == "warning":
                warnings.setdefault(_key(finding), finding)
    return [RaisedWarning(key, finding, answers.get(key)) for key, finding in warnings.items()]


def _key(finding: Finding) -> str:
    return hashlib.sha256("\n".join([finding.code, finding.subject, finding.message]).encode()).hexdigest()[:20]


def answers_hash(warnings: Iterable[RaisedWarning]) -> str:
    """The SHA-256 of who answered which warning with what; empty while there is no answer."""
    answers = sorted({(each.key, each.answer.author_id, each.answer.text) for each in warnings if each.answer})
    return hashlib.sha256(json.dumps(answers).encode()).hexdigest() if answers else ""


def require_answers_as_read(revision: Revision, answers_sha256: str) -> None:
    """Answers are written during the review, so the hash of the content cannot cover them."""
    if answers_sha256 != answers_hash(warnings_of(revision)):
        raise Conflict("The answers to the warnings are not those that you read. Read them again.", "answers_sha256")


def with_confirmations(tables: Iterable[Table]) -> list[tuple[Table, TableConfirmation | None]]:
    """Each table with the confirmation of this very version of it, if there is one."""
    given = {(each.table_id, each.sha256): each for each in TableConfirmation.objects.select_related("confirmed_by")}
    return [(table, given.get((table.id, table.sha256))) for table in tables]


def unverified_tables(result: Result) -> list[tuple[Table, TableConfirmation | None]]:
    return with_confirmations(table for table in result.tables if table.id in result.unverified_tables)


def unconfirmed_tables(result: Result) -> list[Table]:
    return [table for table, confirmation in unverified_tables(result) if confirmation is None]


def obstacles(reviewer: User, revision: Revision) -> list[str]:
    """Why this reviewer cannot approve the revision yet, a sentence each."""
    found = []
    # A revision submitted under version 1.0 lists only those who had edited since the last issue.
    has_edited = Edit.objects.filter(eut_id=revision.report.eut_id, user=reviewer).exists()
    if has_edited or reviewer.pk in revision.author_ids:
        found.append(
            "You prepared or edited this revision, or wrote some of its data, so another reviewer must approve it."
        )
    if unanswered := sum(warning.answer is None for warning in warnings_of(revision)):
        found.append("1 warning needs an answer." if unanswered == 1 else f"{unanswered} warnings need an answer.")
    found += [
        f"A reviewer must confirm “{table.title}” against the lab's own copy of the standard."
        for table in unconfirmed_tables(revision.outline.result)
    ]
    in_doubt = TableCopy.objects.waiting_table_ids()
    found += [
        f"A correction of “{table.title}” waits for a second person to accept or decline it."
        for table in revision.outline.result.tables
        if table.id in in_doubt
    ]
    printed_as_standing = [entry.number for entry in revision.outline.history if not entry.withdrawn]
    withdrawn = revision.report.revisions.filter(number__in=printed_as_standing, withdrawal__isnull=False)
    found += [
        f"Revision {number} has been withdrawn since this was submitted. Submit it again, so that its history says so."
        for number in withdrawn.values_list("number", flat=True)
    ]
    return found + standing.obstacles(revision.report.eut_id, revision.outline.declaration)


def engine_still_agrees(revision: Revision) -> bool:
    """Whether today's engine and tables give the same verdicts, figures and findings. Wording does not count."""
    try:
        fresh = evaluate(parse_declaration(revision.outline.declaration), lab_tables=tables_in_force())
    except DeclarationError:
        return False
    stored = StoredResult.in_snapshot(content_of(revision.snapshot_json))
    if next(changed_figures(stored, fresh), None) or any(changed_findings(stored, fresh)):
        return False
    # Only today's version of a table can be confirmed, and the report prints the figures of its own.
    todays_versions = {table.sha256 for table in fresh.tables}
    return (
        set(fresh.unverified_tables) <= set(stored.unverified_tables)
        and not changed_tables(stored, fresh)
        and all(table.sha256 in todays_versions for table in unconfirmed_tables(revision.outline.result))
    )
