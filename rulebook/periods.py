"""Planning years, seasons, periods and business days, as every market counts them."""

import re
from calendar import MONDAY, SATURDAY, SUNDAY, THURSDAY, monthrange
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from enum import StrEnum
from functools import cache
from typing import Self

from rulebook.errors import RuleError

DAY = timedelta(days=1)
HOUR = timedelta(hours=1)
START_YEARS = range(1990, 2200)


class Season(StrEnum):
    """In the order that they come in a planning year."""

    SUMMER = "summer"
    FALL = "fall"
    WINTER = "winter"
    SPRING = "spring"

    @classmethod
    def containing(cls, day: date) -> "Season":
        return list(cls)[(day.month - 6) % 12 // 3]

    @property
    def label(self) -> str:
        return self.value.capitalize()


@dataclass(frozen=True)
class Period:
    """From one aware instant up to, but not including, another."""

    start: datetime
    end: datetime

    def __post_init__(self) -> None:
        if self.start.tzinfo is None or self.end.tzinfo is None:
            raise ValueError("A period's start and end need a time zone.")
        if self.duration < timedelta(0):
            raise ValueError("A period can't end before it starts.")

    @classmethod
    def of_days(cls, first: date, last: date, *, zone: tzinfo) -> Self:
        """Whole days, the last one included."""
        midnight = time(tzinfo=zone)
        return cls(datetime.combine(first, midnight), datetime.combine(last + DAY, midnight))

    def __contains__(self, instant: datetime) -> bool:
        return self.start <= instant < self.end

    def overlaps(self, other: "Period") -> bool:
        return max(self.start, other.start) < min(self.end, other.end)

    @property
    def duration(self) -> timedelta:
        # Within one zone Python subtracts wall clocks, which is wrong across a clock change.
        return self.end.astimezone(UTC) - self.start.astimezone(UTC)

    @property
    def hours(self) -> float:
        return self.duration / HOUR

    @property
    def first_day(self) -> date:
        return self.start.date()

    @property
    def last_day(self) -> date:
        return (self.end - timedelta.resolution).date()


@dataclass(frozen=True, order=True)
class PlanningYear:
    """June 1 to May 31, written "2026/27"."""

    start_year: int

    @classmethod
    def parse(cls, text: str) -> Self:
        match = re.fullmatch(r"([0-9]{4})[/-]([0-9]{2}|[0-9]{4})", text.strip())
        if not match or not str(int(match[1]) + 1).endswith(match[2]):
            raise RuleError(f"“{text}” isn't a planning year. Write it like 2026/27.")
        if int(match[1]) not in START_YEARS:
            raise RuleError(f"A planning year starts from {START_YEARS[0]} to {START_YEARS[-1]}.")
        return cls(int(match[1]))

    @classmethod
    def containing(cls, day: date) -> Self:
        return cls(day.year if day.month >= 6 else day.year - 1)

    def __str__(self) -> str:
        return f"{self.start_year}/{(self.start_year + 1) % 100:02}"

    def __contains__(self, day: date) -> bool:
        return self.first_day <= day <= self.last_day

    def __add__(self, years: int) -> "PlanningYear":
        return PlanningYear(self.start_year + years)

    def __sub__(self, years: int) -> "PlanningYear":
        return PlanningYear(self.start_year - years)

    @property
    def first_day(self) -> date:
        return date(self.start_year, 6, 1)

    @property
    def last_day(self) -> date:
        return date(self.start_year + 1, 5, 31)

    def first_day_of(self, season: Season) -> date:
        return add_months(self.first_day, 3 * list(Season).index(season))

    def last_day_of(self, season: Season) -> date:
        return add_months(self.first_day_of(season), 3) - DAY

    def period_of(self, season: Season, *, zone: tzinfo) -> Period:
        return Period.of_days(self.first_day_of(season), self.last_day_of(season), zone=zone)

    def name_of(self, season: Season) -> str:
        """Such as "Summer 2026", "Winter 2026/27" or "Spring 2027"."""
        years = self if season is Season.WINTER else self.first_day_of(season).year
        return f"{season.label} {years}"


def add_months(day: date, months: int) -> date:
    """The same day of another month, or that month's last day if it is shorter."""
    year, month_index = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month_index + 1, min(day.day, monthrange(year, month_index + 1)[1]))


def _first_weekday_from(day: date, weekday: int) -> date:
    return day + (weekday - day.weekday()) % 7 * DAY


def thanksgiving(year: int) -> date:
    return _first_weekday_from(date(year, 11, 22), THURSDAY)


@cache
def nerc_holidays(year: int) -> frozenset[date]:
    """As observed: one on a Sunday moves to Monday, and one on a Saturday doesn't move."""
    fixed = [date(year, 1, 1), date(year, 7, 4), date(year, 12, 25)]
    memorial_day = _first_weekday_from(date(year, 5, 25), MONDAY)
    labor_day = _first_weekday_from(date(year, 9, 1), MONDAY)
    observed = [day + DAY if day.weekday() == SUNDAY else day for day in fixed]
    return frozenset([*observed, memorial_day, labor_day, thanksgiving(year)])


@dataclass(frozen=True)
class BusinessDays:
    """Weekdays that aren't holidays. An edit says outright whether its day is a business day."""

    holidays: Callable[[int], frozenset[date]] = nerc_holidays
    edits: Mapping[date, bool] = field(default_factory=dict)

    def __contains__(self, day: date) -> bool:
        if day in self.edits:
            return self.edits[day]
        return day.weekday() < SATURDAY and day not in self.holidays(day.year)

    def shift(self, day: date, count: int) -> date:
        """The business day so many after a day, or before it if the count is negative."""
        step = DAY if count > 0 else -DAY
        for _ in range(abs(count)):
            day += step
            while day not in self:
                day += step
        return day

    def nth_of_month(self, year: int, month: int, nth: int) -> date:
        return self.shift(date(year, month, 1) - DAY, nth)

    def last_of_month(self, year: int, month: int) -> date:
        return self.shift(add_months(date(year, month, 1), 1), -1)

    def count(self, *, after: date, through: date) -> int:
        return sum(after + (n + 1) * DAY in self for n in range((through - after).days))
