"""A database that an earlier commit made, with the made-up sample in it, is migrated."""

from contextlib import contextmanager

import pytest
from django.conf import settings
from django.contrib.contenttypes.models import ContentType
from django.core.management import call_command
from django.db import connection, connections

from core import calculations
from core.models import Calculation
from metering import blocks
from participants.models import User
from portal.services import postgres
from registrations.queries import visible_to
from rulebook import catalogue
from tests.support import databases
from tests.upgrade import earlier

# The tables whose rows a migration has since changed on purpose. Their number is still checked.
REWRITTEN = set()


@contextmanager
def connected_to(name):
    usual = connections["default"]
    other = connections["default"] = usual.copy()
    other.settings_dict["NAME"] = name
    ContentType.objects.clear_cache()
    try:
        yield
    finally:
        other.close()
        connections["default"] = usual
        ContentType.objects.clear_cache()


@pytest.mark.parametrize("commit", earlier.commits())
def test_an_earlier_database_is_whole_after_the_upgrade(db, client, clock, commit):
    fresh = postgres.url(settings.RUN_DIR, database=connection.settings_dict["NAME"])
    url = databases.create(f"made_at_{commit}")
    earlier.load(commit, into=url)
    columns, before = databases.columns(url), databases.contents(url)
    assert {name: len(rows) for name, rows in before.items()} == earlier.rows_of(commit)

    with connected_to(f"made_at_{commit}"):
        call_command("migrate", verbosity=0)

        assert databases.schema(url) == databases.schema(fresh), "Add a migration; never edit one."
        after = databases.contents(url, columns)
        assert [name for name in before if len(after[name]) < len(before[name])] == []
        assert [name for name in before.keys() - REWRITTEN if before[name] - after[name]] == []

        stored = list(Calculation.objects.all())
        same_rule = [
            each for each in stored if each.rule_version == catalogue.get(each.rule).version
        ]
        assert len(same_rule) > 100
        differences = {
            str(each): calculations.replay(each, load=blocks.loads) for each in same_rule
        }
        assert not {name: each for name, each in differences.items() if each}, (
            "A rule that gives another result needs a new version."
        )

        clock.set("2027-01-19 10:00")
        client.force_login(user := User.objects.get(email="aggregator@demo.example"))
        each_market = {each.planning_year.market: each for each in visible_to(user)}
        for address in ["/", *(each.get_absolute_url() for each in each_market.values())]:
            assert client.get(address).status_code == 200
