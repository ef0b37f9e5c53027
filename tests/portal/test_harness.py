from datetime import UTC, datetime

import pytest
from django.core.cache import cache
from django.db import connection

from core import clock as market_clock


def test_the_database_is_postgresql(db):
    with connection.cursor() as cursor:
        cursor.execute("SELECT version()")
        assert cursor.fetchone()[0].startswith("PostgreSQL")


@pytest.mark.parametrize("turn", [1, 2])
def test_each_test_starts_with_the_default_time_and_an_empty_cache(db, clock, turn):
    assert market_clock.now() == datetime(2026, 1, 20, 14, tzinfo=UTC)
    assert cache.get("left-behind") is None

    clock.set("2026-07-01 12:00")
    cache.set("left-behind", turn)

    assert market_clock.now() == datetime(2026, 7, 1, 17, tzinfo=UTC)
