"""The references and words of the EU and of Great Britain."""

from rfexposure.calculation.rules.wording import Citation, Wording, english_manual

_EXCLUDED = ("low-power",)
_EVALUATED = (
    "power-density",
    "aperture",
    "field-strength",
    "measured-power-density",
    "measured-sar",
    "exposure-ratio-sum",
)
_RECOMMENDATION = Citation(
    "Recommendation 1999/519/EC",
    "Limitation of exposure of the general public to electromagnetic fields (0 Hz to 300 GHz)",
    "Annexes II to IV",
    ("general",),
)
_NOT_ASSESSED = (
    "Not assessed: whole-body SAR, contact and limb currents, energy absorbed per pulse, effects on medical implants, "
    "stricter national limits, sites in service, and the rest of the requirement, such as electrical safety."
)


def _methods(prefix: str) -> tuple[Citation, ...]:
    return (
        Citation(f"{prefix} 62479", "Assessment of low-power electronic and electrical equipment", "2010", _EXCLUDED),
        Citation(f"{prefix} 50663", "Generic standard for assessment of low-power equipment", "2017", _EXCLUDED),
        Citation(
            f"{prefix} IEC 62311",
            "Assessment of electronic and electrical equipment related to human exposure restrictions for "
            "electromagnetic fields (0 Hz to 300 GHz)",
            "2020",
            _EVALUATED,
        ),
        Citation(
            f"{prefix} 50665",
            "Generic standard for assessment of electronic and electrical equipment",
            "2017",
            _EVALUATED,
        ),
        Citation(
            "OET Bulletin 65",
            "Evaluating Compliance with FCC Guidelines for Human Exposure to Radiofrequency Electromagnetic Fields",
            "Edition 97-01, August 1997",
            ("aperture",),
        ),
    )


def _wording(law: Citation, requirement: str, workers: Citation, prefix: str, not_claimed: str) -> Wording:
    return Wording(
        requirements=dict.fromkeys(("portable", "mobile"), requirement),
        citations=(law, _RECOMMENDATION, workers, *_methods(prefix)),
        populations={"general": "the general public", "occupational": "workers"},
        exempt=dict.fromkeys(
            ("portable", "mobile"),
            "below the low-power exclusion level of {clause}, so no further evaluation is needed",
        ),
        within_limit="within the reference level for {population} {place} ({clause})",
        shown_by={
            "measured-sar": "the reported SAR is within the limit over 10 g for {population} {place} ({clause})",
            "field-strength": "the measured fields are within the reference levels for {population} {place} ({clause})",
            "ns-fields": "the measured fields are within the levels for nerve stimulation {place}",
        },
        manuals=(english_manual(f"the limits on RF exposure applied under {requirement},"),),
        not_assessed=_NOT_ASSESSED,
        not_claimed=not_claimed,
        after_failure="Where a reference level or an action level is exceeded, the basic restriction may still be "
        "shown to hold by a further assessment.",
    )


EU_RED = _wording(
    Citation("Directive 2014/53/EU", "Radio Equipment Directive", "Article 3.1(a)"),
    "Directive 2014/53/EU, Article 3.1(a)",
    Citation(
        "Directive 2013/35/EU", "Exposure of workers to electromagnetic fields", "Annexes II and III", ("occupational",)
    ),
    "EN",
    "No presumption of conformity with Directive 2014/53/EU is claimed.",
)
UK_RER = _wording(
    Citation("SI 2017/1206", "Radio Equipment Regulations 2017", "Regulation 6(1)(a)"),
    "Radio Equipment Regulations 2017, regulation 6(1)(a)",
    Citation(
        "SI 2016/588",
        "Control of Electromagnetic Fields at Work Regulations 2016",
        "Schedule, Part 2",
        ("occupational",),
    ),
    "BS EN",
    "No presumption of conformity with the Radio Equipment Regulations 2017 is claimed. "
    "The UK assessment is for Great Britain.",
)
