"""A dish's power density in each region, as earth-station exhibits list it, and along its axis."""

from reports.document import wording
from reports.document.assessment.plot import chart
from reports.document.blocks import Blocks, Column, Heading, Note, Paragraph, Table, Together, Toned, Writer
from reports.document.job import Job
from rfexposure.calculation.output import display
from rfexposure.calculation.output.dish import regions
from rfexposure.calculation.output.result import Assessment, Check, Row

REGION_NAMES = {"near-field": "near field", "transition": "transition region", "far-field": "far field"}
_AGAINST = {True: Toned("Within", "pass"), False: Toned("Over", "evaluation-required")}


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
    reach = f"from {wording.distance_up(reach_mm)}" if reach_mm else "at every distance"
    verdict = (
        f"The verdict is on the axis, where the power density is within the limit {reach}. The declared "
        f"{wording.distance(row.distance_mm)} lies in the {REGION_NAMES[check.region or '']}."
    )
    note = (
        "The other regions decide no verdict, but people must be kept out of any that is over the limit while the "
        "dish transmits. The figures in this table include no ground reflection and no credit for scanning."
    )
    lines = [
        (each.title, each.where, display.number(each.value), _AGAINST[each.within_limit]) for each in regions(check)
    ]
    heading = Heading(f"Regions of the dish: {row.radio}, {row.mode}", 2)
    return Blocks([heading, Paragraph(antenna, leads=True), Table(columns, lines), Paragraph(verdict), Note(note)])
