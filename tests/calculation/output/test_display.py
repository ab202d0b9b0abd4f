import pytest

from rfexposure.calculation.output import display
from rfexposure.calculation.output.text import table
from tests.calculation.devices import CFR, V06, group, mode, row


@pytest.mark.parametrize(
    ("format_", "value", "text"),
    [
        (display.number, 2.33884, "2.339"),
        (display.number, 123456.7, "123457"),
        (display.number, 0.0000125, "0.0000125"),
        (display.number, -0.0, "0"),
        (display.number, -1.5, "−1.5"),
        (display.power, None, "—"),
        (display.dbm, 10, "10.00 dBm"),
        (display.band, (2402.0, 2480.0), "2402–2480 MHz"),
        (display.band, (433.92, 433.92), "433.92 MHz"),
        (display.ratio, 1.00001, "1.001"),
        (display.ratio, 1 + 1e-12, "1.000"),
        (display.ratio, 0.0041542, "0.00415"),
        (display.margin, 0.709, "0.70 dB"),
        (display.margin, -0.001, "−0.01 dB"),
        (display.max_gain, 8.69, "8.69 dBi"),
        (display.distance_up, 555.21, "555.3 mm"),
        (display.distance, 199.99, "199.99 mm"),
        (display.plain, r"P_{th} = \frac{a + b}{\sqrt{f}} × R^{2} × 10^{x/10}", "Pth = (a + b)/√f × R² × 10^(x/10)"),
        (display.plain, r"\frac{1}{\frac{2}{3}}", "1/(2/3)"),
    ],
)
def test_formats(format_, value, text):
    assert format_(value) == text


def test_a_narrow_miss_gains_digits():
    assert display.comparison(row(CFR, 5, mode(conducted_mw=1.000004)).check) == "1.000004 > 1 mW"


def test_a_miss_by_rounding_reads_as_a_miss():
    found = row(V06, 5, mode(2480, conducted_mw=9.5))
    assert display.comparison(found.check) == "2.992 (rounded 3.1) > 3.0"
    assert display.ratio(found.ratio) == display.check_ratio(found.check) == "1.033"


def test_a_sum_that_must_stay_under_its_limit_does_not_read_as_within_it():
    tag = mode(8000, conducted_mw=0.5)
    assert "≤" not in display.comparison(group(V06, 0, tag, tag).sum)


def test_columns_line_up_with_wide_characters():
    assert table(("Radio", "x"), [("无线电", "1")]) == ["Radio   x", "------  -", "无线电  1"]


def test_spaced_sources_show_what_decides():
    tag = mode(8000, conducted_mw=0.9)
    assert display.comparison(group(CFR, 0, tag, tag, antenna_spacing_mm=20).sum) == "1.8 in all, each ≤ 1 mW"
