"""What a pass rests on that nobody has vouched for: an assumed gain, a bare duty cycle, an unsourced measurement."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from rfexposure.calculation.findings.codes import define_findings, finding, mode_finding
from rfexposure.calculation.input.declaration import Mode
from rfexposure.calculation.judging.cases import ModeCase, RadioCase
from rfexposure.calculation.judging.groups import Groups
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Assessment, Finding, Group
from rfexposure.calculation.rules.applied import AppliedMode
from rfexposure.calculation.rules.arithmetic import at_most
from rfexposure.calculation.rules.method import Method
from rfexposure.calculation.rules.power import Source, derive
from rfexposure.calculation.rules.standard import AppliedStandard
from rfexposure.calculation.rules.sums import Contribution, ExposureRatioSum, Total

define_findings(
    "warning",
    "assumed-gain-decides",
    "implied-gain-decides",
    "duty-unjustified",
    "measurement-unsourced",
    "measured-sum-over-limit",
)

_SMALL_ANTENNA_DBI = -10
_PLACEHOLDERS = {"", "na", "no", "none", "nil", "null", "tbd", "tbc", "unknown", "notapplicable", "x"}


class Assumption(NamedTuple):
    code: str
    without_it: Callable[[Source], Mode | None]
    """The mode as it might be instead; None if it makes no such assumption."""
    message: Callable[[Source], str]
    advice: str


class _SumOfMeasurements(ExposureRatioSum):
    def methods(self, mode: AppliedMode) -> Sequence[Method] | None:
        measurements = [
            method for method in mode.methods if method.measured and method in mode.checks and method.conclusive
        ]
        return measurements or None


_MEASUREMENTS_ALONE = _SumOfMeasurements()


def _is_blank(text: str) -> bool:
    """True also of a dash, "n/a" and the like."""
    return "".join(filter(str.isalnum, text)).lower() in _PLACEHOLDERS


def _with_implied_gain_raised(source: Source) -> Mode | None:
    conducted_dbm, eirp_dbm = source.declared_conducted_dbm, source.declared_eirp_dbm
    if conducted_dbm is None or eirp_dbm is None or source.gain_dbi is not None:
        return None
    is_low = eirp_dbm - conducted_dbm + source.mode.cable_loss_db < _SMALL_ANTENNA_DBI
    return replace(source.mode, gain_dbi=_SMALL_ANTENNA_DBI) if is_low else None


def _with_small_antenna(source: Source) -> Mode | None:
    return replace(source.mode, gain_dbi=_SMALL_ANTENNA_DBI) if source.gain_assumed else None


def _at_full_duty(source: Source) -> Mode | None:
    mode = source.mode
    is_bare = mode.duty_cycle_percent < 100 and _is_blank(mode.duty_basis)
    return replace(mode, duty_cycle_percent=100) if is_bare and source.has_power else None


ASSUMPTIONS = (
    Assumption(
        "assumed-gain-decides",
        _with_small_antenna,
        lambda source: f"an assumed gain of 0 dBi, and would be lost with {display.number(_SMALL_ANTENNA_DBI)} dBi",
        "Declare the gain or the conducted power.",
    ),
    Assumption(
        "implied-gain-decides",
        _with_implied_gain_raised,
        lambda source: f"a radiated power more than {-_SMALL_ANTENNA_DBI} dB below the conducted power",
        "Check both, and declare the gain.",
    ),
    Assumption(
        "duty-unjustified",
        _at_full_duty,
        lambda source: (
            f"a duty cycle of {display.number(source.mode.duty_cycle_percent)} %, and would be lost at 100 %"
        ),
        "Say what in the transmitter sets it: a habit of use does not count.",
    ),
)


def review_passes(scenario: AppliedStandard, radios: Sequence[RadioCase], assessment: Assessment) -> Iterator[Finding]:
    passing = [group for group in assessment.simultaneous if group.verdict == "pass"]
    groups = Groups(scenario, radios, {})
    for group in passing:
        yield from _group_pass(group, groups)
    assuming = {
        radio.name: {case: found for case in radio.modes if (found := case.once(_without_assumptions))}
        for radio in radios
    }
    for assumption in ASSUMPTIONS:
        instead = {
            name: {case: found[assumption] for case, found in cases.items() if assumption in found}
            for name, cases in assuming.items()
        }
        for case in _resting_on(instead, radios, passing, groups):
            message = f"The pass ({scenario.name}) rests on {assumption.message(case.source)}."
            yield mode_finding(assumption.code, case.source, message, assumption.advice)


def review_mode(case: ModeCase) -> Iterator[Finding]:
    if case.verdict != "pass" or not case.used:
        return
    if case.used.warning:
        yield mode_finding(case.used.warning[0], case.source, case.used.warning[1])
    if case.measured:
        settling = [method for method in case.nerve_methods if method in case.checks and case.checks[method].passes]
        if case.used.measured or (settling and all(method.measured for method in settling)):
            yield from _unsourced(case)


def _group_pass(group: Group, groups: Groups) -> Iterator[Finding]:
    for summation, total in groups.totals(group.radios).items():
        if isinstance(total, Total) and (summation.id == group.method or summation.mandatory):
            if summation.warning:
                yield finding(summation.warning[0], group.where, " + ".join(group.radios), summation.warning[1])
            for term in total.contributions:
                if term.method.measured:
                    yield from _unsourced(term.mode)
            if summation.follows is None and not summation.mandatory:
                yield from _measurements_disagree(group, groups)


def _measurements_disagree(group: Group, groups: Groups) -> Iterator[Finding]:
    """A sum may take a mode's estimate or prediction although more was measured."""
    measured = _MEASUREMENTS_ALONE.add(groups.members(group.radios), groups.scenario)
    if isinstance(measured, Total) and not measured.passes:
        message = (
            f"The group passes on calculated ratios ({groups.scenario.name}), but its measured ratios alone add to "
            f"{display.ratio(measured.value)}."
        )
        advice = "Show which figures are right, or measure the radios together."
        yield finding("measured-sum-over-limit", group.where, " + ".join(group.radios), message, advice)


def _unsourced(case: AppliedMode) -> Iterator[Finding]:
    if all(_is_blank(reference.number) for reference in case.scenario.declaration.references):
        message = "The pass rests on a measurement, and no report is named as its source."
        yield mode_finding("measurement-unsourced", case.source, message, "Add that report to the references.")


def _resting_on(
    instead: dict[str, dict[ModeCase, ModeCase]], radios: Sequence[RadioCase], passing: Sequence[Group], groups: Groups
) -> Iterator[ModeCase]:
    """The modes without whose assumption they, or a group of theirs, would no longer pass."""
    if not any(instead.values()):
        return
    for cases in instead.values():
        yield from (case for case, other in cases.items() if case.verdict == "pass" != other.verdict)
    changed = [RadioCase(radio.name, [instead[radio.name].get(case, case) for case in radio.modes]) for radio in radios]
    changed_groups = Groups(groups.scenario, changed, {})
    for group in passing:
        if changed_groups.decide(changed_groups.totals(group.radios))[0] != "pass":
            cases = {case: other for name in group.radios for case, other in instead[name].items()}
            raising = [case for case, other in cases.items() if _raises_the_sum(other, group, groups)]
            yield from raising or cases


def _without_assumptions(case: ModeCase) -> dict[Assumption, ModeCase]:
    source, cases = case.source, {}
    for assumption in ASSUMPTIONS:
        if mode := assumption.without_it(source):
            cases[assumption] = ModeCase(derive(source.radio, mode, source.where)[0], case.scenario)
    return cases


def _raises_the_sum(other: ModeCase, group: Group, groups: Groups) -> bool:
    summation = next(one for one in groups.scenario.sums if one.id == group.method)
    (member,) = groups.members([other.source.radio])
    declared, term = member.contribution(summation), summation.contribution((other,), other.distance_mm)
    if isinstance(declared, Contribution) and isinstance(term, Contribution):
        return not at_most(term.value, declared.value)
    return True
