"""The notice of a large test (BPM-011 §4.2.7.10)."""

from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from core.errors import Conflict
from testing.miso.announcing import operations
from testing.miso.operations import tests
from tests.accreditation.conftest import api, signed_in
from tests.scenario import TEST
from tests.support.clock import moment

ITEMS = {
    "expected_mw": Decimal(27),
    "notification_hours": Decimal(2),
    "contact": "Control room, 555-0100",
}


@pytest.fixture
def draft(market):
    return market.draft(accounts=[], test=None)


def announce(market, draft, start="2026-01-27 14:00", end="2026-01-27 15:00"):
    return operations.announce(
        draft, by=market.arc.user, start=moment(start), end=moment(end), **ITEMS
    )


def test_the_operator_gets_the_seven_items_even_of_a_draft(market, draft):
    announce(market, draft)

    body = market.operator.user.notices.get().body
    for item in (
        "Mill",
        "Northwind Aggregation",
        "AMIL.SAMPLE",
        "(MW): 27",
        "Jan 27, 2026, 14:00",
        "(hours): 2",
        "555-0100",
    ):
        assert item in body
    assert "Self-scheduled" in signed_in(market.operator).get(reverse("test-notices")).text
    assert api(market.rival, "get", "miso/test-notices/").json()["count"] == 0


@pytest.mark.parametrize(
    ("when", "late"), [("2026-01-23 23:59:59", False), ("2026-01-24 00:00:00", True)]
)
def test_two_business_days_before_a_tuesday_is_the_friday(market, draft, clock, when, late):
    clock.set(when)

    assert announce(market, draft).late is late


@pytest.mark.parametrize(
    ("start", "end"),
    [("2026-01-19 14:00", "2026-01-19 15:00"), ("2026-01-27 14:00", "2026-01-27 14:00")],
)
def test_it_is_of_some_hours_to_come(market, draft, start, end):
    with pytest.raises(ValidationError):
        announce(market, draft, start, end)


def test_it_can_be_cancelled_until_the_test_begins(market, draft, clock):
    client, kept = signed_in(market.arc), announce(market, draft)
    client.post(
        reverse("miso-test-notice-new", args=[draft.pk]),
        ITEMS | {"start": "2026-02-03T14:00", "end": "2026-02-03T15:00"},
    )
    later = api(market.arc, "get", "miso/test-notices/").json()["results"][0]
    clock.set("2026-01-27 14:00")

    assert api(market.arc, "delete", f"miso/test-notices/{later['id']}/").status_code == 204
    assert "Cancelled" in client.get(reverse("test-notices")).text
    with pytest.raises(Conflict):
        operations.cancel(kept, by=market.arc.user)


def test_a_test_over_20_mw_without_one_draws_a_warning(market, clock):
    clock.set("2025-08-01")
    announced = market.draft(accounts=[], test=None)
    announce(market, announced, "2025-08-14 11:00", "2025-08-14 13:00")
    clock.set("2026-01-20")
    market.add_asset(announced, scale=30)
    tests.record(announced, by=market.arc.user, **TEST)

    assert market.findings(announced)["test_notice"].severity == "passed"
    assert market.findings(market.draft(data={"scale": 30}))["test_notice"].severity == "warning"
    assert "test_notice" not in market.findings(market.draft(data={"scale": 22}))  # 19.8 MW
