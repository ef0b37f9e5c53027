from datetime import date
from decimal import Decimal

import pytest

from markets.miso import queries
from markets.models import Holiday, ParameterSetting, PlanningYear, PostedDate
from rulebook import catalogue
from rulebook.errors import RuleError
from rulebook.periods import Season

pytestmark = pytest.mark.django_db


def year(start_year):
    return PlanningYear.objects.get_or_create(market="miso", start_year=start_year)[0]


def set_parameter(start_year, name, value, **fields):
    return ParameterSetting.objects.create(
        planning_year=year(start_year), name=name, value=value, reason="Filed", **fields
    )


def test_there_are_no_overrides_until_the_operator_makes_one():
    assert queries.overrides_for(year(2026)) == {}


def test_a_setting_holds_from_its_year_until_the_next_setting():
    set_parameter(2028, "credit_per_mw", "18000")
    set_parameter(2026, "credit_per_mw", "15000")

    rates = [queries.rules_for(year(each)).credit_per_mw for each in range(2025, 2029)]

    assert [rate.value for rate in rates] == [12000, 15000, 15000, Decimal(18000)]
    assert [rate.carried_forward for rate in rates] == [False, False, True, False]


def test_confirming_a_parameter_ends_its_carrying_forward():
    assert queries.rules_for(year(2027)).review_days.carried_forward
    set_parameter(2027, "review_days", 15)

    assert queries.rules_for(year(2027)).review_days.source == "BPM-011 §4.2.7.3"


def test_a_calculation_says_that_it_used_an_unconfirmed_setting():
    set_parameter(2026, "credit_per_mw", 15000, confirmed=False)

    overrides = queries.overrides_for(year(2026))
    outcome = catalogue.run("miso.credit", {"untested_mw": 2}, overrides=overrides)

    assert outcome.result == {"credit": "30000.00"}
    assert outcome.unconfirmed


def test_a_posted_date_holds_for_its_own_year_only():
    PostedDate.objects.create(
        planning_year=year(2026), key="renewals_due", date=date(2026, 2, 3), reason="Storm"
    )

    assert queries.timeline_for(year(2026)).renewals_due == date(2026, 2, 3)
    assert queries.timeline_for(year(2027)).renewals_due == date(2027, 2, 1)


def test_a_holiday_moves_its_own_markets_dates():
    Holiday.objects.create(market="elsewhere", day=date(2025, 4, 17))
    Holiday.objects.create(market="miso", day=date(2025, 4, 18))

    assert queries.timeline_for(year(2025)).results_posted == date(2025, 4, 29)


@pytest.mark.parametrize(
    ("season", "day"),
    [
        (Season.SUMMER, date(2025, 7, 29)),
        (Season.FALL, date(2024, 9, 19)),
        (Season.WINTER, date(2025, 1, 21)),
        (Season.SPRING, date(2025, 5, 15)),
    ],
)
def test_a_years_peaks_come_from_its_load_data(season, day):
    assert queries.coincident_peak(year(2026), season).day == day


def test_a_missing_peak_is_named_and_never_carried_forward():
    with pytest.raises(RuleError, match="peak of Winter 2025/26 hasn't been posted"):
        queries.coincident_peak(year(2027), Season.WINTER)
