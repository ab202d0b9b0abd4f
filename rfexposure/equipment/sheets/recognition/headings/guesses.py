"""What a heading is taken for, and what all the recognisers share."""

from dataclasses import dataclass

from rfexposure.equipment.sheets.recognition.meanings import MEANINGS
from rfexposure.equipment.sheets.recognition.vocabulary import Words

# Words that may stand in any heading without changing what it means.
GENERAL = (
    "max worst target rf tx transmit transmission transmitting radio level range data parameters values details "
    "manufacturer customer client applicant specified grant eut dut device datasheet spec specification "
)
RF_WORDS = (
    "power gain loss duty eirp erp tolerance tuneup field sar chains mimo beamforming streams slots conducted dc "
    "ntx nant nss crest amplifier"
)


@dataclass(frozen=True)
class Guess:
    meaning: str | None
    """None is a question."""
    role: str = ""
    """A finer kind, which matters only beside other columns."""
    reason: str = ""


UNKNOWN = Guess("ignore", "unknown", "Its heading is not one that the evaluation uses.")
CALCULATED = Guess("ignore", reason="Limits and results are calculated, not imported.")
DISTANCE = Guess("ignore", "distance", "Distances are taken from the exposure conditions.")
LABEL = Guess("ignore", "label", "It only tells apart modes that have the same name.")
ANTENNA = Guess("ignore", "antenna", "It names the antenna or chain of each row.")
HARMLESS = Guess("ignore", "harmless", "It cannot change the exposure.")
REMARK = Guess("ignore", "remark", "Each remark in it is read by itself.")


def ask(reason: str, role: str = "") -> Guess:
    return Guess(None, role, reason)


def printed(role: str) -> Guess:
    """One of the table's own results."""
    return Guess("ignore", role, "It is the table's own result, which is checked against the row's figures.")


def has_unit_of(words: Words, meaning: str) -> bool:
    return any(MEANINGS[meaning].find_unit(unit) for unit in words.units)


def is_radio_unit(unit: str) -> bool:
    meanings = ("conducted", "gain", "tolerance", "duty_cycle", "field", "measured_h", "measured_sar")
    return any(MEANINGS[meaning].find_unit(unit) for meaning in meanings)
