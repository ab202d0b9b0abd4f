"""An incremental update: objects that are appended to a PDF, which leaves every earlier byte as it was."""

import hashlib
import secrets
from collections.abc import Callable

from reports.signing.appending.syntax import Entries, PdfFile, array, dictionary, number_of
from reports.signing.errors import SigningError

# The document has signatures, and must only be appended to.
_SIGNATURE_FLAGS = b"3"
# Printed, and locked.
_WIDGET_FLAGS = b"132"
_BLANK_RANGE = b"/ByteRange []".ljust(60)


class Update:
    def __init__(self, pdf: bytes) -> None:
        self.file = PdfFile(pdf)
        self.catalogue = self.file.entries(self.file.trailer[b"/Root"])
        self._catalogue_before = dict(self.catalogue)
        self._objects: dict[int, bytes] = {}
        self.next_number = int(self.file.trailer[b"/Size"])

    def add(self, value: bytes) -> bytes:
        """Returns the new object's reference."""
        self._objects[self.next_number] = value
        self.next_number += 1
        return b"%d 0 R" % (self.next_number - 1)

    def put(self, holder: Entries, key: bytes, value: bytes) -> None:
        """Give the entry a value in an object of its own, which is the one that it had, if any."""
        if holder.get(key, b"").endswith(b"R"):
            self._objects[number_of(holder[key])] = value
        else:
            holder[key] = self.add(value)

    def add_signature_field(self, name: str, page: bytes, widget: Entries, signature: Entries, room_bytes: int) -> None:
        """`signed` fills in the signature."""
        form = self.file.entries(self.catalogue.get(b"/AcroForm", b"<<>>"))
        fields, title = self.file.items(form.get(b"/Fields", b"[]")), b"(%s)" % name.encode()
        if any(self.file.entries(field).get(b"/T") == title for field in fields):
            raise SigningError("The document is already signed.")
        rest = dictionary(signature).removeprefix(b"<<")
        value = self.add(b"<< /Contents <%s> %s%s" % (b"00" * room_bytes, _BLANK_RANGE, rest))
        kind = {b"/FT": b"/Sig", b"/Type": b"/Annot", b"/Subtype": b"/Widget", b"/F": _WIDGET_FLAGS}
        field = self.add(dictionary({**kind, b"/T": title, b"/P": page, b"/V": value, **widget}))
        form |= {b"/Fields": array([*fields, field]), b"/SigFlags": _SIGNATURE_FLAGS}
        self.put(self.catalogue, b"/AcroForm", dictionary(form))
        page_entries = self.file.entries(page)
        page_entries[b"/Annots"] = array([*self.file.items(page_entries.get(b"/Annots", b"[]")), field])
        self._objects[number_of(page)] = dictionary(page_entries)

    def signed(self, signature_of_digest: Callable[[bytes], bytes]) -> bytes:
        """The whole file, with a signature over all of it but the room for that signature."""
        pdf = self.file.content
        head, _, tail = self.written().rpartition(b" " + _BLANK_RANGE)
        head, opening, room = head.rpartition(b"<")
        gap_start = len(pdf) + len(head)
        gap_end = gap_start + len(opening + room)
        byte_range = b"/ByteRange [0 %d %d %d]" % (gap_start, gap_end, 1 + len(_BLANK_RANGE) + len(tail))
        tail = b" " + byte_range.ljust(len(_BLANK_RANGE)) + tail
        digest = hashlib.sha256(pdf)
        digest.update(head + tail)
        signature = signature_of_digest(digest.digest()).hex().upper().encode()
        if len(signature) >= len(room):
            raise SigningError("The signature is larger than the room that was left for it.")
        return b"".join([pdf, head, b"<", signature.ljust(len(room) - 1, b"0"), b">", tail])

    def written(self, comment: bytes = b"") -> bytes:
        """The bytes to append. A comment goes between the objects and their table."""
        old = self.file.trailer
        if self.catalogue != self._catalogue_before:
            self._objects[number_of(old[b"/Root"])] = dictionary(self.catalogue)
        body, table = bytearray(b"\n"), [b"xref\n0 1\n0000000000 65535 f \n"]
        for number, value in sorted(self._objects.items()):
            table.append(b"%d 1\n%010d 00000 n \n" % (number, len(self.file.content) + len(body)))
            body += b"%d 0 obj\n%s\nendobj\n" % (number, value)
        body += comment
        version_id = b"<%s>" % secrets.token_hex(16).encode()
        document_id = self.file.items(old[b"/ID"])[0] if b"/ID" in old else version_id
        trailer = old | {
            b"/ID": array([document_id, version_id]),
            b"/Size": b"%d" % self.next_number,
            b"/Prev": b"%d" % self.file.xref_offset,
        }
        end = b"trailer\n%s\nstartxref\n%d\n%%%%EOF\n" % (dictionary(trailer), len(self.file.content) + len(body))
        return b"".join([body, *table, end])
