from datetime import date
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from accreditation.isone import standing
from accreditation.isone.audits import operations as audits
from accreditation.isone.obligations import operations as obligations
from accreditation.isone.qualifying import filings, notices, windows
from accreditation.isone.qualifying.views import SendNotices
from core import scans
from core.errors import Conflict, Refused
from markets.isone.queries import rules_for
from registrations import deadlines
from registrations.isone import operations as terms
from registrations.isone.dossier import Dossier
from registrations.operations import copying, documents
from tests.scenario import pdf

CHALLENGE = {"kind": "challenge", "summer_mw": Decimal("1.2"), "winter_mw": Decimal("0.6")}


@pytest.fixture
def notice(isone):
    """Sent on Tuesday, 2026-01-20."""
    return isone.notice(isone.existing(measures=[{"account": "55"}]))


def file(isone, notice, **given):
    return filings.file(notice, by=isone.supplier.user, reason="Because", **given)


def decide(isone, filing, accept=True, **given):
    filings.decide(filing, by=isone.operator.user, accept=accept, decision="As found", **given)


def due(party):
    return {each.title: str(each.day) for each in deadlines.of(party.organisation)}


def test_a_new_resource_is_accepted_with_its_capacity_and_financial_assurance(isone):
    registration = isone.act("submit", isone.draft())
    assert due(isone.operator)["Decide Lamps, 2030/31"] == "2026-11-03", "90 days before"

    isone.act("accredit", registration)

    assert isone.supplier.told("Accepted for the Forward Capacity Auction for 2030/31") == (
        "Its type is On-Peak Demand Resource. Its Qualified Capacity is 1.08 MW in summer and "
        "0.54 MW in winter. Its financial assurance is $2,160.00."
    )
    with pytest.raises(Refused, match="Only an Existing Demand Resource"):
        file(isone, isone.notice(registration.resource), kind="static", price=1)

    isone.act("withdraw", registration, note="No customers")
    assert standing.qualification_for(registration.resource, isone.year()) is None


def test_a_rejection_gives_its_reasons(isone):
    registration = isone.act("submit", isone.draft())

    with pytest.raises(ValidationError, match="Give the reason"):
        isone.act("reject", registration)
    isone.act("reject", registration, note="The study is of another climate.")

    assert "The study is of another climate." in isone.supplier.told("rejected")
    assert not registration.resource.isone_qualifications.exists()


def test_an_existing_resource_is_told_two_weeks_ahead_and_goes_in_as_a_price_taker(
    isone, clock, run_jobs
):
    resource, spent = isone.existing(), isone.existing(name="Old", measures=[{"life_years": 5}])
    new = isone.new(name="Unbuilt", year=2031, measures=[{}])
    run_jobs()
    for day in ("2026-04-15", "2026-04-16", "2026-04-17"):
        clock.set(f"{day} 09:00")
        scans.run_all()

    notice = resource.isone_qualifications.get(planning_year=isone.year())
    assert (str(notice.issued_at.date()), str(notice.respond_by)) == ("2026-04-16", "2026-04-23")
    assert (notice.resource_type, notice.summer_mw, notice.winter_mw) == ("on_peak", 1.08, 0.54)
    assert windows.position(notice).words == "Price-taker"
    assert "June 2025 (engineering estimate)" in isone.supplier.told(
        "Qualified Capacity for 2030/31"
    )
    assert not any(standing.qualification_for(each, isone.year()) for each in (spent, new))
    assert due(isone.supplier)["Existing Capacity Qualification Deadline (2030/31)"] == "2026-04-30"


def test_an_audit_stands_in_for_missing_months_and_is_shown_as_such(isone):
    resource = isone.existing(measures=[{"installed_on": date(2025, 10, 1)}])
    route = f"isone/resources/{resource.pk}/"

    isone.operator.api("post", f"{route}audits/", {"day": "2025-10-14", "reduction_mw": 0.5})
    with pytest.raises(ValidationError, match="None of its measures"):
        audits.record(resource, by=isone.operator.user, day=date(2025, 9, 1), reduction_mw=1)
    notice = isone.notice(resource)
    rows = isone.supplier.api("get", f"{route}capacity/{isone.year().pk}/").json()["results"]

    assert notice.summer_mw == 0.54
    assert "August 2025 (audit result)" in isone.supplier.client.get(notice.get_absolute_url()).text
    assert [each["auction"] for each in rows[:5]] == [
        "forward",
        "annual",
        "summer",
        "winter",
        "monthly",
    ]
    assert ["audit" in each["stand_ins"] for each in rows[4:]] == [True] * 6 + [False] * 4 + [
        True
    ] * 2


def test_a_challenge_is_due_within_five_business_days(isone, clock, notice):
    clock.set("2026-01-27 23:59")
    assert "2026-01-27" in due(isone.supplier).values()
    filings.withdraw(file(isone, notice, **CHALLENGE), by=isone.supplier.user)

    clock.advance(minutes=1)

    for given in (CHALLENGE, {"kind": "type_change", "resource_type": "critical_peak"}):
        with pytest.raises(Refused, match="last day for that was Jan 27, 2026"):
            file(isone, notice, **given)


def test_an_upheld_challenge_sends_a_corrected_notice(isone, clock, notice):
    decide(isone, file(isone, notice, **CHALLENGE), accept=False)
    assert isone.notice(notice.resource) == notice

    challenge = file(isone, notice, **CHALLENGE)
    assert "Decide on Lamps, 2030/31: Challenge" in due(isone.operator)
    clock.advance(days=20)
    decide(isone, challenge, summer_mw=Decimal("1.15"))

    corrected = isone.notice(notice.resource)
    assert (corrected.summer_mw, corrected.winter_mw) == (1.15, 0.54)
    assert (corrected.respond_by, corrected.summer.result["change_mw"]) == (notice.respond_by, 0.07)
    with pytest.raises(Conflict, match="already been accepted"):
        decide(isone, challenge)
    with pytest.raises(Refused, match="replaced"):
        file(isone, notice, kind="static", price=1)


def test_a_change_of_type_needs_a_new_plan_and_leaves_earlier_years_alone(isone, notice):
    user, resource = isone.supplier.user, notice.resource
    unasked = copying.renew(notice.revision.registration, by=user)
    terms.change_terms(unasked, by=user, resource_type="critical_peak", zone=isone.zone("CT"))
    assert isone.failed(unasked).keys() == {"type_change", "continues"}

    filing = file(isone, notice, kind="type_change", resource_type="critical_peak")
    registration = resource.registrations.get(planning_year=isone.year())
    assert isone.failed(registration).keys() == {"type_change_plan"}
    assert due(isone.supplier)["Submit the plan for the new type of Lamps, 2030/31"] == "2026-04-30"
    documents.replace(
        registration.draft.documents.get(kind="measurement_plan"), by=user, file=pdf()
    )
    isone.accredit(registration)

    filing.refresh_from_db()
    assert (filing.state, isone.notice(resource).resource_type) == ("accepted", "critical_peak")
    types = [Dossier(resource).type_in(date(2030, month, 1)) for month in (5, 6)]
    assert types == ["on_peak", "critical_peak"]


def test_bids_that_a_demand_resource_cannot_make_are_refused_with_the_reason(isone, notice):
    route = f"isone/resources/{notice.resource_id}/notices/{notice.pk}/filings/"

    for kind in ("export", "import", "administrative", "dynamic"):
        answer = isone.supplier.api("post", route, {"kind": kind, "reason": "Why not", "price": 2})

        assert answer.status_code == 400
        assert f"isn't permitted to submit this: {kind.capitalize()}" in answer.json()["detail"]
    assert not notice.filings.exists()


def test_static_and_partial_bids_take_capacity_out_of_one_auction(isone, clock, notice):
    with pytest.raises(ValidationError, match=r"leave at least 0\.1 MW"):
        file(isone, notice, kind="partial", mw=Decimal("0.99"), price=3)
    partial = file(isone, notice, kind="partial", mw=Decimal("0.98"), price=3)
    with pytest.raises(Refused, match="already has one"):
        file(isone, notice, kind="static", price=3)
    decide(isone, partial)
    later = isone.notice(notice.resource, 2031)

    clock.set("2027-04-30 12:00")
    decide(isone, file(isone, later, kind="static", price=3))
    with pytest.raises(Refused, match=r"Only 0\.1 MW of its 1\.08 MW.*0\.98 MW is de-listed"):
        isone.clear(notice.resource, "0.2")
    assert isone.clear(notice.resource, "0.1")
    assert isone.clear(notice.resource, "1.08", year=2031, auction="annual", held_on="2027-04-01")
    assert [windows.position(each).words for each in (notice, later)] == [
        "0.98 MW de-listed below $3/kW-month",
        "De-listed below $3/kW-month",
    ]


def test_de_listed_capacity_clears_only_at_or_above_its_price(isone, clock, notice):
    decide(isone, file(isone, notice, kind="static", price=3))
    clock.set("2027-02-02 09:00")

    for price in (None, Decimal("2.999")):
        with pytest.raises(Refused, match=r"1\.08 MW is de-listed below \$3/kW-month"):
            isone.clear(notice.resource, "1", price=price)
    assert isone.clear(notice.resource, "1.08", price=Decimal(3))


def test_the_operator_can_decline_a_change_of_type(isone, notice):
    filing = file(isone, notice, kind="type_change", resource_type="critical_peak")
    with pytest.raises(Refused, match="accepted by accrediting"):
        decide(isone, filing)

    page = reverse("isone-filing-decide", args=[notice.resource_id, filing.pk])
    isone.operator.client.post(page, {"decision": "It has no meters."})

    assert isone.supplier.told("Change of type for 2030/31 declined") == "It has no meters."


def test_bids_and_retirements_are_due_by_the_qualification_deadline(isone, clock, notice):
    clock.set("2026-05-01 00:00-04:00")

    for given in ({"kind": "permanent", "price": 1}, {"kind": "retirement"}):
        with pytest.raises(Refused, match="were due by Apr 30, 2026"):
            file(isone, notice, **given)


@pytest.mark.parametrize("kind", ["retirement", "permanent"])
def test_a_resource_that_has_left_cannot_come_back(isone, notice, kind):
    resource, user = notice.resource, isone.supplier.user
    filing = file(isone, notice, kind=kind, **{"price": 1} if kind == "permanent" else {})
    if filing.pending:
        assert standing.departure(resource) is None
        decide(isone, filing)

    with pytest.raises(Refused, match="can't come back"):
        isone.clear(resource, "0.5", auction="annual", held_on="2026-01-05")
    with pytest.raises(Refused, match="No existing resource is waiting"):
        notices.send(isone.year(2031), by=isone.operator.user)
    renewal = copying.renew(notice.revision.registration, by=user, year=isone.year(2031))
    assert "can't come back" in isone.failed(renewal)["not_retired"]
    assert isone.clear(resource, "0.5", year=2029, auction="annual", held_on="2026-01-05")

    again = isone.act("submit", isone.draft(isone.rival, measures=[{"account": "055"}]))
    with pytest.raises(Refused) as refusal:
        isone.act("accredit", again)
    assert "left the market for good" in refusal.value.problems[0]
    other = {"account": "55", "kind": "load_management"}
    assert "not_retired" not in isone.failed(isone.draft(year=2031, measures=[other]))


def test_committed_capacity_cannot_leave_or_be_withdrawn(isone, notice):
    registration = notice.revision.registration
    with pytest.raises(Refused) as refusal:
        isone.act("withdraw", registration, note="Enough")
    assert "Retire it there instead" in refusal.value.problems[0]

    supply = {"planning_year": isone.year(), "lse": isone.lse.organisation, "mw": Decimal("0.5")}
    obligations.self_supply(notice.resource, by=isone.supplier.user, **supply)

    for given in ({"kind": "retirement"}, {"kind": "partial", "mw": Decimal("0.6"), "price": 1}):
        with pytest.raises(Refused, match="is committed"):
            file(isone, notice, **given)
    assert file(isone, notice, kind="partial", mw=Decimal("0.58"), price=1).pending


def test_the_notices_page_names_the_first_that_wait_and_all_are_sent(isone, monkeypatch):
    monkeypatch.setattr(notices, "AT_A_TIME", 2)
    for name in ("Pumps", "Fans", "Kilns"):
        isone.existing(name=name)
    isone.new(name="Lamps")

    def waiting():
        address = reverse("isone-notices-send", query={"year": isone.year().pk})
        return isone.operator.client.get(address).text

    assert "Waiting: Pumps, Fans and Kilns." in waiting()
    monkeypatch.setattr(SendNotices, "most_named", 1)
    assert "Waiting: Pumps and up to 2 more." in waiting()
    assert len(notices.send(isone.year(), by=isone.operator.user)) == 3
    assert "Waiting: none." in waiting()


def test_each_draft_is_due_by_its_own_standing(isone):
    isone.draft(name="Lamps"), isone.draft(name="Pumps", standing="cleared")
    dates = rules_for(isone.year()).dates

    lamps, pumps = (
        due(isone.supplier)[f"Finish and submit {n}, 2030/31"] for n in ("Lamps", "Pumps")
    )

    assert lamps == str(dates["new_qualification_due"]) != pumps
    assert pumps == str(dates["existing_qualification_due"])
