"""MISO's clock, holidays and seasons."""

from datetime import date, datetime, time, timedelta, timezone
from functools import cache

from rulebook.periods import DAY, Period, PlanningYear, Season, nerc_holidays, thanksgiving

# MISO keeps Eastern Standard Time all year.
MARKET_ZONE = timezone(timedelta(hours=-5), "EST")


@cache
def holidays(year: int) -> frozenset[date]:
    """NERC's and the day after Thanksgiving, which reproduces the dates of Appendix K."""
    return nerc_holidays(year) | {thanksgiving(year) + DAY}


def market_day(instant: datetime) -> date:
    return instant.astimezone(MARKET_ZONE).date()


def start_of_day(day: date) -> datetime:
    return datetime.combine(day, time(), MARKET_ZONE)


def end_of_day(day: date) -> datetime:
    """The first instant that is too late: a deadline includes its whole day."""
    return start_of_day(day + DAY)


def season_period(year: PlanningYear, season: Season) -> Period:
    return year.period_of(season, zone=MARKET_ZONE)


def load_data_year(year: PlanningYear, season: Season) -> PlanningYear:
    """The earlier year whose season lies in September 1 to August 31 (BPM-011 §4.2.7.10)."""
    return year - (1 if season is Season.SUMMER else 2)


def load_data_period(year: PlanningYear, season: Season) -> Period:
    """The hours whose load stands for a season of a planning year."""
    return season_period(load_data_year(year, season), season)
