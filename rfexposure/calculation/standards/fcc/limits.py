"""The exposure limits that both FCC standards share."""

from rfexposure.calculation.rules.limits import Level, Limits, define_levels, define_sar_limits
from rfexposure.calculation.rules.tables import Law

CFR_EDITION = "Title 47, Part 1"
_UNIT = "mW/cm²"

_GENERAL = define_levels(
    "fcc-limits-general",
    "Maximum permissible exposure, general population",
    (
        Level(0.3, 1.34, Law(614), Law(1.63), Law(100), "30 min"),
        Level(1.34, 30, Law(824, -1), Law(2.19, -1), Law(180, -2), "30 min"),
        Level(30, 300, Law(27.5), Law(0.073), Law(0.2), "30 min"),
        Level(300, 1500, None, None, Law(1, 1, divisor=1500), "30 min"),
        Level(1500, 100_000, None, None, Law(1), "30 min"),
    ),
    citation="47 CFR 1.1310",
    edition=CFR_EDITION,
    verified=True,
    density_unit=_UNIT,
)
_OCCUPATIONAL = define_levels(
    "fcc-limits-occupational",
    "Maximum permissible exposure, occupational",
    (
        Level(0.3, 3, Law(614), Law(1.63), Law(100), "6 min"),
        Level(3, 30, Law(1842, -1), Law(4.89, -1), Law(900, -2), "6 min"),
        Level(30, 300, Law(61.4), Law(0.163), Law(1), "6 min"),
        Level(300, 1500, None, None, Law(1, 1, divisor=300), "6 min"),
        Level(1500, 100_000, None, None, Law(5), "6 min"),
    ),
    citation="47 CFR 1.1310",
    edition=CFR_EDITION,
    verified=True,
    density_unit=_UNIT,
)
_CHARGERS = define_levels(
    "fcc-limits-chargers",
    "Field limits below 300 kHz, for wireless chargers",
    (Level(0.003, 0.1, Law(83), Law(90), None, ""), Level(0.1, 0.3, Law(614), Law(1.63), None, "")),
    citation="KDB 680106",
    edition="Edition not checked",
    verified=False,
    density_unit=_UNIT,
)
_SAR = define_sar_limits("fcc-sar-limits", citation="47 CFR 1.1310", edition=CFR_EDITION)

# The verified rows come first, so that they are the ones cited where two rows give the same limit.
LIMITS = {
    population: Limits(levels + _CHARGERS, _UNIT, w_m2_per_unit=10, sar=_SAR[population])
    for population, levels in (("general", _GENERAL), ("occupational", _OCCUPATIONAL))
}
