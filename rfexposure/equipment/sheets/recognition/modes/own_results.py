"""The power density and the ratio that a table prints, against what its own figures give."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from rfexposure.calculation import STANDARDS
from rfexposure.calculation.input.fields import CONDITION_FIELDS
from rfexposure.calculation.output import display
from rfexposure.calculation.rules.tables import lowest
from rfexposure.equipment.cells import CellError, DecimalMark, read_cell, read_distance_mm
from rfexposure.equipment.sheets.recognition.arithmetic import (
    half_step,
    rounding_db,
)
from rfexposure.equipment.sheets.recognition.column import Column, playing
from rfexposure.equipment.sheets.recognition.headings import heading_unit
from rfexposure.equipment.sheets.recognition.meanings import RADIATED
from rfexposure.equipment.sheets.recognition.modes.enquiry import Enquiry
from rfexposure.equipment.sheets.recognition.modes.own_eirp import check_radiated
from rfexposure.equipment.sheets.recognition.modes.slips import GROUND_REFLECTION_DB, likely_slip
from rfexposure.equipment.sheets.recognition.modes.worked import (
    INPUT_ROUNDING_DB,
    input_slack_db,
    with_unit,
    worked_out,
)
from rfexposure.equipment.sheets.recognition.naming import Entry
from rfexposure.equipment.sheets.table import without_marks

# Tried in this order where a table does not say at what distance it calculates.
_USUAL_DISTANCES_MM = (200, 250, 300, 400, 500, 1000, 2000, 3000, 1500, 5000, 10_000)
_SAMPLED_RESULTS = 50
_W_M2_PER_MW_MM2 = 1000


@dataclass(frozen=True)
class Printed:
    """A density, a limit or a ratio in a cell."""

    entry: Entry
    column: Column
    text: str
    value: float
    """In W/m² for a density."""

    @property
    def step(self) -> float:
        """The last digit's worth."""
        return 2 * self.value * (1 - 10 ** (-rounding_db(self.text) / 10))

    @property
    def is_a_ratio(self) -> bool:
        return self.column.found.role == "printed-ratio"

    def agrees_with(self, expected: float, slack_db: float) -> bool:
        """A last digit may be cut off or rounded up. A lone digit is the nearest, or a 1 that stands for less."""
        digits, margin = round(self.value / self.step), 10 ** (slack_db / 10)
        rounding = self.step if digits >= 10 else self.step / 2
        lowest_meant = 0 if digits == 1 else self.value - rounding
        return lowest_meant <= expected * margin and expected / margin <= self.value + rounding

    def as_written(self, value: float) -> str:
        """Another figure, in this cell's unit."""
        return f"{value * 2 * half_step(self.text) / self.step:.3g}"


@dataclass
class OwnResults:
    enquiry: Enquiry
    columns: list[Column]
    decimal_mark: DecimalMark | None
    stated_distance_mm: float | None
    """From a title or a footnote."""

    def check(self, entries: list[Entry]) -> None:
        for entry in entries:
            check_radiated(entry, self.enquiry)
        if not playing(self.columns, "printed-density", "printed-ratio"):
            return
        rows = [(entry, part) for entry in entries if worked_out(entry) for part in entry.parts or [entry]]
        densities = [(entry, found) for entry, part in rows for found in self.printed(part, "printed-density")]
        ratios = [(entry, found) for entry, part in rows for found in self.printed(part, "printed-ratio")]
        usual_mm = self.stated_distance_mm or self._implied_distance_mm(densities or ratios)
        for entry, density in densities:
            self._check_one(entry, density, usual_mm)
        for entry, ratio in ratios if self._are_ratios_of_density(ratios, usual_mm) else ():
            # A ratio that only carries on a wrong figure is not a second slip.
            if not entry.figures.differences and not self._follows_from_printed_density(ratio):
                self._check_one(entry, ratio, usual_mm)

    def printed(self, entry: Entry, role: str) -> Iterator[Printed]:
        for column in playing(self.columns, role):
            cell = entry.row[column.index]
            text = without_marks(cell.text)[0].strip()
            value = _value(text, column, "." if cell.is_number else self.decimal_mark)
            if value and rounding_db(text) > 1e-12 and not text.startswith(("<", "≤")):
                yield Printed(entry, column, text, value)

    def distance_mm(self, entry: Entry, column: Column | None = None) -> float | None:
        """The one that the row, or the heading of `column`, gives for its results."""
        written: list[tuple[str, str | None]] = []
        if column:
            written.append((column.words.at_separation or column.words.at_distance, None))
        for each in playing(self.columns, "distance"):
            written.append((without_marks(entry.row[each.index].text)[0], heading_unit(each.heading, "antenna_size")))
        distances_mm = (_distance_mm(text, unit, self.decimal_mark) for text, unit in written if text)
        return next((mm for mm in distances_mm if mm is not None), None)

    def _implied_distance_mm(self, results: list[tuple[Entry, Printed]]) -> float:
        sample = results[:_SAMPLED_RESULTS]

        def rows_that_agree(distance_mm: float) -> int:
            return sum(self._agrees(entry, printed, distance_mm) for entry, printed in sample)

        # Any whole number of centimetres will do, if several rows all bear it out.
        if len({id(entry) for entry, _ in sample}) > 1:
            entry, printed = sample[0]
            for at_one_mm in self._expected(entry, printed, 1)[:1]:
                implied_mm = round(math.sqrt(at_one_mm / printed.value), -1)
                if implied_mm and rows_that_agree(implied_mm) == len(sample):
                    return implied_mm
        return max(_USUAL_DISTANCES_MM, key=rows_that_agree)

    def _are_ratios_of_density(self, ratios: list[tuple[Entry, Printed]], usual_mm: float) -> bool:
        """A ratio could as well be that of a power to an exemption's threshold."""
        is_named = any(column.words.has("mpe") for column in playing(self.columns, "printed-ratio"))
        if is_named or playing(self.columns, "printed-density", "density-limit"):
            return True
        has_thresholds = playing(self.columns, "limit", "bare-limit")
        return not has_thresholds and any(self._agrees(entry, ratio, usual_mm) for entry, ratio in ratios)

    def _expected(self, entry: Entry, printed: Printed, distance_mm: float) -> list[float]:
        """What the cell could rightly hold. The first is what the evaluation will use."""
        whole_and_part = filter(None, map(worked_out, (entry, printed.entry)))
        eirps_dbm = [dbm for worked in whole_and_part for dbm in worked.fair_eirps_dbm]
        eirps_dbm += [figure.decibels for figure in printed.entry.figures.of(*RADIATED)]
        reflection_db = GROUND_REFLECTION_DB if entry.figures.mode.get("ground_reflection") else 0
        sphere_mm2 = 4 * math.pi * distance_mm**2
        densities = [_W_M2_PER_MW_MM2 * 10 ** ((dbm + reflection_db) / 10) / sphere_mm2 for dbm in eirps_dbm]
        limits = self._limits_w_m2(printed.entry) if printed.is_a_ratio else [1]
        return [density / limit for limit in limits for density in densities]

    def _limits_w_m2(self, entry: Entry) -> list[float]:
        if own := [limit.value for limit in self.printed(entry, "density-limit")]:
            return own
        band = entry.figures.mode.get("frequency_mhz", [])
        edges_mhz = band if isinstance(band, list) else [band]
        return [limit for edge_mhz in edges_mhz for limit in _regulators_limits_w_m2(edge_mhz)]

    def _agrees(self, entry: Entry, printed: Printed, usual_mm: float) -> bool:
        distance_mm = self.distance_mm(printed.entry, printed.column) or usual_mm
        limits = self.printed(printed.entry, "density-limit") if printed.is_a_ratio else ()
        rounded_limits = (limit for limit in limits if limit.step < limit.value / 10)
        slack_db = input_slack_db(entry) + sum(rounding_db(limit.text) for limit in rounded_limits)
        return any(printed.agrees_with(value, slack_db) for value in self._expected(entry, printed, distance_mm))

    def _follows_from_printed_density(self, ratio: Printed) -> bool:
        return any(
            ratio.agrees_with(density.value / limit, rounding_db(density.text) + INPUT_ROUNDING_DB)
            for density in self.printed(ratio.entry, "printed-density")
            for limit in self._limits_w_m2(ratio.entry)
        )

    def _check_one(self, entry: Entry, printed: Printed, usual_mm: float) -> None:
        worked = worked_out(entry)
        if not worked or self._agrees(entry, printed, usual_mm):
            return
        distance_mm = self.distance_mm(printed.entry, printed.column) or usual_mm
        for expected in self._expected(entry, printed, distance_mm)[:1]:
            excess_db = 10 * (math.log10(printed.value) - math.log10(expected))
            slip = likely_slip(excess_db, input_slack_db(entry) + rounding_db(printed.text), worked, distance_mm)
            unit = heading_unit(printed.column.heading, "measured_pd")
            place = self.enquiry.cell_place(printed.entry.row, printed.column)
            entry.figures.differences.append(
                f"{place} prints {with_unit(printed.text, unit)}, but at {display.distance(distance_mm)} its row "
                f"gives {with_unit(printed.as_written(expected), unit)}. {slip}"
            )


def _value(text: str, column: Column, decimal_mark: DecimalMark | None) -> float | None:
    """None for what is no positive figure, since a result that cannot be read changes nothing."""
    try:
        if column.found.role == "printed-ratio":
            unit = "%" if {"%", "percent"} & set(column.words.units) else "fraction"
            read, scale = read_cell("duty_cycle", text, unit, decimal_mark=decimal_mark), 0.01
        else:
            density_unit = heading_unit(column.heading, "measured_pd")
            read, scale = read_cell("measured_pd", text, density_unit, decimal_mark=decimal_mark), 1
    except CellError:
        return None
    value = next(iter(read.values()), None)
    return value * scale if isinstance(value, int | float) and 1e-30 < value < 1e30 else None


@lru_cache(maxsize=1024)
def _distance_mm(text: str, unit: str | None, decimal_mark: DecimalMark | None) -> float | None:
    try:
        distance_mm = read_distance_mm(text, unit, decimal_mark=decimal_mark)
    except CellError:
        return None
    return round(distance_mm, 3) if 0 <= distance_mm <= CONDITION_FIELDS["distance_mm"].maximum else None


@lru_cache(maxsize=4096)
def _regulators_limits_w_m2(frequency_mhz: float) -> tuple[float, ...]:
    found = []
    for limits in (limits for standard in STANDARDS.values() for limits in standard.limits.values()):
        low_mhz, high_mhz = limits.density_range_mhz
        if low_mhz <= frequency_mhz <= high_mhz:
            found.append(lowest(limits.density, (frequency_mhz, frequency_mhz))[0] * limits.w_m2_per_unit)
    return tuple(dict.fromkeys(found))
