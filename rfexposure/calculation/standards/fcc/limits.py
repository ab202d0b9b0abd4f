"""The exposure limits that both FCC standards share."""

from rfexposure.calculation.rules.limits import Level, Limits, define_levels
from rfexposure.calculation.rules.tables import Correctable, LimitFormula, define_table
from rfexposure.calculation.standards.shared.north_america import SAR_RANGE_MHZ, define_sar_limits
from rfexposure.calculation.standards.shared.practice import H_NEEDED, H_NEEDED_BELOW_MHZ

CFR_ID, V06_ID = STANDARD_IDS = "fcc-1.1307", "fcc-kdb447498-v06"
CFR_EDITION = "Title 47, Part 1"
_UNIT = "mW/cm²"

_GENERAL = define_levels(
    "fcc-limits-general",
    "Maximum permissible exposure, general population",
    (
        Level(0.3, 1.34, LimitFormula(614), LimitFormula(1.63), LimitFormula(100), "30 min"),
        Level(1.34, 30, LimitFormula(824, -1), LimitFormula(2.19, -1), LimitFormula(180, -2), "30 min"),
        Level(30, 300, LimitFormula(27.5), LimitFormula(0.073), LimitFormula(0.2), "30 min"),
        Level(300, 1500, None, None, LimitFormula(1, 1, divisor=1500), "30 min"),
        Level(1500, 100_000, None, None, LimitFormula(1), "30 min"),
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
        Level(0.3, 3, LimitFormula(614), LimitFormula(1.63), LimitFormula(100), "6 min"),
        Level(3, 30, LimitFormula(1842, -1), LimitFormula(4.89, -1), LimitFormula(900, -2), "6 min"),
        Level(30, 300, LimitFormula(61.4), LimitFormula(0.163), LimitFormula(1), "6 min"),
        Level(300, 1500, None, None, LimitFormula(1, 1, divisor=300), "6 min"),
        Level(1500, 100_000, None, None, LimitFormula(5), "6 min"),
    ),
    citation="47 CFR 1.1310",
    edition=CFR_EDITION,
    verified=True,
    density_unit=_UNIT,
)
_CHARGERS = define_levels(
    "fcc-limits-chargers",
    "Field limits below 300 kHz, for wireless chargers",
    (
        Level(0.003, 0.1, LimitFormula(83), LimitFormula(90), None, ""),
        Level(0.1, 0.3, LimitFormula(614), LimitFormula(1.63), None, ""),
    ),
    citation="KDB 680106",
    edition="Edition not checked",
    verified=False,
    density_unit=_UNIT,
    standards=STANDARD_IDS,
)
_PORTABLE_FIELDS_BELOW_MHZ = 1
(_PORTABLE_FIELDS,) = define_table(
    "fcc-portable-fields",
    "Where measured fields may stand for the SAR of a portable",
    citation="KDB 680106",
    edition="Edition not checked",
    verified=False,
    columns=("Equipment", "Below (MHz)"),
    rows=(("Wireless chargers", _PORTABLE_FIELDS_BELOW_MHZ),),
    correctable=Correctable(("label", "higher"), STANDARD_IDS),
)
_SAR = define_sar_limits("fcc-sar-limits", citation="47 CFR 1.1310", edition=CFR_EDITION)

# The verified rows come first, so that they are the ones cited where two rows give the same limit.
LIMITS = {
    population: Limits(
        levels + _CHARGERS,
        _UNIT,
        w_m2_per_unit=10,
        sar=_SAR[population],
        sar_range_mhz=SAR_RANGE_MHZ,
        measured_density_from_mhz=SAR_RANGE_MHZ[1],
        portable_fields_below_mhz=_PORTABLE_FIELDS_BELOW_MHZ,
        portable_fields_source=_PORTABLE_FIELDS,
        h_needed_below_mhz=H_NEEDED_BELOW_MHZ,
        h_needed_policy=H_NEEDED,
    )
    for population, levels in (("general", _GENERAL), ("occupational", _OCCUPATIONAL))
}
GENERAL_POPULATION = LIMITS["general"]
