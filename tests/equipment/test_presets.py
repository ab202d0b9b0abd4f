import pytest

from rfexposure.calculation import parse_declaration
from rfexposure.equipment.presets import PRESETS


@pytest.mark.parametrize("preset", PRESETS.values(), ids=PRESETS)
def test_a_preset_needs_only_a_power_and_stays_on_one_side_of_6_ghz(preset):
    radio = preset.as_radio()
    assert {key for mode in radio["modes"] for key in mode} <= {"name", "frequency_mhz", "duty_cycle_percent"}
    radio["modes"] = [mode | {"conducted_dbm": 0} for mode in radio["modes"]]
    rest = {"eut": {"name": "Host"}, "standards": ["fcc-1.1307"], "conditions": [{"name": "Body", "distance_mm": 5}]}
    for mode in parse_declaration(rest | {"radios": [radio]}).radios[0].modes:
        low, high = mode.band_mhz
        assert not low <= 6000 < high


def test_gsm_has_the_duty_of_its_slots():
    assert [mode.duty_cycle_percent for mode in PRESETS["gsm-850"].modes] == [12.5, 25, 37.5, 50]


@pytest.mark.parametrize(
    ("preset", "band_mhz"),
    [("863-870", (863, 870)), ("wifi-2.4-europe", (2412, 2472)), ("lte-b20", (832, 862)), ("nr-n28", (703, 748))],
)
def test_europe_has_its_own_bands(preset, band_mhz):
    assert [mode.frequency_mhz for mode in PRESETS[preset].modes] == [band_mhz]
