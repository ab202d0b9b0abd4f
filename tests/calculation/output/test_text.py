from rfexposure.calculation.output.text import result_tables
from tests.calculation.devices import CFR, ISSUE_5, ISSUE_6, device, judge, mode


def printed(standard, **keys):
    return result_tables(judge(device(standard, 5, mode(**keys))))


def test_the_measurement_needed_is_said_once():
    assert printed(CFR, eirp_mw=100).count("Measure 1 g SAR at 5 mm.") == 1
    assert printed(CFR, measured_pd_w_m2=1).count("Measure 1 g SAR at 5 mm.") == 1


def test_a_dagger_is_explained():
    assert "\n  † Uses a figure" in printed(ISSUE_6, eirp_mw=1)
    assert "†" not in printed(ISSUE_5, eirp_mw=1)
