"""Words and cells that several sections share."""

from collections.abc import Iterable, Sequence

from reports.document.blocks import Toned
from reports.document.form import FULL, Form
from reports.document.job import Job, wording_of
from reports.snapshot import Person
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Assessment, Check, Group, Row, StandardSummary, Sum, Verdict

DAGGER = "†"
DAGGER_MEANING = f"{DAGGER} Marks figures whose copy in the software has not been checked against the regulator's text."
NERVE_STIMULATION_SUM = "ns-ratio-sum"
SCOPE = "The results relate only to the item assessed, as it was declared."
CENTIMETRES_FROM_MM = 200
METRES_FROM_MM = 10_000
MOST_NAMES = 8
REMOTE_RATIO = 10


def verdict_cell(verdict: Verdict, form: Form = FULL) -> Toned:
    return Toned(form.verdict_word(verdict), verdict)


def outcome(passes: bool) -> Toned:
    """Of one check or sum. Missing it does not always fail the device, so this is not a verdict."""
    return Toned("Met", "pass") if passes else Toned("Not met", "evaluation-required")


def unbroken(text: str) -> str:
    return text.replace(" ", "\u00a0")


def millimetres(distance_mm: float | None) -> str:
    return unbroken(display.distance(distance_mm))


def length_unit(distance_mm: float) -> tuple[str, int]:
    """The unit in which the field gives such a distance from a person, and the mm in it."""
    if distance_mm >= METRES_FROM_MM:
        return "m", 1000
    return ("cm", 10) if distance_mm >= CENTIMETRES_FROM_MM else ("mm", 1)


def distance(distance_mm: float) -> str:
    unit, unit_mm = length_unit(distance_mm)
    return unbroken(display.distance(distance_mm / unit_mm, unit))


def distance_up(distance_mm: float) -> str:
    """A calculated distance, rounded up."""
    unit, unit_mm = length_unit(distance_mm)
    return unbroken(display.distance_up(distance_mm / unit_mm, unit))


def centimetres_up(distance_mm: float | None) -> str:
    return "" if distance_mm is None else display.distance_up(distance_mm / 10, "")


def lines(*parts: str) -> str:
    return "\n".join(filter(None, parts))


def listed(names: Iterable[str]) -> str:
    *others, last = names
    return f"{', '.join(others)} and {last}" if others else last


def some(names: Sequence[str]) -> str:
    more = f"; and {len(names) - MOST_NAMES} more" if len(names) > MOST_NAMES else ""
    return "; ".join(names[:MOST_NAMES]) + more


def titled(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def person(who: Person) -> str:
    return lines(who.name, who.job_title)


def standard_name(standard: StandardSummary) -> str:
    return standard.title if standard.edition in standard.title else f"{standard.title} ({standard.edition})"


def use_of(row: Row) -> str:
    return "portable" if row.portable else "mobile"


def requirement(job: Job, standard: StandardSummary) -> str:
    """The clauses that call for this assessment, with their authority."""
    uses = sorted({use_of(row) for assessment in job.assessments(standard) for row in assessment.rows})
    clauses = dict.fromkeys(wording_of(standard.id).requirements[use] for use in uses)
    return f"{standard.authority} {listed(clauses)}"


def exposure(assessment: Assessment) -> str:
    return f"{display.choice(assessment.body_region)}, {display.choice(assessment.population).lower()}"


def group_name(radios: Sequence[str]) -> str:
    return " + ".join(radios) if len(radios) > 1 else f"{radios[0]} alone"


def place(assessment: Assessment) -> str:
    return display.place(assessment, distance)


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
    """Not one that was missed so widely that it never had a chance, unless it fails the group."""
    totals = [total for total in group.sums if total.method in (*group.explaining_methods, NERVE_STIMULATION_SUM)]
    return [total for total in totals if total.ratio <= REMOTE_RATIO or total.method == group.method]


def marked(text: str, unverified: bool) -> str:
    return f"{text}\u00a0{DAGGER}" if unverified else text


def method_name(check: Check | Sum | None, job: Job | None = None) -> str:
    if check is None:
        return "No exemption applies"
    return marked(display.method_title(check.method), job.is_marked(check) if job else check.unverified)


def standing(job: Job, table_ids: Iterable[str]) -> str:
    """What a † on these tables means. Empty if none of them carries one."""
    return DAGGER_MEANING if job.marked_tables.intersection(table_ids) else ""


def dagger_note(job: Job) -> str:
    """For a page that shows a verdict without the tables behind it. Empty if it waits for no † figure."""
    return standing(job, job.result.unverified_tables)
