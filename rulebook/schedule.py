"""A market's yearly milestones, each with the formula that dates it in any planning year."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from datetime import date

from rulebook.errors import RuleError
from rulebook.periods import DAY, BusinessDays, PlanningYear, add_months

When = Callable[["Schedule"], date]


@dataclass(frozen=True)
class Milestone:
    key: str
    title: str
    when: When
    parties: tuple[str, ...]
    reference: str = ""
    _: KW_ONLY
    note: str = ""
    # False for a day that follows from the definition of the year, which nobody can move.
    postable: bool = True


@dataclass(frozen=True, kw_only=True)
class Entry:
    """A milestone with its date in one year."""

    key: str
    title: str
    date: date
    parties: tuple[str, ...]
    reference: str
    note: str
    posted: bool


@dataclass(frozen=True, kw_only=True)
class Schedule:
    """One year's dates. A posted date replaces a formula's, and moves those counted from it."""

    year: PlanningYear
    milestones: Mapping[str, Milestone]
    business_days: BusinessDays
    posted: Mapping[str, date]

    def __post_init__(self) -> None:
        for key in self.posted:
            if not self._milestone(key).postable:
                raise RuleError(f"The date of {key} follows from the year and can't be posted.")

    def __getitem__(self, key: str) -> date:
        return self.posted.get(key) or self._milestone(key).when(self)

    def entries(self) -> tuple[Entry, ...]:
        """Every milestone, earliest first."""
        entries = (
            Entry(
                key=key,
                title=milestone.title,
                date=self[key],
                parties=milestone.parties,
                reference=milestone.reference,
                note=milestone.note,
                posted=key in self.posted,
            )
            for key, milestone in self.milestones.items()
        )
        return tuple(sorted(entries, key=lambda entry: entry.date))

    def _milestone(self, key: str) -> Milestone:
        if key not in self.milestones:
            raise RuleError(f"The timeline has no date called “{key}”.")
        return self.milestones[key]


# In the formulas below, `year` counts calendar years from the one in which the planning year
# starts: -1 is the year before.


def on(month: int, day: int, *, year: int = 0) -> When:
    return lambda schedule: date(schedule.year.start_year + year, month, day)


def business_day(nth: int, *, month: int, year: int = 0) -> When:
    return lambda schedule: schedule.business_days.nth_of_month(
        schedule.year.start_year + year, month, nth
    )


def last_business_day(*, month: int, year: int = 0) -> When:
    return lambda schedule: schedule.business_days.last_of_month(
        schedule.year.start_year + year, month
    )


def counted_from(key: str, *, months: int = 0, days: int = 0, business_days: int = 0) -> When:
    return lambda schedule: schedule.business_days.shift(
        add_months(schedule[key], months) + days * DAY, business_days
    )


def as_printed(day: date, *, in_year: PlanningYear, otherwise: When) -> When:
    """For a published date that its own formula doesn't give."""
    return lambda schedule: day if schedule.year == in_year else otherwise(schedule)
