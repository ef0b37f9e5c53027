from datetime import date
from decimal import Decimal

import pytest

from core.errors import Refused
from registrations.operations import assets
from registrations.pjm import operations
from registrations.pjm.programmes import LOAD_MANAGEMENT, PRD
from registrations.pjm.registered import by_place
from tests.pjm.scenario import finish_jobs
from tests.registrations.doors import told


def registered_mw(pjm, day):
    return sum(each.mw(date.fromisoformat(day)) for each in by_place(pjm.year()).values())


def test_a_provider_registers_by_zone_and_product_with_seasonal_mw(pjm, door):
    registration = pjm.start(LOAD_MANAGEMENT, "Mill", zone=None)
    assert {"placed", "customers", "nominated"} == pjm.failed(registration).keys()

    about = {"name": "Mill", "zone": pjm.zone.pk, "product": "annual", "affiliation": "Mills"}
    parties = {"edc": pjm.edc.organisation.pk, "lse": pjm.lse.organisation.pk}
    for section, terms in [
        ("about", about | parties),
        ("capability", {"summer_mw": "2", "winter_mw": "1.5", "loss_factor": "1.05"}),
    ]:
        registration.refresh_from_db()
        name = door.pick(f"pjm-{section}", "pjm-terms")
        response = door.patch(pjm.arc, name, registration, version=registration.version, **terms)
        assert door.accepts(response)
    pjm.add_customer(registration, peak_load_contribution_mw=3, winter_peak_load_mw=2)
    pjm.approve(registration)

    assert registration.resource.unique_name == f"BGE.LM.{registration.resource_id}"
    by_day = [registered_mw(pjm, day) for day in ("2026-10-31", "2026-11-01", "2027-05-01")]
    assert by_day == [2, Decimal("1.5"), 2]


def test_a_nomination_is_within_the_customers_peak_load_and_its_products_seasons(pjm):
    registration = pjm.load_management(mw=1, winter_mw=Decimal("2.1"))
    assert "2.1 MW in winter" in pjm.failed(registration)["within_peak"]

    operations.change(registration, by=pjm.arc.user, product="summer_period")
    assert pjm.failed(registration) == {}
    assert pjm.figures(registration, "winter") == {}

    operations.change(registration, by=pjm.arc.user, product="limited")
    assert pjm.failed(registration) == {"product": "There is no Limited product in 2026/27."}


def test_the_utility_and_the_lse_are_notified_of_a_registration(pjm, pages):
    registration = pjm.act("submit", pjm.prd())

    for party in (pjm.edc, pjm.lse):
        assert told(party, "Plant")
        page = pages.read(party, "registration", registration)
        assert "SAMPLE HUB" in page
        assert "from $500" not in page
    assert "1 MW from $500" in pages.read(pjm.operator, "registration", registration)
    assert not told(pjm.other_lse)


def test_a_prd_registration_needs_its_substation_and_a_curve_down_to_its_service_level(pjm):
    registration = pjm.prd(substation="", curve="500: 1.5", exclusive=False)

    failed = pjm.failed(registration)

    assert failed.keys() == {"placed", "curve", "exclusive"}
    assert "PRD Substation" in failed["placed"]
    assert pjm.figures(registration) == {"capacity": 4}


@pytest.mark.parametrize(("count", "passes"), [(100, False), (101, True)])
def test_customers_of_10_kw_or_more_are_named(pjm, count, passes):
    registration = pjm.prd()
    pjm.add_customer(registration, peak_load_contribution_mw=1, service_level_mw=0, customers=count)

    assert ("named" not in pjm.failed(registration)) is passes


def test_a_late_registration_counts_only_from_the_day_after_it_is_submitted(pjm, clock):
    registration = pjm.prd()
    # Ten business days before Monday, June 1 is Friday, May 15, with Memorial Day between.
    clock.set("2026-05-14 22:59")
    assert not pjm.findings(registration)["on_time"].message

    clock.set("2026-06-10 09:00")
    assert "counts from Jun 11, 2026" in pjm.findings(registration)["on_time"].message
    pjm.approve(registration)

    assert [registered_mw(pjm, day) for day in ("2026-06-10", "2026-06-11")] == [0, 4]


def test_changes_take_effect_by_date_and_only_a_removal_is_dated_back(pjm, clock):
    registration, user = pjm.prd(base_mw=8), pjm.arc.user
    pjm.add_customer(registration, peak_load_contribution_mw=3, service_level_mw=0)
    pjm.approve(registration)
    clock.set("2026-07-10 09:00")

    pjm.act("amend", registration)
    operations.change(registration, by=user, effective_on=date(2026, 7, 1))
    assets.remove(registration.draft.assets.latest("pk"), by=user)
    pjm.approve(registration)

    pjm.act("amend", registration)
    operations.change(registration, by=user, effective_on=date(2026, 7, 10))
    pjm.add_customer(registration, peak_load_contribution_mw=2, service_level_mw=0)
    assert "from Jul 11, 2026" in pjm.failed(registration)["effective"]
    operations.change(registration, by=user, effective_on=date(2026, 8, 1))
    pjm.approve(registration)

    days = ["2026-06-30", "2026-07-01", "2026-07-31", "2026-08-01"]
    assert [registered_mw(pjm, day) for day in days] == [7, 4, 4, 6]


@pytest.mark.parametrize("first", ["load_management", "prd"])
def test_a_customer_is_not_also_in_load_management_or_with_another_provider(pjm, clock, first):
    pjm.approve(getattr(pjm, first)(party=pjm.rival, account="77-01"))
    clock.advance(days=1)
    second = pjm.prd(account="7701")
    assert pjm.failed(second) == {}

    pjm.act("submit", second)
    finish_jobs()

    with pytest.raises(Refused) as refusal:
        pjm.act("accredit", second)
    assert "Another registration had 7701 first." in refusal.value.problems[0]


def test_an_account_behind_a_sell_offer_is_not_approved_as_prd(pjm):
    pjm.post("offered-accounts", zone="BGE", account_number="0077-01")
    registration = pjm.prd(account="7701")
    assert pjm.failed(registration) == {}  # a draft can't probe the list

    with pytest.raises(Refused) as refusal:
        pjm.approve(registration)

    assert "The operator's records have 7701 in an offer." in refusal.value.problems[0]


def test_an_exception_to_automation_must_be_in_an_approved_plan(pjm):
    pjm.approved_plan(exceptions="77-01")

    assert pjm.failed(pjm.prd(account="7701", automation_exception=True)) == {}
    assert pjm.failed(pjm.prd(account="7702", automation_exception=True)).keys() == {"exception"}


def test_each_programme_takes_only_its_own_terms(pjm, api):
    registration = pjm.start(PRD, "Plant")

    response = api.patch(pjm.arc, "pjm-terms", registration, summer_mw="1")

    assert response.status_code == 400
    assert api.get(pjm.arc, "pjm-plan", registration).status_code == 404
    assert api.get(pjm.arc, "miso-terms", registration).status_code == 404
