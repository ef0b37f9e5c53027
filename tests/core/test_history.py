import pytest

from core import history
from participants.models import Organisation, User
from tests import factories
from tests.support.clock import moment

pytestmark = pytest.mark.django_db


def record(subject, summary, *, by=None, **options):
    return history.record(subject, by=by, action="changed", summary=summary, **options)


def summaries(subject, **options):
    return [entry.summary for entry in history.of(subject, **options)]


def test_an_entry_says_who_and_when_by_the_markets_clock(clock):
    clock.set("2026-02-01 23:59")

    entry = record(factories.organisation(), "Renamed.", by=factories.user("Ann"))

    assert (entry.actor_name, entry.at) == ("Ann", moment("2026-02-01 23:59"))


def test_what_nobody_asked_for_is_the_products_doing():
    assert record(factories.organisation(), "Escalated.").actor_name == "Loadledger"


def test_entries_of_one_instant_are_still_newest_first():
    subject = factories.organisation()
    record(subject, "First.")
    record(subject, "Second.")

    assert summaries(subject) == ["Second.", "First."]


def test_rows_of_different_tables_with_one_id_have_their_own_history():
    record(Organisation(pk=7), "The organisation's.")

    assert summaries(User(pk=7)) == summaries(Organisation(pk=70)) == []


def test_private_entries_can_be_left_out():
    subject = factories.organisation()
    record(subject, "Public.")
    record(subject, "Private.", private=True)

    assert summaries(subject, private=False) == ["Public."]
