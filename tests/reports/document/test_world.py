"""Europe and the UK, dishes, radar and UWB."""

import pytest

from reports.document import blocks
from reports.document.certificate import certificate
from reports.document.form import BRIEF, FULL
from reports.document.job import Job
from tests.reports.document.support import EU, FCC, UK, WLAN, conclusion, described, issued, table_under
from tests.reports.pdf.samples import RELEASE, device, snapshot_of

DISH = {"name": "Ku", "frequency_mhz": 14_250, "conducted_mw": 10_000, "gain_dbi": 49.2, "aperture_diameter_mm": 2400}
RADAR = {"name": "X band", "frequency_mhz": 9410, "conducted_mw": 4e6, "gain_dbi": 25, "antenna_size_mm": 100}
PULSES = {"pulse_width_us": 0.8, "pulse_repetition_hz": 600, "beamwidth_deg": 4, "scan_angle_deg": 360}


@pytest.mark.parametrize("form", [FULL, BRIEF], ids=["full", "brief"])
@pytest.mark.parametrize(
    ("standard", "law", "method"), [(EU, "Directive 2014/53/EU", "EN"), (UK, "SI 2017/1206", "BS EN")]
)
def test_a_european_report_cites_its_law_and_says_what_it_does_not_show(standard, law, method, form):
    declaration = device(mode=WLAN, standards=[standard], distance_mm=200, eut={"name": "Gateway"})
    snapshot = snapshot_of(declaration, form=form)
    cited = [line["Standard"] for line in table_under("Standards and references", snapshot)]
    assert cited == [law, "Recommendation 1999/519/EC", f"{method} IEC 62311", f"{method} 50665"]
    text, summary = issued(declaration, form=form), blocks.Blocks()
    certificate(summary, Job(snapshot, RELEASE, {}))
    assert "within the reference level for the general public at 20 cm" in text
    assert "Not assessed: whole-body SAR" in text
    assert text.count("No presumption of conformity") == 2
    assert "No presumption of conformity" in " ".join(summary.texts())
    assert "†" not in text
    assert "MPE" not in text


def test_a_level_exceeded_in_europe_leaves_the_basic_restriction_open():
    loud = WLAN | {"conducted_dbm": 45}
    assert "basic restriction may still" in conclusion(device(mode=loud, standards=[EU], distance_mm=200))
    assert "basic restriction" not in conclusion(device(mode=loud, standards=[FCC], distance_mm=200))


def test_a_dish_has_its_regions_and_the_plot_along_its_axis():
    snapshot = snapshot_of(device(mode=DISH | {"feed_diameter_mm": 130}, distance_mm=30_000))
    regions = {line["Region"]: line for line in table_under("Regions of the dish", snapshot)}
    # 4 × 10 W over π × (120 cm)²
    assert regions["Reflector surface"]["Power density (mW/cm²)"] == "0.8842"
    assert [name for name, line in regions.items() if line["Against the limit"].text == "Over"] == [
        "Between feed and reflector"
    ]
    (chart,) = (part for part in described(snapshot, RELEASE) if isinstance(part, blocks.Chart))
    assert (chart.line_name, chart.x_title) == ("Ratio on the axis", "Distance (m)")


@pytest.mark.parametrize("interlock", [True, False])
def test_a_radars_pulses_and_scan_are_printed_with_what_the_credit_rests_on(interlock):
    text = issued(
        device(mode=RADAR | PULSES | {"scan_interlock": interlock}, distance_mm=1000, methods={FCC: ["power-density"]})
    )
    assert "0.048 Pulses of 0.8 µs at 600 Hz" in text
    assert ("only if a scan is short against the averaging time" in text) == interlock
    assert ("the scan is not credited" in text) != interlock


def test_a_power_per_megahertz_is_printed_with_its_bandwidth():
    mode = {"name": "Channel 9", "frequency_mhz": 7987.2, "eirp_dbm_mhz": -41.3, "bandwidth_mhz": 500}
    assert "7737.2–8237.2 −41.3 dBm/MHz EIRP over 500 MHz" in issued(device(mode=mode))
