"""The one formatter, for pages, the terminal, exports and the PDF.

Rounding never makes a miss look like a pass: a miss gains digits until it shows, margins and gains round down, and
distances to keep round up. None is shown as a dash.
"""

import math
from collections.abc import Callable
from decimal import Decimal

from rfexposure.calculation.output.notation import plain as plain
from rfexposure.calculation.output.result import Assessment, Check, Step, Sum

NOTHING = "—"
_NOISE = 1e-9
_MOST_OWN_DISTANCES = 4

VERDICTS = {"pass": "Pass", "evaluation-required": "Evaluation required", "fail": "Fail"}
METHOD_TITLES: dict[str, str] = {}
"""Each standard enters those of its methods and sums."""
CHOICES = {
    "head-body": "Head and body",
    "limb": "Limb",
    "implant": "Implant",
    "general": "General population",
    "occupational": "Occupational",
    "portable": "Portable",
    "mobile": "Mobile",
    "fixed": "Fixed",
    "end-product": "End product",
    "module": "Module",
}


def verdict(value: str) -> str:
    return VERDICTS[value]


def method_title(method: str | None) -> str:
    return NOTHING if method is None else METHOD_TITLES.get(method, method)


def choice(value: str | None) -> str:
    """A body region, population, category or product type."""
    return CHOICES.get(value, value) if value else NOTHING


def category(portable: bool) -> str:
    return "Portable" if portable else "Mobile or fixed"


def number(value: float | None, digits: int = 4) -> str:
    """To `digits` significant figures, without trailing zeros. Whole digits are never dropped."""
    if value is None:
        return NOTHING
    text = f"{value:.{digits}g}"
    if "e" in text and 1e-6 <= abs(value) < 1e12:
        text = f"{value:.0f}" if abs(value) >= 1 else f"{Decimal(text):f}"
    return text if value > 0 else "0" if value == 0 else "−" + text[1:]


def exact(value: float | None) -> str:
    """A declared figure, with the digits that were typed."""
    return number(value, 12)


def with_unit(text: str, unit: str) -> str:
    return f"{text} {unit}" if unit and text != NOTHING else text


def quantity(value: float | None, unit: str) -> str:
    return with_unit(number(value), unit)


def power(milliwatts: float | None) -> str:
    return quantity(milliwatts, "mW")


def decibels(value: float | None, unit: str = "") -> str:
    return NOTHING if value is None else with_unit(f"{value:z.2f}".replace("-", "−"), unit)


def dbm(milliwatts: float | None, unit: str = "dBm") -> str:
    """A power given in mW, shown in dBm."""
    return decibels(10 * math.log10(milliwatts), unit) if milliwatts else NOTHING


def frequency(megahertz: float | None, unit: str = "MHz") -> str:
    return with_unit(number(megahertz, 8), unit)


def band(megahertz: float | tuple[float, float], unit: str = "MHz") -> str:
    low, high = megahertz if isinstance(megahertz, tuple) else (megahertz, megahertz)
    return frequency(low, unit) if low == high else f"{frequency(low, '')}–{frequency(high, unit)}"


def distance(millimetres: float | None, unit: str = "mm") -> str:
    """A declared distance, or a whole minimum distance."""
    return with_unit(exact(millimetres), unit)


def length(millimetres: float | None) -> str:
    """A calculated length that nobody has to keep: in metres from one metre up."""
    return quantity(millimetres / 1000, "m") if millimetres and millimetres >= 1000 else quantity(millimetres, "mm")


def place(assessment: Assessment, write_distance: Callable[[float], str] = distance) -> str:
    """The condition and its distance, with the radios that have their own."""
    own = {row.radio: row.distance_mm for row in assessment.rows if row.distance_mm != assessment.distance_mm}
    text = f"{assessment.condition}, at {write_distance(assessment.distance_mm)}"
    if len(own) > _MOST_OWN_DISTANCES:
        return f"{text} ({len(own)} radios at their own distances)"
    return f"{text} ({'; '.join(f'{radio} at {write_distance(mm)}' for radio, mm in own.items())})" if own else text


def distance_up(millimetres: float | None, unit: str = "mm") -> str:
    """A calculated distance to keep, such as a compliance or far-field distance, rounded up to 0.1 mm."""
    return distance(None if millimetres is None else math.ceil(millimetres * 10 - _NOISE) / 10, unit)


def margin(value_db: float | None, unit: str = "dB") -> str:
    """A power margin, rounded down."""
    return decibels(None if value_db is None else math.floor(value_db * 100 + _NOISE) / 100, unit)


def max_gain(value_dbi: float | None, unit: str = "dBi") -> str:
    """A highest permitted gain, rounded down."""
    return margin(value_dbi, unit)


def ratio(value: float | None) -> str:
    """Three decimals, or three figures when small. A ratio over 1 never reads as 1.000."""
    if value is None:
        return NOTHING
    if value < 0.1:
        return number(value, 3)
    return f"{max(value, 1.001) if value > 1 + _NOISE else value + _NOISE:.3f}"


def value_and_limit(check: Check | Sum) -> tuple[str, str]:
    """Both figures, without their unit. Where a rule's rounding decides, its figure follows the unrounded one."""
    digits = 4
    if check.value > check.limit * (1 + _NOISE):
        while number(check.value, digits) == number(check.limit, digits):
            digits += 1
    value, limit = number(check.value, digits), number(check.limit, digits)
    if check.rounded_value is None:
        return value, limit
    decimals = 2 if isinstance(check, Sum) else 1
    return f"{value} (rounded {check.rounded_value:.{decimals}f})", f"{check.limit:.{decimals}f}"


def deciding_ratio(check: Check) -> float:
    """The check's ratio, or the rounded figure's where a rule's rounding overturns it."""
    if check.rounded_value is not None and check.passes != (check.ratio <= 1 + _NOISE):
        return check.rounded_value / check.limit
    return check.ratio


def check_ratio(check: Check | Sum) -> str:
    return ratio(check.ratio if isinstance(check, Sum) else deciding_ratio(check))


def comparison(check: Check | Sum) -> str:
    """Such as "2.339 ≤ 2.753 mW"."""
    value, limit = value_and_limit(check)
    decider = check.value if check.rounded_value is None else check.rounded_value
    if check.passes and decider > check.limit * (1 + _NOISE):
        return with_unit(f"{value} in all, each ≤ {limit}", check.unit)
    sign = ">" if decider > check.limit * (1 + _NOISE) else "≤" if check.passes else "against"
    return with_unit(f"{value} {sign} {limit}", check.unit)


def step_formula(worked: Step) -> str:
    """The whole line of a worked calculation, in notation."""
    value = ratio(worked.value) if worked.kind == "ratio" else number(worked.value, 5)
    return " = ".join(filter(None, (worked.formula, worked.numbers, with_unit(value, worked.unit))))


def step(worked: Step) -> str:
    """The whole line of a worked calculation, as plain text."""
    return plain(step_formula(worked))
