"""All that a revision prints, frozen when it is submitted.

Snapshots are stored as JSON and must open in every later release: add fields with defaults, never rename one.
"""

import base64
import gc
import hashlib
import zlib
from contextlib import suppress
from datetime import date
from functools import lru_cache
from threading import Lock
from typing import Any, Literal
from weakref import WeakValueDictionary

import msgspec
from msgspec.structs import replace

from reports.document.channels import Channels
from reports.document.form import Form
from rfexposure.calculation.output.result import Assessment, ModePower, Result

# The largest results are 80 MB of JSON, and a tenth of that when packed. A database row is rewritten whole, under a
# lock, at each step of the review.
PACKED_ABOVE_BYTES = 4_000_000
_PACKED = "zlib:"
_PIECE_BYTES = 2**16


class Person(msgspec.Struct, frozen=True):
    name: str
    job_title: str = ""
    signature_sha256: str = ""
    """Of the image of their signature, where the form prints one."""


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


class AttachedFile(msgspec.Struct, frozen=True):
    """A file kept with the EUT, such as the client's table or a datasheet.

    Its name is left out: that is for the lab's staff, and a client can read the snapshot of an issued revision.
    """

    sha256: str
    kind: str
    size_bytes: int


class ClientConfirmation(msgspec.Struct, frozen=True):
    """The client's word that the declared data with this hash are right."""

    name: str
    confirmed_on: date
    sha256: str


class TableRemark(msgspec.Struct, frozen=True):
    """Printed under the results of one standard in one condition."""

    standard: str
    condition: str
    text: str


class Answer(msgspec.Struct, frozen=True):
    """Why a warning does not stand in the way."""

    code: str
    where: str
    subject: str
    message: str
    text: str
    author: str


class Confirmation(msgspec.Struct, frozen=True):
    """An unverified table, or the lab's own copy of one, agrees with the copy of the standard that `source` names."""

    table_id: str
    source: str
    confirmed_by: str
    confirmed_on: date


class AuthorityPart(msgspec.Struct, frozen=True, kw_only=True):
    """What stands in one authority's own report in place of the combined one's."""

    authority: str
    changes: tuple[str, ...]
    history: tuple[HistoryEntry, ...]
    result: Result
    """Its assessments and modes are left empty where they are those of the combined result."""


class Snapshot(msgspec.Struct, frozen=True, kw_only=True, weakref=True):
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
    attachments: tuple[AttachedFile, ...] = ()
    declaration: dict[str, Any]
    result: Result
    form: Form | None = None
    """None in a revision frozen before there were forms."""
    channels: tuple[Channels, ...] = ()
    """Where the form prints low, middle and high channels."""
    remarks: str = ""
    table_remarks: tuple[TableRemark, ...] = ()
    outside_scope: bool = False
    parts: tuple[AuthorityPart, ...] = ()
    """One for each authority, if each is to get a report of its own."""
    authority: str = ""
    """Set only in a snapshot that has been narrowed to one of `parts`, which is never stored."""

    def to_json(self) -> str:
        return msgspec.json.encode(self, order="deterministic").decode()

    def to_stored(self) -> str:
        """The JSON, packed if it is large. `content_of` gives its bytes back."""
        content = msgspec.json.encode(self, order="deterministic")
        if len(content) <= PACKED_ABOVE_BYTES:
            return content.decode()
        return f"{_PACKED}{len(content)}:{base64.b64encode(zlib.compress(content, 1)).decode()}"

    @classmethod
    def from_json(cls, text: str) -> "Snapshot":
        if not is_packed(text):
            return msgspec.json.decode(text, type=cls)
        # A page, its preview and the worker may all want a large snapshot at once, and share one copy of it.
        key = hashlib.sha256(text.encode()).digest()
        with _unpacking:
            snapshot = _in_use.get(key)
            if snapshot is None:
                # Another may be garbage that only waits for the collector.
                gc.collect()
                snapshot = _in_use[key] = _unpacked(text, whole=True)
        return snapshot

    @classmethod
    def outline_of(cls, text: str) -> "Snapshot":
        """The snapshot; if it is a large one, with the result's assessments and modes left empty."""
        return _packed_outline(text) if is_packed(text) else cls.from_json(text)


@lru_cache(maxsize=2)
def _packed_outline(text: str) -> Snapshot:
    """Every step of a review asks for it, and unpacking takes half a second."""
    return _unpacked(text, whole=False)


def _unpacked(text: str, *, whole: bool) -> Snapshot:
    parts: dict[str, Any] = msgspec.json.decode(content_of(text), type=dict[str, msgspec.Raw])
    result: dict[str, Any] = msgspec.json.decode(parts["result"], type=dict[str, msgspec.Raw])
    parts["result"] = result | {"assessments": (), "modes": ()}
    outline = msgspec.json.decode(msgspec.json.encode(parts), type=Snapshot)
    if not whole:
        return outline
    # One at a time, because no other thread runs while msgspec decodes.
    undecoded = msgspec.json.decode(result["assessments"], type=list[msgspec.Raw])
    assessments = tuple(msgspec.json.decode(each, type=Assessment) for each in undecoded)
    modes = msgspec.json.decode(result["modes"], type=tuple[ModePower, ...])
    return replace(outline, result=replace(outline.result, assessments=assessments, modes=modes))


_in_use: WeakValueDictionary[bytes, Snapshot] = WeakValueDictionary()
_unpacking = Lock()


class Release(msgspec.Struct, frozen=True, kw_only=True):
    """What approval and issue add to a snapshot. A draft has none."""

    approved_by: Person
    approved_on: date
    issued_on: date
    verification_url: str
    content_sha256: str
    confirmed_table_ids: tuple[str, ...] = ()
    """The unverified tables that a reviewer had confirmed against the lab's own copy of the standard."""
    confirmations: tuple[Confirmation, ...] = ()
    answers: tuple[Answer, ...] = ()
    client_confirmation: ClientConfirmation | None = None


def is_packed(snapshot_json: str) -> bool:
    return snapshot_json.startswith(_PACKED)


def content_of(snapshot_json: str) -> bytes:
    """The JSON of a stored snapshot. One that cannot be unpacked comes back as it is, and is no JSON."""
    if is_packed(snapshot_json):
        with suppress(ValueError, zlib.error):
            _, size_bytes, packed = snapshot_json.split(":")
            # Told the exact size, zlib fills one buffer instead of joining pieces, which takes twice the memory.
            return zlib.decompress(base64.b64decode(packed), bufsize=int(size_bytes))
    return snapshot_json.encode()


def content_hash(snapshot_json: str) -> str:
    if is_packed(snapshot_json):
        with suppress(ValueError, zlib.error):
            return _hash_in_pieces(base64.b64decode(snapshot_json.rpartition(":")[2]))
    return hashlib.sha256(snapshot_json.encode()).hexdigest()


def _hash_in_pieces(packed: bytes) -> str:
    digest, unpacker = hashlib.sha256(), zlib.decompressobj()
    for start in range(0, len(packed), _PIECE_BYTES):
        digest.update(unpacker.decompress(packed[start : start + _PIECE_BYTES]))
    if not unpacker.eof:
        raise ValueError("The packed snapshot is cut short.")
    return digest.hexdigest()
