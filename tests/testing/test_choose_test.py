"""Choosing, replacing and removing a draft's test."""

from tests.scenario import TEST
from tests.testing.doors import api_data, page_text
from tests.testing.setups import change, figure_page, times


def test_a_normal_shutdown_serves_and_its_loads_come_from_the_readings(market, door):
    registration = market.draft(test=None)
    assert "demonstrated" in market.failed(registration)

    door.do("test", registration, **times("2025-08-20 19:00", "20:00"), all_curtailed=True)

    assert market.failed(registration) == {}
    assert market.figures(registration)["tested"] == 0.6
    assert "End 0.4 MW" in page_text(market.arc.user, "miso-test", registration)


def test_another_replaces_it_and_it_can_be_removed(market, door):
    registration = market.draft()

    door.do("test", registration, **times("2025-08-20 19:00", "20:00"))
    [test] = api_data(market.arc.user, "miso-test-list", registration)
    assert test["end"] == "2025-08-20T20:00:00-05:00"

    door.do("remove test", registration, test["id"])
    assert "tested" not in market.figures(registration)
    assert door.ask("remove test", registration, test["id"]).status == 404


def test_it_needs_the_statement_that_all_the_equipment_was_curtailed(market, door):
    registration = market.draft(test=None)

    door.do("test", registration, **TEST, all_curtailed=False)
    assert list(market.failed(registration)) == ["test_verification"]

    door.do("state", registration, all_curtailed=True)
    assert market.failed(registration) == {}


def test_extra_load_does_not_count(market, pages):
    registration = market.draft()

    pages.do("test", registration, **TEST, extra_load_mw="0.25")

    assert market.figures(registration)["capacity"] == 0.65
    assert "Extra load curtailed" in figure_page(market, registration, "tested")


def test_a_load_that_rose_earns_nothing(market, api):
    registration = market.draft()

    api.do("test", registration, **times("2025-08-20 07:00", "08:00"))

    assert market.figures(registration)["capacity"] == 0
    assert "size" in market.failed(registration)


def test_the_notification_time_must_be_as_long_as_the_test(market):
    registration = market.draft(test=times("2025-08-14 10:00", "12:00"))
    assert market.failed(registration) == {}

    change(market, registration, notification_hours="1.99")

    assert market.failed(registration)["test_notification"] == (
        "The test took 2 hours, longer than the notification time of 1.99 hours."
    )
    assert "capacity" not in market.figures(registration)


def test_times_that_the_readings_cannot_serve_are_named(market, api):
    registration = market.draft()

    for test, problem in [
        (times("2025-08-14 11:30", "12:00"), "isn't the start of a reading"),
        (times("2025-10-14 11:00", "12:00"), "has no reading at 11:00"),
    ]:
        api.do("test", registration, **test)
        assert problem in " ".join(market.failed(registration).values())
        assert problem in page_text(market.arc.user, "miso-test", registration)


def test_the_assets_come_first(market, pages):
    assert "Add the assets first" in pages.refusal("test", market.empty_draft(), **TEST)


def test_a_change_that_was_not_seen_is_not_overwritten(market, door):
    registration = market.draft()
    seen = registration.version
    change(market, registration, duration_hours=5)

    evening = times("2025-08-20 19:00", "20:00")
    assert "has changed since" in door.refusal("test", registration, **evening, version=seen)
    assert market.figures(registration)["tested"] == 0.9


def test_a_submitted_test_is_fixed(market, door):
    registration = market.submitted()
    test = registration.submitted.miso_tests.get()

    door.refusal("test", registration, **times("2025-08-20 19:00", "20:00"))
    assert "can't be edited" in door.refusal("remove test", registration, test.pk)

    assert registration.submitted.miso_tests.get().end == TEST["end"]
