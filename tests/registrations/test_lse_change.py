"""The customers move to another LSE, during the review or after it (BPM-011 §4.2.7.4)."""

from registrations.miso.operations import terms
from tests.registrations.doors import told
from tests.support.clock import moment

REPORT = "miso-lse-change|miso-lse-changes"


def sees(door, party, registration):
    return door.get(party, door.pick("assets", "asset-list"), registration).status_code == 200


def report(door, market, registration, **given):
    given = {"lse": market.other_lse.organisation.pk, "effective_on": "2026-07-01", **given}
    return door.send(given.pop("who", market.arc), REPORT, registration, **given)


def test_during_review_it_keeps_its_date_and_goes_to_the_new_lse(market, clock, door):
    registration = market.verify(market.submitted())
    clock.set("2026-03-05")
    market.act("revise", registration)
    terms.change(registration, by=market.arc.user, lse=market.other_lse.organisation)

    assert door.act(market.arc, "submit", registration, certified=True).accepted

    assert registration.submitted.dated_at == moment("2026-01-20 09:00")
    assert "counts from Jan 20, 2026" in told(market.other_lse, "for your review")[0].body
    assert told(market.lse, "no longer yours")
    assert (sees(door, market.lse, registration), sees(door, market.other_lse, registration)) == (
        False,
        True,
    )
    assert market.review(registration, "lse").pending
    assert market.case(registration).stated_contributions == {}


def test_after_accreditation_miso_and_both_lses_are_told(market, door):
    registration = market.accredited()

    assert report(door, market, registration).accepted

    for party in (market.operator, market.lse, market.other_lse):
        (notice,) = told(party, "its LSE changes")
        assert "from Prairie Retail to Lakeside Supply on Jul 1, 2026" in notice.body
    assert (sees(door, market.lse, registration), sees(door, market.other_lse, registration)) == (
        False,
        True,
    )
    assert (registration.status, market.figures(registration)["capacity"]) == ("accredited", 0.9)
    assert market.case(market.act("amend", registration)).terms.lse == market.other_lse.organisation


def test_a_report_needs_an_accredited_resource_another_lse_and_a_likely_day(market, door):
    registration = market.submitted()
    assert report(door, market, registration).refused("name the new LSE in that revision")

    market.accredit(registration)

    assert report(door, market, registration, who=market.lse).status == 403
    assert report(door, market, registration, lse=market.lse.organisation.pk).refused(
        "already its LSE"
    )
    for day in ("2026-01-19", "2027-06-01"):
        assert report(door, market, registration, effective_on=day).refused("from Jan 20, 2026")


def test_an_amendment_that_names_another_lse_is_told_to_the_present_one(market, api):
    registration = market.act("amend", market.accredited())
    terms.change(registration, by=market.arc.user, lse=market.other_lse.organisation)

    market.act("submit", registration)

    assert told(market.lse, "names another LSE")
    for party, number in ((market.lse, 1), (market.other_lse, 2)):
        assert [each["number"] for each in api.results(party, "revisions", registration)] == [
            number
        ]
    market.act("withdraw", registration, note="Closed")
    assert all(told(party, "withdrawn") for party in (market.lse, market.other_lse))
