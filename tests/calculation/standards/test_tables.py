from itertools import pairwise

import pytest

from rfexposure.calculation import STANDARDS, all_tables
from rfexposure.calculation.output import display
from rfexposure.calculation.rules.tables import LimitFormula, lowest
from rfexposure.calculation.standards.fcc import mpe_based
from rfexposure.calculation.standards.ised import eirp_exemption
from rfexposure.calculation.standards.ised.exemption import TableExemption

NORTH_AMERICAN = [s for s in STANDARDS.values() if s.authority in ("FCC", "ISED")]
LIMITS = {f"{s.id} {population}": limits for s in NORTH_AMERICAN for population, limits in s.limits.items()}
POWER_TABLES = [m for s in STANDARDS.values() for m in s.methods if issubclass(m, TableExemption)]


def assert_rows_meet(limit_rows, tolerance):
    for below, above in pairwise(limit_rows):
        assert below.high_mhz == above.low_mhz
        assert below.limit_formula.at(below.high_mhz) == pytest.approx(
            above.limit_formula.at(above.low_mhz), rel=tolerance
        )


@pytest.mark.parametrize("limits", LIMITS.values(), ids=LIMITS)
def test_neighbouring_reference_levels_meet(limits):
    from_mhz = limits.density_range_mhz[0]
    for limit_rows in (limits.density, limits.electric, limits.magnetic):
        assert_rows_meet(
            [limit_row for limit_row in limit_rows if limit_row.low_mhz >= from_mhz and limit_row.high_mhz > 1], 0.006
        )


@pytest.mark.parametrize("limits", LIMITS.values(), ids=LIMITS)
def test_fields_agree_with_power_density(limits):
    complete = [level for level, _ in limits.levels if level.e and level.h and level.s]
    assert len(complete) >= 3
    for level in complete:
        for mhz in (level.low_mhz, level.high_mhz):
            w_m2 = level.s.at(mhz) * limits.w_m2_per_unit
            assert (level.e.at(mhz) ** 2 / 377, 377 * level.h.at(mhz) ** 2) == pytest.approx((w_m2, w_m2), rel=0.008)


@pytest.mark.parametrize("population", ["general", "occupational"])
def test_european_levels_meet_and_agree_as_closely_as_their_two_digits_allow(population):
    limits = STANDARDS["eu-red"].limits[population]
    for limit_rows in (limits.density, limits.electric, limits.magnetic):
        assert_rows_meet([row for row in limit_rows if row.low_mhz >= 1], 0.05)
    for mhz in (10, 399, 400, 900, 1999, 2000, 5999, 6000, 300_000):
        e, h, s = (lowest(rows, (mhz, mhz))[0] for rows in (limits.electric, limits.magnetic, limits.density))
        assert (e**2 / 377, 377 * h**2) == pytest.approx((s, s), rel=0.05), mhz


@pytest.mark.parametrize(
    ("formula", "written"),
    [
        (LimitFormula(9, 1, 377), "9 × f/377"),
        (LimitFormula(1, 1, 200), "f/200"),
        (LimitFormula(9, -1, 377), "9/(377 × f)"),
        (LimitFormula(9, 0, 377), "9/377"),
    ],
)
def test_a_formula_is_written_with_all_its_coefficients(formula, written):
    assert formula.written() == written


def test_neighbouring_thresholds_meet():
    assert_rows_meet(mpe_based.THRESHOLDS, 0.003)
    # The flat 0.6 W row lies 7 % under both its neighbours.
    assert_rows_meet(eirp_exemption.THRESHOLDS, 0.085)


@pytest.mark.parametrize("method", POWER_TABLES)
def test_exemption_limits_rise_with_distance_as_the_solver_assumes(method):
    for mhz in (*method.table.frequencies_mhz, method.range_mhz[1]):
        assert all(0 < near < far for near, far in pairwise(method.table.limits_at(mhz)))


def test_every_table_is_cited_and_printable():
    for table in all_tables():
        assert table.citation
        assert table.edition
        assert {len(row) for row in table.rows} == {len(table.columns)}
    assert len({table.sha256 for table in all_tables()}) == len(all_tables())


def test_which_tables_are_unverified():
    assert {table.id for table in all_tables() if not table.verified} == {
        "dish-off-axis",
        "eu-low-power",
        "eu-low-power-estimate",
        "eu-ns-sum",
        "eu-red-citations",
        "uk-rer-citations",
        "scan-factor",
        "fcc-cellular-power",
        "fcc-portable-fields",
        "ised-6-eirp-exemption",
        "ised-6-ipd-exemption",
        "ised-6-levels-general",
        "ised-6-levels-occupational",
        "ised-6-sar-estimate",
        "ised-6-sar-factors",
        "ised-6-sar-limits",
        "fcc-charger-inquiry",
        "fcc-limb-factor",
        "fcc-limits-chargers",
        "fcc-v06-estimated-sar",
        "fcc-v06-splsr",
        "ised-6-apd-exemption",
        "ised-6-apd-factors",
        "ised-6-clauses",
        "ised-6-low-levels-general",
        "ised-6-low-levels-occupational",
        "ised-6-ns-exemption",
        "ised-6-sar-exemption",
        "ised-implant-exemption",
        "ised-ns-sum",
    }


def test_every_method_has_a_title_and_well_formed_formulas():
    for standard in STANDARDS.values():
        for method in standard.descriptions.values():
            assert method.id in display.METHOD_TITLES
            assert all(formula.count("{") == formula.count("}") for formula in method.formulas)
