"""What reviewers do short of deciding."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

from django.core.exceptions import PermissionDenied, ValidationError

from core import clock, history
from core.errors import Conflict, Refused
from core.templatetags.figures import day
from participants.models import User
from participants.queries import Ability, can, organisations_of, require
from registrations import queries, telling
from registrations.models import Registration, Review
from registrations.operations.locking import locked, save_changed
from registrations.standing import Standing


@contextmanager
def answering(review: Review, *, by: User) -> Iterator[Review]:
    """Gives a verifier's or an observer's review, fresh and locked, while it can be answered."""
    with locked(review.revision.registration) as registration:
        if (
            registration.status not in Registration.UNDER_REVIEW
            or registration.submitted_id != review.revision_id
        ):
            raise Conflict(f"{review.revision} is no longer in review, so nothing was saved.")
        fresh = require_theirs(review, by=by)
        fresh.revision.registration = registration
        yield fresh
    review.refresh_from_db()


def require_theirs(review: Review, *, by: User) -> Review:
    """Gives it as it stands now."""
    theirs = queries.reviews_of(by).filter(organisation__in=organisations_of(by, Ability.REVIEW))
    if fresh := theirs.exclude(duty=Review.Duty.DECIDE).filter(pk=review.pk).first():
        return fresh
    raise PermissionDenied(f"Only a reviewer at {review.organisation} can answer that.")


def verify(review: Review, *, by: User, note: str = "") -> None:
    """Also takes back an objection."""
    with answering(review, by=by) as fresh:
        if fresh.outcome == Review.Outcome.VERIFIED:
            raise Conflict(f"{fresh.answered_by} has already verified it.")
        record_answer(fresh, by=by, outcome=Review.Outcome.VERIFIED, note=note)
        registration = fresh.revision.registration
        did = "Verified" if fresh.duty == Review.Duty.VERIFY else "Has no objection to"
        summary = f"{did} revision {fresh.revision.number} for {fresh}. {note}".strip()
        history.record(registration, by=by, action="verify", summary=summary)


def object_to(review: Review, *, by: User, note: str) -> None:
    if not note.strip():
        raise ValidationError({"note": "Say what is wrong."})
    with answering(review, by=by) as fresh:
        record_answer(fresh, by=by, outcome=Review.Outcome.OBJECTED, note=note)
        registration = fresh.revision.registration
        # So that the operator can't accredit it without having seen this.
        save_changed(registration)
        summary = f"Objected to revision {fresh.revision.number} for {fresh}: {note}"
        history.record(registration, by=by, action="object", summary=summary)
        telling.tell(
            [*telling.participant(registration), *telling.operator(registration)],
            registration,
            cause=f"objection:{registration.version}",
            subject=f"{fresh.organisation} objects",
            body=note,
        )


def respond(review: Review, *, by: User, objects: bool, note: str = "") -> None:
    """The answer of one who is only notified, and needn't give any."""
    require_theirs(review, by=by)
    if review.duty != Review.Duty.OBSERVE:
        raise Refused("A utility answers by finishing its verification.")
    (object_to if objects else verify)(review, by=by, note=note)


def record_answer(review: Review, *, by: User, outcome: Review.Outcome, note: str) -> None:
    review.outcome, review.note = outcome, note
    review.answered_by, review.answered_at = by, clock.now()
    review.save(update_fields=["outcome", "note", "answered_by", "answered_at"])


def assign(review: Review, *, by: User, assignee: User | None) -> None:
    require(by, Ability.REVIEW, review.organisation)
    registration = review.revision.registration
    if assignee and not can(assignee, Ability.REVIEW, review.organisation):
        raise Refused(f"{assignee} isn't a reviewer at {review.organisation}.")
    if assignee and Standing(assignee, registration).is_conflicted(review):
        raise Refused(f"{assignee} can't decide their own organisation's submission.")
    with locked(registration):
        review.assignee = assignee
        review.save(update_fields=["assignee"])
        if assignee and assignee != by:
            telling.tell(
                [assignee],
                registration,
                cause=f"assigned:{review.pk}",
                subject="assigned to you",
                body=f"{by} assigned it to you. It is due on {day(review.due_on)}.",
            )


def escalate_overdue(today: date) -> None:
    """Silence is never an approval: it goes to the operator."""
    late = Review.objects.filter(duty=Review.Duty.VERIFY, due_on__lt=today)
    for review in queries.waiting(late):
        registration = review.revision.registration
        telling.tell(
            [*telling.operator(registration), *telling.reviewers([review])],
            registration,
            cause=f"overdue:{review.pk}",
            subject=f"{review} is overdue",
            body=f"{review} had until {day(review.due_on)} to verify it. The operator may wait, "
            "return it, or accredit it with a recorded reason.",
        )
