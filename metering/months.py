"""The months into which readings are cut, and the seasons that they make up."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta, timezone
from functools import cache

from rulebook.periods import Period, PlanningYear, Season, add_months

# Fixed for good: stored blocks were cut on it.
ZONE = timezone(timedelta(hours=-5), "EST")


def containing(instant: datetime) -> date:
    return instant.astimezone(ZONE).date().replace(day=1)


@cache
def period_of(month: date) -> Period:
    midnight = time(tzinfo=ZONE)
    return Period(
        datetime.combine(month, midnight), datetime.combine(add_months(month, 1), midnight)
    )


def touching(period: Period) -> Iterator[date]:
    month = containing(period.start)
    while period_of(month).start < period.end:
        yield month
        month = period_of(month).end.date()


def seasons_touching(period: Period) -> dict[str, Period]:
    """Whole seasons in order, by name."""
    seasons = dict.fromkeys(
        (PlanningYear.containing(month), Season.containing(month)) for month in touching(period)
    )
    return {year.name_of(season): year.period_of(season, zone=ZONE) for year, season in seasons}
