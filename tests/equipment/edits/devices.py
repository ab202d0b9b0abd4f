from rfexposure.calculation import DeclarationError, evaluate, parse_declaration
from tests import cast


def mode(name="Main", **figures):
    return {"name": name, "frequency_mhz": 2440, "conducted_dbm": 33, "tolerance_db": 0, "gain_dbi": 2} | figures


def radio(name, *modes):
    return {"name": name, "modes": list(modes) or [mode(f"{name} mode")]}


def device(*radios, **keys):
    return cast.declaration() | {"radios": list(radios)} | keys


def pair(**keys):
    """Each radio passes alone, and together they fail."""
    return device(radio("A"), radio("B"), simultaneous=[["A", "B"]]) | keys


def conditions(**distances_mm):
    limb = {"body_region": "limb"}
    return [{"name": name, "distance_mm": mm} | (limb if name == "Wrist" else {}) for name, mm in distances_mm.items()]


def verdict(declaration):
    """None while there is an error."""
    try:
        return evaluate(parse_declaration(declaration)).verdict
    except DeclarationError:
        return None
