"""Words and cells that several sections share."""

from collections.abc import Iterable, Sequence

from reports.pdf.job import Job
from reports.pdf.typeset.fonts import NO_BREAK_SPACE
from reports.pdf.typeset.style import AMBER, CELL, GREEN, RED
from reports.pdf.typeset.table import Styled
from reports.snapshot import Person
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Assessment, Check, Group, Row, StandardSummary, Sum

DAGGER = "†"
DAGGER_MEANING = f"{DAGGER} Marks figures whose copy in the software has not been checked against the regulator's text."
VERDICT_COLOURS = {"pass": GREEN, "evaluation-required": AMBER, "fail": RED}
_VERDICT_CELLS = {
    verdict: Styled(display.verdict(verdict), CELL.bold().coloured(colour))
    for verdict, colour in VERDICT_COLOURS.items()
}
NERVE_STIMULATION_SUM = "ns-ratio-sum"
SCOPE = "The results relate only to the item assessed, as it was declared."


def verdict_cell(verdict: str) -> Styled:
    return _VERDICT_CELLS[verdict]


def outcome(passes: bool) -> Styled:
    """Of one check or sum. Missing it does not always fail the device, so this is not a verdict."""
    return Styled("Met", CELL.bold().coloured(GREEN)) if passes else Styled("Not met", CELL.bold().coloured(AMBER))


def unbroken(text: str) -> str:
    return text.replace(" ", NO_BREAK_SPACE)


def millimetres(distance_mm: float | None) -> str:
    return unbroken(display.distance(distance_mm))


def lines(*parts: str) -> str:
    return "\n".join(filter(None, parts))


def listed(names: Iterable[str]) -> str:
    *others, last = names
    return f"{', '.join(others)} and {last}" if others else last


def titled(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def person(who: Person) -> str:
    return lines(who.name, who.job_title)


def standard_name(standard: StandardSummary) -> str:
    return standard.title if standard.edition in standard.title else f"{standard.title} ({standard.edition})"


def exposure(assessment: Assessment) -> str:
    return f"{display.choice(assessment.body_region)}, {display.choice(assessment.population).lower()}"


def group_name(radios: Sequence[str]) -> str:
    return " + ".join(radios) if len(radios) > 1 else f"{radios[0]} alone"


def place(assessment: Assessment) -> str:
    return display.place(assessment, millimetres)


def frequency(row: Row, check: Check | None, unit: str = "") -> str:
    """A SAR from another report stands for the whole band: nothing says where in it the SAR was measured."""
    if check is None or check.method == "measured-sar":
        return display.band(row.band_mhz, unit)
    return display.frequency(check.frequency_mhz, unit)


def open_despite_ratio(rows: Iterable[Row]) -> str:
    """A note for a table in which a low ratio could be taken for a pass; otherwise empty."""
    if any(row.verdict == "evaluation-required" and row.ratio is not None and row.ratio <= 1 for row in rows):
        return "Where evaluation is required despite a ratio of at most 1, the conclusion says what is still open."
    return ""


def not_applicable(row: Row) -> list[tuple[str, str]]:
    """Methods and why they do not apply. A measurement goes without saying when none is declared."""
    skipped = [entry for entry in row.not_applicable if entry.code != "not-declared"]
    return [(display.method_title(entry.method), f"Does not apply. {entry.reason}") for entry in skipped]


def printed_sums(group: Group) -> list[Sum]:
    return [total for total in group.sums if total.method in (*group.explaining_methods, NERVE_STIMULATION_SUM)]


def marked(text: str, unverified: bool) -> str:
    return f"{text}{NO_BREAK_SPACE}{DAGGER}" if unverified else text


def method_name(check: Check | Sum | None) -> str:
    return "No method applies" if check is None else marked(display.method_title(check.method), check.unverified)


def standing(job: Job, table_ids: Iterable[str]) -> str:
    """What is known of some † tables. A reviewer's confirmation is reported as that and as nothing more."""
    if job.release is not None and set(table_ids) <= set(job.release.confirmed_table_ids):
        return f"{DAGGER_MEANING} A reviewer of the laboratory confirmed them against its own copy of the standard."
    return f"{DAGGER_MEANING} Their confirmation by the laboratory is not on record."


def dagger_note(job: Job) -> str:
    """For a page that shows a verdict without the tables behind it. Empty if it rests on no † figure."""
    return standing(job, job.result.unverified_tables) if job.result.unverified_tables else ""
