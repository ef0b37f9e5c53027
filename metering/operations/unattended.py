"""Stores a file when nobody is there to look at a preview."""

from typing import Any

from django.core.files import File
from django.db import transaction

from core.errors import Conflict, Refused
from metering.intake import opening
from metering.models import FileMeter, Upload
from metering.operations import processing, receiving, storing
from metering.reading import Answers, Question, Unreadable
from metering.reading.answers import NO_ANSWERS
from participants.models import Organisation, User


@transaction.atomic
def store_file(
    *, by: User, organisation: Organisation, file: "File[Any]", answers: Answers = NO_ANSWERS
) -> Upload:
    """Read and store a file in this process, as if its preview had been confirmed.

    A file that was stored before gives its earlier upload. One that can't be read, or that leaves
    a question or a meter open, is refused, and nothing of it is kept.
    """
    upload = receiving.receive(by=by, organisation=organisation, file=file, answers=answers)
    if upload.same_as:
        if upload.same_as.state != Upload.State.STORED:
            raise Conflict(f"{upload.name} has been uploaded already, and isn't stored yet.")
        return upload.same_as
    try:
        _read_and_store(upload, by=by)
    except Unreadable as error:
        upload.file.delete(save=False)
        raise Refused(f"{upload.name} can't be stored. {error}") from error
    return upload


def _read_and_store(upload: Upload, *, by: User) -> None:
    file = opening.read(upload, progress=_unwatched)
    if isinstance(file, Question):
        raise file
    rows = processing.prepare(upload, file)
    if unmatched := next((row for row in rows if row.match == FileMeter.Match.OPEN), None):
        raise Unreadable(f"It isn't clear which meter {unmatched} is.")
    storing.store(upload, file, rows, by=by, progress=_unwatched)


def _unwatched(fraction: float) -> None:
    """There is no job to show the progress of."""
