"""The exemption from absorbed power density evaluation of RSS-102 Issue 6."""

from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.scenario import Scenario
from rfexposure.calculation.rules.tables import Correctable, define_table
from rfexposure.calculation.standards.ised.exemption import PowerTable, TableExemption
from rfexposure.calculation.standards.ised.issues import SIXTH

_OCCUPATIONAL_FACTOR = 5
_ESTIMATE = 0.25
_OCCUPATIONAL, _ESTIMATE_SOURCE = define_table(
    "ised-6-apd-factors",
    "Factors for the APD exemption",
    citation="RSS-102, APD exemption",
    edition="Issue 6",
    verified=False,
    columns=("Use", "Factor"),
    rows=(("On the limit, for occupational use", _OCCUPATIONAL_FACTOR), ("On the ratio, in a sum", _ESTIMATE)),
    correctable=Correctable(("label", ("higher", "lower")), (SIXTH.standard,)),
)


class ApdExemption(TableExemption):
    id = "apd-exemption"
    title = "APD exemption"
    summary = (
        "From 7 to 30 GHz, a portable radio is exempt from evaluation of absorbed power density when the greater of "
        "its conducted power and its EIRP is at most the tabulated limit, interpolated linearly in frequency."
    )
    range_mhz = (7000, 30_000)
    estimate = (_ESTIMATE, _ESTIMATE_SOURCE)
    table = PowerTable(
        "ised-6-apd-exemption",
        "APD exemption limits, in mW",
        citation="RSS-102, Table 12",
        edition="Issue 6",
        verified=False,
        note="Limits may be interpolated between distances.",
        rows={
            7000: (3, 13, 26, 40, 57, 82, 117, 161, 201, 240),
            9000: (3, 13, 21, 35, 57, 80, 108, 146, 186, 229),
            20_000: (3, 9, 15, 24, 36, 49, 65, 85, 106, 131),
            30_000: (3, 14, 24, 38, 56, 78, 105, 137, 173, 214),
        },
    )

    def __init__(self, source: Source, scenario: Scenario) -> None:
        super().__init__(source, scenario)
        if scenario.occupational:
            self.factor, self.factor_sources = scenario.rulebook.figure(_OCCUPATIONAL), (_OCCUPATIONAL,)
