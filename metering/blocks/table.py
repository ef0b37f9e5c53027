"""Moves blocks in and out of PostgreSQL in binary, which the ORM would send as hexadecimal text."""

from collections.abc import Collection, Iterable
from datetime import date
from typing import NamedTuple

import numpy as np
import psycopg
from django.db import connection

from metering.blocks import slots
from metering.models import Block
from rulebook.load import HOUR_SECONDS, Load

FLOAT64 = np.dtype("<f8")
COLUMNS = {
    "meter_id": "int8",
    "direction": "varchar",
    "month": "date",
    "upload_id": "int8",
    "as_read": "bool",
    "current": "bool",
    "start": "timestamptz",
    "end": "timestamptz",
    "slot_seconds": "int2",
    "readings": "int4",
    "estimated": "int4",
    "in_advance": "int4",
    "complete_hours": "int2",
    "energy_kwh": "float8",
    "peak_mw": "float8",
    "mw": "bytea",
    "marks": "bytea",
}
SELECT = """
    SELECT id, date_part('epoch', start)::bigint, slot_seconds, mw, marks
    FROM metering_block WHERE id = ANY(%s::bigint[])
"""


class NewBlock(NamedTuple):
    meter_id: int
    direction: str
    month: date
    upload_id: int
    as_read: bool
    current: bool
    load: Load


def fetch(block_ids: Collection[int]) -> dict[int, Load]:
    """The blocks as they were stored, in one query. The arrays are read-only."""
    if not block_ids:
        return {}
    connection.ensure_connection()
    with connection.wrap_database_errors, psycopg.Cursor(connection.connection) as cursor:
        cursor.execute(SELECT, [list(block_ids)], binary=True, prepare=False)
        found = {block_id: _decoded(*columns) for block_id, *columns in cursor.fetchall()}
    if lost := set(block_ids) - found.keys():
        raise Block.DoesNotExist(f"There is no block {min(lost)}.")
    return found


def insert(blocks: Iterable[NewBlock]) -> None:
    names = ", ".join(f'"{name}"' for name in COLUMNS)
    with (
        connection.wrap_database_errors,
        connection.cursor() as cursor,
        cursor.copy(f"COPY metering_block ({names}) FROM STDIN (FORMAT BINARY)") as copy,
    ):
        copy.set_types(list(COLUMNS.values()))
        for *identity, load in blocks:
            copy.write_row((*identity, *_encoded(load)))


def _decoded(first_epoch: int, slot_seconds: int, mw: bytes, marks: bytes) -> Load:
    values = np.frombuffer(mw, FLOAT64)
    flags = np.frombuffer(marks or bytes(len(values)), np.uint8)
    return Load("", first_epoch, slot_seconds, values, flags)


def _encoded(load: Load) -> tuple[object, ...]:
    """The columns from `start` on."""
    marks = load.marks[slots.reading_starts(load)]
    _, hours = slots.means(load, seconds=HOUR_SECONDS)
    return (
        load.start,
        load.end,
        load.slot_seconds,
        len(marks),
        int(np.count_nonzero(marks & slots.ESTIMATED)),
        int(np.count_nonzero(marks & slots.IN_ADVANCE)),
        int(np.count_nonzero(~np.isnan(hours))),
        slots.energy_kwh(load),
        float(np.fmax.reduce(load.mw)),
        load.mw.astype(FLOAT64, copy=False).tobytes(),
        load.marks.tobytes() if load.marks.any() else b"",
    )
