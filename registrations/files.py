"""What an uploaded document is, judged by its content and never by its name."""

import hashlib
import re
from dataclasses import dataclass
from typing import Any

import filetype
from django.core.exceptions import ValidationError
from django.core.files import File
from django.http import FileResponse
from django.template.defaultfilters import filesizeformat

from registrations.models import StoredFile

MAX_BYTES = 100 * 1024 * 1024
ACCEPTED = "PDF, Word, Excel, OpenDocument, an image (PNG, JPEG, TIFF), a ZIP or plain text"
_EXTENSIONS = {"pdf", "doc", "docx", "xls", "xlsx", "odt", "ods", "rtf", "png", "jpg", "tif", "zip"}
_HEAD_BYTES = 8192
_CONTROL_BYTES = re.compile(rb"[\x00-\x08\x0e-\x19]")
_UTF_16_MARKS = (b"\xff\xfe", b"\xfe\xff")


@dataclass(frozen=True)
class Content:
    media_type: str
    size_bytes: int
    sha256: str


def inspect(file: "File[Any]") -> Content:
    if not file.size:
        raise _refusal(f"{file.name} is empty.")
    if file.size > MAX_BYTES:
        raise _refusal(
            f"{file.name} is {filesizeformat(file.size)}. The limit is {filesizeformat(MAX_BYTES)}."
        )
    file.seek(0)
    media_type = _media_type(file.read(_HEAD_BYTES))
    if media_type is None:
        raise _refusal(f"{file.name} isn't a kind of file that we keep. Upload {ACCEPTED}.")
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    return Content(media_type, file.size, digest.hexdigest())


def _media_type(head: bytes) -> str | None:
    if head.startswith(_UTF_16_MARKS):
        return "text/plain"
    if (kind := filetype.guess(head)) and kind.extension in _EXTENSIONS:
        return str(kind.mime)
    # A signature can be two letters, so "BMW plant" would pass for a bitmap. A web page is text
    # too, and is kept as such: it is never served as anything else.
    return None if _CONTROL_BYTES.search(head) else "text/plain"


def _refusal(message: str) -> ValidationError:
    return ValidationError({"file": message})


def download(stored: StoredFile) -> FileResponse:
    """Always as an attachment, so that no document is ever run as a page of ours."""
    return FileResponse(
        stored.file.open(), as_attachment=True, filename=stored.name, content_type=stored.media_type
    )
