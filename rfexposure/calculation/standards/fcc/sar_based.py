"""The SAR-based exemption of 47 CFR 1.1307(b)(3)(i)(B)."""

import math

from rfexposure.calculation.output.result import Check, Step, TableUse
from rfexposure.calculation.rules.arithmetic import figure
from rfexposure.calculation.rules.method import CONDUCTED_OR_ERP, Method
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.rules.scenario import Scenario
from rfexposure.calculation.rules.tables import Correctable, define_policy, define_table
from rfexposure.calculation.standards.fcc.limits import CFR_EDITION, CFR_ID
from rfexposure.calculation.standards.shared.practice import MOBILE_AT_200, MOBILE_FROM_MM

FARTHEST_MM = 400.0
_NEAREST_MM = 5
_KNEE_GHZ = 1.5
_ERP20_MW_PER_GHZ = 2040
_ERP20_MW = 3060.0

_BELOW_KNEE, _ABOVE_KNEE = define_table(
    "fcc-sar-threshold",
    "SAR-based threshold at 20 cm",
    citation="47 CFR 1.1307(b)(3)(i)(B)",
    edition=CFR_EDITION,
    verified=True,
    columns=("f (GHz)", "ERP at 20 cm (mW)"),
    rows=((f"0.3 to < {_KNEE_GHZ}", f"{_ERP20_MW_PER_GHZ} × f"), (f"{_KNEE_GHZ}–6", _ERP20_MW)),
)
(_LIMB,) = define_table(
    "fcc-limb-factor",
    "SAR-based threshold for limbs",
    citation="KDB 447498 D04",
    edition="D04",
    verified=False,
    columns=("Use", "Factor"),
    rows=(("Portable, on a limb", 2.5),),
    correctable=Correctable(("label", "higher"), (CFR_ID,)),
)
_UNDER_5_MM = define_policy("sar-based-under-5-mm", "The SAR-based threshold for 5 mm is used at smaller distances.")


def _curve(frequency_mhz: float) -> tuple[float, float, float]:
    """ERP20, the exponent x and the frequency."""
    ghz = frequency_mhz / 1000
    erp20_mw = _ERP20_MW_PER_GHZ * ghz if ghz < _KNEE_GHZ else _ERP20_MW
    return erp20_mw, -math.log10(60 / (erp20_mw * math.sqrt(ghz))), frequency_mhz


def _share_of_20_cm(distance_mm: float) -> float:
    return 1.0 if distance_mm >= 200 else distance_mm / 200 if distance_mm > _NEAREST_MM else _NEAREST_MM / 200


class SarBased(Method):
    id = "sar-based"
    title = "SAR-based exemption"
    summary = (
        "From 300 MHz to 6 GHz and up to 40 cm, a source is exempt when the greater of its conducted power and its ERP "
        "is at most a threshold. Beyond 20 cm the threshold stays at its value for 20 cm."
    )
    formulas = (
        r"max(P, ERP) ≤ P_{th} = ERP_{20} × (\frac{d}{20})^{x}",
        r"x = −log(\frac{60}{ERP_{20} × \sqrt{f}})",
    )
    symbols = {
        "P, ERP": "time-averaged conducted power and effective radiated power, in mW",
        "ERP_{20}": "the threshold at 20 cm, in mW",
        "d": "distance in cm",
        "f": "frequency in GHz",
    }
    range_mhz = (300, 6000)
    basis = CONDUCTED_OR_ERP
    far_mm = FARTHEST_MM

    def __init__(self, source: Source, scenario: Scenario) -> None:
        super().__init__(source, scenario)
        # On each side of the knee the threshold is a power of f, and it never rises above the knee. So no
        # frequency inside the band is worse than both edges.
        self.edges = _curve(source.band[0]), _curve(source.band[1])
        self.portable_factor = scenario.rulebook.figure(_LIMB) if scenario.limb else 1

    def out_of_reach(self, distance_mm: float) -> str:
        return "It applies up to 400 mm."

    def limit(self, distance_mm: float) -> float:
        (low_mw, low_x, _), (high_mw, high_x, _) = self.edges
        if distance_mm >= MOBILE_FROM_MM:
            return low_mw
        share = _share_of_20_cm(distance_mm)
        threshold_mw: float = min(low_mw * share**low_x, high_mw * share**high_x)
        return threshold_mw * self.portable_factor

    def passes_from_mm(self) -> float | None:
        (low_mw, low_x, _), (high_mw, high_x, _) = self.edges
        value = self.value / self.portable_factor
        share: float = max((value / low_mw) ** (1 / low_x), (value / high_mw) ** (1 / high_x))
        return share * 200

    def check(self, distance_mm: float) -> Check:
        share = _share_of_20_cm(distance_mm)
        low, high = self.edges
        erp20_mw, exponent, frequency_mhz = low if low[0] * share ** low[1] <= high[0] * share ** high[1] else high
        ghz, erp20, threshold_mw = figure(frequency_mhz / 1000), figure(erp20_mw), self.limit(distance_mm)
        below_knee = frequency_mhz / 1000 < _KNEE_GHZ
        tables: tuple[TableUse, ...] = (_BELOW_KNEE if below_knee else _ABOVE_KNEE,)
        numbers = f"{_ERP20_MW_PER_GHZ} × {ghz}" if below_knee else ""
        steps = [Step("Threshold at 20 cm", "ERP_{20}", numbers, erp20_mw, "mW")]
        if distance_mm >= MOBILE_FROM_MM:
            steps.append(Step("Threshold", "P_{th} = ERP_{20}", "", threshold_mw, "mW"))
        else:
            factor = f"{figure(self.portable_factor)} × " if self.scenario.limb else ""
            tables += (_LIMB,) if factor else ()
            steps += (
                Step("Exponent", self.formulas[1], rf"−log(\frac{{60}}{{{erp20} × \sqrt{{{ghz}}}}})", exponent, ""),
                Step(
                    "Threshold for a limb" if factor else "Threshold",
                    rf"P_{{th}} = {factor}ERP_{{20}} × (\frac{{d}}{{20}})^{{x}}",
                    rf"{factor}{erp20} × (\frac{{{figure(share * 20)}}}{{20}})^{{{figure(exponent)}}}",
                    threshold_mw,
                    "mW",
                ),
            )
        policies = (_UNDER_5_MM,) if distance_mm < _NEAREST_MM else ()
        if self.scenario.limb and distance_mm == MOBILE_FROM_MM:
            policies = (MOBILE_AT_200,)
        return self.power_check(distance_mm, frequency_mhz, steps, tables, policies)
