"""Two administrators leave at the same moment. One of them has to stay."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection, transaction

from core.errors import Refused
from participants.operations import authority, members
from tests import factories
from tests.support.waiting import eventually, somebody_waits_for_a_lock

pytestmark = pytest.mark.django_db(transaction=True)


def leave(user):
    try:
        members.remove(user.memberships.get(), by=user)
    finally:
        connection.close()


def leave_together(first, second):
    """The second starts while the first has yet to commit."""
    with ThreadPoolExecutor() as pool, transaction.atomic():
        members.remove(first.memberships.get(), by=first)
        attempt = pool.submit(leave, second)
        eventually(lambda: attempt.done() or somebody_waits_for_a_lock())
    return attempt.exception()


def test_the_second_is_refused(organisation, administrator):
    outcome = leave_together(administrator, factories.member(organisation))

    assert isinstance(outcome, Refused)
    assert organisation.memberships.count() == 1


def test_without_the_lock_both_would_leave(organisation, administrator, monkeypatch):
    monkeypatch.setattr(authority, "lock", lambda organisation: None)

    assert leave_together(administrator, factories.member(organisation)) is None
    assert organisation.memberships.count() == 0
