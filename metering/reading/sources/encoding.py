"""Turns text in any common encoding into blocks of UTF-8 that end with a line."""

import codecs
from collections.abc import Iterator
from pathlib import Path

from metering.reading import limits

BLOCK_BYTES = 8 << 20
# Titles make the first block ragged and so slow to parse. It is also the sample for inference.
FIRST_BLOCK_BYTES = 1 << 18
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def detect_encoding(head: bytes) -> str:
    """A Unicode encoding. What then fails as UTF-8 is read as Windows-1252."""
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return encoding
    # Digits and separators leave every other byte of UTF-16 zero.
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if abs(even - odd) * 4 > len(head):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def blocks(path: Path) -> Iterator[tuple[bytes, float]]:
    """Whole lines that end in a line feed, each time with the fraction of the file read."""
    rest = b""
    for data, fraction in _transcoded(path):
        data = rest + data
        end = _last_line_end(data)
        rest = data[end:]
        limits.check(len(rest), limit=limits.LINE_BYTES, what="bytes in a line")
        if end:
            yield _normalised(data[:end]), fraction
    if rest:
        yield _normalised(rest.rstrip(b"\r\n") + b"\n"), 1.0


def _transcoded(path: Path) -> Iterator[tuple[bytes, float]]:
    size = path.stat().st_size
    with path.open("rb") as file:
        data = file.read(FIRST_BLOCK_BYTES)
        encoding = detect_encoding(data)
        decoder = codecs.getincrementaldecoder(encoding)("replace")
        data = data.removeprefix(codecs.BOM_UTF8)
        while data:
            yield data if encoding == "utf-8" else decoder.decode(data).encode(), file.tell() / size
            data = file.read(BLOCK_BYTES)


def _last_line_end(data: bytes) -> int:
    """Where to cut: after a line, and outside quotes unless a stray one never closes."""
    # A carriage return at the very end may be the first half of a pair.
    end = data.rfind(b"\n") + 1 or data.rfind(b"\r", 0, -1) + 1
    if b'"' in data and data.count(b'"', 0, end) % 2:
        opening = data.rfind(b'"', 0, end)
        if end - opening < 10_000:
            return data.rfind(b"\n", 0, opening) + 1
    return end


def _normalised(block: bytes) -> bytes:
    if b"\r" in block:
        block = block.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if b"\0" in block:
        block = block.replace(b"\0", b"")
    if not block.isascii():
        try:
            block.decode()
        except UnicodeDecodeError:
            return b"\n".join(map(_as_utf8, block.split(b"\n")))
    return block


def _as_utf8(line: bytes) -> bytes:
    try:
        line.decode()
    except UnicodeDecodeError:
        return line.decode("cp1252", "replace").encode()
    return line
