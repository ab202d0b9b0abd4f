"""The one place where a figure or a verdict is made."""

from rfexposure import __version__
from rfexposure.calculation.findings.input_checks import review_input
from rfexposure.calculation.findings.result_checks import review_assessment, review_tables
from rfexposure.calculation.input.declaration import Declaration
from rfexposure.calculation.judging.assessment import assess
from rfexposure.calculation.judging.cases import ModeCase, RadioCase
from rfexposure.calculation.judging.evidence import Evidence
from rfexposure.calculation.output.result import Assessment, Finding, Result, worst_verdict
from rfexposure.calculation.rules.power import derive
from rfexposure.calculation.rules.standard import AppliedStandard
from rfexposure.calculation.standards.registry import STANDARDS


def evaluate(declaration: Declaration, *, curves: bool = False) -> Result:
    """Judge a parsed declaration. With `curves`, each assessment also gets the points for its plot."""
    derived = {
        radio.name: [derive(radio.name, mode, f"radios[{r}].modes[{m}]") for m, mode in enumerate(radio.modes)]
        for r, radio in enumerate(declaration.radios)
    }
    sources = [source for modes in derived.values() for source, _ in modes]
    findings = list(review_input(declaration, sources))
    evidence = Evidence()
    assessments: list[Assessment] = []
    summaries = []
    for standard in (STANDARDS[id] for id in declaration.standards):
        own = []
        for condition in declaration.conditions:
            scenario = AppliedStandard(standard, condition, declaration)
            radios = [
                RadioCase(name, [ModeCase(source, scenario) for source, _ in modes]) for name, modes in derived.items()
            ]
            own.append(assess(scenario, radios, curves=curves))
            findings += review_assessment(scenario, radios, own[-1])
        assessments += own
        summaries.append(evidence.summarise(standard, own, sources))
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
