"""The two FCC standards."""

import math
from functools import partial

from rfexposure.calculation.rules.evaluations import MEASUREMENTS, PREDICTIONS, aperture
from rfexposure.calculation.rules.standard import Standard
from rfexposure.calculation.rules.sums import ExposureRatioSum
from rfexposure.calculation.standards.fcc import wording
from rfexposure.calculation.standards.fcc.gain_caps import gain_cap
from rfexposure.calculation.standards.fcc.limits import CFR_ID, LIMITS, V06_ID
from rfexposure.calculation.standards.fcc.mpe_based import MpeBased
from rfexposure.calculation.standards.fcc.one_milliwatt import (
    OneMilliwatt,
    OneMilliwattAsLastResort,
    OneMilliwattSumAsLastResort,
    OneMilliwattSumOrSpacing,
)
from rfexposure.calculation.standards.fcc.review import review, review_identifiers
from rfexposure.calculation.standards.fcc.sar_based import FARTHEST_MM, SarBased
from rfexposure.calculation.standards.fcc.sar_exclusion import BEYOND_50_FROM_MM, SarExclusion
from rfexposure.calculation.standards.fcc.splsr import Splsr
from rfexposure.calculation.standards.fcc.threshold_sum import ExemptionSum, ThresholdSumOnRequest
from rfexposure.calculation.standards.shared import practice
from rfexposure.calculation.standards.shared.practice import MOBILE_FROM_MM

_EXPOSURE_SUM = ExposureRatioSum()
_CFR_CLAUSES = {
    **{method.id: "47 CFR 1.1310" for method in (*MEASUREMENTS, *PREDICTIONS)},
    "aperture": f"47 CFR 1.1310; {aperture.CLAUSE}",
    "one-milliwatt": "47 CFR 1.1307(b)(3)(i)(A)",
    "one-milliwatt-sum": "47 CFR 1.1307(b)(3)(ii)(A)",
}

_standard = partial(
    Standard,
    authority="FCC",
    limits=LIMITS,
    mobile_from_mm=MOBILE_FROM_MM,
    boundary_policy=practice.MOBILE_AT_200,
    usual_bands_mhz=practice.USUAL_BANDS_MHZ,
    coils_below_mhz=practice.COILS_BELOW_MHZ,
    gain_cap=gain_cap,
    review=review,
    review_identifiers=review_identifiers,
)

CFR_1_1307 = _standard(
    id=CFR_ID,
    title="FCC 47 CFR 1.1307(b)(3)",
    edition="with KDB 447498 D04",
    wording=wording.CFR_1_1307,
    market="United States (FCC)",
    by_default=True,
    excludes=(V06_ID,),
    methods=(*MEASUREMENTS, OneMilliwatt, SarBased, MpeBased, *PREDICTIONS),
    sums=(OneMilliwattSumOrSpacing(), ExemptionSum(), _EXPOSURE_SUM),
    clauses=_CFR_CLAUSES
    | {
        "sar-based": "47 CFR 1.1307(b)(3)(i)(B)",
        "mpe-based": "47 CFR 1.1307(b)(3)(i)(C)",
        "threshold-ratio-sum": "47 CFR 1.1307(b)(3)(ii)(B)",
        "exposure-ratio-sum": "47 CFR 1.1310",
    },
    jumps_mm=(MOBILE_FROM_MM, math.nextafter(FARTHEST_MM, math.inf)),
)

KDB_447498_V06 = _standard(
    id=V06_ID,
    title="FCC KDB 447498 D01 v06",
    edition="v06",
    wording=wording.KDB_447498_V06,
    methods=(*MEASUREMENTS, SarExclusion, *PREDICTIONS, OneMilliwattAsLastResort),
    sums=(OneMilliwattSumAsLastResort(), ThresholdSumOnRequest(), _EXPOSURE_SUM, Splsr(_EXPOSURE_SUM)),
    clauses=_CFR_CLAUSES
    | {
        "sar-exclusion": "KDB 447498 D01 v06, 4.3.1",
        "threshold-ratio-sum": "KDB 447498 D01 v06, thresholds of 4.3.1",
        "exposure-ratio-sum": "KDB 447498 D01 v06, 4.3.2; 47 CFR 1.1310",
        "splsr": "KDB 447498 D01 v06, 4.3.2",
    },
    jumps_mm=(BEYOND_50_FROM_MM, MOBILE_FROM_MM),
)

STANDARDS = (CFR_1_1307, KDB_447498_V06)
