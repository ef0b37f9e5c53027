"""What the reviewers' transitions do."""

from django.core.exceptions import ValidationError

from registrations import guards, programmes, telling
from registrations.findings import listed
from registrations.models import Figure, Review
from registrations.operations import drafting, reviewing, submitting
from registrations.operations.move import Move
from rulebook import wording


def accredit(move: Move) -> None:
    registration, revision = move.registration, move.registration.submitted
    assert revision
    if (unverified := guards.unverified(registration)) and not move.note:
        message = f"Say why it is accredited without the agreement of {listed(unverified)}."
        raise ValidationError({"note": message})
    programme, resource = programmes.of(registration), registration.resource
    case = programme.case(revision)
    if not resource.unique_name:
        resource.unique_name = programme.unique_name(case)
        resource.save(update_fields=["unique_name"])
    registration.in_force = revision
    _answer(move, Review.Outcome.ACCREDITED)

    capacities = ", ".join(
        f"{wording.mw(figure.mw)} in {season}"
        for (key, season), figure in case.figures.items()
        if key == Figure.CAPACITY
    )
    summary = f"Accredited revision {revision.number} as {resource.unique_name}: {capacities}."
    move.record(f"{summary} {move.note}")
    people = [
        *telling.participant(registration),
        *telling.reviewers(revision.reviews.exclude(duty=Review.Duty.DECIDE)),
    ]
    move.tell(people, "accredited", f"{summary} {move.note}")


def return_with_deficiencies(move: Move) -> None:
    registration, revision = move.registration, move.registration.submitted
    assert revision
    _answer(move, Review.Outcome.RETURNED)
    for text in move.deficiencies:
        registration.deficiencies.create(text=text, raised_by=move.by)
    draft = drafting.open_draft(registration, source=revision)
    # Their wording stays out of the history, which the utilities read too.
    count = len(move.deficiencies)
    move.record(
        f"Returned revision {revision.number} with {count} deficienc{'y' if count == 1 else 'ies'}."
    )
    items = "\n".join(f"- {text}" for text in move.deficiencies)
    body = f"Correct these in revision {draft.number}, answer each, and submit again:\n{items}"
    move.tell(telling.participant(registration), "returned with deficiencies", body)


def reject(move: Move) -> None:
    _refuse(move, Review.Outcome.REJECTED, why=move.note)


def disown(move: Move) -> None:
    assert move.review
    why = f"{move.review} says that it names the wrong utility: {move.note}"
    _refuse(move, Review.Outcome.DISOWNED, why=why)
    move.review.revision.reviews.exclude(duty=Review.Duty.DECIDE).update(ended=True)


def _refuse(move: Move, outcome: Review.Outcome, *, why: str) -> None:
    registration, revision = move.registration, move.registration.submitted
    assert revision
    _answer(move, outcome)
    move.record(f"Rejected revision {revision.number}. {why}")
    if registration.in_force:
        submitting.drop_amendment(registration)
        subject, then = "amendment rejected", "The accredited revision stays in force."
    else:
        subject = "rejected"
        then = (
            "You can start a corrected copy from its page. That is a new submission, with its "
            "own review."
        )
    if outcome == Review.Outcome.DISOWNED:
        then += " Check the utilities on the customers' bills before you name them again."
    move.tell(telling.participant(registration), subject, f"{why}\n\n{then}")
    # With no link, since some of them can no longer open it.
    move.tell(telling.reviewers(revision.reviews.all()), subject, why, link="")


def _answer(move: Move, outcome: Review.Outcome) -> None:
    assert move.review
    reviewing.record_answer(move.review, by=move.by, outcome=outcome, note=move.note)
