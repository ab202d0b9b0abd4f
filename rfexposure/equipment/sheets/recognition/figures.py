"""The figures of one row, where several columns may speak of the same thing."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

from rfexposure.equipment.cells import (
    POWERS,
    QUANTITIES,
    AmbiguousNumberError,
    CellError,
    DecimalMark,
    MissingUnitError,
)
from rfexposure.equipment.cells.numbers import json_number, normalise, quoted
from rfexposure.equipment.sheets.choices import Question
from rfexposure.equipment.sheets.recognition.arithmetic import (
    MOST_ROUNDING_DB,
    ROUNDING_DB,
    decibels,
    half_step,
    rounding_db,
    tidy_number,
)
from rfexposure.equipment.sheets.recognition.column import Column
from rfexposure.equipment.sheets.recognition.meanings import HELPERS, RADIATED, SAR
from rfexposure.equipment.sheets.recognition.modes.cell_text import read_sheet_cell
from rfexposure.equipment.sheets.table import Row, without_marks

CONDUCTED_KEYS = ("conducted_dbm", "conducted_mw")
RADIATED_KEYS = ("eirp_dbm", "eirp_mw", "erp_dbm", "erp_mw")
POWER_KEYS = [key for quantity in (*POWERS, "eirp_density") for key in QUANTITIES[quantity].stored_units]
_LEVELS = ("conducted", "conducted_max", "measured", "sar_test", "gain", "field", "eirp_density")
_GATHERED = ("chain_power", "array_power", "antenna_gain", *RADIATED, *SAR, *HELPERS)
_MEASURED = ("measured_e", "measured_h", "measured_pd", "measured_distance")


@dataclass(frozen=True)
class Fault:
    column: Column
    message: str
    asks: Question | None = None


@dataclass(frozen=True)
class Figure:
    key: str
    value: Any
    column: Column
    text: str = ""
    tolerance_db: float | None = None
    """The one in the same cell."""

    @property
    def decibels(self) -> float:
        return decibels(self.key, self.value)

    @property
    def is_linear(self) -> bool:
        """Whether it was written in watts or as a plain number."""
        return "db" not in self.text.lower() and (
            self.key.endswith("_mw") or not (self.column.unit or "dB").startswith("dB")
        )

    @property
    def rounding_db(self) -> float:
        return rounding_db(self.text) if self.is_linear else half_step(self.text)


@dataclass
class Figures:
    mode: dict[str, Any] = field(default_factory=dict)
    sources: dict[str, Column] = field(default_factory=dict)
    """The column behind each key of `mode`."""
    faults: list[Fault] = field(default_factory=list)
    has_derived_radiated_power: bool = False
    read: list[Figure] = field(default_factory=list)
    """Every cell's, including those that later steps work into `mode`."""
    differences: list[str] = field(default_factory=list)
    """Where the table's own results are not what its figures give."""

    @property
    def lacks_tolerance(self) -> bool:
        has_power = any(key in self.mode for key in POWER_KEYS) or bool(self.of("chain_power", "array_power"))
        return "tolerance_db" not in self.mode and has_power

    @property
    def tolerance_db(self) -> float:
        return float(self.mode.get("tolerance_db", 0))

    def put(self, key: str, value: object, column: Column) -> None:
        self.mode[key], self.sources[key] = value, column

    def copy(self) -> "Figures":
        return replace(self, mode=dict(self.mode), sources=dict(self.sources), differences=list(self.differences))

    def drop(self, *keys: str) -> None:
        for key in keys:
            self.mode.pop(key, None)

    def of(self, *meanings: str) -> list[Figure]:
        return [figure for figure in self.read if figure.column.meaning in meanings]

    def level_dbm(self, keys: Iterable[str]) -> float | None:
        """Of the first of these powers that the mode has, before tolerance."""
        return next((decibels(key, self.mode[key]) for key in keys if key in self.mode), None)

    def raise_by(self, step_db: float, keys: Iterable[str] = POWER_KEYS) -> None:
        for key in filter(self.mode.__contains__, keys):
            raised = self.mode[key] * 10 ** (step_db / 10) if key.endswith("_mw") else self.mode[key] + step_db
            self.mode[key] = tidy_number(raised)


def infer_decimal_mark(texts: Iterable[str]) -> DecimalMark | None:
    """The mark that the unambiguous numbers use: "unknown" if they use both, None if they show neither."""
    marks: set[DecimalMark] = set()
    for text in texts:
        for number in re.findall(r"(?<!\d)\d++(?:[.,]\d++)+", normalise(text)):
            could_group_thousands = re.fullmatch(r"[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*", number)
            is_a_list = number.count(",") > 1 or re.fullmatch(r"\d{4},\d{4}", number)
            if not could_group_thousands and not is_a_list:
                marks.add("," if number.rfind(",") > number.rfind(".") else ".")
    return "unknown" if len(marks) > 1 else next(iter(marks), None)


def read_figures(
    row: Row,
    columns: list[Column],
    decimal_mark: DecimalMark | None,
    tolerance_db: object,
    *,
    is_export: bool,
    names: str = "",
) -> Figures:
    """`tolerance_db` is None, or for a power that has none in its row. `names` are the row's, which may name a band."""
    figures = Figures()
    slots: dict[str, Figure] = {}
    for column in columns:
        for slot, figure in _slotted(row, column, decimal_mark, names, figures, is_export):
            slots[slot] = _reconcile(slots[slot], figure, figures) if slot in slots else figure
    low, high, ceiling = (slots.pop(slot, None) for slot in ("frequency_low", "frequency_high", "conducted_max"))
    for figure in slots.values():
        figures.put(figure.key, figure.value, figure.column)
    if low or high:
        _join_band(low, high, figures)
    if ceiling:
        _apply_ceiling(ceiling, slots.get("conducted"), figures)
    _put_highest_radiated(figures)
    if tolerance_db is not None and figures.lacks_tolerance:
        figures.mode["tolerance_db"] = tolerance_db
    return figures


def _slotted(
    row: Row, column: Column, decimal_mark: DecimalMark | None, names: str, figures: Figures, is_export: bool
) -> list[tuple[str, Figure]]:
    """What a cell gives, each under the name of the thing that another cell may give too."""
    try:
        keys: dict[str, Any] = read_sheet_cell(row, column, decimal_mark, names, is_export=is_export)
    except CellError as error:
        questions: dict[type, Question] = {MissingUnitError: "unit", AmbiguousNumberError: "decimal_mark"}
        figures.faults.append(Fault(column, str(error), questions.get(type(error))))
        return []
    if not keys:
        return []
    text, meaning = without_marks(row[column.index].text)[0], str(column.meaning)
    main, *others = (Figure(key, value, column, text, keys.get("tolerance_db")) for key, value in keys.items())
    figures.read.append(main)
    # 8±1 is a target and its tolerance, even under a heading that says the tolerance is included.
    is_ceiling = meaning == "conducted_max" and not others
    if is_ceiling or meaning in ("frequency_low", "frequency_high"):
        return [(meaning, main)]
    slotted = [(figure.key, figure) for figure in others]
    if meaning in _GATHERED and not (is_export and meaning in SAR):
        return slotted
    return [("conducted" if main.key in CONDUCTED_KEYS else main.key, main), *slotted]


def _put_highest_radiated(figures: Figures) -> None:
    radiated = figures.of(*RADIATED)
    if not radiated:
        return
    highest = max(radiated, key=lambda figure: figure.decibels + (figure.tolerance_db or 0))
    # Of one figure in several forms, that in decibels has lost the least to rounding.
    in_decibels = [
        figure for figure in radiated if not figure.is_linear and figure.tolerance_db == highest.tolerance_db
    ]
    same = [figure for figure in in_decibels if _is_repeated(figure, highest)]
    kept = min(same, key=lambda figure: figure.key.startswith("erp"), default=highest)
    figures.put(kept.key, kept.value, kept.column)
    if str(kept.column.meaning).endswith("_max") and kept.tolerance_db is None:
        figures.raise_by(-figures.tolerance_db, [kept.key])


def is_same_level(first: Figure, second: Figure) -> bool:
    """Whether two columns hold one figure in two forms, such as 17 dBm and 50 mW."""
    linear_rounding_db = sum(figure.rounding_db for figure in (first, second) if figure.is_linear)
    is_converted = first.key.startswith("erp") != second.key.startswith("erp")
    return abs(first.decibels - second.decibels) <= ROUNDING_DB * (1 + is_converted) + linear_rounding_db


def is_named_alike(first: Figure, second: Figure) -> bool:
    """Whether their headings differ only in the unit, or as EIRP and ERP."""
    return first.column.words.words - {"eirp", "erp"} == second.column.words.words - {"eirp", "erp"}


def _is_repeated(first: Figure, second: Figure) -> bool:
    """Under other names, coarse rounding is not enough to make them one."""
    is_close = abs(first.decibels - second.decibels) <= MOST_ROUNDING_DB
    return is_same_level(first, second) and (is_close or is_named_alike(first, second))


def _reconcile(first: Figure, second: Figure, figures: Figures) -> Figure:
    if first.key == "chain_gains_dbi":
        return Figure(first.key, first.value + second.value, first.column)
    if (first.key, first.value) == (second.key, second.value):
        return first
    meaning = first.column.meaning
    is_level = meaning in _LEVELS and first.key not in ("tolerance_db", "field_distance_m")
    are_chosen = first.column.is_chosen and second.column.is_chosen
    if is_level and first.is_linear != second.is_linear and _is_repeated(first, second) and not are_chosen:
        return second if first.is_linear else first
    are_named_apart = first.column.words.words != second.column.words.words
    if is_level and (are_chosen or are_named_apart):
        return max(first, second, key=lambda figure: figure.decibels)
    are_numbers = all(isinstance(figure.value, int | float) for figure in (first, second))
    if are_numbers and (
        meaning in ("chain_power", "array_power")
        or second.column.meaning in _MEASURED
        or first.key == "measured_distance_mm"
    ):
        return max(first, second, key=lambda figure: figure.value)
    message = (
        f"{quoted(second.text)} disagrees with {quoted(first.text)} under {first.column.name}. "
        "Correct one, or ignore one of the columns."
    )
    figures.faults.append(Fault(second.column, message, "meaning"))
    return first


def _join_band(low: Figure | None, high: Figure | None, figures: Figures) -> None:
    edges = [edge for edge in (low, high) if edge]
    lowest, highest = edges[0].value, edges[-1].value
    if lowest == highest:
        band = lowest
    elif isinstance(lowest, list) or isinstance(highest, list):
        figures.faults.append(Fault(edges[0].column, "The edge of a band must be one frequency."))
        return
    else:
        band = [lowest, highest]
    if "frequency_mhz" in figures.mode:
        stated = figures.mode["frequency_mhz"]
        is_a_channel_of_a_band = isinstance(band, list) and not isinstance(stated, list)
        is_inside = is_a_channel_of_a_band and lowest <= stated <= highest
        if stated != band and not is_inside:
            message = f"It lies outside the band that {edges[0].column.name} begins."
            figures.faults.append(Fault(figures.sources["frequency_mhz"], message))
    figures.put("frequency_mhz", band, edges[0].column)


def _apply_ceiling(ceiling: Figure, target: Figure | None, figures: Figures) -> None:
    """Makes declared power plus tolerance come to the power that already includes the tolerance."""
    tolerance_db = figures.mode.get("tolerance_db")
    is_repeated_in_watts = target and target.is_linear and not ceiling.is_linear and is_same_level(ceiling, target)
    if target and is_repeated_in_watts and tolerance_db is None:
        figures.drop(target.key)
        target = None
    if target is None:
        if tolerance_db:
            figures.put("conducted_dbm", _difference(ceiling.decibels, tolerance_db), ceiling.column)
        else:
            figures.put(ceiling.key, ceiling.value, ceiling.column)
            figures.put("tolerance_db", 0, ceiling.column)
        return
    headroom_db = _difference(ceiling.decibels, target.decibels)
    slack_db = ROUNDING_DB + (ceiling.rounding_db if ceiling.is_linear else 0)
    if tolerance_db is None and headroom_db >= -slack_db:
        figures.put("tolerance_db", max(headroom_db, 0), ceiling.column)
    elif tolerance_db is None or abs(headroom_db - tolerance_db) > slack_db:
        message = (
            f"{quoted(ceiling.text)} is not {quoted(target.text)} under {target.column.name} plus its tolerance. "
            "Correct the figures, or the meaning of the columns."
        )
        figures.faults.append(Fault(ceiling.column, message, "meaning"))


def _difference(minuend: float, subtrahend: float) -> float:
    return json_number(Decimal(repr(minuend)) - Decimal(repr(subtrahend)))
