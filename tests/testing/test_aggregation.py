"""The test of a targeted reduction with several assets (BPM-011 §4.2.7.10)."""

from decimal import Decimal

from registrations.operations import assets
from tests.scenario import TEST
from tests.support.clock import moment
from tests.testing.setups import (
    change,
    figure_page,
    meters,
    times,
)


def table_2(market):
    """The manual's three assets: 10, 7 and 6 MW at their starts, and 2, 1 and 3 MW at 19:00."""
    registration = market.draft(market.utility, accounts=[], test=None, notification_hours=4)
    by_hour = [{17: 10, 18: 5, 19: 2}, {15: 7, 16: 5, 17: 4, 18: 2, 19: 1}, {16: 6, 18: 1, 19: 3}]
    for loads in by_hour:
        market.add_asset(registration, load=lambda at, loads=loads: loads.get(at.hour, 4))
    return registration


def test_the_manuals_three_assets_show_17_mw_and_need_four_hours(market, door):
    registration = table_2(market)
    _, b, c = meters(registration)
    own = {b: moment("2025-08-20 15:00"), c: moment("2025-08-20 16:00")}

    test = times("2025-08-20 17:00", "19:00")
    door.do("test", registration, **test, asset_starts=own, all_curtailed=True)

    assert market.figures(registration)["capacity"] == 17
    assert "23 MW" in figure_page(market, registration, "tested")
    change(market, registration, notification_hours=3)
    assert "took 4 hours" in market.failed(registration)["test_notification"]


def test_all_the_assets_share_one_end(market, api):
    registration = market.draft(accounts=[None, None])
    first, _ = meters(registration)

    for own, refusal in [
        ({"asset_ends": {first: moment("2025-08-14 13:00")}}, "by the same end"),
        ({"asset_starts": {first: TEST["end"]}}, f"before the end for meter {first}"),
        ({"asset_starts": {"X9": TEST["start"]}}, "No asset has the meter X9."),
        ({"left_out": meters(registration)}, "None of the assets"),
    ]:
        assert refusal in api.refusal("test", registration, **TEST, **own)
    assert market.figures(registration)["tested"] == 1.8


def test_an_asset_that_took_no_part_adds_nothing(market, pages):
    registration = market.draft(accounts=[None, None])
    _, second = meters(registration)

    pages.do("test", registration, **TEST, left_out=[second])

    assert market.figures(registration)["tested"] == 0.9
    assert second in market.findings(registration)["test_assets"].message


def test_an_asset_added_after_the_test_adds_nothing(market, pages):
    registration = market.draft()

    market.add_asset(registration)
    assert market.figures(registration)["tested"] == 0.9

    pages.do("test", registration)
    assert market.figures(registration)["tested"] == 0.9
    assert "register it apart" in market.findings(registration)["test_assets"].message


def test_no_asset_joins_an_accredited_test_but_a_new_test_takes_all(market, api):
    registration = market.act("amend", market.accredited())
    market.add_asset(registration)

    api.do("test", registration, **TEST)
    assert market.figures(registration)["tested"] == 0.9

    api.do("test", registration, **times("2025-08-20 19:00", "20:00"))
    assert market.figures(registration)["tested"] == 1.2


def test_a_residential_programme_is_pointed_to_the_uplift(market):
    registration = market.draft(residential=True)
    market.add_asset(registration)

    assert "uplift" in market.findings(registration)["test_assets"].message


def test_a_lone_asset_that_replaces_another_can_be_tested_at_the_same_time(market, pages):
    registration = market.draft()
    assets.remove(registration.draft.assets.get(), by=market.arc.user)
    market.add_asset(registration, scale=2)
    assert "None of the assets" in market.failed(registration)["test_window"]

    pages.do("test", registration)

    assert market.figures(registration)["tested"] == 1.8


def test_an_aggregator_is_not_accredited_for_more_than_its_customers_agreed(market):
    registration = market.draft(accounts=[None, None])
    first = registration.draft.assets.first()

    assets.change(first, by=market.arc.user, reduction_mw=Decimal("0.8"))
    assert market.failed(registration) == {}

    assets.change(first, by=market.arc.user, reduction_mw=Decimal("0.799999"))
    assert "have agreed to 1.799999 MW" in market.failed(registration)["within_contracts"]
