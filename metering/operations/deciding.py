"""What a person does with a file that has been read: answer, match, confirm or discard."""

from collections import Counter
from collections.abc import Collection, Mapping

from django.db import transaction

from core import history
from core.errors import Conflict, Refused
from metering import phrases, queries
from metering.models import FileMeter, Upload
from metering.models.meter import NUMBER_LENGTH
from metering.operations.receiving import start_job
from metering.reading import Answers
from participants.models import User
from participants.queries import Ability, require
from rulebook import wording

State = Upload.State
Match = FileMeter.Match

DISCARDABLE = (*Upload.WAITING, State.FAILED)
REVISABLE = (*DISCARDABLE, State.STORED)
MOST_PROBLEMS = 20
KEPT_BY_A_CORRECTION = (
    *("organisation", "uploaded_by", "uploaded_at", "origin", "name", "size_bytes", "sha256"),
    *("answers", "matches", "skip_unmatched", "layout", "understanding"),
)


@transaction.atomic
def answer(upload: Upload, *, by: User, answers: Answers) -> Upload:
    """Read the file again with these answers. For a stored file that gives a correction of it."""
    upload = _revisable(_locked(upload, by=by, statuses=REVISABLE), by=by)
    upload.answers, upload.remembered_from = answers.to_json(), None
    start_job(upload, State.READING, by=by)
    summary = f"Answered: {phrases.of_answers(answers)}."
    history.record(upload, by=by, action="answered", summary=summary)
    return upload


@transaction.atomic
def match(
    upload: Upload,
    *,
    by: User,
    matches: Mapping[str, str | None],
    skip_unmatched: bool | None = None,
) -> Upload:
    """Send each named meter of the file to a meter number, or skip it with None.

    An empty number takes an earlier choice back. For a stored file this gives a correction of it.
    """
    upload = _locked(upload, by=by, statuses=(State.PREVIEW, State.STORED))
    chosen = {name: to for name, to in (upload.matches | dict(matches)).items() if to != ""}
    _check_matches(upload, asked=matches, chosen=chosen)
    upload = _revisable(upload, by=by)
    upload.matches = chosen
    if skip_unmatched is not None:
        upload.skip_unmatched = skip_unmatched
    start_job(upload, State.READING, by=by)
    summary = f"Chose where {wording.count(len(matches), 'meter')} of the file should go."
    if upload.skip_unmatched:
        summary += " Meters without a match are skipped."
    history.record(upload, by=by, action="matched", summary=summary)
    return upload


@transaction.atomic
def confirm(upload: Upload, *, by: User, preview: int) -> Upload:
    """Store what that preview showed. If it no longer holds, the worker previews again instead."""
    upload = _locked(upload, by=by, statuses=[State.PREVIEW])
    if preview != upload.preview:
        raise Conflict("The preview has changed since you saw it. Check it again, then confirm.")
    if unmatched := upload.file_meters.filter(match=Match.OPEN)[:MOST_PROBLEMS]:
        raise Refused(
            "Say which of your meters each of these is, or skip it.",
            problems=[row.name for row in unmatched],
        )
    if not upload.file_meters.exclude(match=Match.SKIPPED).exists():
        raise Refused("Every meter is skipped, so there is nothing to store. Discard the file.")
    upload.attended = True
    start_job(upload, State.STORING, by=by)
    history.record(upload, by=by, action="confirmed", summary="Confirmed the preview.")
    return upload


@transaction.atomic
def discard(upload: Upload, *, by: User) -> Upload:
    upload = _locked(upload, by=by, statuses=DISCARDABLE)
    upload.state = State.DISCARDED
    upload.save(update_fields=["state"])
    history.record(upload, by=by, action="discarded", summary="Discarded it. Nothing was stored.")
    return upload


def _locked(upload: Upload, *, by: User, statuses: Collection[str]) -> Upload:
    require(by, Ability.SUBMIT, upload.organisation)
    upload = Upload.objects.select_for_update(no_key=True).get(pk=upload.pk)
    if upload.status not in statuses:
        raise Conflict(f"That can't be done now. The upload's status is “{upload.status.label}”.")
    return upload


def _revisable(upload: Upload, *, by: User) -> Upload:
    """The upload itself, or for one that is stored, a new correction of it."""
    if upload.state == State.STORED:
        if queries.correction_of(upload):
            raise Conflict("A correction of this file is under way. Finish or discard it first.")
        kept = {name: getattr(upload, name) for name in KEPT_BY_A_CORRECTION}
        upload = Upload.objects.create(corrects=upload, file=upload.file.name, **kept)
        history.record(upload, by=by, action="reopened", summary="Began a correction.")
    upload.attended = True
    return upload


def _check_matches(
    upload: Upload, *, asked: Mapping[str, str | None], chosen: Mapping[str, str | None]
) -> None:
    names = set(upload.file_meters.values_list("name", flat=True))
    uses = Counter(number for name, number in chosen.items() if number and name in names)
    problems = [
        *(f"The file has no meter {name}." for name in asked if name not in names),
        *(f"{times} meters would go to {number}." for number, times in uses.items() if times > 1),
        *(
            f"{number[:20]}… is longer than {NUMBER_LENGTH} characters."
            for number in uses
            if len(number) > NUMBER_LENGTH
        ),
    ]
    if problems:
        raise Refused("Those matches can't be used.", problems=problems[:MOST_PROBLEMS])
