"""Documents and images, kept in Django's storage under the SHA-256 of their content."""

import hashlib
from pathlib import Path
from typing import Literal

from django.conf import settings
from django.core.files.base import ContentFile, File
from django.core.files.storage import FileSystemStorage, default_storage

from rfexposure.storage.private_files import ensure_folder, written_whole

Folder = Literal["documents", "images", "attachments"]
STORAGE_ERRORS: tuple[type[Exception], ...] = (OSError,)
if settings.S3_BUCKET:
    from boto3.exceptions import Boto3Error
    from botocore.exceptions import BotoCoreError, ClientError

    STORAGE_ERRORS += (Boto3Error, BotoCoreError, ClientError)


class DamagedFile(Exception):
    """A stored file is missing, or is no longer what was stored."""


class DurableStorage(FileSystemStorage):
    """Saves as S3 does: under the very name given, whole, and safe on disk before the database hears of it."""

    def get_available_name(self, name: str, max_length: int | None = None) -> str:
        return name

    def _save(self, name: str, content: "File[bytes]") -> str:
        path = Path(self.path(name))
        ensure_folder(path.parent)
        with written_whole(path) as stored:
            stored.writelines(content.chunks())
        return name


def name_of(folder: Folder, sha256: str) -> str:
    return f"{folder}/{sha256[:2]}/{sha256}{'.pdf' if folder == 'documents' else ''}"


def put(folder: Folder, content: bytes) -> str:
    sha256 = hashlib.sha256(content).hexdigest()
    default_storage.save(name_of(folder, sha256), ContentFile(content))
    return sha256


def get(folder: Folder, sha256: str) -> bytes:
    name = name_of(folder, sha256)
    try:
        with default_storage.open(name) as stored:
            content: bytes = stored.read()
    except FileNotFoundError:
        raise DamagedFile(f"{name} is missing from storage.") from None
    if hashlib.sha256(content).hexdigest() != sha256:
        raise DamagedFile(f"{name} no longer matches its SHA-256.")
    return content


def remove_unused(folder: Folder, sha256: str) -> None:
    """Only for a file that the caller stored and that no row came to refer to."""
    default_storage.delete(name_of(folder, sha256))
