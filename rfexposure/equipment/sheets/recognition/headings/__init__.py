"""What one heading says by itself. A word that is not understood, beside one that matters, makes a question."""

from collections.abc import Iterable
from functools import lru_cache

from rfexposure.equipment.cells import QUANTITIES
from rfexposure.equipment.sheets.recognition.headings import antennas, exposure, labels, powers
from rfexposure.equipment.sheets.recognition.headings.guesses import (
    CALCULATED,
    DISTANCE,
    LABEL,
    RF_WORDS,
    UNKNOWN,
    Guess,
    ask,
    is_radio_unit,
)
from rfexposure.equipment.sheets.recognition.meanings import MEANINGS
from rfexposure.equipment.sheets.recognition.vocabulary import split_heading
from rfexposure.equipment.sheets.table import is_figure

__all__ = [
    "CALCULATED", "DISTANCE", "LABEL", "UNKNOWN", "Guess", "ask", "count_headings", "exported_meaning", "guess",
    "heading_unit", "is_radio_unit",
]  # fmt: skip

_KEYS = {key: (name, unit) for name, quantity in QUANTITIES.items() for key, unit in quantity.stored_units.items()}
_EXPORTED = {QUANTITIES[name].heading(unit): (name, unit) for name, unit in _KEYS.values()}
# The first that recognises a heading decides, so the particular come before the general.
_RECOGNISERS = (
    labels.remark,
    exposure.sar_test,
    antennas.dish,
    antennas.radar,
    exposure.outcome,
    powers.spectral_density,
    labels.unrelated,
    exposure.measurement,
    antennas.count,
    powers.accessory,
    antennas.gain,
    powers.tolerance,
    powers.power,
    labels.frequency,
    labels.name,
)


def count_headings(texts: Iterable[str]) -> int:
    """How many different things the cells of a row name."""
    guesses = {guess(text) for text in texts if 0 < len(text) < 100 and not is_figure(text)}
    return len({found for found in guesses if found.meaning != "ignore" or found.role == "band"})


def exported_meaning(heading: str) -> tuple[str, str] | None:
    """The meaning and the unit, if the heading is a key of a declaration or one that an export writes."""
    return _KEYS.get(heading.lower()) or _EXPORTED.get(heading)


@lru_cache(maxsize=4096)
def heading_unit(heading: str, meaning: str) -> str | None:
    """The heading's unit, if it has exactly one that suits the meaning."""
    if exact := exported_meaning(heading):
        return MEANINGS[meaning].find_unit(exact[1])
    units = split_heading(heading).units
    if meaning == "tolerance" and "dbm" in units:
        return "dB"
    if meaning == "gain" and not units and split_heading(heading).has("factor ratio"):
        return "numeric"
    fitting = {MEANINGS[meaning].find_unit(unit) for unit in units} - {None}
    return fitting.pop() if len(fitting) == 1 else None


@lru_cache(maxsize=4096)
def guess(heading: str) -> Guess:
    if heading.lower() in _KEYS:
        return Guess(_KEYS[heading.lower()][0])
    if heading in _EXPORTED and QUANTITIES[_EXPORTED[heading][0]].kind != "figure":
        return Guess(_EXPORTED[heading][0])
    words = split_heading(heading)
    for recognise in _RECOGNISERS:
        if found := recognise(words):
            return found
    if words.has(RF_WORDS) or any(map(is_radio_unit, words.units)):
        return ask("It could change the result, and its heading does not say how.", "unknown")
    return labels.harmless(words) or UNKNOWN
