"""What each month of each meter would hold once an upload was stored.

A month's readings are those of the stored uploads, laid over each other in order of precedence.
A new upload goes on top. A correction takes the place of the upload that it corrects, so what
that one had covered comes back, and later uploads still win.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import reduce
from typing import NamedTuple

from metering.batches import batched
from metering.blocks import difference, slots, table
from metering.blocks.difference import Difference
from metering.blocks.serving import BLOCKS_PER_QUERY
from metering.intake import cutting
from metering.models import Block, FileMeter, Upload
from metering.reading import Channel, Direction, MeterFile
from rulebook.load import Load
from rulebook.periods import Period

EMPTY = slots.empty()


class Key(NamedTuple):
    """`row` is the position in the batch, since a new meter has no id yet."""

    row: int
    direction: str
    month: date


@dataclass(frozen=True, kw_only=True)
class MonthPlan:
    direction: str
    month: date
    current_id: int | None
    as_read: Load
    after: Load
    difference: Difference


@dataclass(frozen=True)
class MeterPlan:
    row: FileMeter
    months: Sequence[MonthPlan]
    difference: Difference


def plans(upload: Upload, file: MeterFile, rows: Sequence[FileMeter]) -> Iterator[list[MeterPlan]]:
    """A plan for each row that goes to a meter, in batches that keep memory bounded.

    What each would change is noted on its row, which is not saved.
    """
    going = [row for row in rows if row.number]
    longest_days = max(((r.end - r.start).days for r in going if r.start and r.end), default=365)
    for batch in batched(going, max(BLOCKS_PER_QUERY // (longest_days // 30 + 1), 1)):
        planned = _plan(upload, file, batch)
        for plan in planned:
            for name, figure in plan.difference.figures.items():
                setattr(plan.row, name, figure)
        yield planned


def may_overlap(rows: Sequence[FileMeter]) -> bool:
    """Whether any of these meters has readings within the time that the file spans."""
    spans = [Period(row.start, row.end) for row in rows if row.start and row.end]
    meter_ids = [row.meter_id for row in rows if row.meter_id]
    period = difference.spanning(*spans)
    if not period or not meter_ids:
        return False
    stored = Block.objects.filter(meter__in=meter_ids, current=True)
    return stored.filter(start__lt=period.end, end__gt=period.start).exists()


def _plan(upload: Upload, file: MeterFile, rows: Sequence[FileMeter]) -> list[MeterPlan]:
    offered = {
        Key(position, channel.direction.value, month): load
        for position, row in enumerate(rows)
        for channel in _channels(file, row)
        for month, load in cutting.by_month(channel, uploaded_at=upload.uploaded_at)
    }
    stored = _Stored(upload, rows, offered=list(offered))
    months: dict[int, list[MonthPlan]] = defaultdict(list)
    for key in stored.keys:
        months[key.row].append(stored.plan(key, as_read=offered.get(key, EMPTY)))
    return [
        MeterPlan(row, months[at], sum((month.difference for month in months[at]), Difference()))
        for at, row in enumerate(rows)
    ]


def _channels(file: MeterFile, row: FileMeter) -> list[Channel]:
    if row.match == FileMeter.Match.WITHDRAWN:
        return []
    return [channel for way in Direction if (channel := file.channel(row.name, way))]


class _Stored:
    """The blocks that lie in the months which a batch touches."""

    def __init__(self, upload: Upload, rows: Sequence[FileMeter], *, offered: list[Key]) -> None:
        self.corrects = upload.corrects
        self.positions = {row.meter_id: at for at, row in enumerate(rows) if row.meter_id}
        withdrawn = self._blocks(upload=self.corrects, as_read=True) if self.corrects else []
        self.keys = sorted({*offered, *(key for key, _, _ in withdrawn)})
        self.current = {key: block_id for key, block_id, _ in self._touched(current=True)}
        self.under, self.over = self._other_layers()
        layers = [pk for each in (self.under, self.over) for ids in each.values() for pk in ids]
        self.loads = table.fetch({*self.current.values(), *layers})

    def plan(self, key: Key, *, as_read: Load) -> MonthPlan:
        before = self.loads[self.current[key]] if key in self.current else EMPTY
        under = [self.loads[pk] for pk in self.under[key]] if self.corrects else [before]
        over = [self.loads[pk] for pk in self.over[key]]
        after = reduce(slots.overlaid, [*under, as_read, *over])
        found = difference.between(before, after, offered=as_read)
        if key.direction != Direction.DELIVERED:
            found = replace(found, before_kwh=0, after_kwh=0, examples=())
        return MonthPlan(
            direction=key.direction,
            month=key.month,
            current_id=self.current.get(key),
            as_read=as_read,
            after=after,
            difference=found,
        )

    def _other_layers(self) -> tuple[dict[Key, list[int]], dict[Key, list[int]]]:
        """What other uploads read, below the corrected one and above it."""
        under: dict[Key, list[int]] = defaultdict(list)
        over: dict[Key, list[int]] = defaultdict(list)
        if self.corrects and (place := self.corrects.precedence):
            for key, pk, rank in self._touched(as_read=True, upload__state=Upload.State.STORED):
                if rank != place:
                    (under if rank < place else over)[key].append(pk)
        return under, over

    def _touched(self, **filters: object) -> list[tuple[Key, int, int]]:
        keys = set(self.keys)
        blocks = self._blocks(month__in={key.month for key in keys}, **filters)
        return [block for block in blocks if block[0] in keys]

    def _blocks(self, **filters: object) -> list[tuple[Key, int, int]]:
        """Each block's key, its id, and its upload's precedence, lowest first."""
        blocks = Block.objects.filter(meter__in=list(self.positions), **filters)
        columns = ("meter", "direction", "month", "pk", "upload__precedence")
        found = blocks.order_by("upload__precedence").values_list(*columns)
        return [
            (Key(self.positions[meter_id], direction, month), pk, precedence)
            for meter_id, direction, month, pk, precedence in found
        ]
