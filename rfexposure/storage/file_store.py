"""Documents and images, kept in Django's storage under the SHA-256 of their content."""

import hashlib
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal

from django.conf import settings
from django.core.files.base import ContentFile, File
from django.core.files.storage import FileSystemStorage, default_storage

from rfexposure.storage.private_files import ensure_folder, written_whole

logger = logging.getLogger(__name__)
Folder = Literal["documents", "images", "attachments"]
STORAGE_ERRORS: tuple[type[Exception], ...] = (OSError,)
if settings.S3_BUCKET:
    from boto3.exceptions import Boto3Error
    from botocore.exceptions import BotoCoreError, ClientError
    from s3transfer.exceptions import RetriesExceededError  # type: ignore[import-untyped]

    STORAGE_ERRORS += (Boto3Error, BotoCoreError, ClientError, RetriesExceededError)
_PROBE_NAME = "readyz"
_S3_CAUSES = {
    401: "refused access",
    403: "refused access",
    404: "has no such bucket",
    429: "is busy or unavailable",
    503: "is busy or unavailable",
    507: "is full",
}


class DamagedFile(Exception):
    """A stored file is missing, or is no longer what was stored."""


class StorageFailure(OSError):
    """The store refused or did not answer. The message names the cause, but no address, path or account."""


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
    with _naming_the_cause():
        default_storage.save(name_of(folder, sha256), ContentFile(content))
    return sha256


def get(folder: Folder, sha256: str) -> bytes:
    name = name_of(folder, sha256)
    with _naming_the_cause():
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
    with _naming_the_cause():
        default_storage.delete(name_of(folder, sha256))


def probe() -> None:
    """Write a file and read it back. A store that is full or read-only still answers every other question."""
    default_storage.save(_PROBE_NAME, ContentFile(b"ok"))
    with default_storage.open(_PROBE_NAME) as stored:
        stored.read()


@contextmanager
def _naming_the_cause() -> Iterator[None]:
    try:
        yield
    except STORAGE_ERRORS as error:
        logger.error("The file store failed: %s", error)
        raise StorageFailure(f"The file store {_cause_of(error)}.") from error


def _cause_of(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return f"cannot be used: {error.strerror}"
    # boto3 is optional, so its errors are known by what they carry.
    answer = getattr(error, "response", None)
    if not isinstance(answer, dict) or not (status := answer.get("ResponseMetadata", {}).get("HTTPStatusCode")):
        return f"cannot be reached ({type(error).__name__})"
    # The answer to a HEAD request has no code of its own.
    code = str(answer.get("Error", {}).get("Code") or status)
    words = f"S3 status {status}" if code == str(status) else f"S3 status {status}, {code}"
    return f"{_S3_CAUSES.get(status, 'refused the request')} ({words})"
