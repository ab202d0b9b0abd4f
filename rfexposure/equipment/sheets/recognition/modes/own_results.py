"""The EIRP, power density and ratio that a table prints, against what its own figures give."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import msgspec

from rfexposure.calculation import STANDARDS
from rfexposure.calculation.input.declaration import Mode
from rfexposure.calculation.output import display
from rfexposure.calculation.rules.power import derive
from rfexposure.calculation.rules.tables import lowest
from rfexposure.equipment.cells import CellError, DecimalMark, read_cell, read_distance_mm
from rfexposure.equipment.sheets.recognition.arithmetic import (
    ERP_BELOW_EIRP_DB,
    ROUNDING_DB,
    decibels,
    half_step,
    rounding_db,
)
from rfexposure.equipment.sheets.recognition.column import Column, playing
from rfexposure.equipment.sheets.recognition.figures import CONDUCTED_KEYS, RADIATED_KEYS, Figure, is_same_level
from rfexposure.equipment.sheets.recognition.headings import heading_unit
from rfexposure.equipment.sheets.recognition.headings.powers import counted_singly
from rfexposure.equipment.sheets.recognition.meanings import CONDUCTED, RADIATED
from rfexposure.equipment.sheets.recognition.modes.enquiry import Enquiry
from rfexposure.equipment.sheets.recognition.modes.slips import GROUND_REFLECTION_DB, Worked, likely_slip
from rfexposure.equipment.sheets.recognition.naming import Entry
from rfexposure.equipment.sheets.table import Row, without_marks

# A power and a gain, each rounded to 0.1 dB.
_INPUT_ROUNDING_DB = 2 * ROUNDING_DB
# Tried in this order where a table does not say at what distance it calculates.
_USUAL_DISTANCES_MM = (200, 250, 300, 400, 500, 1000, 2000, 3000, 350, 600, 700, 750, 800, 1500, 5000, 10_000)
_W_M2_PER_MW_MM2 = 1000


@dataclass(frozen=True)
class Printed:
    """A linear result in a cell."""

    entry: Entry
    column: Column
    text: str
    value: float
    """In W/m² for a density."""
    step: float
    """The last digit's worth, in the same unit."""

    def agrees_with(self, expected: float, slack_db: float) -> bool:
        """A last digit may be cut off or rounded up, but a lone digit is rounded to the nearest."""
        rounding = self.step * (1 if self.value >= 9.5 * self.step else 0.5)
        margin = 10 ** (slack_db / 10)
        return (self.value - rounding <= expected * margin and expected / margin <= self.value + rounding) or (
            self.value == self.step and expected < self.step
        )


@dataclass
class OwnResults:
    enquiry: Enquiry
    columns: list[Column]
    decimal_mark: DecimalMark | None
    stated_distance_mm: float | None
    """From a title or a footnote."""

    def check(self, entries: list[Entry]) -> None:
        for entry in entries:
            self._check_radiated(entry)
        if not playing(self.columns, "printed-density", "printed-ratio"):
            return
        rows = [(entry, part) for entry in entries for part in entry.parts or [entry] if _worked(entry)]
        densities = [(entry, found) for entry, part in rows for found in self.printed(part, "printed-density")]
        ratios = [(entry, found) for entry, part in rows for found in self.printed(part, "printed-ratio")]
        usual_mm = self.stated_distance_mm or self._implied_distance_mm(densities or ratios)
        for entry, density in densities:
            self._check_one(entry, density, usual_mm)
        is_of_density = playing(self.columns, "printed-density", "density-limit") or any(
            ratio.column.words.has("mpe") or self._agrees(entry, ratio, usual_mm) for entry, ratio in ratios
        )
        for entry, ratio in ratios if is_of_density else ():
            if not self._follows_from_print(ratio):
                self._check_one(entry, ratio, usual_mm)

    def _check_radiated(self, entry: Entry) -> None:
        figures = entry.figures
        printed = [(part, figure) for part in entry.parts or [entry] for figure in part.figures.of(*RADIATED)]
        has_gain = "gain_dbi" in figures.mode or "chain_gains_dbi" in figures.mode
        if not printed:
            return
        if not has_gain or figures.level_dbm(CONDUCTED_KEYS) is None or not (worked := _worked(entry)):
            self._check_forms_agree(entry)
            return
        unexplained = [(part, figure) for part, figure in printed if not _follows(figure, entry, part)]
        for part, figure in unexplained:
            if not _is_of_a_test(figure, worked):
                self._tell_radiated(entry, part.row, figure, worked)
        highest_dbm = max((figure.decibels for _, figure in unexplained), default=-math.inf)
        # The engine would add the tolerance to a figure that is here only for information.
        if highest_dbm < worked.eirp_dbm and (not unexplained or figures.tolerance_db):
            figures.drop(*RADIATED_KEYS)
            figures.has_derived_radiated_power = not unexplained

    def _check_forms_agree(self, entry: Entry) -> None:
        forms = entry.figures.of(*RADIATED)
        highest = max(forms, key=lambda figure: figure.decibels, default=None)
        for figure in forms if highest else ():
            is_the_same_thing = highest and figure.column.found.role == highest.column.found.role
            if (
                highest
                and is_the_same_thing
                and not is_same_level(figure, highest)
                and figure.column.words.words - {"eirp", "erp"} == highest.column.words.words - {"eirp", "erp"}
            ):
                entry.figures.differences.append(
                    f"{self.enquiry.cell_place(entry.row, figure.column)} prints {figure.text}, but {highest.column.name} "
                    f"gives {_like(figure, highest.decibels)}, which is evaluated. One was converted wrongly."
                )

    def _tell_radiated(self, entry: Entry, row: Row, figure: Figure, worked: Worked) -> None:
        slip = likely_slip(figure.decibels - worked.eirp_dbm, _slack_db(entry) + figure.rounding_db, worked)
        entry.figures.differences.append(
            f"{self.enquiry.cell_place(row, figure.column)} prints {_with_unit(figure.text, figure.column.unit)}, but "
            f"the power and gain give {_like(figure, worked.eirp_dbm)}. {slip}"
        )

    def printed(self, entry: Entry, role: str) -> Iterator[Printed]:
        for column in playing(self.columns, role):
            cell = entry.row[column.index]
            text = without_marks(cell.text)[0].strip()
            is_percent = "%" in text or "%" in column.words.units or "percent" in column.words.units
            quantity, unit = (
                ("duty_cycle", "%" if is_percent else "fraction")
                if role == "printed-ratio"
                else ("measured_pd", heading_unit(column.heading, "measured_pd"))
            )
            mark: DecimalMark | None = "." if cell.is_number else self.decimal_mark
            try:
                values = read_cell(quantity, text, unit, decimal_mark=mark).values()
            except CellError:
                continue
            for value in values:
                if (
                    isinstance(value, int | float)
                    and value > 0
                    and not text.startswith(("<", "≤"))
                    and rounding_db(text)
                ):
                    value /= 100 if role == "printed-ratio" else 1
                    step = 2 * value * (1 - 10 ** (-rounding_db(text) / 10))
                    yield Printed(entry, column, text, value, step)

    def distance_mm(self, entry: Entry, column: Column | None = None) -> float | None:
        """The one that the row gives for its results."""
        written = [(column.words.at_separation or column.words.at_distance, None)] if column else []
        for each in playing(self.columns, "distance"):
            written.append((without_marks(entry.row[each.index].text)[0], heading_unit(each.heading, "antenna_size")))
        for text, unit in written:
            try:
                return read_distance_mm(text, unit, decimal_mark=self.decimal_mark)
            except CellError:
                continue
        return None

    def _implied_distance_mm(self, results: list[tuple[Entry, Printed]]) -> float:
        sample, candidates = results[:50], list(map(float, _USUAL_DISTANCES_MM))
        for entry, printed in sample[:1] if len({id(entry) for entry, _ in sample}) > 1 else ():
            at_one_mm = self._expected(entry, printed, 1)[:1]
            # Any distance will do that every row bears out.
            implied = [math.sqrt(value / printed.value) for value in at_one_mm]
            candidates += [
                mm
                for mm in implied
                if abs(mm - round(mm, -1)) < 2 and all(self._agrees(*result, mm) for result in sample)
            ]
        return max(candidates, key=lambda mm: sum(self._agrees(*result, mm) for result in sample))

    def _expected(self, entry: Entry, printed: Printed, distance_mm: float) -> list[float]:
        """What the cell could rightly hold. The first is what the evaluation will use."""
        levels_dbm = [
            level for each in (entry, printed.entry) if (worked := _worked(each)) for level in worked.fair_eirps_dbm
        ]
        levels_dbm += [figure.decibels for figure in printed.entry.figures.of(*RADIATED)]
        reflection_db = GROUND_REFLECTION_DB if entry.figures.mode.get("ground_reflection") else 0
        densities = [
            _W_M2_PER_MW_MM2 * 10 ** ((dbm + reflection_db) / 10) / (4 * math.pi * distance_mm**2) for dbm in levels_dbm
        ]
        if printed.column.found.role == "printed-density":
            return densities
        return [density / limit for limit in self._limits_w_m2(printed.entry) for density in densities]

    def _limits_w_m2(self, entry: Entry) -> list[float]:
        if own := [limit.value for limit in self.printed(entry, "density-limit")]:
            return own
        band = entry.figures.mode["frequency_mhz"]
        return [
            limit for edge in (band if isinstance(band, list) else [band]) for limit in _regulators_limits_w_m2(edge)
        ]

    def _agrees(self, entry: Entry, printed: Printed, usual_mm: float) -> bool:
        distance_mm = self.distance_mm(printed.entry, printed.column) or usual_mm
        slack_db = _slack_db(entry) + sum(
            _rounding_of_a_limit_db(limit)
            for limit in self.printed(printed.entry, "density-limit")
            if printed.column.found.role == "printed-ratio"
        )
        return any(printed.agrees_with(value, slack_db) for value in self._expected(entry, printed, distance_mm))

    def _follows_from_print(self, ratio: Printed) -> bool:
        """A ratio that only carries on a wrong density is not a second slip, and one of thresholds is not checked."""
        if ratio.entry.figures.differences or (
            playing(self.columns, "limit", "bare-limit")
            and not playing(self.columns, "printed-density", "density-limit")
            and not ratio.column.words.has("mpe")
        ):
            return True
        densities = self.printed(ratio.entry, "printed-density")
        return any(
            ratio.agrees_with(density.value / limit, rounding_db(density.text) + _INPUT_ROUNDING_DB)
            for density in densities
            for limit in self._limits_w_m2(ratio.entry)
        )

    def _check_one(self, entry: Entry, printed: Printed, usual_mm: float) -> None:
        distance_mm = self.distance_mm(printed.entry, printed.column) or usual_mm
        expected, worked = self._expected(entry, printed, distance_mm), _worked(entry)
        if not expected or not worked or self._agrees(entry, printed, usual_mm):
            return
        written = printed.step / (2 * half_step(printed.text))
        unit = heading_unit(printed.column.heading, "measured_pd")
        excess_db = 10 * math.log10(printed.value / expected[0])
        slip = likely_slip(excess_db, _slack_db(entry) + rounding_db(printed.text), worked, distance_mm)
        entry.figures.differences.append(
            f"{self.enquiry.cell_place(printed.entry.row, printed.column)} prints {_with_unit(printed.text, unit)}, but at "
            f"{display.distance(distance_mm)} its row gives {_with_unit(f'{expected[0] / written:.3g}', unit)}. {slip}"
        )


def _rounding_of_a_limit_db(limit: Printed) -> float:
    return rounding_db(limit.text) if limit.step < limit.value / 10 else 0


@lru_cache(maxsize=4096)
def _regulators_limits_w_m2(frequency_mhz: float) -> tuple[float, ...]:
    tables = [limits for standard in STANDARDS.values() for limits in standard.limits.values()]
    covering = [
        limits for limits in tables if limits.density_range_mhz[0] <= frequency_mhz <= limits.density_range_mhz[1]
    ]
    found = (lowest(limits.density, (frequency_mhz, frequency_mhz))[0] * limits.w_m2_per_unit for limits in covering)
    return tuple(dict.fromkeys(found))


def _worked(entry: Entry) -> Worked | None:
    """The engine's EIRP for the row, without the table's own. A dish's or a measurement's results are not checked."""
    if entry.worked is None:
        mode = {key: value for key, value in entry.figures.mode.items() if key != "measured_dbm"}
        if any(key in mode for key in CONDUCTED_KEYS) and ("gain_dbi" in mode or "chain_gains_dbi" in mode):
            mode = {key: value for key, value in mode.items() if key not in (*RADIATED_KEYS, "field_dbuv_m")}
        try:
            declared = msgspec.convert(mode | {"name": entry.name}, Mode)
        except msgspec.ValidationError:
            return None
        source, power = derive(entry.radio, declared, "")
        if not power.eirp_mw or source.has_measurement or declared.aperture_diameter_mm or declared.scan_angle_deg:
            return None
        duty_db = 10 * math.log10(declared.duty)
        conducted_dbm, measured_dbm = entry.figures.level_dbm(CONDUCTED_KEYS), entry.figures.mode.get("measured_dbm")
        entry.worked = Worked(
            eirp_dbm=decibels("eirp_mw", power.eirp_mw) - duty_db,
            duty_db=duty_db,
            conducted_dbm=None if conducted_dbm is None else conducted_dbm + entry.figures.tolerance_db,
            measured_dbm=measured_dbm,
            gain_dbi=power.gain_dbi or 0,
            loss_db=declared.cable_loss_db,
            tolerance_db=entry.figures.tolerance_db,
            count_db=entry.multiplied_db or 10 * math.log10(entry.chain_count or 1),
            has_reflection=bool(declared.ground_reflection),
        )
    return entry.worked


def _slack_db(entry: Entry) -> float:
    """A table works with its figures in watts as it prints them, or as they were before it rounded them."""
    inputs = entry.figures.of(*CONDUCTED, "gain")
    return _INPUT_ROUNDING_DB + sum(
        each.rounding_db for each in inputs if each.is_linear and half_step(each.text) < 0.5
    )


def _follows(figure: Figure, entry: Entry, part: Entry) -> bool:
    worked = [each for each in (_worked(entry), _worked(part)) if each]
    levels_dbm = [level for each in worked for level in each.fair_eirps_dbm]
    if counted_singly(figure.column.words):
        levels_dbm += [level - entry.multiplied_db for level in levels_dbm]
    level_dbm = figure.decibels + (figure.tolerance_db or 0)
    return any(abs(level_dbm - level) <= _slack_db(entry) + figure.rounding_db for level in levels_dbm)


def _is_of_a_test(figure: Figure, worked: Worked) -> bool:
    """A measured EIRP is nobody's arithmetic, and a radio test works its EIRP out from the measured power."""
    role = figure.column.found.role
    if role == "reading":
        return True
    if role == "target":
        return abs(figure.decibels + worked.tolerance_db - worked.eirp_dbm) <= _INPUT_ROUNDING_DB + figure.rounding_db
    if worked.measured_dbm is None or worked.conducted_dbm is None or role not in ("plain", "average", "peak"):
        return False
    from_measured_dbm = worked.eirp_dbm - worked.conducted_dbm + worked.measured_dbm
    return abs(figure.decibels - from_measured_dbm) <= _INPUT_ROUNDING_DB + figure.rounding_db


def _with_unit(text: str, unit: str | None) -> str:
    return f"{text} {unit}" if unit and text[-1:].isdigit() else text


def _like(figure: Figure, eirp_dbm: float) -> str:
    """An EIRP in the form that the figure has."""
    level_dbm = eirp_dbm - (ERP_BELOW_EIRP_DB if figure.key.startswith("erp") else 0)
    return display.power(10 ** (level_dbm / 10)) if figure.is_linear else f"{level_dbm:.2f} dBm"
