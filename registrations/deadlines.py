"""What each organisation has to do, and by when. Home pages, feeds and reminders all read this."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, wraps
from typing import Any, Generic, TypeVar, overload

from django.db.models import Model, QuerySet
from django.utils.functional import Promise

from core import clock, notices
from core.templatetags import figures
from core.viewing import once_a_view
from participants.models import Membership, Organisation, User
from participants.queries import Ability, members_of, memberships_of
from rulebook import wording

# A reminder goes out when a deadline first comes within each of these.
REMINDER_DAYS = (1, 7)

M = TypeVar("M", bound=Model)


@dataclass(frozen=True, kw_only=True)
class Deadline:
    # The same from day to day, and for no other deadline.
    key: str
    title: str
    day: date
    # Lazy where there can be hundreds, of which a page shows a few.
    link: str | Promise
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


@dataclass(frozen=True, kw_only=True)
class Many(Generic[M]):
    """A deadline for each of some rows. There may be thousands, and a page shows a few."""

    # Earliest first, and in the same order every time.
    rows: QuerySet[M]
    # It is given the `ability` and `is_task` below.
    deadline: Callable[[M], Deadline]
    ability: Ability = Ability.SUBMIT
    # If not, the rows must leave out those whose day has passed.
    is_task: bool = True

    @cached_property
    def count(self) -> int:
        return self.rows.count()

    def first(self, most: int | None) -> list[Deadline]:
        found = map(self.deadline, self.rows[:most] if self.count else [])
        return [replace(each, ability=self.ability, is_task=self.is_task) for each in found]


Due = Deadline | Many[Any]


class Agenda(Sequence[Deadline]):
    """Earliest first. A slice fetches no more rows than it needs."""

    def __init__(self, parts: Iterable[Due]) -> None:
        found = list(parts)
        self._single = list(
            {each.key: each for each in found if isinstance(each, Deadline)}.values()
        )
        self._many = [each for each in found if isinstance(each, Many)]

    def where(self, *, is_task: bool) -> "Agenda":
        parts: list[Due] = [*self._single, *self._many]
        return Agenda(each for each in parts if each.is_task == is_task)

    def __len__(self) -> int:
        return len(self._single) + sum(each.count for each in self._many)

    def __iter__(self) -> Iterator[Deadline]:
        return iter(self._first(None))

    @overload
    def __getitem__(self, index: int) -> Deadline: ...
    @overload
    def __getitem__(self, index: slice) -> list[Deadline]: ...
    def __getitem__(self, index: int | slice) -> Deadline | list[Deadline]:
        chosen = range(len(self))[index]
        if isinstance(chosen, int):
            return self._first(chosen + 1)[chosen]
        return self._first(chosen.stop)[chosen.start : chosen.stop : chosen.step]

    def _first(self, most: int | None) -> list[Deadline]:
        fetched = {each.key: each for many in self._many for each in many.first(most)}
        return sorted([*self._single, *fetched.values()], key=lambda deadline: deadline.day)


def groups(rows: QuerySet[M], *fields: str) -> Iterator[QuerySet[M]]:
    """For rows whose day is worked out from a few fields that have few values."""
    for values in rows.order_by(*fields).values_list(*fields).distinct():
        yield rows.filter(**dict(zip(fields, values, strict=True)))


Source = Callable[[Organisation], Iterable[Due]]

_sources: list[Source] = []


def source(function: Source) -> Source:
    _sources.append(function)
    return function


def source_of_owners(function: Source) -> Source:
    """For what follows from an organisation's own resources. Most reviewers have none."""

    @wraps(function)
    def ask(organisation: Organisation) -> Iterable[Due]:
        return function(organisation) if _has_resources(organisation) else []

    return source(ask)


@once_a_view
def _has_resources(organisation: Organisation) -> bool:
    return organisation.resources.exists()


def of(organisation: Organisation) -> Agenda:
    return Agenda(_current(organisation))


def of_user(user: User) -> Agenda:
    """Of each of their organisations, where they could act on it or are there to watch."""
    return Agenda(
        each
        for membership in memberships_of(user)
        for each in _current(membership.organisation)
        if membership.role in (*each.ability.value, Membership.Role.READ_ONLY)
    )


def _current(organisation: Organisation) -> Iterator[Due]:
    """A task stays until it is done; a market date goes once it has passed."""
    found = (due for each in _sources for due in each(organisation))
    return (due for due in found if isinstance(due, Many) or due.is_task or due.days_left >= 0)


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
                    link=str(deadline.link),
                )
