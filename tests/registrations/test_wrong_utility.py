"""A wrong LBA or LSE rejects the registration, and a corrected copy starts afresh."""

from datetime import date

import pytest

from registrations.miso.operations import terms
from registrations.models import Registration
from tests.registrations.doors import told
from tests.support.clock import moment

COPY = "corrected-copy|registration-copy"


@pytest.mark.parametrize("role", ["lba", "lse"])
def test_a_verdict_of_wrong_utility_rejects_it_and_hides_it_from_the_utilities(
    market, door, pages, role
):
    registration, party = market.submitted(), getattr(market, role)
    review = market.review(registration, role)

    door.mark(party, review, [registration.submitted.assets.get().meter_number], wrong_items=[role])
    assert "Finishing rejects" in pages.read(party, "miso-review-finish", registration, review)
    assert door.finish(party, review).accepted

    registration.refresh_from_db()
    assert registration.status == "rejected"
    assert "You can start a corrected copy" in told(market.arc, "rejected")[0].body
    for who in (market.lba, market.lse, market.rerra):
        assert door.get(who, door.pick("assets", "asset-list"), registration).status_code == 404


def test_the_corrected_copy_is_a_new_submission_with_new_clocks(market, clock, door):
    rejected = market.act("disown", market.submitted(), by=market.lse.user, note="Not ours")
    clock.set("2026-01-27 10:00")

    assert door.send(market.operator, COPY, rejected).status in (403, 404)
    door.do(market.arc, COPY, rejected)
    assert door.send(market.arc, COPY, rejected).refused("already has a registration")
    copy = Registration.objects.get(status="draft")
    terms.change(copy, by=market.arc.user, lse=market.other_lse.organisation)
    market.act("submit", copy)

    assert copy.submitted.dated_at == moment("2026-01-27 10:00")
    assert market.review(copy, "operator").due_on == date(2026, 2, 11)
    assert market.review(copy, "lse").organisation == market.other_lse.organisation
    assert market.figures(copy)["capacity"] == 0.9


def test_the_copy_of_a_rejected_renewal_has_until_march_1(market, api):
    rejected = market.act(
        "disown", market.submitted(prior_names="Old Mill"), by=market.lba.user, note="Not ours"
    )

    assert api.post(market.arc, "registration-copy", rejected).json()["due_on"] == "2026-03-01"


def test_a_live_registration_is_not_copied(market, door):
    assert door.send(market.arc, COPY, market.empty_draft()).refused("Only a rejected or withdrawn")
