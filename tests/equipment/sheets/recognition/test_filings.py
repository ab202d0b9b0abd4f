"""Tables of public FCC filings, with the headings and figures that they print."""

import pytest

from rfexposure.equipment.sheets import read_sheet
from tests.equipment.sheets.support import powers_dbm, tabbed

FILINGS = {
    "2AQA6-H6171": (
        "Channel (MHz)|Maximum output power (dBm)|Tune up tolerance (dBm)|Max Tune Up Power (dBm)|Distance (mm)|"
        "Calculation results|Limit|Operating Mode//2402|3.920|3.920±1|4.92|5|0.962|3|BLE",
        [(4.92, None)],
    ),
    "2BFDF-G45PRO": (
        "Mode|Max Power (dBm)|Tune-up Power (dBm)|Max Power (mW)|Frequency (MHz)|Min. Distance (mm)|"
        "Calculated Thresholds|Limit//EDR|-5.1|-5 ± 1|0.40|2441|5|0.125|3.0//"
        "2.4G|-13.87|-13 ± 1|0.063|2440|5|0.197|3.0//Note: EIRP = 81.28 dBuV/m + 20log(3) - 104.7 = -13.87 dBm.",
        [(-4, None), (-12, None)],
    ),
    "XXMJN5189M16": (
        "Maximum peak output power at the antenna terminal:|20,37|(dBm)//"
        "Maximum peak output power at the antenna terminal:|108,8930093|(mW)//Antenna gain(typical):|2|(dBi)//"
        "Maximum antenna gain:|1,584893192|(numeric)//Prediction distance:|20|(cm)//Prediction frequency:|2405|(MHz)//"
        "MPE limit for uncontrolled exposure at prediction frequency:|1|(mW/cm^2)//"
        "Power density at prediction frequency:|0,034334|(mW/cm^2)//Maximum allowable antenna gain:|16,64269855|(dBi)",
        [(20.37, 22.37)],
    ),
    # The filing gives its frequency above the table.
    "KA2MG112AA1": (
        "Frequency (MHz)|Antenna Gain (Numeric)|Peak Output Power (mW)|Power Density (S) (mW/cm2)|"
        "Limit of Power Density (S) (mW/cm2)|Test Result//2452|1.995(3dBi)|406.4( 26.09dBm)|0.16|1|Compiles",
        [(26.09, 29.09)],
    ),
    "an exclusion calculator": (
        "Parameter|Value|Unit|Notes//Max Power|3|mW//Min Separation|5|mm//Frequency|2.4|GHz//Answer|0.9",
        [(4.77, None)],
    ),
}


@pytest.mark.parametrize(("table", "expected"), FILINGS.values(), ids=FILINGS)
def test_it_is_read_without_a_question_and_its_results_follow(table, expected):
    assert powers_dbm(tabbed(table)) == expected
    assert read_sheet(tabbed(table)).differences == []
