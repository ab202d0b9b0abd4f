"""Headings of frequencies and names, and of what has no bearing on exposure."""

from rfexposure.equipment.sheets.recognition.headings.guesses import (
    ANTENNA,
    GENERAL,
    HARMLESS,
    LABEL,
    REMARK,
    RF_WORDS,
    Guess,
    ask,
    has_unit_of,
    is_radio_unit,
)
from rfexposure.equipment.sheets.recognition.vocabulary import Words

_FREQUENCY = GENERAL + "frequency band channel operating operation center centre carrier test tested uplink ul working "
_LOW, _HIGH = "low min start from begin l von", "high max stop end to h bis"
_IRRELEVANT = "rx receive receiver sensitivity consumption psd spectral vswr return uncertainty"
# A booster or a base station transmits on the downlink, and a power at an extreme may be the highest.
_CIRCUMSTANCES = "downlink dl supply battery voltage temperature"
_LABELS = "channel rate bandwidth bw mcs rb modulation sf scs earfcn arfcn uarfcn"
_BOOKKEEPING = (
    "no number index item id serial sn sample date time year page plot table figure row line order version "
    "revision rev "
    "model part firmware hardware software hw fw sw report reference ref clause section rule standard fcc ic ised "
    "manufacturer vendor applicant address phone name type humidity impedance ohm ohms weight price bit bitrate kbps "
    "mbps gbps spreading coding packet payload preamble rpm speed polarization polarisation designator emission "
    "conductivity permittivity country region category status current pi tilt azimuth elevation height "
    "tested supported compliant complies approved checked certified hopping fhss dfs tpc lbt worst indoor outdoor"
)


def remark(words: Words) -> Guess | None:
    return REMARK if words.has("remark") and not words.units else None


def unrelated(words: Words) -> Guess | None:
    if words.has("tx uplink") and words.has("rx downlink"):
        return ask("It covers both transmitting and receiving.")
    is_per_hertz = any("/" in unit and "hz" in unit for unit in words.units)
    is_unrelated = words.has(_IRRELEVANT) or is_per_hertz or "ppm" in words.units
    is_level = any(unit.startswith("db") for unit in words.units) or words.has("eirp erp tuneup output conducted")
    is_downlink_power = words.has("downlink dl") and words.has("power")
    if words.has(_CIRCUMSTANCES) and not is_unrelated and (is_level or is_downlink_power):
        return ask("It may or may not describe the highest transmitted power.")
    if is_unrelated or words.has(_CIRCUMSTANCES):
        return Guess("ignore", reason="It does not describe the transmitted power.")
    if words.has("setting index class") and not words.units:
        return Guess("ignore", reason="It is a setting, not a power.")
    return None


def frequency(words: Words) -> Guess | None:
    if words.has("bandwidth bw obw"):
        return Guess("ignore", "bandwidth", LABEL.reason)
    if words.has("spacing width step deviation offset") and not any(map(is_radio_unit, words.units)):
        return LABEL if words.has("channel frequency carrier rb") or has_unit_of(words, "frequency") else None
    if words.has("band") and not words.has(f"frequency {_LOW} {_HIGH}"):
        return Guess("ignore", "band", LABEL.reason) if not words.has("mode radio") else None
    if not (words.has("frequency fmin fmax flow fhigh") or has_unit_of(words, "frequency")):
        return None
    if words.has("mid middle"):
        return Guess("ignore", reason="The lowest and highest frequencies give the band.")
    low, high = words.has(_LOW + " fmin flow"), words.has(_HIGH + " fmax fhigh")
    if low != high:
        return Guess("frequency_low" if low else "frequency_high")
    if words.within(f"{_FREQUENCY} {_LOW} {_HIGH}"):
        return Guess("frequency", "band" if words.has("band") else "")
    return Guess("frequency", "doubtful")


def name(words: Words) -> Guess | None:
    if words.units or words.has(RF_WORDS):
        return None
    if words.has("mode"):
        return Guess("mode")
    if words.has(_LABELS):
        return Guess("ignore", "modulation", LABEL.reason) if words.has("modulation") else LABEL
    if words.has("radio") and words.within("radio name type wireless rf access id system module band"):
        return Guess("radio")
    if words.has("system module interface protocol standard function wireless service") and len(words.words) < 3:
        return Guess("ignore", "system", LABEL.reason)
    if words.words in ({"name"}, {"description"}):
        return Guess("ignore", "modulation", LABEL.reason)
    of_a_chain = "antenna port chain path core branch stream"
    if words.has(of_a_chain) and words.within(f"{of_a_chain} tx transmit radio rf no number id name"):
        return ANTENNA
    return LABEL if words.has("antenna") and words.within("antenna type model") else None


def harmless(words: Words) -> Guess | None:
    """“Number of sectors” counts something, where “Part number” only names it."""
    counts = words.has("number no") and words.is_plural
    return HARMLESS if words.has(_BOOKKEEPING) and not counts else None
