"""A client's radio table. However it comes, it is kept as a file and goes through the one reader."""

import csv
import io
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Any

from rfexposure.calculation import DeclarationError
from rfexposure.equipment.attachments.uploads import Upload
from rfexposure.equipment.importing import merged
from rfexposure.equipment.sheets import read_sheet
from rfexposure.jobs.declared_data import mode_facts

SHOWN_MODES = 30
SHOWN_DOUBTS = 10
_HEADINGS = {
    "radio": "Radio",
    "frequency": "Frequency (MHz)",
    "power": "Conducted power",
    "tolerance": "Tolerance (dB)",
    "gain": "Antenna gain (dBi)",
}
TYPED_KEYS = tuple(_HEADINGS)


def pasted_table(text: str) -> Upload:
    return Upload("Pasted table.txt", text.encode())


def typed_table(rows: Sequence[Mapping[str, str]]) -> Upload:
    """A row has TYPED_KEYS and `power_unit`, all as text."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t")
    writer.writerow(_HEADINGS.values())
    for number, row in enumerate(rows, 1):
        cells = dict(row)
        # A blank name would join the radio above, and the two would then never be summed.
        cells["radio"] = row["radio"] or f"Radio {number}"
        if row["power"][-1:].isdigit():
            cells["power"] += f" {row['power_unit']}"
        writer.writerow(cells[key] for key in _HEADINGS)
    return Upload("Typed table.txt", text.getvalue().encode())


def understand(table: Upload) -> dict[str, Any]:
    """The first modes as they were read, or else what the reader could not settle. Nothing is evaluated."""
    reading = read_sheet(table.content)
    doubts, radios, groups = [str(problem) for problem in reading.problems], [], []
    if reading.declaration is not None:
        try:
            declaration = merged({}, reading.declaration)
            radios, groups = declaration["radios"], declaration.get("simultaneous", [])
        except DeclarationError as error:
            doubts = [problem.message for problem in error.problems]
    if not radios and not doubts:
        doubts = ["It names no radio."]
    modes = ((radio["name"], mode) for radio in radios for mode in radio["modes"])
    return {
        "mode_count": sum(len(radio["modes"]) for radio in radios),
        "modes": [
            {"radio": radio, "mode": mode["name"], "facts": mode_facts(mode)}
            for radio, mode in islice(modes, SHOWN_MODES)
        ],
        "together": [" + ".join(group) for group in groups[:SHOWN_MODES]],
        "doubt_count": len(doubts),
        "doubts": [doubt.replace("\0", "") for doubt in doubts[:SHOWN_DOUBTS]],
    }
