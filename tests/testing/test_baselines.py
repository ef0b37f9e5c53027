"""A test measured from its start, or from the registered method's baseline.

The test is on Thursday 2025-08-14, from 1.5 MW at 11:00 to 0.1 MW at 12:00. That morning runs at
1.1 times the usual load. At noon the ten weekdays before drew 1 MW, but for 2 MW on August 13.
"""

from datetime import date, timedelta

import pytest

from tests.scenario import TEST
from tests.testing.setups import figure_page, usual_but

MORNING = {"2025-08-14 07:00": 0.44, "2025-08-14 08:00": 1.1, "2025-08-14 09:00": 1.1}
LOAD = usual_but({**MORNING, "2025-08-14 11:00": 1.5, "2025-08-13 12:00": 2})
EARLIER_DAYS = {(date(2025, 8, 13) - timedelta(days=back)).isoformat(): 80 for back in range(14)}
WEATHER = {"mw_per_degree": "0.02", "temperatures": {**EARLIER_DAYS, "2025-08-14": 90}}
BY_BASELINE = {**TEST, "measured_from": "baseline"}


def drafted(market, method, **terms):
    return market.draft(market.utility, method=method, data={"load": LOAD}, **terms)


@pytest.mark.parametrize(
    ("method", "given", "baseline", "tested", "drawn"),
    [
        ("calculated", {}, 1.1, 1, "The hours that make the baseline"),
        ("multiplicative", {}, 1.21, 1.11, "The adjustment's hours"),
        ("weather_sensitive", WEATHER, 1.3, 1.2, "Before the adjustment: 1.1 MW"),
        ("direct_load_control", {"enrolled_units": 50}, 55, 50, "Baseline: 1.1 MW"),
    ],
)
def test_each_method_with_its_chart(market, pages, method, given, baseline, tested, drawn):
    registration = drafted(market, method)
    assert market.figures(registration) == {"tested": 1.4, "capacity": 1.4}

    pages.do("test", registration, **BY_BASELINE, **given)

    expected = {"baseline": baseline, "tested": tested, "capacity": tested}
    assert market.figures(registration) == expected
    assert drawn in figure_page(market, registration, "baseline")
    assert "Baseline: " in figure_page(market, registration, "tested")


def test_a_custom_baseline_needs_its_document_and_the_operators_approval(market, pages):
    registration = market.draft(market.utility, method="custom")
    assert [each.kind for each in market.case(registration).documents].count("custom_baseline")

    pages.do("test", registration, **BY_BASELINE, custom_baseline_mw="1.25")
    market.act("submit", registration)
    assert list(market.failed(registration)) == ["determination.custom_baseline_annual"]

    decision = {"subject": "custom_baseline_annual", "approved": True, "reason": "It is sound."}
    pages.do("determine", registration, by=market.operator, **decision)
    assert market.figures(market.accredit(registration))["capacity"] == 1.15


@pytest.mark.parametrize(
    ("method", "given", "asked"),
    [
        ("weather_sensitive", {}, "Give the change in load for each degree."),
        ("weather_sensitive", {"mw_per_degree": 0}, "Give the temperatures"),
        ("weather_sensitive", {**WEATHER, "temperatures": {"2025-08-14": 90}}, "2025-07-31"),
        ("direct_load_control", {}, "Give the number of enrolled units."),
        ("custom", {}, "Give the custom baseline"),
        ("firm_service_level", {}, "Choose how its reduction is measured."),
    ],
)
def test_what_a_method_lacks_is_asked_for(market, api, method, given, asked):
    registration = drafted(market, method)

    api.do("test", registration, **BY_BASELINE, **given)

    assert asked in " ".join(market.failed(registration).values())
    assert market.figures(registration) == {}


def test_a_residential_programme_is_always_measured_by_its_method(market, api):
    registration = drafted(market, "calculated", residential=True)

    api.do("test", registration, **TEST, measured_from="start")

    assert market.figures(registration)["tested"] == 1


def test_a_day_on_which_it_was_called_is_left_out(market, api, run_jobs):
    registration = drafted(market, "calculated", test=BY_BASELINE)
    market.act("submit", registration)
    called = {"day": "2025-08-13", "kind": "met", "description": "Emergency"}

    api.do("record performance", registration, by=market.operator, **called)
    run_jobs()

    assert market.figures(registration)["baseline"] == 1
    page = figure_page(market, registration, "baseline")
    assert "Left out: weekends; 2025-08-13 (event)" in page


def test_temperatures_that_cannot_be_read_are_refused(market, door):
    registration = drafted(market, "weather_sensitive")

    for temperatures in [{"Thursday": 90}, {"2025-08-14": "nan"}, {"2025-08-14": 1e300}]:
        door.refusal("test", registration, **BY_BASELINE, temperatures=temperatures)
