"""Writing many rows at once."""

from collections.abc import Sequence
from typing import Any, TypeVar

from django.db import connection
from django.db.models import Model

M = TypeVar("M", bound=Model)

BATCH = 2000


def write(model: type[M], rows: Sequence[M], **on_conflict: Any) -> None:
    model._default_manager.bulk_create(rows, batch_size=BATCH, **on_conflict)
    tell_the_planner(model, written=len(rows))


def tell_the_planner(model: type[Model], *, written: int) -> None:
    """Or PostgreSQL takes a new revision for a row or two, and joins its 50,000 pair by pair."""
    if written >= BATCH:
        with connection.cursor() as cursor:
            table = connection.ops.quote_name(model._meta.db_table)
            cursor.execute(f"ANALYZE (SKIP_LOCKED) {table}")
