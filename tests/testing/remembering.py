"""A state that many tests start from is reached once, through the real operations, then copied."""

from copy import deepcopy
from functools import wraps

from django.apps import apps
from django.db import connection, transaction

from participants.models import Organisation
from registrations.models import Registration
from tests.support.clock import DEFAULT_TIME, frozen, moment

FIRST_PARTIES = 5


def remembered(build):
    """For a function of the `market` fixture. Call it before anything else changes that market."""
    memory = []

    @wraps(build)
    def restore(market):
        assert frozen.now() == moment(DEFAULT_TIME)
        assert Organisation.objects.count() == FIRST_PARTIES
        assert not Registration.objects.exists()
        if not memory:
            made = build(market)
            memory.extend([_rows(), frozen.now(), deepcopy((vars(market), made))])
            return made
        rows, now, objects = memory
        _put_back(rows)
        frozen.set(now)
        parties, made = deepcopy(objects)
        vars(market).update(parties)
        return made

    return restore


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
