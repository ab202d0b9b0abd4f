"""The module library: a radio saved from one host and dropped into another."""

from collections.abc import Collection
from copy import deepcopy
from typing import Any

from django.db import IntegrityError, transaction

from accounts import audit
from accounts.models import Role, User
from accounts.permissions import require
from rfexposure.calculation import DeclarationError, parse_declaration
from rfexposure.equipment import authorship
from rfexposure.equipment.changes import declaration_changes
from rfexposure.equipment.edits import Outcome, copies, outcome_of
from rfexposure.equipment.edits.radios import follow_radios
from rfexposure.equipment.models import Eut, Module
from rfexposure.equipment.services import change_eut
from rfexposure.errors import Refused, required_text


@transaction.atomic
def save_module(
    actor: User,
    eut: Eut,
    radio: str,
    *,
    name: str,
    fcc_id: str = "",
    ised_id: str = "",
    reference_numbers: Collection[str] = (),
) -> Module:
    require(actor, Role.ENGINEER)
    try:
        parse_declaration(eut.declaration)
    except DeclarationError:
        raise Refused("Correct the EUT's marked entries before saving one of its radios.") from None
    chosen = next((each for each in eut.declaration["radios"] if each["name"] == radio), None)
    if chosen is None:
        raise Refused(f"This EUT has no radio named {radio}.", "radio")
    modes = [copies.without_measurements(mode) for mode in chosen["modes"]]
    numbers = {*reference_numbers, *(mode.get("source") for mode in modes)}
    try:
        module = Module.objects.create(
            name=required_text(name, "name", "Give the module a name.", 200),
            fcc_id=fcc_id,
            ised_id=ised_id,
            radio=chosen | {"modes": modes},
            references=[
                copies.without_attachment(cited)
                for cited in eut.declaration.get("references", [])
                if cited["number"] in numbers
            ],
            author_ids=sorted({actor.pk, *authorship.author_ids(eut)}),
            saved_by=actor,
        )
    except IntegrityError:
        raise Refused("The library already has a module of this name.", "name") from None
    audit.record(actor, "module.save", module, f"Saved {module} to the library", eut_id=eut.pk, after=_figures(module))
    return module


def add_module(actor: User, eut: Eut, version: int, module: Module) -> Eut:
    return change_eut(
        actor,
        eut,
        version,
        lambda present: _with_module(present, module),
        summary=f"Added the module {module}",
        coauthor_ids={module.saved_by_id, *module.author_ids},
        undone_as="adding the module",
    )


def _with_module(present: dict[str, Any], module: Module) -> Outcome:
    declaration = deepcopy(present)
    radios = declaration.setdefault("radios", [])
    names = {radio.get("name", "") for radio in radios}
    radios.append(module.radio | {"name": _unused_name(module.radio["name"], names)})
    follow_radios(declaration, names)
    references = declaration.get("references", [])
    if added := [cited for cited in module.references if cited not in map(copies.without_attachment, references)]:
        declaration["references"] = references + added
    described = declaration.setdefault("eut", {})
    for key, identifier in (("contains_fcc_ids", module.fcc_id), ("contains_ised_ids", module.ised_id)):
        listed = described.get(key, "")
        if identifier and identifier not in listed.replace(",", " ").split():
            described[key] = f"{listed}, {identifier}" if listed else identifier
    return outcome_of(present, declaration)


@transaction.atomic
def delete_module(actor: User, module: Module) -> None:
    require(actor, Role.ENGINEER)
    audit.record(actor, "module.delete", module, f"Removed {module} from the library", before=_figures(module))
    module.delete()


def _unused_name(name: str, taken: set[str]) -> str:
    candidates = (f"{name} {count}" if count > 1 else name for count in range(1, len(taken) + 2))
    return next(candidate for candidate in candidates if candidate not in taken)


def _figures(module: Module) -> dict[str, Any]:
    modes = {change.what: change.after for change in declaration_changes({}, {"radios": [module.radio]})}
    return modes | {"Name": module.name, "FCC ID": module.fcc_id, "ISED number": module.ised_id}
