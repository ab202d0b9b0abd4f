"""The regions of a dish, as an earth station's exhibit lists them."""

from typing import NamedTuple

from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Check

_NOISE = 1e-9


class Region(NamedTuple):
    title: str
    where: str
    value: float
    """The power density, in the check's unit, before any ground reflection or scan."""
    within_limit: bool


def regions(check: Check) -> list[Region]:
    """Empty unless the check is of a dish."""
    if not check.region:
        return []
    near, far = display.length(check.near_field_mm), display.length(check.far_field_mm)
    places = (
        ("Near field", f"On the axis, up to {near}", check.near_field_value),
        ("Transition region, at most", f"On the axis, from {near} to {far}", check.near_field_value),
        ("Far field, at most", f"On the axis, from {far}", check.far_field_value),
        ("Between feed and reflector", "At the feed", check.feed_value),
        ("Reflector surface", "On the reflector", check.surface_value),
        ("Between reflector and ground", "Below the reflector", check.ground_value),
        ("Off axis, near field", "One diameter or more from the axis", check.off_axis_value),
        ("Off axis, far field", f"1° from the axis, at {far}", check.sidelobe_value),
    )
    limit = check.limit * (1 + _NOISE)
    return [Region(title, where, value, value <= limit) for title, where, value in places if value is not None]
