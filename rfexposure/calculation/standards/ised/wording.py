"""ISED's references and words."""

from rfexposure.calculation.rules.wording import Citation, Manual, Wording, english_manual

_TITLE = "Radio Frequency (RF) Exposure Compliance of Radiocommunication Apparatus (All Frequency Bands)"
_SAFETY_CODE_6 = Citation(
    "Health Canada Safety Code 6",
    "Limits of Human Exposure to Radiofrequency Electromagnetic Energy in the Frequency Range from 3 kHz to 300 GHz",
    "2015",
)


def _french(edition: str) -> Manual:
    return Manual(
        name="Français",
        decimal_mark=",",
        condition="Pour l’usage n°\u00a0{number}\u00a0:",
        complies=f"Cet appareil respecte les limites d’exposition aux radiofréquences du CNR-102, {edition} édition, "
        "d’ISDE et du Code de sécurité 6 de Santé Canada pour {population}.",
        populations=("le grand public", "un usage professionnel (contrôlé)"),
        apart="Installez-le et utilisez-le en gardant au moins {distance} entre l’antenne et {part}.",
        worn_apart="Il a été évalué avec au moins {distance} entre l’antenne et {part}. Portez-le, tenez-le ou "
        "placez-le uniquement comme l’indique sa notice, afin de respecter cette distance.",
        parts=("votre corps", "vos membres"),
        in_contact=(
            "Il peut être porté ou utilisé au contact du corps.",
            "Il peut être porté ou utilisé au contact d’un membre.",
        ),
        limbs_only="Cela vaut uniquement pour l’exposition des membres, et non de la tête ou du tronc.",
        trained_only="Il est réservé aux utilisateurs formés à maîtriser leur exposition.",
        one_radio_only="Cela vaut uniquement lorsqu’un seul de ses émetteurs fonctionne à la fois.",
    )


def _issue(number: int, dated: str) -> Wording:
    name = f"RSS-102 Issue {number}"
    return Wording(
        requirements={"portable": name, "mobile": name},
        citations=(Citation("RSS-102", _TITLE, f"Issue {number}, {dated}"), _SAFETY_CODE_6),
        populations={
            "general": "the general public (uncontrolled environment)",
            "occupational": "controlled use (controlled environment)",
        },
        exempt=dict.fromkeys(("portable", "mobile"), "exempt from routine evaluation {place} under {clause}"),
        within_limit=f"within the reference level of {name} for {{population}} {{place}}",
        shown_by={
            "sar-exemption": "exempt from routine SAR evaluation {place} under {clause}, so SAR testing is not "
            "required",
            "measured-sar": f"the reported SAR is within the limit of {name} for {{population}} {{place}}",
            "field-strength": f"the measured fields are within the reference levels of {name} for {{population}} "
            "{place}",
            "ns-exemption": "exempt from routine evaluation of nerve stimulation under {clause}",
            "ns-fields": f"the measured peak fields are within the levels of {name} for nerve stimulation",
        },
        manuals=(
            english_manual(f"the limits on RF exposure of ISED {name} and Health Canada Safety Code 6"),
            _french(f"{number}e"),
        ),
        identifiers=("ised_id", "contains_ised_ids", "pmn", "hvin", "fvin", "hmn"),
    )


ISSUE_5 = _issue(5, "March 2015, with Amendment 1 of 2021-02-02")
ISSUE_6 = _issue(6, "2023-12-15")
ENGLISH, FRENCH = ISSUE_6.manuals
