"""Rows for lists: joined to what a row shows, and without the large columns."""

from reports.models import Report, Revision
from reports.models.report import ReportQuerySet, RevisionQuerySet, snapshot_columns


def revision_rows() -> RevisionQuerySet:
    return Revision.objects.defer(*snapshot_columns())


def report_rows() -> ReportQuerySet:
    return Report.objects.select_related("client", "eut", "latest_revision").defer(
        "eut__declaration", *snapshot_columns("latest_revision")
    )
