"""The statement for the user manual. It is copied out of the report, so it carries its own conditions."""

from collections.abc import Sequence
from typing import NamedTuple

from reports.pdf import wording
from reports.pdf.typeset.flow import Flow
from reports.pdf.typeset.table import facts
from rfexposure.calculation.output.result import Assessment, StandardSummary

LABEL_WIDTH = 62


class _Language(NamedTuple):
    """Pairs are for the general population and occupational use, or for the body and a limb."""

    name: str
    condition: str
    complies: str
    populations: tuple[str, str]
    apart: str
    parts: tuple[str, str]
    in_contact: tuple[str, str]
    limbs_only: str
    trained_only: str
    one_radio_only: str


ENGLISH = _Language(
    name="English",
    condition="For the use “{}”:",
    complies="This equipment complies with the {authority} limits on RF exposure for {population}.",
    populations=("the general population", "occupational (controlled) use"),
    apart="Install and use it with at least {distance} between the antenna and {part}.",
    parts=("your body", "your limbs"),
    in_contact=("It may be used in contact with the body.", "It may be used in contact with a limb."),
    limbs_only="This covers exposure of the limbs only, not of the head or trunk.",
    trained_only="It is only for users who are trained to control their exposure.",
    one_radio_only="This holds only while one of its radios transmits at a time.",
)
FRENCH = _Language(
    name="Français",
    condition="Pour l’usage «\u00a0{}\u00a0»\u00a0:",
    complies="Cet appareil respecte les limites d’exposition aux radiofréquences fixées par ISDE pour {population}.",
    populations=("le grand public", "un usage professionnel (contrôlé)"),
    apart="Installez-le et utilisez-le en gardant au moins {distance} entre l’antenne et {part}.",
    parts=("votre corps", "vos membres"),
    in_contact=("Il peut être utilisé au contact du corps.", "Il peut être utilisé au contact d’un membre."),
    limbs_only="Cela vaut uniquement pour l’exposition des membres, et non de la tête ou du tronc.",
    trained_only="Il est réservé aux utilisateurs formés à maîtriser leur exposition.",
    one_radio_only="Cela vaut uniquement lorsqu’un seul de ses émetteurs fonctionne à la fois.",
)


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
        for language in ((ENGLISH, FRENCH) if standard.authority == "ISED" else (ENGLISH,))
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


def _statement(language: _Language, assessment: Assessment, *, named: bool) -> str:
    occupational, limb = assessment.population == "occupational", assessment.body_region == "limb"
    sentences = [language.condition.format(assessment.condition)] if named else []
    population = language.populations[occupational]
    sentences.append(language.complies.format(authority=assessment.authority, population=population))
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
