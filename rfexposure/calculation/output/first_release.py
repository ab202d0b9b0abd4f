"""Results stored by the first release, which said in fixed words what later ones say in codes."""

from typing import Any

from msgspec.structs import force_setattr

VERSION = "1.0.0"
_ENDING_IN_ADVICE = ("omitted-evaluation-fails", "eirp-mismatch", "measured-above-tune-up")


def add_codes(result: Any) -> None:
    """Completes a `Result` that has just been decoded."""
    for finding in result.findings:
        if finding.code in _ENDING_IN_ADVICE:
            force_setattr(finding, "advice", finding.message.rpartition(". ")[2])
    for assessment in result.assessments:
        for part in (*assessment.rows, *assessment.simultaneous):
            force_setattr(part, "remedy", "" if part.advice == part.measurement_needed else part.advice)
        for row in assessment.rows:
            for check in filter(None, (*row.checks, row.nerve_stimulation)):
                force_setattr(check.steps[-1], "kind", "ratio")
            for skipped in row.not_applicable:
                if skipped.reason.startswith("No measured "):
                    force_setattr(skipped, "code", "not-declared")
        for total in (total for group in assessment.simultaneous for total in group.sums):
            if total.method == "splsr":
                force_setattr(total, "follows", "exposure-ratio-sum")
