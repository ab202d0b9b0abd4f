"""Each remark is applied, asked about, or found to change nothing, and the preview is told which."""

import hashlib
import re

from rfexposure.equipment.cells.numbers import normalise, quoted
from rfexposure.equipment.sheets.choices import Remark
from rfexposure.equipment.sheets.recognition.figures import POWER_KEYS
from rfexposure.equipment.sheets.recognition.modes.enquiry import Enquiry
from rfexposure.equipment.sheets.recognition.naming import Entry
from rfexposure.equipment.sheets.recognition.remarks import MOST_QUOTED_CHARACTERS, tolerance_message
from rfexposure.equipment.sheets.recognition.remarks.clauses import Clause
from rfexposure.equipment.sheets.recognition.remarks.effects import effects_of
from rfexposure.equipment.sheets.recognition.remarks.phrases import NEGATED
from rfexposure.equipment.sheets.recognition.remarks.statements import Statement

_CLAUSE_END = re.compile(
    r"[;。]|(?<!\bmax)(?<!\bincl)(?<!\bexcl)(?<!\bant)(?<!\btyp)\. |, |(?<!\d),| but | and (?=[^,;]*\d ?db)"
)
_TOGETHER = re.compile(r"simultaneous|concurrent|at the same time|(?:transmit|operate)\w* together|co-?transmi|同时")
_LONGEST_REMARK = 5000


def apply_remarks(statements: list[Statement], entries: list[Entry], enquiry: Enquiry) -> list[list[str]]:
    """Returns the groups of radios that are said to transmit together. `entries` are those of the whole sheet."""
    groups = []
    for statement in statements:
        whole = re.sub(r"\+ ?/ ?-|\+-", "±", normalise(statement.text[:_LONGEST_REMARK]).lower())
        clauses = [Clause(text.strip(), whole, statement) for text in _CLAUSE_END.split(whole) if text.strip()]
        effects = [effect for clause in clauses for effect in effects_of(clause)] if statement.entries else []
        done = [effect.done for effect in effects if effect.done]
        doubts = {effect.doubt for effect in effects if effect.doubt}
        if len(statement.text) > _LONGEST_REMARK:
            doubts.add("power")
        if any(_TOGETHER.search(clause.text) and not _is_denied(clause, whole) for clause in clauses):
            group = _named_radios(statement, whole, entries)
            groups += [group] if len(group) > 1 else []
            done += [f"Grouped as transmitting together: {', '.join(group)}."] if len(group) > 1 else []
            is_added_already = all(entry.chain_count > 1 or entry.multiplied_db for entry in statement.entries)
            doubts |= {"power"} if len(group) < 2 and len(entries) > 1 and not is_added_already else set()
        done += _settle(doubts, statement, enquiry)
        if done or statement.kind != "name":
            enquiry.remarks.append(Remark(statement.place, statement.text, " ".join(dict.fromkeys(done))))
    return groups


def _is_denied(clause: Clause, whole: str) -> bool:
    return bool(NEGATED.search(clause.text)) or clause.has(r"\bif\b|\bwhen\b|formula|according to")


def _named_radios(statement: Statement, text: str, entries: list[Entry]) -> list[str]:
    """All of them, unless the remark names which."""
    radios = list(dict.fromkeys(entry.radio for entry in entries))
    own = {entry.radio for entry in statement.entries} if statement.kind != "line" else set()
    named = [radio for radio in radios if radio in own or re.search(rf"(?<!\w){re.escape(radio.lower())}(?!\w)", text)]
    listed_count = len(re.split(r"\band\b|\bwith\b|[+&,/]", text)) if statement.kind == "line" else 2
    return named if len(named) >= max(listed_count, 2) else radios


def _settle(doubts: set[str], statement: Statement, enquiry: Enquiry) -> list[str]:
    """What was done about the doubts, or that they are open."""
    if enquiry.choices.tolerance.strip() and statement.kind == "line":
        answered = ["Answered with the tolerance to add."] if doubts & {"tolerance", "stated-tolerance"} else []
        doubts = doubts - {"tolerance", "stated-tolerance"}
    elif "tolerance" in doubts:
        enquiry.ask_once("tolerance", statement.place, tolerance_message(statement.text))
        answered, doubts = ["Asked about."], doubts - {"tolerance"}
    else:
        answered = []
    if not doubts:
        return answered
    is_of_gain = doubts == {"gain"} and all("gain_dbi" in entry.figures.mode for entry in statement.entries)
    what = "gain" if is_of_gain else "power"
    rows = [entry.row for entry in statement.entries]
    where = "every row" if statement.kind == "line" else f"row{'s' * (len(rows) > 1)} {enquiry.listed(rows)}"
    message = (
        f"{quoted(statement.text, MOST_QUOTED_CHARACTERS)} could raise the exposure. Say how many dB to add to the "
        f"{what} of {where}: 0 if the figures cover it, or once you have corrected them."
    )
    key = "remark-" + hashlib.sha256(f"{statement.kind} {statement.text}".encode()).hexdigest()[:8]
    step_db = enquiry.decibels_to_add(key, statement.place, message)
    for entry in statement.entries if step_db else ():
        entry.figures.raise_by(step_db or 0, ["gain_dbi"] if is_of_gain else POWER_KEYS)
    return [*answered, "Asked about." if step_db is None else f"Added {step_db:g} dB to the {what}, as answered."]
