import pytest

from rfexposure.calculation import LabTable, LabTableError, all_tables, compare_lab_table, table_with
from rfexposure.calculation.output.notation import plain
from rfexposure.calculation.rules.cells import figures_in, with_figures
from rfexposure.calculation.rules.tables import CORRECTABLE, TABLES
from tests.calculation.devices import CFR, EU, ISSUE_5, ISSUE_6, UK, V06, device, judge, mode

UNVERIFIED = [table for table in all_tables() if not table.verified]
LIMB, WORKERS, IMPLANT = {"body_region": "limb"}, {"population": "occupational"}, {"body_region": "implant"}
FIELDS = {"measured_e_v_m": 1, "measured_h_a_m": 0.01}
COIL = mode(0.125, eirp_mw=0.001, coil_turns=1, coil_current_a=1, coil_size_mm=40)
DISH = mode(14_000, conducted_mw=100, gain_dbi=43, aperture_diameter_mm=1200)
RADAR = mode(9400, eirp_mw=1000, antenna_size_mm=500, beamwidth_deg=4, scan_angle_deg=360, scan_interlock=True)
APART = {"pair_distances_mm": [{"radios": ["A", "B"], "distance_mm": 80}]}

# For each † table: a cell, another figure for it, and a device whose figures must then change.
READERS = {
    "dish-off-axis": (0, 1, "50", device(CFR, 500, DISH)),
    "eu-low-power": (0, 2, "30", device(UK, 5, mode(eirp_mw=1), condition=LIMB)),
    "eu-low-power-estimate": (0, 1, "0,5", device(EU, 5, mode(eirp_mw=1), mode(eirp_mw=1))),
    "eu-ns-sum": (0, 1, "0.5", device(EU, 5, mode(0.125, **FIELDS), mode(0.125, **FIELDS))),
    "eu-red-citations": (0, 1, "EN 62479, 4.3", device(EU, 5, mode(eirp_mw=1))),
    "uk-rer-citations": (1, 1, "BS EN 62311", device(UK, 200, mode(eirp_mw=100))),
    "fcc-cellular-power": (5, 2, "1", device(CFR, 200, mode(1880, conducted_mw=200, gain_dbi=0))),
    "fcc-charger-inquiry": (1, 1, "300", device(CFR, 200, mode(0.128, **FIELDS))),
    "fcc-limb-factor": (0, 1, "2", device(CFR, 5, mode(eirp_mw=2), condition=LIMB)),
    "fcc-limits-chargers": (1, 2, "1.5", device(V06, 200, mode(0.128, **FIELDS))),
    "fcc-portable-fields": (0, 1, "0.1", device(CFR, 5, mode(0.128, **FIELDS))),
    "fcc-v06-estimated-sar": (0, 1, "5", device(V06, 5, mode(eirp_mw=2), mode(eirp_mw=2))),
    "fcc-v06-splsr": (0, 2, "0.03", device(V06, 5, *[mode(measured_sar_w_kg=1)] * 2, **APART)),
    "ised-6-apd-exemption": (0, 1, "2", device(ISSUE_6, 5, mode(7000, eirp_mw=2))),
    "ised-6-apd-factors": (0, 1, "4", device(ISSUE_6, 5, mode(7000, eirp_mw=2), condition=WORKERS)),
    "ised-6-clauses": (1, 1, "6.3.1", device(ISSUE_6, 5, mode(eirp_mw=2))),
    "ised-6-eirp-exemption": (3, 1, "0.0121*f^0.6834", device(ISSUE_6, 200, mode(eirp_mw=2))),
    "ised-6-ipd-exemption": (0, 1, "0.5", device(ISSUE_6, 5, mode(6500, eirp_mw=0.7))),
    "ised-6-levels-general": (3, 3, "0.02 f^0.6834", device(ISSUE_6, 200, mode(eirp_mw=2))),
    "ised-6-levels-occupational": (3, 3, "0.6*sqrt(f)", device(ISSUE_6, 200, mode(eirp_mw=2), condition=WORKERS)),
    "ised-6-low-levels-general": (0, 1, "60", device(ISSUE_6, 5, mode(0.05, **FIELDS))),
    "ised-6-low-levels-occupational": (1, 2, "1.5/f", device(ISSUE_6, 5, mode(5, **FIELDS), condition=WORKERS)),
    "ised-6-ns-exemption": (0, 2, "20/(7.827/(x+0.2786)^0.1557-3.953)", device(ISSUE_6, 5, COIL)),
    "ised-6-sar-estimate": (0, 1, "0.5 × ratio", device(ISSUE_6, 5, mode(eirp_mw=2), mode(eirp_mw=2))),
    "ised-6-sar-exemption": (4, 1, "2", device(ISSUE_6, 5, mode(eirp_mw=2))),
    "ised-6-sar-factors": (0, 1, "2", device(ISSUE_6, 5, mode(eirp_mw=2), condition=LIMB)),
    "ised-6-sar-limits": (0, 1, "1.5", device(ISSUE_6, 5, mode(measured_sar_w_kg=1))),
    "ised-implant-exemption": (0, 1, "0.5", device(ISSUE_5, 0, mode(403, eirp_mw=0.1, gain_dbi=0), condition=IMPLANT)),
    "ised-ns-sum": (0, 1, "0.5", device(ISSUE_6, 5, COIL, COIL)),
    "scan-factor": (0, 1, "2", device(CFR, 1000, RADAR)),
}


def rows_with(table_id, *changes):
    rows = [[plain(cell) for cell in row] for row in TABLES[table_id].rows]
    for row, column, typed in changes:
        rows[row][column] = typed
    return tuple(map(tuple, rows))


def copy_of(table_id, *changes):
    return LabTable(table_id, rows_with(table_id, *changes), "The lab's copy", 2)


def figures(result):
    """All that was calculated or cited, without the marks that any lab copy changes."""
    (assessment,) = result.assessments
    works = [work for row in assessment.rows for work in (*row.checks, row.nerve_stimulation) if work]
    sums = [total for group in assessment.simultaneous for total in group.sums]
    return (
        [(work.clause, work.value, work.limit, getattr(work, "off_axis_value", None)) for work in works + sums],
        [row.max_gain_dbi for row in assessment.rows],
        {finding.code for finding in result.findings} - {"unverified-rule"},
    )


@pytest.mark.parametrize("table", UNVERIFIED, ids=lambda table: table.id)
def test_the_engine_reads_the_labs_copy_of_every_unverified_table(table):
    *change, data = READERS[table.id]
    unchanged, corrected = (judge(data, lab_tables=[copy_of(table.id, *changes)]) for changes in ([], [change]))

    assert compare_lab_table(table.id, rows_with(table.id)) == ()
    assert figures(judge(data)) == figures(unchanged) != figures(corrected)
    assert table.id not in corrected.unverified_tables
    assert next(one for one in corrected.tables if one.id == table.id).lab_copy.version == 2


@pytest.mark.parametrize("table", UNVERIFIED, ids=lambda table: table.id)
def test_a_cell_that_is_not_called_more_lenient_never_improves_a_ratio(table):
    data, tried = READERS[table.id][-1], 0

    def ratios(result):
        (assessment,) = result.assessments
        works = [
            *(check for row in assessment.rows for check in row.checks),
            *(total for group in assessment.simultaneous for total in group.sums),
        ]
        return {(work.method, n): work.ratio for n, work in enumerate(works)}

    ours = ratios(judge(data))
    for r, row in enumerate(table.rows):
        for c, cell in enumerate(row):
            for factor in (0.98, 1.02) if figures_in(cell) and CORRECTABLE[table.id].kind(r, c) != "text" else ():
                first, *rest = figures_in(cell)
                typed = with_figures(cell, [f"{first * factor:.4g}", *(f"{figure:g}" for figure in rest)])
                try:
                    (difference,) = compare_lab_table(table.id, rows_with(table.id, (r, c, typed)))
                except LabTableError:
                    continue
                tried += 1
                if not difference.more_lenient:
                    theirs = ratios(judge(data, lab_tables=[copy_of(table.id, (r, c, typed))]))
                    assert all(theirs[key] >= ours[key] * (1 - 1e-9) for key in theirs.keys() & ours.keys()), (r, c)
    assert tried or all(kind in ("label", "text") for kind in CORRECTABLE[table.id].columns)


def test_differences_say_which_cells_are_more_lenient():
    rows = rows_with("ised-6-sar-exemption", (4, 1, "4"), (4, 2, "6"), (0, 3, "139.0"))

    assert [
        (one.row, one.column, one.ours, one.theirs, one.more_lenient)
        for one in compare_lab_table("ised-6-sar-exemption", rows)
    ] == [(4, 1, "3", "4", True), (4, 2, "7", "6", False)]


def test_a_formula_is_more_lenient_if_it_is_so_anywhere_in_its_row():
    rows = rows_with("ised-6-levels-general", (3, 3, "0.01 × f^0.8"))

    assert [one.more_lenient for one in compare_lab_table("ised-6-levels-general", rows)] == [True]


@pytest.mark.parametrize(
    ("table_id", "rows", "cause"),
    [
        ("ised-5-sar-exemption", rows_with("ised-5-sar-exemption"), "checked against the regulator's text"),
        ("unknown", (), "no table “unknown”"),
        (
            "ised-6-sar-exemption",
            rows_with("ised-6-sar-exemption")[1:],
            "has 7 rows below its heading, and this copy has 6",
        ),
        ("fcc-limb-factor", (("2.5",),), "Row 1 has 1 cells"),
        ("fcc-limb-factor", (("On the head", "2.5"),), "this cell cannot be changed"),
        *(
            ("ised-6-sar-exemption", rows_with("ised-6-sar-exemption", (4, 2, typed)), cause)
            for typed, cause in [
                ("", "Row 5, “10 mm”: “” is not in the form"),
                ("-7", "not in the form"),
                ("0", "outside"),
                ("1e99", "outside"),
                ("7,000", "not in the form"),
                ("70", "would fall to 16 mW at 15 mm"),
            ]
        ),
        ("ised-6-sar-exemption", rows_with("ised-6-sar-exemption", (5, 1, "5"), (6, 1, "0.1")), "At 6000 MHz"),
        ("ised-6-sar-exemption", rows_with("ised-6-sar-exemption", (1, 0, "900")), "keep their order"),
        ("ised-6-levels-general", rows_with("ised-6-levels-general", (0, 0, "10–19")), "keep their order and meet"),
        ("ised-6-levels-general", rows_with("ised-6-levels-general", (0, 0, "11–20")), "ends at 10"),
        ("ised-6-levels-general", rows_with("ised-6-levels-general", (0, 3, "log f")), "is not a limit such as"),
        ("ised-6-low-levels-general", rows_with("ised-6-low-levels-general", (0, 3, "2")), "leave the cell empty"),
        ("ised-6-ns-exemption", rows_with("ised-6-ns-exemption", (0, 1, "0.15–90")), "no limit at 90 mm"),
        ("ised-6-clauses", rows_with("ised-6-clauses", (0, 1, r"\frac{6")), "plain words"),
    ],
)
def test_a_copy_of_the_wrong_shape_is_refused_with_the_cause(table_id, rows, cause):
    with pytest.raises(LabTableError, match=cause):
        compare_lab_table(table_id, rows)


def test_a_rising_last_row_is_not_continued_beyond_the_table():
    rising = copy_of("ised-6-sar-exemption", (6, 1, "4"))

    assert judge(device(ISSUE_6, 5, mode(6000, eirp_mw=1)), lab_tables=[rising]).assessments[0].rows[0].check.limit == 4


def test_a_copy_has_a_hash_of_its_own_and_stays_out_of_other_standards():
    lab_table = copy_of("ised-6-sar-exemption")
    issue_5 = device(ISSUE_5, 5, mode(eirp_mw=2))

    assert table_with(lab_table).sha256 != TABLES[lab_table.id].sha256
    assert judge(issue_5, lab_tables=[lab_table]) == judge(issue_5)


def test_a_copy_that_takes_a_method_away_is_among_the_standards_tables():
    *change, data = READERS["fcc-portable-fields"]
    (standard,) = judge(data, lab_tables=[copy_of("fcc-portable-fields", change)]).standards

    assert (standard.verdict, standard.tables) == ("evaluation-required", ("fcc-portable-fields",))
