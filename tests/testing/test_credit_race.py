"""Two of the operator's reviewers record the same money at the same moment."""

from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from testing.miso.operations import credit
from tests.accreditation.test_zrc_race import together, unlocked
from tests.testing.setups import deferred, ledger

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.mark.parametrize(("locking", "postings"), [(True, 1), (False, 2)])
def test_only_the_lock_keeps_credit_from_being_posted_twice(market, monkeypatch, locking, postings):
    registration = deferred(market)
    if not locking:
        monkeypatch.setattr(credit, "locked", unlocked)

    def post():
        credit.record_posting(registration, by=market.operator.user, amount=Decimal(10800))

    outcome = together(post, post)

    assert isinstance(outcome, ValidationError) == locking
    assert ledger(registration) == [("required", 10800), *[("posted", 10800)] * postings]
