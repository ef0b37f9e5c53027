"""Deficiencies, requests for documents, and comments."""

from collections.abc import Sequence
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files import File
from django.db import transaction
from django.urls import reverse

from core import clock, history
from core.errors import Conflict, Refused
from core.templatetags.figures import day
from participants.models import Organisation, User
from participants.queries import Ability, require
from registrations import files, programmes, telling, workflow
from registrations.models import (
    Comment,
    Deficiency,
    DocumentRequest,
    Enclosure,
    Registration,
    Review,
)
from registrations.operations import documents
from registrations.operations.drafting import editing
from registrations.operations.locking import locked
from registrations.standing import Standing


def answer_deficiency(deficiency: Deficiency, *, by: User, answer: str) -> None:
    if not answer.strip():
        raise ValidationError({"answer": "Say what you have done about it."})
    summary = f"Answered the deficiency “{deficiency}”: {answer}"
    with editing(deficiency.registration, by=by, version=None, summary=summary):
        deficiency.refresh_from_db()
        if deficiency.closed_at:
            raise Conflict("That deficiency has been closed.")
        deficiency.answer, deficiency.answered_at = answer.strip(), clock.now()
        deficiency.save(update_fields=["answer", "answered_at"])


def close_deficiency(deficiency: Deficiency, *, by: User) -> None:
    with locked(deficiency.registration) as registration:
        workflow.require_operator(by, registration)
        deficiency.refresh_from_db()
        if deficiency.closed_at:
            raise Refused("That deficiency is already closed.")
        deficiency.closed_at = clock.now()
        deficiency.save(update_fields=["closed_at"])
        history.record(registration, by=by, action="close", summary="Closed a deficiency.")


def request_documents(registration: Registration, *, by: User, text: str) -> DocumentRequest:
    with locked(registration) as fresh:
        workflow.require_operator(by, fresh)
        if fresh.ended:
            raise Refused(f"This registration is {fresh.status}.")
        due_on = programmes.of(fresh).request_due_on(fresh.planning_year, today=clock.today())
        request = DocumentRequest(registration=fresh, text=text, requested_by=by, due_on=due_on)
        request.full_clean()
        request.save()
        summary = f"Requested more documents, by {day(due_on)}."
        history.record(fresh, by=by, action="request", summary=summary)
        telling.tell(
            telling.participant(fresh),
            fresh,
            cause=f"request:{request.pk}",
            subject=f"more documents are needed by {day(due_on)}",
            body=text,
            link=reverse("discussion", args=[fresh.pk]),
        )
    return request


def answer_request(
    request: DocumentRequest, *, by: User, answer: str = "", enclosures: Sequence["File[Any]"] = ()
) -> None:
    """A late answer is taken, and marked as late."""
    require(by, Ability.SUBMIT, request.registration.organisation)
    if not (answer.strip() or enclosures):
        raise ValidationError("Write an answer or attach a file.")
    for file in enclosures:  # all of them first, so that a bad one leaves none behind
        files.inspect(file)
    with locked(request.registration) as registration:
        request.refresh_from_db()
        if request.answered_at:
            raise Conflict("That request has already been answered.")
        request.answer, request.answered_at = answer.strip(), clock.now()
        request.save(update_fields=["answer", "answered_at"])
        for file in enclosures:
            documents.store(Enclosure(request=request), by=by, file=file)
        history.record(
            registration, by=by, action="answer", summary="Answered a request for documents."
        )
        telling.tell(
            telling.operator(registration),
            registration,
            cause=f"answer:{request.pk}",
            subject=f"your request is {request.state}",
            body=f"You asked: {request.text}\n\n{request.answer}",
            link=reverse("discussion", args=[registration.pk]),
        )


@transaction.atomic
def comment(
    registration: Registration,
    *,
    by: User,
    audience: str,
    text: str,
    organisation: Organisation | None = None,
) -> Comment:
    """`organisation` is needed only by somebody who has a part in it for more than one."""
    voices = require_voice(Standing(by, registration))
    if organisation not in (None, *voices):
        raise PermissionDenied(f"You can't comment on it for {organisation}.")
    if organisation is None and len(voices) > 1:
        raise ValidationError({"organisation": "Say which organisation you are writing for."})
    written = Comment(
        registration=registration,
        organisation=organisation or voices[0],
        author=by,
        audience=audience,
        text=text,
    )
    written.full_clean()
    written.save()
    telling.tell(
        [reader for reader in _addressees(written) if reader != by],
        registration,
        cause=f"comment:{written.pk}",
        subject=f"a comment from {written.organisation}",
        body=text,
        link=reverse("discussion", args=[registration.pk]),
    )
    return written


def require_voice(standing: Standing) -> list[Organisation]:
    if voices := list(standing.voices()):
        return voices
    raise PermissionDenied("Only its submitters and reviewers can comment on a registration.")


def _addressees(written: Comment) -> list[User]:
    registration = written.registration
    match written.audience:
        case Comment.Audience.PARTICIPANT:
            return telling.participant(registration)
        case Comment.Audience.OPERATOR:
            return telling.operator(registration)
        case Comment.Audience.EVERYONE:
            reviews = Review.objects.filter(revision=registration.submitted_id)
            return [*telling.participant(registration), *telling.reviewers(reviews)]
    return []
