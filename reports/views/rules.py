"""The figures that the engine takes from the rules, and the reviewers' confirmations of the unverified ones."""

from typing import NamedTuple

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from accounts.models import Role
from accounts.permissions import STAFF, SignedInRequest, for_roles, require
from reports import approval_guards, workflow
from reports.forms import TableConfirmationForm, cleaned_or_refused, mark_field
from reports.models import Revision, TableConfirmation
from rfexposure import __version__
from rfexposure.calculation import all_policies
from rfexposure.calculation.output.result import Table
from rfexposure.errors import Refused
from rfexposure.lab_tables.in_force import current_tables
from rfexposure.lab_tables.models import TableCopy
from rfexposure.web.posting import number_in


class Entry(NamedTuple):
    table: Table
    confirmation: TableConfirmation | None
    form: TableConfirmationForm


@require_http_methods(["GET", "HEAD", "POST"])
@for_roles(*STAFF)
def rules(request: SignedInRequest) -> HttpResponse:
    sent, conflict = None, ""
    if request.method == "POST":
        require(request.user, Role.REVIEWER)
        sent = TableConfirmationForm(request.POST)
        try:
            confirmation = workflow.confirm_table(request.user, **cleaned_or_refused(sent))
        except Refused as refusal:
            conflict = "" if mark_field(sent, refusal) else refusal.message
        else:
            return redirect(f"{request.get_full_path()}#{confirmation.table_id}")
    # The revision whose page sent the reviewer here.
    review = Revision.objects.frozen().filter(pk=number_in(request.GET.get("revision"))).first()
    context = {
        "entries": _entries(sent),
        "waiting": TableCopy.objects.waiting_table_ids(),
        "policies": all_policies(),
        "engine_version": __version__,
        "conflict": conflict,
        "review": review,
        "needed": approval_guards.unconfirmed_tables(review.outline.result) if review else [],
    }
    return render(request, "reports/rules.html", context)


def _entries(sent: TableConfirmationForm | None) -> list[Entry]:
    tables = approval_guards.with_confirmations(current_tables())
    # One standard has many tables, and they are all compared with the same copy of it.
    copy_named = {table.edition: confirmation.source for table, confirmation in tables if confirmation}
    entries = []
    for table, confirmation in tables:
        blank = TableConfirmationForm(initial={"source": copy_named.get(table.edition)})
        form = sent if sent and sent.data.get("table_id") == table.id else blank
        form.auto_id = f"{table.id}-%s"
        entries.append(Entry(table, confirmation, form))
    return entries
