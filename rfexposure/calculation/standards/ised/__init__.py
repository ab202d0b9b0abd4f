"""RSS-102, Issues 5 and 6."""

from functools import partial

from rfexposure.calculation.rules.evaluations import MEASUREMENTS, PREDICTIONS, aperture
from rfexposure.calculation.rules.standard import Standard
from rfexposure.calculation.rules.sums import ExposureRatioSum, ThresholdRatioSum
from rfexposure.calculation.rules.tables import Correctable, define_table
from rfexposure.calculation.standards.ised import wording
from rfexposure.calculation.standards.ised.apd_exemption import ApdExemption
from rfexposure.calculation.standards.ised.eirp_exemption import EirpExemption, Issue6EirpExemption
from rfexposure.calculation.standards.ised.exemption import COLUMNS_MM
from rfexposure.calculation.standards.ised.ipd_exemption import IpdExemption, Issue6IpdExemption
from rfexposure.calculation.standards.ised.issues import FIFTH, SIXTH
from rfexposure.calculation.standards.ised.limits import ISSUE_5_LIMITS, ISSUE_6_LIMITS
from rfexposure.calculation.standards.ised.nerve_stimulation import NerveExemption, NerveFields, NerveRatioSum
from rfexposure.calculation.standards.ised.review import review_identifiers
from rfexposure.calculation.standards.ised.sar_exemption import Issue5SarExemption, Issue6SarExemption
from rfexposure.calculation.standards.shared import practice

_SUMS = (ThresholdRatioSum(), ExposureRatioSum(), NerveRatioSum())
_SUBJECTS = {
    "power-density": "reference levels",
    "aperture": f"reference levels; {aperture.CLAUSE}",
    "field-strength": "reference levels",
    "measured-power-density": "reference levels",
    "measured-sar": "SAR limits",
    "ns-fields": "instantaneous reference levels",
    "threshold-ratio-sum": "simultaneous transmission",
    "exposure-ratio-sum": "simultaneous transmission",
    "ns-ratio-sum": "nerve stimulation",
}
_ISSUE_6_NUMBERS = {
    "ns-exemption": "6.2",
    "sar-exemption": "6.3",
    "apd-exemption": "6.4",
    "ipd-exemption": "6.5",
    "eirp-exemption": "6.6",
}
_TITLES = {m.id: m.title for m in (NerveExemption, Issue6SarExemption, ApdExemption, IpdExemption, EirpExemption)}
_ISSUE_6_NUMBER_ROWS = define_table(
    "ised-6-clauses",
    "Clause numbers of the exemptions",
    citation="RSS-102, section 6",
    edition="Issue 6",
    verified=False,
    columns=("Exemption", "Clause"),
    rows=[(_TITLES[method], number) for method, number in _ISSUE_6_NUMBERS.items()],
    correctable=Correctable(("label", "text"), (SIXTH.standard,)),
)


def _clauses(issue: int, numbers: dict[str, str]) -> dict[str, str]:
    return {rule: f"RSS-102 Issue {issue}, {place}" for rule, place in (_SUBJECTS | numbers).items()}


_standard = partial(
    Standard,
    authority="ISED",
    sums=_SUMS,
    mobile_from_mm=practice.MOBILE_FROM_MM,
    boundary_policy=practice.MOBILE_AT_200,
    jumps_mm=(practice.MOBILE_FROM_MM,),
    columns_mm=COLUMNS_MM,
    usual_bands_mhz=practice.USUAL_BANDS_MHZ,
    coils_below_mhz=practice.COILS_BELOW_MHZ,
    review_identifiers=review_identifiers,
)

ISSUE_5 = _standard(
    id=FIFTH.standard,
    title="ISED RSS-102 Issue 5",
    edition="Issue 5",
    wording=wording.ISSUE_5,
    superseded="ISED has accepted only Issue 6 for applications since 2024-12-15.",
    limits=ISSUE_5_LIMITS,
    methods=(*MEASUREMENTS, Issue5SarExemption, IpdExemption, EirpExemption, *PREDICTIONS, NerveFields),
    clauses=_clauses(5, {"sar-exemption": "2.5.1", "eirp-exemption": "2.5.2"})
    | {"ipd-exemption": "Notice 2021-DRS0005"},
)

ISSUE_6 = _standard(
    id=SIXTH.standard,
    title="ISED RSS-102 Issue 6",
    edition="Issue 6",
    wording=wording.ISSUE_6,
    market="Canada (ISED)",
    by_default=True,
    limits=ISSUE_6_LIMITS,
    methods=(
        *MEASUREMENTS,
        Issue6SarExemption,
        Issue6IpdExemption,
        ApdExemption,
        Issue6EirpExemption,
        *PREDICTIONS,
        NerveFields,
        NerveExemption,
    ),
    clauses=_clauses(6, _ISSUE_6_NUMBERS),
    clause_sources=dict(zip(_ISSUE_6_NUMBERS, _ISSUE_6_NUMBER_ROWS, strict=True)),
    interpolates_distance=True,
)

STANDARDS = (ISSUE_5, ISSUE_6)
