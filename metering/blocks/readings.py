"""A meter's stored slots, put back together as the readings that filled them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from metering.blocks import slots, table
from metering.models import Meter
from metering.reading import Direction
from rulebook.load import Load
from rulebook.periods import Period

ROW = np.dtype([("start", "i8"), ("end", "i8"), ("mw", "f8"), ("marks", "u1")])


class Reading(NamedTuple):
    start: datetime
    end: datetime
    mw: float
    estimated: bool


@dataclass(frozen=True, eq=False)
class Readings:
    """In order of time. Only those that are asked for become objects, so paging is cheap."""

    rows: NDArray[np.void]

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, part: slice) -> "Readings":
        return Readings(self.rows[part])

    def __iter__(self) -> Iterator[Reading]:
        for row in self.rows:
            start, end, mw, marks = row.item()
            yield Reading(_time(start), _time(end), mw, bool(marks & slots.ESTIMATED))

    def gaps(self) -> list[Period]:
        """The time without a reading, between the first and the last."""
        ends, starts = self.rows["end"][:-1], self.rows["start"][1:]
        return _periods(ends[ends < starts], starts[ends < starts])

    def estimated(self) -> list[Period]:
        """Each unbroken run of estimated readings."""
        marked = self.rows[(self.rows["marks"] & slots.ESTIMATED) > 0]
        runs = _merged(marked, joins=_follows_on(marked))
        return _periods(runs["start"], runs["end"])


def of(meter: Meter, period: Period, *, direction: Direction = Direction.DELIVERED) -> Readings:
    """The current readings that touch the period."""
    touching = meter.blocks.filter(start__lt=period.end, end__gt=period.start)
    current = touching.filter(current=True, direction=direction).order_by("month")
    ids = list(current.values_list("pk", flat=True))
    loads = table.fetch(ids)
    filled = np.concatenate([np.empty(0, ROW), *(_filled_slots(loads[pk]) for pk in ids)])
    rows = _merged(filled, joins=_follows_on(filled) & ((filled["marks"] & slots.CONTINUED) > 0))
    inside = (rows["start"] < period.end.timestamp()) & (rows["end"] > period.start.timestamp())
    return Readings(rows[inside])


def _filled_slots(load: Load) -> NDArray[np.void]:
    filled = np.flatnonzero(slots.known(load))
    rows = np.empty(len(filled), ROW)
    rows["start"] = load.first_epoch + filled * load.slot_seconds
    rows["end"] = rows["start"] + load.slot_seconds
    rows["mw"], rows["marks"] = load.mw[filled], load.marks[filled]
    return rows


def _follows_on(rows: NDArray[np.void]) -> slots.Flags:
    follows = np.zeros(len(rows), bool)
    follows[1:] = rows["start"][1:] == rows["end"][:-1]
    return follows


def _merged(rows: NDArray[np.void], *, joins: slots.Flags) -> NDArray[np.void]:
    """A row that `joins` lengthens the one before it. The first never does."""
    merged = rows[~joins]
    merged["end"] = rows["end"][~np.roll(joins, -1)]
    return merged


def _periods(starts: NDArray[np.int64], ends: NDArray[np.int64]) -> list[Period]:
    pairs = zip(starts.tolist(), ends.tolist(), strict=True)
    return [Period(_time(start), _time(end)) for start, end in pairs]


def _time(epoch: int) -> datetime:
    return datetime.fromtimestamp(epoch, UTC)
