"""The notice that defers a test (BPM-011 §4.2.7.12)."""

from datetime import date

import pytest

from markets.miso.models import LocalBalancingAuthority
from registrations.operations import extensions
from tests.testing.doors import api_data, page_text
from tests.testing.setups import tasks, told


@pytest.fixture
def items(market):
    return {
        "officer_name": "A. Officer",
        "officer_title": "Vice President",
        "company_name": "Northwind Aggregation LLC",
        "nerc_id": "NCR01234",
        "resource_name": "The mill",
        "lba": market.area.pk,
        "expected_mw": "0.75",
        "test_expected_on": "2026-04-30",
        "operating": True,
    }


def test_the_operator_gets_the_officer_and_the_six_items_at_once(market, door, items):
    registration = market.draft(test=None)

    door.do("give notice", registration, **items)

    [notice] = told(market.operator, "deferral notice")
    page = page_text(market.arc.user, "miso-test", registration)
    for item in ["A. Officer", "LLC", "NCR01234", "The mill", "AMIL", "0.75", "Apr 30, 2026"]:
        assert item in notice.body
        assert item in page
    assert api_data(market.arc.user, "miso-demonstration", registration)["route"] == "deferral"
    assert market.figures(registration)["capacity"] == 0.75
    assert market.failed(registration) == {}


def test_every_item_is_needed(market, door, items):
    registration = market.empty_draft()

    for name in items:
        door.refusal("give notice", registration, **items | {name: ""})
    assert "operating" in door.refusal("give notice", registration, **items | {"operating": False})
    for day in ["2026-01-19", "2027-06-01"]:
        refusal = door.refusal("give notice", registration, **items | {"test_expected_on": day})
        assert "from today to the end of 2026/27" in refusal
    assert told(market.operator, "deferral notice") == []


def test_it_is_due_by_the_end_of_february_1(market, clock, api, items):
    registration = market.empty_draft()

    clock.set("2026-02-01 23:59:59")
    api.do("give notice", registration, **items)
    clock.set("2026-02-02 00:00:00")
    assert "due by Feb 1, 2026" in api.refusal("give notice", registration, **items)

    extensions.grant(registration, by=market.operator.user, until=date(2026, 2, 2), reason="Storm")
    api.do("give notice", registration, **items)


def test_a_deferral_without_a_notice_cannot_be_submitted(market, clock, pages):
    registration = market.draft()

    pages.do("route", registration, route="deferral")
    assert market.failed(registration)["deferral_notice"] == "Give the notice by Feb 1, 2026."
    assert tasks(market.arc)["Give the deferral notice for Mill, 2026/27"] == "2026-02-01"

    clock.set("2026-02-02")
    assert market.failed(registration)["deferral_notice"] == "The notice was due by Feb 1, 2026."


def test_a_notice_in_time_serves_a_later_submission(market, clock):
    registration = market.draft(test=None)
    market.defer(registration)

    clock.set("2026-03-01 23:59:59")

    assert market.act("submit", registration).status == "in_review"


def test_a_notice_at_odds_with_the_registration_draws_a_warning(market):
    registration = market.draft(test=None)

    market.defer(registration, test_expected_on=date(2026, 5, 30))
    assert "by May 29, 2026" in market.findings(registration)["deferral_notice"].message

    market.defer(registration, lba=LocalBalancingAuthority.objects.get(code="CWLP"))
    assert (
        "isn't the registration's LBA" in market.findings(registration)["deferral_notice"].message
    )
