"""What every section prints from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from reports import reservations
from reports.document.form import FULL, Form
from reports.snapshot import Answer, Release, Snapshot
from rfexposure.calculation import STANDARDS, parse_declaration
from rfexposure.calculation.input.declaration import Condition, Declaration, Eut, Mode
from rfexposure.calculation.output.result import Assessment, Check, Result, StandardSummary, Sum
from rfexposure.calculation.rules.wording import Wording


@dataclass(frozen=True)
class Job:
    snapshot: Snapshot
    release: Release | None
    images: Mapping[str, bytes]
    draft_answers: Sequence[Answer] = ()

    @cached_property
    def declaration(self) -> Declaration:
        return parse_declaration(self.snapshot.declaration)

    @cached_property
    def modes(self) -> list[Mode]:
        """In the order of `Result.modes`, and of an assessment's rows."""
        return [mode for radio in self.declaration.radios for mode in radio.modes]

    @property
    def eut(self) -> Eut:
        return self.declaration.eut

    @property
    def result(self) -> Result:
        return self.snapshot.result

    @property
    def form(self) -> Form:
        return self.snapshot.form or FULL

    @property
    def answers(self) -> Sequence[Answer]:
        return self.release.answers if self.release else self.draft_answers

    @property
    def number(self) -> str:
        """An authority's own report is another document than the next one's, so it has a number of its own."""
        return "-".join(filter(None, (self.snapshot.report_number, self.snapshot.authority)))

    @property
    def revision(self) -> str:
        return self.form.revision_label(self.snapshot.revision_number)

    @property
    def report_and_revision(self) -> str:
        return f"{self.number}, revision {self.revision}"

    @cached_property
    def confirmed_tables(self) -> dict[str, str]:
        """By table id, the copy against which a reviewer confirmed it; empty where the release does not name it."""
        if self.release is None:
            return {}
        named = {confirmation.table_id: confirmation.source for confirmation in self.release.confirmations}
        return dict.fromkeys(self.release.confirmed_table_ids, "") | named

    @cached_property
    def marked_tables(self) -> frozenset[str]:
        """Those that carry a †: in a draft every unverified one, and later only one that a verdict still waits for."""
        unverified = {table.id for table in self.result.tables if not table.verified and not table.lab_copy}
        if self.release is None:
            return frozenset(unverified)
        return frozenset(unverified.intersection(self.result.unverified_tables).difference(self.confirmed_tables))

    def is_marked(self, check: Check | Sum) -> bool:
        return check.unverified and any(use.table in self.marked_tables for use in check.tables)

    def assessments(self, standard: StandardSummary) -> list[Assessment]:
        return [assessment for assessment in self.result.assessments if assessment.standard == standard.id]

    def groups_undeclared(self, condition: Condition) -> bool:
        return reservations.groups_undeclared(self.declaration, condition)

    def condition(self, assessment: Assessment) -> Condition:
        return next(condition for condition in self.declaration.conditions if condition.name == assessment.condition)


def wording_of(standard_id: str) -> Wording:
    return STANDARDS[standard_id].wording
