"""What a standard gives a report to say: its references, its conclusion's words and its statements for the manual."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Citation:
    number: str
    title: str
    edition: str = ""
    when: tuple[str, ...] = ()
    """It is cited if any of these is true of the assessment, and always if there are none.

    They are the ids of the methods used, "portable", "mobile", "general", "occupational", "module", "chains" (antenna
    chains are combined) and "charger".
    """


@dataclass(frozen=True, kw_only=True)
class Manual:
    """The user manual's sentences in one language.

    Pairs are for the general population and occupational use, or for the body and a limb.
    """

    name: str
    decimal_mark: str
    condition: str
    """Takes the {name} of a condition, which is in English, or its {number}."""
    complies: str
    populations: tuple[str, str]
    apart: str
    worn_apart: str
    parts: tuple[str, str]
    in_contact: tuple[str, str]
    limbs_only: str
    trained_only: str
    one_radio_only: str


def english_manual(limits: str) -> Manual:
    return Manual(
        name="English",
        decimal_mark=".",
        condition="For the use “{name}”:",
        complies=f"This equipment complies with {limits} for {{population}}.",
        populations=("the general population", "occupational (controlled) use"),
        apart="Install and use it with at least {distance} between the antenna and {part}.",
        worn_apart="It was assessed with at least {distance} between the antenna and {part}. Wear, hold or place it "
        "only as its instructions describe, so that this distance holds.",
        parts=("your body", "your limbs"),
        in_contact=(
            "It may be worn or used in contact with the body.",
            "It may be worn or used in contact with a limb.",
        ),
        limbs_only="This covers exposure of the limbs only, not of the head or trunk.",
        trained_only="It is only for users who are trained to control their exposure.",
        one_radio_only="This holds only while one of its radios transmits at a time.",
    )


@dataclass(frozen=True, kw_only=True)
class Wording:
    requirements: Mapping[str, str]
    """The clause that calls for the assessment, for "portable" and for "mobile" use."""
    citations: tuple[Citation, ...]
    populations: Mapping[str, str]
    """The standard's own names for "general" and "occupational" exposure."""
    exempt: Mapping[str, str]
    """What an exemption shows, for "portable" and for "mobile" use. Takes {clause}, and {place}: "at 20 cm"."""
    within_limit: str
    """What an evaluation shows. Takes those and {population}."""
    shown_by: Mapping[str, str] = field(default_factory=dict)
    """By method, in place of `exempt` or `within_limit`."""
    limit_distance: str = "Compliance distance"
    """The name of the distance at which the predicted power density equals its limit."""
    manuals: tuple[Manual, ...]
    identifiers: tuple[str, ...] = ()
    """The keys of an EUT that concern this authority alone."""
    host_guidance: str = ""
    """What asks a module's maker for instructions to the host's maker."""
    rounding: str = ""
    """For under a table with a value that the rule rounds."""
    not_assessed: str = ""
    not_claimed: str = ""
    """Stands wherever the verdict does."""
    after_failure: str = ""
