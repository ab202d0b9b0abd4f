"""The client's one-page certificate."""

from collections.abc import Mapping

from reports.document.certificate import MOST_GROUPS, STATEMENT, TITLE, certificate
from reports.pdf.front import front_page
from reports.pdf.job import Job
from reports.pdf.page import document
from reports.snapshot import Release, Snapshot
from rfexposure.calculation.output import display

__all__ = ["MOST_GROUPS", "STATEMENT", "TITLE", "render_certificate"]


def render_certificate(snapshot: Snapshot, release: Release | None, images: Mapping[str, bytes]) -> bytes:
    """The unsigned certificate. Raises ValueError unless the result is a pass."""
    if snapshot.result.verdict != "pass":
        verdict = display.verdict(snapshot.result.verdict).lower()
        raise ValueError(f"Only a passing report has a certificate, and this one's result is: {verdict}.")
    job = Job(snapshot, release, images)
    page = front_page(job, lambda flow: certificate(flow, job))
    with document(job, TITLE, page_count=1) as stationery:
        stationery.painter.draw(page)
        stationery.end_page(header=False)
        return stationery.painter.finish()
