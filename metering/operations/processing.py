"""The worker's part: read a file, then store it or leave it for a person to look at."""

import hashlib
from collections.abc import Sequence
from dataclasses import asdict
from datetime import timedelta

from django.db import transaction

from core import history
from metering import locks
from metering.blocks.difference import MOST_EXAMPLES
from metering.intake import matching, opening, outline, planning
from metering.intake.opening import Progress
from metering.models import FileMeter, Upload
from metering.operations import storing
from metering.operations.meters import METERS_PER_QUERY
from metering.operations.receiving import start_job
from metering.reading import MeterFile, Question, Unreadable
from participants.models import User

State = Upload.State

SAME_SITTING = timedelta(hours=1)


@transaction.atomic
def process(upload: Upload, *, by: User, progress: Progress) -> None:
    """`by` started the job, and had the permission to then."""
    if upload.state not in Upload.WORKING:
        return
    upload.file_meters.all().delete()
    upload.questions, upload.warnings, upload.coverage, upload.examples = [], [], [], []
    upload.chart = b""
    try:
        with transaction.atomic():
            outcome = opening.read(upload, progress=_part(progress, 0, 0.7))
            if isinstance(outcome, Question):
                _ask(upload, outcome)
            else:
                _take_in(upload, outcome, by=by, progress=_part(progress, 0.7, 1))
    except Unreadable as error:
        upload.state, upload.error = State.FAILED, str(error)
        upload.save()
        history.record(upload, by=None, action="failed", summary=f"Could not read it. {error}")


def _ask(upload: Upload, question: Question) -> None:
    upload.state = State.QUESTION
    upload.questions = [asdict(open_answer) for open_answer in question.open_answers]
    upload.save()


def prepare(upload: Upload, file: MeterFile) -> list[FileMeter]:
    """Take the lock on the organisation's readings, and match and describe the file's meters."""
    if not file.channels:
        raise Unreadable("The file has no readings.")
    locks.lock_readings(upload.organisation)
    _check_still_correctable(upload)
    rows = matching.match(upload, file)
    outline.describe(upload, file, rows)
    return rows


def _take_in(upload: Upload, file: MeterFile, *, by: User, progress: Progress) -> None:
    rows = prepare(upload, file)
    only_adds = not upload.attended and not planning.may_overlap(rows)
    needs_no_look = only_adds and matching.is_certain(upload, rows)
    digest = "" if needs_no_look else _compare(upload, file, rows)
    progress(0.3)
    if _may_store(upload, rows, digest=digest):
        storing.store(upload, file, rows, by=by, progress=_part(progress, 0.3, 1))
        _pass_answers_on(upload, by=by)
    else:
        upload.outdated = upload.state == State.STORING
        upload.state, upload.preview_digest = State.PREVIEW, digest
        upload.preview += 1
        upload.save()
        FileMeter.objects.bulk_create(rows, batch_size=METERS_PER_QUERY)


def _check_still_correctable(upload: Upload) -> None:
    if upload.corrects:
        upload.corrects.refresh_from_db(fields=["state"])
        if upload.corrects.state != State.STORED:
            raise Unreadable("Another correction of this file was stored first.")


def _compare(upload: Upload, file: MeterFile, rows: Sequence[FileMeter]) -> str:
    """Note examples of what the upload would change, and give a digest of all of it."""
    digest = hashlib.sha256()
    for batch in planning.plans(upload, file, rows):
        for plan in batch:
            found = plan.difference
            counts = (found.added, found.changed, found.unchanged, found.removed, found.checksum)
            digest.update(repr((plan.row.name, plan.row.number, counts)).encode())
            upload.examples += [
                each._asdict() | {"meter": plan.row.number, "start": each.start.isoformat()}
                for each in found.examples[: MOST_EXAMPLES - len(upload.examples)]
            ]
    return digest.hexdigest()


def _may_store(upload: Upload, rows: list[FileMeter], *, digest: str) -> bool:
    if upload.state == State.STORING:
        return digest == upload.preview_digest
    alters = any(row.changed or row.removed for row in rows)
    return not upload.attended and not alters and matching.is_certain(upload, rows)


def _pass_answers_on(upload: Upload, *, by: User) -> None:
    """Files that were chosen together with this one needn't be asked the same questions."""
    if not upload.attended or not upload.layout:
        return
    waiting = upload.organisation.uploads.filter(
        state=State.QUESTION,
        attended=False,
        layout=upload.layout,
        uploaded_by=upload.uploaded_by,
        uploaded_at__range=(upload.uploaded_at - SAME_SITTING, upload.uploaded_at + SAME_SITTING),
    )
    for other in waiting.order_by("pk").select_for_update(skip_locked=True, no_key=True):
        start_job(other, State.READING, by=by)


def _part(progress: Progress, start: float, end: float) -> Progress:
    return lambda fraction: progress(start + fraction * (end - start))
