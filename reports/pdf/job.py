"""What every section prints from."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from reports import reservations
from reports.pdf.typeset.images import Bitmap, encode
from reports.snapshot import Release, Snapshot
from rfexposure.calculation import parse_declaration
from rfexposure.calculation.input.declaration import Condition, Declaration, Eut
from rfexposure.calculation.output.result import Assessment, Result, StandardSummary

LOGO_BUDGET_BYTES = 200_000
LOGO_SIDE_PX = 700


@dataclass(frozen=True)
class Job:
    snapshot: Snapshot
    release: Release | None
    images: Mapping[str, bytes]

    @cached_property
    def declaration(self) -> Declaration:
        return parse_declaration(self.snapshot.declaration)

    @property
    def eut(self) -> Eut:
        return self.declaration.eut

    @property
    def result(self) -> Result:
        return self.snapshot.result

    @property
    def report_and_revision(self) -> str:
        return f"{self.snapshot.report_number}, revision {self.snapshot.revision_number}"

    @cached_property
    def logo(self) -> Bitmap | None:
        logo = self.snapshot.lab.logo
        if logo is None:
            return None
        return encode(self.images[logo.sha256], budget_bytes=LOGO_BUDGET_BYTES, longest_side_px=LOGO_SIDE_PX)

    def assessments(self, standard: StandardSummary) -> list[Assessment]:
        return [assessment for assessment in self.result.assessments if assessment.standard == standard.id]

    def groups_undeclared(self, condition: Condition) -> bool:
        return reservations.groups_undeclared(self.declaration, condition)

    def condition(self, assessment: Assessment) -> Condition:
        return next(condition for condition in self.declaration.conditions if condition.name == assessment.condition)
