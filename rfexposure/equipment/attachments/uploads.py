"""A file on its way into the store, and on its way out."""

from pathlib import PurePosixPath
from typing import IO, NamedTuple

from django.conf import settings
from django.http import HttpResponse

from rfexposure.equipment.attachments.models import StoredUpload
from rfexposure.errors import Refused
from rfexposure.storage import file_store
from rfexposure.web.downloads import file_response

OPAQUE = "application/octet-stream"
_LONGEST_NAME = 200
_LONGEST_SUFFIX = 20


class Upload(NamedTuple):
    name: str
    content: bytes

    def store(self) -> dict[str, object]:
        """Put the file in the store, and return the columns of a `StoredUpload` for it."""
        sha256 = file_store.put("attachments", self.content)
        return {"name": plain_name(self.name), "sha256": sha256, "size_bytes": len(self.content)}


def receive(file: IO[bytes], field: str = "file") -> Upload:
    """Refuses a file that is empty or over the limit, having read no more of it than the limit."""
    name, content = plain_name(file.name or ""), file.read(settings.MAX_ATTACHMENT_BYTES + 1)
    if len(content) > settings.MAX_ATTACHMENT_BYTES:
        megabytes = settings.MAX_ATTACHMENT_BYTES >> 20
        raise Refused(f"“{name}” is larger than {megabytes} MB. Send a smaller file, or split it.", field)
    if not content:
        raise Refused(f"“{name}” is empty.", field)
    return Upload(name, content)


def plain_name(given: str) -> str:
    """Without folders and invisible characters, and cut short ahead of its extension."""
    name = " ".join("".join(filter(str.isprintable, given.replace("\\", "/").rpartition("/")[2])).split())
    if len(name) > _LONGEST_NAME:
        suffix = PurePosixPath(name).suffix[:_LONGEST_SUFFIX]
        name = name[: _LONGEST_NAME - len(suffix)] + suffix
    return name or "Unnamed file"


def download_response(content: bytes, file: StoredUpload) -> HttpResponse:
    """Whatever the file holds, a browser saves it and does not open it as a page of this site."""
    return file_response(content, OPAQUE, file.name)
