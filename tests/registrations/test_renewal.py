"""A renewal copies last year's accredited revision (BPM-011 §4.2.7.3)."""

from datetime import date

from registrations.miso.operations import terms
from registrations.models import Registration
from registrations.operations import assets, copying, documents
from tests import factories
from tests.scenario import pdf

RENEW, RENEW_MANY = "renew|registration-renew", "renew-many|registration-renewals"


def renewals():
    return Registration.objects.filter(planning_year__start_year=2027)


def test_it_carries_the_prior_names_and_asks_again_what_is_yearly(market, clock, door):
    last_year = market.accredited(prior_names="Old Mill")
    clock.set("2026-11-02")

    door.do(market.arc, RENEW, last_year)

    renewal = renewals().get()
    names = market.case(renewal).terms.prior_names.splitlines()
    assert names == ["Old Mill", "Mill", f"AMIL.MILL.{last_year.resource_id}"]
    assert renewal.resource == last_year.resource
    failed = market.failed(renewal)
    assert {"exclusive_rights", "document.contract", "demonstrated", "meter_data"} <= failed.keys()
    assert not {"location", "assets", "document.procedures", "deadline"} & failed.keys()
    assert door.send(market.arc, RENEW, last_year).refused("already has a registration for 2027/28")

    terms.change(renewal, by=market.arc.user, prior_names="")
    assert "prior_names" in market.failed(renewal)


def test_a_contract_that_runs_into_the_new_year_is_kept(market):
    last_year = market.draft()
    for name, until in (("ended.pdf", date(2027, 5, 31)), ("running.pdf", date(2028, 5, 31))):
        documents.attach(
            last_year, by=market.arc.user, kind="contract", file=pdf(name), valid_until=until
        )

    renewal = copying.renew(market.accredit(market.act("submit", last_year)), by=market.arc.user)

    assert [each.name for each in renewal.draft.documents.filter(kind="contract")] == [
        "running.pdf"
    ]


def test_it_works_out_the_added_removed_and_changed_components(market, pages, api):
    renewal = copying.renew(market.accredited(accounts=("11", "22", "33")), by=market.arc.user)
    _, removed, changed = renewal.draft.assets.all()
    assets.remove(removed, by=market.arc.user)
    assets.change(changed, by=market.arc.user, reduction_mw=2)
    market.add_asset(renewal, account="44", until="2025-06-02")

    found = api.results(market.arc, "changed-assets", renewal)

    assert [
        (each["kind"], each["asset"]["account_number"], each["differences"]) for each in found
    ] == [
        ("added", "44", []),
        ("removed", "22", []),
        ("changed", "33", ["Agreed reduction (MW): from 1 to 2"]),
    ]
    assert "what was accredited for 2026/27" in pages.read(market.arc, "changes", renewal)


def test_many_are_renewed_at_once_or_none_is(market, door):
    own = [market.accredited(market.utility).pk for _ in range(2)]
    draft, reader = (
        market.empty_draft(market.utility),
        factories.member(market.utility.organisation, "read_only"),
    )

    assert not door.send(market.utility, RENEW_MANY, registrations=[*own, draft.pk]).accepted
    for who in (market.rival, market.operator, reader):
        assert not door.send(who, RENEW_MANY, registrations=own).accepted
    assert not renewals().exists()

    door.do(market.utility, RENEW_MANY, registrations=own)
    assert sorted(renewals().values_list("renews__registration", flat=True)) == own


def test_it_is_offered_only_once_the_next_year_is_set_up(market, pages):
    registration = market.accredited(market.utility)
    assert "Renew (1)" in pages.read(market.utility, "registrations")

    market.year(2027).delete()

    assert "Renew (" not in pages.read(market.utility, "registrations")
    assert pages.send(market.utility, RENEW, registration).refused("hasn't opened 2027/28")
