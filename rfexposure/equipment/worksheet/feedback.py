"""What the workbench shows for a worksheet: the marks on its cells, and the results."""

from functools import lru_cache
from operator import attrgetter
from typing import Any, NamedTuple

from django.template.loader import render_to_string

from rfexposure.calculation import DeclarationError, Result, evaluate, parse_declaration
from rfexposure.calculation.input.fields import MAX_MODES
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Finding, Verdict, worst_verdict
from rfexposure.equipment.worksheet.desks import Desk
from rfexposure.equipment.worksheet.reading import Reading

# A finding names a mode; this is the column of its row where the remedy is typed.
_COLUMN_OF_FINDING = {
    "aperture-implausible": "aperture_diameter",
    "aperture-mismatch": "aperture_efficiency",
    "assumed-gain-decides": "gain",
    "band-not-covered": "frequency",
    "duty-unjustified": "duty_basis",
    "frequency-unit": "frequency",
    "gain-assumed": "gain",
    "gain-missing": "gain",
    "implied-gain-decides": "gain",
    "measured-above-tune-up": "measured",
    "measured-far-below-tune-up": "measured",
    "measurement-not-applicable": "measured_distance",
    "no-tolerance": "tolerance",
    "scan-not-credited": "scan_interlock",
    "sheet-result-differs": "sheet_difference",
}
# Beyond these, plots would slow every keystroke, and are drawn when asked for.
_MOST_PLOTS = 8
_MOST_ROWS_PLOTTED = 500
NO_RESULT: dict[str, Any] = {"marks": [], "summary": None, "rows": {}}


class Mark(NamedTuple):
    cell: str
    severity: str
    message: str


def check(reading: Reading, *, curves: bool = False, desk: Desk | None = None) -> tuple[Result | None, list[Mark]]:
    """Without the `desk` that made the reading, it is evaluated afresh, and by the software's own tables."""
    try:
        if desk:
            result = desk.evaluate(reading.declaration, curves=curves)
        else:
            result = evaluate(parse_declaration(reading.declaration), curves=curves)
    except DeclarationError as error:
        marks = [Mark(cell, "error", message) for cell, message in reading.unreadable.items()]
        refused = (Mark(reading.cell_at(problem.path), "error", problem.message) for problem in error.problems)
        return None, marks + [mark for mark in dict.fromkeys(refused) if mark.cell not in reading.unreadable]
    return result, [Mark(_cell_of(finding, reading), finding.severity, finding.message) for finding in result.findings]


def feedback(reading: Reading, *, desk: Desk | None = None, plots: bool = False) -> dict[str, Any]:
    """With `plots`, even a large worksheet gets them."""
    plots = plots or _is_quick_to_plot(reading.declaration)
    result, marks = check(reading, curves=plots, desk=desk)
    if result is None:
        return NO_RESULT | {"marks": marks}
    cells = (f"modes.{row}" for rows in reading.rows for row in rows)
    outcomes = (map(attrgetter("verdict", "ratio"), assessment.rows) for assessment in result.assessments)
    return {
        "marks": marks,
        "summary": render_to_string("equipment/workbench/results.html", {"result": result, "plots": plots}),
        "rows": dict(zip(cells, map(_row_result, zip(*outcomes, strict=True)), strict=True)),
    }


def _is_quick_to_plot(declaration: dict[str, Any]) -> bool:
    assessments = len(declaration["conditions"]) * len(declaration["standards"])
    modes = sum(len(radio["modes"]) for radio in declaration["radios"])
    return assessments <= _MOST_PLOTS and assessments * modes <= _MOST_ROWS_PLOTTED


def _cell_of(finding: Finding, reading: Reading) -> str:
    cell = reading.cell_at(finding.where)
    if finding.code in _COLUMN_OF_FINDING and cell.startswith("modes."):
        return f"modes.{cell.split('.')[1]}.{_COLUMN_OF_FINDING[finding.code]}"
    return cell


@lru_cache(maxsize=2 * MAX_MODES)
def _row_result(outcomes: tuple[tuple[Verdict, float | None], ...]) -> tuple[str, str, str]:
    """One mode's worst verdict over all assessments, that verdict in words, and its ratio."""
    worst = worst_verdict(verdict for verdict, _ in outcomes)
    ratios = (ratio for verdict, ratio in outcomes if verdict == worst and ratio is not None)
    return worst, display.verdict(worst), display.ratio(max(ratios, default=None))
