"""What ISED's exemptions for portable radios share: the power compared, the estimate in a sum, and table look-up."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from copy import copy
from functools import lru_cache, reduce
from itertools import pairwise
from typing import ClassVar

from rfexposure.calculation.output.result import Check, Step, TableUse
from rfexposure.calculation.rules.arithmetic import NOISE, figure
from rfexposure.calculation.rules.cells import figures_in
from rfexposure.calculation.rules.method import CONDUCTED_OR_EIRP, Derivation, Exposure, Method
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.rulebook import Rulebook
from rfexposure.calculation.rules.scenario import Scenario
from rfexposure.calculation.rules.tables import Band, CellKind, Correctable, define_policy, define_table
from rfexposure.calculation.standards.ised.issues import SIXTH

COLUMNS_MM = (5, 10, 15, 20, 25, 30, 35, 40, 45, 50)
THRESHOLD_STEP = "Threshold"
FROM_TABLE = "from-table"
"""The kind of the step that gives a threshold from a table."""
_COLUMN_STEP_MM = 5
_COLUMN_KINDS: list[CellKind] = ["edges"]
_COLUMN_KINDS += ["higher"] * len(COLUMNS_MM)
_LAST_SLOPE_TO_MHZ = 6000
_LAST_SLOPE = define_policy(
    "ised-last-slope",
    "From 5800 to 6000 MHz the exemption limit continues the slope of the table's last two rows.",
)
_SMALLER_DISTANCE = define_policy(
    "ised-smaller-distance", "Between two columns of an exemption table, the smaller distance is used."
)
_INTERPOLATED_BY_CHOICE = define_policy(
    "ised-interpolated-distance",
    "At the laboratory's choice, the exemption limit is interpolated linearly between the table's distances.",
)


class PortableExemption(Method):
    use = "portable"
    basis = CONDUCTED_OR_EIRP
    exposure: ClassVar[Exposure] = "sar"
    estimate: ClassVar[tuple[float, TableUse]]
    """The share of the exposure limit that a mode at its threshold is taken to use, and where that is stated."""

    def exposure_ratio(self, distance_mm: float) -> float | None:
        ratio = self.value / self.limit(distance_mm)
        return self.scenario.rulebook.figure(self.estimate[1], -1) * ratio if ratio <= 1 + NOISE else None

    def exposure_derivation(self, check: Check) -> Derivation:
        source = self.estimate[1]
        factor = figure(self.scenario.rulebook.figure(source, -1))
        return Derivation("Estimated from the exemption ratio", f"{factor} × {self.ratio_numbers(check)}", (source,))


def _lower_of(first: Sequence[float], second: Sequence[float]) -> Sequence[float]:
    return [a if a < b else b for a, b in zip(first, second, strict=True)]


class PowerTable:
    """Exemption limits in mW, by frequency and by the distances of `COLUMNS_MM`."""

    def __init__(
        self,
        id: str,
        title: str,
        citation: str,
        edition: str,
        verified: bool,
        note: str,
        rows: Mapping[int, Sequence[int]],
    ) -> None:
        self._hold([(frequency, *limits) for frequency, limits in rows.items()])
        self.sources = define_table(
            id,
            title,
            citation=citation,
            edition=edition,
            verified=verified,
            columns=("f (MHz)", "≤ 5 mm", *(f"{mm} mm" for mm in COLUMNS_MM[1:-1]), "≥ 50 mm"),
            rows=[(frequency, *limits) for frequency, limits in rows.items()],
            note=note,
            correctable=Correctable(_COLUMN_KINDS, (SIXTH.standard,), self._fault),
        )

    def as_copied(self, rulebook: Rulebook) -> "PowerTable":
        return self._with(rulebook.table(self.sources[0].table).rows)

    def _with(self, cells: Sequence[Sequence[str]]) -> "PowerTable":
        other = copy(self)
        other._hold([[figures_in(cell)[0] for cell in row] for row in cells])
        return other

    def _hold(self, rows: Sequence[Sequence[float]]) -> None:
        self.frequencies_mhz = tuple(row[0] for row in rows)
        self.rows = tuple(tuple(row[1:]) for row in rows)
        self._rises = [[(a, b - a) for a, b in zip(*pair, strict=True)] for pair in pairwise(self.rows)]
        self.band_limits = lru_cache(maxsize=256)(self._band_limits)

    def _fault(self, cells: Sequence[Sequence[str]]) -> str | None:
        """The search for a least distance counts on limits that never fall as the distance grows."""
        other = self._with(cells)
        for frequency_mhz in sorted({*other.frequencies_mhz, max(other.frequencies_mhz[-1], _LAST_SLOPE_TO_MHZ)}):
            limits_mw = [0, *other.limits_at(frequency_mhz)]
            for distance_mm, (nearer_mw, limit_mw) in zip(COLUMNS_MM, pairwise(limits_mw), strict=True):
                if limit_mw < nearer_mw or limit_mw <= 0:
                    return (
                        f"At {frequency_mhz:g} MHz the limit would fall to {limit_mw:.4g} mW at {distance_mm} mm. "
                        "Limits never fall as the distance grows: check the order of the cells."
                    )
        return None

    def _band_limits(self, band: Band) -> tuple[list[float], list[Sequence[float]], Sequence[float]]:
        """The frequencies at which a band can be worst, the limits at each, and the lowest in each column."""
        low, high = band
        inside = self.frequencies_mhz[bisect_right(self.frequencies_mhz, low) : bisect_left(self.frequencies_mhz, high)]
        frequencies = [low] if low == high else [low, *inside, high]
        rows = [self.limits_at(frequency) for frequency in frequencies]
        return frequencies, rows, reduce(_lower_of, rows)

    def rows_for(self, frequency_mhz: float) -> tuple[int, int]:
        """The rows between which to interpolate; one row twice if it is simply read."""
        upper = min(bisect_left(self.frequencies_mhz, frequency_mhz), len(self.rows) - 1)
        return (upper, upper) if upper == 0 or self.frequencies_mhz[upper] == frequency_mhz else (upper - 1, upper)

    def limits_at(self, frequency_mhz: float) -> Sequence[float]:
        lower, upper = self.rows_for(frequency_mhz)
        if lower == upper:
            return self.rows[lower]
        low_mhz, high_mhz = self.frequencies_mhz[lower], self.frequencies_mhz[upper]
        share = (frequency_mhz - low_mhz) / (high_mhz - low_mhz)
        limits_mw = [limit + rise * share for limit, rise in self._rises[lower]]
        # Beyond the last row, a slope is continued only downwards.
        return limits_mw if share <= 1 else _lower_of(limits_mw, self.rows[upper])

    def step(self, frequency_mhz: float, column: int, limit_mw: float) -> Step:
        lower, upper = self.rows_for(frequency_mhz)
        label, symbol = f"Table limit at {COLUMNS_MM[column]} mm", f"L_{{{COLUMNS_MM[column]}}}"
        held = frequency_mhz > self.frequencies_mhz[-1] and self.rows[upper][column] > self.rows[lower][column]
        if lower == upper or held:
            return Step(label, symbol, "", limit_mw, "mW")
        a, b = self.rows[lower][column], self.rows[upper][column]
        low, high = self.frequencies_mhz[lower], self.frequencies_mhz[upper]
        numbers = rf"{a:g} + ({b:g} − {a:g}) × \frac{{{figure(frequency_mhz)} − {low:g}}}{{{high:g} − {low:g}}}"
        return Step(label, symbol, numbers, limit_mw, "mW")


class TableExemption(PortableExemption):
    formulas = ("max(P, EIRP) ≤ P_{th}", r"L = L_{1} + (L_{2} − L_{1}) × \frac{f − f_{1}}{f_{2} − f_{1}}")
    symbols = {
        "P, EIRP": "time-averaged conducted power and EIRP, in mW",
        "P_{th}": "L, the table's limit for the frequency f and the distance, times any factor for the kind of use",
        "L_{1}, L_{2}": "the limits in the rows on either side of f",
        "f_{1}, f_{2}": "the frequencies of those rows",
    }
    table: ClassVar[PowerTable]
    factor: float = 1
    factor_sources: tuple[TableUse, ...] = ()
    factor_policies: tuple[str, ...] = ()

    def __init__(self, source: Source, scenario: Scenario) -> None:
        super().__init__(source, scenario)
        self.in_force = scenario.rulebook.built(self.table.as_copied)
        self.frequencies_mhz, self.rows, self.lowest = self.in_force.band_limits(source.band)
        self.interpolates = scenario.interpolates_distance

    def limit(self, distance_mm: float) -> float:
        column, share = self._position(distance_mm)
        if share:
            return min([row[column] + (row[column + 1] - row[column]) * share for row in self.rows]) * self.factor
        return self.lowest[column] * self.factor

    def passes_from_mm(self) -> float | None:
        value = self.value / self.factor
        column = bisect_left(self.lowest, value)
        if column == len(COLUMNS_MM):
            return None
        if column == 0 or not self.interpolates:
            return COLUMNS_MM[column]
        nearer_mw, farther_mw = self.lowest[column - 1 : column + 1]
        return COLUMNS_MM[column - 1] + _COLUMN_STEP_MM * (value - nearer_mw) / (farther_mw - nearer_mw)

    def check(self, distance_mm: float) -> Check:
        column, share = self._position(distance_mm)
        following = column + bool(share)
        frequency_mhz, row = min(
            zip(self.frequencies_mhz, self.rows, strict=True),
            key=lambda entry: entry[1][column] + (entry[1][following] - entry[1][column]) * share,
        )
        steps = [self.in_force.step(frequency_mhz, n, float(row[n])) for n in range(column, following + 1)]
        numbers = figure(row[column]) if share or self.factor != 1 else ""
        formula = steps[0].formula
        if share:
            along = rf" × \frac{{{figure(distance_mm)} − {COLUMNS_MM[column]}}}{{{_COLUMN_STEP_MM}}}"
            numbers += f" + ({figure(row[following])} − {numbers}){along}"
            formula += rf" + ({steps[1].formula} − {formula}) × \frac{{d − {COLUMNS_MM[column]}}}{{{_COLUMN_STEP_MM}}}"
        if self.factor != 1:
            formula, numbers = (f"{self.factor:g} × {f'({text})' if share else text}" for text in (formula, numbers))
        steps.append(
            Step(THRESHOLD_STEP, f"P_{{th}} = {formula}", numbers, float(self.limit(distance_mm)), "mW", FROM_TABLE)
        )
        lower, upper = self.in_force.rows_for(frequency_mhz)
        tables = (*self.table.sources[lower : upper + 1], *self.factor_sources)
        return self.power_check(distance_mm, frequency_mhz, steps, tables, self._policies(distance_mm, frequency_mhz))

    def _position(self, distance_mm: float) -> tuple[int, float]:
        """The column to read, and how far towards the next one to go."""
        if distance_mm <= COLUMNS_MM[0]:
            return 0, 0
        if distance_mm >= COLUMNS_MM[-1]:
            return len(COLUMNS_MM) - 1, 0
        steps, rest_mm = divmod(distance_mm, _COLUMN_STEP_MM)
        return int(steps) - 1, rest_mm / _COLUMN_STEP_MM if self.interpolates else 0

    def _policies(self, distance_mm: float, frequency_mhz: float) -> tuple[str, ...]:
        policies = self.factor_policies
        if frequency_mhz > self.table.frequencies_mhz[-1]:
            policies += (_LAST_SLOPE,)
        if COLUMNS_MM[0] < distance_mm < COLUMNS_MM[-1] and distance_mm % _COLUMN_STEP_MM:
            if not self.interpolates:
                policies += (_SMALLER_DISTANCE,)
            elif not self.scenario.standard.interpolates_distance:
                policies += (_INTERPOLATED_BY_CHOICE,)
        return policies
