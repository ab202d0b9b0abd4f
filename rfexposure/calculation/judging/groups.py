"""Radios that transmit together."""

from collections.abc import Mapping, Sequence

from rfexposure.calculation.findings import advice
from rfexposure.calculation.judging import solvers
from rfexposure.calculation.judging.cases import NOT_CHOSEN, RadioCase
from rfexposure.calculation.output.result import Group, Skipped, Verdict, worst_verdict
from rfexposure.calculation.rules.applied import AppliedMode
from rfexposure.calculation.rules.method import REMOTE_FACTOR
from rfexposure.calculation.rules.standard import AppliedStandard
from rfexposure.calculation.rules.sums import ExposureRatioSum, Member, Summation, SumOfEveryEvaluation, Total

Totals = dict[Summation, Total | str | None]
_EVERY_EVALUATION = SumOfEveryEvaluation()


class Groups:
    """The groups of one assessment. They share the work of finding each radio's worst mode at each distance."""

    def __init__(
        self, scenario: AppliedStandard, radios: Sequence[RadioCase], min_distances_mm: Mapping[str, int | None]
    ) -> None:
        self.scenario = scenario
        self.names = scenario.declaration.groups_in(scenario.condition)
        self._radios = {radio.name: radio for radio in radios}
        self._min_distances_mm = min_distances_mm
        self._members: dict[tuple[str, float], Member] = {}
        chosen = next((one for one in scenario.sums if one.id == ExposureRatioSum.id), None)
        self.exposure_sum = chosen if chosen and not scenario.unrestricted else _EVERY_EVALUATION
        """The sum that can fail a group, whichever methods and sums are named."""

    def where(self, index: int) -> str:
        """A group's path in the declaration."""
        condition = self.scenario.condition
        if condition.simultaneous is None:
            return f"simultaneous[{index}]"
        return f"conditions[{self.scenario.declaration.conditions.index(condition)}].simultaneous[{index}]"

    def members(self, names: Sequence[str], distance_mm: float | None = None) -> list[Member]:
        """With all radios at one distance, or else each at its declared one."""
        return [self._member(name, distance_mm) for name in names]

    def totals(self, names: Sequence[str], distance_mm: float | None = None) -> Totals:
        """Every allowed sum."""
        members = self.members(names, distance_mm)
        return {summation: summation.add(members, self.scenario) for summation in self.scenario.sums}

    def decide(self, totals: Totals) -> tuple[Verdict, Summation | None]:
        """The verdict of the sums alone. As with one mode, exposure over the limit outweighs an exemption."""
        passing, blocked = [], False
        for summation, total in totals.items():
            if isinstance(total, Total) and summation.exceeds_limit(total, self.scenario):
                return "fail", summation
            passes = isinstance(total, Total) and total.passes
            if summation.mandatory:
                blocked |= total is not None and not passes
            elif passes:
                passing.append(summation)
        if blocked or not passing:
            return "evaluation-required", None
        return "pass", min(passing, key=lambda summation: summation.last_resort)

    def passes(self, names: Sequence[str]) -> bool:
        """At the declared distances."""
        return all(self._radios[name].verdict == "pass" for name in names) and self._sums_pass(self.members(names))

    def over_the_limit(self, members: Sequence[Member]) -> float | None:
        """The sum of exposure ratios, if it fails the group."""
        total = self.exposure_sum.add(members, self.scenario)
        return (
            total.ratio if isinstance(total, Total) and self.exposure_sum.exceeds_limit(total, self.scenario) else None
        )

    def hides_a_failure(self, names: Sequence[str]) -> bool:
        """Whether only the evaluations and sums that the declaration leaves out show the group to be over the limit."""
        is_over = bool(self.scenario.unrestricted and self.over_the_limit(self.members(names)))
        return is_over and self.decide(self.totals(names))[0] != "fail"

    def build(self, names: tuple[str, ...], where: str) -> Group:
        scenario, totals = self.scenario, self.totals(names)
        if self.hides_a_failure(names):
            totals = {summation: total for summation, total in totals.items() if summation.id != self.exposure_sum.id}
            totals[self.exposure_sum] = self.exposure_sum.add(self.members(names), scenario)
        sums_verdict, used = self.decide(totals)
        modes_verdict = worst_verdict(self._radios[name].verdict for name in names)
        verdict = worst_verdict((sums_verdict, modes_verdict))
        found = {summation: total for summation, total in totals.items() if isinstance(total, Total)}
        # Far over a threshold that no distance changes, a total says nothing of the exposure.
        telling = [one for one, total in found.items() if one.additive or total.ratio <= REMOTE_FACTOR]
        closest = min(telling, key=lambda summation: _closeness(summation, found[summation]), default=None)
        shown = used or closest
        min_distance_mm = self._min_distance_mm(names)
        reasons = dict.fromkeys(scenario.standard.sum_ids, NOT_CHOSEN) | {
            one.id: total for one, total in totals.items()
        }
        advised = ""
        if verdict != "pass":
            modes_pass, failed = modes_verdict == "pass", verdict == "fail"
            advised = advice.for_group(modes_pass, min_distance_mm, failed, self._remedies(names))
        return Group(
            radios=names,
            where=where,
            verdict=verdict,
            method=used.id if used and verdict == sums_verdict else None,
            governing_method=shown.id if shown else None,
            ratio=found[shown].ratio if shown else None,
            min_distance_mm=min_distance_mm,
            measurement_needed=self._measurement_needed(names, totals) if verdict == "evaluation-required" else None,
            advice=advised,
            remedy=advised,
            sums=tuple(summation.written(total, scenario) for summation, total in found.items()),
            not_applicable=tuple(Skipped(id, reason) for id, reason in reasons.items() if isinstance(reason, str)),
        )

    def _member(self, name: str, distance_mm: float | None) -> Member:
        radio = self._radios[name]
        key = name, radio.distance_mm if distance_mm is None else distance_mm
        if key not in self._members:
            self._members[key] = radio.member(key[1])
        return self._members[key]

    def _sums_pass(self, members: Sequence[Member]) -> bool:
        """`decide`, adding no more sums than it must: the later a sum is listed, the more say it has."""
        if self.scenario.unrestricted and self.over_the_limit(members):
            return False
        for summation in reversed(self.scenario.sums):
            total = summation.add(members, self.scenario)
            passes = isinstance(total, Total) and total.passes
            if summation.mandatory:
                if total is not None and not passes:
                    return False
            elif passes:
                return True
            elif isinstance(total, Total) and summation.exceeds_limit(total, self.scenario):
                return False
        return False

    def _min_distance_mm(self, names: Sequence[str]) -> int | None:
        """Searches with each radio's worst modes only, then confirms with all, until no other mode proves worse."""
        jumps_mm = self.scenario.standard.jumps_mm
        worst_modes: dict[str, list[AppliedMode]] = {name: [] for name in names}

        def worst_modes_pass(distance_mm: float) -> bool:
            return self._sums_pass([Member(name, modes, distance_mm) for name, modes in worst_modes.items()])

        least_mm = solvers.farthest(self._min_distances_mm[name] for name in names)
        while least_mm is not None:
            for start_mm in solvers.stretch_starts(jumps_mm, least_mm):
                members = self.members(names, start_mm)
                if not self._sums_pass(members):
                    break
            else:
                return least_mm
            for member in members:
                worst_modes[member.name] = list(dict.fromkeys(worst_modes[member.name] + member.worst_modes()))
            least_mm = solvers.least_distance(worst_modes_pass, jumps_mm, start_mm + 1)
        return None

    def _remedies(self, names: Sequence[str]) -> list[str]:
        members = self.members(names)
        return [remedy for summation in self.scenario.sums if (remedy := summation.remedy(members, self.scenario))]

    def _measurement_needed(self, names: Sequence[str], totals: Totals) -> str:
        radios = [self._radios[name] for name in names]
        if unsettled := [radio.name for radio in radios if radio.verdict != "pass"]:
            return f"First make the measurements required for {advice.all_of(unsettled)} alone."
        limits = self.scenario.limits
        missed = [summation for summation, total in totals.items() if isinstance(total, Total) and not total.passes]
        if limits.stimulation and any(summation.mandatory for summation in missed):
            return (
                f"Measure the {limits.stimulation.measured_as} E and H fields with these radios transmitting together."
            )
        if any(self.scenario.is_portable(radio.distance_mm) for radio in radios):
            top_ghz = limits.sar_range_mhz[1] / 1000
            return f"Measure SAR, or power density above {top_ghz:g} GHz, for these radios transmitting together."
        return "Measure the E and H fields with these radios transmitting together."


def _closeness(summation: Summation, total: Total) -> tuple[int, float]:
    """A mandatory sum that misses is the one to show; one that passes says least."""
    return (total.passes * 2 if summation.mandatory else 1), total.ratio
