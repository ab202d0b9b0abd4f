"""The figures in a table's cells, read from our notation or from what a person types."""

import re

from rfexposure.calculation.output.notation import plain
from rfexposure.calculation.rules.tables import LimitFormula

_NUMBER = r"\d+(?:\.\d+)?(?:e-?\d+)?"
# Not the digit of a name such as SAR_{1}.
_FIGURE = re.compile(rf"(?<![A-Za-z\d.])(?<!_\{{){_NUMBER}")
_SPACED_THOUSANDS = re.compile(r"(?<![\d.])\d{1,3}(?:\s\d{3})+(?!\d)")
_DECIMAL_COMMA = re.compile(r"(?<![\d.,])(0,\d+|\d+,(?:\d{1,2}|\d{4,}))(?![\d.,])")
_SPELLINGS = str.maketrans({"−": "-", "–": "-", "—": "-", "*": "×", "·": "×", "²": "^2", "³": "^3"})
_POWER_OF_F = rf"(?:√f|f(?:\^(?P<exponent>-?{_NUMBER}))?)"
_FORMULAS = (
    re.compile(rf"(?P<coefficient>{_NUMBER})"),
    re.compile(rf"(?P<coefficient>{_NUMBER})(?P<inverse>/){_POWER_OF_F}"),
    re.compile(rf"(?:(?P<coefficient>{_NUMBER})[×x]?)?{_POWER_OF_F}(?:/(?P<divisor>{_NUMBER}))?"),
)


def _tidy(cell: str) -> str:
    text = plain(cell).translate(_SPELLINGS).replace("<=", "≤").replace(">=", "≥").replace("sqrt", "√")
    text = _SPACED_THOUSANDS.sub(lambda found: "".join(found[0].split()), text)
    return _DECIMAL_COMMA.sub(lambda found: found[0].replace(",", "."), text).lower()


def figures_in(cell: str) -> tuple[float, ...]:
    return tuple(map(float, _FIGURE.findall(_tidy(cell))))


def outline(cell: str) -> str:
    """The cell without its figures, spacing or brackets: what two copies of it must have in common."""
    return re.sub(r"[\s()]", "", _FIGURE.sub("#", _tidy(cell)))


def with_figures(cell: str, figures: list[str]) -> str:
    """The cell, still in notation, with other figures."""
    remaining = iter(figures)
    return _FIGURE.sub(lambda _: next(remaining), cell)


def formula_in(cell: str) -> LimitFormula | None:
    """None unless the cell is a number, or a number times or over a power of f."""
    text = re.sub(r"[\s()]", "", _tidy(cell))
    for form in _FORMULAS:
        if found := form.fullmatch(text):
            parts = found.groupdict()
            exponent = float(parts.get("exponent") or (0.5 if "√" in text else 1 if "f" in text else 0))
            sign = -1 if parts.get("inverse") else 1
            return LimitFormula(float(parts["coefficient"] or 1), sign * exponent, float(parts.get("divisor") or 1))
    return None
