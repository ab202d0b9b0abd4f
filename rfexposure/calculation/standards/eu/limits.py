"""The reference levels and SAR limits that the EU and Great Britain share."""

import math

from rfexposure.calculation.output import display
from rfexposure.calculation.rules.limits import (
    FREE_SPACE_OHMS,
    Level,
    Levels,
    Limits,
    SarLimit,
    Stimulation,
    define_levels,
)
from rfexposure.calculation.rules.tables import LimitFormula, define_policy, define_table
from rfexposure.calculation.standards.shared.practice import H_NEEDED, H_NEEDED_BELOW_MHZ

EU_ID, UK_ID = STANDARD_IDS = "eu-red", "uk-rer"
CALCULATED_FROM_MHZ = 10
TOP_MHZ = 300_000
_UNIT = "W/m²"
_EDITION = "As national laws reproduce it"
_FOR_PUBLIC, _FOR_WORKERS = "Recommendation 1999/519/EC", "Directive 2013/35/EU"
_SHORTENING = "6 min; above 10 GHz, 68/(f in GHz)^{1.05} min"
_MICROTESLA_PER_A_M = 0.4 * math.pi

_PUBLIC = define_levels(
    "eu-levels-general",
    "Reference levels, general public",
    (
        Level(0.003, 0.15, LimitFormula(87), LimitFormula(5), None, "None; 6 min from 0.1 MHz"),
        Level(0.15, 1, LimitFormula(87), LimitFormula(0.73, -1), None, "6 min"),
        Level(1, 10, LimitFormula(87, -0.5), LimitFormula(0.73, -1), None, "6 min"),
        Level(10, 400, LimitFormula(28), LimitFormula(0.073), LimitFormula(2), "6 min"),
        Level(400, 2000, LimitFormula(1.375, 0.5), LimitFormula(0.0037, 0.5), LimitFormula(1, 1, 200), "6 min"),
        Level(2000, TOP_MHZ, LimitFormula(61), LimitFormula(0.16), LimitFormula(10), _SHORTENING),
    ),
    citation=_FOR_PUBLIC,
    edition=_EDITION,
    verified=True,
    density_unit=_UNIT,
)

# As the directive gives them: with B in µT in the place of H.
_ACTION_LEVELS = (
    Level(0.003, 10, LimitFormula(170), LimitFormula(100), None, "None: for stimulation"),
    Level(0.1, 1, LimitFormula(610), LimitFormula(2, -1), None, "6 min", includes_high=False),
    Level(1, 10, LimitFormula(610, -1), LimitFormula(2, -1), None, "6 min", includes_high=False),
    Level(10, 400, LimitFormula(61), LimitFormula(0.2), None, "6 min", includes_high=False),
    Level(400, 2000, LimitFormula(3, 0.5), LimitFormula(0.01, 0.5), None, "6 min", includes_high=False),
    Level(2000, 6000, LimitFormula(140), LimitFormula(0.45), None, "6 min", includes_high=False),
    Level(6000, TOP_MHZ, LimitFormula(140), LimitFormula(0.45), LimitFormula(50), _SHORTENING),
)
_DERIVED_DENSITIES = (
    (Level(10, 400, None, None, LimitFormula(61**2 / FREE_SPACE_OHMS), "", includes_high=False), "E^{2}/377"),
    (Level(400, 2000, None, None, LimitFormula(9, 1, FREE_SPACE_OHMS), "", includes_high=False), "E^{2}/377"),
    (Level(2000, 6000, None, None, LimitFormula(50), "", includes_high=False), "ICNIRP's level, which is lower"),
)


def _frequencies(level: Level) -> str:
    return display.band(level[:2], "") if level.includes_high else f"{level.low_mhz:g} to < {level.high_mhz:g}"


def _written(formula: LimitFormula | None) -> str:
    return formula.written() if formula else ""


def _in_a_m(level: Level) -> Level:
    assert level.h
    return level._replace(h=LimitFormula(level.h.coefficient / _MICROTESLA_PER_A_M, level.h.exponent))


def _workers() -> Levels:
    action_rows = define_table(
        "eu-levels-occupational",
        "Action levels, workers",
        citation=_FOR_WORKERS,
        edition=_EDITION,
        verified=True,
        columns=("f (MHz)", "E (V/m)", "B (µT)", f"S ({_UNIT})", "Averaging time"),
        rows=[(_frequencies(level), *map(_written, level[2:5]), level.averaging) for level in _ACTION_LEVELS],
        note="H in A/m is B/(0.4π). 170 V/m is the low action level, and limbs are given no higher B.",
    )
    density_rows = define_table(
        "eu-density-occupational",
        "Power density for workers below 6 GHz, where the action levels give none",
        citation=f"Derived from {_FOR_WORKERS}",
        edition=_EDITION,
        verified=True,
        columns=("f (MHz)", f"S ({_UNIT})", "From"),
        rows=[(_frequencies(level), _written(level.s), origin) for level, origin in _DERIVED_DENSITIES],
    )
    levels = (*map(_in_a_m, _ACTION_LEVELS), *(level for level, _ in _DERIVED_DENSITIES))
    return tuple(sorted(zip(levels, action_rows + density_rows, strict=True), key=lambda row: row[0].low_mhz))


_SAR = {"general": (2.0, 4.0, (0.1, 10_000)), "occupational": (10.0, 20.0, (0.1, 6000))}
_SAR_ROWS = define_table(
    "eu-sar-limits",
    "SAR limits, over 10 g",
    citation=f"{_FOR_PUBLIC}; {_FOR_WORKERS}",
    edition=_EDITION,
    verified=True,
    columns=("Population", "Head and body (W/kg)", "Limbs (W/kg)", "f (MHz)"),
    rows=[(display.choice(whose), body, limb, display.band(band, "")) for whose, (body, limb, band) in _SAR.items()],
)
_ONE_GRAM_STANDS = define_policy(
    "eu-sar-over-1-g", "Where no SAR over 10 g is declared, the declared SAR stands for it: over 1 g it is never lower."
)
_PEAKS = define_policy(
    "eu-peaks",
    "During a pulse the power density may reach 1000 times its limit, so the duty cycle, times any share of a scan, "
    "counts as at least 0.001. A level that is exceeded fails.",
)
_WORKERS_DENSITY = define_policy(
    "eu-workers-density",
    "Below 6 GHz the action levels give no power density. That of a plane wave with their E field is used and, from "
    "2 GHz, ICNIRP's lower 50 W/m². The limit on peaks is applied there too.",
)


def _limits(population: str, levels: Levels, density_policies: tuple[str, ...]) -> Limits:
    (body, limb, sar_range_mhz), row = _SAR[population], _SAR_ROWS[list(_SAR).index(population)]
    return Limits(
        levels,
        _UNIT,
        w_m2_per_unit=1,
        sar=(SarLimit(body, row, mass_g=10), SarLimit(limb, row, mass_g=10)),
        sar_range_mhz=sar_range_mhz,
        sar_policies=(_ONE_GRAM_STANDS,),
        measured_density_from_mhz=6000,
        portable_fields_below_mhz=CALCULATED_FROM_MHZ,
        h_needed_below_mhz=H_NEEDED_BELOW_MHZ,
        h_needed_policy=H_NEEDED,
        stimulation=Stimulation(CALCULATED_FROM_MHZ, level_index=0, measured_as="unaveraged RMS"),
        peak_factor=1000,
        fields_from_density=False,
        density_policies=density_policies,
    )


LIMITS = {
    "general": _limits("general", _PUBLIC, (_PEAKS,)),
    "occupational": _limits("occupational", _workers(), (_PEAKS, _WORKERS_DENSITY)),
}
