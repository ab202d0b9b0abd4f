from reports.document.blocks import Heading, Photos, Picture, Writer
from reports.document.job import Job

FILING_BYTES = 5_400_000
"""A filing's 6 MB, less the fonts, the logo and the signature."""
BYTES_PER_ROW = 480
"""What a mode's result takes, in the tables and the attachment."""
BYTES_PER_MARK = 200_000
LEAST_BUDGET_BYTES = 600_000
MOST_BUDGET_BYTES = 3_600_000


def photos(flow: Writer, job: Job) -> None:
    pictures = [
        Picture(job.images[image.sha256], f"Figure {number}. {image.caption}".rstrip(" ."))
        for number, image in enumerate(job.snapshot.photos, 1)
    ]
    if pictures:
        flow.add(Heading("Photographs and drawings"), Photos(pictures, _budget_bytes(job)))


def _budget_bytes(job: Job) -> int:
    rows = sum(len(assessment.rows) for assessment in job.result.assessments)
    left = FILING_BYTES - rows * BYTES_PER_ROW - len(job.form.marks) * BYTES_PER_MARK
    return min(max(left, LEAST_BUDGET_BYTES), MOST_BUDGET_BYTES)
