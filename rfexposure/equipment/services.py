"""Every change to an EUT. Each checks who may, locks the row, and writes the audit entry."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from copy import deepcopy
from typing import IO, Any

from django.db import transaction
from django.utils import timezone

from accounts import audit
from accounts.models import Client, Contact, Role, Site, User
from accounts.permissions import require
from rfexposure.equipment import authorship
from rfexposure.equipment.attachments import keeping as attachments
from rfexposure.equipment.changes import Change, declaration_changes
from rfexposure.equipment.confirmations import standing as confirmations
from rfexposure.equipment.edits import Outcome, copies, outcome_of
from rfexposure.equipment.models import Eut, Photo, UndoPoint
from rfexposure.errors import Conflict, Refused
from rfexposure.storage.images import store_image

MAX_PHOTOS = 12


@transaction.atomic
def create_eut(actor: User, client: Client, declaration: dict[str, Any]) -> Eut:
    require(actor, Role.ENGINEER)
    declaration = without_absent(declaration)
    eut = Eut.objects.create(
        client=client,
        contact=client.contacts.first(),
        site=Site.objects.first(),
        declaration=declaration,
        updated_by=actor,
        updated_at=timezone.now(),
    )
    authorship.credit(eut, {actor.pk, *authorship.exported_by(declaration, {})})
    _record(actor, "eut.create", eut, f"Added {eut} for {client}", declaration_changes({}, declaration))
    return eut


def update_eut(
    actor: User, eut: Eut, version: int, declaration: dict[str, Any], *, summary: str = "Edited the declaration"
) -> Eut:
    """Replace the declaration, provided that `version` is still the EUT's. Returns the EUT as saved.

    A measurement stays where it was made. The EUT's `notices` say so, and name whatever the new declaration drops.
    """
    declaration = without_absent(declaration)
    return change_eut(actor, eut, version, lambda present: outcome_of(present, declaration), summary=summary)


def change_eut(
    actor: User,
    eut: Eut,
    version: int,
    edit: Callable[[dict[str, Any]], Outcome],
    *,
    summary: str = "Edited the declaration",
    coauthor_ids: Iterable[int] = (),
    undone_as: str = "",
) -> Eut:
    """Store what `edit` makes of the present declaration. With `undone_as`, the workbench offers to undo it."""
    with _editing(actor, eut, version) as locked:
        earlier = locked.declaration
        declaration, locked.notices = edit(earlier)
        locked.declaration = without_absent(declaration)
        if locked.declaration == earlier:
            return locked
        changes = declaration_changes(earlier, locked.declaration)
        changes.append(Change("Notices", "", " ".join(notice.message for notice in locked.notices)))
        _save(actor, "eut.update", locked, summary, changes)
        authorship.credit(locked, {*coauthor_ids, *authorship.exported_by(locked.declaration, earlier)})
        if undone_as:
            point = {"version": locked.version, "action": undone_as, "declaration": earlier}
            UndoPoint.objects.update_or_create(eut=locked, defaults=point)
    return locked


def undo_with_the_last(eut: Eut) -> None:
    """The change just made finishes the import before it, and is undone with it."""
    UndoPoint.objects.filter(eut=eut, version=eut.version - 1).update(version=eut.version)


def assign(actor: User, eut: Eut, version: int, *, contact: Contact | None, site: Site | None) -> Eut:
    """Choose the client's contact and the lab's site that the report names."""
    if contact and contact.client_id != eut.client_id:
        raise Refused("This contact belongs to another client.", "contact")
    with _editing(actor, eut, version) as locked:
        choices = [("Contact", locked.contact, contact), ("Site", locked.site, site)]
        if changes := [Change(what, str(old or ""), str(new or "")) for what, old, new in choices if old != new]:
            locked.contact, locked.site = contact, site
            _save(actor, "eut.update", locked, "Changed the contact or site", changes)
    return locked


def add_photo(actor: User, eut: Eut, version: int, upload: IO[bytes], caption: str = "") -> Photo:
    require(actor, Role.ENGINEER)
    if len(caption) > 200:
        raise Refused("The caption is longer than 200 characters.", "caption")
    caption = " ".join(caption.replace("\0", " ").split())
    sha256 = store_image(upload, "file")
    with _editing(actor, eut, version) as locked:
        if locked.photos.count() >= MAX_PHOTOS:
            raise Refused(f"An EUT takes at most {MAX_PHOTOS} photos. Remove one first.", "file")
        photo = Photo.objects.create(eut=locked, sha256=sha256, caption=caption)
        _save(actor, "eut.photo", locked, "Added a photo", [Change(str(photo), "", sha256)])
    return photo


def remove_photo(actor: User, photo: Photo, version: int) -> Eut:
    """The image stays in storage, where an earlier revision may still need it."""
    with _editing(actor, photo.eut, version) as locked:
        photo.delete()
        _save(actor, "eut.photo", locked, "Removed a photo", [Change(str(photo), photo.sha256, "")])
    return locked


@transaction.atomic
def copy_eut(actor: User, source: Eut, name: str, client: Client | None = None, *, radios_only: bool = False) -> Eut:
    """With `radios_only`, nothing that identifies the product or its maker comes along."""
    client = client or source.client
    if radios_only:
        declaration, notices = copies.radios_alone(source.declaration)
    elif client != source.client:
        declaration, notices = copies.for_another_client(source.declaration, str(source.client))
    else:
        declaration, notices = deepcopy(source.declaration), []
    declaration.setdefault("eut", {})["name"] = name
    copy = create_eut(actor, client, declaration)
    copy.site, copy.notices = source.site, notices
    if client == source.client:
        copy.contact = source.contact
    copy.save()
    authorship.credit(copy, authorship.author_ids(source))
    if not radios_only:
        photos = source.photos.all()
        Photo.objects.bulk_create(Photo(eut=copy, sha256=old.sha256, caption=old.caption) for old in photos)
    if not radios_only and client == source.client:
        attachments.copy_attachments(source, copy)
    summary = f"Copied {'the radios ' if radios_only else ''}from {source}"
    audit.record(actor, "eut.copy", copy, summary, eut_id=copy.pk, after={"Source EUT": source.pk})
    return copy


def delete_eut(actor: User, eut: Eut, version: int) -> None:
    with _editing(actor, eut, version) as locked:
        if locked.report_number:
            raise Refused(f"This EUT is the subject of report {locked.report_number}, so it is kept.")
        _record(actor, "eut.delete", locked, f"Deleted {locked}", declaration_changes(locked.declaration, {}))
        locked.delete()


def lock_eut(eut_id: int, version: int | None = None) -> Eut:
    """Lock the row for this transaction; with `version`, refuse if someone has saved since."""
    eut = Eut.objects.select_for_update().filter(pk=eut_id).first()
    if eut is None:
        raise Conflict("This EUT has been deleted.")
    if version is not None and version != eut.version:
        saved_at = timezone.localtime(eut.updated_at)
        raise Conflict(f"{eut.updated_by} changed this EUT at {saved_at:%H:%M on %Y-%m-%d}, after you opened it.")
    return eut


def without_absent(part: Any) -> Any:
    """A declaration may say "not given" with null or an empty string. What is stored leaves the key out."""
    if isinstance(part, dict):
        cleaned = ((key, without_absent(value)) for key, value in part.items())
        return {key: value for key, value in cleaned if value not in (None, "", {})}
    return [without_absent(item) for item in part] if isinstance(part, list | tuple) else part


@contextmanager
def _editing(actor: User, eut: Eut, version: int) -> Iterator[Eut]:
    require(actor, Role.ENGINEER)
    with transaction.atomic():
        locked = lock_eut(eut.pk, version)
        if locked.in_review:
            raise Conflict("This EUT is in review. Take the submission back to edit it.")
        yield locked


def _save(actor: User, action: str, eut: Eut, summary: str, changes: list[Change]) -> None:
    eut.version += 1
    eut.updated_by, eut.updated_at = actor, timezone.now()
    eut.save()
    authorship.credit(eut, [actor.pk])
    _record(actor, action, eut, summary, changes)
    confirmations.follow_edit(actor, eut)


def _record(actor: User, action: str, eut: Eut, summary: str, changes: list[Change]) -> None:
    audit.record(
        actor,
        action,
        eut,
        summary,
        eut_id=eut.pk,
        before={change.what: change.before for change in changes if change.before},
        after={change.what: change.after for change in changes if change.after},
    )
