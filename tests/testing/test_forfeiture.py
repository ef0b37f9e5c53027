"""Giving up deferred capacity (BPM-011 §4.2.7.12)."""

from datetime import date

from testing.miso import deferrals
from tests.testing.setups import tasks, times, usual_accredited_deferral


def test_the_capacity_and_the_credit_fall_together(market, door):
    registration = usual_accredited_deferral(market)

    door.do("forfeit", registration, forfeited_mw="0.3")

    assert market.figures(registration)["capacity"] == 0.6
    balance = deferrals.balance(registration)
    assert (balance.required, balance.releasable) == (7200, 3600)
    assert balance.release_due_on == date(2026, 5, 18)

    assert "up to the 0.6 MW" in door.refusal("forfeit", registration, forfeited_mw="0.600001")
    door.do("forfeit", registration, forfeited_mw="0.6")
    assert market.figures(registration)["capacity"] == deferrals.balance(registration).required == 0
    assert tasks(market.arc) == {}


def test_forfeiting_what_a_short_test_lacked_frees_the_rest(market, api):
    registration = usual_accredited_deferral(market)
    api.do("deferred test", registration, **times("2026-04-13 19:00", "20:00"), all_curtailed=True)
    test = deferrals.tests_of(registration).get()
    api.do("decide test", registration, test.pk, by=market.operator, verified=True)

    api.do("forfeit", registration, forfeited_mw="0.3")

    assert market.figures(registration)["capacity"] == 0.6
    api.do("release credit", registration, by=market.operator, amount="10800")
    assert deferrals.balance(registration).held == 0


def test_what_is_converted_to_credits_cannot_be_forfeited(market, api, monkeypatch):
    registration = usual_accredited_deferral(market)
    monkeypatch.setattr(deferrals.use, "converted_mw", lambda case: 0.7)

    for too_much in ["0.200001", "0"]:
        assert "up to the 0.2 MW" in api.refusal("forfeit", registration, forfeited_mw=too_much)
    api.do("forfeit", registration, forfeited_mw="0.2")


def test_a_test_is_awaited_only_for_what_is_left(market, api):
    registration = usual_accredited_deferral(market)
    api.do("deferred test", registration, **times("2026-04-13 19:00", "20:00"), all_curtailed=True)
    awaited = {"Submit the deferred test of Mill, 2026/27 for summer": "2026-05-29"}

    api.do("forfeit", registration, forfeited_mw="0.2")  # the test showed 0.6 of the 0.9 MW
    assert tasks(market.arc) == awaited

    api.do("forfeit", registration, forfeited_mw="0.1")
    assert tasks(market.arc) == {}
