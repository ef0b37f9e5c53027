"""Who is told about a registration."""

from collections.abc import Iterable

from core import notices
from participants.models import Organisation, User
from participants.queries import Ability, members_of, with_role
from registrations.models import Registration, Review


def tell(
    people: Iterable[User],
    registration: Registration,
    *,
    cause: str,
    subject: str,
    body: str,
    link: str | None = None,
) -> None:
    """The link goes to the registration unless another, or none, is given."""
    notices.notify(
        people,
        cause=f"registration:{registration.pk}:{cause}",
        subject=f"{registration}: {subject}",
        body=body,
        link=registration.get_absolute_url() if link is None else link,
    )


def participant(registration: Registration) -> list[User]:
    return list(members_of(registration.organisation, Ability.SUBMIT))


def operator(registration: Registration) -> list[User]:
    return reviewers(
        Review.objects.filter(revision=registration.submitted_id, duty=Review.Duty.DECIDE)
    )


def reviewers(reviews: Iterable[Review]) -> list[User]:
    organisations = {review.organisation for review in reviews if not review.ended}
    return [user for each in organisations for user in members_of(each, Ability.REVIEW)]


def operator_of(market: str) -> list[User]:
    """For what concerns a registration that nobody is reviewing yet."""
    operators = with_role(Organisation.Role.OPERATOR, market=market)
    return [user for each in operators for user in members_of(each, Ability.REVIEW)]
