"""The reference levels and SAR limits of RSS-102."""

from functools import partial

from rfexposure.calculation.output import display
from rfexposure.calculation.rules.limits import Level, Limits, Stimulation, define_levels
from rfexposure.calculation.rules.tables import LimitFormula
from rfexposure.calculation.standards.ised.issues import FIFTH, SIXTH, Issue
from rfexposure.calculation.standards.shared.north_america import SAR_RANGE_MHZ, define_sar_limits
from rfexposure.calculation.standards.shared.practice import H_NEEDED, H_NEEDED_BELOW_MHZ

BOTH_ISSUES = "Issues 5 and 6"
INSTANTANEOUS = "instantaneous"
NERVE_STIMULATION_BELOW_MHZ = 10
_UNIT = "W/m²"
_CITATION = "RSS-102, reference levels"
_SHORTENING = "616000/f^{1.2} min"
_SHORTENING_FROM_15_GHZ = f"6 min; above 15 GHz, {_SHORTENING}"

_BELOW_10_MHZ = {
    "general": (
        Level(0.003, 10, LimitFormula(83), LimitFormula(90), None, INSTANTANEOUS),
        Level(0.1, 10, None, LimitFormula(0.73, -1), None, "6 min"),
        Level(1.1, 10, LimitFormula(87, -0.5), None, None, "6 min"),
    ),
    "occupational": (
        Level(0.003, 10, LimitFormula(170), LimitFormula(180), None, INSTANTANEOUS),
        Level(0.1, 10, None, LimitFormula(1.6, -1), None, "6 min"),
        Level(1.29, 10, LimitFormula(193, -0.5), None, None, "6 min"),
    ),
}
_FROM_10_MHZ = {
    "general": (
        Level(10, 20, LimitFormula(27.46), LimitFormula(0.0728), LimitFormula(2), "6 min"),
        Level(20, 48, LimitFormula(58.07, -0.25), LimitFormula(0.1540, -0.25), LimitFormula(8.944, -0.5), "6 min"),
        Level(48, 300, LimitFormula(22.06), LimitFormula(0.05852), LimitFormula(1.291), "6 min"),
        Level(
            300,
            6000,
            LimitFormula(3.142, 0.3417),
            LimitFormula(0.008335, 0.3417),
            LimitFormula(0.02619, 0.6834),
            "6 min",
        ),
        Level(6000, 150_000, LimitFormula(61.4), LimitFormula(0.163), LimitFormula(10), _SHORTENING_FROM_15_GHZ),
        Level(
            150_000,
            300_000,
            LimitFormula(0.158, 0.5),
            LimitFormula(4.21e-4, 0.5),
            LimitFormula(6.67e-5, 1),
            _SHORTENING,
        ),
    ),
    "occupational": (
        Level(10, 20, LimitFormula(61.4), LimitFormula(0.163), LimitFormula(10), "6 min"),
        Level(20, 48, LimitFormula(129.8, -0.25), LimitFormula(0.3444, -0.25), LimitFormula(44.72, -0.5), "6 min"),
        Level(48, 100, LimitFormula(49.33), LimitFormula(0.1309), LimitFormula(6.455), "6 min"),
        Level(100, 6000, LimitFormula(15.60, 0.25), LimitFormula(0.04138, 0.25), LimitFormula(0.6455, 0.5), "6 min"),
        Level(6000, 150_000, LimitFormula(137), LimitFormula(0.364), LimitFormula(50), _SHORTENING_FROM_15_GHZ),
        Level(
            150_000,
            300_000,
            LimitFormula(0.354, 0.5),
            LimitFormula(9.40e-4, 0.5),
            LimitFormula(3.33e-4, 1),
            _SHORTENING,
        ),
    ),
}


def _limits(issue: Issue) -> dict[str, Limits]:
    levels_table = partial(
        define_levels,
        citation=_CITATION,
        edition=issue.edition,
        verified=issue.verified,
        density_unit=_UNIT,
        standards=(issue.standard,),
    )
    sar = define_sar_limits(
        issue.table_id("sar-limits"),
        citation="RSS-102, SAR limits",
        edition=issue.edition,
        verified=issue.verified,
        standards=(issue.standard,),
    )
    limits = {}
    for population in _BELOW_10_MHZ:
        whose = display.choice(population).lower()
        low_id, high_id = f"ised-{issue.number}-low-levels-{population}", issue.table_id(f"levels-{population}")
        low_rows = levels_table(low_id, f"Reference levels below 10 MHz, {whose}", _BELOW_10_MHZ[population])
        high_rows = levels_table(high_id, f"Reference levels from 10 MHz, {whose}", _FROM_10_MHZ[population])
        limits[population] = Limits(
            low_rows + high_rows,
            _UNIT,
            w_m2_per_unit=1,
            sar=sar[population],
            sar_range_mhz=SAR_RANGE_MHZ,
            measured_density_from_mhz=SAR_RANGE_MHZ[1],
            portable_fields_below_mhz=NERVE_STIMULATION_BELOW_MHZ,
            h_needed_below_mhz=H_NEEDED_BELOW_MHZ,
            h_needed_policy=H_NEEDED,
            stimulation=Stimulation(NERVE_STIMULATION_BELOW_MHZ, level_index=0, measured_as="peak"),
        )
    return limits


ISSUE_5_LIMITS = _limits(FIFTH)
ISSUE_6_LIMITS = _limits(SIXTH)
