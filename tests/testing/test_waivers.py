"""The waiver of a retail programme, and the waiver on credit (BPM-011 §4.2.7.11)."""

import pytest

from core.errors import Refused
from registrations.operations import contests, copying
from tests.scenario import FIRM_SERVICE
from tests.testing.doors import api_data, page_text
from tests.testing.setups import ledger, scan_at


def waived(door, route, *, documented_mw="0.7", **options):
    registration = door.market.draft(test=None, **options)
    door.do("route", registration, route=route)
    door.do("state", registration, documented_mw=documented_mw)
    door.market.attach_needed(registration)
    return registration


def test_a_retail_waiver_needs_its_evidence_and_earns_what_is_documented(market, door):
    registration = market.draft()

    door.do("route", registration, route="retail_waiver")
    failed = market.failed(registration)
    assert {"documented_mw", "document.waiver_evidence", "document.notification_evidence"} <= set(
        failed
    )

    door.do("state", registration, documented_mw="0.7")
    market.attach_needed(registration)
    market.accredit(market.act("submit", registration))

    figures = market.figures(registration)
    assert (figures["capacity"], "tested" in figures) == (0.7, False)
    assert ledger(registration) == []
    assert api_data(market.arc.user, "miso-demonstration", registration)["documented_mw"] == 0.7
    assert "precludes or waives" in page_text(market.operator.user, "miso-test", registration)


def test_a_waived_firm_service_level_earns_its_contribution_less_the_level(market, api):
    registration = waived(api, "retail_waiver", documented_mw=None, **FIRM_SERVICE)

    assert market.figures(registration)["capacity"] == 0.8
    assert market.failed(registration) == {}


def test_the_second_waiver_holds_credit_for_the_whole_year(market, clock, api):
    registration = market.verify(market.act("submit", waived(api, "credit_waiver")))
    assert "3 times the LMP" in market.findings(registration)["credit_waiver"].message
    with pytest.raises(Refused):
        market.act("accredit", registration)

    api.do("post credit", registration, by=market.operator, amount="8400.00")
    market.act("accredit", registration)
    assert "no deferred capacity" in api.refusal("forfeit", registration, forfeited_mw="0.1")

    scan_at(clock, "2027-06-01")
    assert ledger(registration) == [("required", 8400), ("posted", 8400), ("adjusted", -8400)]


def test_the_second_waiver_exists_only_for_2026_27(market, clock, pages, api):
    clock.set("2027-01-12")
    registration = market.empty_draft(year=2027)

    assert "valid choice" in pages.refusal("route", registration, route="credit_waiver")

    api.do("route", registration, route="credit_waiver")
    assert market.failed(registration)["credit_waiver"] == "This waiver doesn't exist for 2027/28."


def test_a_waiver_is_not_carried_into_a_renewal(market, clock, api):
    registration = market.accredit(market.act("submit", waived(api, "retail_waiver")))
    clock.set("2027-01-12")

    renewal = copying.renew(registration, by=market.arc.user)

    assert "demonstrated" in market.failed(renewal)


def test_a_lost_account_takes_its_share_of_the_documented_reduction(market, api, run_jobs):
    market.submitted(market.rival, accounts=["4711"])
    registration = waived(api, "credit_waiver", documented_mw="2", accounts=["4711"])
    market.add_asset(registration, scale=3)
    market.act("submit", registration)

    contests.yield_accounts(registration, by=market.arc.user, account_keys=["4711"])
    run_jobs()

    assert market.figures(registration)["capacity"] == 1.5
    assert ledger(registration) == [("required", 24000), ("adjusted", -6000)]
