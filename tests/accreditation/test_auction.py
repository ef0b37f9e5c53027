"""Importing the auction's results."""

from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from accreditation.miso.auction import operations
from accreditation.miso.models import Auction, ClearedCapacity, Price
from accreditation.miso.zrcs import ledger
from accreditation.miso.zrcs import operations as zrcs
from core.errors import Refused
from tests.accreditation.conftest import api, signed_in
from tests.accreditation.test_zrcs import CLOSES, OPENS
from tests.support.remembering import remembered


def sheet(*lines):
    return SimpleUploadedFile("results.csv", "\r\n".join(lines).encode())


@pytest.fixture
@remembered
def offers(market, holding, clock):
    """0.5 MW at $20 and then 0.3 MW at $5, in an auction that has closed."""
    clock.set(OPENS)
    made = [
        zrcs.use(
            holding, by=market.utility.user, kind="offer", mw=Decimal(mw), price=Decimal(price)
        )
        for mw, price in [("0.5", 20), ("0.3", 5)]
    ]
    clock.set(CLOSES)
    return made


def cleared(market, holding, *rows, **files):
    lines = (row.format(name=holding.resource_name) for row in rows)
    return operations.import_results(
        market.year(),
        by=market.operator.user,
        cleared=sheet("Resource,Season,Cleared (MW)", *lines),
        **files,
    )


def cleared_of(offers):
    return [float(type(offer).objects.get(pk=offer.pk).cleared_mw) for offer in offers]


def price(zone, season, year=2026):
    return Price.objects.get(
        planning_year__start_year=year, zone__code=zone, season=season
    ).per_mw_day


def test_an_installation_starts_with_the_last_auctions_prices(market):
    assert [price(zone, "summer") for zone in ("4", "8", "9")] == [
        Decimal("424.30"),
        Decimal("384.10"),
        Decimal("412.10"),
    ]
    assert price("10", "fall", 2025) == Decimal("74.09")


def test_the_cheapest_offer_clears_first_and_a_later_file_corrects_it(market, holding, offers):
    cleared(market, holding, "{name},Summer,0.4")
    assert cleared_of(offers) == [0.1, 0.3]

    cleared(market, holding, "{name},summer,0.2")
    assert cleared_of(offers) == [0, 0.2]
    assert ClearedCapacity.objects.get().cleared_mw == Decimal("0.2")


def test_every_fault_is_named_and_neither_file_is_imported(market, holding, offers):
    rows = ["{name},Summer,0.9", "AMIL.NOBODY.0,Summer,1", "{name},Fall,0.1", "{name},Monsoon,x"]

    with pytest.raises(Refused) as refusal:
        cleared(market, holding, *rows, prices=sheet("Zone,Season,Price", "4,Summer,1"))

    assert [problem.split(":")[0] for problem in refusal.value.problems] == [
        "Row 2, column “Cleared (MW)”",
        "Row 3, column “Resource”",
        "Row 4, column “Cleared (MW)”",
        "Row 5, column “Season”",
        "Row 5, column “Cleared (MW)”",
    ]
    assert "Only 0.8 MW of it was offered" in refusal.value.problems[0]
    assert price("4", "summer") == Decimal("424.30")
    assert not Auction.objects.exists()


def test_prices_are_read_as_people_write_them(market, clock):
    clock.set(CLOSES)
    prices = sheet("LRZ;Season;ACP", "Zone 4;SUMMER;$500.00", "z5;Fall;12,5", "6.0;Fall;$1,235.97")

    operations.import_results(market.year(), by=market.operator.user, prices=prices)

    assert (price("4", "summer"), price("5", "fall"), price("5", "summer")) == (
        500,
        Decimal("12.5"),
        Decimal("424.30"),
    )
    assert price("6", "fall") == Decimal("1235.97")


def test_only_the_operator_imports_and_only_once_the_auction_has_closed(market, clock):
    prices = sheet("Zone,Season,Price", "4,Summer,1")
    clock.set(CLOSES)
    with pytest.raises(PermissionDenied):
        operations.import_results(market.year(), by=market.arc.user, prices=prices)

    clock.advance(seconds=-1)
    with pytest.raises(Refused, match="doesn't close until"):
        operations.import_results(market.year(), by=market.operator.user, prices=prices)


def test_what_cleared_is_in_use_and_what_did_not_is_not(market, holding, offers):
    registration = holding.registration
    years = {registration.pk: registration.planning_year}
    cleared(market, holding, "{name},Summer,0.1")
    assert ledger.in_use(registration)
    assert ledger.seasons_used(years) == {registration.pk: {"summer"}}

    cleared(market, holding, "{name},Summer,0")

    assert not ledger.in_use(registration)
    assert ledger.seasons_used(years) == {registration.pk: set()}, (
        "so no deferred test would be due"
    )


def test_from_the_template_to_each_participants_own_results(market, holding, offers, stranger):
    operator, year = signed_in(market.operator), market.year().pk
    template = operator.get(reverse("cleared-template"), {"year": year})
    blank = SimpleUploadedFile("cleared.xlsx", template.getvalue())

    unfilled = operator.post(
        "/api/v1/miso/auction/import/", {"planning_year": year, "cleared": blank}
    )
    filled = operator.post(
        f"{reverse('auction-import')}?year={year}",
        {"cleared": sheet("Unique name,Season,MW", f"{holding.resource_name},Summer,0.8")},
        follow=True,
    )

    assert unfilled.json()["problems"] == ["Row 2, column “Cleared (MW)”: This field is required."]
    assert "Imported 1 row" in filled.text
    assert [
        row["cleared_mw"]
        for row in api(market.utility, "get", "miso/auction/cleared/").json()["results"]
    ] == [0.8]
    assert api(stranger, "get", "miso/auction/cleared/").json()["count"] == 0
    assert (
        holding.resource_name
        not in signed_in(stranger).get(reverse("auction"), {"year": year}).text
    )
    assert "0.3 MW of 0.3 MW cleared" in market.utility.user.notices.first().body


def test_a_correction_cannot_clear_a_resource_that_has_since_been_withdrawn(
    market, holding, offers
):
    cleared(market, holding, "{name},Summer,0")
    market.act("withdraw", holding.registration, note="Nothing cleared")

    with pytest.raises(Refused) as refusal:
        cleared(market, holding, "{name},Summer,0.3")

    assert refusal.value.problems == ["Row 2, column “Resource”: It has since been withdrawn."]
    assert cleared(market, holding, "{name},Summer,0") == 1


def test_a_price_that_cannot_be_is_named(market, clock):
    clock.set(CLOSES)
    odd = ["1e9999999", "NaN", "sNaN", "-1", "1.005", '"1,234"']
    prices = sheet("Zone,Season,Price", *(f"{n},Summer,{each}" for n, each in enumerate(odd, 1)))

    with pytest.raises(Refused) as refusal:
        operations.import_results(market.year(), by=market.operator.user, prices=prices)

    assert len(refusal.value.problems) == len(odd)


def test_a_price_in_another_unit_is_not_taken_for_ours(market, clock):
    clock.set(CLOSES)
    prices = sheet("Zone,Season,Price ($/kW-month)", "4,Summer,12.90")

    with pytest.raises(Refused):
        operations.import_results(market.year(), by=market.operator.user, prices=prices)
