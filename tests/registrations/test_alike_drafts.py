"""Drafts that are alike share one working-out of their deadline. Each difference must part them."""

from datetime import date

import pytest
from django.db import IntegrityError, connection, transaction

from registrations.miso.operations import terms
from registrations.models import Registration
from registrations.operations import copying, extensions
from tests.testing.setups import tasks


def due(party):
    return {title.split()[-2].rstrip(","): day for title, day in tasks(party).items()}


def test_new_drafts_are_parted_by_earlier_names_the_year_and_an_extension(market):
    market.empty_draft(name="First"), market.empty_draft(name="Second")
    terms.change(market.empty_draft(name="Renamed"), by=market.arc.user, prior_names="Old Mill")
    market.empty_draft(name="Later", year=2027)
    extended = market.empty_draft(name="Extended")
    extensions.grant(extended, by=market.operator.user, until=date(2026, 3, 5), reason="Storm")

    assert due(market.arc) == {
        "First": "2026-03-01",
        "Second": "2026-03-01",
        "Renamed": "2026-02-01",
        "Later": "2027-03-01",
        "Extended": "2026-03-05",
    }


def test_a_correction_is_parted_from_changes_that_claim_more(market):
    _, seasons, assets = (
        market.act("revise", market.submitted(name=name)) for name in ("Same", "Seasons", "Assets")
    )
    terms.change(seasons, by=market.arc.user, seasons=["summer", "fall"])
    market.add_asset(assets)

    assert due(market.arc) == {
        "Same": "2026-03-25",
        "Seasons": "2026-03-01",
        "Assets": "2026-03-01",
    }


def test_a_renewal_is_parted_from_a_new_draft(market, clock):
    accredited = market.accredited(name="Renewed")
    clock.set("2026-11-02")
    copying.renew(accredited, by=market.arc.user)
    market.empty_draft(name="New", year=2027)

    assert due(market.arc) == {"Renewed": "2027-02-01", "New": "2027-03-01"}


def test_the_database_keeps_a_registration_with_its_resources_owner(market):
    market.empty_draft()
    rival = market.rival.organisation
    with connection.cursor() as cursor:
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")

    with pytest.raises(IntegrityError, match="owned_with_its_resource"), transaction.atomic():
        Registration.objects.update(organisation=rival)
