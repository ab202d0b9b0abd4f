"""The reference levels and SAR limits of RSS-102."""

from rfexposure.calculation.output import display
from rfexposure.calculation.rules.limits import Level, Limits, define_levels, define_sar_limits
from rfexposure.calculation.rules.tables import Law

BOTH_ISSUES = "Issues 5 and 6"
INSTANTANEOUS = "instantaneous"
_UNIT = "W/m²"
_CITATION = "RSS-102, reference levels"
_SHORTENING = "616000/f^{1.2} min"
_SHORTENING_FROM_15_GHZ = f"6 min; above 15 GHz, {_SHORTENING}"

_BELOW_10_MHZ = {
    "general": (
        Level(0.003, 10, Law(83), Law(90), None, INSTANTANEOUS),
        Level(0.1, 10, None, Law(0.73, -1), None, "6 min"),
        Level(1.1, 10, Law(87, -0.5), None, None, "6 min"),
    ),
    "occupational": (
        Level(0.003, 10, Law(170), Law(180), None, INSTANTANEOUS),
        Level(0.1, 10, None, Law(1.6, -1), None, "6 min"),
        Level(1.29, 10, Law(193, -0.5), None, None, "6 min"),
    ),
}
_FROM_10_MHZ = {
    "general": (
        Level(10, 20, Law(27.46), Law(0.0728), Law(2), "6 min"),
        Level(20, 48, Law(58.07, -0.25), Law(0.1540, -0.25), Law(8.944, -0.5), "6 min"),
        Level(48, 300, Law(22.06), Law(0.05852), Law(1.291), "6 min"),
        Level(300, 6000, Law(3.142, 0.3417), Law(0.008335, 0.3417), Law(0.02619, 0.6834), "6 min"),
        Level(6000, 150_000, Law(61.4), Law(0.163), Law(10), _SHORTENING_FROM_15_GHZ),
        Level(150_000, 300_000, Law(0.158, 0.5), Law(4.21e-4, 0.5), Law(6.67e-5, 1), _SHORTENING),
    ),
    "occupational": (
        Level(10, 20, Law(61.4), Law(0.163), Law(10), "6 min"),
        Level(20, 48, Law(129.8, -0.25), Law(0.3444, -0.25), Law(44.72, -0.5), "6 min"),
        Level(48, 100, Law(49.33), Law(0.1309), Law(6.455), "6 min"),
        Level(100, 6000, Law(15.60, 0.25), Law(0.04138, 0.25), Law(0.6455, 0.5), "6 min"),
        Level(6000, 150_000, Law(137), Law(0.364), Law(50), _SHORTENING_FROM_15_GHZ),
        Level(150_000, 300_000, Law(0.354, 0.5), Law(9.40e-4, 0.5), Law(3.33e-4, 1), _SHORTENING),
    ),
}
_SHARED = {
    population: define_levels(
        f"ised-levels-{population}",
        f"Reference levels from 10 MHz, {display.choice(population).lower()}",
        levels,
        citation=_CITATION,
        edition=BOTH_ISSUES,
        verified=True,
        density_unit=_UNIT,
    )
    for population, levels in _FROM_10_MHZ.items()
}
_SAR = define_sar_limits("ised-sar-limits", citation="RSS-102, SAR limits", edition=BOTH_ISSUES)


def _limits(issue: int, *, low_rows_verified: bool) -> dict[str, Limits]:
    limits = {}
    for population, levels in _BELOW_10_MHZ.items():
        low_rows = define_levels(
            f"ised-{issue}-low-levels-{population}",
            f"Reference levels below 10 MHz, {display.choice(population).lower()}",
            levels,
            citation=_CITATION,
            edition=f"Issue {issue}",
            verified=low_rows_verified,
            density_unit=_UNIT,
        )
        limits[population] = Limits(low_rows + _SHARED[population], _UNIT, w_m2_per_unit=1, sar=_SAR[population])
    return limits


ISSUE_5_LIMITS = _limits(5, low_rows_verified=True)
ISSUE_6_LIMITS = _limits(6, low_rows_verified=False)
