"""The one distance to keep in each condition, which the summary, the manual and the certificate all give."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from reports.document import wording
from rfexposure.calculation.output.result import Assessment, Row

WORN_UP_TO_MM = 5
"""Laboratories assess a worn device at this distance, for the thickness of its housing."""


class Separation(NamedTuple):
    distance_mm: int
    implanted: bool
    may_touch: bool
    portable: bool

    def __str__(self) -> str:
        if self.implanted:
            return "None (implanted)"
        return "None (may touch the body)" if self.may_touch else wording.distance(self.distance_mm)


def separation(assessments: Sequence[Assessment], condition: str) -> Separation | None:
    """The greatest that any standard asks. None unless the equipment passes under one."""
    passing = [each for each in assessments if each.condition == condition and each.verdict == "pass"]
    if not passing:
        return None
    distance_mm = max(each.separation_mm or 0 for each in passing)
    return Separation(
        distance_mm=distance_mm,
        implanted=passing[0].body_region == "implant",
        may_touch=distance_mm == 0 or (distance_mm <= WORN_UP_TO_MM and all(map(_passes_in_contact, passing))),
        portable=distance_mm < wording.CENTIMETRES_FROM_MM,
    )


def _passes_in_contact(assessment: Assessment) -> bool:
    """Without a gain there is no least distance, since nothing passes far away, but the curve still tells."""
    near = [point.ratio for point in assessment.curve if point.distance_mm <= WORN_UP_TO_MM]
    return assessment.min_distance_mm == 0 or (bool(near) and all(ratio is not None and ratio <= 1 for ratio in near))


def limit_distance_mm(rows: Iterable[Row]) -> float | None:
    """Where the worst of these modes' predicted power densities equals its limit; None unless each has one."""
    distances = [
        max(
            (check.compliance_distance_mm for check in row.checks if check.compliance_distance_mm is not None),
            default=None,
        )
        for row in rows
    ]
    return None if None in distances else max(filter(None, distances), default=0.0)
