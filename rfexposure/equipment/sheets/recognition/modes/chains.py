"""Powers that add: chains in columns or in rows, and the count of chains or carriers beside the power of one."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass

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
        if "antennas" not in self.enquiry.choices.answers and not self._marks_some_rows():
            if is_implied or self.enquiry.choices.correlated is not None:
                return True
        names = ", ".join(column.name for column in asked_of)
        message = (
            f"{names}: these are several antennas or chains of one mode, as in row "
            f"{self.enquiry.table.row_label(entry.row.number)}. Say whether they transmit together, as in MIMO."
        )
        return self.enquiry.answer("antennas", "Antennas", message, _ANTENNA_OPTIONS) == "together"

    def _marks_some_rows(self) -> bool:
        """Where some rows are called MIMO, the others may well not be."""
        if not hasattr(self, "_has_marked_rows"):
            self._has_marked_rows = any(says_together(entry.words) for entry in self.entries)
        return self._has_marked_rows

    def join_columns(self, entry: Entry) -> None:
        figures = entry.figures
        levels_dbm, gains = _levels_by_chain(figures), figures.of("antenna_gain")
        if not levels_dbm and not gains:
            return
        are_several = len(levels_dbm) > 1 or (not levels_dbm and len(gains) > 1)
        is_together = are_several and self._columns_are_together(entry, levels_dbm)
        if levels_dbm:
            self._put_power(entry, levels_dbm, is_together)
        if gains and not (self.is_directional and "gain_dbi" in figures.mode):
            highest = max(gains, key=lambda gain: gain.value)
            if is_together and len(gains) > 1:
                figures.drop("gain_dbi")
                figures.put("chain_gains_dbi", [gain.value for gain in gains], gains[0].column)
            elif highest.value > figures.mode.get("gain_dbi", -math.inf):
                figures.put("gain_dbi", highest.value, highest.column)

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
            is_for_each = "chain" in self.counted_singly or (
                not total and max(levels_dbm) - slack_db <= stated_dbm < highest_dbm - slack_db
            )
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
        if not any(key in figures.mode for key in POWER_KEYS):
            return
        for kind in ("chain", "carrier"):
            if kind == "chain" and entry.chain_count:
                continue
            counts = figures.of(f"{kind}_count")
            count = math.prod(each.value for each in counts) if counts else None
            if kind == "chain":
                count = max((each.value for each in counts), default=None)
                count = count or (count_of_chains(entry.words) if kind in self.counted_singly else None)
                entry.chain_count = count or 0
            if count is None and kind in self.counted_singly:
                self._ask_for_count(entry, kind)
            elif count and count > 1 and self._is_for_each(kind, counts):
                figures.raise_by(10 * math.log10(count), self._keys_for_each(figures, kind))
                entry.multiplied_db += 10 * math.log10(count)
                self.enquiry.note_row(f"Rows whose power was multiplied by the number of {kind}s", entry.row)

    def _keys_for_each(self, figures: Figures, kind: str) -> list[str]:
        """A radiated figure beside the conducted one is taken for the whole, unless its own heading says otherwise."""
        if figures.level_dbm(CONDUCTED_KEYS) is None:
            return POWER_KEYS
        own = [
            key for key in POWER_KEYS if key in figures.sources and counted_singly(figures.sources[key].words) == kind
        ]
        return list({*CONDUCTED_KEYS, "measured_dbm", *own})

    def _ask_for_count(self, entry: Entry, kind: str) -> None:
        column = next(column for column in self.powers if counted_singly(column.words) == kind)
        message = (
            f"It is the power of one {kind}, and a row does not say how many there are. Say how many transmit at once."
        )
        options = {str(count): str(count) for count in (1, 2, 3, 4, 6, 8, 12, 16, 32, 64)}
        count = int(self.enquiry.answer(f"{kind}s", self.enquiry.column_place(column), message, options) or 1)
        entry.figures.raise_by(10 * math.log10(count), self._keys_for_each(entry.figures, kind))
        entry.multiplied_db += 10 * math.log10(count)
        entry.chain_count = count if kind == "chain" else entry.chain_count

    def _is_for_each(self, kind: str, counts: list[Figure]) -> bool:
        if kind in self.counted_singly or (
            kind == "carrier" and any(c.words.has("carrier") for c in self.powers if not c.words.has(_TOTAL_WORDS))
        ):
            return True
        if any(column.words.has(_TOTAL_WORDS) for column in having(self.powers, *CONDUCTED) or self.powers):
            return False
        message = f"It counts {kind}s. Say whether {self.powers[0].name if self.powers else 'the power'} is for each {kind} or for all together."
        options = {"each": f"For each {kind}", "total": "For all together"}
        return (
            self.enquiry.answer(f"power-of-{kind}s", self.enquiry.column_place(counts[0].column), message, options)
            == "each"
        )

    def settle_gain(self, entry: Entry) -> None:
        """Chains that carry the same signal gain more than one antenna does, unless the table's gain says so already."""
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


def _levels_by_chain(figures: Figures) -> list[float]:
    """The highest power of each chain, with its tolerance."""
    source = figures.sources.get("tolerance_db")
    shared_db = figures.tolerance_db if source is None or source.meaning == "tolerance" else 0
    levels: dict[str, list[float]] = defaultdict(list)
    for figure in figures.of("chain_power"):
        tolerance_db = shared_db if figure.tolerance_db is None else figure.tolerance_db
        levels[chain_name(figure.column.words) or figure.column.label].append(figure.decibels + tolerance_db)
    return [max(each) for each in levels.values()]


def _printed_total(figures: Figures) -> Figure | None:
    powers = figures.of("conducted", "conducted_max")
    totals = (
        figure
        for figure in powers
        if figure.column.words.has(_TOTAL_WORDS)
        or (figure.column.words.has("antenna chain") and figure.column.words.has("1"))
    )
    return next(totals, None)
