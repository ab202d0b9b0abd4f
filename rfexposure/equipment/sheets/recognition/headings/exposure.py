"""Headings of measurements, of distances, and of the limits and results that a table works out itself."""

from rfexposure.equipment.sheets.recognition.headings.guesses import (
    CALCULATED,
    DISTANCE,
    GENERAL,
    HARMLESS,
    Guess,
    ask,
    has_unit_of,
    is_radio_unit,
    printed,
)
from rfexposure.equipment.sheets.recognition.vocabulary import Words

_OUTCOMES = "answer limit margin result verdict ratio pass exempt exemption exclusion calculated estimated mpe"
_REGULATORY = "fcc ised ic etsi regulatory legal rule part allowed sar mpe exempt exemption exclusion rss standard"
_DECLARED_LIMIT = "max target production manufacturing manufacturer factory spec specification calibration tuning"


def sar_test(words: Words) -> Guess | None:
    """A SAR, and what a SAR report prints beside it."""
    is_sar_unit = has_unit_of(words, "measured_sar")
    if words.has("scaling") and not words.has("duty") and not is_sar_unit:
        return Guess("sar_scaling")
    if words.has("drift") and not words.has("frequency"):
        return Guess("ignore", "drift", "It is within the 5 % that a SAR test allows, or the reported SAR covers it.")
    if words.has("mass") and not is_sar_unit:
        return Guess("sar_mass")
    if words.has("position side orientation") and not words.units and not words.has("antenna distance"):
        return Guess("measurement_position")
    if not (words.has("sar") or is_sar_unit):
        return None
    if has_unit_of(words, "conducted") and not is_sar_unit:
        return Guess("sar_test") if words.has("test tested measured during") and not words.has(_OUTCOMES) else None
    if words.has("distance") and not is_sar_unit:
        return DISTANCE
    is_worked_out = words.has("calculated") and not words.has("reported")
    if is_worked_out or words.has("limit margin ratio exempt exemption exclusion estimated required sum verdict"):
        return CALCULATED
    is_over_ten_grams = words.has("tengram") or (words.has("extremity limb limbs") and not words.has("onegram"))
    meaning = "measured_sar_10g" if is_over_ten_grams else "measured_sar"
    return Guess(meaning, "reported" if words.has("reported") else "measured" if words.has("measured") else "bare")


def outcome(words: Words) -> Guess | None:
    if words.has("reflection") and not has_unit_of(words, "measured_pd") and not words.has("density distance loss"):
        return Guess("ground_reflection")
    is_share_of_limit = words.has("limit mpe") and ("%" in words.units or words.has("fraction"))
    if words.has("exposure") and words.within("exposure rf calculated") and not words.units:
        return printed("printed-ratio")
    if words.has("duty tuneup tolerance loss"):
        return None
    if words.has("ratio quotient") or is_share_of_limit or (words.has("limit") and words.has("over")):
        return _ratio(words)
    if not words.has(_OUTCOMES):
        return None
    if has_unit_of(words, "measured_pd") or words.has("density"):
        if words.has("limit") or words.has("margin"):
            return Guess("ignore", "density-limit" if words.has("limit") else "", CALCULATED.reason)
        return None if words.has("measured") else printed("printed-density")
    if words.has("limit"):
        return _limit(words)
    if words.has("margin"):
        is_in_a_power = words.has("including max") and has_unit_of(words, "conducted")
        is_a_tolerance = words.has("production manufacturing factory power") and not words.has(_REGULATORY)
        if is_a_tolerance and not is_in_a_power:
            return ask("It could be a margin to add to the power, or the margin to a limit.")
        return None if is_in_a_power else CALCULATED
    if words.has("eirp erp") and not words.has("exempt exemption exclusion"):
        return None
    is_worked_out = words.has("calculated estimated result mpe")
    if is_worked_out and (has_unit_of(words, "conducted") or has_unit_of(words, "gain")):
        return ask("It could be a declared figure, or a limit or result that is not imported.", "power")
    return CALCULATED


def _ratio(words: Words) -> Guess | None:
    if words.has("gain"):
        return None
    if words.has("peak crest par papr"):
        return ask("It may or may not raise the power that counts.")
    return CALCULATED if words.has("sum total combined simultaneous") else printed("printed-ratio")


def _limit(words: Words) -> Guess | None:
    """A maker's limit is the highest power. A regulator's is no input."""
    if has_unit_of(words, "gain") and words.has("max target"):
        return ask("It could be a declared figure, or a limit or result that is not imported.")
    if words.has(_REGULATORY + " threshold") or (words.has("eirp erp") and not words.has("production factory")):
        return Guess("ignore", "limit", CALCULATED.reason)
    if words.has(_DECLARED_LIMIT) and (has_unit_of(words, "conducted") or not words.units):
        return None
    is_of_a_power = has_unit_of(words, "conducted") or words.within(GENERAL + "limit power output conducted")
    return Guess("ignore", "bare-limit" if is_of_a_power else "limit", CALCULATED.reason)


def measurement(words: Words) -> Guess | None:
    measured = words.has("measured reported")
    is_density = has_unit_of(words, "measured_pd")
    # "EIRP at 3 m distance (dBm)" is no distance.
    has_other_unit = is_density or any(map(is_radio_unit, words.units))
    is_symbol = words.within("r") and has_unit_of(words, "antenna_size") and not has_other_unit
    if is_symbol or (words.has("distance gap") and not has_other_unit):
        return _distance(words)
    if words.has("density") or is_density:
        return Guess("measured_pd") if measured else printed("printed-density")
    if has_unit_of(words, "measured_h") or (words.has("field") and words.has("h magnetic")):
        return Guess("measured_h")
    if not (words.has("field") or has_unit_of(words, "field")):
        return None
    if words.at_distance or any(unit.startswith("db") for unit in words.units):
        return Guess("field")
    if measured and words.has("e electric"):
        return Guess("measured_e")
    if words.has("strength") and not words.units:
        return Guess("field")
    return ask("It could be a field strength that gives the EIRP, or an E-field measured for exposure.")


def _distance(words: Words) -> Guess:
    if words.has("near far safe compliance compliant required"):
        return CALCULATED
    if words.has("field"):
        return Guess("field_distance")
    if words.has("between") and words.has("antenna") and not words.has("body user person"):
        return HARMLESS
    return Guess("field_distance", "test-distance") if words.has("measured") else DISTANCE
