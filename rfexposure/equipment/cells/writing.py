"""A mode's values as cells that read back exactly."""

import json
import re
from collections.abc import Mapping
from typing import Any

from .quantities import POWERS, QUANTITIES


def write_number(value: float) -> str:
    return repr(value).removesuffix(".0")


def write_json(value: object) -> str:
    # Workbooks use _x000D_ and the like as escapes of their own.
    return re.sub(r"_(?=x00)|(?<=x005F)_", r"\\u005f", json.dumps(value, ensure_ascii=False))


def write_cell(quantity: str, mode: Mapping[str, Any], unit: str | None = None, *, with_tolerance: bool = False) -> str:
    """The cell for one quantity of a mode, or "" if the mode has none.

    The unit is left out where it is `unit`, the column's. `with_tolerance` adds the mode's tolerance to a power: 8±1.
    """
    for key, stored_unit in QUANTITIES[quantity].stored_units.items():
        value = mode.get(key)
        if value is None:
            continue
        suffix = "" if stored_unit in ("", unit) else f" {stored_unit}"
        if isinstance(value, str):
            return value
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, Mapping):
            return "; ".join(f"{_name(name)}: {write_number(number)}{suffix}" for name, number in value.items())
        if isinstance(value, list | tuple):
            return ("–" if quantity == "frequency" else "; ").join(map(write_number, value)) + suffix
        if with_tolerance and quantity in POWERS and mode.get("tolerance_db") is not None:
            tolerance = write_number(mode["tolerance_db"])
            if stored_unit.startswith("dB"):
                return f"{write_number(value)}±{tolerance}{suffix}"
            return f"{write_number(value)}{suffix} ± {tolerance} dB"
        return write_number(value) + suffix
    return ""


def _name(condition: str) -> str:
    is_plain = condition[:1].isalnum() and condition == condition.strip() and not re.search(r'[:;"\n]|_x00', condition)
    return condition if is_plain else write_json(condition)
