"""The EU's Radio Equipment Directive and Great Britain's regulations: one set of figures, two sets of citations."""

from collections.abc import Iterator

from rfexposure.calculation.findings.codes import define_findings, mode_finding
from rfexposure.calculation.output.result import Finding
from rfexposure.calculation.rules.applied import AppliedMode
from rfexposure.calculation.rules.evaluations import MEASUREMENTS, PREDICTIONS, aperture
from rfexposure.calculation.rules.standard import Standard
from rfexposure.calculation.rules.sums import ExposureRatioSum
from rfexposure.calculation.rules.tables import Correctable, define_table
from rfexposure.calculation.rules.wording import Wording
from rfexposure.calculation.standards.eu import wording
from rfexposure.calculation.standards.eu.limits import EU_ID, LIMITS, STANDARD_IDS, UK_ID
from rfexposure.calculation.standards.eu.low_power import LowPower
from rfexposure.calculation.standards.shared import practice
from rfexposure.calculation.standards.shared.nerve_stimulation import StimulationFields, StimulationSum

define_findings("note", "currents-not-assessed")

_CURRENTS_UP_TO_MHZ = 110


class _NerveFields(StimulationFields):
    summary = (
        "Below 10 MHz nothing is calculated. Both fields must be measured, as unaveraged RMS values, and be within the "
        "levels for stimulation."
    )
    symbols = {"E, H": "measured RMS fields", "E_{lim}, H_{lim}": "the levels for stimulation"}


class _NerveRatioSum(StimulationSum):
    symbols = {"ratio_{i}": "field of radio i over its level for stimulation"}
    tables = define_table(
        "eu-ns-sum",
        "Stimulation from several sources",
        citation="EN IEC 62311",
        edition="The standard was not read",
        verified=False,
        columns=("Ratios add", "Limit"),
        rows=(("Linearly, not squared", 1),),
        correctable=Correctable(("label", "higher"), STANDARD_IDS),
    )


def _review(mode: AppliedMode) -> Iterator[Finding]:
    if mode.source.band[0] <= _CURRENTS_UP_TO_MHZ:
        message = f"Up to {_CURRENTS_UP_TO_MHZ} MHz contact and limb currents have limits too. They were not assessed."
        yield mode_finding("currents-not-assessed", mode.source, message)


def _standard(
    id: str, title: str, edition: str, authority: str, market: str, words: Wording, series: str, laws: dict[str, str]
) -> Standard:
    """`series` is how the European standards are numbered there."""
    excluded_by, evaluated_by = f"{series} 62479:2010, 4.2", f"{series} IEC 62311:2020"
    exclusion_row, evaluation_row, *_ = define_table(
        f"{id}-citations",
        "Citations",
        citation=title,
        edition="The documents were not read",
        verified=False,
        columns=("Subject", "Citation"),
        rows=(("Low-power exclusion", excluded_by), ("Evaluations and sums", evaluated_by), *laws.items()),
        correctable=Correctable(("label", "text"), (id,)),
    )
    methods, sums = (*MEASUREMENTS, LowPower, *PREDICTIONS, _NerveFields), (ExposureRatioSum(), _NerveRatioSum())
    ids = [method.id for method in methods] + [summation.id for summation in sums]
    return Standard(
        id=id,
        title=title,
        edition=edition,
        authority=authority,
        market=market,
        wording=words,
        limits=LIMITS,
        methods=methods,
        sums=sums,
        clauses=dict.fromkeys(ids, evaluated_by)
        | {"low-power": excluded_by, "aperture": f"{aperture.CLAUSE}; {evaluated_by}"},
        clause_sources=dict.fromkeys(ids, evaluation_row) | {"low-power": exclusion_row},
        mobile_from_mm=practice.MOBILE_FROM_MM,
        boundary_policy=practice.MOBILE_AT_200,
        jumps_mm=(practice.MOBILE_FROM_MM,),
        usual_bands_mhz=practice.USUAL_BANDS_MHZ,
        review=_review,
    )


_FOR_PUBLIC = {"Limits for the general public": "Recommendation 1999/519/EC, Annexes II to IV"}
EU_RED = _standard(
    EU_ID,
    "EU Directive 2014/53/EU",
    "Article 3.1(a)",
    "EU",
    "European Union (CE)",
    wording.EU_RED,
    "EN",
    _FOR_PUBLIC
    | {
        "Limits for workers": "Directive 2013/35/EU, Annexes II and III",
        "Product standards": "EN 50663:2017; EN 50665:2017",
        "Northern Ireland follows": "Directive 2014/53/EU",
    },
)
UK_RER = _standard(
    UK_ID,
    "UK Radio Equipment Regulations 2017",
    "SI 2017/1206, regulation 6(1)(a)",
    "UK",
    "Great Britain (UKCA)",
    wording.UK_RER,
    "BS EN",
    _FOR_PUBLIC
    | {
        "Limits for workers": "SI 2016/588, Schedule, Part 2",
        "Product standards": "BS EN 50663:2017; BS EN 50665:2017",
        "Northern Ireland follows": "Directive 2014/53/EU",
    },
)

STANDARDS = (EU_RED, UK_RER)
