"""The FCC's references and words."""

from dataclasses import replace

from rfexposure.calculation.rules.wording import Citation, Wording, english_manual

_RULES = (
    Citation("47 CFR 2.1091", "Radiofrequency radiation exposure evaluation: mobile devices", when=("mobile",)),
    Citation("47 CFR 2.1093", "Radiofrequency radiation exposure evaluation: portable devices", when=("portable",)),
    Citation("47 CFR 1.1310", "Radiofrequency radiation exposure limits"),
    Citation("47 CFR 1.1307(b)", "Exemptions from routine evaluation of RF exposure"),
)
_GUIDANCE = (
    Citation(
        "OET Bulletin 65",
        "Evaluating Compliance with FCC Guidelines for Human Exposure to Radiofrequency Electromagnetic Fields",
        "Edition 97-01, August 1997",
        ("power-density", "aperture"),
    ),
    Citation("KDB 662911 D01", "Multiple Transmitter Output", "v02r01, 2013-10-31", ("chains",)),
    Citation("KDB 680106 D01", "Wireless Power Transfer", "v04, 2023-10-24", ("charger",)),
    Citation("KDB 996369 D03", "OEM Manual", when=("module",)),
)

CFR_1_1307 = Wording(
    requirements={"portable": "47 CFR 2.1093", "mobile": "47 CFR 2.1091"},
    citations=(
        *_RULES,
        Citation("KDB 447498 D04", "Interim General RF Exposure Guidance", "v01, November 2021"),
        *_GUIDANCE,
    ),
    populations={
        "general": "general population/uncontrolled exposure",
        "occupational": "occupational/controlled exposure",
    },
    exempt={
        "portable": "exempt from routine evaluation {place} under {clause}, so SAR testing is not required",
        "mobile": "exempt from routine evaluation {place} under {clause}",
    },
    within_limit="within the MPE limit for {population} {place} ({clause})",
    shown_by={
        "sar-exclusion": "SAR testing is not required {place}, by the test exclusion of {clause}",
        "measured-sar": "the reported SAR is within the limit for {population} {place} ({clause})",
        "field-strength": "the measured fields are within the MPE limits for {population} {place} ({clause})",
        "measured-power-density": "the measured power density is within the MPE limit for {population} {place} "
        "({clause})",
    },
    limit_distance="MPE distance",
    manuals=(english_manual("the FCC limits on RF exposure (47 CFR 1.1310)"),),
    rounding="The value is (P/d) × √f, with P in mW, d in mm and f in GHz. The rule rounds P and d to whole numbers "
    "first, and the result to one decimal. That rounded figure decides, and can lie well away from the unrounded one.",
    identifiers=("fcc_id", "contains_fcc_ids"),
    host_guidance="KDB 996369 D03, 2.3 and 2.6",
)

KDB_447498_V06 = replace(
    CFR_1_1307,
    citations=(*_RULES, Citation("KDB 447498 D01", "General RF Exposure Guidance", "v06, 2015"), *_GUIDANCE),
)
