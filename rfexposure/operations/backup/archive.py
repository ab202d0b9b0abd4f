"""The backup's format: a ZIP file with a manifest. Every later release must still read it."""

import hashlib
import lzma
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from zipfile import BadZipFile, ZipFile

import msgspec

from rfexposure.errors import Refused
from rfexposure.storage import file_store

FORMAT = 1
MANIFEST_NAME = "manifest.json"
# What `zipfile` raises depends on the byte that is damaged.
_UNREADABLE = (BadZipFile, EOFError, OSError, RuntimeError, ValueError, lzma.LZMAError, zlib.error)


class Table(msgspec.Struct, frozen=True, kw_only=True):
    """Its member holds one JSON array a line, with a value for each of `columns`."""

    name: str
    columns: list[str]
    rows: int
    last_id: int
    """The highest id ever given out, which may be that of a deleted row."""
    sha256: str

    @property
    def member(self) -> str:
        return table_member(self.name)


class File(msgspec.Struct, frozen=True):
    folder: file_store.Folder
    sha256: str

    @property
    def member(self) -> str:
        return f"files/{file_store.name_of(self.folder, self.sha256)}"


class Manifest(msgspec.Struct, frozen=True, kw_only=True):
    format: int
    release: str
    created_at: datetime
    migrations: list[tuple[str, str]]
    tables: list[Table]
    files: list[File]
    left_out: list[str]
    """The files that were already damaged or missing, a sentence each."""

    @property
    def summary(self) -> str:
        counts = Counter(file.folder for file in self.files)
        rows = sum(table.rows for table in self.tables)
        attachments = f"; attachments: {counts['attachments']:,}" if counts["attachments"] else ""
        return f"rows: {rows:,}; documents: {counts['documents']:,}; images: {counts['images']:,}{attachments}"


class _Header(msgspec.Struct):
    format: int
    release: str


def table_member(table_name: str) -> str:
    return f"tables/{table_name}.jsonl"


@contextmanager
def opened(path: Path) -> Iterator[tuple[ZipFile, Manifest]]:
    """The backup, once every member has matched its hash."""
    try:
        source = path.open("rb")
    except OSError as error:
        raise Refused(f"{path} cannot be read: {error.strerror}.") from None
    with source:
        begins_as_zip = source.read(2) == b"PK"
        try:
            archive = ZipFile(source)
        except _UNREADABLE:
            cause = "is cut short, or its end is damaged" if begins_as_zip else "is not an rfexposure backup"
            raise Refused(f"{path} {cause}.") from None
        manifest = _read_manifest(archive)
        entries: list[Table | File] = [*manifest.tables, *manifest.files]
        for entry in entries:
            _check(archive, entry.member, entry.sha256)
        yield archive, manifest


def _read_manifest(archive: ZipFile) -> Manifest:
    try:
        content = archive.read(MANIFEST_NAME)
        header = msgspec.json.decode(content, type=_Header)
        if header.format != FORMAT:
            raise later_release(header.release)
        return msgspec.json.decode(content, type=Manifest)
    except KeyError:
        raise Refused(f"The file has no {MANIFEST_NAME}: it is damaged, or is not an rfexposure backup.") from None
    except (*_UNREADABLE, msgspec.DecodeError) as error:
        raise Refused(f"The backup is damaged: {MANIFEST_NAME} cannot be read ({error}).") from None


def later_release(release: str) -> Refused:
    return Refused(f"The backup was made by release {release}, which is newer than this one. Upgrade, then restore.")


def _check(archive: ZipFile, member: str, sha256: str) -> None:
    digest = hashlib.sha256()
    try:
        with archive.open(member) as content:
            while chunk := content.read(1 << 20):
                digest.update(chunk)
    except KeyError:
        raise Refused(f"The backup is damaged: {member} is missing.") from None
    except _UNREADABLE as error:
        raise Refused(f"The backup is damaged: {member} cannot be read ({error}).") from None
    if digest.hexdigest() != sha256:
        raise Refused(f"The backup is damaged: {member} does not match its SHA-256.")
