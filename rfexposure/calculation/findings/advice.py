"""In words: what has to be measured, and what would make it pass."""

import math
from collections.abc import Iterator, Sequence

from rfexposure.calculation.judging.cases import ModeCase
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Group, Row
from rfexposure.calculation.rules.arithmetic import to_db
from rfexposure.calculation.rules.evaluations import MEASUREMENTS, Measurement
from rfexposure.calculation.rules.method import REMOTE_FACTOR

_MOST_LISTED = 5
_GREATEST_CUT_DB = to_db(REMOTE_FACTOR)


def either(options: Sequence[str]) -> str:
    return ", ".join(options[:-1]) + ", or " + options[-1] if len(options) > 1 else options[0]


def all_of(names: Sequence[str]) -> str:
    return ", ".join(names[:-1]) + " and " + names[-1] if len(names) > 1 else names[0]


def measurement_needed(case: ModeCase) -> str:
    scenario, distance_mm, stimulation = case.scenario, case.distance_mm, case.scenario.limits.stimulation
    place = "in the implanted position" if scenario.implant else f"at {display.distance(distance_mm)}"
    sentences = []
    if not any(check.passes for method, check in case.checks.items() if method in case.methods):
        sentences.append(_evaluation(case, place))
    if stimulation and not case.nerves_settled(distance_mm):
        undeclared = filter(None, (method.open_if_declared(case.source) for method in scenario.standard.methods))
        instead = "".join(f", or declare {part} so that its exemption can be tried" for part in undeclared)
        sentences.append(
            f"For nerve stimulation, measure the {stimulation.measured_as} E and H fields {place}{instead}."
        )
    return " ".join(sentences)


def _evaluation(case: ModeCase, place: str) -> str:
    """Only a measurement that would count."""
    scenario, limits, (low, high) = case.scenario, case.scenario.limits, case.source.band
    sar, (sar_low_mhz, sar_high_mhz) = f"{limits.sar[scenario.limb].mass_g} g SAR", limits.sar_range_mhz
    if high > limits.field_range_mhz[1]:
        top = display.frequency(limits.field_range_mhz[1])
        return f"The limits end at {top}: agree a power density measurement with the regulator."
    fields_count = not scenario.is_portable(case.distance_mm) or high < limits.portable_fields_below_mhz
    if fields_count and not scenario.implant:
        return f"Measure the E and H fields {place}."
    if low >= sar_low_mhz and high <= sar_high_mhz:
        return f"Measure {sar} {place}."
    if scenario.implant:
        return f"SAR limits cover {display.band(limits.sar_range_mhz)} only: agree an evaluation with the regulator."
    if low >= limits.measured_density_from_mhz:
        return f"Measure the incident power density {place}."
    if low < sar_low_mhz:
        parts = f"the E and H fields up to {sar_low_mhz:g} MHz and {sar}"
    else:
        parts = f"{sar} up to {sar_high_mhz:g} MHz and the incident power density"
    return f"Measure {parts} above it, {place}. Enter the results as two modes."


def for_mode(case: ModeCase, min_distance_mm: int | None, margin_db: float | None, gain_dbi: float | None) -> str:
    needed = measurement_needed(case) if case.verdict == "evaluation-required" else ""
    return f"{needed} {remedy(case, min_distance_mm, margin_db, gain_dbi)}".strip()


def remedy(case: ModeCase, min_distance_mm: int | None, margin_db: float | None, gain_dbi: float | None) -> str:
    """What would make a mode pass without a new measurement."""
    options = []
    if min_distance_mm is not None:
        options.append(f"at {display.distance(min_distance_mm)} or more")
    if margin_db is not None and margin_db >= -_GREATEST_CUT_DB:
        options.append(f"with {display.margin(margin_db).removeprefix('−')} less time-averaged power")
    if gain_dbi is not None and gain_dbi >= (case.source.gain_dbi or 0) - _GREATEST_CUT_DB:
        options.append(f"with a gain of at most {display.max_gain(gain_dbi)}")
    sentences = [f"It passes {either(options)}."] if options else []
    if case.wanting_gain:
        sentences.append("Declare the antenna gain, so that every method and distance can be tried.")
    if case.verdict == "fail":
        return " ".join(sentences) or (
            "Reduce the exposure and measure again." if case.measured else "Reduce the power."
        )
    if edges := _split_points_mhz(case):
        places = all_of([display.frequency(edge) for edge in edges])
        sentences.append(f"Split the band at {places}: a method applies only to a band wholly inside its range.")
    unrestricted = case.unrestricted
    if unrestricted.used and unrestricted.verdict == "pass":
        sentences.append(f"It passes if every method is allowed: {display.method_title(unrestricted.used.id)}.")
    unused = _unused_measurements(case) if case.source.has_measurement else ()
    return " ".join([*unused, *sentences])


def _unused_measurements(case: ModeCase) -> Iterator[str]:
    """So that nobody is told to measure what is already declared without learning why it did not count."""
    reasons = case.reasons_unused()
    for method in MEASUREMENTS:
        if method.id in reasons and method.declared(case.source, case.scenario):
            yield f"{display.method_title(method.id)} is declared but was not used. {reasons[method.id]}"


def _split_points_mhz(case: ModeCase) -> list[float]:
    scenario, (low, high) = case.scenario, case.source.band
    closed_use = "mobile" if scenario.is_portable(case.distance_mm) else "portable"
    edges: set[float] = set()
    for method in scenario.methods:
        if (
            method.use == closed_use
            or not method.concerns(case.source)
            or (scenario.implant and not method.for_implants)
        ):
            continue
        inside = [edge for edge in method.covered_mhz(scenario) if low < edge < high]
        if inside and (not issubclass(method, Measurement) or method.declared(case.source, scenario)):
            edges.update(inside)
    return sorted(edges)


def for_group(modes_pass: bool, min_distance_mm: int | None, failed: bool, remedies: Sequence[str]) -> str:
    sentences = [] if modes_pass else ["Every mode of these radios must first pass alone."]
    if min_distance_mm is not None:
        sentences.append(f"Together they pass at {display.distance(min_distance_mm)} or more.")
    if modes_pass:
        sentences += () if failed else dict.fromkeys(remedies)
        sentences.append(
            "Lower the largest ratios in the sum, or keep the radios from transmitting together."
            if failed
            else "Lower or measure the largest ratios in the sum, or keep the radios from transmitting together."
        )
    return " ".join(sentences)


def for_assessment(min_distance_mm: int | None, rows: Sequence[Row], groups: Sequence[Group]) -> tuple[str, ...]:
    misses = sorted(
        (row for row in rows if row.verdict != "pass"),
        key=lambda row: math.inf if row.ratio is None else row.ratio,
        reverse=True,
    )
    lines = [f"{row.radio}, {row.mode}: {row.advice}" for row in misses]
    lines += [f"{' + '.join(group.radios)}: {group.advice}" for group in groups if group.verdict != "pass"]
    if len(lines) > _MOST_LISTED:
        lines[_MOST_LISTED - 1 :] = [f"{len(lines) - _MOST_LISTED + 1} more modes or groups do not pass."]
    if len(lines) > 1 and min_distance_mm is not None:
        lines.insert(0, f"Everything passes at {display.distance(min_distance_mm)} or more.")
    return tuple(lines)
