"""The axes of a plot of ratio against distance, for pages and the PDF. The ratio's is logarithmic."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Assessment, Check, Point

Position = tuple[float, float]
Tick = tuple[float, str]


@dataclass(frozen=True)
class Frame:
    """Where the plot is drawn, with y counted downwards."""

    left: float
    top: float
    width: float
    height: float


class Axes:
    def __init__(self, assessment: Assessment, frame: Frame) -> None:
        self._fit(assessment.curve, {row.distance_mm for row in assessment.rows}, frame)

    def _fit(self, curve: Sequence[Point], declared_mm: set[float], frame: Frame) -> None:
        ratios = [point.ratio for point in curve if point.ratio]
        self.frame = frame
        self.declared_mm = sorted(declared_mm)
        self._curve = curve
        self._last_mm = max(curve[-1].distance_mm, self.declared_mm[-1], 1)
        self._lowest_decade = min(math.floor(math.log10(min(ratios))), -1)
        self._highest_decade = max(math.ceil(math.log10(max(ratios))), 1)

    @classmethod
    def along(cls, check: Check, declared_mm: float, frame: Frame) -> "Axes | None":
        """For the axis of a dish; None for any other check."""
        if not check.axis:
            return None
        axes = object.__new__(cls)
        axes._fit(check.axis, {declared_mm}, frame)
        return axes

    @classmethod
    def of(cls, assessment: Assessment, frame: Frame) -> "Axes | None":
        """None where there is no curve to draw."""
        return cls(assessment, frame) if sum(bool(point.ratio) for point in assessment.curve) > 1 else None

    def x(self, distance_mm: float) -> float:
        return self.frame.left + self.frame.width * distance_mm / self._last_mm

    def y(self, ratio: float) -> float:
        decades = self._highest_decade - self._lowest_decade
        return self.frame.top + self.frame.height * (self._highest_decade - math.log10(ratio)) / decades

    def lines(self) -> list[list[Position]]:
        """The curve, broken wherever no method applies."""
        runs = groupby(self._curve, lambda point: bool(point.ratio))
        return [[(self.x(p.distance_mm), self.y(p.ratio or 1)) for p in run] for has_ratio, run in runs if has_ratio]

    def ratio_ticks(self, most: int) -> list[Tick]:
        decades = range(self._lowest_decade, self._highest_decade + 1)
        stride = math.ceil(len(decades) / most)
        return [(self.y(10.0**decade), _power_of_ten(decade)) for decade in decades if decade % stride == 0]

    def distance_ticks(self, most_steps: int) -> list[Tick]:
        magnitude = 10.0 ** math.floor(math.log10(self._last_mm / most_steps))
        steps_mm = (factor * magnitude for factor in (1, 2, 5))
        step_mm = next((step for step in steps_mm if self._last_mm / step <= most_steps), 10 * magnitude)
        distances_mm = (count * step_mm for count in range(int(self._last_mm / step_mm) + 1))
        return [(self.x(distance_mm), display.number(distance_mm)) for distance_mm in distances_mm]


def _power_of_ten(decade: int) -> str:
    return display.number(10.0**decade) if abs(decade) < 5 else f"1e{display.number(decade)}"
