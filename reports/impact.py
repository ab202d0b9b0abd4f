"""How one issued revision would come out under today's engine and tables, and why."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import msgspec

from reports.comparison import Difference, StoredResult, changed_figures, changed_findings, changed_tables
from reports.models import Impact
from reports.snapshot import content_of
from rfexposure.calculation import DeclarationError, LabTable, Result, evaluate, parse_declaration
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Finding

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

    verdicts, figures, count = _sorted_out(changed_figures(stored, fresh))
    raised, dropped = map(_warnings_among, changed_findings(stored, fresh))
    severity = _severity(stored, fresh, verdicts, bool(figures), raised, dropped)
    if severity is None:
        return None
    listed = [
        *map(_described, verdicts),
        *(f"New warning. {finding.subject}: {finding.message}" for finding in raised[:MOST_LISTED]),
        *map(_described, figures),
        *(f"No longer a warning. {finding.subject}: {finding.message}" for finding in dropped[:MOST_LISTED]),
    ][:MOST_LISTED]
    if unlisted := count + len(raised) + len(dropped) - len(listed):
        listed.append(f"And {unlisted:,} more.")
    return Impact(
        severity=severity,
        verdict_now=fresh.verdict,
        worst_ratio=max(assessment.worst_ratio or 0 for assessment in fresh.assessments),
        causes=_causes(stored, fresh, [*verdicts, *figures], raised, lab_tables),
        differences=listed,
    )


def _sorted_out(differences: Iterator[Difference]) -> tuple[list[Difference], list[Difference], int]:
    """The first few changed verdicts and other changes, and the number of all."""
    verdicts: list[Difference] = []
    figures: list[Difference] = []
    count = 0
    for difference in differences:
        count += 1
        kept = verdicts if difference.key == "verdict" else figures
        if len(kept) < MOST_LISTED:
            kept.append(difference)
    return verdicts, figures, count


def _warnings_among(findings: list[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding.severity == "warning"]


def _severity(
    stored: StoredResult,
    fresh: Result,
    verdicts: list[Difference],
    figures_differ: bool,
    raised: list[Finding],
    dropped: list[Finding],
) -> Impact.Severity | None:
    # A report that failed as a whole may still have told one authority that it passed.
    lost_passes = {change.after for change in verdicts if change.before == "pass"}
    applies = {
        Impact.Severity.NOW_FAILS: fresh.verdict == "fail" and (stored.verdict == "pass" or "fail" in lost_passes),
        Impact.Severity.PASS_LOST: bool(lost_passes),
        Impact.Severity.OTHER_VERDICT: bool(verdicts),
        Impact.Severity.NEW_WARNINGS: bool(raised),
        Impact.Severity.FIGURES: figures_differ,
        Impact.Severity.FEWER_WARNINGS: bool(dropped),
    }
    return next((severity for severity, holds in applies.items() if holds), None)


def _causes(
    stored: StoredResult,
    fresh: Result,
    differences: list[Difference],
    raised: list[Finding],
    lab_tables: Sequence[LabTable],
) -> list[str]:
    versions = {table.id: table.version for table in lab_tables}
    causes = [
        f"“{table.title}” ({table.edition}) is now the lab's own copy, version {versions[table.id]}."
        if table.id in versions
        else f"“{table.title}” ({table.edition}) has other figures now."
        for table in changed_tables(stored, fresh)
    ]
    causes += islice(dict.fromkeys(_lapsed_methods(differences)), _MOST_CAUSES)
    causes += islice({finding.code: finding.message for finding in reversed(raised)}.values(), _MOST_CAUSES)
    if stored.engine_version != fresh.engine_version or not causes:
        causes.append(f"It was calculated by engine {stored.engine_version}, and now by engine {fresh.engine_version}.")
    return causes


def _lapsed_methods(differences: list[Difference]) -> Iterator[str]:
    for difference in differences:
        earlier_method = difference.before if difference.key in _METHOD_KEYS else difference.method
        for skipped in difference.row.not_applicable if difference.row else ():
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
