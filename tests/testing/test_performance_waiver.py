"""The waiver for a resource that has met every instruction (BPM-011 §4.2.7.11)."""

from decimal import Decimal

import pytest

from registrations.operations import assets
from testing.miso.operations import tests
from tests.scenario import FIRM_SERVICE
from tests.support.remembering import remembered
from tests.testing.doors import api_data, page_text
from tests.testing.setups import change, meters, renewal_of

STATEMENTS = {"no_new_components": True, "operates_as_before": True, "availability_met": True}
HEAT = {"day": "2024-08-26", "description": "Heat emergency", "fully_met": True}


def claim(market, registration, *, documented_mw="0.9", **statements):
    tests.demonstrate(
        registration,
        by=market.owner(registration),
        route="performance_waiver",
        documented_mw=Decimal(documented_mw),
        **statements,
    )
    market.attach_needed(registration)
    return registration


@pytest.fixture
def newcomer(market):
    """Registered in earlier years, but not here."""
    return _newcomer(market)


@remembered
def _newcomer(market):
    return claim(market, market.draft(test=None, prior_names="OLD.MILL"))


@pytest.fixture
def renew(market, clock, api):
    """Accredits a resource for 2026/27, records how it did, and claims the waiver for 2027/28."""

    def claimed(*happenings, **options):
        registration = market.accredited(market.utility, **options)
        clock.set("2027-01-12")
        for day, kind in happenings or [("2026-07-20", "met")]:
            record = {"day": day, "kind": kind, "description": "Emergency"}
            api.do("record performance", registration, by=market.operator, **record)
        for meter in meters(registration):
            market.upload(registration, meter, first="2026-06-01", until="2026-09-01")
        return claim(market, renewal_of(market, registration), **STATEMENTS)

    return claimed


def test_it_takes_an_instruction_and_three_statements(market, door, newcomer):
    assert set(market.failed(newcomer)) == {
        "waiver_instructed",
        "waiver_available",
        "waiver_components",
        "waiver_operation",
    }

    door.do("declare", newcomer, **HEAT)
    door.do("state", newcomer, **STATEMENTS)
    market.accredit(market.act("submit", newcomer))

    assert market.figures(newcomer)["capacity"] == 0.9
    assert "Aug 26, 2024: Heat emergency" in page_text(market.operator.user, "miso-test", newcomer)


def test_one_missed_instruction_ends_it(market, door, newcomer):
    door.do("declare", newcomer, **HEAT)
    door.do("declare", newcomer, day="2025-01-21", description="Cold snap", fully_met=False)
    assert market.failed(newcomer)["waiver_performed"] == "It fell short on Jan 21, 2025."

    _, missed = api_data(market.arc.user, "miso-instruction-list", newcomer)
    door.do("retract", newcomer, missed["id"])
    assert "waiver_performed" not in market.failed(newcomer)


def test_the_three_years_begin_on_january_1_2023(api, newcomer):
    for day in ["2022-12-31", "2026-01-01"]:
        refusal = api.refusal("declare", newcomer, **HEAT | {"day": day})
        assert "Jan 1, 2023 to Dec 31, 2025" in refusal
    for day in ["2023-01-01", "2025-12-31"]:
        api.do("declare", newcomer, **HEAT | {"day": day})


def test_it_is_not_for_a_new_resource(market):
    registration = claim(market, market.draft(test=None), **STATEMENTS)

    assert "registered before" in market.failed(registration)["waiver_components"]


def test_the_operator_keeps_and_corrects_its_own_record(market, door):
    registration = market.submitted()
    record = {"by": market.operator, "kind": "failed", "description": "Winter storm"}

    assert "to today" in door.refusal(
        "record performance", registration, day="2026-01-21", **record
    )
    door.do("record performance", registration, day="2026-01-20", **record)

    [stored] = api_data(market.arc.user, "miso-performance", registration)
    assert (stored["day"], stored["kind"]) == ("2026-01-20", "failed")
    assert "Winter storm" in page_text(market.operator.user, "miso-test", registration)

    assert door.ask("strike", registration, stored["id"]).status == 403
    door.do("strike", registration, stored["id"], by=market.operator)
    assert api_data(market.arc.user, "miso-performance", registration) == []


def test_a_renewal_stands_on_the_operators_record(market, api, renew):
    renewal = renew(("2026-07-20", "met"), ("2023-12-31", "failed"))
    assert market.failed(renewal) == {}

    refusal = api.refusal("declare", renewal, **HEAT | {"day": "2026-06-01"})
    assert "the operator's record covers that day" in refusal

    claim(market, renewal, documented_mw="0.900001")
    assert "the 0.9 MW registered before" in market.failed(renewal)["documented_mw"]


def test_the_operators_record_outweighs_the_statements(market, renew):
    renewal = renew(("2026-07-20", "failed"), ("2026-08-03", "unavailable"))

    assert market.failed(renewal) == {
        "waiver_performed": "It fell short on Jul 20, 2026.",
        "waiver_available": "It missed them on Aug 3, 2026.",
    }


def test_a_component_can_be_removed_but_not_added(market, renew):
    renewal = renew(accounts=[None, None])

    assets.remove(renewal.draft.assets.first(), by=market.utility.user)
    assert market.failed(renewal) == {}
    assert "The operator judges" in market.findings(renewal)["waiver_operation"].message

    market.add_asset(renewal, first="2026-06-01", until="2026-09-01")
    assert "so it must test" in market.failed(renewal)["waiver_components"]


def test_a_lower_firm_service_level_must_be_tested(market, renew):
    stated = {"summer": {"interruptions": 5, "contribution_mw": 1}}
    renewal = renew(by_season=stated, **FIRM_SERVICE)
    assert "waiver_operation" not in market.failed(renewal)

    change(market, renewal, firm_service_level_mw=Decimal("0.1"))

    assert "was 0.2 MW" in market.failed(renewal)["waiver_operation"]


def test_it_needs_evidence(market, api):
    registration = market.empty_draft()

    api.do("route", registration, route="performance_waiver")

    assert "document.waiver_evidence" in market.failed(registration)
