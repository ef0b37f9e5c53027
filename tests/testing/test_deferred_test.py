"""The test that ends a deferral (BPM-011 §4.2.7.12)."""

from datetime import date

import pytest

from testing.miso import deferrals
from tests.scenario import FIRM_SERVICE, LATER_TEST
from tests.testing.doors import api_data, page_text
from tests.testing.setups import (
    accredited_deferral,
    scan_at,
    tasks,
    times,
    told,
    usual_accredited_deferral,
    usual_but,
    usual_deferral,
)

FULL = {**LATER_TEST, "all_curtailed": True}
SHORT = {**times("2026-04-13 19:00", "20:00"), "all_curtailed": True}
TO_SUBMIT = "Submit the deferred test of Mill, 2026/27 for summer"


def submit(door, registration, test):
    door.do("deferred test", registration, **test)
    return api_data(door.market.arc.user, "miso-deferred-test-list", registration)[-1]


def decide(door, registration, test, **decision):
    return door.ask("decide test", registration, test["id"], by=door.market.operator, **decision)


def schedule(market, registration):
    return api_data(market.arc.user, "miso-deferral-schedule", registration)


def test_a_verified_test_frees_the_credit_20_business_days_from_its_submission(market, clock, door):
    registration = usual_accredited_deferral(market)
    assert tasks(market.arc) == {TO_SUBMIT: "2026-05-29"}

    test = submit(door, registration, FULL)
    assert (test["demonstrated_mw"], test["answer_due_on"]) == (0.9, "2026-05-18")
    assert deferrals.balance(registration).releasable == 0
    assert tasks(market.arc) == {}
    assert tasks(market.operator) == {"Verify the deferred test of Mill, 2026/27": "2026-05-18"}
    assert "Apr 14, 2026, 11:00" in page_text(market.operator.user, "miso-credit", registration)
    for figure in test["figures"]:
        page = page_text(market.operator.user, "figure", registration, figure["id"])
        assert "Test of 2026-04-14" in page

    clock.set("2026-05-04 09:00")
    assert not decide(door, registration, test, verified=True).objection

    balance = deferrals.balance(registration)
    assert (balance.releasable, balance.release_due_on) == (10800, date(2026, 5, 18))
    assert "already verified" in decide(door, registration, test, verified=True).objection
    assert "still untested" in door.refusal("deferred test", registration, **FULL)


def test_a_short_test_leaves_all_the_credit_held_until_a_full_one(market, clock, api):
    registration = usual_accredited_deferral(market)

    decide(api, registration, submit(api, registration, SHORT), verified=True)
    scan_at(clock, "2026-05-30")

    assert deferrals.balance(registration).required == 10800
    [due] = schedule(market, registration)
    assert (due["demonstrated_mw"], due["deficiency_mw"]) == (0.6, 0.3)
    assert "3 times the LMP" in told(market.arc, "0.3 MW is untested for summer")[0].body
    assert ">Short<" in page_text(market.arc.user, "miso-credit", registration)

    decide(api, registration, submit(api, registration, FULL), verified=True)
    assert deferrals.balance(registration).required == 0
    assert schedule(market, registration) == [due]


def test_a_missing_test_is_reported_once_its_day_is_over(market, clock):
    registration = usual_accredited_deferral(market)

    scan_at(clock, "2026-05-29 23:59:59")
    assert told(market.arc, "untested") == []

    scan_at(clock, "2026-05-30 00:00:00")
    scan_at(clock, "2026-05-31 00:00:00")
    for party in (market.arc, market.operator):
        assert len(told(party, "0.9 MW is untested for summer")) == 1
    assert ">No test<" in page_text(market.arc.user, "miso-credit", registration)


@pytest.mark.parametrize(
    ("when", "summer"), [("2026-05-29 23:59:59", 0), ("2026-05-30 00:00:00", 0.9)]
)
def test_it_is_due_on_the_last_business_day_before_each_season(market, clock, api, when, summer):
    seasons = ["summer", "fall", "winter", "spring"]
    registration = accredited_deferral(market, clock, seasons=seasons, interval_metered=False)
    clock.set(when)

    submit(api, registration, FULL)

    assert [(due["due_on"], due["deficiency_mw"]) for due in schedule(market, registration)] == [
        ("2026-05-29", summer),
        ("2026-08-31", 0),
        ("2026-11-30", 0),
        ("2027-02-26", 0),
    ]


def test_no_test_is_due_for_a_season_in_which_it_is_not_used(market, clock, monkeypatch):
    registration = usual_accredited_deferral(market)
    monkeypatch.setattr(deferrals.use, "seasons", lambda years: {pk: set() for pk in years})

    scan_at(clock, "2026-05-30")

    assert schedule(market, registration) == told(market.arc, "untested") == []
    clock.set("2026-04-20")
    assert tasks(market.arc) == {}


def test_a_rejected_test_needs_a_reason_and_counts_for_nothing(market, pages):
    registration = usual_accredited_deferral(market)
    test = submit(pages, registration, FULL)

    assert "Give the reason." in decide(pages, registration, test, verified=False).objection
    decide(pages, registration, test, verified=False, note="That was an outage.")

    assert "That was an outage." in told(market.arc, "is rejected")[0].body
    assert deferrals.balance(registration).required == 10800
    assert tasks(market.arc) == {TO_SUBMIT: "2026-05-29"}


def test_a_firm_service_level_shows_what_was_expected_less_its_shortfall(market, clock, api):
    april = usual_but({"2026-04-14 11:00": 0.7})
    registration = accredited_deferral(
        market, clock, expected_mw="0.8", april=april, **FIRM_SERVICE
    )

    assert submit(api, registration, FULL)["demonstrated_mw"] == 0.7


def test_it_is_held_to_the_rules_of_any_test(market, api):
    registration = usual_accredited_deferral(market)

    for fault, refusal in [
        ({"all_curtailed": False}, "Confirm this"),
        (times("2026-04-14 09:00", "12:00"), "took 3 hours"),
        (times("2026-04-21 11:00", "12:00"), "in the future"),
        (times("2026-04-17 11:00", "12:00"), "has no reading at 11:00"),
        (times("2025-07-14 19:00", "20:00"), "before Jul 15, 2025"),
    ]:
        assert refusal in api.refusal("deferred test", registration, **FULL | fault)
    assert not registration.in_force.assessments.filter(aside=True).exists()


def test_it_waits_for_the_accreditation(market, api):
    assert "is accredited" in api.refusal("deferred test", usual_deferral(market), **FULL)
