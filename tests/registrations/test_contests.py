"""One account in two registrations (BPM-011 §4.2.7.4)."""

import pytest

from core import scans
from markets.miso.models import CPNode, LocalBalancingAuthority
from registrations.models import Contest
from registrations.operations import assets, contests
from tests.registrations.doors import told, undone
from tests.scenario import Party

YIELD = "contests|contests-yield"


@pytest.fixture
def first(market):
    return market.submitted(name="Northern Mill", accounts=["AB 12-34", "70001"])


@pytest.fixture
def second(market, first):
    return market.submitted(market.rival, name="Southern Mill", accounts=["0ab1234", "80002"])


def capacity(market, registration):
    return market.figures(registration).get("capacity")


def test_an_account_is_caught_whatever_its_spaces_dashes_case_or_leading_zeros(market):
    market.submitted(accounts=["120-34a"])
    draft = market.draft(market.rival)

    def contested(account):
        with undone():
            assets.change(draft.draft.assets.get(), by=market.rival.user, account_number=account)
            market.act("submit", draft)
            found = Contest.objects.exists()
        draft.refresh_from_db()
        return found

    assert all(map(contested, ["12034A", "00 120 34 a", "0-120.34/A"]))
    assert not any(map(contested, ["1234A", "12034A0"]))


def test_only_the_seasons_that_overlap_are_contested(market):
    since_spring = {"accounts": ["1"], "data": {"first": "2025-03-01"}}
    market.submitted(accounts=["1"])
    market.submitted(market.rival, seasons=["spring"], **since_spring)
    assert not Contest.objects.exists()

    market.submitted(Party("Third Flex", "mp", "arc"), seasons=["summer", "spring"], **since_spring)

    found = Contest.objects.values_list("first__organisation__name", "season")
    assert set(found) == {("Northwind Aggregation", "summer"), ("Southgate Flex", "spring")}


def test_the_same_number_at_another_lba_is_another_customer(market):
    area = LocalBalancingAuthority.objects.get(code="CIN")
    market.submitted(accounts=["1"])

    market.submitted(
        market.utility,
        accounts=["1"],
        lba=area,
        cpnode=CPNode.objects.create(name="CIN.SAMPLE", lba=area),
    )

    assert not Contest.objects.exists()


def test_a_draft_learns_nothing_of_others_but_cannot_repeat_its_own(market):
    market.submitted(accounts=["1"])

    assert (
        market.findings(market.draft(market.rival, accounts=["1"]))["registered_once"].severity
        == "passed"
    )
    assert "already registered" in market.failed(market.draft(accounts=["01"]))["registered_once"]


def test_each_side_learns_the_others_name_and_nothing_else(market, pages, api, first, second):
    sides = [
        (market.arc, first, "Southgate Flex", ["Southern Mill", "0ab1234", "80002"], second),
        (
            market.rival,
            second,
            "Northwind Aggregation",
            ["Northern Mill", "AB 12-34", "70001"],
            first,
        ),
    ]
    for party, own, rival, secrets, theirs in sides:
        (notice,) = told(party, "is contested")
        for text in (
            notice.body,
            pages.read(party, "contests", own),
            api.read(party, "contests", own),
        ):
            assert rival in text
            assert [secret for secret in secrets if secret in text] == []
        assert pages.get(party, "contests", theirs).status_code == 404
    assert api.get(market.lse, "contests", first).status_code == 404


def test_the_first_can_yield_and_its_figures_are_worked_out_again(
    market, door, run_jobs, first, second
):
    assert door.send(market.operator, YIELD, first, account_keys=["AB1234"]).status == 403
    assert not door.send(market.arc, YIELD, first, account_keys=["AB1234", "70001"]).accepted

    door.do(market.arc, YIELD, first, account_keys=["AB1234"])
    run_jobs()

    assert (capacity(market, first), capacity(market, second)) == (0.9, 1.8)
    assert (
        "Northwind Aggregation has yielded account 0ab1234" in told(market.rival, "settled")[0].body
    )
    assert door.send(market.rival, YIELD, second, account_keys=["AB1234"]).refused(
        "isn't contested now"
    )


def test_after_march_15_the_first_to_submit_keeps_it(market, clock, run_jobs, first, second):
    market.accredit(second)
    market.act("submit", market.act("revise", first))

    for when, left in [
        ("2026-03-15 23:59:59", 1.8),
        ("2026-03-16 00:00:00", 0.9),
        ("2026-03-17", 0.9),
    ]:
        clock.set(when)
        scans.run_all()
        run_jobs()
        assert (capacity(market, first), capacity(market, second)) == (1.8, left)

    assert [len(told(party, "is settled")) for party in (market.arc, market.rival)] == [1, 1]
    assert "from 1.8 MW to 0.9 MW" in told(market.operator, "figures have changed")[0].body


def test_it_ends_when_one_side_drops_the_account(market, clock, run_jobs, first, second):
    market.act("revise", first)
    assets.remove(first.draft.assets.get(account_key="AB1234"), by=market.arc.user)
    market.act("submit", first)

    clock.set("2026-03-16")
    scans.run_all()
    run_jobs()

    assert told(market.rival, "no longer contested")
    assert capacity(market, second) == 1.8


def test_of_three_claimants_only_one_keeps_it(market, clock, api, run_jobs, first, second):
    third = market.submitted(Party("Third Flex", "mp", "arc"), accounts=["ab1234"])

    def outcome():
        clock.set("2026-03-16")
        scans.run_all()
        run_jobs()
        return [capacity(market, each) for each in (first, second, third)]

    with undone():
        assert outcome() == [1.8, 0.9, None]
        assert [each["lost"] for each in api.results(market.rival, "contests", second)] == [True]
    contests.yield_accounts(first, by=market.arc.user, account_keys=["AB1234"])
    assert outcome() == [0.9, 1.8, None]
    assert "Every account has gone" in market.failed(third)["assets"]


def test_a_long_list_of_contested_accounts_is_paged(market, pages, second, monkeypatch):
    monkeypatch.setattr("registrations.views.contests.PER_PAGE", 1)
    market.submitted(market.rival, name="Third Mill", accounts=["70001"])
    first = Contest.objects.earliest("pk").first

    shown = [pages.read(market.arc, "contests", first, page=number) for number in (1, 2)]

    assert [("AB 12-34" in text, "70001" in text) for text in shown] == [
        (True, False),
        (False, True),
    ]
