"""Headings of powers, and of what is added to or taken from them."""

from rfexposure.equipment.sheets.recognition.headings.guesses import GENERAL, HARMLESS, Guess, ask, has_unit_of
from rfexposure.equipment.sheets.recognition.vocabulary import Words

_POWER = GENERAL + (
    "power conducted output out tuneup tolerance including excluding peak average burst rms total antenna port "
    "terminal connector to input into eirp erp radiated measured reported limit averaged carrier channel production "
    "manufacturing distance margin factory calibration tuning ceiling bound composite combined aggregate sum all "
    "chains low mid middle high min reading actual feed flange pulse p pt po calculated estimated result test tested "
    "allowed guaranteed absolute possible exceed not end delivered setting hpa omt buc amplifier during siso"
)
_OF_ONE = "per each single one chain stream path branch element trx"
_CHAIN = "chain antenna port path core branch stream tx"
_CHAIN_NAMES = frozenset([*"012345678abcd", "main", "aux", "primary", "secondary"])
_DUTY = GENERAL + "duty measured actual operating operational source based averaged on time dc x mode"
_CEILING = "max worst limit ceiling bound guaranteed exceed"


def spectral_density(words: Words) -> Guess | None:
    if has_unit_of(words, "eirp_density"):
        return Guess("eirp_density", "radiated" if words.has("eirp radiated uwb") else "bare")
    return None


def accessory(words: Words) -> Guess | None:
    if words.has("duty"):
        return _duty(words)
    if words.has("loss") and not words.has("gain power eirp erp"):
        cable = "loss cable line feeder feed feedline insertion antenna connector coax waveguide total"
        return (
            Guess("cable_loss")
            if words.within(GENERAL + cable)
            else ask("It may or may not be a loss before the antenna.")
        )
    if words.has("correlated correlation"):
        return None if words.has("gain") else Guess("correlated")
    if words.has("turns"):
        return Guess("coil_turns")
    if words.has("coil") and words.has("current"):
        return ask("The coil current must be RMS.") if words.has("peak") else Guess("coil_current")
    if words.has("size dimension dimensions length diameter aperture width") and words.has("coil antenna"):
        return Guess("coil_size" if words.has("coil") else "antenna_size")
    return None


def _duty(words: Words) -> Guess:
    if words.has("basis reason justification rationale") and not words.units:
        return Guess("duty_basis")
    if "db" in words.units or words.has("correction power eirp erp") or has_unit_of(words, "conducted"):
        role = "power" if has_unit_of(words, "conducted") else ""
        return ask("It could be a duty cycle, a correction for one, or a power that includes one.", role)
    if not words.within(_DUTY):
        role = "duty-scaling" if words.has("scaling compensation") else ""
        return ask("It may or may not be the share of the time that the radio transmits.", role)
    return Guess("duty_cycle")


def tolerance(words: Words) -> Guess | None:
    is_of_a_power = words.has("including excluding") and words.has("power tuneup eirp erp max")
    is_tune_up_step = words.has("tuneup") and words.units in (("db",), ("%",)) and not words.has("power max")
    if not (words.has("tolerance") or is_tune_up_step) or is_of_a_power:
        return None
    if words.has("minus min negative") and not words.has("max"):
        return Guess("ignore", "downward", "Only the upward tolerance counts.")
    if words.has("frequency"):
        return HARMLESS
    is_named = words.has("tolerance") or "%" in words.units
    if is_named and words.within(_POWER + " positive") and not words.has("min antenna"):
        return Guess("tolerance")
    return ask("It may or may not be the tolerance of the power.")


def power(words: Words) -> Guess | None:
    is_declared_limit = words.has("limit") and not words.units
    if not (words.has("power eirp erp tuneup") or has_unit_of(words, "conducted") or is_declared_limit):
        return None
    if words.has("min") and not words.has("max channel"):
        return Guess("ignore", reason="Only the highest power counts.")
    is_radiated = words.has("eirp erp")
    if chain_name(words) and not is_radiated and words.within(f"{_POWER} {_CHAIN} mimo {' '.join(_CHAIN_NAMES)}"):
        return Guess("chain_power", _role(words))
    known = f"{_POWER} {_OF_ONE}"
    if words.has("ntx") and not is_radiated and words.within(f"{known} ntx mimo siso t r x 1 2 3 4 5 6 7 8"):
        return Guess("array_power")
    if words.has("total composite combined sum"):
        known += " mimo"
    if not words.words or not words.within(known) or (words.has("eirp") and words.has("erp")):
        return ask("Its heading does not say which power it is.", "power")
    if is_radiated:
        meaning = "eirp" if words.has("eirp") else "erp"
        return Guess(meaning, "calculated" if words.has("calculated estimated result") else _role(words))
    if words.has("radiated"):
        return ask("Radiated power could be EIRP or ERP.", "power")
    if words.has("allowed") and not words.has("production manufacturing manufacturer factory tuneup"):
        return ask("It could be the highest power, or the most that a rule allows.")
    if words.has("measured reported test tested") and not words.has("tuneup"):
        return Guess("measured")
    if words.has("including") and words.has("tolerance tuneup margin") and not words.has("averaged"):
        return Guess("conducted_max")
    return Guess("conducted", _role(words))


def _role(words: Words) -> str:
    """Its place among the powers that a table may give side by side."""
    if words.has("averaged"):
        return "averaged"
    if words.has("excluding"):
        return "target"
    if words.has("tuneup") and words.has(_CEILING):
        return "max-tune-up"
    if words.has("tuneup target"):
        return "target" if words.has("target") else "tuneup"
    if words.has("measured reported"):
        return "reading"
    if words.has(_CEILING):
        return "max"
    return next((role for role in ("peak", "average") if words.has(role)), "plain")


def chain_name(words: Words) -> str:
    """The 1 of “Chain 1 power”. “2TX” and “Ant 1+2” name none: they speak of several chains at once."""
    names = words.words & _CHAIN_NAMES
    is_named = words.has(_CHAIN) or words.has("main aux")
    return next(iter(names)) if len(names) == 1 and is_named and not words.has("total ntx") else ""


def counted_singly(words: Words) -> str:
    """“chain” or “carrier” if the heading gives the power of one of several."""
    if words.has("total composite combined aggregate sum all"):
        return ""
    if words.has("per each single one") and words.has("carrier channel"):
        return "carrier"
    return "chain" if words.has(_OF_ONE) and not chain_name(words) else ""
