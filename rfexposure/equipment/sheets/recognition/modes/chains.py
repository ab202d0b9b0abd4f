"""Powers that add: chains in columns or in rows, and the count of chains or carriers beside the power of one."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from rfexposure.calculation.input.fields import MAX_CHAINS
from rfexposure.equipment.sheets.recognition.arithmetic import ROUNDING_DB, tidy_number, total_db
from rfexposure.equipment.sheets.recognition.column import Column, having, playing
from rfexposure.equipment.sheets.recognition.figures import CONDUCTED_KEYS, POWER_KEYS, Figure, Figures
from rfexposure.equipment.sheets.recognition.headings.powers import chain_name, counted_singly
from rfexposure.equipment.sheets.recognition.meanings import CONDUCTED, RADIATED
from rfexposure.equipment.sheets.recognition.modes.cell_text import count_of_chains
from rfexposure.equipment.sheets.recognition.modes.enquiry import Enquiry
from rfexposure.equipment.sheets.recognition.naming import Entry

_TOGETHER = re.compile(r"mimo|\bcdd\b|stbc|\bsdm\b|beam ?-?form|\b(?:tx ?)?bf\b|\bnss ?[2-8]|\b[2-8] ?ss\b", re.I)
_IN_TURN = re.compile(r"\bsiso\b|diversity|\b1 ?tx\b|\b1[x×]1\b", re.I)
_BEAMFORMS = re.compile(r"(?<!non-)(?<!non )(?<!no )(?:beam ?-?form|\b(?:tx ?)?bf\b)", re.I)
_TOTAL_WORDS = "total composite combined aggregate sum all mimo"
_ANTENNA_OPTIONS = {"together": "They transmit together, so their powers add", "in-turn": "One transmits at a time"}


def says_together(text: str) -> bool | None:
    if _TOGETHER.search(text) or (count_of_chains(text) or 0) > 1:
        return True
    return False if _IN_TURN.search(text) else None


@dataclass
class Chains:
    """What one table says of its chains."""

    enquiry: Enquiry
    columns: list[Column]
    entries: list[Entry]

    def __post_init__(self) -> None:
        self.powers = having(self.columns, *CONDUCTED, *RADIATED)
        self.counted_singly = {
            counted_singly(column.words) for column in self.powers if column.meaning != "chain_power"
        }
        self.numbered = having(self.columns, "chain_power", "antenna_gain")
        self.is_directional = bool(playing(self.columns, "directional"))

    def are_together(self, entry: Entry, asked_of: list[Column], *, is_implied: bool) -> bool:
        """The row's own words decide, then the answer, then what the headings imply. If none does, it is asked."""
        said = says_together(entry.words)
        if said is not None:
            return said
        is_implied = is_implied or (self.enquiry.choices.correlated is not None and not self._marks_some_rows)
        if is_implied and "antennas" not in self.enquiry.choices.answers:
            return True
        names = ", ".join(column.name for column in asked_of)
        message = (
            f"Row {self.enquiry.table.row_label(entry.row.number)} is of a mode with several antennas or chains, under "
            f"{names}. Say whether they transmit together, as in MIMO."
        )
        return self.enquiry.answer("antennas", "Antennas", message, _ANTENNA_OPTIONS) == "together"

    @cached_property
    def _marks_some_rows(self) -> bool:
        """Where some rows are called MIMO, the others may well not be."""
        return any(says_together(entry.words) for entry in self.entries)

    def join_columns(self, entry: Entry) -> None:
        figures = entry.figures
        if figures.of("array_power"):
            self._put_highest_array_power(entry)
        levels_dbm, gains = _levels_by_chain(figures), figures.of("antenna_gain")
        if not levels_dbm and not gains:
            return
        are_several = len(levels_dbm) > 1 or (not levels_dbm and len(gains) > 1)
        is_together = are_several and self._columns_are_together(entry, levels_dbm)
        if levels_dbm:
            self._put_power(entry, levels_dbm, is_together)
        if len(levels_dbm) == 1 and says_together(entry.words) and not figures.of("conducted", "conducted_max"):
            self.ask_about_other_chains(entry)
        if gains and not (self.is_directional and "gain_dbi" in figures.mode):
            highest = max(gains, key=lambda gain: gain.value)
            if is_together and len(gains) > 1:
                figures.drop("gain_dbi")
                figures.put("chain_gains_dbi", [gain.value for gain in gains], gains[0].column)
            elif highest.value > figures.mode.get("gain_dbi", -math.inf):
                figures.put("gain_dbi", highest.value, highest.column)

    def ask_about_other_chains(self, entry: Entry) -> None:
        message = (
            "It gives one antenna of a MIMO mode, and not the others. Say how many dB they add: 0 if the power is "
            "the total."
        )
        place = self.enquiry.table.row_place(entry.row.number)
        entry.figures.raise_by(self.enquiry.decibels_to_add("other-chains", place, message) or 0)

    def _put_highest_array_power(self, entry: Entry) -> None:
        """Of the columns “1TX”, “2TX” and so on. The most chains count for the gain, whichever power is highest."""
        figures, totals_dbm = entry.figures, []
        for power in figures.of("array_power"):
            count = count_of_chains(power.column.heading) or 1
            each_db = (
                10 * math.log10(count) if count > 1 and self._is_for_each("chain", power.column, [power.column]) else 0
            )
            totals_dbm.append(power.decibels + each_db + _own_tolerance_db(power, figures))
            entry.chain_count = max(entry.chain_count, count)
        highest_dbm, stated_dbm = max(totals_dbm) - figures.tolerance_db, figures.level_dbm(CONDUCTED_KEYS)
        if stated_dbm is None or highest_dbm > stated_dbm:
            figures.drop(*CONDUCTED_KEYS)
            figures.put("conducted_dbm", tidy_number(highest_dbm), figures.of("array_power")[-1].column)

    def _columns_are_together(self, entry: Entry, levels_dbm: list[float]) -> bool:
        total = _printed_total(entry.figures)
        if total and levels_dbm and total.decibels > max(levels_dbm) - entry.figures.tolerance_db + 2 * ROUNDING_DB:
            return True
        counts = entry.figures.of("chain_count")
        if counts:
            return bool(counts[0].value > 1)
        if not levels_dbm and self.is_directional and "gain_dbi" in entry.figures.mode:
            return False
        powers = having(self.numbered, "chain_power")
        is_implied = self.is_directional or any(c.words.has("chain mimo") or c.is_chosen for c in powers)
        return self.are_together(entry, powers or self.numbered, is_implied=is_implied)

    def _put_power(self, entry: Entry, levels_dbm: list[float], is_together: bool) -> None:
        figures, total = entry.figures, _printed_total(entry.figures)
        column = figures.of("chain_power")[0].column
        highest_dbm = total_db(levels_dbm) if is_together else max(levels_dbm)
        entry.chain_count = len(levels_dbm) if is_together else 1
        stated_dbm = figures.level_dbm(CONDUCTED_KEYS)
        if stated_dbm is not None:
            stated_dbm += figures.tolerance_db
            slack_db = 2 * ROUNDING_DB + (total.rounding_db if total and total.is_linear else 0)
            is_the_sum = total and is_together and abs(stated_dbm - highest_dbm) <= slack_db
            covers_one_chain_only = max(levels_dbm) - slack_db <= stated_dbm < highest_dbm - slack_db
            is_for_each = "chain" in self.counted_singly or (covers_one_chain_only and not total)
            if is_for_each:
                figures.raise_by(10 * math.log10(entry.chain_count), CONDUCTED_KEYS)
                stated_dbm += 10 * math.log10(entry.chain_count)
            elif total and stated_dbm < highest_dbm - slack_db:
                place = self.enquiry.cell_place(entry.row, total.column)
                figures.differences.append(f"{place} prints {total.text}, but the chains give {highest_dbm:.2f} dBm.")
            if stated_dbm >= highest_dbm and not is_the_sum:
                return
        figures.drop(*CONDUCTED_KEYS)
        figures.put("conducted_dbm", tidy_number(highest_dbm - figures.tolerance_db), column)

    def multiply(self, entry: Entry) -> None:
        """For the counts of chains and carriers. It comes after chains in columns and rows have been joined."""
        figures = entry.figures
        if not figures.faults and not any(key in figures.mode for key in POWER_KEYS):
            return
        if not entry.chain_count:
            named = count_of_chains(entry.words) if "chain" in self.counted_singly else None
            count = max((each.value for each in figures.of("chain_count")), default=named)
            entry.chain_count = self._multiply_by(entry, "chain", count)
        carriers = [each.value for each in figures.of("carrier_count")]
        self._multiply_by(entry, "carrier", max(carriers, default=None))

    def _multiply_by(self, entry: Entry, kind: str, count: int | None) -> int:
        """Returns the count, which is asked for if the power is that of one and the row does not give it."""
        counted_by = next((each.column for each in entry.figures.of(f"{kind}_count")), None)
        if count is None and kind in self.counted_singly:
            count = self._ask_for_count(kind)
        if count and count > 1 and self._is_for_each(kind, counted_by, self.powers):
            entry.figures.raise_by(10 * math.log10(count), self._keys_for_each(entry.figures, kind))
            entry.multiplied_db += 10 * math.log10(count)
            self.enquiry.note_row(f"Rows whose power was multiplied by the number of {kind}s", entry.row)
        return count or 0

    def _keys_for_each(self, figures: Figures, kind: str) -> list[str]:
        """A radiated figure beside the conducted one is taken for the whole, unless its own heading says otherwise."""
        if figures.level_dbm(CONDUCTED_KEYS) is None:
            return POWER_KEYS
        own = [
            key for key in POWER_KEYS if key in figures.sources and counted_singly(figures.sources[key].words) == kind
        ]
        return list({*CONDUCTED_KEYS, "measured_dbm", *own})

    def _ask_for_count(self, kind: str) -> int:
        column = next(column for column in self.powers if counted_singly(column.words) == kind)
        message = f"It is the power of one {kind}, and a row gives no count. Say how many transmit at once."
        options = {str(count): str(count) for count in (*range(1, 9), 10, 12, 16, 24, 32, 64)}
        return int(self.enquiry.answer(f"{kind}s", self.enquiry.column_place(column), message, options) or 1)

    def _is_for_each(self, kind: str, counted_by: Column | None, powers: list[Column]) -> bool:
        powers = having(powers, *CONDUCTED) or powers
        is_a_total = any(column.words.has(_TOTAL_WORDS) for column in powers)
        if counted_by is None or any(counted_singly(column.words) == kind for column in powers):
            return True
        if is_a_total or not powers:
            return False
        if kind == "carrier" and any(column.words.has("carrier channel") for column in powers):
            return True
        message = f"It counts {kind}s. Say whether {powers[0].name} is for each {kind}, or for all together."
        options = {"each": f"For each {kind}", "total": "For all together"}
        return (
            self.enquiry.answer(f"power-of-{kind}s", self.enquiry.column_place(counted_by), message, options) == "each"
        )

    def settle_gain(self, entry: Entry) -> None:
        """Chains that carry one signal gain more than one antenna does, unless the table's gain covers that."""
        figures = entry.figures
        added = figures.of("array_gain")
        if added and "chain_gains_dbi" in figures.mode:
            figures.put("gain_dbi", max(figures.mode.pop("chain_gains_dbi")), figures.sources["chain_gains_dbi"])
        if added and "gain_dbi" in figures.mode:
            figures.raise_by(max(abs(each.value) for each in added), ["gain_dbi"])
            entry.has_array_gain = True
        elif "gain_dbi" in figures.mode and figures.sources["gain_dbi"].found.role == "directional":
            entry.has_array_gain = True
        elif "gain_dbi" in figures.mode and 1 < entry.chain_count <= MAX_CHAINS and not entry.has_array_gain:
            figures.put(
                "chain_gains_dbi", [figures.mode.pop("gain_dbi")] * entry.chain_count, figures.sources["gain_dbi"]
            )
        if "chain_gains_dbi" in figures.mode:
            self._settle_correlation(entry)
        elif figures.mode.get("correlated") and (entry.has_array_gain or entry.chain_count == 1):
            figures.drop("correlated")

    def _settle_correlation(self, entry: Entry) -> None:
        figures, chosen = entry.figures, self.enquiry.choices.correlated
        entry.has_array_gain = True
        if "correlated" in figures.mode:
            return
        beamforms = bool(_BEAMFORMS.search(entry.words))
        figures.mode["correlated"] = beamforms or bool(chosen)
        if chosen is None and not beamforms:
            place = self.enquiry.column_place(figures.sources["chain_gains_dbi"])
            message = "Say whether the chains are correlated, as in beamforming, which raises the directional gain."
            self.enquiry.ask_once("correlated", place, message)


def _own_tolerance_db(power: Figure, figures: Figures) -> float:
    """That in its cell or in a column of tolerances, but not one that belongs to another power."""
    source = figures.sources.get("tolerance_db")
    shared_db = figures.tolerance_db if source is None or source.meaning == "tolerance" else 0
    return shared_db if power.tolerance_db is None else power.tolerance_db


def _levels_by_chain(figures: Figures) -> list[float]:
    """The highest power of each chain, with its tolerance."""
    levels: dict[str, list[float]] = defaultdict(list)
    for power in figures.of("chain_power"):
        chain = chain_name(power.column.words) or power.column.label
        levels[chain].append(power.decibels + _own_tolerance_db(power, figures))
    return [max(each) for each in levels.values()]


def _printed_total(figures: Figures) -> Figure | None:
    for power in figures.of("conducted", "conducted_max"):
        names_all_chains = power.column.words.has("antenna chain") and power.column.words.has("1")
        if names_all_chains or power.column.words.has(_TOTAL_WORDS):
            return power
    return None
