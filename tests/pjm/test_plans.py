from datetime import date
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from accreditation.pjm.models import Award, Transfer
from accreditation.pjm.positions import Position
from core.errors import Refused
from markets.pjm.queries import rules_for
from registrations.operations import discussion
from registrations.pjm import operations
from registrations.pjm.models import Plan
from registrations.pjm.programmes import PLAN
from tests.pjm.scenario import finish_jobs
from tests.registrations.doors import told
from tests.scenario import pdf
from tests.testing.setups import tasks

HEADER = "Substation,PLC,FSL,Base consumption,PRD Curve\n"


def committed(pjm, party, day):
    position = Position(pjm.year(), party.organisation, pjm.zone)
    return position.on(date.fromisoformat(day)).committed_mw


def test_a_plan_needs_everything_that_paragraph_d_lists(pjm, clock):
    clock.set("2026-01-15 23:59")
    empty = pjm.start(PLAN, "Empty", year=2029)

    assert pjm.failed(empty).keys() == {
        "placed",
        "justified",
        "substations",
        "equipment",
        "accuracy",
        "automated",
        "document.arrangements",
    }
    assert pjm.failed(pjm.plan(year=2029)) == {}

    pjm.arc.organisation.roles.append("lse")
    pjm.arc.organisation.save()
    assert "document.retail_rate" in pjm.failed(empty)


def test_a_plan_is_due_on_january_15(pjm, clock):
    plan = pjm.plan(year=2029)
    clock.set("2026-01-16 00:00")

    assert pjm.failed(plan) == {
        "on_time": "Plans for the Base Residual Auction were due by Jan 15, 2026."
    }


def test_a_plans_meters_are_accurate_and_ready_in_time(pjm, clock):
    clock.set("2026-01-10 09:00")
    plan = pjm.plan(year=2029, meets_utility_accuracy=False, meter_error_percent=2)
    assert pjm.failed(plan) == {}

    late = {"meter_error_percent": Decimal("2.01"), "operational_on": date(2029, 6, 2)}
    operations.change(plan, by=pjm.arc.user, **late)

    assert pjm.failed(plan).keys() == {"accuracy", "equipment"}


def test_substations_import_whole_and_their_curves_are_checked(pjm, clock, door):
    clock.set("2026-01-10 09:00")
    plan, route = pjm.plan(year=2029), "pjm-substation-import|pjm-substations"

    def sheet(rows):
        return SimpleUploadedFile("substations.csv", (HEADER + rows).encode())

    reply = door.send(pjm.arc, route, plan, file=sheet("East,3,1,3,500: 1\nWest,2,1,2,cheap"))
    assert reply.refused("Row 3")
    assert [each.name for each in plan.draft.pjm_substations.all()] == ["SAMPLE HUB"]

    door.do(pjm.arc, route, plan, file=sheet("East,3,1,3,300: 2; 900: 1\nWest,2,1,2,2500: 1"))
    assert pjm.failed(plan) == {
        "curves": "West: $2,500.00/MWh is above the offer cap of $2,000.00/MWh."
    }
    assert pjm.figures(plan) == {"capacity": 3}


@pytest.mark.parametrize(("answered", "stands"), [("01-20 23:00", True), ("01-21 00:00", False)])
def test_contracts_come_within_ten_business_days_of_a_request(pjm, clock, answered, stands):
    clock.set("2026-01-06 09:00")
    plan = pjm.act("submit", pjm.plan(year=2029))
    asked = discussion.request_documents(plan, by=pjm.operator.user, text="The contracts")

    clock.set(f"2026-{answered}")
    discussion.answer_request(asked, by=pjm.arc.user, enclosures=[pdf()])

    assert ("contracts" not in pjm.failed(plan)) is stands


def test_an_approved_plan_is_a_firm_commitment(pjm, door):
    plan = pjm.approved_plan(5)

    assert committed(pjm, pjm.arc, "2026-06-01") == 5
    assert told(pjm.arc, "5 MW is committed")
    for action in ("withdraw", "amend"):
        assert door.act(pjm.arc, action, plan, note="We would rather not").refused("firm")


def test_a_plan_for_2022_can_be_withdrawn_until_30_days_before_the_auction(pjm, clock):
    plan = pjm.approved_plan(5, year=2022)
    # The auction opens on the eighth business day of May, which is the 10th.
    clock.set("2019-04-11 09:00")
    with pytest.raises(Refused):
        pjm.act("withdraw", plan, note="Too late")

    clock.set("2019-04-10 09:00")
    pjm.act("withdraw", plan, note="In time")
    finish_jobs()

    assert not Award.objects.exists()


def test_reservation_prices_wait_for_the_clearing_price(pjm, api):
    pjm.approved_plan(5, reservation_prices="100: 2; 250: 3.5; 400: 5")
    (waiting,) = api.results(pjm.arc, "pjm-awards")
    assert waiting["committed_mw"] is None
    assert waiting["waiting_for"] == "No Base Residual Auction price is posted for BGE in 2026/27."

    pjm.post("zones", zone="BGE", base_clearing_price="329.17")
    finish_jobs()

    assert api.results(pjm.arc, "pjm-awards")[0]["committed_mw"] == 3.5


def test_additions_share_the_growth_of_the_forecast(pjm, clock):
    clock.set("2026-01-15 09:00")
    plans = [pjm.plan(6), pjm.plan(2, party=pjm.rival)]
    pjm.post("zones", zone="BGE", preliminary_forecast_mw=6000, final_forecast_mw=6000)
    assert "growth" in pjm.failed(plans[0])

    pjm.post("zones", zone="BGE", final_forecast_mw=6004)
    for plan in plans:
        pjm.approve(plan)
    assert committed(pjm, pjm.arc, "2026-06-01") == 0
    pjm.post("zones", zone="BGE", third_clearing_price=50)
    finish_jobs()

    assert [committed(pjm, each, "2026-06-01") for each in (pjm.arc, pjm.rival)] == [3, 1]
    assert "of the 6 MW planned" in told(pjm.arc, "is committed")[-1].body


def test_a_transfer_takes_both_providers_and_no_more_than_is_held(pjm, door):
    pjm.approved_plan(5)

    def propose(mw):
        given = {"zone": pjm.zone.pk, "mw": mw, "effective_on": "2026-07-01", "auction": "base"}
        given |= {"transferor": pjm.arc.organisation.pk}
        given |= {door.pick("to", "transferee"): "southgate flex"}
        return door.send(pjm.arc, "pjm-transfer-new|pjm-transfer-list", **given)

    def confirm(party, transfer):
        arguments = door.pick([transfer, "confirm"], [transfer])
        return door.send(party, "pjm-transfer-answer", *arguments, answer="confirm")

    assert propose("5.000001").refused("doesn't have")
    assert propose("3").accepted
    assert propose("3").accepted
    second, first = Transfer.objects.all()
    assert confirm(pjm.arc, first).status == 403
    assert committed(pjm, pjm.rival, "2026-07-01") == 0

    confirm(pjm.rival, first)
    confirm(pjm.rival, second)

    assert [each.state for each in Transfer.objects.all()] == ["proposed", "confirmed"]
    days = ["2026-06-30", "2026-07-01"]
    assert [committed(pjm, each, day) for each in (pjm.arc, pjm.rival) for day in days] == [
        5,
        2,
        0,
        3,
    ]
    assert told(pjm.operator, "is confirmed")


def test_each_draft_plan_is_due_by_its_own_auction(pjm, clock):
    dates = rules_for(pjm.year()).dates
    clock.set(f"{dates['plans_due']} 09:00")
    for name, auction in zip(("First", "Added"), Plan.Auction, strict=True):
        pjm.start(PLAN, name, auction=auction)

    assert tasks(pjm.arc) == {
        "Finish and submit First, 2026/27": str(dates["plans_due"]),
        "Finish and submit Added, 2026/27": str(dates["additions_due"]),
    }
    assert dates["plans_due"] != dates["additions_due"]
