"""Just enough of PDF's syntax to append to a file. Values stay the bytes that they were written as.

A general parser spends longer on a report's cross-reference table than the whole of signing takes this way.
Anything that this cannot read raises ValueError.
"""

import re
from collections.abc import Mapping

Entries = dict[bytes, bytes]

REFERENCE = re.compile(rb"(\d+)\s+0\s+R\b")
_BLANK = re.compile(rb"(?:[\s\0]+|%[^\r\n]*)*+")
_WORD = rb"[^\s\0()<>\[\]{}/%]"
_SIMPLE_VALUE = re.compile(rb"\d+\s+\d+\s+R\b|/%s*|%s+|<[\s0-9A-Fa-f]*>" % (_WORD, _WORD))
_NESTING = re.compile(rb"(<<|\[)|(>>|\])|(\()|<[^<>]*>|%[^\r\n]*")
_IN_STRING = re.compile(rb"\\.|[()]", re.DOTALL)
_START_OF_XREF = re.compile(rb"startxref\s+(\d+)\s+%%EOF\s*\Z")
_XREF_RUN = re.compile(rb"\s*(\d+) (\d+) *\r?\n")
_XREF_ENTRY = re.compile(rb"(\d{10}) 00000 n")
_XREF_ENTRY_BYTES = 20
_TRAILER = re.compile(rb"\s*trailer")
_OBJECT_HEAD = re.compile(rb"\s*(\d+) 0 obj")
_STREAM_HEAD = re.compile(rb"\s*stream\r?\n")


def entries_of(dictionary: bytes) -> Entries:
    if not dictionary.startswith(b"<<"):
        raise ValueError("Not a dictionary")
    items = items_of(dictionary[1:-1])
    return dict(zip(items[::2], items[1::2], strict=True))


def items_of(array: bytes) -> list[bytes]:
    items, position = [], _skip_blank(array, 1)
    while position < len(array) - 1:
        end = _end_of_value(array, position)
        items.append(array[position:end])
        position = _skip_blank(array, end)
    return items


def dictionary(entries: Mapping[bytes, bytes]) -> bytes:
    return b"<< %s >>" % b" ".join(b"%s %s" % entry for entry in entries.items())


def array(items: list[bytes]) -> bytes:
    return b"[%s]" % b" ".join(items)


def stream(entries: Mapping[bytes, bytes], content: bytes) -> bytes:
    return b"%s\nstream\n%s\nendstream" % (dictionary({**entries, b"/Length": b"%d" % len(content)}), content)


def text(value: str) -> bytes:
    """In hexadecimal, so that no text can be taken for syntax."""
    return b"<FEFF%s>" % value.encode("utf-16-be", "replace").hex().upper().encode()


class PdfFile:
    """A file with classic cross-reference tables. Only the objects that are asked for are read."""

    def __init__(self, content: bytes) -> None:
        self.content = content
        self.xref_offset = int(_expect(_START_OF_XREF, content, content.rfind(b"startxref"))[1])
        self._runs: list[tuple[range, int]] = []
        self.trailer = trailer = self._read_table(self.xref_offset)
        offset = self.xref_offset
        while b"/Prev" in trailer:
            if int(trailer[b"/Prev"]) >= offset:
                raise ValueError("The tables are not in order")
            offset = int(trailer[b"/Prev"])
            trailer = self._read_table(offset)

    def value(self, value: bytes) -> bytes:
        """The value itself, or what it refers to. Of a stream, its dictionary."""
        return self.object(value)[0] if value.endswith(b"R") and value[:1].isdigit() else value

    def entries(self, value: bytes) -> Entries:
        return entries_of(self.value(value))

    def items(self, value: bytes) -> list[bytes]:
        return items_of(self.value(value))

    def object(self, reference: bytes) -> tuple[bytes, bytes | None]:
        """Its value and, for a stream, its encoded content."""
        number = number_of(reference)
        head = _expect(_OBJECT_HEAD, self.content, self._offset_of(number))
        if int(head[1]) != number:
            raise ValueError(f"Object {number} is not where the table says")
        start = _skip_blank(self.content, head.end())
        end = _end_of_value(self.content, start)
        value = self.content[start:end]
        if opening := _STREAM_HEAD.match(self.content, end):
            length = int(self.value(entries_of(value)[b"/Length"]))
            return value, self.content[opening.end() : opening.end() + length]
        return value, None

    def first_page(self) -> tuple[bytes, float]:
        """Its reference and its width."""
        reference, box, visited = self.entries(self.trailer[b"/Root"])[b"/Pages"], b"[]", set()
        while reference not in visited:
            visited.add(reference)
            node = self.entries(reference)
            box = node.get(b"/MediaBox", box)
            if b"/Kids" not in node:
                return reference, float(self.items(box)[2])
            reference = _expect(REFERENCE, self.value(node[b"/Kids"])[1:].lstrip(), 0)[0]
        raise ValueError("The pages form a loop")

    def _read_table(self, offset: int) -> Entries:
        if not self.content.startswith(b"xref", offset):
            raise ValueError("Not a classic table")
        position = offset + len(b"xref")
        while run := _XREF_RUN.match(self.content, position):
            first, count = int(run[1]), int(run[2])
            self._runs.append((range(first, first + count), run.end()))
            position = run.end() + count * _XREF_ENTRY_BYTES
        start = _skip_blank(self.content, _expect(_TRAILER, self.content, position).end())
        trailer = entries_of(self.content[start : _end_of_value(self.content, start)])
        if b"/XRefStm" in trailer or b"/Encrypt" in trailer:
            raise ValueError("Compressed or encrypted objects")
        return trailer

    def _offset_of(self, number: int) -> int:
        for numbers, start in self._runs:
            if number in numbers:
                return int(_expect(_XREF_ENTRY, self.content, start + (number - numbers.start) * _XREF_ENTRY_BYTES)[1])
        raise ValueError(f"There is no object {number}")


def number_of(reference: bytes) -> int:
    return int(_expect(REFERENCE, reference, 0)[1])


def _expect(pattern: re.Pattern[bytes], content: bytes, position: int) -> re.Match[bytes]:
    match = pattern.match(content, position)
    if match is None:
        raise ValueError(f"Unexpected bytes at {position}")
    return match


def _skip_blank(content: bytes, position: int) -> int:
    return _expect(_BLANK, content, position).end()


def _end_of_value(content: bytes, position: int) -> int:
    if simple := _SIMPLE_VALUE.match(content, position):
        return simple.end()
    depth = 0
    while mark := _NESTING.search(content, position):
        opening, closing, string = mark.groups()
        position = _end_of_string(content, mark.start()) if string else mark.end()
        depth += bool(opening) - bool(closing)
        if depth <= 0:
            return position
    raise ValueError("A value has no end")


def _end_of_string(content: bytes, position: int) -> int:
    depth = 0
    for mark in _IN_STRING.finditer(content, position):
        depth += (mark[0] == b"(") - (mark[0] == b")")
        if depth == 0:
            return mark.end()
    raise ValueError("A string has no end")
