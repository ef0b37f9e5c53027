"""What the participant's transitions do."""

from core import clock
from core.templatetags.figures import day
from registrations import changes, programmes, signals, telling
from registrations.case import Case
from registrations.models import Registration, Review, Revision
from registrations.operations import assessing, drafting
from registrations.operations.move import Move
from registrations.programmes import Reviewer

_STILL_STANDS = (Review.Outcome.PENDING, Review.Outcome.VERIFIED, Review.Outcome.OBJECTED)


def settle_figures(registration: Registration) -> None:
    """Here and now, so that a submission never waits for a worker or freezes stale figures."""
    assert registration.draft
    assessing.assess_now(registration.draft, cause="It was submitted")


def submit(move: Move) -> None:
    registration, revision = move.registration, move.registration.draft
    assert revision
    programme = programmes.of(registration)
    case = programme.case(revision)
    continuing = _continuing_reviews(case)
    revision.dated_at, revision.submitted_at, revision.submitted_by = (
        case.dated_at,
        case.now,
        move.by,
    )
    revision.account_scope = programme.account_scope(case)
    revision.save(update_fields=["dated_at", "submitted_at", "submitted_by", "account_scope"])
    registration.draft, registration.submitted, registration.name = None, revision, revision.name

    reviews = [_open_review(case, reviewer, continuing) for reviewer in programme.reviewers(case)]
    what = "an amendment" if revision.is_amendment else "it"
    move.record(f"Certified and submitted {what} as revision {revision.number}.")
    for review in reviews:
        if review.pending:
            move.tell(telling.reviewers([review]), "submitted for your review", _request(review))
    if case.previous:
        _release_former_reviewers(move, case.previous, named=reviews)


def revise(move: Move) -> None:
    assert move.registration.submitted
    draft = drafting.open_draft(move.registration, source=move.registration.submitted)
    move.record(f"Took it out of review, to change it as revision {draft.number}.")


def amend(move: Move) -> None:
    assert move.registration.in_force
    draft = drafting.open_draft(move.registration, source=move.registration.in_force)
    move.record(f"Began an amendment as revision {draft.number}.")


def discard(move: Move) -> None:
    registration = move.registration
    move.record(f"Discarded {str(registration.draft).lower()}.")
    registration.draft = None
    if registration.in_force:
        drop_amendment(registration)


def withdraw(move: Move) -> None:
    registration = move.registration
    registration.in_force = None
    if registration.submitted:
        registration.draft = None
        reviewers = telling.reviewers(registration.submitted.reviews.all())
        move.tell(reviewers, "withdrawn", f"{registration.organisation} withdrew it: {move.note}")
    move.record(f"Withdrew it: {move.note}")


def drop_amendment(registration: Registration) -> None:
    """The accredited revision is the only one left, so nothing remains to be corrected."""
    assert registration.in_force
    registration.submitted, registration.name = registration.in_force, registration.in_force.name
    registration.deficiencies.filter(closed_at=None).update(closed_at=clock.now())


def _release_former_reviewers(move: Move, previous: Revision, *, named: list[Review]) -> None:
    """Whoever reviews the revision in force goes on seeing it until it is replaced."""
    if previous != move.registration.in_force:
        former = previous.reviews.exclude(organisation__in=[each.organisation for each in named])
        body = "It was submitted again without naming you, so you need do nothing more."
        move.tell(telling.reviewers(former), "no longer yours to review", body, link="")
        former.update(ended=True)


def _continuing_reviews(case: Case) -> list[Review]:
    """Reviews go on from where they were, unless the assets have changed (BPM-011 §4.2.7.4)."""
    previous = case.previous
    if not (previous and case.is_correction) or changes.of_assets(case.revision, since=previous):
        return []
    return list(previous.reviews.filter(outcome__in=_STILL_STANDS, ended=False))


def _open_review(case: Case, reviewer: Reviewer, continuing: list[Review]) -> Review:
    review = Review(revision=case.revision, started_at=case.now, **reviewer._asdict())
    same = (reviewer.organisation.pk, reviewer.role)
    earlier = next((r for r in continuing if (r.organisation_id, r.role) == same), None)
    if earlier is None:
        review.save()
        return review
    review.assignee_id = earlier.assignee_id
    if earlier.pending:
        review.started_at, review.due_on = earlier.started_at, earlier.due_on
    elif earlier.outcome == Review.Outcome.VERIFIED and programmes.of(
        case.registration
    ).verification_stands(case):
        for name in ("started_at", "due_on", "outcome", "note", "answered_by_id", "answered_at"):
            setattr(review, name, getattr(earlier, name))
    review.save()
    if not review.pending:
        signals.review_carried.send(Review, source=earlier, target=review)
    return review


def _request(review: Review) -> str:
    revision = review.revision
    asked = {
        Review.Duty.DECIDE: f"Decide it by {day(review.due_on)}.",
        Review.Duty.VERIFY: f"Verify it by {day(review.due_on)}.",
        Review.Duty.OBSERVE: f"You need do nothing, but can object until {day(review.due_on)}.",
    }
    return (
        f"{revision.registration.organisation} submitted revision {revision.number}, which counts "
        f"from {day(revision.dated_at)}. {asked[Review.Duty(review.duty)]}"
    )
