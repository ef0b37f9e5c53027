"""Each deadline includes its whole day in market time: a second before it, and a second after."""

from datetime import date

import pytest

from markets.models import PostedDate
from registrations.miso.operations import terms
from tests.registrations.doors import told, undone


@pytest.fixture
def at(clock, market, pages, api):
    """Tries a transition at a time through both doors, which must agree, and takes it back."""

    def attempt(when, name, registration):
        clock.set(when)
        replies = []
        for door in (pages, api):
            with undone():
                replies.append(door.act(market.arc, name, registration, certified=True))
            registration.refresh_from_db()
        assert replies[0].accepted == replies[1].accepted
        return replies[1]

    return attempt


def test_registration_opens_on_the_first_business_day_of_october(market, at):
    registration = market.draft()

    assert at("2025-09-30 23:59:59", "submit", registration).refused("opens on Oct 1, 2025")
    assert at("2025-10-01 00:00:00", "submit", registration).accepted


def test_a_new_registration_is_due_by_march_1(market, at):
    registration = market.draft()

    assert at("2026-03-02 04:59:59+00:00", "submit", registration).accepted
    assert at("2026-03-02 05:00:00+00:00", "submit", registration).refused("was Mar 1, 2026")


def test_a_renewal_is_due_by_february_1(market, at):
    registration = market.draft(prior_names="Old Mill")

    assert at("2026-02-01 23:59:59", "submit", registration).accepted
    assert at("2026-02-02 00:00:00", "submit", registration).refused("was Feb 1, 2026")


def test_the_operators_posted_date_overrides_the_computed_one(market, at):
    registration = market.draft()
    PostedDate.objects.create(
        planning_year=market.year(), key="new_registrations_due", date=date(2026, 3, 3)
    )

    assert at("2026-03-03 23:59:59", "submit", registration).accepted
    assert at("2026-03-04 00:00:00", "submit", registration).refused("was Mar 3, 2026")


@pytest.mark.parametrize(("when", "marked"), [("2026-02-15 23:59:59", False), ("2026-02-16", True)])
def test_after_february_15_it_is_not_guaranteed_for_a_frap(market, clock, pages, api, when, marked):
    clock.set(when)
    registration = market.submitted()
    clock.set("2026-02-20")

    assert ("Not guaranteed" in pages.read(market.operator, "registration", registration)) == marked
    assert ("Not guaranteed" in api.read(market.lse, "answers", registration)) == marked


def test_an_amendment_is_begun_and_submitted_by_march_1(market, at):
    registration = market.accredited()

    assert at("2026-03-02 00:00:00", "amend", registration).refused("due by Mar 1, 2026")
    assert at("2026-03-01 23:59:59", "amend", registration).accepted
    market.act("amend", registration)
    assert at("2026-03-01 23:59:59", "submit", registration).accepted
    assert at("2026-03-02 00:00:00", "submit", registration).refused("was Mar 1, 2026")


@pytest.mark.parametrize(
    ("submitted", "can"), [("2026-02-01 23:59:59", True), ("2026-02-02", False)]
)
def test_only_what_was_submitted_by_february_1_can_be_amended(market, clock, api, submitted, can):
    clock.set(submitted)

    assert api.act(market.arc, "amend", market.accredited()).accepted == can


def test_a_correction_is_due_by_the_business_day_before_the_auction(market, at):
    registration = market.act("revise", market.submitted())

    assert at("2026-03-25 23:59:59", "submit", registration).accepted
    assert at("2026-03-26 00:00:00", "submit", registration).refused("was Mar 25, 2026")


def test_a_change_that_claims_more_is_no_correction(market, at):
    registration = market.act("revise", market.submitted())
    with undone():
        terms.change(registration, by=market.arc.user, seasons=["summer", "fall"])
        assert at("2026-03-02", "submit", registration).refused("was Mar 1, 2026")

    market.add_asset(registration)
    assert at("2026-03-02", "submit", registration).refused("was Mar 1, 2026")


def test_an_extension_moves_one_registrations_deadline(market, clock, door, at):
    registration, other = market.draft(), market.empty_draft()
    clock.set("2026-03-02")

    door.do(market.arc, "extension-ask", registration, reason="Our utility was late")
    given = {"registration": registration.pk, "until": "2026-03-05", "reason": "Not their fault"}
    door.do(market.operator, "extension-new|extension-list", **given)

    assert "Our utility was late" in told(market.operator, "asks for an extension")[0].body
    assert "Not their fault" in door.read(market.arc, "registration-history", registration)
    assert at("2026-03-05 23:59:59", "submit", registration).accepted
    assert at("2026-03-06 00:00:00", "submit", registration).refused("was Mar 5, 2026")
    assert at("2026-03-03", "submit", other).refused("was Mar 1, 2026")
