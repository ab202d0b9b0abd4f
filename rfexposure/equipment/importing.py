"""Bringing what `read_sheet` found into an EUT, all of it or nothing."""

from copy import deepcopy
from typing import Any

from accounts.models import User
from rfexposure.calculation import STANDARDS, DeclarationError, Problem, parse_declaration
from rfexposure.calculation.input.fields import MAX_MODES
from rfexposure.equipment.edits import Lineage, Notice, Outcome, outcome_of
from rfexposure.equipment.edits.added_statements import add_statements, add_tables_groups
from rfexposure.equipment.edits.radios import follow_radios
from rfexposure.equipment.edits.rewriting import changed_conditions
from rfexposure.equipment.models import Eut
from rfexposure.equipment.services import change_eut, without_absent

Document = dict[str, Any]


def import_declaration(
    actor: User, eut: Eut, version: int, imported: Document, *, source: str, add: bool = False
) -> Eut:
    """Raises `DeclarationError` as `outcome` does. `source` names the file in the audit trail."""
    summary = f"{'Added' if add else 'Imported'} radios from {source}"
    return change_eut(
        actor,
        eut,
        version,
        lambda present: outcome(present, imported, add=add),
        summary=summary,
        undone_as="the import",
    )


def is_whole(imported: Document) -> bool:
    """Whether it describes the device too, and not only its radios and which of them transmit together."""
    return not imported.keys() <= {"format", "radios", "simultaneous"}


def merged(present: Document, imported: Document, *, add: bool = False) -> Document:
    """The declaration after the import."""
    return outcome(present, imported, add=add).declaration


def losses(present: Document, imported: Document, add: bool = False) -> list[str]:
    """What the import would drop, a sentence each, to show before it is made."""
    return [notice.message for notice in outcome(present, imported, add=add).notices if notice.is_loss]


def outcome(present: Document, imported: Document, *, add: bool = False) -> Outcome:
    """Raises `DeclarationError` for faults in what is imported, not in the draft.

    Adding takes only the radios, with what the file says of them. Otherwise a table replaces the radios, and a whole
    declaration replaces all that it gives. The own distance of a radio that gives way to a new one stays as an error
    in the draft: the radio may have come back under another name.
    """
    _check(present, imported)
    draft, imported = deepcopy(present), without_absent(imported)
    notices: list[Notice] = []
    if is_whole(imported) and not add:
        kept = {key: draft[key] for key in ("format", "eut", "standards", "conditions") if key in draft}
        for condition in kept.get("conditions", []):
            condition.pop("simultaneous", None)  # They would overrule the file's groups.
        draft = kept | {"radios": []} | imported
        lineage = Lineage.by_likeness(present | {"radios": []}, draft | {"radios": []})
        notices = list(changed_conditions(lineage.condition_pairs(present, draft), "distance_mm", "radio_distances_mm"))
    else:
        before = _names(draft.get("radios", []))
        radios = imported.get("radios", [])
        draft["radios"] = _added(draft.get("radios", []), radios) if add else radios
        follow_radios(draft, stated_for=before)
        if add:
            notices = add_statements(draft, imported, before)
        elif "simultaneous" in imported:
            add_tables_groups(draft, imported["simultaneous"])
    draft, later_notices = outcome_of(present, _without_stale_pairs(draft))
    return Outcome(draft, [*later_notices, *notices])


def _names(items: list[Document]) -> set[str]:
    return {item.get("name", "") for item in items}


def _check(present: Document, imported: Document) -> None:
    """Stand-ins take the place of what the file leaves out, since the draft may be incomplete."""
    conditions = sorted(name for name in _names(present.get("conditions", [])) if name.strip()) or ["Any"]
    stand_ins = {
        "eut": {"name": "Any"},
        "standards": list(STANDARDS)[:1],
        "conditions": [{"name": name, "distance_mm": 0} for name in conditions],
    }
    if is_whole(imported) or "simultaneous" in imported:
        stand_ins["radios"] = [{"name": "Any", "modes": [{"name": "Any", "frequency_mhz": 1, "eirp_mw": 1}]}]
    parse_declaration(imported | {key: value for key, value in stand_ins.items() if imported.get(key) in (None, [])})


def _added(radios: list[Document], new_radios: list[Document]) -> list[Document]:
    by_name = {radio.get("name"): radio for radio in radios}
    problems = []
    for new in new_radios:
        radio = by_name.get(new["name"])
        if radio is None:
            radios.append(new)
            continue
        for name in sorted(_names(radio.get("modes", [])) & _names(new["modes"])):
            message = f"“{new['name']}” already has a mode named “{name}”. Rename one, or replace the radios."
            problems.append(Problem("", message))
        radio["modes"] = radio.get("modes", []) + new["modes"]
    if sum(len(radio.get("modes", [])) for radio in radios) > MAX_MODES:
        problems.append(Problem("", f"Together there would be more than {MAX_MODES:,} modes."))
    if problems:
        raise DeclarationError(problems)
    return radios


def _without_stale_pairs(declaration: Document) -> Document:
    radios = _names(declaration["radios"])
    if pairs := declaration.get("pair_distances_mm"):
        declaration["pair_distances_mm"] = [pair for pair in pairs if radios.issuperset(pair.get("radios", ()))]
    return declaration
