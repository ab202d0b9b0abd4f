"""A client's workbook of 30 sheets with 3,000 rows each, through the steps of an import."""

import io
import time
from collections.abc import Iterator
from pathlib import Path

from openpyxl import Workbook

from benchmark.figures import Figure
from rfexposure.equipment.sheets import Choices, read_sheet

MOST_SECONDS = 3
HEADINGS = ("Radio", "Mode", "Frequency (MHz)", "Average power (dBm)", "Tune-up (dBm)", "Gain (dBi)", "EIRP (dBm)")


def measure(folder: Path) -> Iterator[Figure]:
    data = _workbook()
    steps = (
        ("30 × 3,000 rows: listing the sheets", Choices(), 0),
        ("30 × 3,000 rows: the chosen sheet's preview", Choices(sheet="Sheet 7"), 3000),
        ("30 × 3,000 rows: each later step", Choices(sheet="Sheet 7", correlated=True), 3000),
    )
    for what, choices, row_count in steps:
        started = time.perf_counter()
        reading = read_sheet(data, choices)
        seconds = time.perf_counter() - started
        assert (len(reading.sheets), len(reading.rows)) == (30, row_count)
        yield Figure(what, f"{seconds:.2f} s", f"under {MOST_SECONDS} s", seconds < MOST_SECONDS)


def _workbook() -> bytes:
    book, output = Workbook(write_only=True), io.BytesIO()
    for number in range(30):
        sheet = book.create_sheet(f"Sheet {number}")
        sheet.append(HEADINGS)
        for n in range(3000):
            sheet.append([f"Radio {n % 9}", f"Mode {number}.{n}", 2400 + n % 80, 10 + n % 7, 18 + n % 3, 2, 20 + n % 3])
    book.save(output)
    return output.getvalue()
