"""Ten times the modes."""

import gc
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import median

from benchmark.devices import with_modes
from benchmark.figures import Figure, in_turns
from benchmark.parts.engine import judge
from reports.pdf import render_report
from rfexposure.equipment.sheets import Choices, export, read_sheet
from rfexposure.equipment.sheets.formats.files import workbook_sheets
from tests.reports.pdf.samples import RELEASE, snapshot_of

MOST_GROWTH = 12
Work = Callable[[], object]


def measure(folder: Path) -> Iterator[Figure]:
    fewer, more = _works(200), _works(2000)
    for name in fewer:
        yield _growth(f"{name}, time", *map(median, in_turns(7, fewer[name], more[name])), "ms")
        yield _growth(f"{name}, peak memory", _peak_mb(fewer[name]), _peak_mb(more[name]), "MB")


def _works(mode_count: int) -> dict[str, Work]:
    declaration = with_modes(mode_count)
    return {
        "Evaluation": partial(judge, declaration),
        "Import of a workbook": partial(_import, export(declaration, None, "xlsx"), mode_count),
        "Import of CSV": partial(_import, export(declaration, None, "csv"), mode_count),
        "PDF": partial(render_report, snapshot_of(declaration), RELEASE, {}),
    }


def _import(content: bytes, mode_count: int) -> None:
    workbook_sheets.cache_clear()
    reading = read_sheet(content, Choices())
    assert sum(len(radio["modes"]) for radio in reading.declaration["radios"]) == mode_count


def _peak_mb(work: Work) -> float:
    """Of what Python allocates for this work alone. The process's own size would hide any growth."""
    gc.collect()
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def _growth(what: str, before: float, after: float, unit: str) -> Figure:
    measured = f"{after / before:.1f} × ({before:,.1f} to {after:,.1f} {unit})"
    return Figure(what, measured, f"≤ {MOST_GROWTH} ×", after / before <= MOST_GROWTH)
