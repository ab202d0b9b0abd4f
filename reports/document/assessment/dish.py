"""A dish's power density in each region, as earth-station exhibits list it, and along its axis."""

from collections.abc import Iterator

from reports.document import blocks, wording
from reports.document.assessment.plot import chart
from reports.document.blocks import Blocks, Column, Heading, Note, Paragraph, Table, Together, Toned, Writer
from reports.document.job import Job
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Assessment, Check, Row
from rfexposure.calculation.rules.arithmetic import at_most

REGION_NAMES = {"near-field": "near field", "transition": "transition region", "far-field": "far field"}


def dishes(flow: Writer, job: Job, assessment: Assessment) -> bool:
    """Returns whether the assessment has a dish."""
    found = [(row, check) for row in assessment.rows for check in row.checks if check.region]
    for row, check in found:
        flow.add(Together(_regions(row, check)))
    if found and job.form.plots:
        row, check = max(found, key=lambda pair: pair[1].ratio)
        if drawn := chart(assessment, check.axis, [row], "Ratio on the axis"):
            note = Note("The power density on the axis as a ratio to its limit. It is level through the near field.")
            flow.add(Heading(f"Along the axis: {row.radio}, {row.mode}", 2), drawn, note)
    return bool(found)


def _regions(row: Row, check: Check) -> Blocks:
    columns = (
        Column("Region"),
        Column("Where"),
        Column(f"Power density ({check.unit})", numeric=True),
        Column("Against the limit"),
    )
    antenna = (
        f"Wavelength {display.quantity(check.wavelength_mm, 'mm')}, aperture efficiency "
        f"{display.quantity(check.efficiency_percent, '%')}. The limit is {display.quantity(check.limit, check.unit)}."
    )
    reach_mm = check.compliance_distance_mm
    reach = f"from {_metres(reach_mm)}" if reach_mm else "at every distance"
    verdict = (
        f"The verdict is on the axis, where the power density is within the limit {reach}. The declared "
        f"{wording.distance(row.distance_mm)} lies in the {REGION_NAMES[check.region or '']}."
    )
    note = (
        "The other regions decide no verdict, but people must be kept out of any that is over the limit while the "
        "dish transmits. The figures in this table include no ground reflection and no credit for scanning."
    )
    heading = Heading(f"Regions of the dish: {row.radio}, {row.mode}", 2)
    return Blocks(
        [heading, Paragraph(antenna, leads=True), Table(columns, list(_lines(check))), Paragraph(verdict), Note(note)]
    )


def _lines(check: Check) -> Iterator[blocks.Row]:
    near, far = _metres(check.near_field_mm), _metres(check.far_field_mm)
    regions = (
        ("Near field", f"On the axis, up to {near}", check.near_field_value),
        ("Transition region", f"On the axis, {near} to {far}; the highest value", check.near_field_value),
        ("Far field", f"On the axis, from {far}; the highest value", check.far_field_value),
        ("Reflector surface", "At the main reflector", check.surface_value),
        ("Between feed and reflector", "At the feed or subreflector", check.feed_value),
        ("Between reflector and ground", "Below the reflector", check.ground_value),
        ("Off axis, near", f"One diameter or more from the axis, short of {far}", check.off_axis_value),
        ("Off axis, far", f"1° from the axis, at {far}", check.sidelobe_value),
    )
    for name, where, value in regions:
        if value is not None:
            within = at_most(value, check.limit)
            against = Toned("Within", "pass") if within else Toned("Over", "evaluation-required")
            yield name, where, display.number(value), against


def _metres(distance_mm: float | None) -> str:
    """Rounded up to a centimetre."""
    centimetres = 0 if distance_mm is None else -(-round(distance_mm, 6) // 10)
    return wording.unbroken(display.distance(centimetres / 100, "m"))
