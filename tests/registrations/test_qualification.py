"""Each requirement of BPM-011 §4.2.7.1 and §4.2.7.3, at the edge of passing and of failing."""

from datetime import date
from decimal import Decimal

import pytest

from markets.miso.models import CPNode, LocalBalancingAuthority
from registrations import programmes
from registrations.miso.operations import terms
from registrations.operations import assets
from tests.registrations.doors import undone
from tests.scenario import FIRM_SERVICE, Party

# By check: the edits that just pass it, and those that just fail it.
EDGES = {
    "not_generation_alone": ([{}], [{"not_generation_alone": False}]),
    "exclusive_rights": ([{}], [{"exclusive_rights": False}]),
    "notification": (
        [{"notification_hours": 6}],
        [{"notification_hours": Decimal("6.01")}, {"notification_hours": None}],
    ),
    "duration": (
        [{"duration_hours": 4}],
        [{"duration_hours": Decimal("3.99")}, {"duration_hours": None}],
    ),
    "rotation": ([{"rotates": True, "residential": True}], [{"rotates": True}]),
    "not_retired": (
        [{"retires_on": date(2026, 8, 31)}],
        [{"retires_on": date(2026, 8, 30)}, {"retires_on": date(2026, 5, 31), "seasons": []}],
    ),
    "seasons": ([{}], [{"seasons": []}]),
    "location": ([{}], [{"lba": None}, {"cpnode": None}]),
    "utilities": ([{}], [{"lse": None}, {"rerra": None}]),
    "method": (
        [{}, FIRM_SERVICE],
        [
            {"baseline": ""},
            {"method": ""},
            {"method": "firm_service_level"},
            {"baseline": "firm_service"},
        ],
    ),
    "procedures": (
        [{"curtailment_hours": 2}],
        [
            {"communication": ""},
            {"curtailment": ""},
            {"curtailment_hours": None},
            {"curtailment_hours": Decimal("2.01")},
            {"sustains": False},
        ],
    ),
}


def result(market, registration, key, **edit):
    with undone():
        terms.change(registration, by=market.owner(registration), **edit)
        found = {each.key: each for each in programmes.findings_of(market.case(registration))}
    return found[key].severity


@pytest.mark.parametrize("key", EDGES)
def test_a_stated_requirement_passes_and_fails(market, key):
    registration = market.draft(accounts=(), test=None)
    passing, failing = EDGES[key]

    assert [edit for edit in passing if result(market, registration, key, **edit) != "passed"] == []
    assert [edit for edit in failing if result(market, registration, key, **edit) != "failed"] == []


@pytest.mark.parametrize(
    ("season", "fewest"), [("summer", 5), ("fall", 3), ("winter", 5), ("spring", 3)]
)
def test_each_season_has_its_fewest_interruptions(market, season, fewest):
    registration = market.empty_draft()

    def with_count(count):
        edit = {"seasons": [season], "by_season": {season: {"interruptions": count}}}
        return result(market, registration, "interruptions", **edit)

    assert [with_count(count) for count in (fewest, fewest - 1, None)] == [
        "passed",
        "failed",
        "failed",
    ]


def test_the_cpnode_lies_in_the_lba(market):
    elsewhere = CPNode.objects.create(
        name="CIN.SAMPLE", lba=LocalBalancingAuthority.objects.get(code="CIN")
    )

    assert (
        "isn't a CPNode of AMIL"
        in market.failed(market.draft(accounts=(), test=None, cpnode=elsewhere))["location"]
    )


def test_the_registrant_is_a_market_participant(market):
    assert "market_participant" in market.failed(market.empty_draft(Party("Newcomer", "arc")))
    assert "market_participant" not in market.failed(market.empty_draft())


def test_100_kw_can_be_made_up_of_smaller_assets(market):
    # Each asset's test shows nine tenths of 0.06 MW.
    assert "0.054 MW" in market.failed(market.draft(data={"scale": 0.06}))["size"]
    assert market.failed(market.draft(accounts=(None, None), data={"scale": 0.06})) == {}


def test_an_aggregators_customer_has_agreed_an_amount(market):
    registration = market.draft()
    asset = registration.draft.assets.get()

    assets.change(asset, by=market.arc.user, reduction_mw=None)

    assert market.failed(registration)["agreed_mw"] == f"Give the agreed reduction of {asset}."


def test_it_needs_an_asset(market):
    assert market.failed(market.empty_draft())["assets"] == "Add its assets."


# Summer has 2,208 hours, and 90% of them is 1,987.2.
@pytest.mark.parametrize(
    ("first", "passes"), [("2025-06-10 04:00", True), ("2025-06-10 05:00", False)]
)
def test_a_season_needs_nine_tenths_of_its_hours(market, first, passes):
    assert ("meter_data" not in market.failed(market.draft(data={"first": first}))) == passes


def test_only_the_registered_seasons_need_data(market):
    fault = market.failed(market.draft(seasons=["summer", "fall"]))["meter_data"]

    assert "Fall needs 90% of the hours from Sep 1, 2025 to Nov 30, 2025" in fault
    assert "Summer" not in fault


def test_assets_without_hourly_meters_need_no_seasons_data(market):
    registration = market.draft(interval_metered=False, data={"first": "2025-08-14"})

    assert market.findings(registration)["meter_data"].severity == "warning"


def test_from_2027_an_asset_of_5_mw_names_its_epnode(market):
    def needs_one(registration, **fields):
        assets.change(registration.draft.assets.get(), by=market.arc.user, **fields)
        return "epnodes" in market.failed(registration)

    day = {"first": "2026-07-01", "until": "2026-07-02"}
    later = market.draft(year=2027, test=None, data=day)
    assert not needs_one(market.draft(test=None, data=day), reduction_mw=5)
    assert not needs_one(later, reduction_mw=Decimal("4.999999"))
    assert needs_one(later, reduction_mw=5)
    assert not needs_one(later, epnode="AMIL.NODE")

    market.upload(later, later.draft.assets.get().meter_number, scale=5, **day)
    assert needs_one(later, epnode="", reduction_mw=1)


def test_a_failed_check_stops_the_submission_and_gives_its_clause(market, door):
    registration = market.draft(duration_hours=3)

    reply = door.act(market.arc, "submit", registration, certified=True)

    assert reply.refused(
        "Its duration is 3 hours, under the 4 hours required. (BPM-011 §4.2.7.1(5))"
    )
    assert registration.status == "draft"
    checks = door.read(market.arc, "checks", registration)
    assert all(f"§4.2.7.1({item})" in checks for item in range(1, 8))
