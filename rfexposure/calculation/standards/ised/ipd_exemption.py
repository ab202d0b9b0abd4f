"""The exemption from incident power density evaluation of RSS-102."""

from rfexposure.calculation.output.result import Check, TableUse
from rfexposure.calculation.rules.scenario import Scenario
from rfexposure.calculation.rules.tables import Band
from rfexposure.calculation.standards.ised.exemption import PortableExemption
from rfexposure.calculation.standards.ised.issues import FIFTH, SIXTH, Issue

_THRESHOLD_MW = 1.0
_ESTIMATE = 0.1


def _define_limit(issue: Issue) -> TableUse:
    return issue.define_table(
        "ipd-exemption",
        "IPD exemption limit",
        "Notice 2021-DRS0005",
        {"f (GHz)": "either", "Limit (mW)": "higher", "Share of the limit, in a sum": "lower"},
        (("6–30", _THRESHOLD_MW, f"{_ESTIMATE} × ratio"),),
    )[0]


class IpdExemption(PortableExemption):
    id = "ipd-exemption"
    title = "IPD exemption"
    summary = (
        "From 6 to 30 GHz, a portable radio is exempt from evaluation of incident power density when the greater of "
        "its conducted power and its EIRP is at most 1 mW."
    )
    formulas = ("max(P, EIRP) ≤ 1 mW",)
    symbols = {"P, EIRP": "time-averaged conducted power and EIRP"}
    range_mhz = (6000, 30_000)
    exposure = "field"
    estimate = (_ESTIMATE, _define_limit(FIFTH))

    @classmethod
    def covered_mhz(cls, scenario: Scenario) -> Band:
        low_ghz, high_ghz = scenario.rulebook.figures(cls.estimate[1], 0)
        return low_ghz * 1000, high_ghz * 1000

    def limit(self, distance_mm: float) -> float:
        return self.scenario.rulebook.figure(self.estimate[1])

    def check(self, distance_mm: float) -> Check:
        return self.power_check(distance_mm, self.source.band[0], [], (self.estimate[1],))


class Issue6IpdExemption(IpdExemption):
    estimate = (_ESTIMATE, _define_limit(SIXTH))
