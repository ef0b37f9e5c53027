"""The ledger of the credit that stands in for a test (BPM-011 §4.2.7.12)."""

from datetime import date
from decimal import Decimal

import pytest

from core.errors import Refused
from registrations.operations import assessing, extensions
from testing.miso import deferrals
from testing.miso.operations import tests
from tests.scenario import TEST
from tests.testing.doors import api_data, page_text
from tests.testing.setups import (
    change,
    deferred,
    ledger,
    scan_at,
    tasks,
    told,
    usual_accredited_deferral,
    usual_deferral,
)


def test_a_submission_requires_12000_dollars_for_each_untested_mw(market):
    registration = deferred(market, expected_mw="0.123456")

    [line] = api_data(market.arc.user, "miso-credit", registration)

    assert (line["kind"], line["required"], line["held"]) == ("required", "1481.47", "0.00")
    assert "$12,000" in page_text(market.arc.user, "miso-credit-entry", registration, line["id"])
    assert tasks(market.arc)["Post $1,481.47 of credit for Mill, 2026/27"] == "2026-03-01"
    assert "$1,481.47 is required" in told(market.arc, "credit required")[0].body


def test_it_is_for_the_best_season_as_registered(market):
    registration = market.draft(test=None, seasons=["summer", "fall"], interval_metered=False)
    asked = {"summer": {"requested_mw": Decimal("0.5")}, "fall": {"requested_mw": Decimal("0.6")}}
    change(market, registration, by_season=asked)
    market.defer(registration)

    assert ledger(market.act("submit", registration)) == [("required", 7200)]


def test_it_is_accredited_only_once_all_of_it_is_posted(market, door):
    registration = market.verify(usual_deferral(market))

    door.do("post credit", registration, by=market.operator, amount="10799.99", reference="LC 7")
    with pytest.raises(Refused) as refused:
        market.act("accredit", registration)
    assert "Credit of $0.01 must be posted" in refused.value.problems[0]

    for amount in ["0.02", "0", "-1"]:
        refusal = door.refusal("post credit", registration, by=market.operator, amount=amount)
        assert "$0.01 is still to be posted" in refusal
    door.do("post credit", registration, by=market.operator, amount="0.01")

    assert market.act("accredit", registration).status == "accredited"
    assert "Received on Jan 20, 2026. LC 7" in page_text(
        market.arc.user, "miso-credit", registration
    )
    refusal = door.refusal("release credit", registration, by=market.operator, amount="0.01")
    assert "$0.00 can be released" in refusal


def test_it_is_due_by_the_end_of_march_1(market, clock, api):
    registration = usual_deferral(market)
    posting = {"by": market.operator, "amount": "100"}

    clock.set("2026-03-01 23:59:59")
    api.do("post credit", registration, **posting)
    for day in ["2026-03-02", "0001-01-01"]:
        assert "to today" in api.refusal("post credit", registration, **posting, received_on=day)

    clock.set("2026-03-02 00:00:00")
    assert "was due by Mar 1, 2026" in api.refusal("post credit", registration, **posting)
    assert "$10,700.00 was due by Mar 1, 2026" in market.failed(registration)["credit"]
    api.do("post credit", registration, **posting, received_on="2026-03-01")

    extensions.grant(registration, by=market.operator.user, until=date(2026, 3, 2), reason="Bank")
    api.do("post credit", registration, **posting)


def test_it_follows_each_submission(market):
    registration = market.act("revise", usual_deferral(market))
    market.defer(registration, expected_mw="1")
    assert ledger(registration) == [("required", 10800)]

    market.act("revise", market.act("submit", registration))
    tests.record(registration, by=market.arc.user, all_curtailed=True, **TEST)
    market.act("submit", registration)

    assert ledger(registration) == [("required", 10800), ("adjusted", 1200), ("adjusted", -12000)]


def test_an_amendment_frees_nothing_until_it_is_accredited(market, clock):
    registration = usual_accredited_deferral(market)
    clock.set("2026-01-25")
    market.act("amend", registration)
    tests.record(registration, by=market.arc.user, all_curtailed=True, **TEST)

    market.act("submit", registration)
    assert deferrals.balance(registration).releasable == 0
    assert len(api_data(market.arc.user, "miso-deferral-schedule", registration)) == 1

    market.accredit(registration)
    assert deferrals.balance(registration).releasable == 10800


def test_figures_that_are_being_worked_out_free_nothing(market, run_jobs):
    registration = usual_deferral(market)
    assessing.reassess(registration.submitted, cause="A parameter changed")
    assert market.findings(registration)["credit"].severity == "pending"

    market.act("return", registration, deficiencies=["Sign the contract."])
    run_jobs()

    assert ledger(registration) == [("required", 10800)]


def test_a_withdrawal_frees_it_within_20_business_days(market, clock, pages):
    registration = usual_accredited_deferral(market)
    clock.set("2026-05-01 09:00")

    market.act("withdraw", registration, note="The mill has closed.")

    # May 25 is Memorial Day.
    assert tasks(market.operator) == {
        "Release $10,800.00 of credit for Mill, 2026/27": "2026-06-01"
    }
    clock.set("2026-05-08 09:00")
    pages.do("release credit", registration, by=market.operator, amount="800")
    assert tasks(market.operator) == {
        "Release $10,000.00 of credit for Mill, 2026/27": "2026-06-01"
    }
    pages.do("release credit", registration, by=market.operator, amount="10000")
    assert tasks(market.operator) == {}


def test_without_a_test_it_is_held_to_the_end_of_the_planning_year(market, clock):
    registration = usual_accredited_deferral(market)

    scan_at(clock, "2027-05-31 23:59:59")
    assert deferrals.balance(registration).required == 10800

    scan_at(clock, "2027-06-01 00:00:00")
    scan_at(clock, "2027-06-02 00:00:00")
    assert ledger(registration) == [("required", 10800), ("posted", 10800), ("adjusted", -10800)]
    assert deferrals.balance(registration).release_due_on == date(2027, 6, 29)
