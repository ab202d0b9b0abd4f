"""Which methods, tables and policies a result rests on."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from msgspec.structs import replace

from rfexposure.calculation.output.result import (
    Assessment,
    Check,
    Policy,
    StandardSummary,
    Sum,
    Table,
    TableUse,
    worst_verdict,
)
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.standard import Standard
from rfexposure.calculation.rules.tables import POLICIES, TABLES

_DECISION_RULE = (
    "Simple acceptance: a figure at or below its limit passes, unless the rule demands less. Any declared tune-up "
    "tolerance is added to the power, and no further allowance is made for uncertainty. Each band is judged at its "
    "worst frequency. An evaluation over its limit fails, even where an exemption holds; where no method passes or "
    "fails, evaluation is required."
)


class Evidence:
    """Gathered standard by standard."""

    def __init__(self) -> None:
        self._read: set[TableUse] = set()
        self._decisive: set[TableUse] = set()
        self._policies: set[str] = set()

    def summarise(
        self, standard: Standard, assessments: Sequence[Assessment], sources: Sequence[Source]
    ) -> StandardSummary:
        mandatory = {summation.id for summation in standard.sums if summation.mandatory}
        used, policies, shown = set[str](), set[str](), set[TableUse]()
        step_kinds: defaultdict[str, set[str]] = defaultdict(set)
        for assessment in assessments:
            for work, governs, decisive in _checks_and_sums(assessment, mandatory):
                step_kinds[work.method].update([step.kind for step in work.steps] if isinstance(work, Check) else ())
                self._read.update(work.tables)
                self._policies.update(work.policies)
                if decisive:
                    self._decisive.update(work.tables)
                if governs:
                    used.update([work.method], (term.method for term in work.terms) if isinstance(work, Sum) else ())
                    policies.update(work.policies)
                    shown.update(work.tables)
        capped = {n for assessment in assessments for n, row in enumerate(assessment.rows) if row.gain_cap}
        for _, cap_tables, cap_policies in filter(None, (standard.gain_cap(sources[n]) for n in capped)):
            shown.update(cap_tables)
            policies.update(cap_policies)
        self._read |= shown
        self._policies |= policies
        methods = {id: method for id, method in standard.descriptions.items() if id in step_kinds}
        methods |= {m.id: m.as_used(methods[m.id], step_kinds[m.id]) for m in standard.methods if m.id in methods}
        return StandardSummary(
            id=standard.id,
            title=standard.title,
            edition=standard.edition,
            authority=standard.authority,
            verdict=worst_verdict(assessment.verdict for assessment in assessments),
            decision_rule=_DECISION_RULE,
            methods=tuple(methods.values()),
            used_methods=tuple(id for id in standard.descriptions if id in used),
            policies=tuple(sorted(policies)),
            tables=_ids(shown),
        )

    def tables(self) -> tuple[Table, ...]:
        return tuple(
            replace(TABLES[id], used_rows=tuple(sorted({n for use in self._read if use.table == id for n in use.rows})))
            for id in _ids(self._read)
        )

    def policies(self) -> tuple[Policy, ...]:
        return tuple(POLICIES[id] for id in sorted(self._policies))

    def unverified_tables(self) -> tuple[str, ...]:
        return tuple(id for id in _ids(self._decisive) if not TABLES[id].verified)


def _ids(uses: Iterable[TableUse]) -> tuple[str, ...]:
    return tuple(sorted({use.table for use in uses}))


def _checks_and_sums(assessment: Assessment, mandatory: set[str]) -> Iterator[tuple[Check | Sum, bool, bool]]:
    """Each check and sum, whether it is the one reported, and whether the verdict rests on it.

    "Evaluation required" rests on every method that was tried, since any of them could have passed.
    """
    for row in assessment.rows:
        for check in row.checks:
            governs = check.method == row.governing_method
            yield check, governs, governs or row.verdict == "evaluation-required"
        if row.nerve_stimulation:
            yield row.nerve_stimulation, True, True
    for group in assessment.simultaneous:
        for total in group.sums:
            governs = total.method in mandatory or total.method in group.explaining_methods
            yield total, governs, governs or group.verdict == "evaluation-required"
