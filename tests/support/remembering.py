"""A state that many tests start from is reached once, through the real operations, then copied.

That happens only while a test has written nothing and patched nothing, so a copy is never older
than anything that it should have seen.
"""

from contextlib import contextmanager
from copy import deepcopy
from functools import wraps

from django.apps import apps
from django.db import connection, transaction

from tests.support.clock import frozen

READS = ("SELECT", "SAVEPOINT", "RELEASE")

_memory = {}
_untouched = set()


@contextmanager
def fresh(make, *, copying):
    """What `make` gives, watched for the first write after it."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_current_xact_id_if_assigned() IS NULL")
        copying = copying and connection.in_atomic_block and cursor.fetchone()[0]
    if not copying:
        yield make()
        return

    def watch(execute, sql, *rest):
        if not str(sql).startswith(READS):
            _untouched.clear()
        return execute(sql, *rest)

    market = _recall((make,), make)
    _untouched.add(market)
    with connection.execute_wrapper(watch):
        yield market
    _untouched.clear()


def remembered(build):
    """For a function of the `market` fixture, and of plain values."""

    @wraps(build)
    def recall(market, *arguments, **options):
        given = repr((arguments, options))
        if market not in _untouched or "<" in given:
            return build(market, *arguments, **options)
        made, parties = _recall(
            (build, given), lambda: (build(market, *arguments, **options), vars(market))
        )
        vars(market).update(parties)
        return made

    return recall


def _recall(key, build):
    key = (*key, frozen.now())
    if key not in _memory:
        made = build()
        _memory[key] = _rows(), frozen.now(), deepcopy(made)
        return made
    rows, now, made = _memory[key]
    _put_back(rows)
    frozen.set(now)
    return deepcopy(made)


def _tables():
    """Not Django's own, whose ids it keeps in memory."""
    names = (model._meta.db_table for model in apps.get_models(include_auto_created=True))
    return [name for name in names if not name.startswith(("django_", "auth_"))]


def _rows():
    found = {}
    with connection.cursor() as cursor:
        for table in _tables():
            with cursor.copy(f"COPY {table} TO STDOUT") as copy:
                found[table] = b"".join(copy)
    return {table: rows for table, rows in found.items() if rows}


def _put_back(rows):
    """Sequences never roll back, so no later row can take one of these ids."""
    with transaction.atomic(), connection.cursor() as cursor:
        # Without triggers, so that neither the order nor an append-only table matters.
        cursor.execute("SET LOCAL session_replication_role = replica")
        cursor.execute(";".join(f"DELETE FROM {table}" for table in _tables()))
        for table, text in rows.items():
            with cursor.copy(f"COPY {table} FROM STDIN") as copy:
                copy.write(text)
        cursor.execute("SET LOCAL session_replication_role = origin")
