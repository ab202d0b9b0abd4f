"""What the pages print from."""

from functools import lru_cache

from reports.document import job
from reports.pdf.typeset.images import Bitmap, encode

LOGO_BUDGET_BYTES = 200_000
LOGO_SIDE_PX = 700


class Job(job.Job):
    @property
    def logo(self) -> Bitmap | None:
        logo = self.snapshot.lab.logo
        return emblem(self.images[logo.sha256]) if logo else None


@lru_cache(maxsize=16)
def emblem(file: bytes) -> Bitmap:
    """A logo, a mark or a signature. Every document of a laboratory has the same few."""
    return encode(file, budget_bytes=LOGO_BUDGET_BYTES, longest_side_px=LOGO_SIDE_PX)
