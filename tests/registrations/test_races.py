"""Two people act at the same moment. Each control shows what would happen without the lock."""

from functools import partial

import pytest
from django.db.models import QuerySet

from core.errors import Conflict, Refused
from registrations.models import Contest, Registration
from registrations.operations import transitions
from tests.support.waiting import together

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def without_the_claims_lock(monkeypatch):
    monkeypatch.setattr(transitions, "lock_claims", lambda year: None)


@pytest.fixture
def without_row_locks(monkeypatch):
    monkeypatch.setattr(QuerySet, "select_for_update", lambda rows, **options: rows)


def submit_one_account_twice(market, party):
    # With other figures, since the second would otherwise wait to store the same calculation.
    drafts = [
        market.draft(accounts=["12-34"]),
        market.draft(party, accounts=["001234"], data={"scale": 2}),
    ]
    return together(*(partial(market.act, "submit", draft) for draft in drafts))


def accredit_and(market, name):
    registration = market.submitted(market.utility)
    as_they_saw_it = Registration.objects.get(pk=registration.pk)
    return together(
        partial(market.act, "accredit", registration),
        partial(market.act, name, as_they_saw_it, note="No", version=registration.version),
    )


def test_two_submissions_of_one_account_are_caught(market):
    assert submit_one_account_twice(market, market.rival) is None
    assert Contest.objects.get().first.organisation == market.arc.organisation


def test_without_the_lock_they_would_miss_each_other(market, without_the_claims_lock):
    assert submit_one_account_twice(market, market.rival) is None
    assert not Contest.objects.exists()


def test_one_organisation_cannot_register_an_account_twice_at_once(market):
    refusal = submit_one_account_twice(market, market.arc)

    assert isinstance(refusal, Refused)
    assert "already registered" in refusal.problems[0]


def test_without_the_lock_it_could(market, without_the_claims_lock):
    assert submit_one_account_twice(market, market.arc) is None


def test_of_two_decisions_on_one_revision_the_second_is_refused(market):
    assert isinstance(accredit_and(market, "reject"), Conflict)
    assert Registration.objects.get().status == "accredited"


def test_without_the_lock_the_second_would_overwrite_the_first(market, without_row_locks):
    assert accredit_and(market, "reject") is None
    assert Registration.objects.get().status == "rejected"


def test_an_edit_during_an_approval_is_refused(market):
    assert isinstance(accredit_and(market, "revise"), Conflict)
    assert Registration.objects.values_list("status", "draft").get() == ("accredited", None)


def test_without_the_lock_the_edit_would_undo_the_approval(market, without_row_locks):
    assert accredit_and(market, "revise") is None
    assert Registration.objects.values_list("status", "in_force").get() == ("revising", None)
