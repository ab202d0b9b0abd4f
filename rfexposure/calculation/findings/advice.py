"""In words: what has to be measured, and what would make it pass."""

from collections.abc import Iterator, Sequence

from rfexposure.calculation.judging.cases import ModeCase
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Group, Row
from rfexposure.calculation.rules.measurements import MEASUREMENTS, Measurement

_MOST_LISTED = 5


def either(options: Sequence[str]) -> str:
    return ", ".join(options[:-1]) + ", or " + options[-1] if len(options) > 1 else options[0]


def all_of(names: Sequence[str]) -> str:
    return ", ".join(names[:-1]) + " and " + names[-1] if len(names) > 1 else names[0]


def measurement_needed(case: ModeCase) -> str:
    scenario, distance_mm = case.scenario, case.distance_mm
    limits, (low, high) = scenario.limits, case.source.band
    place = "in the implanted position" if scenario.implant else f"at {display.distance(distance_mm)}"
    sentences = []
    if not any(check.passes for method, check in case.checks.items() if method in case.methods):
        sar = f"{limits.sar[scenario.limb].mass_g} g SAR"
        sar_low_mhz, sar_high_mhz = limits.sar_range_mhz
        if high > scenario.limits.field_range_mhz[1]:
            top = display.frequency(scenario.limits.field_range_mhz[1])
            sentences.append(f"The limits end at {top}: agree a power density measurement with the regulator.")
        elif low < sar_low_mhz or high < limits.portable_fields_below_mhz or not scenario.is_portable(distance_mm):
            sentences.append(f"Measure the E and H fields {place}.")
        elif high <= sar_high_mhz:
            sentences.append(f"Measure {sar} {place}.")
        elif low >= limits.measured_density_from_mhz:
            sentences.append(f"Measure the incident power density {place}.")
        else:
            sentences.append(
                f"Measure {sar} up to {sar_high_mhz:g} MHz and the incident power density above it, {place}."
            )
            sentences.append("Enter the results as two modes.")
    if limits.stimulation and not case.nerves_settled(distance_mm):
        undeclared = filter(None, (method.open_if_declared(case.source) for method in scenario.standard.methods))
        instead = "".join(f", or declare {part} so that its exemption can be tried" for part in undeclared)
        fields = f"{limits.stimulation.measured_as} E and H fields"
        sentences.append(f"For nerve stimulation, measure the {fields} {place}{instead}.")
    return " ".join(sentences)


def for_mode(case: ModeCase, min_distance_mm: int | None, margin_db: float | None, gain_dbi: float | None) -> str:
    options = []
    if min_distance_mm is not None:
        options.append(f"at {display.distance(min_distance_mm)} or more")
    if margin_db is not None:
        options.append(f"with {display.margin(margin_db).removeprefix('−')} less time-averaged power")
    if gain_dbi is not None:
        options.append(f"with a gain of at most {display.max_gain(gain_dbi)}")
    sentences = [f"It passes {either(options)}."] if options else []
    if case.wanting_gain:
        sentences.append("Declare the antenna gain, so that every method and distance can be tried.")
    failed = case.decide(case.distance_mm)[0] == "fail"
    if not failed and (edges := _split_points_mhz(case)):
        places = all_of([display.frequency(edge) for edge in edges])
        sentences.append(f"Split the band at {places}: a method applies only to a band wholly inside its range.")
    if failed:
        return " ".join(sentences) or "Reduce the exposure and measure again."
    verdict, method = case.unrestricted.decide(case.distance_mm)
    if method and verdict == "pass":
        sentences.append(f"It passes if every method is allowed: {display.method_title(method.id)}.")
    unused = _unused_measurements(case) if case.source.has_measurement else ()
    return " ".join([*unused, *(sentences or [measurement_needed(case)])])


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
        if method.use == closed_use or (scenario.implant and not method.for_implants):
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
            "Lower the largest terms of the sum, or keep the radios from transmitting together."
            if failed
            else "Lower or measure the largest terms of the sum, or keep the radios from transmitting together."
        )
    return " ".join(sentences)


def for_assessment(min_distance_mm: int | None, rows: Sequence[Row], groups: Sequence[Group]) -> tuple[str, ...]:
    misses = sorted((row for row in rows if row.verdict != "pass"), key=lambda row: row.ratio or 0, reverse=True)
    lines = [f"{row.radio}, {row.mode}: {row.advice}" for row in misses]
    lines += [f"{' + '.join(group.radios)}: {group.advice}" for group in groups if group.verdict != "pass"]
    if len(lines) > _MOST_LISTED:
        lines[_MOST_LISTED - 1 :] = [f"{len(lines) - _MOST_LISTED + 1} more modes or groups do not pass."]
    if len(lines) > 1 and min_distance_mm is not None:
        lines.insert(0, f"Everything passes at {display.distance(min_distance_mm)} or more.")
    return tuple(lines)
