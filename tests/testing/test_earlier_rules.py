"""A test before July 15, 2025 is the operator's to determine."""

import pytest

from core.errors import Refused
from tests.scenario import FIRM_SERVICE
from tests.testing.doors import api_data, page_text
from tests.testing.setups import times, told

EARLY = times("2025-07-14 19:00", "20:00")
SUBJECT = "early_test_annual"


def determine(door, registration, **decision):
    decision = {"approved": True, "reason": "Revision 31 allows it.", **decision}
    return door.ask("determine", registration, by=door.market.operator, subject=SUBJECT, **decision)


def test_the_rules_change_at_midnight_before_july_15(market, api):
    registration = market.draft(test=times("2025-07-14 23:59:59", "2025-07-15 01:00"))
    [question] = api_data(market.arc.user, "miso-determinations", registration)
    assert (question["subject"], question["determination"]) == (SUBJECT, None)

    api.do("test", registration, **times("2025-07-15 00:00", "01:00"))
    assert api_data(market.arc.user, "miso-determinations", registration) == []


def test_it_is_submitted_but_not_accredited_without_a_determination(market, door):
    registration = market.verify(market.submitted(test=EARLY))
    with pytest.raises(Refused) as refused:
        market.act("accredit", registration)
    assert "yet to record a determination" in refused.value.problems[0]

    assert not determine(door, registration, mw="0.5").objection

    assert market.figures(market.act("accredit", registration))["capacity"] == 0.5
    assert "Revision 31 allows it." in told(market.arc, "determination")[0].body
    assert "Reduction: 0.5 MW" in page_text(market.arc.user, "miso-test", registration)
    assert "isn't in review" in determine(door, registration, mw="0.6").objection


def test_a_rejected_test_earns_nothing_until_it_is_decided_again(market, pages):
    registration = market.submitted(test=EARLY)

    assert "No figure goes" in determine(pages, registration, approved=False, mw="1").objection
    assert determine(pages, registration, approved=False, reason=" ").objection
    determine(pages, registration, approved=False, reason="Too short.")
    assert "capacity" not in market.figures(registration)
    assert "Too short." in market.failed(registration)[f"determination.{SUBJECT}"]

    determine(pages, registration)
    assert market.figures(registration)["capacity"] == 0.6


def test_for_a_firm_service_level_the_figure_is_the_shortfall(market, api):
    registration = market.submitted(test=EARLY, **FIRM_SERVICE)
    assert market.figures(registration)["capacity"] == 0.6

    determine(api, registration, mw="0")

    assert market.figures(registration)["capacity"] == 0.8


def test_only_a_question_that_is_raised_can_be_determined(market, door):
    registration = market.submitted()

    assert determine(door, registration).status in (400, 404)
    assert not registration.submitted.miso_determinations.exists()


def test_a_new_revision_is_determined_afresh(market, api):
    registration = market.submitted(test=EARLY)
    determine(api, registration)

    market.act("submit", market.act("revise", registration))

    assert list(market.failed(registration)) == [f"determination.{SUBJECT}"]
