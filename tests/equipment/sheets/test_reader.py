"""Properties of the reader over tables put together at random."""

import random

import pytest

from rfexposure.equipment.sheets import Choices, read_sheet
from tests.equipment.sheets.support import powers_dbm, result_of

HEADINGS = (
    "Antenna|Band|Channel|Remark|Power (dBm)|Average power (mW)|Maximum|Tune-up (dBm)|Tolerance (%)|Tolerance (dB)|"
    "Measured power (dBm)|Chain 1 (dBm)|Chain 2 (dBm)|Total (dBm)|2TX (dBm)|Power per carrier (W)|Carriers|TX chains|"
    "Gain (dBi)|Ant 1 gain (dBi)|Ant 2 gain (dBi)|Gain (numeric)|Beamforming gain (dB)|Loss (dB)|Duty cycle (%)|"
    "EIRP (dBm)|ERP (W)|Field strength at 3 m (dBµV/m)|Measured SAR (W/kg)|Reported SAR (W/kg)|Scaling factor|Mass (g)|"
    "Distance (cm)|Power density (mW/cm²)|Limit (mW/cm²)|MPE ratio|Limit (dBm)|Pulse width (µs)|PRI (ms)|"
    "Dish diameter (m)|EIRP (dBm/MHz)|Bandwidth (MHz)|Ground reflection|Duty factor (dB)|Net gain (dBi)"
)
ORDINARY = ["1", "2", "3", "10", "17.5", "20", "0.05", "20±1", ""]
ODD = [
    "0",
    "-3",
    "1e300",
    "1e-300",
    "-1e300",
    "Yes",
    "Ant 1",
    "Total",
    "2 x 40",
    "3*",
    "A: 1",
    "+3 dB TxBF",
    "LTE B2",
    "0 W",
]


@pytest.mark.parametrize("seed", range(4))
def test_any_table_gives_problems_or_radios_that_evaluate(seed):
    chance, read_count = random.Random(seed), 0
    for _ in range(150):
        headings = ["Power (dBm)", *chance.sample(HEADINGS.split("|"), chance.randint(1, 4))][chance.randint(0, 1) :]
        lines = [["Mode", "Frequency (MHz)", *headings]]
        for _ in range(chance.randint(1, 3)):
            cells = [chance.choice(ODD if chance.random() < 0.15 else ORDINARY) for _ in headings]
            lines.append([chance.choice(["b", "MIMO", "MIMO Ant 1", "MIMO Ant 2", "Total"]), "2412", *cells])
        source = "\n".join(map("\t".join, lines))
        reading = read_sheet(source, Choices(correlated=True))
        assert bool(reading.problems) != bool(reading.declaration), source
        if reading.declaration and "A: 1" not in source:
            read_count += bool(result_of(source, correlated=True).modes)
    assert read_count >= 10


def test_the_order_of_columns_changes_nothing():
    columns = [
        ("Mode", "11n"), ("Frequency (MHz)", "2412"), ("Average power (dBm)", "18.2"), ("Tune-up limit (dBm)", "20"),
        ("Gain (dBi)", "3"), ("Cable loss (dB)", "-1"), ("Calculated EIRP (mW)", "158.5"), ("Channel", "6"),
        ("Verdict", "Pass"), ("Remark", "Declared"), ("Power density (mW/cm²)", "0.0315"),
    ]  # fmt: skip
    chance = random.Random(1)
    for _ in range(30):
        chance.shuffle(columns)
        source = "\n".join(map("\t".join, zip(*columns, strict=True)))
        assert (powers_dbm(source), read_sheet(source).differences) == ([(20, 22)], []), source
