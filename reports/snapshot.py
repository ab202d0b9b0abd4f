"""All that a revision prints, frozen when it is submitted.

Snapshots are stored as JSON and must open in every later release: add fields with defaults, never rename one.
"""

import base64
import hashlib
import zlib
from contextlib import suppress
from datetime import date
from typing import Any, Literal

import msgspec

from rfexposure.calculation.output.result import Result

# The largest results are 80 MB of JSON, and a tenth of that when packed. A database row is rewritten whole, under a
# lock, at each step of the review.
PACKED_ABOVE_BYTES = 4_000_000
_PACKED = "zlib:"


class Person(msgspec.Struct, frozen=True):
    name: str
    job_title: str = ""


class Site(msgspec.Struct, frozen=True):
    name: str
    address: str


class Accreditation(msgspec.Struct, frozen=True):
    authority: str
    number: str
    scope: str = ""


class Image(msgspec.Struct, frozen=True):
    """A stored JPEG or PNG, named by its content so that the snapshot's hash covers it."""

    sha256: str
    caption: str = ""


class Laboratory(msgspec.Struct, frozen=True):
    name: str
    sites: tuple[Site, ...] = ()
    accreditations: tuple[Accreditation, ...] = ()
    email: str = ""
    phone: str = ""
    website: str = ""
    logo: Image | None = None
    paper_size: Literal["A4", "Letter"] = "A4"
    general_conditions: str = ""
    client_data_disclaimer: str = ""


class Customer(msgspec.Struct, frozen=True):
    name: str
    address: str = ""
    contact_name: str = ""
    contact_email: str = ""
    contact_phone: str = ""


class HistoryEntry(msgspec.Struct, frozen=True):
    """An earlier, issued revision of the same report."""

    number: int
    issued_on: date
    reason: str
    prepared_by: str
    changes: tuple[str, ...] = ()
    withdrawn: bool = False


class Snapshot(msgspec.Struct, frozen=True, kw_only=True):
    format: int = 1
    report_number: str
    revision_number: int
    reason: str
    changes: tuple[str, ...] = ()
    history: tuple[HistoryEntry, ...] = ()
    lab: Laboratory
    site: Site | None = None
    client: Customer
    evaluated_by: Person
    evaluated_on: date
    photos: tuple[Image, ...] = ()
    declaration: dict[str, Any]
    result: Result

    def to_json(self) -> str:
        return msgspec.json.encode(self, order="deterministic").decode()

    def to_stored(self) -> str:
        """The JSON, packed if it is large. `content_of` gives its bytes back."""
        content = msgspec.json.encode(self, order="deterministic")
        if len(content) <= PACKED_ABOVE_BYTES:
            return content.decode()
        return _PACKED + base64.b64encode(zlib.compress(content, 1)).decode()

    @classmethod
    def from_json(cls, text: str) -> "Snapshot":
        return msgspec.json.decode(content_of(text), type=cls)


class Release(msgspec.Struct, frozen=True, kw_only=True):
    """What approval and issue add to a snapshot. A draft has none."""

    approved_by: Person
    approved_on: date
    issued_on: date
    verification_url: str
    content_sha256: str
    confirmed_table_ids: tuple[str, ...] = ()
    """The unverified tables that a reviewer had confirmed against the lab's own copy of the standard."""


def content_of(snapshot_json: str) -> bytes:
    """The JSON of a stored snapshot. One that cannot be unpacked comes back as it is, and fails its hash."""
    if snapshot_json.startswith(_PACKED):
        with suppress(ValueError, zlib.error):
            return zlib.decompress(base64.b64decode(snapshot_json.removeprefix(_PACKED)))
    return snapshot_json.encode()


def content_hash(snapshot_json: str) -> str:
    return hashlib.sha256(content_of(snapshot_json)).hexdigest()
