"""What one evaluation leaves for the next, so that an edit costs only what it touches."""

from collections.abc import Sequence
from typing import NamedTuple

from msgspec.structs import replace

from rfexposure.calculation.findings.input_checks import review_source
from rfexposure.calculation.input.declaration import Condition, Declaration, Mode
from rfexposure.calculation.judging.cases import Batch, ModeCase, RadioCase
from rfexposure.calculation.output.result import Finding, ModePower
from rfexposure.calculation.rules.power import Source, derive
from rfexposure.calculation.rules.standard import AppliedStandard

_USUAL_BATCH_SIZE = 64

Name = tuple[str, str]
"""Of a radio and its mode."""


class DerivedMode(NamedTuple):
    source: Source
    power: ModePower
    findings: list[Finding]

    @classmethod
    def of(cls, radio: str, mode: Mode, where: str, assume_gain: bool) -> "DerivedMode":
        source, power = derive(radio, mode, where, assume_gain=assume_gain)
        return cls(source, power, list(review_source(source)))

    def moved(self, where: str) -> "DerivedMode":
        findings = [replace(finding, where=where) for finding in self.findings]
        return DerivedMode(replace(self.source, where=where), replace(self.power, where=where), findings)


DerivedModes = dict[str, list[DerivedMode]]
"""By radio."""


class Memo:
    """Pass the same one to `evaluate` for each version of a declaration, from one thread at a time.

    The result is always that of a fresh evaluation. It keeps only what the last version needed.
    """

    def __init__(self) -> None:
        self._modes: dict[Name, DerivedMode] = {}
        self._assume_gain = True
        self._scenarios: dict[tuple[str, str], _KeptScenario] = {}

    def modes(self, declaration: Declaration) -> DerivedModes:
        assume_gain = any(condition.body_region != "implant" for condition in declaration.conditions)
        earlier = self._modes if assume_gain == self._assume_gain else {}
        kept: dict[Name, DerivedMode] = {}
        by_radio: DerivedModes = {radio.name: [] for radio in declaration.radios}
        for r, radio in enumerate(declaration.radios):
            for m, mode in enumerate(radio.modes):
                name, where = (radio.name, mode.name), f"radios[{r}].modes[{m}]"
                derived = earlier.get(name)
                if derived is None or derived.source.mode != mode:
                    derived = DerivedMode.of(radio.name, mode, where, assume_gain)
                elif derived.source.where != where:
                    derived = derived.moved(where)
                kept[name] = derived
                by_radio[radio.name].append(derived)
        self._modes, self._assume_gain = kept, assume_gain
        in_use = {(id, condition.name) for id in declaration.standards for condition in declaration.conditions}
        self._scenarios = {key: scenario for key, scenario in self._scenarios.items() if key in in_use}
        return by_radio

    def radios(self, scenario: AppliedStandard, modes: DerivedModes) -> list[RadioCase]:
        kept = self._scenarios.setdefault((scenario.standard.id, scenario.condition.name), _KeptScenario())
        return kept.radios(scenario, modes)


class NoMemo(Memo):
    """For a single evaluation, which gains nothing from keeping cases or from small batches."""

    def radios(self, scenario: AppliedStandard, modes: DerivedModes) -> list[RadioCase]:
        return [RadioCase(name, [ModeCase(one.source, scenario) for one in own]) for name, own in modes.items()]


class _KeptScenario:
    def __init__(self) -> None:
        self._figures: object = None
        self._conditions: object = None
        self._cases: dict[Name, ModeCase] = {}
        self._batches: dict[tuple[ModeCase, ...], Batch] = {}

    def radios(self, scenario: AppliedStandard, modes: DerivedModes) -> list[RadioCase]:
        declaration = scenario.declaration
        conditions = [_figures_of(condition) for condition in declaration.conditions]
        figures = (
            _figures_of(scenario.condition),
            declaration.methods.get(scenario.standard.id),
            declaration.interpolate_distance,
            {reference.number for reference in declaration.references},
            scenario.rulebook,
            all(condition.body_region == "implant" for condition in declaration.conditions),
        )
        earlier = self._cases if figures == self._figures else {}
        # Where a measurement holds depends on the other conditions too.
        same_conditions = conditions == self._conditions
        # Without its radios, so that an old case does not keep an old declaration alive.
        for_modes = AppliedStandard(
            scenario.standard, scenario.condition, replace(declaration, radios=()), scenario.rulebook
        )
        cases: dict[Name, ModeCase] = {}
        earlier_batches, batches = self._batches, dict[tuple[ModeCase, ...], Batch]()

        def into_batches(leading: Sequence[ModeCase]) -> list[Batch]:
            runs = _runs(leading)
            batches.update({run: earlier_batches.get(run) or Batch(run) for run in runs})
            return [batches[run] for run in runs]

        radios = []
        for radio, derived in modes.items():
            own = []
            for source, _, _ in derived:
                name = radio, source.mode.name
                case = earlier.get(name)
                if case is None or case.source.mode != source.mode or (source.has_measurement and not same_conditions):
                    case = ModeCase(source, for_modes)
                elif case.source.where != source.where:
                    case.source = replace(case.source, where=source.where)
                cases[name] = case
                own.append(case)
            radios.append(RadioCase(radio, own, into_batches))
        self._figures, self._conditions, self._cases, self._batches = figures, conditions, cases, batches
        return radios


def _figures_of(condition: Condition) -> Condition:
    """Without what bears on no mode's row."""
    return replace(condition, category=None, simultaneous=None, usage="", accessories="", distance_justification="")


def _runs(modes: Sequence[ModeCase]) -> list[tuple[ModeCase, ...]]:
    """Cut where the modes' own names say so, and not by count, so that a change to one run leaves the others whole."""
    ends = [n for n, mode in enumerate(modes[:-1], 1) if hash(mode.source.mode.name) % _USUAL_BATCH_SIZE == 0]
    return [tuple(modes[start:end]) for start, end in zip([0, *ends], [*ends, len(modes)], strict=True)]
