"""The blank workbook that a lab sends to its clients."""

from openpyxl import Workbook

from rfexposure.equipment.sheets.export import heading
from rfexposure.equipment.sheets.export.styling import add_sheet, workbook_bytes

_COLUMNS = (
    ("Radio", "Bluetooth", "One name for each transmitter. Its modes never transmit at the same time."),
    ("Mode", "LE 1M", "One row for each mode and band."),
    (heading("frequency", "MHz"), "2402-2480", "The lowest and highest channel, or a single frequency."),
    (
        heading("conducted", "dBm"),
        "8",
        "The target power at the antenna port, all chains together, while transmitting.",
    ),
    (heading("tolerance", "dB"), "1", "How far production units may exceed the target. Write 0 if it is included."),
    (heading("gain", "dBi"), "2.5", "The peak gain in this band."),
    (heading("cable_loss", "dB"), "0.5", "Between the port and the antenna. Leave blank if there is none."),
    (heading("duty_cycle", "%"), "100", "The most that the design allows, from 0 to 100. Blank means 100."),
    (heading("eirp", "dBm"), "", "Only where the conducted power is not known, as with an integral antenna."),
    (heading("measured", "dBm"), "7.6", "Optional: the highest conducted power in a test report."),
)


def blank_template() -> bytes:
    workbook = Workbook(write_only=True)
    add_sheet(workbook, "Radios", [[column[0] for column in _COLUMNS]], as_text=True)
    guide = [(name, f"{advice} Example: {example}" if example else advice) for name, example, advice in _COLUMNS]
    units = ("Other units", "Write the unit in the cell, such as 250 mW, 2.48 GHz or 3 dBd.")
    add_sheet(workbook, "How to fill it in", [("Column", "What to write"), *guide, units])
    return workbook_bytes(workbook)
