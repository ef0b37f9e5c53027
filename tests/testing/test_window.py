"""When a test must have taken place (BPM-011 §4.2.7.10)."""

from django.core.files.uploadedfile import SimpleUploadedFile

from metering.operations import store_file
from tests.scenario import LATER_TEST, TEST
from tests.testing.setups import change, meters, renewal_of, times


def test_it_opens_on_january_1_of_the_year_before(market, api):
    registration = market.draft()

    refusal = api.refusal("test", registration, **times("2024-12-31 23:59:59", "2025-01-01 01:00"))
    assert "counts from Jan 1, 2025" in refusal
    api.do("test", registration, **times("2025-01-01 00:00", "01:00"))


def test_its_15_minutes_must_be_over(market, clock, api):
    registration, today = market.draft(), times("2026-01-20 08:00", "09:00")

    clock.set("2026-01-20 09:14:59")
    assert "dated in the future" in api.refusal("test", registration, **today)
    clock.set("2026-01-20 09:15:00")
    api.do("test", registration, **today)


def test_the_reduction_is_what_holds_for_15_minutes(market, api):
    registration = market.draft()
    [meter] = meters(registration)
    loads = {"11:40": 1, "11:45": 1, "11:50": 1, "11:55": 1, "12:00": 0.1, "12:05": 0.1}
    loads |= {"12:10": 0.3, "12:15": 0.9}
    rows = [f"{meter},2025-10-14T{at}:00-05:00,{mw}" for at, mw in loads.items()]
    file = SimpleUploadedFile("test.csv", "\n".join(["meter,interval_start,mw", *rows]).encode())
    store_file(by=market.arc.user, organisation=market.arc.organisation, file=file)

    api.do("test", registration, **times("2025-10-14 11:40", "12:00"))
    assert market.figures(registration)["tested"] == 0.7

    change(market, registration, notification_hours="0.33", curtailment_hours=0)
    assert "took 0.34 hours" in market.failed(registration)["test_notification"]


def test_the_start_comes_before_the_end(market, pages):
    refusal = pages.refusal("test", market.draft(), start=TEST["end"], end=TEST["end"])

    assert "The start must come before the end." in refusal


def test_readings_uploaded_in_advance_never_serve(market, clock, api):
    registration = market.draft()
    [meter] = meters(registration)
    market.upload(registration, meter, first="2026-04-14", until="2026-04-15")
    clock.set("2026-04-20")

    assert "uploaded before they were taken" in api.refusal("test", registration, **LATER_TEST)

    market.upload(registration, meter, first="2026-04-14", until="2026-04-16")
    api.do("test", registration, **LATER_TEST)


def test_one_test_serves_two_planning_years(market, clock):
    """The manual's own example: January 13, 2026 serves 2026/27 and 2027/28."""
    test = times("2026-01-13 19:00", "20:00")
    registration = market.accredited(market.utility, test=test, data={"until": "2026-01-14"})
    clock.set("2027-01-12")
    [meter] = meters(registration)
    market.upload(registration, meter, first="2026-06-01", until="2026-09-01")

    renewal = renewal_of(market, registration)

    assert market.figures(renewal)["capacity"] == market.figures(registration)["capacity"] == 0.6
    assert market.failed(renewal) == {}


def test_an_older_test_is_not_carried_into_a_renewal(market, clock):
    registration = market.accredited(market.utility)
    clock.set("2027-01-12")

    renewal = renewal_of(market, registration)

    assert "demonstrated" in market.failed(renewal)
    assert not renewal.draft.miso_tests.exists()


def test_it_stays_open_after_february_1(market, clock):
    clock.set("2026-03-01 12:00")
    test = times("2026-02-27 19:00", "20:00")

    registration = market.submitted(market.utility, test=test, data={"until": "2026-02-28"})

    assert market.figures(registration)["capacity"] == 0.6
