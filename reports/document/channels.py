"""A band's low, middle and high channel, for a form that prints them. They are calculated when a revision is frozen."""

from collections.abc import Callable

from msgspec import Struct
from msgspec.structs import replace

from rfexposure.calculation.input.declaration import Declaration, Mode, Radio
from rfexposure.calculation.input.fields import MEASURED_KEYS
from rfexposure.calculation.output.result import Check, Result

MODES_AT_A_TIME = 100
"""Which keeps the results that are thrown away small."""


class Channels(Struct, frozen=True):
    standard: str
    condition: str
    where: str
    checks: tuple[Check, ...]
    """Low, middle and high, by the method of the mode's own row, without their working."""


def channels_of(
    declaration: Declaration, result: Result, evaluate: Callable[[Declaration], Result]
) -> tuple[Channels, ...]:
    modes = [(radio.name, mode) for radio in declaration.radios for mode in radio.modes]
    banded = [(index, radio, mode) for index, (radio, mode) in enumerate(modes) if _has_channels(mode)]
    conditions = tuple(replace(condition, simultaneous=None) for condition in declaration.conditions)
    found = []
    for first in range(0, len(banded), MODES_AT_A_TIME):
        batch = banded[first : first + MODES_AT_A_TIME]
        by_radio: dict[str, list[Mode]] = {}
        for index, radio, mode in batch:
            by_radio.setdefault(radio, []).extend(_split(mode, index))
        radios = tuple(Radio(name=name, modes=tuple(own)) for name, own in by_radio.items())
        split = evaluate(replace(declaration, radios=radios, conditions=conditions, simultaneous=()))
        for whole, parts in zip(result.assessments, split.assessments, strict=True):
            for place, (index, _, _) in enumerate(batch):
                row = whole.rows[index]
                tried = (check for part in parts.rows[3 * place : 3 * place + 3] for check in part.checks)
                checks = tuple(_without_working(check) for check in tried if check.method == row.governing_method)
                if len(checks) == 3:
                    found.append(Channels(whole.standard, whole.condition, row.where, checks))
    return tuple(found)


def _has_channels(mode: Mode) -> bool:
    """Not a mode whose figures are those of its band as a whole: a measurement, a dish or a power per MHz."""
    whole_band = (*MEASURED_KEYS, "aperture_diameter_mm", "eirp_dbm_mhz")
    return mode.band_mhz[0] < mode.band_mhz[1] and all(getattr(mode, key) is None for key in whole_band)


def _split(mode: Mode, index: int) -> list[Mode]:
    low, high = mode.band_mhz
    return [replace(mode, name=f"{index} {mhz}", frequency_mhz=mhz) for mhz in (low, (low + high) / 2, high)]


def _without_working(check: Check) -> Check:
    return replace(check, steps=(), policies=())
