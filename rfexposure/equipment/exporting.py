from django.utils.text import slugify

from accounts import audit
from accounts.models import User
from accounts.permissions import STAFF, require
from rfexposure.calculation import DeclarationError, parse_declaration
from rfexposure.equipment import authorship
from rfexposure.equipment.models import Eut
from rfexposure.equipment.sheets import export
from rfexposure.lab_tables.in_force import evaluate_for_lab


def export_eut(actor: User, eut: Eut, file_format: str) -> tuple[bytes, str]:
    """The declaration, with its result if it has one, and a name for the file."""
    require(actor, *STAFF)
    try:
        result = evaluate_for_lab(parse_declaration(eut.declaration))
    except DeclarationError:
        result = None
    content = export(eut.declaration, result, file_format)
    authorship.note_export(eut)
    audit.record(actor, "eut.export", eut, f"Exported version {eut.version} as {file_format.upper()}", eut_id=eut.pk)
    return content, f"{slugify(eut.name)[:80] or 'eut'}.{file_format}"
