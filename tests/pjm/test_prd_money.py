"""PRD's credit, and its charges under paragraphs I to N."""

from datetime import date, timedelta
from decimal import Decimal
from functools import partial

import pytest

from accreditation.pjm import positions, transfers
from core.errors import Refused
from registrations.operations import assets
from registrations.pjm import operations as registering
from settlements.pjm.models import Hold, Performance
from settlements.pjm.postings import operations as postings
from settlements.pjm.testing import operations as testing
from settlements.pjm.testing import routes
from tests.pjm.scenario import TEST_START, finish_jobs, lmp_export
from tests.rulebook.pjm.working import ept
from tests.support.clock import frozen
from tests.support.remembering import remembered

EVENT_START = ept("2026-06-23 17:00")


@remembered
def committed_and_registered(pjm, registered_mw=5, *, year=2026, **terms):
    """5 MW is committed. Two sellers have net revenues of 3 to 1."""
    pjm.open_year(year)
    pjm.post("revenues", year, seller=pjm.rival.organisation, revenue=1000, compliance_charges=250)
    pjm.post("revenues", year, seller=pjm.other_lse.organisation, revenue=250)
    pjm.approved_plan(5, year=year, exceptions="7701")
    frozen.set(f"{year}-05-01 09:00")
    return pjm.approve(pjm.prd(mw=registered_mw, account="7701", year=year, **terms))


def price(pjm, start, dollars):
    export = lmp_export(start.date(), lambda at: dollars if at.hour >= start.hour else 30)
    postings.import_prices(by=pjm.operator.user, files=[export])
    finish_jobs()


def test_the_lse_is_credited_and_a_shortfall_is_charged_and_shared_each_day(pjm):
    committed_and_registered(pjm, 4)

    pjm.until("2026-06-04 00:30", settle=2026)

    # 5 MW x 0.9 x $300 for the credit, and 1 MW x 0.9 x $360 for the charge, for three days.
    assert pjm.money(pjm.lse) == {"PRD credit": "4050.00"}
    assert pjm.money(pjm.arc) == {"PRD registration shortfall charge": "-972.00"}
    assert pjm.money(pjm.rival) == {"Share of PRD charges": "729.00"}
    assert pjm.money(pjm.other_lse) == {"Share of PRD charges": "243.00"}


def test_a_settlements_shares_and_their_total_are_read_at_one_moment(pjm):
    committed_and_registered(pjm, 4)
    (position,), day = positions.of_year(pjm.year()), date(2026, 7, 1)
    total = position.on(day).registered_mw

    pjm.approve(pjm.prd("Another", 2))

    assert total == sum(case.value_mw() for case in position.timeline.on(day)) == 4
    assert positions.of_year(pjm.year())[0].on(day).registered_mw == 6


def test_a_provider_is_told_what_it_has_yet_to_register(pjm, pages, api):
    committed_and_registered(pjm, 4)

    assert "Register 1 MW more PRD in BGE" in pages.read(pjm.arc, "home")
    (span,) = api.results(pjm.arc, "pjm-positions", delivery_year=pjm.year().pk)
    assert (span["base_mw"], span["registered_mw"], span["shortfall_mw"]) == (5, 4, 1)


def test_from_its_date_a_transfer_moves_the_charges_and_ends_the_credit(pjm):
    committed_and_registered(pjm, 4)
    transfer = transfers.propose(
        by=pjm.arc.user,
        transferor=pjm.arc.organisation,
        transferee=pjm.rival.organisation.name,
        zone=pjm.zone,
        mw=Decimal(1),
        effective_on=date(2026, 6, 2),
    )
    transfers.answer(transfer, by=pjm.rival.user, answer="confirm")

    pjm.until("2026-06-04 09:00", settle=2026)

    assert pjm.money(pjm.lse) == {"PRD credit": "3510.00"}  # $1,350, then $1,080 twice
    assert pjm.money(pjm.arc) == {"PRD registration shortfall charge": "-324.00"}
    assert pjm.money(pjm.rival)["PRD registration shortfall charge"] == "-648.00"


def test_what_is_promised_from_a_later_day_cannot_be_transferred_from_an_earlier(pjm):
    committed_and_registered(pjm)
    parties = {"transferor": pjm.arc.organisation, "transferee": pjm.rival.organisation.name}
    propose = partial(transfers.propose, by=pjm.arc.user, zone=pjm.zone, **parties)
    later = propose(mw=Decimal(3), effective_on=date(2027, 1, 1))
    transfers.answer(later, by=pjm.rival.user, answer="confirm")

    with pytest.raises(Refused, match="on every day from then"):
        propose(mw=Decimal("2.1"), effective_on=date(2026, 7, 1))
    assert propose(mw=Decimal(2), effective_on=date(2026, 7, 1))


def test_a_transfer_cannot_be_confirmed_on_the_day_of_a_test_that_it_would_undo(pjm, clock):
    committed_and_registered(pjm)
    transfer = transfers.propose(
        by=pjm.arc.user,
        transferor=pjm.arc.organisation,
        transferee=pjm.rival.organisation.name,
        zone=pjm.zone,
        mw=Decimal(5),
        effective_on=TEST_START.date(),
    )

    clock.set(ept("2026-07-15 17:00"))
    with pytest.raises(Refused, match="too late for Jul 15"):
        transfers.answer(transfer, by=pjm.rival.user, answer="confirm")


def test_a_removal_that_is_dated_back_leaves_an_assessments_charge(pjm):
    registration, user = committed_and_registered(pjm), pjm.arc.user
    pjm.act("amend", registration)
    pjm.add_customer(registration, peak_load_contribution_mw=1, service_level_mw=0)
    pjm.approve(registration)
    pjm.post("zones", zone="BGE", non_performance_rate=3000)
    pjm.declare("assessment", EVENT_START)
    price(pjm, EVENT_START, 900)
    pjm.deliver({registration: 1}, EVENT_START)  # the second customer's readings are withheld
    pjm.until("2026-08-08 09:00", settle=2026)

    pjm.act("amend", registration)
    registering.change(registration, by=user, effective_on=date(2026, 6, 1))
    assets.remove(registration.draft.assets.latest("pk"), by=user)
    pjm.approve(registration)

    assert pjm.money(pjm.arc) == {"Non-performance charge": "-15000.00"}


def test_a_failed_prd_test_is_charged_for_the_year_and_a_retest_can_clear_it(pjm):
    registration = committed_and_registered(pjm)
    pjm.schedule(product="prd")

    pjm.deliver({registration: 2}, TEST_START)
    assert pjm.money(pjm.arc) == {"PRD test failure charge": "-131400.00"}  # 1 MW x $360 x 365
    assert pjm.money(pjm.rival) == {"Share of PRD charges": "98550.00"}

    testing.request_retest(pjm.compliance("prd"), by=pjm.arc.user)
    again = ept("2026-07-22 12:00")
    testing.schedule_retest(pjm.compliance("prd"), by=pjm.operator.user, start=again)
    pjm.deliver({registration: 1}, again)

    assert pjm.money(pjm.arc) == pjm.money(pjm.rival) == {}
    assert routes.of(pjm.compliance("prd")).action == ""


def test_an_assessment_waits_for_its_price_then_charges_and_exempts_from_the_test(pjm):
    registration = committed_and_registered(pjm)
    pjm.post("zones", zone="BGE", non_performance_rate=3000)
    pjm.declare("assessment", EVENT_START)
    pjm.deliver({registration: 2}, EVENT_START)
    assert "no real-time LMP at SAMPLE HUB" in Hold.objects.get().text

    price(pjm, EVENT_START, "499.99")
    assert (Performance.objects.count(), pjm.compliance("prd").state) == (0, "untested")

    price(pjm, EVENT_START, "500")
    assert pjm.money(pjm.arc) == {"Non-performance charge": "-3000.00"}
    assert pjm.compliance("prd").state == "exempt"


@pytest.mark.parametrize(("minutes", "charge"), [(5, "-2250.00"), (60, None)])
def test_an_exception_is_not_measured_in_its_first_15_minutes(pjm, minutes, charge):
    registration = committed_and_registered(pjm, automation_exception=True)
    pjm.post("zones", zone="BGE", non_performance_rate=3000)
    pjm.declare("assessment", EVENT_START)
    price(pjm, EVENT_START, 900)

    pjm.deliver({registration: 2}, EVENT_START, minutes=minutes)

    # Nine intervals 1 MW short. An hourly 4 MW is scaled by 12/9, which leaves none.
    assert pjm.money(pjm.arc).get("Non-performance charge") == charge


def test_two_runs_of_intervals_in_one_hour_share_its_reduction(pjm):
    registration = committed_and_registered(pjm)
    pjm.post("zones", zone="BGE", non_performance_rate=3000)
    for minutes in (0, 30):
        pjm.declare("assessment", EVENT_START + timedelta(minutes=minutes), hours=0.25)
    price(pjm, EVENT_START, 900)

    pjm.deliver({registration: 4}, EVENT_START, minutes=60)

    # The hour's 2 MW, times 12/6, is 1 MW short in each of six intervals: 0.5 MWh.
    assert pjm.money(pjm.arc) == {"Non-performance charge": "-1500.00"}


def test_a_day_without_meter_data_is_no_reduction_once_it_is_due(pjm):
    committed_and_registered(pjm)
    pjm.post("zones", zone="BGE", non_performance_rate=3000)
    pjm.declare("assessment", EVENT_START)
    price(pjm, EVENT_START, 900)

    pjm.until("2026-06-24 09:00")
    assert (Performance.objects.get().state, pjm.money(pjm.arc)) == ("Waiting for data", {})
    pjm.until("2026-08-08 09:00", settle=2026)

    assert pjm.money(pjm.arc) == {"Non-performance charge": "-15000.00"}


def before_2022(pjm):
    registration = committed_and_registered(pjm, year=2021)
    pjm.post("zones", 2021, zone="BGE", final_forecast_mw=6006, weather_normalized_peak_mw="5405.4")
    return registration


def post_load(pjm, start, mw):
    hour = {"day": start.date(), "hour_ending": start.hour + 1}
    pjm.post("loads", 2021, zone="BGE", load_mw=mw + 3, prd_load_mw=3, **hour)


def test_before_2022_each_emergency_is_charged_for_its_increment(pjm):
    registration = before_2022(pjm)
    charged = []

    # In the second the zone runs a tenth above its forecast, which raises the level to 1.1 MW.
    for day, load_mw, zone_mw in [(2, 2.5, 5000), (3, 3.1, 6600), (4, 2, 5000)]:
        pjm.declare("emergency", start := ept(f"2021-06-0{day} 17:00"))
        price(pjm, start, 900)
        post_load(pjm, start, zone_mw)
        pjm.deliver({registration: load_mw}, start)
        charged.append(pjm.money(pjm.arc)["PRD emergency charge"])

    # A megawatt costs 0.9 x $360 x 365 = $118,260. They were 1.5, 2 and 1 MW short.
    assert charged == ["-177390.00", "-236520.00", "-236520.00"]
    assert pjm.money(pjm.lse) == {"PRD credit": "4860.00"}  # four days of $1,350 x 0.9
    assert pjm.compliance("prd", year=2021).state == "exempt"


def test_before_2022_a_prd_test_is_held_to_the_adjusted_service_level(pjm):
    registration = before_2022(pjm)
    start = ept("2021-06-09 17:00")
    place = {"provider": pjm.arc.organisation, "zone": pjm.zone, "product": "prd"}
    testing.hold_own(by=pjm.arc.user, start=start, **place)
    post_load(pjm, start, 6600)

    pjm.deliver({registration: 1.6}, start, hours=1)

    assert pjm.money(pjm.arc) == {"PRD test failure charge": "-59130.00"}  # 0.5 MW
