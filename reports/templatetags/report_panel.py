"""The report's corner of the workbench. It is a tag because the equipment app does not import reports."""

from typing import Any

from django import template
from django.template.context import Context

from reports.models import Comment, Report
from reports.models.report import snapshot_columns
from reports.workflow.people import able_to_review, authors_of
from rfexposure.equipment.models import Eut

register = template.Library()


@register.inclusion_tag("reports/workbench_panel.html", takes_context=True)
def report_panel(context: Context, eut: Eut) -> dict[str, Any]:
    user = context["user"]
    reports = Report.objects.select_related("latest_revision").defer(*snapshot_columns("latest_revision"))
    report = reports.filter(eut=eut).first()
    revision = report.latest_revision if report else None
    shown = {"eut": eut, "report": report, "revision": revision, "user": user}
    if report and report.status == Report.Status.CHANGES_REQUESTED:
        shown["sent_back"] = Comment.objects.filter(revision=revision, kind=Comment.Kind.CHANGES_REQUESTED).last()
    if user.is_engineer and not (revision and revision.is_frozen):
        reviewers = list(able_to_review([user.pk]))
        # In most labs there is no choice to offer, and no need to ask who wrote what.
        shown["reviewers"] = able_to_review(authors_of(eut, user, revision)) if len(reviewers) > 1 else reviewers
    return shown
