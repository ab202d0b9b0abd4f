"""The standards on offer. To add one, write its package and list it here."""

from rfexposure.calculation.output.result import Policy, Table
from rfexposure.calculation.rules.standard import Standard
from rfexposure.calculation.rules.tables import POLICIES, TABLES
from rfexposure.calculation.standards import eu, fcc, ised

STANDARDS: dict[str, Standard] = {
    standard.id: standard for standard in (*fcc.STANDARDS, *ised.STANDARDS, *eu.STANDARDS)
}


def all_tables() -> tuple[Table, ...]:
    return tuple(TABLES[id] for id in sorted(TABLES))


def all_policies() -> tuple[Policy, ...]:
    return tuple(POLICIES[id] for id in sorted(POLICIES))
