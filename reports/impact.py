"""How one issued revision would come out under today's engine and tables, and why."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

import msgspec

from reports.comparison import Difference, StoredResult, changed_figures, changed_findings, changed_tables
from reports.models import Impact
from reports.snapshot import content_of
from rfexposure.calculation import DeclarationError, LabTable, Result, evaluate, parse_declaration
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Finding, Row, Table

MOST_LISTED = 12
_MOST_CAUSES = 5
_VERDICT_WORDS: dict[str, str] = dict(display.VERDICTS)
_METHOD_KEYS = ("method", "governing_method")
_LABELS = {
    "": "check",
    "conducted_mw": "conducted power (mW)",
    "eirp_mw": "EIRP (mW)",
    "erp_mw": "ERP (mW)",
    "exposure_gain_dbi": "highest gain for exposure (dBi)",
    "frequency_mhz": "worst frequency (MHz)",
    "gain_dbi": "gain (dBi)",
    "governing_method": "deciding method",
    "max_gain_dbi": "highest gain (dBi)",
    "min_distance_mm": "minimum distance (mm)",
    "power_margin_db": "power margin (dB)",
    "separation_mm": "distance to keep (mm)",
    "tune_up_dbm": "tune-up power (dBm)",
}


class _Frozen(msgspec.Struct):
    declaration: dict[str, Any]
    result: StoredResult


def impact_on(snapshot_json: str, lab_tables: Sequence[LabTable]) -> Impact | None:
    """An unsaved record of what would differ; None if the verdicts, figures and warnings would be the same."""
    frozen = msgspec.json.decode(content_of(snapshot_json), type=_Frozen)
    stored = frozen.result
    try:
        fresh = evaluate(parse_declaration(frozen.declaration), lab_tables=lab_tables)
    except DeclarationError as error:
        causes = [f"Its declaration is now refused: {problem}" for problem in error.problems[:_MOST_CAUSES]]
        return Impact(severity=Impact.Severity.NOT_EVALUATED, causes=causes)

    changes = _Changes(changed_figures(stored, fresh), *changed_findings(stored, fresh))
    severity = changes.severity()
    if severity is None:
        return None
    return Impact(
        severity=severity,
        verdict_now=fresh.verdict,
        worst_ratio=max(assessment.worst_ratio or 0 for assessment in fresh.assessments),
        causes=_causes(stored, fresh, changes),
        differences=changes.listed(),
    )


class _Changes:
    """The first few of each kind are kept, and all are counted."""

    def __init__(self, differences: Iterator[Difference], raised: list[Finding], dropped: list[Finding]) -> None:
        self.raised, self.dropped = _warnings_among(raised), _warnings_among(dropped)
        self.verdicts: list[Difference] = []
        self.figures: list[Difference] = []
        self.in_place_of_a_pass: set[str] = set()
        self.count = len(self.raised) + len(self.dropped)
        for difference in differences:
            self.count += 1
            is_verdict = difference.key == "verdict"
            if is_verdict and difference.before == "pass":
                self.in_place_of_a_pass.add(difference.after)
            kept = self.verdicts if is_verdict else self.figures
            if len(kept) < MOST_LISTED:
                kept.append(difference)

    def severity(self) -> Impact.Severity | None:
        # Any lost pass counts: a report that failed as a whole may still have told one authority that it passed.
        applies = {
            Impact.Severity.NOW_FAILS: "fail" in self.in_place_of_a_pass,
            Impact.Severity.PASS_LOST: self.in_place_of_a_pass,
            Impact.Severity.OTHER_VERDICT: self.verdicts,
            Impact.Severity.NEW_WARNINGS: self.raised,
            Impact.Severity.FIGURES: self.figures,
            Impact.Severity.FEWER_WARNINGS: self.dropped,
        }
        return next((severity for severity, holds in applies.items() if holds), None)

    def listed(self) -> list[str]:
        sentences = [
            *map(_described, self.verdicts),
            *(f"New warning. {finding.subject}: {finding.message}" for finding in self.raised),
            *map(_described, self.figures),
            *(f"No longer a warning. {finding.subject}: {finding.message}" for finding in self.dropped),
        ][:MOST_LISTED]
        unlisted = self.count - len(sentences)
        return [*dict.fromkeys(sentences), *([f"And {unlisted:,} more."] if unlisted else [])]


def _warnings_among(findings: Iterable[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding.severity == "warning"]


def _causes(stored: StoredResult, fresh: Result, changes: _Changes) -> list[str]:
    differences = [*changes.verdicts, *changes.figures]
    causes = [_table_cause(table) for table in changed_tables(stored, fresh)] if differences else []
    causes += islice(dict.fromkeys(_lapsed_methods(differences)), _MOST_CAUSES)
    # A warning that the report already had may be what now counts, as when a measured power replaces the tune-up.
    places = {difference.holder.where for difference in differences if difference.holder}
    first_of_each: dict[str, Finding] = {}
    for finding in [*changes.raised, *(each for each in _warnings_among(fresh.findings) if each.where in places)]:
        first_of_each.setdefault(finding.code, finding)
    causes += [f"{finding.subject}: {finding.message}" for finding in first_of_each.values()][:_MOST_CAUSES]
    if not causes:
        causes += islice(_reasons_for_lost_passes(changes.verdicts), _MOST_CAUSES)
    if stored.engine_version != fresh.engine_version or not causes:
        causes.append(f"It was calculated by engine {stored.engine_version}, and now by engine {fresh.engine_version}.")
    return causes


def _table_cause(table: Table) -> str:
    if table.lab_copy:
        return f"“{table.title}” ({table.edition}) is now the lab's own copy, version {table.lab_copy.version}."
    return f"“{table.title}” ({table.edition}) has other figures now."


def _reasons_for_lost_passes(verdicts: list[Difference]) -> Iterator[str]:
    for difference in verdicts:
        if difference.before == "pass" and (holder := difference.holder):
            tried = holder.checks if isinstance(holder, Row) else holder.sums
            notes = " ".join(dict.fromkeys(each.note for each in tried if each.note and not each.passes))
            yield f"{difference.subject} no longer passes. {notes or holder.advice}"


def _lapsed_methods(differences: list[Difference]) -> Iterator[str]:
    for difference in differences:
        earlier_method = difference.before if difference.key in _METHOD_KEYS else difference.method
        for skipped in difference.holder.not_applicable if difference.holder else ():
            if skipped.method == earlier_method:
                yield f"{display.method_title(skipped.method)} no longer applies. {skipped.reason}"


def _described(difference: Difference) -> str:
    label = _LABELS.get(difference.key, difference.key.replace("_", " "))
    if difference.method:
        label = f"{_method_title(difference.method)}, {label}"
    before, after = (_shown(value, difference.key) for value in (difference.before, difference.after))
    return f"{difference.subject or 'Overall'}: {label} {before} → {after}"


def _shown(value: Any, key: str) -> str:
    match value:
        case None:
            return "none"
        case bool():
            return "yes" if value else "no"
        case int() | float():
            return display.number(value, 6)
        case str():
            return _method_title(value) if key in _METHOD_KEYS else _VERDICT_WORDS.get(value, value)
        case list():
            return f"{len(value)} listed"
        case _:
            return "made"


def _method_title(method: str) -> str:
    """An earlier engine may have had a method that this one has not."""
    try:
        return display.method_title(method)
    except KeyError:
        return method
