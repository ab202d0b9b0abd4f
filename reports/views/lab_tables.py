"""One † table: its versions, the form that corrects it, and the second person's decision."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST

from accounts.models import Role
from accounts.permissions import STAFF, SignedInRequest, for_roles, holds, require
from reports.snapshot import content_hash
from reports.workflow import lab_tables
from rfexposure.calculation import all_tables
from rfexposure.calculation.output.result import Table
from rfexposure.calculation.rules.lab_copies import Difference
from rfexposure.calculation.rules.tables import CORRECTABLE
from rfexposure.errors import Refused
from rfexposure.lab_tables.in_force import current_tables, fits
from rfexposure.lab_tables.models import TableCopy
from rfexposure.web.posting import refusal_as_message


class Cell(NamedTuple):
    text: str
    difference: Difference | None


class Compared(NamedTuple):
    """A copy laid over the software's own table."""

    rows: list[list[Cell]]
    differences: Sequence[Difference]
    lenient: list[tuple[str, str, Difference]]
    """Each with the first cell of its row and the heading of its column."""

    @classmethod
    def of(cls, table: Table, rows: Sequence[Sequence[str]], differences: Sequence[Difference]) -> "Compared":
        by_place = {(each.row, each.column): each for each in differences}
        return cls(
            [[Cell(text, by_place.get((r, c))) for c, text in enumerate(row)] for r, row in enumerate(rows)],
            differences,
            [(table.rows[each.row][0], table.columns[each.column], each) for each in differences if each.more_lenient],
        )


class Version(NamedTuple):
    copy: TableCopy
    compared: Compared | None
    """None for a copy that no longer fits the table."""


@require_http_methods(["GET", "HEAD", "POST"])
@for_roles(*STAFF)
def copies(request: SignedInRequest, table_id: str) -> HttpResponse:
    ours = next((table for table in all_tables() if table.id == table_id), None)
    if ours is None:
        raise Http404
    in_force = next(table for table in current_tables() if table.id == table_id)
    entry: dict[str, Any] = {"cells": in_force.rows}
    if request.method == "POST":
        require(request.user, Role.REVIEWER)
        entry = _entered(request, ours)
        if "proposed" in entry:
            messages.success(request, "Your copy is recorded. It is used once a second person has accepted it.")
            return redirect(entry["proposed"])
    held = TableCopy.objects.filter(table_id=table_id).select_related("entered_by", "decided_by").order_by("-version")
    versions = [
        Version(copy, Compared.of(ours, copy.rows, lab_tables.differences_of(copy)) if fits(copy.lab_table) else None)
        for copy in held
    ]
    context = {
        "table": ours,
        "in_force": in_force,
        "versions": versions,
        "is_waiting": any(copy.state == TableCopy.State.PROPOSED for copy in held),
        "may_decide": holds(request.user, *lab_tables.SECOND_PEOPLE),
        "entry": entry,
        "inputs": [] if ours.verified else _inputs(ours, entry["cells"]),
    }
    return render(request, "reports/table_copies.html", context)


def _inputs(table: Table, cells: Sequence[Sequence[str]]) -> list[list[tuple[str, bool]]]:
    """Each cell's text, and whether it is fixed."""
    kind = CORRECTABLE[table.id].kind
    return [
        [(text, kind(r, c) == "label" or not table.rows[r][c]) for c, text in enumerate(row)]
        for r, row in enumerate(cells)
    ]


def _entered(request: SignedInRequest, table: Table) -> dict[str, Any]:
    """Shows the differences first. A copy is proposed only as it was last shown."""
    posted = request.POST
    cells = [[posted.get(f"cell-{r}-{c}", "") for c in range(len(row))] for r, row in enumerate(table.rows)]
    text, source = posted.get("text", "").strip("\r\n "), posted.get("source", "")
    entry: dict[str, Any] = {"cells": cells, "text": text, "source": source}
    try:
        rows, differences = lab_tables.read_table(table.id, None if text else cells, text)
        shown = content_hash(repr(rows))
        entry |= {"cells": rows, "text": "", "shown": shown, "compared": Compared.of(table, rows, differences)}
        if posted.get("action") == "propose":
            if posted.get("shown") != shown:
                raise Refused("You changed the figures after they were compared. Read the differences again.")
            entry["proposed"] = lab_tables.propose_table(request.user, table.id, source, rows)
    except Refused as refusal:
        entry["refusal"] = refusal.message
    return entry


@require_POST
@for_roles(*lab_tables.SECOND_PEOPLE)
def accept(request: SignedInRequest, pk: int) -> HttpResponse:
    copy = get_object_or_404(TableCopy, pk=pk)
    with refusal_as_message(request):
        lab_tables.accept_table(request.user, copy, request.POST.get("sha256", ""))
        messages.success(request, "Every evaluation now uses this copy. Check its impact on issued reports.")
    return redirect(copy)


@require_POST
@for_roles(*lab_tables.SECOND_PEOPLE)
def decline(request: SignedInRequest, pk: int) -> HttpResponse:
    copy = get_object_or_404(TableCopy, pk=pk)
    with refusal_as_message(request):
        lab_tables.decline_table(request.user, copy, request.POST.get("reason", ""))
    return redirect(copy)
