"""What a careful reviewer would query in how a result came about."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from rfexposure.calculation.findings.codes import define_findings, finding, mode_finding
from rfexposure.calculation.judging.cases import ModeCase, RadioCase
from rfexposure.calculation.judging.groups import Groups
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Assessment, Finding, Row
from rfexposure.calculation.rules.applied import applicable_at
from rfexposure.calculation.rules.arithmetic import at_most, reactive_field_mm
from rfexposure.calculation.rules.standard import AppliedStandard
from rfexposure.calculation.rules.sums import Total
from rfexposure.calculation.rules.tables import TABLES, Band

define_findings(
    "warning", "gain-missing", "band-not-covered", "near-field", "inductive-power", "omitted-evaluation-fails"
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
            yield from _mode(case, row)
            yield from scenario.standard.review(case)
            if row.band_mhz in sampled:
                yield from _other_channels(case, row, sampled[row.band_mhz], radio.name in grouped)
    for group in assessment.simultaneous:
        needed = (s.ratio for s in group.sums if s.method == group.method or s.method in mandatory)
        if group.verdict == "pass" and not at_most(ratio := max(needed), _LOW_MARGIN_RATIO):
            yield finding("low-margin", group.where, " + ".join(group.radios), _low_margin(scenario, ratio))
    if scenario.unrestricted:
        yield from _omitted_evaluations(scenario.unrestricted, radios, assessment)


def _omitted_evaluations(
    scenario: AppliedStandard, radios: Sequence[RadioCase], assessment: Assessment
) -> Iterator[Finding]:
    """Naming methods or sums must not silently hide an exposure that is over its limit."""
    radios = [RadioCase(radio.name, [mode.unrestricted for mode in radio.modes]) for radio in radios]
    for case, row in zip((mode for radio in radios for mode in radio.modes), assessment.rows, strict=True):
        verdict, method = case.decide(case.distance_mm)
        if method and verdict == "fail" != row.verdict:
            outcome = display.comparison(method.check(case.distance_mm))
            yield _omitted(case.source.where, case.source.subject, scenario, method.id, outcome)
    groups = Groups(scenario, radios, {})
    for group in assessment.simultaneous:
        totals = groups.totals(group.radios)
        verdict, summation = groups.decide(totals)
        if summation and verdict == "fail" != group.verdict and isinstance(total := totals[summation], Total):
            outcome = f"{display.ratio(total.ratio)} > 1"
            yield _omitted(group.where, " + ".join(group.radios), scenario, summation.id, outcome)


def _omitted(where: str, subject: str, scenario: AppliedStandard, method: str, outcome: str) -> Finding:
    cause = f"With every method allowed this would fail ({scenario.name}). {display.method_title(method)}: {outcome}."
    advice = "Allow it, or justify leaving out an evaluation that is over its limit."
    return finding("omitted-evaluation-fails", where, subject, cause, advice)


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


def _mode(case: ModeCase, row: Row) -> Iterator[Finding]:
    source, scenario = case.source, case.scenario
    if untried := applicable_at(case.wanting_gain, case.distance_mm):
        titles = ", ".join(display.method_title(method.id) for method in untried)
        message = f"Without an antenna gain these could not be tried ({scenario.name}): {titles}. Declare the gain."
        yield mode_finding("gain-missing", source, message)
    if row.verdict == "pass":
        ratio = max(row.ratio or 0, row.nerve_stimulation.ratio if row.nerve_stimulation else 0)
        if not at_most(ratio, _LOW_MARGIN_RATIO):
            yield mode_finding("low-margin", source, _low_margin(scenario, ratio))
    for method, check in case.checks.items():
        if method.kind == "prediction":
            near_field_mm = max(check.far_field_mm or 0, reactive_field_mm(source.band[0]))
            if case.distance_mm < near_field_mm:
                message = (
                    f"Power density is predicted at {display.distance(case.distance_mm)}, in the near field, which "
                    f"reaches {display.distance_up(near_field_mm)}. Justify the far-field formula there, or measure."
                )
                yield mode_finding("near-field", source, message)
        exempts = method.kind == "exemption" and check.passes and method.id == row.governing_method
        if exempts and source.radiated_only and source.band[0] < (below_mhz := scenario.standard.coils_below_mhz):
            message = (
                f"This exemption rests on radiated power alone, which below {display.frequency(below_mhz)} says "
                "little about a coil's drive. Declare the conducted power, or measure the fields."
            )
            yield mode_finding("inductive-power", source, message)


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
                    f"{display.check_ratio(check)}. If the radio uses all of {display.band(band)}, declare the band."
                )
                yield mode_finding("band-not-covered", case.source, message)
