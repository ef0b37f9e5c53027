"""The finder, on a load that drops from 1 MW to 0.1 MW once, and to 0.4 MW every evening."""

from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from accreditation.miso.finder import operations
from core.errors import Conflict, Refused
from registrations.operations import contests
from tests.accreditation.conftest import api, signed_in
from tests.scenario import FIRM_SERVICE, TEST, usual_load
from tests.support.clock import moment
from tests.testing.setups import change, meters, usual_but


@pytest.fixture
def search(market, run_jobs):
    def run(draft, **what_if):
        started = operations.start(draft, by=market.owner(draft), **what_if)
        run_jobs()
        started.refresh_from_db()
        assert started.job.error == ""
        return started

    return run


def test_it_offers_the_best_tests_on_different_days_with_what_each_earns(market, search):
    found = search(market.draft(test=None)).found.filter(what_if=False)

    assert [(test.end, test.capacity_mw["summer"]) for test in found[:3]] == [
        (moment("2025-08-14 12:00"), 0.9),
        # The first evenings under today's rules, which begin on July 15.
        (moment("2025-07-15 20:00"), 0.6),
        (moment("2025-07-16 20:00"), 0.6),
    ]
    # 0.9 MW for 92 days at Summer 2025's $666.50.
    assert found[0].value == Decimal("55186.20")


def test_adopting_one_earns_what_it_offered(market, search):
    draft = market.draft()
    second = search(draft).found.all()[1]

    operations.adopt(second, by=market.arc.user)

    assert market.figures(draft)["capacity"] == 0.6
    assert list(market.failed(draft)) == ["test_verification"], (
        "the statement was about another test"
    )


def slow_decline(at):
    """On August 20 it steps down from 1 MW at 09:00 to nothing at 13:00."""
    steps = {10: 0.75, 11: 0.5, 12: 0.25, 13: 0}
    return steps.get(at.hour, 1) if at.date().isoformat() == "2025-08-20" else 1


def test_it_shows_what_another_notification_time_would_earn(market, search):
    draft = market.draft(test=None, data={"load": slow_decline})

    found = search(draft, notification_hours=Decimal(3)).found.all()

    earned = {test.notification_hours: test.capacity_mw["summer"] for test in found if test.what_if}
    assert found[0].capacity_mw == {"summer": 0.5}
    assert earned == {1: 0.25, 3: 0.75, 4: 1, 6: 1}
    operations.adopt(found.get(notification_hours=4), by=market.arc.user)
    assert market.case(draft).terms.notification_hours == 4
    assert market.figures(draft)["capacity"] == 1


def test_each_asset_of_an_aggregation_starts_at_its_own_highest(market, search):
    draft = market.draft(test=None)
    early = market.add_asset(
        draft, load=lambda at: 2 if at == moment("2025-08-14 10:00") else usual_load(at)
    )

    best = search(draft).found.first()

    assert best.asset_starts[early.meter_number] == "2025-08-14T10:00:00-05:00"
    assert best.capacity_mw == {"summer": 2.8}
    operations.adopt(best, by=market.arc.user)
    assert market.figures(draft)["tested"] == 2.8


def test_a_firm_service_level_is_compared_with_others(market, search):
    done = search(market.draft(test=None, **FIRM_SERVICE))

    best = done.found.first()
    by_level = {
        test.firm_service_level_mw: test.capacity_mw["summer"]
        for test in done.found.filter(what_if=True, notification_hours=2)
    }
    assert (best.end, best.shortfall_mw, best.capacity_mw, done.advice) == (
        moment("2025-08-14 12:00"),
        0,
        {"summer": 0.8},
        "",
    )
    assert by_level == {Decimal("0.1"): 0.9, Decimal("0.3"): 0.7}


def test_when_nothing_passes_it_says_what_a_test_must_show(market, search):
    done = search(
        market.draft(test=None, baseline="firm_service", firm_service_level_mw=Decimal("0.02"))
    )

    assert "start at or above 0.800 MW and end at or below 0.020 MW" in done.advice
    assert done.found.first().shortfall_mw == pytest.approx(0.08)


def test_a_reduction_that_is_too_small_is_said_to_be(market, search):
    assert "at least 0.1 MW" in search(market.draft(test=None, data={"scale": 0.1})).advice


def test_readings_that_were_uploaded_in_advance_are_never_offered(market, search, clock):
    clock.set("2025-08-10")
    draft = market.draft(test=None)
    clock.set("2026-01-20")

    ends = [test.end for test in search(draft).found.all()]

    assert ends
    assert max(ends) < moment("2025-08-10")


def test_it_says_what_it_needs_first(market):
    with pytest.raises(
        Refused, match="its seasons, its baseline type, its notification time and its assets"
    ):
        operations.start(market.empty_draft(), by=market.arc.user)


def test_a_test_found_for_other_assets_is_not_adopted(market, search):
    draft = market.draft(test=None)
    best = search(draft).found.first()
    market.add_asset(draft)

    with pytest.raises(Conflict, match="Search again"):
        operations.adopt(best, by=market.arc.user)


def test_on_the_page_and_through_the_api(market, run_jobs):
    draft, client = market.draft(test=None), signed_in(market.arc)
    page, path = reverse("miso-finder", args=[draft.pk]), f"registrations/{draft.pk}/miso/"

    assert "Searching" in client.post(page, follow=True).text
    assert api(market.arc, "post", f"{path}test-searches/", {}).status_code == 409
    run_jobs()

    assert "$55,186.20" in client.get(page).text
    best = api(market.arc, "get", f"{path}test-searches/").json()["results"][0]["found"][0]
    assert (best["start_mw"], best["end_mw"], best["value"]) == (1, 0.1, "55186.20")
    assert api(market.arc, "post", f"{path}found-tests/{best['id']}/adopt/").status_code == 204
    assert market.figures(draft)["capacity"] == 0.9


def offered_and_earned(market, draft, found):
    operations.adopt(found, by=market.owner(draft))
    earned = {each: market.figures(draft, each).get("capacity") for each in found.capacity_mw}
    assert earned == found.capacity_mw
    return earned


def test_an_account_that_was_lost_does_not_steer_the_search(market, search):
    market.submitted(market.rival, accounts=["77"])
    draft = market.draft()
    market.add_asset(draft, account="77", load=usual_but({"2025-08-20 19:00": 9}))
    market.attach_needed(draft)
    contests.yield_accounts(market.act("submit", draft), by=market.arc.user, account_keys=["77"])
    market.act("revise", draft)

    best = search(draft).found.first()

    assert (best.end, offered_and_earned(market, draft, best)) == (TEST["end"], {"summer": 0.9})


def test_an_asset_that_joined_since_an_accredited_test_is_not_counted_in_it(market, search):
    draft = market.act("amend", market.accredited())
    market.add_asset(draft)

    best = search(draft).found.first()

    # August 14 drops by 1.8 MW, of which 0.9 counts. Any evening drops by 1.2 MW.
    assert offered_and_earned(market, draft, best) == {"summer": 1.2}


def test_a_residential_programme_is_offered_what_its_own_method_earns(market, search):
    """A spike on August 20 is the largest drop, but its end is no lower than the baseline."""
    draft = market.draft(
        residential=True,
        method="direct_load_control",
        data={"load": usual_but({"2025-08-20 19:00": 5})},
        test=TEST | {"enrolled_units": 10},
    )

    best = search(draft).found.first()

    assert (best.end, offered_and_earned(market, draft, best)) == (TEST["end"], {"summer": 9})


@pytest.mark.parametrize(
    ("method", "said"), [("direct_load_control", "Save any test"), ("custom", "one test only")]
)
def test_a_method_whose_details_are_lacking_cannot_be_searched(market, method, said):
    draft = market.draft(residential=True, method=method, test=None)

    with pytest.raises(Refused, match=said):
        operations.start(draft, by=market.arc.user)


def test_one_test_is_found_and_valued_for_several_seasons(market, search):
    """Spring runs at 1.5 MW, so it asks for a start of 1.2 MW, and no test has more than 1."""
    draft = market.draft(market.utility, seasons=["summer", "spring"], test=None, **FIRM_SERVICE)
    (meter,) = meters(draft)
    market.upload(draft, meter, first="2025-03-01", until="2025-06-01", scale=1.5)
    market.upload(draft, meter, first="2025-09-01", until="2025-09-02")
    stated = {"contribution_mw": Decimal(1)}
    change(market, draft, by_season={"summer": stated, "spring": stated})

    done = search(draft)

    best = done.found.first()
    assert offered_and_earned(market, draft, best) == {"summer": 0.8, "spring": 0.6}
    assert "start at or above 1.200 MW" in done.advice
    # Each season has 92 days: 0.8 MW at $666.50, and 0.6 MW at $69.88.
    assert best.value == Decimal("49054.40") + Decimal("3857.38")


def test_no_notification_time_beyond_the_rules_is_tried(market):
    with pytest.raises(ValidationError, match="most allowed is 6 hours"):
        operations.start(market.draft(), by=market.arc.user, notification_hours=Decimal("6.25"))
