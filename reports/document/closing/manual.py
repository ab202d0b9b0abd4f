"""The statement for the user manual. It is copied out of the report, so it carries its own conditions."""

from collections.abc import Sequence

from reports.document import distances, wording
from reports.document.blocks import Facts, Note, Paragraph, Writer
from reports.document.distances import Separation
from reports.document.job import Job, wording_of
from rfexposure.calculation.output.result import Assessment, StandardSummary
from rfexposure.calculation.rules.wording import Manual

LABEL_WIDTH = 84


def manual(flow: Writer, standard: StandardSummary, assessments: Sequence[Assessment], job: Job | None = None) -> None:
    everywhere = job.result.assessments if job else assessments
    uses = [
        (number, assessment, separation)
        for number, assessment in enumerate(assessments, 1)
        if (separation := distances.separation(everywhere, assessment.condition)) and not separation.implanted
    ]
    if not uses:
        return
    for _, assessment, separation in uses:
        if reason := _why_farther(assessment, separation):
            flow.add(Paragraph(f"{wording.place(assessment)}: the separation to keep is {separation}, {reason}."))
    several, languages = len(assessments) > 1, wording_of(standard.id).manuals
    statements = []
    for language in languages:
        sentences = [
            (language.condition.format(name=assessment.condition, number=number) + " " if several else "")
            + _statement(language, assessment, separation)
            for number, assessment, separation in uses
        ]
        statements.append((f"User manual, {language.name}", wording.lines(*sentences)))
    flow.add(Facts(statements, LABEL_WIDTH))
    if several and len(languages) > 1:
        numbered = "; ".join(f"{number} is “{assessment.condition}”" for number, assessment, _ in uses)
        flow.add(Note(f"A translation numbers the uses, for the manual to name in its own words: {numbered}."))


def _why_farther(assessment: Assessment, separation: Separation) -> str:
    """Empty where the separation is simply the declared distance, rounded up."""
    rows, separation_mm = assessment.rows, separation.distance_mm
    if all(separation_mm < row.distance_mm + 1 for row in rows):
        return ""
    if separation_mm != assessment.separation_mm:
        return "which another standard of this report needs"
    if any(separation_mm < row.distance_mm + 1 for row in rows):
        return "the greatest distance of any radio"
    if any(separation_mm < (check.far_field_mm or 0) + 1 for row in rows for check in row.checks if not check.region):
        return "where the far field begins"
    return "the least from which it passes at every greater distance too"


def _statement(language: Manual, assessment: Assessment, separation: Separation) -> str:
    occupational, limb = assessment.population == "occupational", assessment.body_region == "limb"
    sentences = [language.complies.format(population=language.populations[occupational])]
    if separation.may_touch:
        sentences.append(language.in_contact[limb])
    else:
        distance = wording.distance(separation.distance_mm).replace(".", language.decimal_mark)
        apart = language.worn_apart if separation.portable else language.apart
        sentences.append(apart.format(distance=distance, part=language.parts[limb]))
    if len(assessment.radios) > 1 and all(len(group.radios) == 1 for group in assessment.simultaneous):
        sentences.append(language.one_radio_only)
    if limb:
        sentences.append(language.limbs_only)
    if occupational:
        sentences.append(language.trained_only)
    return " ".join(sentences)
