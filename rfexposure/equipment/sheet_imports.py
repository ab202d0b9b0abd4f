"""A client's table, from its reading to the EUT: what the import page and the API have in common."""

from django.db import transaction

from accounts.models import User
from rfexposure.equipment.importing import import_declaration
from rfexposure.equipment.models import Eut
from rfexposure.equipment.sheets import Reading
from rfexposure.equipment.signals import sheet_imported


@transaction.atomic
def import_reading(actor: User, eut: Eut, version: int, reading: Reading, *, name: str, data: bytes, add: bool) -> Eut:
    source = f"{name[:100]}, with corrected cells" if reading.is_edited else name[:100]
    saved = import_declaration(actor, eut, version, reading.declaration or {}, source=source, add=add)
    sheet_imported.send(Eut, actor=actor, eut=saved, name=name, data=data)
    return saved
