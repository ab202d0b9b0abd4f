"""Which methods, tables and policies a result rests on."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from msgspec.structs import replace

from rfexposure.calculation.output.result import (
    Assessment,
    Group,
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
        tables_by_method: defaultdict[str, set[TableUse]] = defaultdict(set)
        for method, tables, policies, is_shown, is_decisive in _readings(assessments, mandatory):
            tables_by_method[method].update(tables)
            self._policies.update(policies)
            if is_decisive:
                self._decisive.update(tables)
            if is_shown:
                used_methods.add(method)
                shown_policies.update(policies)
                shown_tables.update(tables)
        for group in (group for assessment in assessments for group in assessment.simultaneous):
            shown_sums = (total for total in group.sums if _is_shown(total, group, mandatory))
            used_methods.update(term.method for total in shown_sums for term in total.terms)
        capped_modes = {n for assessment in assessments for n, row in enumerate(assessment.rows) if row.gain_cap}
        caps = (standard.gain_cap(sources[n], self._rulebook) for n in capped_modes)
        for _, cap_tables, cap_policies in filter(None, caps):
            shown_tables.update(cap_tables)
            shown_policies.update(cap_policies)
        # The solvers read tables that no check does, and a stricter copy may be why a method did not apply.
        lab_copies = {TableUse(id, ()) for id in self._rulebook.lab_copies if _is_read_by(id, standard)}
        verdict = worst_verdict(assessment.verdict for assessment in assessments)
        if verdict == "evaluation-required":
            shown_tables |= lab_copies
        self._read.update(shown_tables, lab_copies, *tables_by_method.values())
        self._policies |= shown_policies
        return StandardSummary(
            id=standard.id,
            title=standard.title,
            edition=standard.edition,
            authority=standard.authority,
            verdict=verdict,
            decision_rule=_DECISION_RULE,
            methods=tuple(self._descriptions(standard, assessments, tables_by_method)),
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
        self, standard: Standard, assessments: Sequence[Assessment], tables_by_method: Mapping[str, set[TableUse]]
    ) -> Iterator[MethodDescription]:
        """Of every method and sum that was computed."""
        methods, clauses = {method.id: method for method in standard.methods}, standard.clauses_in(self._rulebook)
        for id, description in standard.descriptions.items():
            if id in tables_by_method:
                if id in methods and methods[id].has_cases:
                    description = methods[id].as_used(description, _step_kinds(assessments, id))
                has_lab_copy = any(use.table in self._rulebook.lab_copies for use in tables_by_method[id])
                summary = f"{description.summary} {_LAB_FIGURES}" if has_lab_copy else description.summary
                yield replace(description, clause=clauses[id], summary=summary)


def _is_read_by(table_id: str, standard: Standard) -> bool:
    return standard.id in (CORRECTABLE[table_id].standards or (standard.id,))


def _ids(uses: Iterable[TableUse]) -> tuple[str, ...]:
    return tuple(sorted({use.table for use in uses}))


def _step_kinds(assessments: Sequence[Assessment], method: str) -> set[str]:
    rows = (row for assessment in assessments for row in assessment.rows)
    return {step.kind for row in rows for check in row.checks if check.method == method for step in check.steps}


def _is_shown(total: Sum, group: Group, mandatory: set[str]) -> bool:
    return total.method in mandatory or total.method in group.explaining_methods


def _readings(
    assessments: Sequence[Assessment], mandatory: set[str]
) -> set[tuple[str, tuple[TableUse, ...], tuple[str, ...], bool, bool]]:
    """Of each check and sum: its method, tables and policies, whether it is reported, and whether it is decisive.

    "Evaluation required" rests on every method that was tried, since any of them could have passed. An exempt mode
    rests on its predicted power density too, which could have failed it and gives its compliance distance.
    """
    found = set()
    for assessment in assessments:
        for row in assessment.rows:
            is_open = row.verdict == "evaluation-required"
            for check in row.checks:
                is_shown = check.method == row.governing_method
                is_decisive = is_shown or is_open or check.compliance_distance_mm is not None
                found.add((check.method, check.tables, check.policies, is_shown, is_decisive))
            if nerve := row.nerve_stimulation:
                found.add((nerve.method, nerve.tables, nerve.policies, True, True))
        for group in assessment.simultaneous:
            is_open = group.verdict == "evaluation-required"
            for total in group.sums:
                is_shown = _is_shown(total, group, mandatory)
                found.add((total.method, total.tables, total.policies, is_shown, is_shown or is_open))
    return found
