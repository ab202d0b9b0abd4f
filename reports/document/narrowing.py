"""A declaration for one authority, so that nothing of another's goes into its filing."""

from typing import Any

from rfexposure.calculation import STANDARDS


def narrowed_declaration(declaration: dict[str, Any], authority: str) -> dict[str, Any]:
    """Without the other authorities' standards, choices of method and identifiers."""
    standards = [id for id in declaration["standards"] if STANDARDS[id].authority == authority]
    own = {key for id in standards for key in STANDARDS[id].wording.identifiers}
    foreign = {key for standard in STANDARDS.values() for key in standard.wording.identifiers} - own
    narrowed = declaration | {
        "standards": standards,
        "eut": {key: value for key, value in declaration["eut"].items() if key not in foreign},
        "methods": {id: chosen for id, chosen in (declaration.get("methods") or {}).items() if id in standards},
    }
    return {key: value for key, value in narrowed.items() if value != {}}
