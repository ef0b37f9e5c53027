"""Tells what kind of file this is from its content, and unpacks archives."""

import gzip
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import Enum, auto
from io import BufferedIOBase
from lzma import LZMAError
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import IO

from metering.reading import limits
from metering.reading.errors import Unreadable
from metering.reading.sources.encoding import detect_encoding
from metering.reading.sources.nem12 import is_nem12

HEAD_BYTES = 1 << 16
# zipfile reports a damaged archive in many ways; a password is a RuntimeError.
DAMAGE = (zipfile.BadZipFile, zlib.error, LZMAError, EOFError, OSError, RuntimeError, ValueError)
FOREIGN = {
    b"%PDF": "a PDF, such as a bill",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"Rar!": "a RAR archive",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"PAR1": "a Parquet file",
    b"{\\rtf": "a word-processor document",
}
WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}


class Kind(Enum):
    TEXT = auto()
    NEM12 = auto()
    WORKBOOK = auto()
    MARKUP = auto()
    XML = auto()
    FOREIGN = auto()


@dataclass(frozen=True)
class Member:
    """A file that is no archive."""

    name: str
    path: Path
    kind: Kind
    # What a foreign file is, as a phrase.
    description: str = ""


@contextmanager
def unpacked(path: Path, *, name: str) -> Iterator[list[Member]]:
    """The file itself, or the files inside it, which last as long as the context."""
    try:
        limits.check(path.stat().st_size, limit=limits.FILE_BYTES, what="bytes")
        path.open("rb").close()
    except OSError as error:
        raise Unreadable(f"{name} can't be opened: {error.strerror}.") from error
    with TemporaryDirectory(prefix="loadledger-") as folder:
        try:
            members = list(_Unpacker(Path(folder)).members(path, name=name, depth=0))
        except DAMAGE as error:
            raise Unreadable(
                f"The archive is damaged, cut short or protected by a password ({error})."
            ) from error
        if not members:
            raise Unreadable("The archive is empty.")
        yield members


class _Unpacker:
    """Unpacks under names of its own, and counts the bytes that really come out."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._files = 0
        self._bytes = 0

    def members(self, path: Path, *, name: str, depth: int) -> Iterator[Member]:
        limits.check(depth, limit=limits.ARCHIVE_DEPTH, what="archives inside one another")
        with path.open("rb") as file:
            head = file.read(HEAD_BYTES)
        if head.startswith(b"\x1f\x8b"):
            with path.open("rb") as packed, gzip.open(packed) as stream:
                inner = self._copy(stream, packed_bytes=packed.tell)
            yield from self.members(inner, name=re.sub(r"(?i)\.gz$", "", name), depth=depth + 1)
        elif head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            yield from self._zip_members(path, name=name, depth=depth)
        else:
            yield Member(name, path, *_kind(head))

    def _zip_members(self, path: Path, *, name: str, depth: int) -> Iterator[Member]:
        with zipfile.ZipFile(path) as archive:
            entries = [entry for entry in archive.infolist() if _is_content(entry)]
            names = {entry.filename for entry in entries}
            size = sum(entry.file_size for entry in entries)
            limits.check(len(entries), limit=limits.ARCHIVE_MEMBERS, what="files in an archive")
            limits.check(size, limit=limits.UNPACKED_BYTES, what="bytes unpacked")
            limits.check_packing(unpacked_bytes=size, packed_bytes=path.stat().st_size)
            if names & WORKBOOK_PARTS:
                what = "bytes unpacked for a workbook. Save it as CSV"
                limits.check(size, limit=limits.WORKBOOK_UNPACKED_BYTES, what=what)
                yield Member(name, path, Kind.WORKBOOK)
            elif "[Content_Types].xml" in names:
                yield Member(name, path, Kind.FOREIGN, "a document or a presentation")
            else:
                for entry in entries:
                    with archive.open(entry) as stream:
                        inner = self._copy(stream)
                    yield from self.members(inner, name=entry.filename, depth=depth + 1)

    def _copy(
        self, stream: IO[bytes] | BufferedIOBase, *, packed_bytes: Callable[[], int] | None = None
    ) -> Path:
        """`packed_bytes` tells how far a stream of unknown size has got."""
        self._files += 1
        limits.check(self._files, limit=limits.ARCHIVE_MEMBERS, what="files in an archive")
        path = self._folder / str(self._files)
        with path.open("wb") as file:
            while block := stream.read(1 << 20):
                self._bytes += len(block)
                limits.check(self._bytes, limit=limits.UNPACKED_BYTES, what="bytes unpacked")
                file.write(block)
                if packed_bytes:
                    limits.check_packing(unpacked_bytes=file.tell(), packed_bytes=packed_bytes())
        return path


def _is_content(entry: zipfile.ZipInfo) -> bool:
    path = PurePosixPath(entry.filename)
    return not (entry.filename.endswith("/") or path.name[:1] == "." or "__MACOSX" in path.parts)


def _kind(head: bytes) -> tuple[Kind, str]:
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        return Kind.WORKBOOK, ""
    for magic, description in FOREIGN.items():
        if head.startswith(magic):
            return Kind.FOREIGN, description
    text = head.decode(detect_encoding(head), "replace").lstrip("\ufeff").strip().strip("\0")
    if not text and len(head) < HEAD_BYTES:
        return Kind.FOREIGN, "empty"
    if len(re.findall(r"[\x00-\x08\x0e-\x19]", text)) * 50 >= max(len(text), 1):
        return Kind.FOREIGN, "binary data"
    if re.match(r'\{\s*"|\[\s*[\[{]', text):
        return Kind.FOREIGN, "JSON"
    if re.match(r"<[?!]|<[\w:]+(\s+[\w:]+\s*=|>\s*<)", text):
        is_table = re.search(r"(?i)<(html|table|(ss:)?workbook)\b", text[:4096])
        return Kind.MARKUP if is_table else Kind.XML, ""
    return Kind.NEM12 if is_nem12(head) else Kind.TEXT, ""
