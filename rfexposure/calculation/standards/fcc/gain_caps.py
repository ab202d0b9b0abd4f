"""The radiated power that the cellular rule parts allow, as a highest antenna gain."""

from typing import NamedTuple

from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import GainCap, TableUse
from rfexposure.calculation.rules.arithmetic import DIPOLE_DB, to_db
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.tables import define_policy, define_table


class _Uplink(NamedTuple):
    low_mhz: float
    high_mhz: float
    bands: str
    limit: str
    eirp_dbm: float | None
    clause: str


_UPLINKS = (
    _Uplink(663, 716, "71, 12, 17, 85", "3 W ERP", to_db(3000) + DIPOLE_DB, "27.50(c)"),
    _Uplink(777, 798, "13, 14", "3 W ERP", to_db(3000) + DIPOLE_DB, "27.50(b), 90.542"),
    _Uplink(814, 824, "26", "100 W transmitter output", None, "90.635"),
    _Uplink(824, 849, "5, 26, GSM 850", "7 W ERP", to_db(7000) + DIPOLE_DB, "22.913"),
    _Uplink(1695, 1780, "70, 4, 66", "1 W EIRP", to_db(1000), "27.50(d)"),
    _Uplink(1850, 1915, "2, 25, GSM 1900", "2 W EIRP", to_db(2000), "24.232"),
    _Uplink(2305, 2315, "30", "250 mW EIRP per 5 MHz", to_db(250), "27.50(a)"),
    _Uplink(2496, 2690, "7, 38, 41", "2 W EIRP", to_db(2000), "27.50(h)"),
    _Uplink(3450, 3550, "n77, n78", "1 W EIRP", to_db(1000), "27.50(k)"),
    _Uplink(3550, 3700, "48", "23 dBm EIRP per 10 MHz", 23, "96.41"),
    _Uplink(3700, 3980, "n77, n78", "1 W EIRP", to_db(1000), "27.50(j)"),
)
_ROWS = define_table(
    "fcc-cellular-power",
    "Power limits of the cellular rule parts",
    citation="47 CFR Parts 22, 24, 27, 90 and 96",
    edition="Copies dated 2016 to 2020",
    verified=False,
    columns=("Uplink (MHz)", "Bands", "Limit while transmitting", "47 CFR"),
    rows=[(display.band(uplink[:2], ""), uplink.bands, uplink.limit, uplink.clause) for uplink in _UPLINKS],
)
_WHOLE_POWER = define_policy(
    "cellular-cap-whole-power",
    "A mode's highest gain is capped by the strictest cellular uplink that its band overlaps. "
    "A limit per 5 or 10 MHz is applied to the mode's whole power.",
)


def gain_cap(source: Source) -> tuple[GainCap, tuple[TableUse, ...], tuple[str, ...]] | None:
    low, high = source.band
    # A band that ends where an uplink begins does not transmit in it; a single channel on the edge does.
    overlapped = [
        (uplink, row)
        for uplink, row in zip(_UPLINKS, _ROWS, strict=True)
        if (low < uplink.high_mhz and high > uplink.low_mhz) or uplink.low_mhz <= low == high <= uplink.high_mhz
    ]
    if not overlapped or source.tune_up_dbm is None:
        return None
    uplink, row = min(overlapped, key=lambda entry: entry[0].eirp_dbm or float("inf"))
    gain_dbi = None if uplink.eirp_dbm is None else uplink.eirp_dbm - source.tune_up_dbm + source.mode.cable_loss_db
    cap = GainCap(gain_dbi=gain_dbi, limit=uplink.limit, clause=f"47 CFR {uplink.clause}", governs=False)
    return cap, (row,), (_WHOLE_POWER,)
