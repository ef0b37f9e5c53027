"""What each organisation has to do, and by when. Home pages, feeds and reminders all read this."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date

from core import clock, notices
from core.templatetags import figures
from participants.models import Membership, Organisation, User
from participants.queries import Ability, members_of, memberships_of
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
        if self.days_left < 0:
            return "bad"
        return "warn" if self.days_left <= max(REMINDER_DAYS) else "neutral"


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
