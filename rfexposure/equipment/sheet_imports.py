"""A client's table, from its reading to the EUT: what the import page and the API have in common."""

from typing import Any

from django.db import transaction

from accounts.models import Role, User
from accounts.permissions import require
from rfexposure.calculation.output import display
from rfexposure.equipment import authorship
from rfexposure.equipment.attachments.keeping import keep_sheet
from rfexposure.equipment.importing import import_declaration
from rfexposure.equipment.models import Eut
from rfexposure.equipment.remembered import memory
from rfexposure.equipment.remembered.models import RememberedAnswers
from rfexposure.equipment.services import undo_with_the_last, update_eut
from rfexposure.equipment.sheets import Reading

PASTED = "pasted text"
SENT_AS_TEXT = "a table sent as text"


@transaction.atomic
def import_reading(
    actor: User,
    eut: Eut,
    version: int,
    reading: Reading,
    *,
    name: str,
    data: bytes,
    add: bool,
    remembered: RememberedAnswers | None = None,
    at_own_distance: bool = False,
) -> Eut:
    """Imports it, keeps the file with its answers, and remembers them for the client's next table.

    `at_own_distance` adds a condition at the table's distance, if that is nearer than all of the EUT's.
    """
    require(actor, Role.ENGINEER)
    source = f"{name[:100]}, with corrected cells" if reading.is_edited else name[:100]
    answers = [*reading.answers, *([f"The import began from {remembered}."] if remembered else [])]
    keep_sheet(actor, eut, "Pasted table.txt" if name in (PASTED, SENT_AS_TEXT) else name, data, answers)
    saved = import_declaration(actor, eut, version, reading.declaration or {}, source=source, add=add)
    if at_own_distance and (distance_mm := nearer_distance_mm(reading, saved.declaration)) is not None:
        saved = _with_condition_at(actor, saved, distance_mm)
    if remembered:
        authorship.credit(saved, remembered.author_ids)
    memory.remember(actor, saved.client, reading, name, remembered)
    return saved


def nearer_distance_mm(reading: Reading, declaration: dict[str, Any]) -> float | None:
    """The table's least distance from the body, if no condition is as near."""
    distances = (condition.get("distance_mm") for condition in declaration.get("conditions", []))
    return reading.nearer_than_mm([distance for distance in distances if isinstance(distance, int | float)])


def _with_condition_at(actor: User, eut: Eut, distance_mm: float) -> Eut:
    condition = {"name": f"At {display.distance(distance_mm)}, as in the client's table", "distance_mm": distance_mm}
    declaration = eut.declaration | {"conditions": [*eut.declaration.get("conditions", []), condition]}
    saved = update_eut(
        actor, eut, eut.version, declaration, summary="Added a condition at the imported table's distance"
    )
    undo_with_the_last(saved)
    saved.notices = [*eut.notices, *saved.notices]
    return saved
