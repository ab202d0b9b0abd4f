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
    (heading("duty_basis", ""), "TDMA, 1 slot of 8", "For a duty cycle under 100: what in the design limits it."),
)
# Few devices need these, so they are explained but left out of the table.
_FURTHER_COLUMNS = {
    "With a SAR report": (
        (heading("measured_sar", "W/kg"), "0.82", "The SAR over 1 g."),
        (heading("measured_sar_10g", "W/kg"), "0.41", "The SAR over 10 g."),
        (heading("sar_test", "dBm"), "22.6", "Leave it out if the SAR is already scaled to the tune-up power."),
        (heading("measured_distance", "mm"), "10", "From the device to the phantom."),
    ),
    "For a dish": (
        (heading("aperture_diameter", "mm"), "1200", "Of a circular reflector."),
        (heading("aperture_efficiency", "%"), "65", "Needed only if the gain is not given."),
        (heading("feed_diameter", "mm"), "70", "Of the feed flange or the subreflector."),
    ),
    "For a radar": (
        (heading("pulse_width", "µs"), "0.8", "Give the power during the pulse, and no duty cycle."),
        (heading("pulse_repetition", "Hz"), "600", "The highest rate at that pulse width."),
        (heading("antenna_size", "mm"), "1800", "In the plane of the scan."),
        (heading("beamwidth", "°"), "1.2", "At half power, in the plane of the scan."),
        (heading("scan_angle", "°"), "360", "The whole angle that the beam covers."),
        (heading("scan_interlock", ""), "yes", "Scanning counts only if the transmitter stops when it does."),
    ),
    "For UWB": (
        (heading("eirp_density", "dBm/MHz"), "-41.3", "The highest mean EIRP in 1 MHz."),
        (heading("bandwidth", "MHz"), "499.2", "Needed if the frequency is a channel's centre."),
    ),
}


def blank_template() -> bytes:
    workbook = Workbook(write_only=True)
    add_sheet(workbook, "Radios", [[column[0] for column in _COLUMNS]], as_text=True)
    guide = [(name, f"{advice} Example: {example}" if example else advice) for name, example, advice in _COLUMNS]
    units = ("Other units", "Write the unit in the cell, such as 250 mW, 2.48 GHz or 3 dBd.")
    further = [
        (name, f"{case}, add this column. {advice} Example: {example}")
        for case, columns in _FURTHER_COLUMNS.items()
        for name, example, advice in columns
    ]
    add_sheet(workbook, "How to fill it in", [("Column", "What to write"), *guide, units, *further])
    return workbook_bytes(workbook)
