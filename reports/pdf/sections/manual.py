"""The statement for the user manual. It is copied out of the report, so it carries its own conditions."""

from collections.abc import Sequence

from reports.pdf import wording
from reports.pdf.typeset.flow import Flow
from reports.pdf.typeset.table import facts
from rfexposure.calculation import STANDARDS
from rfexposure.calculation.output.result import Assessment, StandardSummary
from rfexposure.calculation.rules.wording import Manual
from rfexposure.calculation.standards.ised import wording as ised_wording

LABEL_WIDTH = 62


ENGLISH, FRENCH = ised_wording.ISSUE_6.manuals


def manual(flow: Flow, standard: StandardSummary, assessments: Sequence[Assessment]) -> None:
    outside = [assessment for assessment in assessments if assessment.body_region != "implant"]
    if not outside:
        return
    for assessment in outside:
        if reason := _why_farther(assessment):
            separation = wording.millimetres(assessment.separation_mm)
            flow.paragraph(f"{wording.place(assessment)}: the separation to keep is {separation}, {reason}.")
    flow.paragraph("Statement for the user manual:", leads=True)
    statements = [
        (language.name, wording.lines(*(_statement(language, each, named=len(assessments) > 1) for each in outside)))
        for language in STANDARDS[standard.id].wording.manuals
    ]
    facts(flow, statements, LABEL_WIDTH)


def _why_farther(assessment: Assessment) -> str:
    """Empty where the separation is simply the declared distance, rounded up."""
    rows, separation_mm = assessment.rows, assessment.separation_mm or 0
    if all(separation_mm < row.distance_mm + 1 for row in rows):
        return ""
    if any(separation_mm < row.distance_mm + 1 for row in rows):
        return "the greatest distance of any radio"
    if any(separation_mm < (check.far_field_mm or 0) + 1 for row in rows for check in row.checks):
        return "where the far field begins"
    return "the least from which it passes at every greater distance too"


def _statement(language: Manual, assessment: Assessment, *, named: bool) -> str:
    occupational, limb = assessment.population == "occupational", assessment.body_region == "limb"
    sentences = [language.condition.format(assessment.condition)] if named else []
    population = language.populations[occupational]
    sentences.append(language.complies.format(population=population))
    if assessment.separation_mm:
        distance = wording.millimetres(assessment.separation_mm)
        sentences.append(language.apart.format(distance=distance, part=language.parts[limb]))
    else:
        sentences.append(language.in_contact[limb])
    if len(assessment.radios) > 1 and all(len(group.radios) == 1 for group in assessment.simultaneous):
        sentences.append(language.one_radio_only)
    if limb:
        sentences.append(language.limbs_only)
    if occupational:
        sentences.append(language.trained_only)
    return " ".join(sentences)
