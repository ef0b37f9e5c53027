"""What pages remember of a large registration, or leave until they are asked."""

import re
from datetime import timedelta
from decimal import Decimal

import pytest
from redis import RedisError

from core.rows import LazyRows
from registrations import memory
from registrations.models import Asset
from registrations.operations import assets, contests, importing
from registrations.views import base
from testing.miso.operations import tests
from tests.registrations.sheets import HEADER, csv
from tests.scenario import TEST
from tests.testing.setups import meters


@pytest.fixture(autouse=True)
def every_registration_is_large(monkeypatch):
    monkeypatch.setattr(memory, "MOST_ASSETS_READ_AFRESH", 0)
    monkeypatch.setattr(base, "MOST_ASSETS_DRAWN_UNASKED", 0)


@pytest.fixture
def draft(market):
    return market.draft(accounts=["11", "22"])


@pytest.fixture
def shown(market, pages, api):
    def shown(registration):
        page = pages.read(market.arc, "registration", registration)
        return [
            re.sub(r'name="csrfmiddlewaretoken" value="\w+"|"X-CSRFToken": "\w+"', "", page),
            *(api.read(market.arc, name, registration) for name in ("coverage", "consents")),
        ]

    return shown


def behind_its_back(registration):
    Asset.objects.filter(revision=registration.draft).update(reduction_mw=None)


def add(market, draft):
    kiln = {"name": "Kiln", "account_number": "33", "meter_number": "K1", "address": "Road"}
    assets.add(draft, by=market.arc.user, **kiln)


def change(market, draft):
    assets.change(draft.draft.assets.first(), by=market.arc.user, reduction_mw=Decimal("0.25"))


def remove(market, draft):
    assets.remove(draft.draft.assets.first(), by=market.arc.user)


def import_a_list(market, draft):
    started = importing.start(draft, by=market.arc.user, file=csv(HEADER, "Kiln,33,K1,Road,0.3"))
    importing.complete(started.job, started)


@pytest.mark.parametrize("edit", [add, change, remove, import_a_list])
def test_pages_follow_each_edit_of_the_assets(market, draft, shown, monkeypatch, edit):
    before = shown(draft)

    edit(market, draft)

    after = shown(draft)
    monkeypatch.setattr(memory, "MOST_ASSETS_READ_AFRESH", 500)
    assert before != after == shown(draft)


def test_pages_follow_an_upload(market, draft, pages):
    add(market, draft)
    assert "50%" not in pages.read(market.arc, "registration", draft)

    market.upload(draft, "K1", until="2025-07-17")  # 46 of the summer's 92 days

    assert "50%" in pages.read(market.arc, "registration", draft)


def test_a_lost_account_is_forgotten(market):
    first = market.submitted(accounts=["11", "22"])
    market.submitted(market.rival, accounts=["11"])

    def agreed():
        case = market.case(first)
        case.registration.only_shown = True
        return case.agreed_mw(case.seasons[0])

    assert agreed() == 2
    contests.yield_accounts(first, by=market.arc.user, account_keys=["11"])
    assert agreed() == 1


def test_pages_remember_and_a_submission_reads_afresh(market, draft, pages, door):
    lacking = "Give the agreed reduction of"
    assert lacking not in pages.read(market.arc, "registration", draft)

    behind_its_back(draft)

    assert lacking not in pages.read(market.arc, "registration", draft)
    assert door.act(market.arc, "submit", draft, certified=True).refused(lacking)


def test_pages_work_without_redis_and_try_it_once(draft, shown, market, pages, monkeypatch):
    expected, tries = shown(draft), []

    class Down:
        def get(self, key):
            tries.append(key)
            raise RedisError

    monkeypatch.setattr(memory, "cache", Down())

    pages.read(market.arc, "registration", draft)
    assert len(tries) == 1
    assert shown(draft) == expected


def test_charts_are_drawn_on_request(market, pages):
    registration = market.submitted()
    figure = market.case(registration).figures["tested", "summer"]

    for route in [("figure", registration, figure), ("miso-test", registration)]:
        plain, drawn = pages.read(market.arc, *route), pages.read(market.arc, *route, draw=1)
        assert ("?draw=1" in plain, "<figure" in plain) == (True, False)
        assert ("?draw=1" in drawn, "<figure" in drawn) == (False, True)


def test_a_lazy_list_makes_only_the_rows_that_are_asked_for():
    made = []

    def squares(keys):
        made.extend(keys)
        return [each * each for each in keys]

    rows = LazyRows(range(12_000), squares)

    assert (len(rows), rows[3:5], rows[-1]) == (12_000, [9, 16], 11_999**2)
    assert made == [3, 4, 11_999]
    assert list(rows) == [each * each for each in range(12_000)]


def test_pages_follow_a_test_that_is_replaced(market, draft, pages):
    first, _ = meters(draft)
    absent, slow = f"Meter {first} took no part", "longer than the notification time"
    before = pages.read(market.arc, "checks", draft)

    three_hours = {**TEST, "start": TEST["end"] - timedelta(hours=3)}
    tests.record(draft, by=market.arc.user, left_out=[first], **three_hours)

    after = pages.read(market.arc, "checks", draft)
    assert [(each in before, each in after) for each in (absent, slow)] == [(False, True)] * 2
