"""Locks on things that have no row to lock. PostgreSQL holds them until the transaction ends."""

from django.db import connection

from participants.models import Organisation


def lock_readings(organisation: Organisation) -> None:
    """One upload at a time compares and stores. One lock for all its meters can't deadlock."""
    _lock("metering.readings", str(organisation.pk))


def lock_file(organisation: Organisation, sha256: str) -> None:
    _lock("metering.file", f"{organisation.pk}:{sha256}")


def _lock(kind: str, key: str) -> None:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(hashtext(%s), hashtext(%s))", [kind, key])
