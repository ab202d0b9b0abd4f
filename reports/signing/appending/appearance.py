"""The visible signature: the stamp's page, copied into the document as a form."""

from datetime import datetime
from functools import lru_cache

from reports.pdf import stamp
from reports.signing.appending.syntax import REFERENCE, Entries, PdfFile, dictionary, entries_of
from reports.signing.appending.update import Update


def add_stamp(update: Update, page_width: float, subject: str, signed_at: datetime) -> Entries:
    """Returns the entries that make a signature's widget show it."""
    objects = _stamp_objects(subject, signed_at.replace(second=0, microsecond=0))
    new_numbers = {number: update.next_number + index for index, number in enumerate(objects)}
    references = []
    for value, content in objects.values():
        renumbered = REFERENCE.sub(lambda old: b"%d 0 R" % new_numbers[int(old[1])], value)
        references.append(update.add(renumbered + (b"" if content is None else b"\nstream\n%s\nendstream" % content)))
    return {b"/Rect": b"[%d %d %d %d]" % stamp.stamp_area(page_width), b"/AP": dictionary({b"/N": references[0]})}


@lru_cache(maxsize=1)
def _stamp_objects(subject: str, minute: datetime) -> dict[int, tuple[bytes, bytes | None]]:
    """The form, then all that it refers to, by their numbers in the stamp's file. A report's documents share them."""
    file = PdfFile(stamp.render_stamp(subject, minute))
    page = file.entries(file.first_page()[0])
    encoding, content = file.object(page[b"/Contents"])
    form = {
        b"/Type": b"/XObject",
        b"/Subtype": b"/Form",
        b"/BBox": b"[0 0 %d %d]" % (stamp.WIDTH, stamp.HEIGHT),
        b"/Resources": page[b"/Resources"],
    }
    objects = {0: (dictionary(entries_of(encoding) | form), content)}
    unread = [objects[0][0]]
    while unread:
        for reference in REFERENCE.finditer(unread.pop()):
            if (number := int(reference[1])) not in objects:
                objects[number] = file.object(reference[0])
                unread.append(objects[number][0])
    return objects
