"""What one clause of a remark does to its modes. Any that could raise the exposure is applied, or left in doubt."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from rfexposure.calculation.input.fields import MEASURED_KEYS
from rfexposure.equipment.cells import CellError, read_cell, read_distance_mm
from rfexposure.equipment.sheets.recognition.arithmetic import ROUNDING_DB, decibels
from rfexposure.equipment.sheets.recognition.figures import CONDUCTED_KEYS, RADIATED_KEYS
from rfexposure.equipment.sheets.recognition.meanings import CONDUCTED, RADIATED, SAR
from rfexposure.equipment.sheets.recognition.modes.measurements import SAR_KEYS, SEPARATION, note_distance
from rfexposure.equipment.sheets.recognition.naming import Entry
from rfexposure.equipment.sheets.recognition.remarks.statements import Statement
from rfexposure.equipment.sheets.recognition.vocabulary import says

NEGATED = re.compile(
    r"\b(?:no|not|non|never|none|cannot|without|off|disabled|unsupported|false|n/a)\b|n't|: ?n$|不|kein|nicht"
)
_NUMBER = r"(?<![\d.,])[+-]? ?\d+(?:[.,]\d+)?"
_STEP = re.compile(rf"({_NUMBER}) ?db(?![a-zμ/])")
_GAIN = re.compile(rf"({_NUMBER})(?: ?± ?(\d+(?:[.,]\d+)?))? ?(db[id])\b")
_POWER = re.compile(rf"{_NUMBER} ?(?:db[mw]|[mk]?w|watts?)\b(?! ?/)")
_PERCENT = re.compile(rf"({_NUMBER}) ?%")
_LEFT_OUT = re.compile(
    r"(?:not|n't) (?:\w+ ){0,2}(?:includ|contain|count)|exclu(?:d|sive)|\bexcl\b|without|leaves? out|left out|\badd|on top|\bplus\b|\bextra\b"
)
_INCLUDED = re.compile(r"includ|\bincl\b|inclusive|already|accounted|\bcovers?\b|包含|含")
_UNRELATED = re.compile(
    r"uncertain|ppm|sensitivity|receiv|\brx\b|threshold|consum|supply|humidity|return loss|vswr|spurious|isolation|"
    r"(?<!up )(?<!upper )(?<!production )(?<!power )limit|margin of compliance|π|\bpi\b|\blog\b|√|sqrt|frequency tol|adapt[eo]r"
)
_ARRAY = re.compile(r"beam ?-?form|\b(?:tx ?)?bf\b|array gain|mimo gain|correlated|波束")
_OF_ONE = re.compile(
    r"\b(?:per|each|every|single|one)[ -](?:\w+ )?(chain|port|antenna|carrier|channel|stream|branch|path|transmitter|element)"
)
_COUNTED = re.compile(
    r"\b(?:[2-9]|[1-9]\d|two|three|four|six|eight|dual|multi(?:ple)?)[ x-]*(?:\w+ )?(?:carriers?|transmitters|amplifiers|identical)\b"
)
_RAISES = re.compile(
    r"amplif|boost|\bpa\b|\bfem\b|higher|\bhigh[ -](?:power|gain)|increas|\brais|\brises?\b|doubl|twice|exceed|stronger|\bmore (?:power|gain)|"
    r"multipl(?:y|ied)|(?<![\w.])[x×] ?\d|\b\d+(?:\.\d+)? ?(?:[x×](?! ?\d)|times)|\badd(?:s|ed)? \d|(?<![\w)] )(?<![\w)])\+ ?\d+(?:\.\d+)?$|\bdb[dw]\b|"
    r"(?:optional|alternat\w+|other|different) antenna|(?:up to|max\w*\.?:?) \d+(?:\.\d+)?$"
)
_LOWERS = re.compile(r"loss|attenuat|reduc|back(?:ed)?[ -]?off|lower|below|\bless\b|minus|decreas|margin")
_ALREADY_LOWERED = re.compile(r"after|includ|already|shown|listed|applied|\bnet\b|stated|given|values|figures")
_OF_SOME_ROWS = re.compile(
    r"\d ?[gm]hz|\d ?g\b|band|\bfor\b|\bwith\b|wi-?fi|wlan|\bb(?:t|le|luetooth)\b|lte|optional|alternat|other|\bor\b"
)


class Effect(NamedTuple):
    done: str = ""
    """Empty if the clause changes nothing."""
    doubt: str = ""
    """"power", "gain" or "tolerance": what an answer would add to."""


NOTHING = Effect()
DOUBT = Effect(doubt="power")
GAIN_DOUBT = Effect(doubt="gain")


@dataclass
class Clause:
    text: str
    """In lower case and plain characters, as is `whole`."""
    whole: str
    statement: Statement

    @property
    def entries(self) -> list[Entry]:
        return self.statement.entries

    @property
    def names_its_rows(self) -> bool:
        return self.statement.kind != "line" or bool(re.search(r"\ball\b|\bevery\b", self.text))

    @cached_property
    def is_included(self) -> bool:
        return bool(_INCLUDED.search(self.whole)) and not _LEFT_OUT.search(self.whole)

    def has(self, pattern: str) -> bool:
        return bool(re.search(pattern, self.text))

    def values(self, key: str) -> list[float]:
        return [entry.figures.mode[key] for entry in self.entries if key in entry.figures.mode]

    def covers(self, stated: float, known: list[float]) -> bool:
        """Whether the modes' own figures already reach one that is stated. A line may speak of any one of them."""
        repeats = self.statement.kind == "line" and not _RAISES.search(self.text)
        is_a_repeat = repeats and any(abs(stated - each) <= 2 * ROUNDING_DB for each in known)
        return bool(known) and (stated <= min(known) + 2 * ROUNDING_DB or is_a_repeat)


def effects_of(clause: Clause) -> list[Effect]:
    if _UNRELATED.search(clause.text) and not says(clause.text, "tuneup") and not _LEFT_OUT.search(clause.text):
        return []
    particular = [effect for rule in _PARTICULAR_RULES if (effect := rule(clause)) is not None]
    if clause.statement.kind == "name" and not _OF_ONE.search(clause.text):
        return particular or [_any_step(clause)]
    return [*(particular or [_any_step(clause)]), _changed_meaning(clause, is_explained=bool(particular))]


def _number(text: str) -> float:
    return float(text.replace(" ", "").replace(",", "."))


def _array_gain(clause: Clause) -> Effect | None:
    steps_db = [_number(step) for step in _STEP.findall(clause.text)]
    if not _ARRAY.search(clause.text) or clause.has("uncorrelated") or _GAIN.search(clause.text):
        return None
    is_left_out = _LEFT_OUT.search(clause.whole)
    lacking = [entry for entry in clause.entries if is_left_out or not _has_array_gain(entry)]
    is_denied = not steps_db and NEGATED.search(clause.text) and not clause.has(r"includ")
    if clause.is_included or is_denied or not lacking or steps_db == [0]:
        return NOTHING
    if not steps_db and _STEP.search(clause.whole):
        return NOTHING  # The clause with the figure decides.
    is_plain = len(_STEP.findall(clause.whole)) == 1 and steps_db and steps_db[0] > 0 and not clause.has("power")
    if not is_plain or not clause.names_its_rows or len(clause.values("gain_dbi")) < len(clause.entries):
        return GAIN_DOUBT
    for entry in lacking:
        entry.figures.raise_by(steps_db[0], ["gain_dbi"])
        entry.has_array_gain = True
    return Effect(f"Added {steps_db[0]:g} dB to the gain.")


def _has_array_gain(entry: Entry) -> bool:
    return entry.has_array_gain and entry.figures.mode.get("correlated") is not False


def _reflection(clause: Clause) -> Effect | None:
    if not clause.has(r"reflect(?:ion|ed|ing|ive)|\b2[.,]56\b"):
        return None
    if NEGATED.search(clause.text) and not clause.has("includ"):
        return NOTHING
    if clause.has(r"\b(?:4|four|100 ?%|full)") or NEGATED.search(clause.text):
        return DOUBT
    for entry in clause.entries:
        entry.figures.mode["ground_reflection"] = True
    return Effect("Applied ground reflection.")


def _tolerance(clause: Clause) -> Effect | None:
    signed = re.findall(r"± ?(\d+(?:[.,]\d+)?) ?(dbm?\b|%)", clause.text)
    if not (
        signed
        or says(clause.text, "tolerance")
        or (says(clause.text, "tuneup") and (_STEP.search(clause.text) or _LEFT_OUT.search(clause.text)))
    ):
        return None
    steps_db = [abs(_number(step)) for step in _STEP.findall(clause.text)] + [
        _number(step) for step, unit in signed if unit != "%"
    ]
    steps_db += [
        decibels("_mw", 1 + abs(_number(percent)) / 100)
        for percent in _PERCENT.findall(clause.text)
        if not clause.has("duty")
    ]
    if clause.is_included or not (steps_db or _LEFT_OUT.search(clause.text)):
        return NOTHING
    if clause.has("gain"):
        return GAIN_DOUBT
    if any(entry.figures.lacks_tolerance for entry in clause.entries):
        return Effect(doubt="tolerance" if clause.statement.kind == "line" else "power")
    is_further = clause.has(r"addition|further|\bextra\b|on top")
    return (
        NOTHING
        if not is_further and clause.covers(max(steps_db, default=0), clause.values("tolerance_db"))
        else Effect(doubt="stated-tolerance")
    )


def _gain(clause: Clause) -> Effect | None:
    stated = _GAIN.findall(clause.text)
    if not stated:
        return None
    gains_dbi = [
        _number(gain) + _number(spread or "0") + (2.15 if unit == "dbd" else 0) for gain, spread, unit in stated
    ]
    known = [
        *clause.values("gain_dbi"),
        *(each.value for entry in clause.entries for each in entry.figures.of("gain", "antenna_gain")),
    ]
    if known or clause.values("chain_gains_dbi"):
        return (
            NOTHING
            if not _LEFT_OUT.search(clause.text) and all(clause.covers(gain, known) for gain in gains_dbi)
            else GAIN_DOUBT
        )
    conducted = [entry for entry in clause.entries if entry.figures.level_dbm(CONDUCTED_KEYS) is not None]
    is_the_only_one = len(_GAIN.findall(clause.whole)) == 1 and (
        clause.statement.kind != "line" or not _OF_SOME_ROWS.search(clause.text)
    )
    if not is_the_only_one or any(entry.chain_count > 1 for entry in conducted):
        return GAIN_DOUBT if conducted else NOTHING
    # A gain would lower the conducted power that is derived from a radiated one.
    taking = conducted if gains_dbi[0] > 0 else clause.entries
    for entry in taking:
        entry.figures.mode["gain_dbi"] = round(gains_dbi[0], 9)
    return Effect(f"Gave the gain, {gains_dbi[0]:g} dBi.") if taking else NOTHING


def _power(clause: Clause) -> Effect | None:
    stated = _POWER.findall(re.sub(r"± ?[\d.,]+ ?", "", clause.text))
    if not stated:
        return None
    try:
        powers_dbm = [decibels(*read_cell("conducted", text.strip(), decimal_mark=".").popitem()) for text in stated]
    except CellError:
        return DOUBT
    with_sar = [entry for entry in clause.entries if entry.figures.of(*SAR)]
    if with_sar and clause.has("measur|test"):
        if len(powers_dbm) > 1 or any(
            figure.column.found.role == "reported" for entry in with_sar for figure in entry.figures.of(*SAR)
        ):
            return DOUBT if len(powers_dbm) > 1 else NOTHING
        for entry in with_sar:
            entry.figures.mode["sar_test_dbm"] = min(
                powers_dbm[0], entry.figures.mode.get("sar_test_dbm", powers_dbm[0])
            )
        return Effect("Gave the power during the SAR test.")
    is_radiated = says(clause.text, "eirp") or says(clause.text, "erp")
    offset_db = 2.15 if is_radiated and not says(clause.text, "eirp") else 0
    known = [level for entry in clause.entries if (level := _highest_dbm(entry, is_radiated)) is not None]
    if not known and all(any(key in entry.figures.mode for key in MEASURED_KEYS) for entry in clause.entries):
        return NOTHING
    targets = [
        level - entry.figures.tolerance_db
        for entry in clause.entries
        if (level := _highest_dbm(entry, is_radiated)) is not None
    ]
    is_covered = all(
        clause.covers(dbm + offset_db, known) or clause.covers(dbm + offset_db, targets) for dbm in powers_dbm
    )
    return NOTHING if is_covered and not clause.has(r"amplif|boost|\bpa\b|\badd") else DOUBT


def _highest_dbm(entry: Entry, is_radiated: bool) -> float | None:
    figures = entry.figures
    conducted_dbm, radiated_dbm = figures.level_dbm(CONDUCTED_KEYS), figures.level_dbm(RADIATED_KEYS)
    if is_radiated and conducted_dbm is not None:
        conducted_dbm += figures.mode.get("gain_dbi", 0)
    level_dbm = (
        max((dbm for dbm in (conducted_dbm, radiated_dbm) if dbm is not None), default=None)
        if is_radiated or conducted_dbm is None
        else conducted_dbm
    )
    return None if level_dbm is None else level_dbm + figures.tolerance_db


def _duty(clause: Clause) -> Effect | None:
    if not (says(clause.text, "duty") or says(clause.text, "averaged") or clause.has("continuous")):
        return None
    duties = [entry.figures.mode.get("duty_cycle_percent", 100) for entry in clause.entries]
    if min(duties, default=100) == 100:
        return NOTHING if not _STEP.search(clause.text) else None
    stated = [_number(percent) for percent in _PERCENT.findall(clause.text)] or (
        [100.0] if clause.has("continuous") else []
    )
    is_applied_already = clause.has("power|values|figures") and (clause.is_included or says(clause.text, "averaged"))
    return DOUBT if is_applied_already or not all(clause.covers(percent, duties) for percent in stated) else NOTHING


def _measurement(clause: Clause) -> Effect | None:
    measured = [entry for entry in clause.entries if any(key in entry.figures.mode for key in MEASURED_KEYS)]
    distances = SEPARATION.findall(clause.text)
    is_over_ten_grams = clause.has(r"\b10 ?-?g(?:rams?)?\b")
    if not measured or not (distances or is_over_ten_grams):
        return None
    done = []
    if distances:
        farthest_mm = max(read_distance_mm(text.replace(",", ".")) for text in distances)
        unplaced = [
            entry for entry in measured if clause.statement.kind != "line" or not entry.figures.of("measured_distance")
        ]
        for entry in unplaced:
            note_distance(entry.figures, farthest_mm)
        done += [f"Gave the measurement's distance, {farthest_mm:g} mm."] if unplaced else []
    for entry in measured if is_over_ten_grams else ():
        mode, source = entry.figures.mode, entry.figures.sources.get(SAR_KEYS[0])
        if (
            source
            and SAR_KEYS[0] in mode
            and SAR_KEYS[1] not in mode
            and not source.words.has("onegram")
            and not entry.figures.of("sar_mass")
        ):
            entry.figures.put(SAR_KEYS[1], mode.pop(SAR_KEYS[0]), source)
            done.append("Took the SAR to be over 10 g.")
    return Effect(" ".join(dict.fromkeys(done)))


def _any_step(clause: Clause) -> Effect:
    """So many dB, or so many percent, of something that no other rule knows."""
    steps = _STEP.findall(clause.text)
    if not steps:
        is_of_the_power = _PERCENT.search(clause.text) and (says(clause.text, "power") or clause.has(r"\+ ?\d"))
        return DOUBT if is_of_the_power and not _LOWERS.search(clause.text) else NOTHING
    if _LOWERS.search(clause.text) or all(_number(step) <= 0 for step in steps):
        is_a_loss = clause.has("loss")
        return DOUBT if not is_a_loss and _ALREADY_LOWERED.search(clause.whole) else NOTHING
    if clause.is_included:
        return NOTHING
    return GAIN_DOUBT if clause.has("gain") or _ARRAY.search(clause.whole) else DOUBT


def _changed_meaning(clause: Clause, *, is_explained: bool) -> Effect:
    """Words that say a column is not what its heading suggests, or that there is more than the table shows."""
    entries = clause.entries
    if (of_one := _OF_ONE.search(clause.text)) and not clause.has(
        r"gain|loss|at a time|only one|highest|worst|used|\bsum|total"
    ):
        is_of_the_power = says(clause.text, "power") or clause.has(r"values?|figures?|level|\bper\b")
        if is_of_the_power and not all(
            entry.multiplied_db or entry.parts or entry.figures.of("chain_power", "chain_count") for entry in entries
        ):
            return DOUBT if of_one[1] != "channel" or clause.has("simultan|carriers") else NOTHING
    if (
        _COUNTED.search(clause.text)
        and not clause.has("total|composite")
        and not all(entry.multiplied_db for entry in entries)
    ):
        return DOUBT
    if clause.has("loss") and clause.is_included and any(clause.values("cable_loss_db")):
        return DOUBT
    if _names_another_kind_of_power(clause):
        return DOUBT
    is_denied = NEGATED.search(clause.text) and not _LEFT_OUT.search(clause.text)
    if is_explained or is_denied or clause.is_included or clause.has(r"(?:the|is) higher|higher of|worst"):
        return NOTHING
    return DOUBT if _RAISES.search(clause.text) else NOTHING


def _names_another_kind_of_power(clause: Clause) -> bool:
    named = {kind for kind in ("eirp", "erp") if says(clause.text, kind)}
    if not named or "=" in clause.text or clause.has(r"calculat|exempt|\bsum\b") or _POWER.search(clause.text):
        return False
    for entry in clause.entries:
        given = {str(figure.column.meaning).removesuffix("_max") for figure in entry.figures.of(*RADIATED)}
        if named - given - ({"eirp"} if "erp" in given else set()) and not (given and entry.figures.of(*CONDUCTED)):
            return (
                bool(given)
                or "gain_dbi" not in entry.figures.mode
                or clause.has(r"\b(?:is|are|as)\b")
                or clause.statement.kind == "cell"
            )
    return False


_PARTICULAR_RULES: tuple[Callable[[Clause], Effect | None], ...] = (
    _array_gain, _reflection, _tolerance, _gain, _power, _duty, _measurement,
)  # fmt: skip
