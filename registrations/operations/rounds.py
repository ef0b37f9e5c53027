"""A submission's reviews, and what they keep from those of the revision before."""

from datetime import timedelta

from django.db.models import F
from django.utils import timezone

from core import clock
from registrations import changes, programmes, signals
from registrations.case import Case
from registrations.models import Review, Revision

_CLOCK = ("started_at", "due_on")
_ANSWER = ("outcome", "note", "answered_by_id", "answered_at")


def open_reviews(case: Case) -> list[Review]:
    """They go on from where they were, unless the assets have changed (BPM-011 §4.2.7.4)."""
    programme, previous = programmes.of(case.registration), case.previous
    undecided = previous.reviews.filter(ended=False) if previous and not case.amends else []
    earlier = {(review.organisation_id, review.role): review for review in undecided}
    resumed = bool(
        previous and case.is_correction and not changes.of_assets(case.revision, since=previous)
    )
    stands = resumed and programme.verification_stands(case)
    reviews = []
    for reviewer in programme.reviewers(case):
        review = Review.objects.create(
            revision=case.revision, started_at=case.now, **reviewer._asdict()
        )
        if before := earlier.get((review.organisation_id, review.role)):
            _carry(before, review, resumed=resumed, stands=stands)
        reviews.append(review)
    return reviews


def resume(revision: Revision, *, after: Revision) -> None:
    """Put a revision back before its reviewers, `after` a draft that came to nothing."""
    revision.reviews.filter(outcome=Review.Outcome.PENDING).update(
        due_on=F("due_on") + _time_out_of_review(after)
    )


def _carry(before: Review, review: Review, *, resumed: bool, stands: bool) -> None:
    verified = before.outcome == Review.Outcome.VERIFIED
    _copy(before, review, "assignee_id")
    if before.duty == Review.Duty.OBSERVE and before.outcome == Review.Outcome.OBJECTED:
        # An observer needn't answer, so submitting again would otherwise wipe its objection.
        _copy(before, review, *_ANSWER)
    elif verified and stands:
        _copy(before, review, *_CLOCK, *_ANSWER)
    elif before.pending and resumed:
        _copy(before, review, *_CLOCK)
        review.due_on += _time_out_of_review(review.revision)
    review.save()
    if stands and (verified or before.pending):
        signals.review_carried.send(Review, source=before, target=review)


def _copy(source: Review, target: Review, *names: str) -> None:
    for name in names:
        setattr(target, name, getattr(source, name))


def _time_out_of_review(draft: Revision) -> timedelta:
    """Nobody can answer while the participant has it, so those days don't count against them."""
    return clock.today() - timezone.localdate(draft.created_at)
