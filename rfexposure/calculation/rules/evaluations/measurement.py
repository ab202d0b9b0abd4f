"""A result from another report, and where it holds."""

from typing import ClassVar, NamedTuple

from rfexposure.calculation.input.declaration import measured_in
from rfexposure.calculation.output import display
from rfexposure.calculation.rules.method import Exposure, Method
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.scenario import Scenario
from rfexposure.calculation.rules.tables import define_policy

_WHERE_IT_HOLDS = define_policy(
    "measurement-holds-farther",
    "A measurement holds at the distance at which it was made and farther, never closer.",
)
_DISTANCE_TAKEN = define_policy(
    "measurement-distance-taken",
    "A measurement whose distance is not declared counts as made at the distance of its own condition or, if it is "
    "given for all conditions, at the greatest of their distances.",
)


class Reading(NamedTuple):
    """One measured figure, in one condition."""

    key: str
    value: float
    distance_mm: float
    """Where it was measured."""


def readings(keys: tuple[str, ...], source: Source, scenario: Scenario) -> list[Reading]:
    values = ((key, measured_in(getattr(source.mode, key), scenario.condition)) for key in keys)
    return [Reading(key, value, _made_at_mm(key, source, scenario)) for key, value in values if value is not None]


def _made_at_mm(key: str, source: Source, scenario: Scenario) -> float:
    declared = source.mode.measured_distance_mm
    if (distance_mm := measured_in(declared, scenario.condition)) is not None:
        return distance_mm
    if isinstance(getattr(source.mode, key), dict):
        return scenario.condition.distance_of(source.radio)
    elsewhere_mm = list(declared.values()) if isinstance(declared, dict) else []
    return max(elsewhere_mm + [condition.distance_of(source.radio) for condition in scenario.declaration.conditions])


def holding(candidates: list[Reading], source: Source, scenario: Scenario) -> list[Reading]:
    distance_mm = scenario.condition.distance_of(source.radio)
    return [reading for reading in candidates if reading.distance_mm <= distance_mm]


def made_farther(distance_mm: float) -> str:
    return f"It counts as made at {display.distance(distance_mm)}, and does not hold closer."


class Measurement(Method):
    kind = "measurement"
    measured = True
    exposure: ClassVar[Exposure] = "field"
    keys: ClassVar[tuple[str, ...]]
    """The keys of a mode that hold its figures."""
    absent: ClassVar[str]

    def __init__(self, source: Source, scenario: Scenario) -> None:
        super().__init__(source, scenario)
        self.readings = self.chosen(self.usable(source, scenario), source, scenario)
        self.near_mm = self.made_at_mm = max(reading.distance_mm for reading in self.readings)

    @classmethod
    def figures(cls, source: Source, scenario: Scenario) -> list[float | None]:
        return [measured_in(getattr(source.mode, key), scenario.condition) for key in cls.keys]

    @classmethod
    def declared(cls, source: Source, scenario: Scenario) -> bool:
        return source.has_measurement and any(value is not None for value in cls.figures(source, scenario))

    @classmethod
    def usable(cls, source: Source, scenario: Scenario) -> list[Reading]:
        """The readings that could meet the condition's limit, wherever they were made."""
        return readings(cls.keys, source, scenario)

    @classmethod
    def chosen(cls, usable: list[Reading], source: Source, scenario: Scenario) -> list[Reading]:
        return holding(usable, source, scenario) or usable

    @classmethod
    def shortfall(cls, source: Source, scenario: Scenario) -> str | None:
        """Why a declared figure does not hold in this condition."""
        usable = cls.usable(source, scenario)
        if len(holding(usable, source, scenario)) == len(usable):
            return None
        return made_farther(max(reading.distance_mm for reading in usable))

    @classmethod
    def why_not_applicable(cls, source: Source, scenario: Scenario) -> str | None:
        if not source.has_measurement or not cls.declared(source, scenario):
            return cls.absent
        return super().why_not_applicable(source, scenario)

    def out_of_reach(self, distance_mm: float) -> str:
        return made_farther(self.made_at_mm)

    def distance_policies(self, distance_mm: float) -> tuple[str, ...]:
        policies = (_WHERE_IT_HOLDS,) if distance_mm > self.made_at_mm else ()
        is_declared = measured_in(self.source.mode.measured_distance_mm, self.scenario.condition) is not None
        return policies if is_declared else (*policies, _DISTANCE_TAKEN)
