"""Why a transition can't be made now. Each gives its reasons, or none."""

from core.templatetags.figures import day
from registrations import programmes
from registrations.models import Registration, Review, Revision


def ready_to_submit(registration: Registration) -> list[str]:
    return _blocking(registration.draft)


def ready_to_accredit(registration: Registration) -> list[str]:
    still_time = [
        f"{review} has until {day(review.due_on)} to verify it."
        for review in unverified(registration)
        if review.pending and review.days_left >= 0
    ]
    still_open = registration.deficiencies.filter(closed_at=None)
    return [
        *_blocking(registration.submitted),
        *still_time,
        *(f"Close this deficiency first: {deficiency}" for deficiency in still_open),
    ]


def may_amend(registration: Registration) -> list[str]:
    assert registration.in_force
    return programmes.of(registration).amendment_faults(programmes.case_of(registration.in_force))


def unverified(registration: Registration) -> list[Review]:
    """Verifiers who are silent, and anyone who has objected. Neither counts as approval."""
    reviews = Review.objects.filter(revision=registration.submitted_id, ended=False).select_related(
        "organisation"
    )
    return [
        review
        for review in reviews
        if review.outcome == Review.Outcome.OBJECTED
        or (review.pending and review.duty == Review.Duty.VERIFY)
    ]


def _blocking(revision: Revision | None) -> list[str]:
    assert revision
    findings = programmes.findings_of(programmes.shared_case_of(revision))
    return [f"{finding.message} ({finding.clause})" for finding in findings if finding.blocks]
