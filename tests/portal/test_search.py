import pytest

from registrations.operations import assets
from tests import factories
from tests.registrations.doors import Api, Pages
from tests.support.remembering import remembered


@pytest.fixture
@remembered
def registration(market):
    market.draft(name="Quill unsent", accounts=["0055-0200"])
    return market.submitted(name="Quillfeather", accounts=["0055-0199"])


def found(party, text):
    return [(hit["kind"], hit["name"]) for hit in Api().get(party, "search", q=text).json()]


def test_it_finds_a_resource_an_account_a_meter_and_an_organisation(market, registration):
    asset = registration.submitted.assets.get()

    assert found(market.operator, "quill") == [("registration", "Quillfeather, 2026/27")]
    assert found(market.lba, "55 01") == [("account", f"{asset}, account 0055-0199")]
    assert found(market.lse, asset.meter_number.lower()) == [("meter", asset.meter_number)]
    assert found(market.operator, "northw") == [("organisation", "Northwind Aggregation")]
    assert len(found(market.arc, "55-0")) == 2


def test_it_finds_nothing_of_anothers_nor_a_draft_that_is_unsent(market, registration):
    meter = registration.submitted.assets.get().meter_number
    market.act("revise", registration)
    market.add_asset(registration, account="66-0001")

    assert [found(market.rival, text) for text in ("quill", "55-0199", meter, "Northw")] == [[]] * 4
    assert [found(market.operator, text) for text in ("unsent", "55-0200", "66-0001")] == [[]] * 3
    assert found(market.rerra, meter) == []
    assert len(found(market.arc, "55-0199")) == 1, "once, though it is in two revisions"


def test_the_page_lists_several_and_goes_straight_to_one(market, registration):
    pages = Pages()

    assert "Quill unsent" in pages.read(market.arc, "search", q="Quill")
    assert pages.get(market.arc, "search", q="feather").url == registration.get_absolute_url()
    for odd in ("", "x", "%_\\", "a\0b", "<b>" * 100):
        assert "Type at least" in pages.read(factories.user(), "search", q=odd)


def test_a_site_is_found_by_any_part_of_its_name_or_address_whatever_the_case(market):
    cafe = {"name": "Café Nord", "account_number": "9", "address": "1 Elm Road"}
    assets.add(market.empty_draft(), by=market.arc.user, meter_number="C1", **cafe)

    for text in ("CAFÉ", "é n", "elm r"):
        assert found(market.arc, text) == [("account", "Café Nord, account 9")]
    assert found(market.arc, "c_fé") == found(market.arc, "1%") == []
