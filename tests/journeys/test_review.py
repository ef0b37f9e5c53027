"""Reviews that don't go straight through, in Chromium."""

from playwright.sync_api import expect

from core import scans
from tests.journeys import steps
from tests.journeys.steps import follow, has_status, open_as, press, sees, send, shows_figure, tab
from tests.scenario import LATER_TEST, meter_file

CAPACITY = "Seasonal Accredited Capacity"


def test_return_and_resubmission(page, site, market):
    registration = market.verify(market.submitted())

    steps.open_from_queue(page, market.operator, "Mill")
    follow(page, "Return with deficiencies")
    send(page, {"Deficiencies": "Name the person who is phoned."}, "Return with deficiencies")

    open_as(page, market.arc, registration)
    has_status(page, "Returned")
    follow(page, "Rights and procedures")
    send(page, {"How you reach the customer": "By phone, to the shift foreman"})
    follow(page, "1 deficiency is not yet closed", "Answer")
    send(page, {"What you have done about it": "It now names the foreman."})
    steps.submit(page, site)

    steps.open_from_queue(page, market.operator, "Mill")
    tab(page, "Changes")
    expect(steps.row(page, "How you reach the customer")).to_contain_text("shift foreman")
    tab(page, "Discussion")
    sees(page, "It now names the foreman.")
    press(page, "Close")
    steps.accredit(page, site)
    sees(page, "Revision 2 (in force)")


def test_a_wrong_lse(page, site, market):
    right, registration = market.other_lse, market.submitted()

    open_as(page, market.lse, registration)
    follow(page, "It names the wrong utility")
    send(page, {"Reason": "These aren't our customers."}, "It names the wrong utility")

    open_as(page, market.arc, registration)
    has_status(page, "Rejected")
    sees(page, "These aren't our customers.")
    assert "corrected copy" in site.mail(to=market.arc.user.email)[-1].get_content()
    follow(page, "Start a corrected copy")
    press(page, "Start a corrected copy")
    follow(page, "Location and utilities")
    send(page, {"Load Serving Entity": right.organisation.name})
    steps.submit(page, site)
    shows_figure(page, CAPACITY, "0.9")

    steps.open_from_queue(page, right, "Mill")
    steps.verify(page, {"Peak contribution in summer": "1", "Yes": True})
    sees(page, "Mill, 2026/27: verified.")


def test_a_contested_account_through_march_15(page, site, market):
    first = market.accredited(accounts=["00-4711"])
    second = market.draft(market.rival, name="Quarry", accounts=["47 11", None])

    open_as(page, market.rival, second)
    steps.submit(page, site)
    shows_figure(page, CAPACITY, "1.8")

    open_as(page, market.arc, first)
    tab(page, "Contested accounts")
    expect(steps.row(page, "00-4711")).to_contain_text("Southgate Flex")
    expect(page.get_by_role("main")).not_to_contain_text("Quarry")

    open_as(page, market.rival, second)
    for when, capacity in [("2026-03-15 23:00", "1.8"), ("2026-03-16 00:00", "0.9")]:
        site.set_clock(when)
        scans.run_all()
        site.wait_for_jobs()
        page.reload()
        shows_figure(page, CAPACITY, capacity)
    tab(page, "Contested accounts")
    expect(steps.row(page, "47 11")).to_contain_text("Lost")

    open_as(page, market.arc, first)
    shows_figure(page, CAPACITY, "0.9")


def test_a_renewal_with_changed_components(page, site, market):
    registration = market.accredited(market.utility, accounts=[None] * 3)
    kept, changed, removed = registration.in_force.assets.order_by("name")
    site.set_clock("2027-01-12 09:00")
    summer = {"first": "2026-04-01", "until": "2026-09-01"}
    for asset in (kept, changed):
        market.upload(registration, asset.meter.number, **summer)

    open_as(page, market.utility, registration)
    follow(page, "Renew")
    press(page, "Start the renewal")
    sees(page, "Mill, 2027/28")
    follow(page, "Rights and procedures")
    send(page, dict.fromkeys(["generation", "exclusive right", "can sustain"], True))
    tab(page, "Assets")
    steps.row(page, removed.name).get_by_role("link", name="Remove").click()
    press(page, "Remove it")
    steps.row(page, changed.name).get_by_role("link", name="Change").click()
    send(page, {"Agreed reduction": "1.5"})
    follow(page, "Add an asset")
    added = {"Customer or site": "Sawmill", "Account number": "88", "Meter number": "S1"}
    send(page, {**added, "Address": "2 Timber Lane"}, "Add the asset")
    steps.upload_readings(page, name="S1.csv", content=meter_file("S1", **summer).read())
    follow(page, "Back to where you were")

    tab(page, "Test")
    sees(page, "No test is chosen. Any interval from Jan 1, 2026")
    follow(page, "Choose the test")
    steps.type_test(page, *(f"{at:%Y-%m-%dT%H:%M}" for at in LATER_TEST.values()))
    steps.submit(page, site)
    shows_figure(page, CAPACITY, "2.7")

    steps.open_from_queue(page, market.operator, "Mill")
    tab(page, "Changes")
    for name, change in [("Sawmill", "Added"), (removed.name, "Removed"), (changed.name, "1.5")]:
        expect(steps.row(page, name)).to_contain_text(change)
    expect(page.get_by_role("main")).not_to_contain_text(kept.name)
    steps.accredit(page, site)
    sees(page, registration.resource.unique_name)
