from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rulebook.errors import RuleError
from rulebook.miso import calendar
from rulebook.periods import BusinessDays, Period, PlanningYear, Season, nerc_holidays
from tests.rulebook.loads import est


@pytest.mark.parametrize("text", ["2026/27", "2026/2027", " 2026-27 "])
def test_a_planning_year_runs_from_june_to_may(text):
    year = PlanningYear.parse(text)

    assert (str(year), year.first_day, year.last_day) == (
        "2026/27",
        date(2026, 6, 1),
        date(2027, 5, 31),
    )


def test_a_planning_year_can_span_two_centuries():
    assert str(PlanningYear.parse("2099/00")) == "2099/00"


@pytest.mark.parametrize("text", ["", "2026", "2026/28", "26/27", "0001/02", "9998/99"])
def test_other_text_is_no_planning_year(text):
    with pytest.raises(RuleError):
        PlanningYear.parse(text)


@pytest.mark.parametrize(
    ("season", "first", "last", "name"),
    [
        (Season.SUMMER, date(2027, 6, 1), date(2027, 8, 31), "Summer 2027"),
        (Season.FALL, date(2027, 9, 1), date(2027, 11, 30), "Fall 2027"),
        (Season.WINTER, date(2027, 12, 1), date(2028, 2, 29), "Winter 2027/28"),
        (Season.SPRING, date(2028, 3, 1), date(2028, 5, 31), "Spring 2028"),
    ],
)
def test_seasons(season, first, last, name):
    year = PlanningYear(2027)

    assert (year.first_day_of(season), year.last_day_of(season)) == (first, last)
    assert year.name_of(season) == name
    assert Season.containing(first) is Season.containing(last) is season
    assert PlanningYear.containing(first) == PlanningYear.containing(last) == year


def test_a_period_holds_its_start_but_not_its_end():
    morning = Period(est("2026-01-05 08:00"), est("2026-01-05 12:00"))

    assert morning.start in morning
    assert morning.end not in morning
    assert not morning.overlaps(Period(morning.end, est("2026-01-05 13:00")))
    assert morning.overlaps(Period(est("2026-01-05 11:59"), est("2026-01-05 13:00")))


def test_a_period_counts_real_hours_across_a_clock_change():
    day = date(2026, 3, 8)

    assert Period.of_days(day, day, zone=ZoneInfo("America/New_York")).hours == 23


def test_a_period_is_aware_and_runs_forward():
    with pytest.raises(ValueError, match="time zone"):
        Period(datetime.fromisoformat("2026-01-05"), est("2026-01-06"))
    with pytest.raises(ValueError, match="before it starts"):
        Period(est("2026-01-06"), est("2026-01-05"))


def test_a_sunday_holiday_moves_to_monday_and_a_saturday_one_stays():
    assert sorted(map(str, nerc_holidays(2022))) == [
        "2022-01-01",
        "2022-05-30",
        "2022-07-04",
        "2022-09-05",
        "2022-11-24",
        "2022-12-26",
    ]


def test_miso_also_rests_on_the_day_after_thanksgiving():
    assert date(2025, 11, 28) in BusinessDays()
    assert date(2025, 11, 28) not in BusinessDays(calendar.holidays)


def test_edits_add_and_remove_holidays():
    days = BusinessDays(edits={date(2026, 12, 24): False, date(2026, 12, 25): True})

    assert days.shift(date(2026, 12, 23), 1) == date(2026, 12, 25)


@settings(derandomize=True, database=None, deadline=None)
@given(st.dates(date(2020, 1, 1), date(2040, 1, 1)), st.integers(1, 60))
def test_business_days_agree_with_numpy(day, count):
    holidays = [each for year in range(2019, 2042) for each in calendar.holidays(year)]
    days = BusinessDays(calendar.holidays)

    later = days.shift(day, count)

    assert later == np.busday_offset(day, count, "backward", holidays=holidays).item()
    assert (
        days.shift(day, -count)
        == np.busday_offset(day, -count, "forward", holidays=holidays).item()
    )
    assert days.count(after=day, through=later) == count


def test_a_deadline_ends_at_midnight_est_even_in_summer():
    end = calendar.end_of_day(date(2026, 8, 31))

    assert end == datetime.fromisoformat("2026-09-01T05:00Z")
    assert calendar.market_day(end - timedelta(seconds=1)) == date(2026, 8, 31)


def test_the_load_data_of_2026_27_is_september_2024_to_august_2025():
    periods = [calendar.load_data_period(PlanningYear(2026), season) for season in Season]

    assert periods == [
        Period(est("2025-06-01"), est("2025-09-01")),
        Period(est("2024-09-01"), est("2024-12-01")),
        Period(est("2024-12-01"), est("2025-03-01")),
        Period(est("2025-03-01"), est("2025-06-01")),
    ]
