"""The radiated power that the cellular rule parts allow, as a highest antenna gain."""

import math
from functools import lru_cache
from typing import NamedTuple

from rfexposure.calculation.input.fields import MAX_MODES
from rfexposure.calculation.output.result import GainCap, TableUse
from rfexposure.calculation.rules.arithmetic import DIPOLE_DB, to_db
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.rulebook import OUR_TABLES, Rulebook
from rfexposure.calculation.rules.standard import CitedGainCap
from rfexposure.calculation.rules.tables import Band, Correctable, define_policy, define_table
from rfexposure.calculation.standards.fcc.limits import STANDARD_IDS

_ROWS = define_table(
    "fcc-cellular-power",
    "Power limits of the cellular rule parts",
    citation="47 CFR Parts 22, 24, 27, 90 and 96",
    edition="Copies dated 2016 to 2020",
    verified=False,
    columns=("Uplink (MHz)", "Bands", "Limit while transmitting", "47 CFR"),
    rows=(
        ("663–716", "71, 12, 17, 85", "3 W ERP", "27.50(c)"),
        ("777–798", "13, 14", "3 W ERP", "27.50(b), 90.542"),
        ("814–824", "26", "100 W transmitter output", "90.635"),
        ("824–849", "5, 26, GSM 850", "7 W ERP", "22.913"),
        ("1695–1780", "70, 4, 66", "1 W EIRP", "27.50(d)"),
        ("1850–1915", "2, 25, GSM 1900", "2 W EIRP", "24.232"),
        ("1915–1920", "", "300 mW EIRP", "27.50(d)(9)"),
        ("2000–2005", "23", "5 mW EIRP", "27.50(d)(7)"),
        ("2005–2020", "23", "2 W EIRP", "27.50(d)(7)"),
        ("2305–2315", "30, 40", "250 mW EIRP per 5 MHz", "27.50(a)"),
        ("2350–2360", "40", "250 mW EIRP per 5 MHz", "27.50(a)"),
        ("2496–2690", "7, 38, 41", "2 W EIRP", "27.50(h)"),
        ("3450–3550", "n77, n78", "1 W EIRP", "27.50(k)"),
        ("3550–3700", "48", "23 dBm EIRP per 10 MHz", "96.41"),
        ("3700–3980", "n77, n78", "1 W EIRP", "27.50(j)"),
    ),
    correctable=Correctable(("either", "text", "higher", "text"), STANDARD_IDS),
)
_WHOLE_POWER = define_policy(
    "cellular-cap-whole-power",
    "A mode's highest gain is capped by the strictest cellular uplink that its band overlaps. "
    "A limit per 5 or 10 MHz is applied to the mode's whole power.",
)


class _Uplink(NamedTuple):
    low_mhz: float
    high_mhz: float
    eirp_dbm: float
    """Infinite where only the transmitter's output is limited."""
    row: TableUse


def _uplinks(rulebook: Rulebook) -> list[_Uplink]:
    uplinks = []
    for row in _ROWS:
        amount, (_, unit, quantity, *_) = rulebook.figure(row, 2), rulebook.text(row, 2).split()
        dbm = amount if unit == "dBm" else to_db(amount * {"W": 1000, "mW": 1}[unit])
        eirp_dbm = dbm + {"EIRP": 0, "ERP": DIPOLE_DB}.get(quantity, math.inf)
        low_mhz, high_mhz = sorted(rulebook.figures(row, 0))
        uplinks.append(_Uplink(low_mhz, high_mhz, eirp_dbm, row))
    return sorted(uplinks, key=lambda uplink: uplink.eirp_dbm)


@lru_cache(maxsize=2 * MAX_MODES)
def _strictest_uplink(band: Band, rulebook: Rulebook) -> _Uplink | None:
    low, high = band
    for uplink in rulebook.built(_uplinks):
        # A band that ends where an uplink begins does not transmit in it; a single channel on the edge does.
        if (low < uplink.high_mhz and high > uplink.low_mhz) or uplink.low_mhz <= low == high <= uplink.high_mhz:
            return uplink
    return None


def gain_cap(source: Source, rulebook: Rulebook = OUR_TABLES) -> CitedGainCap | None:
    uplink = _strictest_uplink(source.band, rulebook)
    if uplink is None or (tune_up_dbm := source.tune_up_dbm) is None:
        return None
    gain_dbi = None if uplink.eirp_dbm == math.inf else uplink.eirp_dbm - tune_up_dbm + source.mode.cable_loss_db
    limit, clause = rulebook.text(uplink.row, 2), f"47 CFR {rulebook.text(uplink.row, 3)}"
    return GainCap(gain_dbi=gain_dbi, limit=limit, clause=clause, governs=False), (uplink.row,), (_WHOLE_POWER,)
