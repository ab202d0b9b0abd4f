import pytest

from rfexposure.calculation import all_tables, compare_lab_table
from rfexposure.calculation.output.notation import plain
from rfexposure.lab_tables.reading import pasted_rows, typed_rows

TABLES = {table.id: table for table in all_tables() if not table.verified}
SAR = TABLES["ised-6-sar-exemption"]


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_every_table_reads_back_as_the_page_shows_it(table):
    shown = [[plain(cell) or "—" for cell in row] for row in table.rows]
    assert typed_rows(table, shown) == table.rows
    assert compare_lab_table(table.id, typed_rows(table, shown)) == ()
    assert pasted_rows(table, "\r\n".join("\t".join(row) for row in [map(plain, table.columns), *shown])) == table.rows


@pytest.mark.parametrize("separator", ["\t", ";", ",", " ", "  ", "\N{NO-BREAK SPACE}"])
@pytest.mark.parametrize("unit", ["", " mW"])
def test_a_paste_reads_the_same_however_the_standard_prints_it(separator, unit):
    lines = [separator.join([row[0], *(cell + unit for cell in row[1:])]) for row in SAR.rows]
    text = "\ufeffTable 11: Power limits\nFrequency (MHz) ≤ 5 mm 10 mm\n\n≤ " + "\n".join(lines) + "\n\n"
    assert pasted_rows(SAR, text) == SAR.rows


def test_an_extra_row_of_figures_is_not_taken_for_a_heading():
    lines = [" ".join(row) for row in [("150", *["50 mW"] * 10), *SAR.rows]]
    assert len(pasted_rows(SAR, "\n".join(lines))) == len(SAR.rows) + 1


def test_another_unit_is_left_to_be_refused():
    assert typed_rows(SAR, [["300", "45 W", "116 mW"]]) == (("300", "45 W", "116"),)


def test_a_hyphen_stands_for_a_dash():
    assert typed_rows(TABLES["ised-6-low-levels-general"], [["0.003 - 10", "83", "90", "-"]]) == (
        ("0.003–10", "83", "90", ""),
    )
