"""Finds the blocks of a period, and turns them into loads."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial, reduce
from math import gcd

import numpy as np
from django.contrib.postgres.expressions import ArraySubquery
from django.db.models import OuterRef, QuerySet

from metering import months
from metering.batches import batched
from metering.blocks import slots, table
from metering.models import Block, Meter
from metering.reading import Direction
from rulebook.load import Load
from rulebook.periods import Period

Pinned = Mapping[str, Sequence[int]]

# About 24 MB of 15-minute readings.
BLOCKS_PER_QUERY = 1000


def current(period: Period, *, direction: Direction = Direction.DELIVERED) -> QuerySet[Block]:
    """Every meter's current blocks that touch the period."""
    return Block.objects.filter(
        current=True,
        direction=direction,
        # Implied by the times, but this is what the index holds.
        month__range=(months.containing(period.start), months.containing(period.end)),
        start__lt=period.end,
        end__gt=period.start,
    )


def pin(
    meters: QuerySet[Meter], period: Period, *, direction: Direction = Direction.DELIVERED
) -> dict[str, list[int]]:
    """Each meter's number, with the ids of its current blocks that touch the period."""
    ids = current(period, direction=direction).filter(meter=OuterRef("pk")).order_by("month")
    chosen = Meter.objects.filter(pk__in=meters.values("pk")).order_by("number", "pk")
    return dict(chosen.values_list("number", ArraySubquery(ids.values("pk"))))


def loads(pinned: Pinned) -> dict[str, Load]:
    """Exactly the pinned blocks, current or not, so that a calculation replays for ever."""
    return {load.meter: load for load in each_load(pinned)}


def each_load(pinned: Pinned) -> Iterator[Load]:
    """The same as `loads`, holding only a batch of blocks at a time."""
    longest = max(map(len, pinned.values()), default=0)
    for batch in batched(pinned.items(), max(BLOCKS_PER_QUERY // (longest or 1), 1)):
        found = table.fetch([block_id for _, ids in batch for block_id in ids])
        for number, ids in batch:
            yield slots.joined([found[block_id] for block_id in ids], meter=number)


def load_of(meter: Meter, period: Period, *, direction: Direction = Direction.DELIVERED) -> Load:
    """One meter's current readings, cut to the period."""
    pinned = pin(Meter.objects.filter(pk=meter.pk), period, direction=direction)
    return loads(pinned)[meter.number].between(period.start, period.end)


def total(meters: QuerySet[Meter], period: Period) -> Load:
    """The meters' summed load, with NaN wherever any of them lacks a reading."""
    return total_of(pin(meters, period), period)


def total_of(pinned: Pinned, period: Period) -> Load:
    parts = (load.between(period.start, period.end) for load in each_load(pinned))
    first = next(parts, None) or slots.empty().between(period.start, period.end)
    return reduce(partial(_sum, period=period), parts, first)


def uploaded_in_advance(meters: QuerySet[Meter], period: Period) -> bool:
    """Whether any reading in the period was uploaded before it happened, and not again since."""
    blocks = current(period).filter(meter__in=meters.values("pk"), in_advance__gt=0)
    return any(
        slots.marked(load.between(period.start, period.end), slots.IN_ADVANCE).any()
        for ids in batched(blocks.values_list("pk", flat=True), BLOCKS_PER_QUERY)
        for load in table.fetch(ids).values()
    )


def _sum(first: Load, second: Load, *, period: Period) -> Load:
    slot = gcd(first.slot_seconds, second.slot_seconds)
    a, b = (load.refined(slot).between(period.start, period.end) for load in (first, second))
    marks = (a.marks | b.marks) & slots.ESTIMATED | a.marks & b.marks & slots.CONTINUED
    return Load("Total", a.first_epoch, slot, a.mw + b.mw, marks.astype(np.uint8))
