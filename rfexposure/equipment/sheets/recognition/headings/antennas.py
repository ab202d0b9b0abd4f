"""Headings of gains, of how many chains and carriers there are, and of dishes and radars."""

from rfexposure.equipment.sheets.recognition.headings.guesses import (
    CALCULATED,
    GENERAL,
    HARMLESS,
    Guess,
    ask,
    has_unit_of,
    is_radio_unit,
)
from rfexposure.equipment.sheets.recognition.headings.powers import chain_name
from rfexposure.equipment.sheets.recognition.vocabulary import Words

_GAIN = GENERAL + "gain antenna peak measured isotropic log g gt ratio factor power dish main beam axis on boresight "
_WHOLE_ARRAY = "directional total composite combined effective"
_COUNT = "number no count quantity qty n"
_AT_ONCE = "simultaneous active"


def gain(words: Words) -> Guess | None:
    if not (words.has("gain") or {"dbi", "dbd"} & set(words.units)) or has_unit_of(words, "conducted"):
        return None
    if words.has("chain chains") and words.within("chain chains gain antenna each"):
        return Guess("chain_gains")
    if words.has("allowed"):
        return ask("It could be the antenna's gain, or the most that a calculation allows.", "allowed")
    if chain_name(words) and words.within(_GAIN + "chain port path tx a b c d aux 0 1 2 3 4 5 6 7 8"):
        return Guess("antenna_gain")
    if words.within(_GAIN + "per each single element chain port"):
        return Guess("gain")
    if has_unit_of(words, "frequency") and all(word.isdigit() or word in _GAIN.split() for word in words.words):
        return Guess("gain", "at-frequency")
    array = "beamforming array mimo correlated uncorrelated cdd"
    if words.has(f"{_WHOLE_ARRAY} including") and words.within(f"{_GAIN} {_WHOLE_ARRAY} including {array}"):
        return Guess("gain", "directional")
    if words.units == ("db",) and words.within(_GAIN + "beamforming array mimo additional") and words.has(array):
        return Guess("array_gain")
    return ask("It may or may not be the antenna's peak gain.")


def count(words: Words) -> Guess | None:
    if words.units or words.has("power gain eirp erp tuneup frequency type spacing modulation"):
        return None
    is_counted = words.has(_COUNT) and not (
        words.has("no number") and words.has("antenna port chain") and not words.is_plural
    )
    if words.has("carriers") or (words.has("carrier") and (is_counted or words.has(_AT_ONCE))):
        return Guess("carrier_count")
    if words.has("channel") and (words.has(_AT_ONCE) or words.is_plural):
        return Guess("carrier_count", "" if words.has(_AT_ONCE) else "channels")
    of_chains = words.has("antenna tx chain port ports path radio transmitters elements")
    is_symbol = words.within("ntx nant") and bool(words.words)
    if (
        is_symbol
        or words.has("chains")
        or (of_chains and (is_counted or (words.is_plural and words.has("tx " + _AT_ONCE))))
    ):
        return Guess("chain_count")
    return None


def dish(words: Words) -> Guess | None:
    if any(is_radio_unit(unit) and unit not in ("%", "fraction", "ratio", "0-1") for unit in words.units):
        return None
    if words.has("efficiency"):
        return Guess("aperture_efficiency")
    if words.has("wavelength area lambda"):
        return CALCULATED
    is_a_dishes_size = words.has("dish reflector") and words.has("size")
    if not (words.has("diameter") or is_a_dishes_size) or words.has("coil"):
        return None
    if words.has("feed subreflector flange horn"):
        return Guess("feed_diameter")
    return Guess("aperture_diameter", "dish" if words.has("dish reflector aperture") else "antenna")


def radar(words: Words) -> Guess | None:
    if any(map(is_radio_unit, words.units)) or words.has("power duty"):
        return None
    if words.has("pri prt") or (words.has("pulse repetition") and words.has("interval period")):
        return Guess("pulse_period")
    if words.has("prf prr repetition") or (words.has("pulse") and words.has("rate frequency")):
        return Guess("pulse_repetition")
    if words.has("pw pulsewidth") or (words.has("pulse") and words.has("width length duration")):
        return Guess("pulse_width")
    is_vertical = words.has("vertical elevation el v")
    if words.has("beamwidth hpbw"):
        return HARMLESS if is_vertical else Guess("beamwidth")
    if words.has("interlock interlocked") or (words.has("stop stops") and words.has("scan rotation")):
        return Guess("scan_interlock")
    if words.has("scan rotation") and (words.has("angle sector range arc") or has_unit_of(words, "scan_angle")):
        return HARMLESS if is_vertical else Guess("scan_angle")
    return None
