"""A deferral in Chromium, from its notice to the release of its credit."""

from playwright.sync_api import expect

from tests.journeys import steps
from tests.journeys.steps import follow, open_as, press, sees, send, tab


def test_a_deferral_through_to_the_release_of_its_credit(page, site, market):
    registration = market.draft(market.utility, test=None)

    open_as(page, market.utility, registration)
    tab(page, "Test")
    follow(page, "Test, waive or defer")
    send(page, {"A deferred test": True})
    follow(page, "Give the notice")
    notice = {
        "Officer who gives the notice": "A. Officer",
        "Officer's title": "Vice President",
        "NERC ID": "NCR00000",
        "Expected test value": "0.9",
        "Estimated completion": "2026-04-30",
        "It is operating": True,
    }
    send(page, notice, "Give the notice")
    assert "0.9" in site.mail(to=market.operator.user.email)[-1].get_content()
    steps.submit(page, site)

    steps.open_from_queue(page, market.operator, "Mill")
    sees(page, "Credit of $10,800.00 must be posted by Mar 1, 2026")
    tab(page, "Credit")
    follow(page, "Record credit as posted")
    send(page, {"Reference": "Letter of credit 12"}, "Record credit as posted")
    sees(page, "Held by the operator $10,800.00")
    steps.accredit(page, site)

    site.set_clock("2026-04-20 09:00")
    meter = registration.revisions.get().assets.get().meter.number
    market.upload(registration, meter, first="2026-04-01", until="2026-04-20")
    open_as(page, market.utility, registration)
    tab(page, "Credit")
    expect(steps.row(page, "Summer")).to_contain_text("May 29, 2026")
    follow(page, "Submit the deferred test")
    steps.type_test(page, "2026-04-14T11:00", "2026-04-14T12:00", button="Submit the test")
    sees(page, "Test of Apr 14, 2026: 0.9 MW", "The operator answers by May 18, 2026.")

    open_as(page, market.operator, registration)
    steps.menu(page, "Home")
    follow(page, "Verify the deferred test of Mill, 2026/27", "Verify or reject")
    send(page, {"Verify the test": True}, "Record the decision")
    sees(page, "To release by May 18, 2026 $10,800.00")
    follow(page, "Record credit as released")
    press(page, "Record credit as released")
    sees(page, "Required $0.00", "Held by the operator $0.00")
    assert "credit released" in site.mail(to=market.utility.user.email)[-1]["Subject"]
