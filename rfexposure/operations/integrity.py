"""What the database says is stored, and whether it is all still there."""

from collections import Counter
from collections.abc import Iterable, Iterator

import msgspec
from django.apps import apps as installed_apps
from django.apps.registry import Apps

from reports.models import Document, Revision
from reports.report_forms import stored as form_images
from reports.snapshot import Image, content_hash, content_of
from rfexposure.db.batches import in_batches
from rfexposure.storage import file_store
from rfexposure.storage.file_store import Folder

StoredFile = tuple[Folder, str]
_SNAPSHOTS_PER_FETCH = 20


class _Letterhead(msgspec.Struct):
    logo: Image | None = None


class _Pictured(msgspec.Struct):
    """The part of a snapshot that names images."""

    lab: _Letterhead
    photos: tuple[Image, ...] = ()


def stored_files(apps: Apps = installed_apps) -> dict[StoredFile, str]:
    """Every file that a row refers to, and what it is. A backup passes the models of the database's own release."""
    found: dict[StoredFile, str] = {}
    documents = apps.get_model("reports", "Document").objects
    for sha256, kind, *revision in documents.values_list(
        "sha256", "kind", "revision__report__number", "revision__number"
    ):
        found["documents", sha256] = "The {} of {} revision {}".format(kind, *revision)
    for sha256, eut in apps.get_model("equipment", "Photo").objects.values_list("sha256", "eut__name"):
        found["images", sha256] = f"A photo of {eut}"
    for sha256 in apps.get_model("accounts", "Lab").objects.values_list("logo_sha256", flat=True):
        if sha256:
            found["images", sha256] = "The lab's logo"
    for sha256, description in form_images.images(apps).items():
        found["images", sha256] = description
    for sha256, name, eut in _rows(apps, "attachments.Attachment", "sha256", "name", "eut__name"):
        found["attachments", sha256] = f"The file “{name}” of {eut}"
    for sha256, name, client in _rows(apps, "jobs.SharedFile", "sha256", "name", "client__name"):
        found.setdefault(("attachments", sha256), f"The file “{name}”, shared with {client}")
    revisions = apps.get_model("reports", "Revision").objects.values_list("snapshot_json", "report__number", "number")
    for snapshot_json, *revision in in_batches(revisions, _SNAPSHOTS_PER_FETCH):
        for image in _images_in(snapshot_json):
            found.setdefault(("images", image.sha256), "An image in {} revision {}".format(*revision))
    return found


def _rows(apps: Apps, model: str, *columns: str) -> Iterable[tuple[str, ...]]:
    """None from a database that is older than the model."""
    try:
        rows: Iterable[tuple[str, ...]] = apps.get_model(model).objects.values_list(*columns)
    except LookupError:
        return ()
    return rows


def _images_in(snapshot_json: str) -> list[Image]:
    try:
        pictured = msgspec.json.decode(content_of(snapshot_json), type=_Pictured)
    except msgspec.DecodeError:
        # A draft has no snapshot, and a damaged one is found by its hash.
        return []
    return [image for image in (*pictured.photos, pictured.lab.logo) if image]


def find_damage(checked: Counter[str]) -> Iterator[str]:
    """Yield a sentence for each fault, and count into `checked` what was looked at."""
    for (folder, sha256), description in stored_files().items():
        checked[folder] += 1
        try:
            file_store.get(folder, sha256)
        except file_store.DamagedFile as damage:
            yield f"{description}: {damage}"
        except file_store.STORAGE_ERRORS as error:
            yield f"{description} cannot be read: {error}"
    frozen = Revision.objects.exclude(state=Revision.State.DRAFT).select_related("report").order_by("pk")
    for revision in in_batches(frozen, _SNAPSHOTS_PER_FETCH):
        checked["snapshots"] += 1
        if content_hash(revision.snapshot_json) != revision.content_sha256:
            yield f"The content of {revision} no longer matches its SHA-256."
    for revision in frozen.filter(state=Revision.State.ISSUED).exclude(documents__kind=Document.Kind.REPORT):
        yield f"{revision} is issued, but its report is not on record."
