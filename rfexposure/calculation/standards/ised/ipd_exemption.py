"""The exemption from incident power density evaluation of RSS-102."""

from rfexposure.calculation.output.result import Check
from rfexposure.calculation.rules.tables import define_table
from rfexposure.calculation.standards.ised.exemption import PortableExemption
from rfexposure.calculation.standards.ised.limits import BOTH_ISSUES

_THRESHOLD_MW = 1.0
_ESTIMATE = 0.1
(_ROW,) = define_table(
    "ised-ipd-exemption",
    "IPD exemption limit",
    citation="Notice 2021-DRS0005",
    edition=BOTH_ISSUES,
    verified=True,
    columns=("f (GHz)", "Limit (mW)", "Share of the limit, in a sum"),
    rows=(("6–30", _THRESHOLD_MW, f"{_ESTIMATE} × ratio"),),
)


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
    estimate = (_ESTIMATE, _ROW)

    def limit(self, distance_mm: float) -> float:
        return _THRESHOLD_MW

    def check(self, distance_mm: float) -> Check:
        return self.power_check(distance_mm, self.source.band[0], [], (_ROW,))
