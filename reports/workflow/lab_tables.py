"""Correcting a † table: one reviewer enters the lab's own copy, and a second person accepts it."""

from collections.abc import Sequence
from typing import NamedTuple

from django.db import IntegrityError, transaction
from django.db.models import Q
from django.utils import timezone

from accounts import audit
from accounts.mail import notify
from accounts.models import Role, User
from accounts.permissions import require
from reports.models import TableConfirmation
from reports.workflow.steps import require_printable
from rfexposure.calculation import LabTable, LabTableError, all_tables, compare_lab_table, table_with
from rfexposure.calculation.output.notation import plain
from rfexposure.calculation.output.result import Table
from rfexposure.calculation.rules.lab_copies import Difference
from rfexposure.errors import Conflict, Refused, required_text
from rfexposure.lab_tables.in_force import current_tables, fits
from rfexposure.lab_tables.models import TableCopy
from rfexposure.lab_tables.reading import Rows, pasted_rows, typed_rows

SECOND_PEOPLE = (Role.REVIEWER, Role.LAB_ADMIN)
LONGEST_PASTE = 20_000
_ALREADY_WAITING = "A correction of this table is already waiting for a second person. Have it accepted or declined."


class Comparison(NamedTuple):
    rows: Rows
    differences: Sequence[Difference]
    """From the software's own table."""


def correctable(table_id: str) -> Table:
    """The software's own table of that id."""
    table = next((table for table in all_tables() if table.id == table_id), None)
    if table is None:
        raise Refused("No table has this id.", "table_id")
    if table.verified:
        raise Refused("This table was checked against the regulator's text, so it cannot be changed.", "table_id")
    return table


def read_table(table_id: str, rows: Sequence[Sequence[str]] | None = None, text: str = "") -> Comparison:
    """From cells or from pasted text. Refuses a table of the wrong shape."""
    table, field = correctable(table_id), "text" if text else "rows"
    if bool(text) == (rows is not None):
        raise Refused("Give the table either as rows or as text.", field)
    if len(text) + sum(len(cell) for row in rows or () for cell in row) > LONGEST_PASTE:
        raise Refused("This is far longer than the table. Paste only its rows.", field)
    cells = typed_rows(table, rows) if rows is not None else pasted_rows(table, text)
    require_printable(" ".join(cell for row in cells for cell in row), field)
    try:
        return Comparison(table_with(LabTable(table_id, cells, source="")).rows, compare_lab_table(table_id, cells))
    except LabTableError as error:
        raise Refused(str(error), field) from None


@transaction.atomic
def propose_table(
    actor: User, table_id: str, source: str, rows: Sequence[Sequence[str]] | None = None, text: str = ""
) -> TableCopy:
    """`source` is the copy of the standard that the figures come from. Nothing uses them until they are accepted."""
    require(actor, Role.REVIEWER)
    comparison = read_table(table_id, rows, text)
    source = required_text(source, "source", "Name the copy of the standard that these figures come from.", 500)
    require_printable(source, "source")
    in_force = next(table for table in current_tables() if table.id == table_id)
    earlier = TableCopy.objects.filter(table_id=table_id).last()
    copy = TableCopy(
        table_id=table_id,
        version=earlier.version + 1 if earlier else 1,
        rows=comparison.rows,
        source=source,
        entered_by=actor,
    )
    corrected = table_with(copy.lab_table)
    if corrected.rows == in_force.rows:
        raise Refused("No figure differs from the table that is in use, so there is nothing to correct.", "rows")
    copy.sha256 = corrected.sha256
    try:
        copy.save()
    except IntegrityError:
        raise Conflict(_ALREADY_WAITING) from None
    _record(actor, "table.propose", copy, "Entered", in_force)
    others = User.objects.filter(Q(is_reviewer=True) | Q(is_lab_admin=True)).exclude(pk=actor.pk)
    request = (
        f"{actor} has corrected “{in_force.title}” ({in_force.edition}) from the lab's own copy of the standard. "
        "No report that reads it can be approved until a second person accepts or declines the correction."
    )
    notify(others, "To check: a corrected rule table", request, copy.get_absolute_url())
    return copy


@transaction.atomic
def accept_table(actor: User, copy: TableCopy, sha256: str) -> TableCopy:
    """From now on every evaluation uses it. `sha256` is that of the copy as this person checked it."""
    require(actor, *SECOND_PEOPLE)
    copy = _waiting(copy)
    if copy.entered_by_id == actor.pk:
        raise Refused("You entered this table, so a second person must accept it.")
    if not fits(copy.lab_table) or not sha256 == copy.sha256 == table_with(copy.lab_table).sha256:
        raise Conflict(
            "This is no longer the table that was entered and shown. Decline it, and enter it again.", "sha256"
        )
    in_force = next(table for table in current_tables() if table.id == copy.table_id)
    _decide(actor, copy, TableCopy.State.ACCEPTED)
    # Two people have now compared it with the standard, which is more than a confirmation asks.
    TableConfirmation.objects.get_or_create(
        table_id=copy.table_id, sha256=copy.sha256, defaults={"confirmed_by": actor, "source": copy.source}
    )
    _record(actor, "table.accept", copy, "Accepted", in_force)
    return copy


@transaction.atomic
def decline_table(actor: User, copy: TableCopy, reason: str) -> TableCopy:
    """Whoever entered it may take it back in this way too."""
    require(actor, *SECOND_PEOPLE)
    reason = required_text(reason, "reason", "Say why this copy is declined.", 1000)
    copy = _waiting(copy)
    copy.reason_declined = reason
    _decide(actor, copy, TableCopy.State.DECLINED)
    audit.record(actor, "table.decline", copy, f"Declined the lab's copy of {copy}", after={"Reason": reason})
    return copy


def differences_of(copy: TableCopy) -> Sequence[Difference]:
    """From the software's own table; none for a copy that has lapsed."""
    lab_table = copy.lab_table
    return compare_lab_table(lab_table.id, lab_table.rows) if fits(lab_table) else ()


def _waiting(copy: TableCopy) -> TableCopy:
    locked = TableCopy.objects.select_for_update().get(pk=copy.pk)
    if locked.state != TableCopy.State.PROPOSED:
        raise Conflict(f"{locked.decided_by} has already {locked.state} this copy.")
    return locked


def _decide(actor: User, copy: TableCopy, state: TableCopy.State) -> None:
    copy.state, copy.decided_by, copy.decided_at = state, actor, timezone.now()
    copy.save()


def _record(actor: User, action: str, copy: TableCopy, verb: str, in_force: Table) -> None:
    corrected = table_with(copy.lab_table)
    lenient = [_cell_name(in_force, cell.row, cell.column) for cell in differences_of(copy) if cell.more_lenient]
    after = _cells(corrected) | {"Source": copy.source}
    if lenient:
        after["More lenient than the software's table"] = "; ".join(lenient)
    summary = f"{verb} version {copy.version} of the lab's copy of “{in_force.title}” ({in_force.edition})"
    audit.record(actor, action, copy, summary, before=_cells(in_force), after=after)


def _cells(table: Table) -> dict[str, str]:
    cells = {
        _cell_name(table, row, column): plain(text)
        for row, texts in enumerate(table.rows)
        for column, text in enumerate(texts)
    }
    return cells | {"SHA-256": table.sha256}


def _cell_name(table: Table, row: int, column: int) -> str:
    return f"Row {row + 1}, {plain(table.columns[column])}"
