"""Tests, waivers and credit are between the participant and the operator."""

from types import SimpleNamespace

import pytest
from django.urls import reverse

from core import history
from testing.miso import deferrals
from tests import factories
from tests.scenario import LATER_TEST
from tests.testing.doors import browsing, calling, page_text
from tests.testing.setups import accredited_deferral, deferred, times

OF_THE_PARTICIPANT = [
    "route",
    "state",
    "test",
    "declare",
    "give notice",
    "forfeit",
    "deferred test",
]
OF_THE_OPERATOR = ["record performance", "post credit", "release credit"]
PAGES = ["miso-test", "miso-credit", "miso-test-times"]
ROUTES = [
    "api:miso-demonstration",
    "api:miso-test-list",
    "api:miso-instruction-list",
    "api:miso-performance",
    "api:miso-determinations",
    "api:miso-deferral-schedule",
    "api:miso-deferred-test-list",
    "api:miso-credit",
]


def member(party, role):
    return SimpleNamespace(user=factories.member(party.organisation, role))


@pytest.fixture
def tested(market, clock, api):
    registration = accredited_deferral(market, clock)
    api.do("deferred test", registration, **LATER_TEST, all_curtailed=True)
    return registration


def test_only_the_participant_and_the_operator_read_them(market, tested):
    expected = [
        (member(market.arc, "read_only"), 200),
        (member(market.operator, "read_only"), 200),
        *((party, 404) for party in (market.lba, market.lse, market.rerra, market.rival)),
    ]
    for party, status in expected:
        for client, names in [(browsing(party.user), PAGES), (calling(party.user), ROUTES)]:
            found = {
                name: client.get(reverse(name, args=[tested.pk])).status_code for name in names
            }
            assert found == dict.fromkeys(names, status)


def test_each_side_does_only_its_own_part(market, door, tested):
    test = deferrals.tests_of(tested).get()
    both = member(market.operator, "reviewer")
    both.user.memberships.create(organisation=market.arc.organisation, role="read_only")
    theirs = [*((action, ()) for action in OF_THE_OPERATOR), ("decide test", (test.pk,))]
    ours = [(action, ()) for action in OF_THE_PARTICIPANT]

    for party, actions, status in [
        (market.operator, ours, 403),
        (member(market.arc, "reviewer"), ours, 403),
        (market.arc, theirs, 403),
        (member(market.operator, "read_only"), theirs, 403),
        (both, theirs, 403),
        (market.lse, ours + theirs, 404),
        (market.rival, ours + theirs, 404),
    ]:
        found = {name: door.ask(name, tested, *args, by=party).status for name, args in actions}
        assert found == dict.fromkeys(found, status)


def test_only_the_operator_determines(market, door):
    registration = market.submitted(test=times("2025-07-14 19:00", "20:00"))
    decision = {"subject": "early_test_annual", "approved": True, "reason": "Fine."}

    for party, status in [(market.arc, 403), (market.lba, 404), (market.rival, 404)]:
        assert door.ask("determine", registration, by=party, **decision).status == status


def test_another_registrations_rows_cannot_be_reached_through_ones_own(market, door):
    own, other = market.draft(market.rival), market.draft()
    line, test = deferred(market).miso_credit.get(), other.draft.miso_tests.get()

    assert door.ask("remove test", own, test.pk).status == 404
    entry = reverse("miso-credit-entry", args=[own.pk, line.pk])
    assert browsing(market.rival.user).get(entry).status_code == 404


def test_the_operator_does_not_see_a_draft(market):
    address = reverse("miso-test", args=[market.empty_draft().pk])

    assert browsing(market.operator.user).get(address).status_code == 404


def test_the_history_that_utilities_read_gives_no_results_or_reasons(market, api, tested):
    test, operator = deferrals.tests_of(tested).get(), {"by": market.operator}
    api.do("decide test", tested, test.pk, **operator, verified=False, note="Secret outage")
    record = {"day": "2026-01-05", "kind": "failed", "description": "Secret storm"}
    api.do("record performance", tested, **operator, **record)

    told = history.of(tested, private=False).filter(action__in=["deferred test", "performance"])

    assert [entry.summary for entry in told] == [
        "Added to the record of its past performance.",
        "Rejected the deferred test.",
        "Submitted a deferred test.",
    ]
    assert "NCR00000" not in page_text(market.lse.user, "registration", tested)


def test_nor_the_reason_for_a_determination(market, api):
    registration = market.submitted(test=times("2025-07-14 19:00", "20:00"))
    decision = {"subject": "early_test_annual", "approved": True, "reason": "See the contract."}

    api.do("determine", registration, by=market.operator, **decision)

    page = page_text(market.lse.user, "registration-history", registration)
    assert "under the earlier rules" in page
    assert "See the contract." not in page
