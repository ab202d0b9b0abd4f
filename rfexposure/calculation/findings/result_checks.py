"""What a careful reviewer would query in how a result came about."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from rfexposure.calculation.findings import reliance
from rfexposure.calculation.findings.codes import define_findings, finding, mode_finding
from rfexposure.calculation.judging.cases import ModeCase, RadioCase
from rfexposure.calculation.judging.groups import Groups
from rfexposure.calculation.judging.rows import build_row
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Assessment, Check, Finding, Row, Sum
from rfexposure.calculation.rules.applied import applicable_at
from rfexposure.calculation.rules.arithmetic import at_most, reactive_field_mm
from rfexposure.calculation.rules.evaluations import MEASUREMENTS
from rfexposure.calculation.rules.standard import AppliedStandard
from rfexposure.calculation.rules.tables import TABLES, Band

define_findings(
    "warning",
    "gain-missing",
    "band-not-covered",
    "near-field",
    "inductive-power",
    "omitted-evaluation-fails",
    "measurement-not-applicable",
    "aperture-access",
)
define_findings("note", "low-margin", "unverified-rule")

_LOW_MARGIN_RATIO = 0.9


def review_assessment(
    scenario: AppliedStandard, radios: Sequence[RadioCase], assessment: Assessment
) -> Iterator[Finding]:
    rows = iter(assessment.rows)
    grouped = {name for group in assessment.simultaneous for name in group.radios}
    mandatory = {summation.id for summation in scenario.sums if summation.mandatory}
    for radio in radios:
        sampled = _bands_with_one_channel(radio)
        for case in radio.modes:
            row = next(rows)
            for found in case.once(_of_mode):
                yield found if found.where == row.where else replace(found, where=row.where)
            if sampled and row.band_mhz in sampled:
                yield from _other_channels(case, row, sampled[row.band_mhz], radio.name in grouped)
    for group in assessment.simultaneous:
        needed = (s.ratio for s in group.sums if s.method == group.method or s.method in mandatory)
        if group.verdict == "pass" and not at_most(ratio := max(needed), _LOW_MARGIN_RATIO):
            yield finding("low-margin", group.where, " + ".join(group.radios), _low_margin(scenario, ratio))
    if scenario.unrestricted:
        yield from _omitted_failures(scenario, radios, assessment)
    yield from reliance.review_passes(scenario, radios, assessment)


def _omitted_failures(
    scenario: AppliedStandard, radios: Sequence[RadioCase], assessment: Assessment
) -> Iterator[Finding]:
    for case in (mode for radio in radios for mode in radio.modes):
        if case.used and case.used in case.left_out:
            yield _omitted(case.source.where, case.source.subject, scenario, case.checks[case.used])
    groups = Groups(scenario, radios, {})
    for group in assessment.simultaneous:
        if group.sum and groups.hides_a_failure(group.radios):
            yield _omitted(group.where, " + ".join(group.radios), scenario, group.sum)


def _omitted(where: str, subject: str, scenario: AppliedStandard, failing: Check | Sum) -> Finding:
    message = (
        f"An evaluation that the chosen methods leave out is over its limit, and counts ({scenario.name}). "
        f"{display.method_title(failing.method)}: {display.comparison(failing)}."
    )
    return finding("omitted-evaluation-fails", where, subject, message)


def review_tables(unverified: Sequence[str]) -> Iterator[Finding]:
    if unverified:
        names = "; ".join(
            f"{table.title} ({table.citation}, {table.edition})" for table in map(TABLES.__getitem__, unverified)
        )
        message = (
            f"The verdict rests on figures that have not been checked against the regulator's text: {names}. "
            "Confirm them against the laboratory's own copy."
        )
        yield finding("unverified-rule", "standards", "Unverified figures", message)


def _low_margin(scenario: AppliedStandard, ratio: float | None) -> str:
    close = f"The ratio is {display.ratio(ratio)} ({scenario.name}), close to the limit of the method used."
    return f"{close} Confirm the figures behind it."


def _of_mode(case: ModeCase) -> list[Finding]:
    return [*_mode(case, case.once(build_row)), *case.scenario.standard.review(case), *reliance.review_mode(case)]


def _mode(case: ModeCase, row: Row) -> Iterator[Finding]:
    source, scenario = case.source, case.scenario
    if untried := case.wanting_gain and applicable_at(case.wanting_gain, case.distance_mm):
        titles = ", ".join(display.method_title(method.id) for method in untried)
        message = f"Without an antenna gain these could not be tried ({scenario.name}): {titles}."
        yield mode_finding("gain-missing", source, message, "Declare the gain.")
    if source.has_measurement:
        yield from _measurements_that_do_not_hold(case)
    if row.verdict == "pass":
        ratio = max(row.ratio or 0, row.nerve_stimulation.ratio if row.nerve_stimulation else 0)
        if not at_most(ratio, _LOW_MARGIN_RATIO):
            yield mode_finding("low-margin", source, _low_margin(scenario, ratio))
    may_be_a_coil = source.band[0] < scenario.standard.coils_below_mhz and source.radiated_only
    for method, check in case.checks.items():
        if check.region:
            yield from _inside_a_dish(case, check)
        elif method.kind == "prediction":
            yield from _near_field(case, check)
        elif may_be_a_coil and method.kind == "exemption" and check.passes and method.id == row.governing_method:
            below = display.frequency(scenario.standard.coils_below_mhz)
            message = (
                f"This exemption rests on radiated power alone, which below {below} says little about a coil's drive."
            )
            yield mode_finding(
                "inductive-power", source, message, "Declare the conducted power, or measure the fields."
            )


def _measurements_that_do_not_hold(case: ModeCase) -> Iterator[Finding]:
    source, scenario = case.source, case.scenario
    for method in MEASUREMENTS:
        if not method.declared(source, scenario):
            continue
        reason = method.shortfall(source, scenario)
        if case.verdict == "pass":
            # It might have failed the mode.
            reason = reason or method.outside_its_range(source, scenario)
        if reason:
            place = f"{scenario.condition.name}, at {display.distance(case.distance_mm)}"
            message = f"{method.title} does not count in {place}. {reason}"
            advice = "Check how it is declared, or measure again for this condition."
            yield mode_finding("measurement-not-applicable", source, message, advice)


def _near_field(case: ModeCase, check: Check) -> Iterator[Finding]:
    near_field_mm = max(check.far_field_mm or 0, reactive_field_mm(case.source.band[0]))
    if case.distance_mm < near_field_mm:
        message = (
            f"Power density is predicted at {display.distance(case.distance_mm)}, in the near field, which "
            f"reaches {display.distance_up(near_field_mm)}."
        )
        yield mode_finding("near-field", case.source, message, "Justify the far-field formula there, or measure.")


def _inside_a_dish(case: ModeCase, check: Check) -> Iterator[Finding]:
    places = {"at the reflector's surface": check.surface_value, "between feed and reflector": check.feed_value}
    if over := [place for place, density in places.items() if density and not at_most(density, check.limit)]:
        message = f"The power density {' and '.join(over)} is over the limit ({case.scenario.name})."
        yield mode_finding("aperture-access", case.source, message, "Say how people are kept out.")


def _bands_with_one_channel(radio: RadioCase) -> dict[Band, Band]:
    """For each usual band in which the radio declares one channel and nothing else: that channel, and the band."""
    declared = {case.source.band for case in radio.modes}
    sampled = {}
    for low, high in radio.modes[0].scenario.standard.usual_bands_mhz:
        inside = [band for band in declared if band[0] <= high and band[1] >= low]
        if len(inside) == 1 and inside[0][0] == inside[0][1]:
            sampled[inside[0]] = low, high
    return sampled


def _other_channels(case: ModeCase, row: Row, band: Band, in_group: bool) -> Iterator[Finding]:
    """In a group, a method that does not govern the mode may still give its term."""
    for method, check in case.checks.items():
        if not method.measured and (in_group or row.verdict != "pass" or method.id == row.method):
            whole = type(method)(replace(case.source, band=band), case.scenario)
            if not at_most(whole.ratio(case.distance_mm), check.ratio):
                worst = whole.check(case.distance_mm)
                message = (
                    f"Only {display.band(row.band_mhz)} is declared, but {display.frequency(worst.frequency_mhz)} has "
                    f"a lower limit ({case.scenario.name}): the ratio would be {display.check_ratio(worst)}, not "
                    f"{display.check_ratio(check)}."
                )
                advice = f"If the radio uses all of {display.band(band)}, declare the band."
                yield mode_finding("band-not-covered", case.source, message, advice)
