"""Two things happen to the same credits at the same moment, on real connections."""

from contextlib import contextmanager
from decimal import Decimal

import pytest
from django.db import transaction

from accreditation.miso.zrcs import ledger, operations, transfers
from accreditation.operations import start_rework
from core.errors import Conflict, Refused
from registrations.models import Registration
from tests.accreditation.test_auction import cleared
from tests.accreditation.test_zrcs import CLOSES, OPENS, balances, offer, plan
from tests.support.waiting import together

pytestmark = pytest.mark.django_db(transaction=True)


def test_the_same_credits_cannot_be_planned_and_sold(market, holding):
    buyer = market.arc.organisation.name

    outcome = together(
        lambda: plan(market, holding, "0.9"),
        lambda: transfers.propose(
            type(holding).objects.get(), by=market.utility.user, buyer=buyer, mw=Decimal("0.9")
        ),
    )

    assert isinstance(outcome, Refused)
    assert balances(holding) == (0, 0, 0.9)


@contextmanager
def unlocked(registration, *, version=None):
    with transaction.atomic():
        yield Registration.objects.get(pk=registration.pk)


@pytest.mark.parametrize(("locking", "converted"), [(True, "0.9"), (False, "1.7")])
def test_only_the_lock_keeps_capacity_from_converting_twice(
    market, monkeypatch, locking, converted
):
    registration = market.accredited()
    operations.convert(registration, by=market.arc.user, mw={"summer": Decimal("0.1")})
    if not locking:
        monkeypatch.setattr(operations, "locked", unlocked)

    def convert():
        operations.convert(registration, by=market.arc.user)

    together(convert, convert)

    assert ledger.converted_mw(registration) == {"summer": Decimal(converted)}


def test_a_year_is_not_worked_out_twice_at_once(market):
    def start():
        start_rework(market.year(), by=market.operator.user)

    assert isinstance(together(start, start), Conflict)


def test_what_a_corrected_result_clears_is_not_withdrawn_meanwhile(market, holding, clock):
    clock.set(OPENS)
    offer(market, holding, "0.9")
    clock.set(CLOSES)
    cleared(market, holding, "{name},Summer,0")

    outcome = together(
        lambda: cleared(market, holding, "{name},Summer,0.9"),
        lambda: market.act("withdraw", holding.registration, note="Nothing cleared"),
    )

    assert isinstance(outcome, Refused)
