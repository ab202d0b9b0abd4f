"""The one place where a figure or a verdict is made."""

from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from rfexposure import __version__
from rfexposure.calculation.findings.input_checks import review_input
from rfexposure.calculation.findings.result_checks import review_assessment, review_tables
from rfexposure.calculation.input.declaration import Declaration
from rfexposure.calculation.judging.assessment import assess, host_gains_dbi, lowest_gains_dbi
from rfexposure.calculation.judging.evidence import Evidence
from rfexposure.calculation.memo import Memo, NoMemo
from rfexposure.calculation.output.result import Assessment, Finding, Result, worst_verdict
from rfexposure.calculation.rules.lab_copies import LabTable, rulebook_with
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.rulebook import Rulebook
from rfexposure.calculation.rules.standard import AppliedStandard
from rfexposure.calculation.standards.registry import STANDARDS
from rfexposure.runtime.collector import collector_paused


def evaluate(
    declaration: Declaration, *, curves: bool = False, lab_tables: Iterable[LabTable] = (), memo: Memo | None = None
) -> Result:
    """Judge a parsed declaration.

    With `curves`, each assessment also gets the points for its plot. `lab_tables` take the place of our † tables.
    """
    with collector_paused():
        return _evaluate(declaration, curves, tuple(lab_tables), memo or NoMemo())


def _evaluate(declaration: Declaration, curves: bool, lab_tables: tuple[LabTable, ...], memo: Memo) -> Result:
    rulebook, by_radio = rulebook_with(lab_tables), memo.modes(declaration)
    modes = [mode for own in by_radio.values() for mode in own]
    sources = [mode.source for mode in modes]
    findings = [*review_input(declaration, ()), *(finding for mode in modes for finding in mode.findings)]
    evidence, gives_gains = Evidence(rulebook), _gives_gains(declaration, sources, rulebook)
    assessments: list[Assessment] = []
    summaries = []
    for standard in (STANDARDS[id] for id in declaration.standards):
        own, passing = [], []
        for condition in declaration.conditions:
            scenario = AppliedStandard(standard, condition, declaration, rulebook)
            radios = memo.radios(scenario, by_radio)
            own.append(assess(scenario, radios, curves=curves))
            findings += review_assessment(scenario, radios, own[-1])
            if all(assessment.verdict == "pass" for assessment in own) and gives_gains:
                passing.append(host_gains_dbi(scenario, radios))
        assessments += own
        summary = evidence.summarise(standard, own, sources)
        summaries.append(
            replace(summary, host_gains_dbi=lowest_gains_dbi(passing) if summary.verdict == "pass" else ())
        )
    unverified = evidence.unverified_tables()
    findings += review_tables(unverified)
    return Result(
        verdict=worst_verdict(assessment.verdict for assessment in assessments),
        assessments=tuple(assessments),
        findings=_once_each(findings),
        engine_version=__version__,
        modes=tuple(mode.power for mode in modes),
        standards=tuple(summaries),
        policies=evidence.policies(),
        tables=evidence.tables(),
        unverified_tables=unverified,
    )


def _gives_gains(declaration: Declaration, sources: Sequence[Source], rulebook: Rulebook) -> bool:
    """For a module, and wherever some standard caps a gain."""
    caps = (STANDARDS[id].gain_cap(source, rulebook) for id in declaration.standards for source in sources)
    return declaration.eut.product_type == "module" or any(caps)


def _once_each(findings: list[Finding]) -> tuple[Finding, ...]:
    """The first of each code at each place, warnings before notes."""
    unique: dict[tuple[str, str], Finding] = {}
    for finding in findings:
        unique.setdefault((finding.code, finding.where), finding)
    return tuple(sorted(unique.values(), key=lambda finding: finding.severity != "warning"))
