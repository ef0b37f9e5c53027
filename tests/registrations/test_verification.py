"""The LBA and the LSE verify the eight items of each asset (BPM-011 §4.2.7.4)."""

from decimal import Decimal

import pytest

from tests import factories
from tests.registrations.doors import told

OBLIGED = {"confirm_rest": True, "in_load_obligation": True}


@pytest.fixture
def registration(market):
    return market.submitted(accounts=(None, None))


def meters(registration):
    return [asset.meter_number for asset in registration.submitted.assets.all()]


def test_every_asset_gets_a_verdict_one_by_one_or_in_bulk(market, door, api, registration):
    review, (first, second) = market.review(registration, "lba"), meters(registration)

    assert door.mark(market.lba, review, [first]).accepted
    unmarked = api.results(market.lba, "miso-verdicts", registration, review, verdict="none")
    assert [each["meter_number"] for each in unmarked] == [second]
    assert door.finish(market.lba, review).refused("Give a verdict on 1 more asset")
    assert door.mark(market.lba, review, [first, "M0"]).refused("has the meter M0")
    assert door.mark(market.lba, review, [first, second]).accepted
    assert door.finish(market.lba, review).accepted

    assert market.review(registration, "lba").outcome == "verified"
    assert door.mark(market.lba, review, [first], wrong_items=["address"]).refused(
        "already verified"
    )


def test_a_wrong_item_is_an_objection_until_it_is_taken_back(market, door, registration):
    review, asset = market.review(registration, "lba"), registration.submitted.assets.first()

    door.mark(market.lba, review, [asset.meter_number], wrong_items=["address"], note="It is No. 9")
    door.finish(market.lba, review, confirm_rest=True)

    assert market.review(registration, "lba").outcome == "objected"
    for party in (market.arc, market.operator):
        assert told(party, "objects")[0].body == f"Wrong for {asset} (Address: It is No. 9)."
    door.mark(market.lba, review, [asset.meter_number])
    door.finish(market.lba, review)
    assert market.review(registration, "lba").outcome == "verified"


def test_the_lse_states_the_peak_contribution_and_its_obligation(market, door):
    registration = market.submitted()
    review = market.review(registration, "lse")

    assert door.finish(market.lse, review, confirm_rest=True).refused("in your obligation")
    assert door.finish(market.lse, review, **OBLIGED).refused(
        "State the peak contribution for summer"
    )
    assert not door.finish(market.lse, review, contributions={"summer": -1}, **OBLIGED).accepted
    assert not review.miso_checks.exists()
    assert door.finish(market.lse, review, contributions={"summer": "0.75"}, **OBLIGED).accepted

    assert market.case(registration).stated_contributions == {"summer": Decimal("0.75")}


def test_load_outside_its_obligation_is_an_objection_and_takes_back_its_figure(market, clock, door):
    clock.set("2026-02-10")
    registration = market.submitted()
    review = market.review(registration, "lse")
    door.mark(market.lse, review, meters(registration), wrong_items=["address"])
    door.finish(market.lse, review, contributions={"summer": "0.5"}, **OBLIGED)
    assert market.figures(registration)["capacity"] == 0.5

    door.finish(market.lse, review, in_load_obligation=False)

    assert market.review(registration, "lse").note.startswith("The load isn't in our obligation.")
    assert market.figures(registration)["capacity"] == 0.9


def test_only_that_utilitys_reviewers_answer(market, door):
    registration = market.submitted()
    review, numbers = market.review(registration, "lba"), meters(registration)
    reader = factories.member(market.lba.organisation, "read_only")
    refusals = {
        reader: 403,
        market.arc: 403,
        market.operator: 403,
        market.lse: 404,
        market.rival: 404,
    }

    for who, status in refusals.items():
        assert door.mark(who, review, numbers).status == status
        assert door.finish(who, review, confirm_rest=True).status == status
    assert (
        door.get(
            market.lse, door.pick("miso-review", "miso-verdicts"), registration, review
        ).status_code
        == 404
    )

    market.act("revise", registration)
    assert door.finish(market.lba, review, confirm_rest=True).refused("no longer in review")
