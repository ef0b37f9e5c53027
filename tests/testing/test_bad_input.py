"""Nothing that can be typed or put in an address breaks a page or the API."""

from django.urls import reverse

from tests.scenario import FIRM_SERVICE, LATER_TEST, TEST
from tests.testing.doors import browsing, calling
from tests.testing.setups import (
    ledger,
    meters,
    usual_accredited_deferral,
)

TIMES = ["9999-12-31T23:59:59-12:00", "9999-12-31T23:59", "0001-01-01T00:00+14:00", "\0", "noon"]
NUMBERS = ["1e999", "NaN", "-1", "9" * 40, "\0"]
DAYS = ["9999-12-31", "0001-01-01", "\0"]
TEXTS = ["a\0b", "x" * 20_000]
QUERIES = [
    "day=9999-12-31&week=0001-01-01",
    "day=2099-12-31&start=9999-12-31T23:59&end=0001-01-01T00:00",
    "week=2099-12-31&season=%00",
    "day=1970-01-01&start=2025-08-14T12:00&end=2025-08-14T11:00",
    "day=2025-08-14&end=2025-08-14T11:00&season=monsoon",
    "day=2025-08-14&start=2025-08-14T12:00&end=2025-08-14T09:00",
]


def refuses_each(door, action, registration, good, bad, **options):
    for name, values in bad.items():
        for value in values:
            answer = door.ask(action, registration, **good | {name: value}, **options)
            assert answer.objection, f"{action} took {value!r} for {name}."
            assert answer.status in (200, 400)


def test_in_a_test(market, door):
    registration = market.draft(accounts=[None, None], **FIRM_SERVICE)
    own = [{meters(registration)[0]: at} for at in TIMES[:3]]
    bad = {"start": TIMES, "end": TIMES, "asset_ends": own, "protected_load_mw": NUMBERS}

    refuses_each(door, "test", registration, TEST, bad)

    assert market.figures(registration)["tested"] == 1.8


def test_in_a_waiver(market, door):
    registration = market.empty_draft()
    door.do("route", registration, route="performance_waiver")
    declared = {"day": "2024-08-26", "description": "Heat"}

    refuses_each(door, "route", registration, {}, {"route": TEXTS})
    refuses_each(door, "state", registration, {}, {"documented_mw": NUMBERS})
    refuses_each(door, "declare", registration, declared, {"day": DAYS, "description": TEXTS})


def test_in_a_deferral(market, door):
    registration, operator = usual_accredited_deferral(market), {"by": market.operator}
    record = {"day": "2026-01-05", "kind": "met", "description": "Cold"}
    test = {**LATER_TEST, "all_curtailed": True}

    refuses_each(door, "forfeit", registration, {}, {"forfeited_mw": NUMBERS})
    refuses_each(door, "deferred test", registration, test, {"end": TIMES[:3]})
    door.do("forfeit", registration, forfeited_mw="0.1")
    money = {"amount": NUMBERS, "reference": TEXTS}
    refuses_each(door, "release credit", registration, {"amount": "1"}, money, **operator)
    bad = {"day": DAYS, "description": TEXTS}
    refuses_each(door, "record performance", registration, record, bad, **operator)

    assert ledger(registration)[-1] == ("adjusted", -1200)


def test_in_a_body_of_the_wrong_shape(market, api):
    registration = market.draft()
    bad = {
        "asset_starts": [[], {"\0": TEST["start"]}, {"M": None}],
        "left_out": ["M", [None]],
        "temperatures": [[1], {"\0": 1}],
        "enrolled_units": [0, 2**31],
        "season": ["monsoon", None],
    }

    refuses_each(api, "test", registration, TEST, bad)
    address = reverse("api:miso-test-list", args=[registration.pk])
    assert calling(market.arc.user).post(address, []).status_code == 400


def test_in_an_address(market):
    client = browsing(market.arc.user)

    for registration in (market.empty_draft(), market.draft()):
        for query in ["", *QUERIES]:
            response = client.get(f"{reverse('miso-test-choose', args=[registration.pk])}?{query}")
            assert response.status_code == 200
            assert 'width="-' not in response.text
        for name in ["miso-test", "miso-credit", "miso-test-times"]:
            address = reverse(name, args=[registration.pk])
            assert client.get(f"{address}?season=%00&sort=%00&download=xlsx").status_code == 200
    assert (
        client.get(reverse("miso-test-remove", args=[registration.pk, 10**30])).status_code == 404
    )
