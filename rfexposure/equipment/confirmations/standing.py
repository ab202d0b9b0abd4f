"""Which data a confirmation covers, and whether it holds for a given declaration."""

import hashlib
from functools import cache
from typing import Any

import msgspec

from accounts import audit
from accounts.models import Lab, User
from rfexposure.calculation import DeclarationError, parse_declaration
from rfexposure.equipment.confirmations.models import Confirmation
from rfexposure.equipment.models import Eut

# Every other key is the client's to confirm, so a key that is added later is covered from the start.
_LABS_OWN_KEYS = ("format", "methods", "interpolate_distance", "deviations")
_LABS_OWN_EUT_KEYS = ("received_on", "test_conditions")
LABS_OWN_MODE_KEYS = ("sheet_difference",)


def declared_json(declaration: dict[str, Any]) -> str:
    """What the client is shown, in one spelling: 8 and 8.0 are the same, as are a default and its absence.

    Raises `DeclarationError` for a half-finished declaration.
    """
    data = _stated(parse_declaration(declaration))
    for key in _LABS_OWN_KEYS:
        data.pop(key, None)
    for key in _LABS_OWN_EUT_KEYS:
        data["eut"].pop(key, None)
    for reference in data.get("references", ()):
        reference.pop("attachment", None)
    for radio in data["radios"]:
        for mode in radio["modes"]:
            for key in LABS_OWN_MODE_KEYS:
                mode.pop(key, None)
    return msgspec.json.encode(data, order="deterministic").decode()


def hash_of(data_json: str) -> str:
    return hashlib.sha256(data_json.encode()).hexdigest()


def latest_for(eut_id: int, declaration: dict[str, Any]) -> Confirmation | None:
    """The last time that exactly these data were sent, whatever the answer."""
    sent = Confirmation.objects.filter(eut_id=eut_id).defer("data_json")
    return sent.filter(sha256=_declared_hash(declaration)).first() if sent.exists() else None


def confirmation_of(eut_id: int, declaration: dict[str, Any]) -> Confirmation | None:
    """The client's confirmation of exactly these data, if they gave one."""
    latest = latest_for(eut_id, declaration)
    return latest if latest and latest.answer == Confirmation.Answer.CONFIRMED else None


def obstacles(eut_id: int, declaration: dict[str, Any]) -> list[str]:
    """Why a revision with these data cannot be approved yet."""
    if Lab.current().requires_client_confirmation and confirmation_of(eut_id, declaration) is None:
        return ["The lab requires the client's confirmation, and the client has not confirmed these declared data."]
    return []


def follow_edit(actor: User, eut: Eut) -> None:
    """Mark what an edit has made lapse. An edit that is undone brings back the very data that the client saw."""
    sent = list(eut.confirmations.defer("data_json"))
    present_sha256 = _declared_hash(eut.declaration) if sent else ""
    for confirmation in sent:
        has_lapsed = confirmation.sha256 != present_sha256
        if has_lapsed == confirmation.has_lapsed:
            continue
        confirmation.has_lapsed = has_lapsed
        confirmation.save(update_fields=["has_lapsed"])
        if has_lapsed:
            action, summary = "confirmation.lapse", "The declared data are no longer those sent to the client"
        else:
            action, summary = "confirmation.revive", "The declared data are again those sent to the client"
        audit.record(actor, action, confirmation, summary, eut_id=eut.pk, after={"SHA-256": confirmation.sha256})


def _stated(part: Any) -> Any:
    """Without the keys that equal their default. msgspec itself would keep a number that merely equals it."""
    if isinstance(part, tuple):
        return [_stated(item) for item in part]
    if not isinstance(part, msgspec.Struct):
        return part
    values = zip(_defaults(type(part)).items(), msgspec.structs.astuple(part), strict=True)
    return {key: _stated(value) for (key, default), value in values if value != default}


@cache
def _defaults(kind: type[msgspec.Struct]) -> dict[str, object]:
    return {
        field.name: field.default if field.default_factory is msgspec.NODEFAULT else field.default_factory()
        for field in msgspec.structs.fields(kind)
    }


def _declared_hash(declaration: dict[str, Any]) -> str:
    try:
        return hash_of(declared_json(declaration))
    except DeclarationError:
        return ""
