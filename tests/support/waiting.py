import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection, transaction


def eventually(condition, *, seconds=60):
    """The first true value of `condition()`. The limit only keeps a failure from hanging."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            pytest.fail(f"Still not true after {seconds} seconds: {condition}")
        time.sleep(0.05)
    return value


def somebody_waits_for_a_lock():
    with connection.cursor() as cursor:
        cursor.execute("SELECT count(*) FROM pg_locks WHERE NOT granted")
        return cursor.fetchone()[0]


def together(first, second):
    """The second starts while the first has yet to commit. Gives what the second raised."""

    def on_its_own_connection():
        try:
            second()
        finally:
            connection.close()

    with ThreadPoolExecutor() as pool, transaction.atomic():
        first()
        attempt = pool.submit(on_its_own_connection)
        eventually(lambda: attempt.done() or somebody_waits_for_a_lock())
    return attempt.exception()
