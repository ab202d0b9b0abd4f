"""A PDF file's objects, and the table that finds them."""

import hashlib
import zlib

COMPRESSION = 1
"""Higher levels take several times as long, and save a tenth."""


def stream(content: bytes, entries: str = "") -> bytes:
    return encoded_stream(zlib.compress(content, COMPRESSION), f"/Filter /FlateDecode {entries}")


def encoded_stream(content: bytes, entries: str) -> bytes:
    return b"<< /Length %d %s >>\nstream\n%s\nendstream" % (len(content), entries.encode(), content)


def string(text: str) -> str:
    """Any text as a PDF string. Printable ASCII stays readable, so that an address can be found in the file."""
    if text.isascii() and text.isprintable():
        return "(" + text.replace("\\", r"\\").replace("(", r"\(").replace(")", r"\)") + ")"
    return f"<feff{text.encode('utf-16-be', 'replace').hex()}>"


class PdfFile:
    def __init__(self) -> None:
        self._objects: list[bytes] = []

    def reserve(self) -> int:
        """A number for an object that others refer to before it is known."""
        return self.add(b"null")

    def add(self, value: str | bytes) -> int:
        self._objects.append(value.encode() if isinstance(value, str) else value)
        return len(self._objects)

    def put(self, number: int, value: str) -> None:
        self._objects[number - 1] = value.encode()

    def written(self, catalog: int, information: int) -> bytes:
        pieces, table = [b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n"], [b"0000000000 65535 f \n"]
        offset = len(pieces[0])
        for number, value in enumerate(self._objects, 1):
            pieces.append(b"%d 0 obj\n%s\nendobj\n" % (number, value))
            table.append(b"%010d 00000 n \n" % offset)
            offset += len(pieces[-1])
        identity = hashlib.sha256(b"".join(table) + self._objects[information - 1]).hexdigest()[:32]
        trailer = (
            f"<< /Size {len(table)} /Root {catalog} 0 R /Info {information} 0 R /ID [<{identity}> <{identity}>] >>"
        )
        ending = f"trailer\n{trailer}\nstartxref\n{offset}\n%%EOF\n"
        return b"".join([*pieces, b"xref\n0 %d\n" % len(table), *table, ending.encode()])
