"""An authority's own part of the report, for those that have one."""

from collections.abc import Callable
from string import ascii_uppercase

from reports.document.annexes import ised
from reports.document.blocks import Writer
from reports.document.job import Job

ANNEXES: dict[str, Callable[[Writer, Job, str], None]] = {ised.AUTHORITY: ised.ised_annex}


def annexes(flow: Writer, job: Job, title: str = "") -> None:
    """A form's title takes the place of the word "Annex"."""
    authorities = dict.fromkeys(standard.authority for standard in job.result.standards)
    for letter, authority in zip(ascii_uppercase, filter(ANNEXES.__contains__, authorities), strict=False):
        ANNEXES[authority](flow, job, f"{title or 'Annex'} {letter}")
