"""Which methods, tables and policies a result rests on."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from msgspec.structs import replace

from rfexposure.calculation.output.result import (
    Assessment,
    Check,
    MethodDescription,
    Policy,
    StandardSummary,
    Sum,
    Table,
    TableUse,
    worst_verdict,
)
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.rulebook import OUR_TABLES, Rulebook
from rfexposure.calculation.rules.standard import Standard
from rfexposure.calculation.rules.tables import CORRECTABLE, POLICIES

_DECISION_RULE = (
    "Simple acceptance: a figure at or below its limit passes, unless the rule demands less. Any declared tune-up "
    "tolerance is added to the power, and no further allowance is made for uncertainty. Each band is judged at its "
    "worst frequency. An evaluation over its limit fails, even where an exemption holds; where no method passes or "
    "fails, evaluation is required."
)


_LAB_FIGURES = "Where the laboratory's own copy of a table gives another figure, that figure was used."


class Evidence:
    """Gathered standard by standard."""

    def __init__(self, rulebook: Rulebook = OUR_TABLES) -> None:
        self._rulebook = rulebook
        self._read: set[TableUse] = set()
        self._decisive: set[TableUse] = set()
        self._policies: set[str] = set()

    def summarise(
        self, standard: Standard, assessments: Sequence[Assessment], sources: Sequence[Source]
    ) -> StandardSummary:
        mandatory = {summation.id for summation in standard.sums if summation.mandatory}
        used_methods, shown_policies, shown_tables = set[str](), set[str](), set[TableUse]()
        step_kinds: defaultdict[str, set[str]] = defaultdict(set)
        tables_by_method: defaultdict[str, set[TableUse]] = defaultdict(set)
        for assessment in assessments:
            for work, is_shown, is_decisive in _checks_and_sums(assessment, mandatory):
                tables_by_method[work.method].update(work.tables)
                self._policies.update(work.policies)
                if isinstance(work, Check):
                    step_kinds[work.method].update([step.kind for step in work.steps])
                elif is_shown:
                    used_methods.update(term.method for term in work.terms)
                if is_decisive:
                    self._decisive.update(work.tables)
                if is_shown:
                    used_methods.add(work.method)
                    shown_policies.update(work.policies)
                    shown_tables.update(work.tables)
        capped_modes = {n for assessment in assessments for n, row in enumerate(assessment.rows) if row.gain_cap}
        caps = (standard.gain_cap(sources[n], self._rulebook) for n in capped_modes)
        for _, cap_tables, cap_policies in filter(None, caps):
            shown_tables.update(cap_tables)
            shown_policies.update(cap_policies)
        self._read.update(shown_tables, *tables_by_method.values())
        self._policies |= shown_policies
        # The solvers read tables that no check at the declared distance does.
        self._read.update(TableUse(id, ()) for id in self._rulebook.lab_copies if _is_read_by(id, standard))
        return StandardSummary(
            id=standard.id,
            title=standard.title,
            edition=standard.edition,
            authority=standard.authority,
            verdict=worst_verdict(assessment.verdict for assessment in assessments),
            decision_rule=_DECISION_RULE,
            methods=tuple(self._descriptions(standard, step_kinds, tables_by_method)),
            used_methods=tuple(id for id in standard.descriptions if id in used_methods),
            policies=tuple(sorted(shown_policies)),
            tables=_ids(shown_tables),
        )

    def tables(self) -> tuple[Table, ...]:
        used_rows: defaultdict[str, set[int]] = defaultdict(set)
        for use in self._read:
            used_rows[use.table].update(use.rows)
        return tuple(
            replace(self._rulebook.table(id), used_rows=tuple(sorted(used_rows[id]))) for id in sorted(used_rows)
        )

    def policies(self) -> tuple[Policy, ...]:
        return tuple(POLICIES[id] for id in sorted(self._policies))

    def unverified_tables(self) -> tuple[str, ...]:
        return tuple(filter(self._rulebook.needs_confirming, _ids(self._decisive)))

    def _descriptions(
        self, standard: Standard, step_kinds: Mapping[str, set[str]], tables_by_method: Mapping[str, set[TableUse]]
    ) -> Iterator[MethodDescription]:
        """Of every method and sum that was computed."""
        methods, clauses = {method.id: method for method in standard.methods}, standard.clauses_in(self._rulebook)
        for id, description in standard.descriptions.items():
            if id in tables_by_method:
                if id in methods:
                    description = methods[id].as_used(description, step_kinds[id])
                has_lab_copy = any(use.table in self._rulebook.lab_copies for use in tables_by_method[id])
                summary = f"{description.summary} {_LAB_FIGURES}" if has_lab_copy else description.summary
                yield replace(description, clause=clauses[id], summary=summary)


def _is_read_by(table_id: str, standard: Standard) -> bool:
    return standard.id in (CORRECTABLE[table_id].standards or (standard.id,))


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
