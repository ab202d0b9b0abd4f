"""A MIMO mode that takes a row for each antenna, and the rows of totals under modes."""

import math
import re
from collections import defaultdict
from typing import Any

from rfexposure.calculation.input.fields import MEASURED_KEYS
from rfexposure.equipment.cells import is_blank
from rfexposure.equipment.sheets.recognition.arithmetic import ROUNDING_DB, tidy_number, total_db
from rfexposure.equipment.sheets.recognition.column import playing
from rfexposure.equipment.sheets.recognition.figures import CONDUCTED_KEYS, RADIATED_KEYS
from rfexposure.equipment.sheets.recognition.modes.cell_text import ANTENNA_NAME
from rfexposure.equipment.sheets.recognition.modes.chains import Chains, says_together
from rfexposure.equipment.sheets.recognition.naming import Entry
from rfexposure.equipment.sheets.table import one_line

_ALL_ANTENNAS = re.compile(
    r"total|sum\b|mimo|\ball\b|both|combined|\b[\da-d] ?[+&/,] ?(?:[a-z]+ ?)?[\da-d]\b|\d ?\+", re.I
)
_SEVERAL_IN_A_NAME = re.compile(r"(?:ant\w*|chain|port) ?[\da-d] ?[+&/]|\btotal\b", re.I)
_WHOLE = "all"
# The worst channels of two chains may differ, but lie in one band.
_WIDEST_BAND = 1.15


def join_rows(chains: Chains) -> list[Entry]:
    """The table's entries, with those of one mode's antennas made into one."""
    groups = _grouped(chains)
    kept = []
    for group in groups:
        kept += _joined(group, chains)
    return sorted(kept, key=lambda entry: entry.row.number)


def _antenna(entry: Entry, chains: Chains) -> str:
    """The one that the row names, `_WHOLE` for all of them, or nothing."""
    if entry.is_total:
        return "" if highest_dbm(entry) is None else _WHOLE
    for column in playing(chains.columns, "antenna"):
        text = one_line(entry.row[column.index].text)
        if _ALL_ANTENNAS.search(text):
            return _WHOLE
        if named := ANTENNA_NAME.search(text) or re.fullmatch(r"#?\w?\d{0,2}", text):
            return named[0].lower()
        if not is_blank(text) and says_together(entry.words):
            return text.lower()
    if _SEVERAL_IN_A_NAME.search(entry.name):
        return _WHOLE
    named = ANTENNA_NAME.search(entry.name)
    return named[0].lower() if named else ""


def _bare(name: str) -> str:
    return one_line(re.sub(r"\(\s*\)|[-_,/ ]+$|^[-_,/ ]+", "", ANTENNA_NAME.sub("", name)))


def _grouped(chains: Chains) -> list[dict[str, Entry]]:
    """Rows that differ only in their antenna, by antenna."""
    labels = [
        c
        for c in playing(chains.columns, "label", "band", "modulation", "system", "bandwidth")
        if not c.words.has("antenna")
    ]
    groups: list[dict[str, Entry]] = []
    open_groups: dict[tuple[object, ...], dict[str, Entry]] = {}
    key: tuple[object, ...] = ()
    above: Entry | None = None
    for entry in chains.entries:
        antenna, mode = _antenna(entry, chains), entry.figures.mode
        continues = above and antenna and (entry.is_total or _bare(entry.name) == _bare(above.name))
        if above and continues and ("frequency_mhz" not in mode or entry.is_total) and _antenna(above, chains):
            if "frequency_mhz" in above.figures.mode:
                mode.setdefault("frequency_mhz", above.figures.mode["frequency_mhz"])
        else:
            texts = [entry.row[column.index].text for column in labels]
            key = (_bare(entry.radio), _bare(entry.name), str(mode.get("frequency_mhz")), *texts)
        above = entry
        if not antenna:
            is_twin = key in open_groups and says_together(entry.words) and not entry.chain_count and not entry.is_total
            antenna = f"row {entry.row.number}"
            if not is_twin:
                open_groups.pop(key, None)
        if key not in open_groups or antenna in open_groups[key]:
            groups.append({})
            open_groups[key] = groups[-1]
        open_groups[key][antenna] = entry
    return _with_other_channels(groups)


def _with_other_channels(groups: list[dict[str, Entry]]) -> list[dict[str, Entry]]:
    """Joins a MIMO mode's lone rows, each of which gives its antenna's worst channel."""
    joined: list[dict[str, Entry]] = []
    lone: dict[tuple[str, str], list[dict[str, Entry]]] = defaultdict(list)
    for group in groups:
        antenna, entry = next(iter(group.items()))
        if len(group) > 1 or not _is_one_chain(antenna, entry) or "frequency_mhz" not in entry.figures.mode:
            joined.append(group)
            continue
        namesakes = lone[_bare(entry.radio), _bare(entry.name)]
        partner = next(
            (other for other in namesakes[-20:] if antenna not in other and _share_a_band([*other.values(), entry])),
            None,
        )
        if partner is None:
            namesakes.append(group)
            joined.append(group)
        else:
            partner[antenna] = entry
    return joined


def _is_one_chain(antenna: str, entry: Entry) -> bool:
    is_named = antenna != _WHOLE and not antenna.startswith("row ")
    return is_named and not entry.chain_count and bool(says_together(entry.words))


def _edges_mhz(entries: list[Entry]) -> list[float]:
    bands = (entry.figures.mode["frequency_mhz"] for entry in entries if "frequency_mhz" in entry.figures.mode)
    return sorted(edge for band in bands for edge in (band if isinstance(band, list) else [band]))


def _share_a_band(entries: list[Entry]) -> bool:
    edges = _edges_mhz(entries)
    return edges[-1] <= _WIDEST_BAND * edges[0]


def highest_dbm(entry: Entry) -> float | None:
    figures = entry.figures
    level = figures.level_dbm((*CONDUCTED_KEYS, *RADIATED_KEYS))
    return None if level is None else level + figures.tolerance_db


def adds_up(parts: list[Entry], total: Entry) -> bool:
    levels = [highest_dbm(entry) for entry in (total, *parts)]
    if None in levels:
        return False
    total_dbm, *parts_dbm = (level for level in levels if level is not None)
    return abs(total_db(parts_dbm) - total_dbm) <= 2 * ROUNDING_DB


def _joined(group: dict[str, Entry], chains: Chains) -> list[Entry]:
    whole = group.get(_WHOLE)
    parts = [entry for entry in group.values() if entry is not whole]
    everything = list(group.values())
    if len(parts) < 2 or any(entry.figures.faults for entry in everything):
        if len(group) == 1 and parts and _is_one_chain(*next(iter(group.items()))):
            _ask_about_lone_chain(parts[0], chains)
        return everything
    first, enquiry = parts[0], chains.enquiry
    named_in = playing(chains.columns, "antenna") or [column for column in chains.columns if column.meaning == "mode"]
    if next(iter(group)).startswith("row "):
        rows = enquiry.listed([entry.row for entry in parts])
        message = f"Rows {rows} give one MIMO mode at one frequency. Say whether they are its chains."
        options = {"together": "They are chains, so their powers add", "in-turn": "Each is a mode of its own"}
        is_together = enquiry.answer("repeated-rows", "Chains", message, options) == "together"
    elif whole:
        is_together = adds_up(parts, whole) or bool(says_together(first.words))
    else:
        is_together = chains.are_together(first, named_in, is_implied=False)
    if not is_together:
        return everything
    if any(key in entry.figures.mode for entry in parts for key in (*MEASURED_KEYS, "field_dbuv_m", "eirp_dbm_mhz")):
        message = "This mode's antennas have a measurement each. Give one row with the result for them together."
        enquiry.refuse(first.row, None, message)
        return everything
    if any(highest_dbm(entry) is None for entry in parts):
        return everything
    enquiry.note_row("Rows whose antennas were added into one mode", first.row)
    return [_sum_of(parts, whole)]


def _ask_about_lone_chain(entry: Entry, chains: Chains) -> None:
    is_counted = entry.figures.of("chain_count") or "chain" in chains.counted_singly
    if not is_counted and not any(column.words.has("total") for column in chains.powers):
        chains.ask_about_other_chains(entry)


def _sum_of(parts: list[Entry], whole: Entry | None) -> Entry:
    joined = Entry(
        parts[0].row, parts[0].figures.copy(), parts[0].section, radio=_bare(parts[0].radio) or parts[0].radio
    )
    joined.name, joined.words, joined.labels = _bare(parts[0].name), parts[0].words, parts[0].labels
    joined.parts, joined.chain_count = [*parts, *([whole] if whole else [])], len(parts)
    figures, modes = joined.figures, [entry.figures.mode for entry in parts]
    for entry in joined.parts[1:]:
        figures.mode, figures.sources = entry.figures.mode | figures.mode, entry.figures.sources | figures.sources
    edges = _edges_mhz(parts)
    if edges:
        figures.mode["frequency_mhz"] = [edges[0], edges[-1]] if edges[0] < edges[-1] else edges[0]
    _keep_the_worst(figures.mode, modes)
    if all("measured_dbm" in mode for mode in modes):
        figures.mode["measured_dbm"] = tidy_number(total_db(mode["measured_dbm"] for mode in modes))
    _sum_powers(joined, parts, whole)
    gains_dbi = [mode["gain_dbi"] for mode in modes if "gain_dbi" in mode]
    whole_dbi = whole.figures.mode.get("gain_dbi") if whole else None
    if whole_dbi is not None and whole_dbi > max(gains_dbi, default=-math.inf):
        figures.mode["gain_dbi"], joined.has_array_gain = whole_dbi, True
    elif len(gains_dbi) == len(parts) and figures.sources["gain_dbi"].found.role != "directional":
        figures.drop("gain_dbi")
        figures.put("chain_gains_dbi", gains_dbi, figures.sources["gain_dbi"])
    elif gains_dbi:
        figures.mode["gain_dbi"] = max(gains_dbi)
    return joined


def _keep_the_worst(joined: dict[str, Any], modes: list[dict[str, Any]]) -> None:
    for key, worst, absent in (
        ("tolerance_db", max, 0),
        ("duty_cycle_percent", max, 100),
        ("cable_loss_db", min, 0),
        ("ground_reflection", max, False),
        ("correlated", max, False),
    ):
        if key in joined:
            joined[key] = worst(mode.get(key, absent) for mode in modes)


def _sum_powers(joined: Entry, parts: list[Entry], whole: Entry | None) -> None:
    figures = joined.figures
    # With a power and a gain, a radiated figure is the table's own result, which is checked later.
    is_radiated_a_result = figures.level_dbm(CONDUCTED_KEYS) is not None and "gain_dbi" in figures.mode
    for keys, stored in ((CONDUCTED_KEYS, "conducted_dbm"), (RADIATED_KEYS, "eirp_dbm")):
        levels = {
            id(entry): level + entry.figures.tolerance_db
            for entry in joined.parts
            if (level := entry.figures.level_dbm(keys)) is not None
        }
        if not levels:
            continue
        whole_dbm = levels.pop(id(whole), -math.inf)
        add = max if keys is RADIATED_KEYS and is_radiated_a_result else total_db
        summed_dbm = add(levels.values()) if levels else whole_dbm
        column = next(figures.sources[key] for key in keys if key in figures.mode)
        figures.drop(*keys)
        highest = whole_dbm if whole_dbm > summed_dbm + 2 * ROUNDING_DB else summed_dbm
        figures.put(stored, tidy_number(highest - figures.tolerance_db), column)
