import pytest

from tests.equipment.sheets.support import figures, one_mode, question, refusal, result_of, tabbed


def sar_w_kg(source, distance_mm=5):
    """What is held against the 1 g limit."""
    (row,) = result_of(source, distance_mm).assessments[0].rows
    return next((round(check.value, 3) for check in row.checks if check.method == "measured-sar"), None)


@pytest.mark.parametrize(
    ("headings", "cells", "judged"),
    [
        ("Measured power (dBm)|Tune-up limit (dBm)|Measured SAR 1 g (W/kg)", "23|24|1.0", 1.259),
        ("SAR1g (W/kg)|Max. tune-up (dBm)|Test power (dBm)", "1.0|24|23", 1.259),
        ("Conducted power (dBm)|Tune-up (dBm)|1-g SAR (mW/g)", "23|24|1.0", 1.259),
        ("Average power (dBm)|Rated power (dBm)|Tolerance (dB)|Meas. SAR (W/kg)", "23|23.5|0.5|1.0", 1.259),
        ("Power during SAR test (dBm)|Max. power (dBm)|Measured SAR (W/kg)", "23|24|1.0", 1.259),
        ("SAR test power (mW)|Tune-up power (mW)|SAR (W/kg)", "200|250|1.0", 1.25),
        ("Measured SAR (W/kg)|Scaling factor", "1.0|1.26", 1.26),
        ("Measured SAR (W/kg)|Reported SAR (W/kg)", "1.0|1.26", 1.26),
        ("Scaled SAR 1g (W/kg)|SAR 1g (W/kg)", "1.26|1.0", 1.26),
        ("Measured power (dBm)|Tune-up (dBm)|Measured SAR (W/kg)|Reported SAR (W/kg)", "23|24|1.00|1.26", 1.26),
        ("Measured power (dBm)|Tune-up (dBm)|Measured SAR (W/kg)|Reported SAR (W/kg)", "23|24|1.00|1.00", 1.259),
        ("Measured power (dBm)|Tune-up (dBm)|Reported SAR (W/kg)", "23|24|1.26", 1.26),
        ("Reported SAR 1 g (W/kg)|Reported SAR 10 g (W/kg)|SAR limit (W/kg)", "1.2|0.6|1.6", 1.2),
        ("Reported head SAR (W/kg)|Reported body SAR (W/kg)", "0.4|1.2", 1.2),
        ("Power (dBm)|Reported SAR10g (W/kg)", "24|1.2", None),
        ("Power (dBm)|Reported extremity SAR (W/kg)", "24|1.2", None),
        ("Power (dBm)|Reported SAR (W/kg)|Averaging mass", "24|1.2|10 g", None),
        ("Power (dBm)|Reported SAR (W/kg)|Mass (g)", "24|1.2|10", None),
        ("Power (dBm)|Reported SAR (W/kg)", "24|1.2 (10 g)", None),
        ("Power (dBm)|Reported SAR (W/kg)|Remark", "24|1.2|10-g average", None),
        ("Power (dBm)|Reported SAR (W/kg)", "24|1.2//Note: SAR is averaged over 10 grams of tissue", None),
        ("Power (dBm)|Reported SAR (W/kg)|Test distance (mm)", "24|1.2|15", None),
        ("Power (dBm)|Reported SAR (W/kg)|Gap (cm)", "24|1.2|0.5", 1.2),
        ("Power (dBm)|Reported SAR (W/kg)|Test position", "24|1.2|Back, 10 mm", None),
        ("Power (dBm)|Reported SAR at 10 mm (W/kg)", "24|1.2", None),
        ("Power (dBm)|Reported SAR (W/kg)", "24|1.2//All tests were made at 1.5 cm", None),
        ("Power (dBm)|Measured SAR (W/kg)", "24|1.0//SAR was measured at 23 dBm", 1.259),
    ],
)
def test_a_sar_is_scaled_and_holds_only_for_its_mass_and_distance(headings, cells, judged):
    assert sar_w_kg(one_mode(headings, cells)) == judged


def test_masses_under_one_heading():
    source = tabbed("Mode|Frequency (MHz)|Reported SAR (W/kg)|//||1 g|10 g//11b|2437|1.2|0.6")
    assert figures(source) == [{"frequency_mhz": 2437, "measured_sar_w_kg": 1.2, "measured_sar_10g_w_kg": 0.6}]


@pytest.mark.parametrize(
    ("headings", "cells", "named"),
    [("Power (dBm)|SAR (W/kg)", "8|0.2", "SAR"), ("Measured SAR (W/kg)|Power drift (dB)", "1|-0.5", "drift")],
)
def test_a_sar_in_doubt(headings, cells, named):
    assert named in question(one_mode(headings, cells)).place


DISH = {"frequency_mhz": 14250, "conducted_mw": 8000, "gain_dbi": 43.2, "aperture_diameter_mm": 1200}
FEED = {"aperture_efficiency_percent": 65, "feed_diameter_mm": 70}


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("Antenna|Frequency (GHz)|Antenna diameter (m)|Power at flange (W)|Gain (dBi)//VSAT|14.25|1.2|8|43.2", DISH),
        ("Mode|Frequency (MHz)|Dish size (cm)|HPA power (W)|Gain (dBi)|Efficiency|Subreflector diameter (cm)//"
         "Ku|14250|120|8|43.2|0.65|7", DISH | FEED),
        (
            "Parameter|Symbol|Formula|Value|Units//Antenna Diameter|D|Input|1.2|m//"
            "Antenna Surface Area|A|π D²/4|1.13|m²//"
            "Feed Flange Diameter|Dfa|Input|7|cm//Frequency|F|Input|14250|MHz//Wavelength|λ|300/F|0.021053|m//"
            "Transmit Power|P|Input|8|W//Antenna Gain (dBi)|Ges|Input|43.2|dBi//"
            "Antenna Gain (factor)|G|10^(Ges/10)|20893|n/a//"
            "Pi|π|Constant|3.1415927|n/a//Antenna Efficiency|η|Gλ²/(π²D²)|0.65|n/a",
            DISH | FEED,
        ),
        (
            "Antenna Diameter, (D) =|1.2|meters//Subreflector Diameter (Ds) =|0.0000|centimeters//Frequency|14.25|GHz//"
            "Power at OMT, (P) =|8|Watts//Antenna Gain at 14.250GHz (G) =|43.20|dBi//"
            "Antenna Aperture Efficiency (N) =|0.650",
            DISH | {"aperture_efficiency_percent": 65},
        ),
        (
            "Mode|Frequency (MHz)|Peak power (kW)|Average power (W)|Pulse length (ns)|PRF (kHz)|Duty cycle (%)|"
            "Gain (dBi)|"
            "Antenna length (m)|Horizontal beamwidth (°)|Vertical beamwidth (°)|Scan angle (deg)|"
            "Rotation speed (rpm)|Interlock//"
            "Long|9410|25|12|800|0.6|0.048|28|1.8|1.2|22|360|24|Yes",
            {
                "frequency_mhz": 9410, "conducted_mw": 25e6, "pulse_width_us": 0.8, "pulse_repetition_hz": 600,
                "gain_dbi": 28,
                "antenna_size_mm": 1800, "beamwidth_deg": 1.2, "scan_angle_deg": 360, "scan_interlock": True,
            },
        ),
        (
            "Mode|Frequency (GHz)|Peak EIRP (dBm)|Pulse width (µs)|PRI (ms)|Beamwidth (°)//A|24.1|20|10|1|30",
            {"frequency_mhz": 24100, "eirp_dbm": 20, "pulse_width_us": 10, "pulse_repetition_hz": 1000},
        ),
        (
            "Radio|Mode|Centre frequency (MHz)|Bandwidth (MHz)|Mean EIRP density (dBm/MHz)|Peak (dBm/50 MHz)//"
            "UWB|Ch 5|6489.6|499.2|-41.3|0",
            {"frequency_mhz": 6489.6, "bandwidth_mhz": 499.2, "eirp_dbm_mhz": -41.3},
        ),
        ("Radio|Frequency (MHz)|PSD//"
         "UWB|6240-6740|-41.3 dBm/MHz", {"frequency_mhz": [6240, 6740], "eirp_dbm_mhz": -41.3}),
    ],
)  # fmt: skip
def test_dishes_radars_and_uwb_as_people_write_them(source, expected):
    assert figures(tabbed(source)) == [expected]


def test_uwb_among_other_radios():
    source = "Radio|Frequency (MHz)|BW (MHz)|Power (dBm)|EIRP (dBm/MHz)//BLE|2440|2|4|1//UWB|7987.2|500||-41.3"
    assert figures(tabbed(source)) == [
        {"frequency_mhz": 2440, "conducted_dbm": 4},
        {"frequency_mhz": 7987.2, "bandwidth_mhz": 500, "eirp_dbm_mhz": -41.3},
    ]


@pytest.mark.parametrize(
    ("headings", "cells", "cause"),
    [
        ("Peak power (MW)", "1.2", "megawatts"),
        ("Average power (W)", "12", "may include it already"),
        ("Peak power (W)|Duty cycle (%)", "12|10", "more than the pulses give"),
    ],
)
def test_a_radar_is_never_read_too_low(headings, cells, cause):
    assert cause in refusal(one_mode(f"Pulse width (µs)|PRF (Hz)|{headings}", f"1|1000|{cells}"))
