from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from accounts.models import Client, User
from accounts.permissions import STAFF, SignedInRequest, for_roles
from reports.forms import ReportFilterForm
from reports.models import Report, Revision
from reports.views.listing import report_rows, revision_rows
from rfexposure.web.paging import page_of


@require_safe
@for_roles(*STAFF)
def report_list(request: SignedInRequest) -> HttpResponse:
    form = ReportFilterForm(request.GET)
    reports = _filtered(request.user, **form.cleaned_data) if form.is_valid() else Report.objects.none()
    client_id = form.cleaned_data.get("client")
    context = {
        "form": form,
        "page": page_of(request, reports),
        "filtered": form.has_changed(),
        "only_client": Client.objects.filter(pk=client_id).first() if client_id else None,
    }
    return render(request, "reports/report_list.html", context)


def _filtered(user: User, q: str, status: str, verdict: str, client: int | None) -> QuerySet[Report]:
    reports = report_rows().searched_by(user, q)
    if status:
        reports = reports.filter(status=status)
    if verdict:
        reports = reports.with_verdict(verdict)
    if client:
        reports = reports.filter(client__pk=client)
    return reports


@require_safe
@for_roles(*STAFF)
def report(request: SignedInRequest, pk: int) -> HttpResponse:
    shown = get_object_or_404(report_rows(), pk=pk)
    revisions = revision_rows().filter(report=shown).select_related("report", "prepared_by", "withdrawal__by")
    changes = _changes_by_number(shown)
    history = [(revision, changes.get(revision.number, ())) for revision in revisions.prefetch_related("documents")]
    return render(request, "reports/report.html", {"report": shown, "history": history})


def _changes_by_number(report: Report) -> dict[int, tuple[str, ...]]:
    """The newest frozen snapshot holds the whole history, so only one is read."""
    newest = Revision.objects.frozen().filter(report=report).first()
    if newest is None:
        return {}
    return {entry.number: entry.changes for entry in newest.outline.history} | {newest.number: newest.outline.changes}
