"""The one place where a figure or a verdict is made."""

from collections.abc import Iterable

from msgspec.structs import replace

from rfexposure import __version__
from rfexposure.calculation.findings.input_checks import review_input
from rfexposure.calculation.findings.result_checks import omitted_failures, review_assessment, review_tables
from rfexposure.calculation.input.declaration import Declaration
from rfexposure.calculation.judging.assessment import assess, host_gains_dbi
from rfexposure.calculation.judging.cases import ModeCase, RadioCase
from rfexposure.calculation.judging.evidence import Evidence
from rfexposure.calculation.output.result import Assessment, Finding, Result, worst_verdict
from rfexposure.calculation.rules.lab_copies import LabTable, rulebook_with
from rfexposure.calculation.rules.power import derive
from rfexposure.calculation.rules.standard import AppliedStandard
from rfexposure.calculation.standards.registry import STANDARDS


def evaluate(declaration: Declaration, *, curves: bool = False, lab_tables: Iterable[LabTable] = ()) -> Result:
    """Judge a parsed declaration.

    With `curves`, each assessment also gets the points for its plot. `lab_tables` take the place of our † tables.
    """
    rulebook = rulebook_with(tuple(lab_tables))
    assume_gain = any(condition.body_region != "implant" for condition in declaration.conditions)
    derived = {
        radio.name: [
            derive(radio.name, mode, f"radios[{r}].modes[{m}]", assume_gain=assume_gain)
            for m, mode in enumerate(radio.modes)
        ]
        for r, radio in enumerate(declaration.radios)
    }
    sources = [source for modes in derived.values() for source, _ in modes]
    findings = list(review_input(declaration, sources))
    evidence = Evidence(rulebook)
    assessments: list[Assessment] = []
    summaries = []
    for standard in (STANDARDS[id] for id in declaration.standards):
        own, cases = [], []
        for condition in declaration.conditions:
            scenario = AppliedStandard(standard, condition, declaration, rulebook)
            radios = [
                RadioCase(name, [ModeCase(source, scenario) for source, _ in modes]) for name, modes in derived.items()
            ]
            if scenario.unrestricted and (hidden := list(omitted_failures(scenario, radios))):
                findings += hidden
                scenario = scenario.unrestricted
                radios = [RadioCase(radio.name, [mode.unrestricted for mode in radio.modes]) for radio in radios]
            own.append(assess(scenario, radios, curves=curves))
            cases.append((scenario, radios))
            findings += review_assessment(scenario, radios, own[-1])
        assessments += own
        summary = evidence.summarise(standard, own, sources)
        is_capped = any(row.gain_cap for assessment in own for row in assessment.rows)
        if summary.verdict == "pass" and (is_capped or declaration.eut.product_type == "module"):
            summary = replace(summary, host_gains_dbi=host_gains_dbi(cases))
        summaries.append(summary)
    unverified = evidence.unverified_tables()
    findings += review_tables(unverified)
    return Result(
        verdict=worst_verdict(assessment.verdict for assessment in assessments),
        assessments=tuple(assessments),
        findings=_once_each(findings),
        engine_version=__version__,
        modes=tuple(power for modes in derived.values() for _, power in modes),
        standards=tuple(summaries),
        policies=evidence.policies(),
        tables=evidence.tables(),
        unverified_tables=unverified,
    )


def _once_each(findings: list[Finding]) -> tuple[Finding, ...]:
    """The first of each code at each place, warnings before notes."""
    unique: dict[tuple[str, str], Finding] = {}
    for finding in findings:
        unique.setdefault((finding.code, finding.where), finding)
    return tuple(sorted(unique.values(), key=lambda finding: finding.severity != "warning"))
