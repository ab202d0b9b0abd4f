"""The SAR limits that the USA and Canada share."""

from collections.abc import Collection

from rfexposure.calculation.output import display
from rfexposure.calculation.rules.limits import SarLimit
from rfexposure.calculation.rules.tables import Correctable, define_table

SAR_RANGE_MHZ = (0.1, 6000)
_SAR_W_KG = {"general": (1.6, 4.0), "occupational": (8.0, 20.0)}


def define_sar_limits(
    id: str, *, citation: str, edition: str, verified: bool = True, standards: Collection[str] = ()
) -> dict[str, tuple[SarLimit, SarLimit]]:
    """By population, the limit for head and body and the limit for limbs."""
    uses = define_table(
        id,
        "SAR limits",
        citation=citation,
        edition=edition,
        verified=verified,
        columns=("Population", "Head and body, 1 g (W/kg)", "Limbs, 10 g (W/kg)"),
        rows=[(display.choice(population), *limits) for population, limits in _SAR_W_KG.items()],
        correctable=Correctable(("label", "higher", "higher"), standards),
    )
    return {
        population: (SarLimit(body, use, mass_g=1), SarLimit(limb, use, mass_g=10))
        for (population, (body, limb)), use in zip(_SAR_W_KG.items(), uses, strict=True)
    }
