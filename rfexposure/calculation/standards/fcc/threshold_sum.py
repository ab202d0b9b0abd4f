"""The sum of threshold ratios as each FCC standard has it."""

from rfexposure.calculation.output.result import Check
from rfexposure.calculation.rules.method import Derivation, Method
from rfexposure.calculation.rules.sums import ThresholdRatioSum


def _for_general_population(method: Method) -> Method:
    if method.kind == "exemption" or not method.scenario.occupational:
        return method
    return type(method)(method.source, method.scenario.for_general_population)


class ExemptionSum(ThresholdRatioSum):
    summary = (
        f"{ThresholdRatioSum.summary} Evaluated ratios are taken against the limits for the general population, "
        "and a source under 1 mW stays in the sum."
    )

    def term(self, method: Method, distance_mm: float) -> float | None:
        if not method.has_threshold_ratio:
            return None
        if not method.scenario.occupational:
            return method.ratio(distance_mm)
        general = _for_general_population(method)
        # A prediction may be a trial with another power than its mode's.
        return (general.value if method.measured else method.value) / general.limit(distance_mm)

    def derivation(self, method: Method, check: Check) -> Derivation:
        general = _for_general_population(method)
        if general is method:
            return super().derivation(method, check)
        check = general.check(method.scenario.condition.distance_of(method.source.radio))
        return Derivation("Ratio to the general-population limit", general.ratio_numbers(check), check.tables)


class ThresholdSumOnRequest(ThresholdRatioSum):
    by_default = False
