"""The test of a firm service level (BPM-011 §4.2.7.10)."""

from decimal import Decimal

from tests.scenario import FIRM_SERVICE, TEST
from tests.support.clock import moment
from tests.testing.doors import page_text
from tests.testing.setups import figure_page, meters, times, usual_but


def steady(market, mw, unusual, *, level_mw):
    by_hour = {moment(at): each for at, each in unusual.items()}
    return market.draft(
        baseline="firm_service",
        firm_service_level_mw=Decimal(level_mw),
        data={"load": lambda at: by_hour.get(at, mw)},
    )


def two_seasons(market):
    """Fall's load is twice summer's, and drops to the level on 2025-10-15."""
    registration = market.draft(seasons=["summer", "fall"], **FIRM_SERVICE)
    [meter] = meters(registration)
    market.upload(registration, meter, first="2024-09-01", until="2024-12-01", scale=2)
    drop = usual_but({"2025-10-15 12:00": 0.1})
    market.upload(registration, meter, first="2025-10-15", until="2025-10-16", scale=2, load=drop)
    return registration


def test_a_start_that_is_too_low_comes_off_the_capacity(market):
    """The manual's example: a maximum of 50 MW, a start of 35 MW, and so 5 MW less."""
    registration = steady(market, 50, {"2025-08-14 11:00": 35, "2025-08-14 12:00": 10}, level_mw=10)

    figures = market.figures(registration)

    assert (figures["required_start"], figures["shortfall"], figures["capacity"]) == (40, 5, 35)
    assert market.findings(registration)["firm_service_test"].message.endswith(
        "start at or above 40 MW and end at or below 10 MW."
    )
    assert "Maximum demand: 50 MW" in figure_page(market, registration, "required_start")
    assert "Firm service level: 10 MW" in figure_page(market, registration, "shortfall")


def test_the_protected_process_does_not_count(market, pages):
    """The manual's example: from 12 MW to 2 MW fails, since 5 MW of that had to keep running."""
    registration = steady(market, 15, {"2025-08-14 11:00": 12, "2025-08-14 12:00": 2}, level_mw=5)
    assert market.figures(registration)["shortfall"] == 0

    pages.do("test", registration, **TEST, protected_load_mw=5)
    assert market.figures(registration)["shortfall"] == 2

    pages.do("test", registration, **TEST, protected_load_mw=5, extra_load_mw="0.5")
    assert market.figures(registration)["shortfall"] == 2.5


def test_the_highest_load_of_the_adequacy_hours_is_start_enough(market):
    """The manual's example: 80 MW by night, 30 MW by day, and a level of 10 MW."""

    def load(at):
        return 10 if at == TEST["end"] else 30 if 5 <= at.hour < 21 else 80

    registration = market.draft(
        baseline="firm_service", firm_service_level_mw=Decimal(10), data={"load": load}
    )

    figures = market.figures(registration)
    assert (figures["required_start"], figures["shortfall"]) == (30, 0)


def test_an_annual_test_is_judged_for_each_season(market):
    registration = two_seasons(market)

    assert market.figures(registration, "summer")["shortfall"] == 0
    fall = market.figures(registration, "fall")
    assert (fall["required_start"], fall["shortfall"], fall["capacity"]) == (1.6, 0.6, 1.2)


def test_one_test_can_pass_all_four_seasons(market):
    seasons = ["summer", "fall", "winter", "spring"]
    registration = market.draft(seasons=seasons, data={"first": "2024-09-01"}, **FIRM_SERVICE)

    market.act("submit", registration)

    assert [market.figures(registration, each)["capacity"] for each in seasons] == [0.8] * 4


def test_a_season_can_have_its_own_test(market, door):
    registration = two_seasons(market)

    door.do("test", registration, season="fall", **times("2025-10-15 11:00", "12:00"))

    assert market.figures(registration, "fall")["capacity"] == 1.8
    assert market.figures(registration, "summer")["tested"] == 0.9
    page = page_text(market.arc.user, "miso-test", registration)
    assert "Serves summer" in page
    assert "Serves fall" in page

    door.do("remove test", registration, registration.draft.miso_tests.get(season="").pk)
    assert "Choose a test for summer" in market.failed(registration)["demonstrated"]


def test_components_can_be_tested_at_different_times(market, door):
    registration = market.draft(**FIRM_SERVICE)
    drop = usual_but({"2025-08-14 12:00": 1, "2025-08-21 15:00": 0.1})
    later = market.add_asset(registration, load=drop).meter.number
    assert market.figures(registration)["shortfall"] == 0.9

    starts, ends = ({later: moment(f"2025-08-21 {at}")} for at in ("14:00", "15:00"))
    door.do("test", registration, **TEST, asset_starts=starts, asset_ends=ends)

    figures = market.figures(registration)
    assert (figures["required_start"], figures["shortfall"], figures["capacity"]) == (1.6, 0, 1.8)
    assert market.failed(registration) == {}
    page = figure_page(market, registration, "tested")
    assert "Test of 2025-08-14" in page
    assert "Test of 2025-08-21" in page


def test_no_component_can_be_left_out(market, api):
    registration = market.draft(accounts=[None, None], **FIRM_SERVICE)

    refusal = api.refusal("test", registration, **TEST, left_out=meters(registration)[:1])

    assert "each must be tested" in refusal


def test_too_little_of_the_season_gives_no_capacity(market):
    registration = market.draft(data={"first": "2025-07-01"}, **FIRM_SERVICE)

    assert "capacity" not in market.figures(registration)
    assert "meter_data" in market.failed(registration)
