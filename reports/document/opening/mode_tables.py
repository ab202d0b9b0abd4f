"""Tables with a line for each mode that has something to say, under its radio and its source."""

from collections.abc import Callable, Sequence

from reports.document import wording
from reports.document.blocks import Column, Heading, Row, Table, Writer, banded
from reports.document.job import Job
from rfexposure.calculation.input.declaration import Mode
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import ModePower

MODE = (Column("Mode"), Column("Frequency (MHz)", numeric=True))


def mode_table(
    flow: Writer,
    job: Job,
    title: str,
    columns: Sequence[Column],
    cells: Callable[[Mode, ModePower], Row],
    source: Callable[[Mode], str] = lambda mode: mode.source,
) -> bool:
    """Returns whether any mode had a line."""
    documents = {entry.number: f"{entry.type} {entry.number}".strip() for entry in job.declaration.references}
    named_rows = []
    for mode, power in zip(job.modes, job.result.modes, strict=True):
        if any(figures := cells(mode, power)):
            number = source(mode)
            band = f"{power.radio} · Source: {documents.get(number, number) or 'the client'}"
            named_rows.append((band, (power.mode, display.band(power.band_mhz, ""), *figures)))
    if named_rows:
        flow.add(*([Heading(title, 2)] if title else []), Table([*MODE, *columns], banded(named_rows)))
    return bool(named_rows)


def given(value: float | None, unit: str = "") -> str:
    return "" if value is None else wording.unbroken(display.with_unit(display.exact(value), unit))
