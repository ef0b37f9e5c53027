"""The finder, on a load that drops from 1 MW to 0.1 MW once, and to 0.4 MW every evening."""

from decimal import Decimal

import pytest
from django.urls import reverse

from accreditation.miso.finder import operations
from core.errors import Conflict, Refused
from tests.accreditation.conftest import api, signed_in
from tests.scenario import FIRM_SERVICE, usual_load
from tests.support.clock import moment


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
