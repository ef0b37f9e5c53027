"""What each organisation has to do, and by when. Home pages, feeds and reminders all read this."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date

from django.db.models import F, Q
from django.urls import reverse
from django.utils.text import Truncator

from core import clock, notices
from core.templatetags import figures
from markets.models import PlanningYear
from markets.queries import rules_for
from participants.models import Membership, Organisation, User
from participants.queries import Ability, members_of, memberships_of
from registrations import programmes, queries
from registrations.models import Contest, DocumentRequest, Registration, Review
from rulebook import wording

# A reminder goes out when a deadline first comes within each of these.
REMINDER_DAYS = (1, 7)


@dataclass(frozen=True, kw_only=True)
class Deadline:
    # The same from day to day, and for no other deadline.
    key: str
    title: str
    day: date
    link: str
    # Whose work it is within the organisation.
    ability: Ability = Ability.SUBMIT
    # False for a date in the market's calendar, which may ask nothing of them.
    is_task: bool = True

    @property
    def days_left(self) -> int:
        return (self.day - clock.today()).days

    @property
    def time_left(self) -> str:
        left = self.days_left
        return "Overdue" if left < 0 else wording.count(left, "day") if left else "Today"

    @property
    def tone(self) -> str:
        return (
            "bad"
            if self.days_left < 0
            else "warn"
            if self.days_left <= max(REMINDER_DAYS)
            else "neutral"
        )


Source = Callable[[Organisation], Iterable[Deadline]]

_sources: list[Source] = []


def source(function: Source) -> Source:
    _sources.append(function)
    return function


def of(organisation: Organisation) -> list[Deadline]:
    """Earliest first. A task stays until it is done; a market date goes once it has passed."""
    found = (deadline for each in _sources for deadline in each(organisation))
    current = [deadline for deadline in found if deadline.is_task or deadline.days_left >= 0]
    return sorted(current, key=lambda deadline: deadline.day)


def of_user(user: User) -> list[Deadline]:
    """Of each of their organisations, where they could act on it or are there to watch."""
    found = {
        each.key: each
        for membership in memberships_of(user)
        for each in of(membership.organisation)
        if membership.role in (*each.ability.value, Membership.Role.READ_ONLY)
    }
    return sorted(found.values(), key=lambda deadline: deadline.day)


def remind(today: date) -> None:
    for organisation in Organisation.objects.all():
        for deadline in of(organisation):
            left = (deadline.day - today).days
            if within := next((days for days in REMINDER_DAYS if 0 <= left <= days), None):
                when = f"in {wording.count(left, 'day')}" if left else "today"
                notices.notify(
                    members_of(organisation, deadline.ability),
                    cause=f"reminder:{deadline.key}:{deadline.day}:{within}",
                    subject=f"Due {when}: {deadline.title}",
                    body=f"The last day is {figures.day(deadline.day)}, up to midnight in "
                    "market time.",
                    link=deadline.link,
                )


@source
def _market_dates(organisation: Organisation) -> Iterator[Deadline]:
    for programme in programmes.every().values():
        keys = (
            programme.milestones_of(organisation)
            if programme.market in organisation.markets
            else set()
        )
        years = PlanningYear.objects.filter(
            market=programme.market, start_year__gte=clock.today().year
        )
        for year in years if keys else []:
            for entry in rules_for(year).dates.entries():
                if entry.key in keys:
                    yield Deadline(
                        key=f"year:{year.pk}:{entry.key}",
                        title=f"{entry.title} ({year})",
                        day=entry.date,
                        link=f"{reverse('calendar')}?year={year.pk}",
                        ability=Ability.VIEW,
                        is_task=False,
                    )


@source
def _drafts(organisation: Organisation) -> Iterator[Deadline]:
    drafts = Registration.objects.filter(
        resource__organisation=organisation, status__in=Registration.EDITABLE
    )
    for registration in drafts.select_related("draft", "planning_year", "resource"):
        assert registration.draft
        programme = programmes.of(registration)
        if programme.registrable(registration.planning_year, now=clock.now()):
            yield Deadline(
                key=f"draft:{registration.draft_id}",
                title=f"{_TO_DO[registration.status]} {registration}",
                day=programme.due_on(programme.case(registration.draft)),
                link=registration.get_absolute_url(),
            )


_TO_DO: dict[str, str] = {
    Registration.Status.DRAFT: "Finish and submit",
    Registration.Status.RETURNED: "Correct and submit",
    Registration.Status.REVISING: "Submit your changes to",
    Registration.Status.AMENDING: "Submit your amendment to",
}


@source
def _reviews(organisation: Organisation) -> Iterator[Deadline]:
    latest = organisation.reviews.filter(
        ended=False, revision=F("revision__registration__submitted")
    )
    for review in queries.waiting(latest).select_related("revision__registration__planning_year"):
        registration = review.revision.registration
        observing = review.duty == Review.Duty.OBSERVE
        verb = "Last day to object to" if observing else review.get_duty_display()
        role = f" as {review.short_role}" if review.duty == Review.Duty.VERIFY else ""
        yield Deadline(
            key=f"review:{review.pk}",
            title=f"{verb} {registration}{role}",
            day=review.due_on,
            link=programmes.review_url(review),
            ability=Ability.REVIEW,
            is_task=not observing,
        )


@source
def _requests(organisation: Organisation) -> Iterator[Deadline]:
    requests = DocumentRequest.objects.filter(
        registration__resource__organisation=organisation, answered_at=None
    )
    for request in requests.exclude(registration__status__in=Registration.ENDED):
        yield Deadline(
            key=f"request:{request.pk}",
            title=f"Answer the operator on {request.registration}: "
            f"{Truncator(request.text).chars(60)}",
            day=request.due_on,
            link=reverse("discussion", args=[request.registration_id]),
        )


@source
def _contests(organisation: Organisation) -> Iterator[Deadline]:
    still_open = Contest.objects.filter(state=Contest.State.OPEN)
    own = Registration.objects.filter(resource__organisation=organisation)
    for registration in own.filter(
        Q(pk__in=still_open.values("first")) | Q(pk__in=still_open.values("second"))
    ):
        yield Deadline(
            key=f"contest:{registration.pk}",
            title=f"Settle the contested accounts of {registration}",
            day=programmes.of(registration).contests_settled_on(registration.planning_year),
            link=reverse("contests", args=[registration.pk]),
        )
