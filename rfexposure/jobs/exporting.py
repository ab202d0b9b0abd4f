"""The list of open jobs as a workbook."""

from collections.abc import Iterable

from django.utils import timezone
from openpyxl import Workbook

from accounts import audit
from accounts.models import User
from accounts.permissions import STAFF, require
from rfexposure.equipment.sheets.export.styling import Value, add_sheet, workbook_bytes
from rfexposure.jobs.board import Job

FILE_NAME = "open-jobs.xlsx"
_HEADINGS = [
    *("Owner", "Due", "Overdue", "Client", "Product", "Model", "Order number", "Report"),
    *("State", "In this state since", "Days in this state"),
]


def export_jobs(actor: User, jobs: Iterable[Job]) -> bytes:
    require(actor, *STAFF)
    rows = [_row(job) for job in jobs]
    workbook = Workbook(write_only=True)
    add_sheet(workbook, "Open jobs", [_HEADINGS, *rows])
    audit.record(actor, "jobs.export", actor, f"Exported the list of {len(rows):,} open jobs")
    return workbook_bytes(workbook)


def _row(job: Job) -> list[Value]:
    eut, since = job.eut, timezone.localdate(job.since)
    plan = [eut.assignee or "", eut.due_on or "", "Yes" if job.is_overdue else ""]
    names = [eut.client, eut.name, eut.model, eut.order_number, eut.report_number]
    # A workbook cannot hold a control character, and a half-finished EUT's name can.
    texts = ["".join(filter(str.isprintable, str(each))) for each in (*plan, *names, job.stage.label, since)]
    return [*texts, (timezone.localdate() - since).days]
