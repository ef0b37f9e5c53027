"""What the participant's transitions do."""

from core import clock
from core.templatetags.figures import day
from registrations import programmes, telling
from registrations.models import Registration, Review, Revision
from registrations.operations import assessing, drafting, rounds
from registrations.operations.move import Move


def settle_figures(registration: Registration) -> None:
    """Here and now, so that a submission never waits for a worker or freezes stale figures."""
    assert registration.draft
    assessing.assess_now(registration.draft, cause="It was submitted")


def submit(move: Move) -> None:
    registration, revision = move.registration, move.registration.draft
    assert revision
    programme = programmes.of(registration)
    case = programme.case(revision)
    revision.dated_at = case.dated_at
    revision.submitted_at, revision.submitted_by = case.now, move.by
    revision.account_scope = programme.account_scope(case)
    revision.save(update_fields=["dated_at", "submitted_at", "submitted_by", "account_scope"])
    registration.draft, registration.submitted, registration.name = None, revision, revision.name

    reviews = rounds.open_reviews(case)
    what = "an amendment" if revision.is_amendment else "it"
    move.record(f"Certified and submitted {what} as revision {revision.number}.")
    for review in reviews:
        if review.outcome != Review.Outcome.VERIFIED:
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
    draft, submitted = registration.draft, registration.submitted
    assert draft
    assert submitted
    move.record(f"Discarded revision {draft.number}.")
    registration.draft = None
    if registration.in_force is None:
        rounds.resume(submitted, after=draft)
        return
    if submitted != registration.in_force:
        body = f"{registration.organisation} dropped it. The accredited revision stays in force."
        move.tell(telling.reviewers(submitted.reviews.all()), "amendment dropped", body, link="")
    drop_amendment(registration)


def withdraw(move: Move) -> None:
    registration = move.registration
    if registration.submitted:
        standing = [registration.submitted_id, registration.in_force_id]
        reviewers = telling.reviewers(Review.objects.filter(revision__in=standing))
        move.tell(reviewers, "withdrawn", f"{registration.organisation} withdrew it: {move.note}")
        registration.draft = registration.in_force = None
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


def _request(review: Review) -> str:
    revision = review.revision
    asked = {
        Review.Duty.DECIDE: f"Decide it by {day(review.due_on)}.",
        Review.Duty.VERIFY: f"Verify it by {day(review.due_on)}.",
        Review.Duty.OBSERVE: "You need do nothing, but can object until it is decided, which "
        f"is due by {day(review.due_on)}."
        if review.pending
        else "Your objection stands until you take it back.",
    }
    return (
        f"{revision.registration.organisation} submitted revision {revision.number}, which counts "
        f"from {day(revision.dated_at)}. {asked[Review.Duty(review.duty)]}"
    )
