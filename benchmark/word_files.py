"""The report and the certificate as .docx files, written from the description that the PDFs are set from.

Plots, the QR code and the signature block are left out, which only saves LibreOffice work.
"""

from pathlib import Path

from reports.document.blocks import Blocks, Chart
from reports.document.certificate import certificate
from reports.document.job import Job
from reports.document.opening.cover import cover
from reports.document.report import describe
from reports.snapshot import Release, Snapshot
from reports.word.report import write_docx


def word_files(snapshot: Snapshot, release: Release, folder: Path) -> list[Path]:
    job, report, summary = Job(snapshot, release, {}), Blocks(), Blocks()
    cover(report, job)
    report += (block for block in describe(job) if not isinstance(block, Chart))
    certificate(summary, job)
    files = {folder / "report.docx": report, folder / "certificate.docx": summary}
    for path, described in files.items():
        path.write_bytes(write_docx(job, described))
    return list(files)
