"""What one heading says by itself. A word that is not understood, beside one that matters, makes a question."""

from collections.abc import Iterable
from dataclasses import dataclass

from rfexposure.equipment.cells import QUANTITIES
from rfexposure.equipment.sheets.recognition.meanings import MEANINGS
from rfexposure.equipment.sheets.recognition.vocabulary import Words, split_heading
from rfexposure.equipment.sheets.table import is_figure

_KEYS = {key: (name, unit) for name, quantity in QUANTITIES.items() for key, unit in quantity.stored_units.items()}
_GENERAL = (
    "max target rf tx transmit transmission transmitting radio level range data parameters values details "
    "manufacturer customer client applicant specified grant "
)
_POWER = _GENERAL + (
    "power conducted output out tuneup tolerance including excluding peak average burst rms total antenna "
    "port terminal connector to input into eirp erp radiated measured limit averaged carrier channel "
    "production manufacturing distance"
)
_FREQUENCY = (
    _GENERAL + "frequency band channel operating operation center centre carrier test tested uplink ul working "
)
_LOW, _HIGH = "low min start from begin l von", "high max stop end to h bis"
_OUTCOMES = "limit margin result results verdict ratio pass exempt exemption exclusion calculated estimated mpe"
_IRRELEVANT = "rx receive receiver sensitivity consumption psd spectral vswr return"
# A booster or a base station transmits on the downlink, and a power at an extreme may be the highest.
_CIRCUMSTANCES = "downlink dl supply battery voltage temperature"
_DUTY = _GENERAL + "duty measured actual operating operational source based averaged on time dc x mode"
_LABELS = "channel rate bandwidth bw mcs rb modulation"
_RF_WORDS = (
    "power gain loss duty eirp erp tolerance tuneup field sar chains mimo beamforming streams slots conducted dc "
    "ntx nant nss crest"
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


def ask(reason: str, role: str = "") -> Guess:
    return Guess(None, role, reason)


def count_headings(texts: Iterable[str]) -> int:
    """How many different things the cells of a row name."""
    guesses = {guess(text) for text in texts if 0 < len(text) < 100 and not is_figure(text)}
    return len({found for found in guesses if found.meaning != "ignore" or found.role == "band"})


def heading_unit(heading: str, meaning: str) -> str | None:
    """The heading's unit, if it has exactly one that suits the meaning."""
    if heading.lower() in _KEYS:
        return MEANINGS[meaning].find_unit(_KEYS[heading.lower()][1])
    units = split_heading(heading).units
    if meaning == "tolerance" and "dbm" in units:
        return "dB"
    fitting = {MEANINGS[meaning].find_unit(unit) for unit in units} - {None}
    return fitting.pop() if len(fitting) == 1 else None


def is_radio_unit(unit: str) -> bool:
    meanings = ("conducted", "gain", "tolerance", "duty_cycle", "field", "measured_h", "measured_sar")
    return any(MEANINGS[meaning].find_unit(unit) for meaning in meanings)


def guess(heading: str) -> Guess:
    if heading.lower() in _KEYS:
        return Guess(_KEYS[heading.lower()][0])
    words = split_heading(heading)
    for recognise in (_irrelevant, _exposure, _accessory, _gain, _power, _frequency, _name):
        if found := recognise(words):
            return found
    counts_transmitters = words.has("number count quantity qty") and words.has("antenna tx transmitters ports")
    if counts_transmitters or words.has(_RF_WORDS) or any(map(is_radio_unit, words.units)):
        return ask("It could change the result, and its heading does not say how.", "unknown")
    return UNKNOWN


def _in(words: Words, meaning: str) -> bool:
    return any(MEANINGS[meaning].find_unit(unit) for unit in words.units)


def _irrelevant(words: Words) -> Guess | None:
    if words.has(_OUTCOMES) and not words.has("tuneup tolerance duty loss"):
        is_input = (
            words.has("max target") if words.has("limit") else words.has("calculated estimated result results mpe")
        )
        if is_input and (_in(words, "conducted") or _in(words, "gain")):
            return ask("It could be a declared figure, or a limit or result that is not imported.")
        return CALCULATED
    if words.has("tx uplink") and words.has("rx downlink"):
        return ask("It covers both transmitting and receiving.")
    is_per_hertz = any("/" in unit and "hz" in unit for unit in words.units)
    is_unrelated = words.has(_IRRELEVANT) or is_per_hertz or "ppm" in words.units
    is_level = any(unit.startswith("db") for unit in words.units) or words.has("eirp erp tuneup output conducted")
    is_downlink_power = words.has("downlink dl") and words.has("power")
    if words.has(_CIRCUMSTANCES) and not is_unrelated and (is_level or is_downlink_power):
        return ask("It may or may not describe the highest transmitted power.")
    if is_unrelated or words.has(_CIRCUMSTANCES) or words.words == {"antenna", "efficiency"}:
        return Guess("ignore", reason="It does not describe the transmitted power.")
    if words.has("setting index class") and not words.units:
        return Guess("ignore", reason="It is a setting, not a power.")
    if words.has("note notes remark remarks comment comments") and not words.units:
        return UNKNOWN
    return None


def _exposure(words: Words) -> Guess | None:
    measured = words.has("measured")
    # "EIRP at 3 m distance (dBm)" is no distance.
    is_distance = words.has("distance") and not any(map(is_radio_unit, words.units)) and not _in(words, "measured_pd")
    if is_distance and words.has("field"):
        return Guess("field_distance")
    if is_distance:
        return Guess("field_distance", "test-distance") if measured else DISTANCE
    if words.has("sar") or _in(words, "measured_sar"):
        return Guess("measured_sar") if measured else ask("It could be a measured SAR or an estimate.")
    if words.has("density") or _in(words, "measured_pd"):
        calculated = Guess("ignore", reason="It is taken to be calculated, since its heading does not say measured.")
        return Guess("measured_pd") if measured else calculated
    if _in(words, "measured_h") or (words.has("field") and words.has("h magnetic")):
        return Guess("measured_h")
    if not (words.has("field") or _in(words, "field")):
        return None
    if words.at_distance or any(unit.startswith("db") for unit in words.units):
        return Guess("field")
    if measured and words.has("e electric"):
        return Guess("measured_e")
    if words.has("strength") and not words.units:
        return Guess("field")
    return ask("It could be a field strength that gives the EIRP, or an E-field measured for exposure.")


def _accessory(words: Words) -> Guess | None:
    if words.has("duty"):
        if "db" in words.units or words.has("correction power eirp erp") or _in(words, "conducted"):
            return ask("It could be a duty cycle, a correction for one, or a power that includes one.")
        if not words.within(_DUTY):
            return ask("It may or may not be the share of the time that the radio transmits.")
        return Guess("duty_cycle")
    if words.has("loss") and not words.has("gain power eirp erp"):
        is_cable = words.within(_GENERAL + "loss cable line feeder feed feedline insertion antenna connector")
        return Guess("cable_loss") if is_cable else ask("It may or may not be a loss before the antenna.")
    if words.has("correlated correlation"):
        return None if words.has("gain") else Guess("correlated")
    if words.has("turns"):
        return Guess("coil_turns")
    if words.has("coil") and words.has("current"):
        return ask("The coil current must be RMS.") if words.has("peak") else Guess("coil_current")
    if words.has("size dimension dimensions length diameter aperture") and words.has("coil antenna"):
        return Guess("coil_size" if words.has("coil") else "antenna_size")
    return None


def _gain(words: Words) -> Guess | None:
    if not (words.has("gain") or {"dbi", "dbd"} & set(words.units)) or _in(words, "conducted"):
        return None
    if words.has("chain chains") and words.within("chain chains gain antenna per each"):
        return Guess("chain_gains")
    if words.within(_GENERAL + "gain antenna peak directional total measured isotropic log"):
        return Guess("gain")
    if words.has("allowed"):
        return ask("It could be the antenna's gain, or the most that a calculation allows.", "allowed")
    if words.within("gain antenna chain port peak max a b main aux 0 1 2 3 4 5 6 7 8"):
        return Guess("gain", "numbered")
    return ask("It may or may not be the antenna's peak gain.")


def _power(words: Words) -> Guess | None:
    if words.has("tolerance") and not (words.has("including excluding") and words.has("power tuneup eirp erp max")):
        if words.has("minus min negative") and not words.has("max"):
            return Guess("ignore", "downward", "Only the upward tolerance counts.")
        if words.has("frequency"):
            return UNKNOWN
        known = words.within(_POWER + " positive")
        return Guess("tolerance") if known else ask("It may or may not be the tolerance of the power.")
    if not (words.has("power eirp erp tuneup") or _in(words, "conducted")):
        return None
    if words.has("min") and not words.has("max channel"):
        return Guess("ignore", reason="Only the highest power counts.")
    if not words.words or not words.within(_POWER) or (words.has("eirp") and words.has("erp")):
        return ask("Its heading does not say which power it is.", "power")
    if words.has("eirp erp"):
        return Guess("eirp" if words.has("eirp") else "erp", "averaged" if words.has("averaged") else "")
    if words.has("radiated"):
        return ask("Radiated power could be EIRP or ERP.")
    if words.has("measured"):
        return Guess("measured")
    if words.has("averaged"):
        return Guess("conducted", "averaged")
    if words.has("including") and words.has("tolerance tuneup"):
        return Guess("conducted_max")
    if words.has("tuneup") and words.has("max limit"):
        return Guess("conducted", "max-tune-up")
    roles = (role for role in ("target", "tuneup", "max") if words.has(role))
    return Guess("conducted", "target" if words.has("excluding") else next(roles, "plain"))


def _frequency(words: Words) -> Guess | None:
    if words.has("bandwidth bw spacing width step deviation offset"):
        return LABEL
    if words.has("band") and not words.has(f"frequency {_LOW} {_HIGH}"):
        return Guess("ignore", "band", LABEL.reason) if not words.has("mode radio") else None
    if not (words.has("frequency fmin fmax flow fhigh") or _in(words, "frequency")):
        return None
    if words.has("mid middle"):
        return Guess("ignore", reason="The lowest and highest frequencies give the band.")
    low, high = words.has(_LOW + " fmin flow"), words.has(_HIGH + " fmax fhigh")
    if low != high:
        return Guess("frequency_low" if low else "frequency_high")
    if words.within(f"{_FREQUENCY} {_LOW} {_HIGH}"):
        return Guess("frequency", "band" if words.has("band") else "")
    return Guess("frequency", "doubtful")


def _name(words: Words) -> Guess | None:
    if words.units or words.has(_RF_WORDS):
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
    return LABEL if words.has("antenna") and words.within("antenna port no id type") else None
