"""Who wrote an EUT's data. Each of them has an `Edit`, and none may approve its report."""

import hashlib
import json
from collections.abc import Collection, Iterable
from typing import Any

from accounts.models import User
from rfexposure.equipment.models import Edit, Eut, ExportedWork

_MOST_PER_QUERY = 500


def author_ids(eut: Eut) -> set[int]:
    return set(eut.edits.values_list("user_id", flat=True))


def credit(eut: Eut, user_ids: Iterable[int]) -> None:
    """Record that these people's work went into the EUT's present version."""
    edits = [Edit(eut=eut, user_id=user_id, version=eut.version) for user_id in set(user_ids)]
    Edit.objects.bulk_create(edits, update_conflicts=True, unique_fields=["eut", "user"], update_fields=["version"])


def note_export(eut: Eut) -> None:
    """A file carries no names that could be trusted, so the lab remembers whose work it held."""
    _note(_fingerprints(eut.declaration, {}), author_ids(eut))


def note_reading(reader: User, declaration: dict[str, Any], authors: Collection[int]) -> None:
    """The API gives out declarations too. Programs read them all the time, so only a whole radio is known again."""
    if set(authors) - {reader.pk}:
        _note(set(map(_fingerprint, declaration.get("radios", []))), authors)


def _note(fingerprints: set[str], authors: Collection[int]) -> None:
    works = [ExportedWork(fingerprint=each, author_id=author_id) for each in fingerprints for author_id in authors]
    ExportedWork.objects.bulk_create(works, ignore_conflicts=True, batch_size=_MOST_PER_QUERY)


def exported_by(declaration: dict[str, Any], earlier: dict[str, Any]) -> set[int]:
    """The authors of whatever the declaration has gained, since `earlier`, that was once exported from this lab."""
    fingerprints = sorted(_fingerprints(declaration, earlier))
    found: set[int] = set()
    for start in range(0, len(fingerprints), _MOST_PER_QUERY):
        works = ExportedWork.objects.filter(fingerprint__in=fingerprints[start : start + _MOST_PER_QUERY])
        found.update(works.values_list("author_id", flat=True).distinct())
    return found


def _fingerprints(declaration: dict[str, Any], earlier: dict[str, Any]) -> set[str]:
    """Of each new mode and radio, and of the product, by which a file is known after its figures were corrected."""
    known = _modes(earlier)
    parts: list[object] = [mode for names, mode in _modes(declaration).items() if known.get(names) != mode]
    if parts and (product := declaration.get("eut")):
        parts.append([product.get("name"), product.get("model")])
    radios = {radio.get("name"): radio for radio in earlier.get("radios", [])}
    parts += [radio for radio in declaration.get("radios", []) if radios.get(radio.get("name")) != radio]
    return set(map(_fingerprint, parts))


def _modes(declaration: dict[str, Any]) -> dict[tuple[str, str], dict[str, Any]]:
    radios = declaration.get("radios", [])
    return {(radio.get("name"), mode.get("name")): mode for radio in radios for mode in radio.get("modes", [])}


def _fingerprint(part: object) -> str:
    # A workbook gives back 8 for 8.0.
    canonical = json.dumps(json.loads(json.dumps(part), parse_int=float), sort_keys=True)
    return hashlib.sha256(canonical.encode()).hexdigest()[:32]
